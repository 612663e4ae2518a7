/** Solves Essence' text through the flattener, on each solver that is at hand. */
import { expect } from "bun:test";
import { spawnSync } from "node:child_process";
import { readPrinted } from "../../src/ts/pipeline/flat-solution.ts";
import {
  type FlatModel,
  type FlatOptions,
  type FlatTarget,
  flatten,
  runFlattener,
} from "../../src/ts/pipeline/flatten.ts";
import { run as runCpSat } from "../../src/ts/solvers/cpsat/engine.ts";
import type { InputFile, Source } from "../../src/ts/syntax/source.ts";
import { runMiniZinc } from "../support/minizinc.ts";

type Options = FlatOptions & { parameters?: string };

export const hasGecode = spawnSync("fzn-gecode", ["--help"]).error === undefined;
if (!hasGecode) console.warn("fzn-gecode is not installed: skipping the flattener's tests that need it");

const decoder = new TextDecoder();
const encoder = new TextEncoder();

export function flatZincOf(text: string, target: FlatTarget = "gecode", options?: FlatOptions): string {
  return decoder.decode(flatten({ name: "model.eprime", text }, undefined, target, options).flatZinc);
}

function solutionsIn(printed: string, model: FlatModel): string[] {
  if (!printed.includes("=====")) throw new Error(`the solver did not finish: ${printed}`);
  const blocks = printed.split("----------\n").slice(0, -1);
  for (const block of blocks.slice(-3)) {
    // A hint goes the other way.
    const { integers, booleans } = model.template.read(model.readSolution(block));
    expect<unknown>([integers.map(String), booleans]).toEqual(readPrinted(block));
  }
  return blocks.map((block) => decoder.decode(model.readSolution(block)));
}

export function runGecode(flatZinc: Uint8Array): string {
  const { stdout, stderr, status } = spawnSync("fzn-gecode", ["-a", "-"], {
    // With restarts it would find the first solution for ever.
    input: decoder.decode(flatZinc).replace(/::restart_\w+\(.*?\)/, ""),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0 || stderr) throw new Error(`fzn-gecode failed: ${stderr}`);
  return stdout;
}

/** The text of every solution, in the order found. */
export function solveOnGecode(text: string, target: FlatTarget = "gecode", options: Options = {}): string[] {
  const file = options.parameters
    ? { name: "model.eprime-param", bytes: encoder.encode(options.parameters) }
    : undefined;
  const model = flatten({ name: "model.eprime", text }, file, target, options);
  return solutionsIn(runGecode(model.flatZinc), model);
}

export async function solveEmbedded(
  solver: "chuffed" | "gecode",
  text: string,
  options?: FlatOptions,
): Promise<string[]> {
  const model = flatten({ name: "model.eprime", text }, undefined, `embedded-${solver}`, options);
  return solutionsIn(await runMiniZinc(["--solver", solver, "--non-unique", "-a"], model.flatZinc), model);
}

export async function solveOnCpSat(text: string): Promise<string[]> {
  const solutions: string[] = [];
  await runCpSat({
    model: { name: "model.eprime", bytes: encoder.encode(text) },
    specification: { name: "model.eprime", text },
    ...{ solutions: "all", optimising: false, maximising: false, options: [], copy: 0 },
    ...{ inCompany: false, everyImprovement: true },
  }, {
    solution: (_, bytes) => solutions.push(decoder.decode(bytes)),
    ...{ searching() {}, bound() {}, note() {}, news: () => undefined, proceed: () => true, now: Date.now },
  });
  return solutions;
}

const CP_SAT_GLOBALS: Readonly<Record<number, string>> = {
  15: "circuit",
  20: "no_overlap",
  22: "cumulative",
  23: "routes",
};

/** The globals for schedules and routes that CP-SAT is given, in alphabetical order, and the size of its model. */
export function cpSatGlobalsOf(model: Source, parameters?: InputFile): { globals: string[]; size: number } {
  const { reply } = runFlattener("flattenCpModel", model, parameters, "cp-sat", { enumerating: false });
  expect(reply.bool()).toBe(true);
  const [, , , , , bytes] = [
    ...[0, 1].map(() => reply.list(() => reply.int())),
    reply.int(),
    ...[0, 1, 2].map(() => reply.bytes()),
  ] as Uint8Array[];
  let at = 0;
  const varint = (): number => bytes[at] < 128 ? bytes[at++] : bytes[at++] - 128 + 128 * varint();
  const globals: string[] = [];
  while (at < bytes.length) {
    varint();
    const end = varint() + at;
    // A global has no enforcement literal, so it is the first field of its constraint.
    globals.push(CP_SAT_GLOBALS[varint() >> 3]);
    at = end;
  }
  return { globals: globals.filter(Boolean).sort(), size: bytes.length };
}

/** The cells of a solution, with Booleans as 0 and 1, joined by spaces. */
export function cellsOf(solution: string): string {
  const values = solution.replace(/^language.*|^letting \S+|int\(.*?\)/gm, "").match(/-?\d+|true|false/g) ?? [];
  return values.map((value) => value === "true" ? 1 : value === "false" ? 0 : value).join(" ");
}
