/** The pipeline in terms of strings and plain JavaScript values, for programs that use Conjure as a library. */
import { checkSpecification, type Specification } from "./check/mod.ts";
import type { Explanation } from "./explain/mod.ts";
import { Model } from "./pipeline/model.ts";
import { type Data, fileOf, type Solution, solutionIn } from "./pipeline/plain-values.ts";
import { Problem } from "./pipeline/problem.ts";
import { type Score, score as scorePlan, type ScoreOptions } from "./planning/library.ts";
import { explainInWorker, solveInWorker } from "./remote/client.ts";
import { type ExplainOptions, type SolveOptions, type Solving, type Warned, warnOfUnknown } from "./remote/options.ts";
import type { InputFile } from "./syntax/source.ts";

export type { Data, Solution, Value, Values } from "./pipeline/plain-values.ts";
export type { Conclusion } from "./pipeline/standing.ts";
export type {
  Bounded,
  ExplainOptions,
  PlannedSolution,
  SolveOptions,
  SolveOutcome,
  Solving,
} from "./remote/options.ts";

function parametersOf(data: Data | undefined): InputFile | undefined {
  return data === undefined ? undefined : fileOf("parameters", data);
}

/** Parses and type-checks. `name` is what diagnostics call the text. */
export function check(text: string, name = "specification"): Specification {
  return checkSpecification({ name, text });
}

/** Reads the text of an `.eprime` file, once, for any number of translations. */
export function loadModel(eprime: string | Uint8Array): Model {
  return new Model(fileOf("model", eprime));
}

/** Gives the text of the `.eprime-param` file. */
export function translateParameters(model: Model, parameters?: Data): string {
  return new TextDecoder().decode(model.translateParameters(parametersOf(parameters)).bytes);
}

export function translateSolution(model: Model, eprimeSolution: string | Uint8Array, parameters?: Data): Solution {
  model.translateInPieces(parametersOf(parameters));
  model.translateSolution(fileOf("solution", eprimeSolution));
  return solutionIn(model.problem);
}

/** Gives the solution back, with its objective, or throws a UserError that says what it breaks. */
export function validate(specification: Specification, solution: Data, parameters?: Data): Solution {
  const problem = new Problem(specification);
  problem.setParameters(parametersOf(parameters));
  problem.setSolution(fileOf("solution", solution));
  problem.validate();
  return solutionIn(problem);
}

/** Lists all that a plan breaks, and splits its objective. Throws a UserError if a find has no value in it. */
export function score(specification: Specification, plan: Data, options: ScoreOptions & Warned = {}): Score {
  warnOfUnknown("score", options, ["parameters", "with", "start", "evaluate", "onWarning"]);
  return scorePlan(specification, plan, options);
}

/** Solves a specification by its compact model, or the given model. Leaving the loop early stops the solver. */
export function solve(problem: Specification | Model, options: SolveOptions = {}): Solving {
  return solveInWorker({ source: problem.source, isModel: problem instanceof Model }, options);
}

/** Says why there is no solution. After the signal or the time limit it gives the best answer so far, and does not throw. */
export function explain(specification: Specification, options: ExplainOptions = {}): Promise<Explanation> {
  return explainInWorker(specification.source, options);
}
