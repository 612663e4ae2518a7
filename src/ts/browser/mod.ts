/** The library for a browser. It is `../mod.ts`, but `solve` and `explain` do all their work in workers. */
import type { Specification } from "../check/mod.ts";
import { coreFile, hasSimd } from "../core/module.ts";
import { type ExplainOptions, type Explanation, Model, type Outcome, type PlannedSolution } from "../mod.ts";
import type { SolveOptions } from "../mod.ts";
import { fetchAhead } from "./platform/assets.ts";
import { explainInWorker, solveInWorker } from "./remote.ts";

export * from "../mod.ts";

export function solve(
  problem: Specification | Model,
  options: SolveOptions = {},
): AsyncGenerator<PlannedSolution, Outcome, void> {
  return solveInWorker({ source: problem.source, isModel: problem instanceof Model }, options);
}

export function explain(specification: Specification, options: ExplainOptions = {}): Promise<Explanation> {
  return explainInWorker(specification.source, options);
}

// The other functions answer at once, so the parts of the core that they use must be here before they are called.
await Promise.all(["modelling", "values"].map((part) => fetchAhead(coreFile(part, hasSimd()))));
