/** In the browser: the library does what it does elsewhere, although its modules of Node are stand-ins. */
import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { ROOT } from "../../build/files.ts";
import * as conjure from "../../src/ts/mod.ts";
import { CASES } from "../refine/cases.ts";
import { CONFLICT, hosts, visit } from "./session.ts";

const DIAGNOSTICS = join(ROOT, "tests/fixtures/diagnostics");
/** Every so many of the refinement cases are modelled. */
const STRIDE = 12;
const DATA_FOR = "given n : int(1..9) given T new type enum given f : function T --> int find x : int(1..n)";
const LETTINGS = 'letting T be new type enum {"é", b} $ café\nletting f be function("é" --> 1)\n';

function diagnosticCases() {
  return readdirSync(DIAGNOSTICS).flatMap((file) =>
    readFileSync(join(DIAGNOSTICS, file), "utf8").split(/^=== .*\n/m).slice(1).map((text) => {
      const [specification, parameters] = text.split("--- says\n")[0].split("--- parameters\n");
      return { specification, parameters: parameters === undefined ? undefined : Buffer.from(parameters) };
    })
  );
}

/** Data that the core's own reader leaves to TypeScript, in each encoding. */
function dataCases() {
  const texts = ["2 + 3", "12", "3 letting spare be 1", "true", "3 letting n be 4"]
    .map((value) => `${LETTINGS}letting n be ${value}`);
  texts.push('{"T": ["é"], "f": {"é": 1}, "n": 3, "spare": 1}', '{"T": ["é"], "f": {"e": 1}, "n": 3.5}');
  return texts.flatMap((text) => [
    Buffer.from(text),
    Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    Buffer.from(text, "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
  ]).map((parameters) => ({ specification: DATA_FOR, parameters }));
}

/** Runs on both sides, so it names nothing outside itself. */
function observe(conjure, cases) {
  return cases.map(({ specification, parameters, isModelled }) => {
    const said = (diagnostics) => diagnostics.map((each) => conjure.renderDiagnostic(each, false));
    try {
      const checked = conjure.check(specification);
      if (!parameters) return said(checked.warnings);
      const bytes = Uint8Array.from(parameters);
      if (isModelled) {
        const [{ text }] = conjure.generateModels(checked);
        return [text, conjure.translateParameters(conjure.loadModel(text), bytes)];
      }
      const problem = new conjure.Problem(checked);
      try {
        const warnings = said(problem.setParameters({ name: "data", bytes }));
        return [...warnings, new TextDecoder().decode(problem.printParameters("json", 120))];
      } finally {
        problem.core.close();
      }
    } catch (error) {
      if (error instanceof conjure.UserError) return said(error.diagnostics);
      throw error;
    }
  });
}

test("messages, data and models are the same in a browser", async () => {
  const modelled = CASES.filter((_, i) => i % STRIDE === 0)
    .map(({ specification, parameters }) => ({ specification, parameters: Buffer.from(parameters), isModelled: true }));
  const cases = [...diagnosticCases(), ...dataCases(), ...modelled]
    .map((each) => ({ ...each, parameters: each.parameters && [...each.parameters] }));
  const page = await visit(hosts.plain);
  const seen = await page.evaluate(`import("./mod.js").then((it) => (${observe})(it, ${JSON.stringify(cases)}))`);
  expect(seen.length).toBeGreaterThan(100);
  expect(seen).toEqual(observe(conjure, cases));
});

test("the library has the same exports in a browser, and solves and explains there", async () => {
  const page = await visit(hosts.plain);
  const result = await page.evaluate(`(async () => {
      const conjure = await import("./mod.js");
      const specification = conjure.check("given n : int find s : set of int(1..n)");
      const [{ text }] = conjure.generateModels(specification);
      const found = new Set();
      const options = { parameters: { n: 9 }, solutions: "all" };
      for await (const { values } of conjure.solve(conjure.loadModel(text), options)) found.add(values.s.join());
      const { conflict } = await conjure.explain(conjure.check(${JSON.stringify(CONFLICT)}));
      const isRefused = await conjure.solve(specification).next().catch((error) => error instanceof conjure.UserError);
      return { names: Object.keys(conjure), count: found.size, lines: conflict.map(({ line }) => line), isRefused };
    })()`);
  const names = Object.keys(conjure).sort();
  expect(result).toEqual({ names, count: 512, lines: [3, 5], isRefused: true });
});
