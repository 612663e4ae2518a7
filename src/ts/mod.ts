/** Conjure as a library. It takes and gives text, bytes and plain values, and never a path. */
export { checkSpecification, type Specification } from "./check/mod.ts";
export { renderDiagnostic } from "./diagnostics/render.ts";
export { type Diagnostic, InternalError, UserError } from "./errors.ts";
export type { Explanation, Inquiry, Item, NamedValue, Progress, Shortage } from "./explain/mod.ts";
export { renderExplanation } from "./explain/render.ts";
export * from "./library.ts";
export { estimateModels, type GeneratedModel, generateModels } from "./modelling/models.ts";
export type { ModellingOptions, Strategy } from "./modelling/options.ts";
export type { Question } from "./modelling/question.ts";
export { Model } from "./pipeline/model.ts";
export { Problem } from "./pipeline/problem.ts";
export { InvalidSolution, Search } from "./pipeline/search.ts";
export {
  type Change,
  type Comparison,
  type Cost,
  type CostTerm,
  type Evaluation,
  type FindPart,
  type PlanOptions,
  renderScore,
  type Score,
  type ScoreOptions,
  type Side,
  type Violation,
} from "./planning/library.ts";
export type { Outcome } from "./solvers/route.ts";
export { parse } from "./syntax/parser.ts";
export type { InputFile, Source, Span } from "./syntax/source.ts";
export * from "./tables/library.ts";
