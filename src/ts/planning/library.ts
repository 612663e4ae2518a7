/** Accounting for a plan, for programs that use Conjure as a library. */
import type { Specification } from "../check/mod.ts";
import { type Data, fileOf } from "../pipeline/plain-values.ts";
import type { InputFile, Source } from "../syntax/source.ts";
import { extend } from "./extension.ts";
import { type Score, scoreOf } from "./score.ts";

export type { Change } from "./changes.ts";
export type { Cost, CostTerm } from "./costs.ts";
export type { FindPart } from "./fitting.ts";
export { renderScore } from "./render.ts";
export type { Evaluation, Score } from "./score.ts";
export type { Comparison, Side, Violation } from "./violations.ts";

export interface PlanOptions {
  readonly parameters?: Data;
  /** Statements to add to the specification: texts, or texts with the names that diagnostics call them. */
  readonly with?: readonly (string | Source)[];
  /** An earlier plan, which may be partial or no longer valid. Added statements know its finds as `old_NAME`. */
  readonly start?: Data;
}

export interface ScoreOptions extends PlanOptions {
  /** Expressions whose values are wanted. */
  readonly evaluate?: readonly string[];
}

/** The specification with its additions, and the data as files. */
export function inputsOf(
  base: Specification,
  options: PlanOptions,
): { specification: Specification; parameters?: InputFile; start?: InputFile } {
  const [parameters, start] = (["parameters", "start"] as const).map((name) =>
    options[name] === undefined ? undefined : fileOf(name, options[name])
  );
  const additions = (options.with ?? []).map((each, i) =>
    typeof each === "string" ? { name: `with[${i}]`, text: each } : each
  );
  return { specification: extend(base, additions, start !== undefined, parameters), parameters, start };
}

/** Lists all that a plan breaks, and splits its objective. Throws a UserError if a find has no value in it. */
export function score(base: Specification, plan: Data, options: ScoreOptions = {}): Score {
  const { specification, ...files } = inputsOf(base, options);
  return scoreOf(specification, fileOf("plan", plan), { ...files, evaluate: options.evaluate });
}
