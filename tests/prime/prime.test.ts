/** Hand-written Essence'. Each model's heading has the number of solutions that Savile Row 1.11 finds for it. */
import { expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { solve } from "../../src/ts/library.ts";
import { diagnostics, EssenceFile } from "../../src/ts/service/mod.ts";
import { GECODE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const MODELS = readFileSync(new URL("models.txt", import.meta.url), "utf8").split(/^== /m).slice(1).map((text) => {
  const [, name, count, rest] = /^(.*): (\d+)\n([^]*)/.exec(text)!;
  const [model, parameters = ""] = rest.split("-- parameters\n");
  return [name, Number(count), model, parameters] as const;
});

test.each(MODELS)("%s", async (_, count, text, parameters) => {
  const options = {
    parameters,
    solver: "gecode",
    solutions: "all",
    validate: true,
  };
  expect(await Array.fromAsync(solve(checkSpecification({ name: "case.eprime", text }), options))).toHaveLength(count);
});

test("an editor finds no error in any of them, and in a wrong one just what the command line does", () => {
  const shown = (text: string) => diagnostics(new EssenceFile({ name: "case.eprime", text }));
  for (const [, , text] of MODELS) {
    expect(shown(text).filter(({ severity }) => severity === "error")).toEqual([]);
    const wrong = `${text}\nsuch that missing`;
    expect(() => checkSpecification({ name: "case.eprime", text: wrong })).toThrow(shown(wrong)[0].message);
  }
});

test.skipIf(!process.env.COMPARE_SAVILEROW).each(MODELS)(
  "Savile Row agrees (set COMPARE_SAVILEROW to its path): %s",
  (_, count, model, parameters) => {
    const { directory } = workspace({ "m.eprime": model, "p.param": parameters || "language ESSENCE' 1.0\n" });
    const words = "m.eprime p.param -O0 -S0 -gecode -run-solver -all-solutions -solutions-to-stdout".split(" ");
    const { stdout } = spawnSync(process.env.COMPARE_SAVILEROW!, words, { cwd: directory, encoding: "utf8" });
    expect(stdout.match(/^-{10}$/gm)).toHaveLength(count);
  },
);

test("a header may lack its first word, and a parameter may be a domain", () => {
  const files = workspace({
    "m.eprime": "ESSENCE' 1.0\ngiven D new domain int\ngiven n : int\nfind x : D\nminimising -(x = n)\n",
    "p.param": "ESSENCE' 1.0\nletting D be domain int(2..5) - int(4)\nletting n = 3\n",
  });
  files.ok(`solve m.eprime p.param ${GECODE}`);
  expect(files.read("m-p.solution")).toContain("letting x be 3");
});

test("Essence stays strict, and Essence in an .eprime file is still read", () => {
  const loose = "find b : bool\nsuch that b + 1 = 2";
  expect(() => checkSpecification({ name: "a.essence", text: loose })).toThrow("`bool`");
  expect(checkSpecification({ name: "a.essence", text: `language ESSENCE' 1.0\n${loose}` }).finds).toHaveLength(1);
  expect(checkSpecification({ name: "a.eprime", text: "find s : set of int(1..2)" }).finds).toHaveLength(1);
});

test.each([
  ["find x : int(1..3)\nsuch that forall i : int(1..2) . x + i > y", "m.eprime:2:42"],
  ["find x : int(1..3)\nsuch that forall i : int(1..2) . 1 < x < i", "cannot be chained"],
  ["find x : matrix indexed by [int(1..3)] of int(1..3)\nsuch that !circuit(x) => true", "a constraint of its own"],
])("a mistake is shown in the model as it was written: %#", (text, message) => {
  expect(workspace({ "m.eprime": text }).refused("solve m.eprime")).toContain(message);
});
