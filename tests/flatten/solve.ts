/** Solves Essence' text through the flattener, on each solver that is at hand. */
import { spawnSync } from "node:child_process";
import { type FlatTarget, flatten } from "../../src/ts/pipeline/flatten.ts";
import { chooseRoute } from "../../src/ts/solvers/route.ts";

export const hasGecode = spawnSync("fzn-gecode", ["--help"]).error === undefined;
if (!hasGecode) console.warn("fzn-gecode is not installed: skipping the flattener's tests that need it");

const decoder = new TextDecoder();
const encoder = new TextEncoder();

export function flatZincOf(text: string, target: FlatTarget = "gecode"): string {
  return decoder.decode(flatten({ name: "model.eprime", text }, undefined, target).flatZinc);
}

/** The text of every solution, in the order found. */
export function solveOnGecode(text: string, target: FlatTarget = "gecode", parameters?: string): string[] {
  const file = parameters === undefined ? undefined : { name: "model.eprime-param", bytes: encoder.encode(parameters) };
  const model = flatten({ name: "model.eprime", text }, file, target);
  const { stdout, stderr, status } = spawnSync("fzn-gecode", ["-a", "-"], {
    input: model.flatZinc,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0 || !stdout.includes("=====")) throw new Error(`fzn-gecode failed: ${stderr}`);
  return stdout.split("----------\n").slice(0, -1).map((block) => decoder.decode(model.readSolution(block)));
}

export function embeddedSolver(solver: string): { solve(text: string): Promise<string[]>; close(): void } {
  const route = chooseRoute({ backend: "embedded", solver, savilerowOptions: [], solverOptions: [] });
  return {
    async solve(text) {
      const model = { name: "model.eprime", bytes: encoder.encode(text) };
      const solutions: string[] = [];
      for await (const bytes of route.solve({ model, solutions: "all", optimising: false })) {
        solutions.push(decoder.decode(bytes));
      }
      return solutions;
    },
    close: () => route.close(),
  };
}

/** The cells of a solution, with Booleans as 0 and 1, joined by spaces. */
export function cellsOf(solution: string): string {
  const values = solution.replace(/^language.*|^letting \S+|int\(.*?\)/gm, "").match(/-?\d+|true|false/g) ?? [];
  return values.map((value) => value === "true" ? 1 : value === "false" ? 0 : value).join(" ");
}
