/** Accounts for any plan, valid or not: what it breaks, and what its objective is made of. */
import type { Specification } from "../check/mod.ts";
import { type Diagnostic, UserError, userError } from "../errors.ts";
import { Drafts } from "../explain/drafts.ts";
import { Evaluator } from "../explain/evaluator.ts";
import { placeOf } from "../explain/places.ts";
import { declaringMembers } from "../explain/property.ts";
import { fileOf, type Value } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import type { Expression } from "../syntax/ast.ts";
import { parseRuleExpression } from "../syntax/parser.ts";
import { printStatement } from "../syntax/printer.ts";
import type { InputFile, Span } from "../syntax/source.ts";
import { type Change, changesBetween } from "./changes.ts";
import { Accountant, type Cost } from "./costs.ts";
import { instanceOf } from "./extension.ts";
import { type FindPart, wholeFind } from "./fitting.ts";
import { type Plan, readPlan, withAnyValues } from "./plan.ts";
import { essenceOf } from "./values.ts";
import { Inspector, type Violation } from "./violations.ts";

export interface Evaluation {
  readonly expression: string;
  /** Absent if it is undefined. */
  readonly value?: Value;
  /** The value as Essence. */
  readonly text: string;
}

export interface Score {
  readonly valid: boolean;
  /** In the order of the specification. */
  readonly violations: readonly Violation[];
  /** Absent if there is none, or it is undefined. */
  readonly objective?: readonly bigint[];
  readonly costs: readonly Cost[];
  readonly evaluations: readonly Evaluation[];
  /** How the plan differs from the start, if there is one. */
  readonly changes?: readonly Change[];
  readonly warnings: readonly Diagnostic[];
}

export interface ScoreRequest {
  readonly parameters?: InputFile;
  readonly start?: InputFile;
  readonly evaluate?: readonly string[];
}

function remark(span: Span, text: string, reads: FindPart[] = []): Violation {
  return { ...placeOf(span), text, with: [], under: [], comparisons: [], reads };
}

function evaluationOf(evaluator: Evaluator, expression: string): Evaluation {
  const parsed = parseRuleExpression({ name: "--evaluate", text: expression });
  const { type, value: list } = evaluator.evaluate(declaringMembers(evaluator, parsed));
  const [value] = Object.values(list ?? []) as (Value | undefined)[];
  return { expression, value, text: value === undefined ? "undefined" : essenceOf(value, type.args[1]) };
}

/** What the validator says, which has the last word on whether a plan is a solution. */
export function refusalOf(
  specification: Specification,
  parameters: InputFile | undefined,
  plan: Plan,
): Diagnostic | undefined {
  const problem = new Problem(specification);
  try {
    problem.setParameters(parameters);
    problem.setSolution(fileOf("the plan", plan.values));
    problem.validate();
  } catch (error) {
    if (error instanceof UserError) return error.diagnostics[0];
    throw error;
  } finally {
    problem.core.close();
  }
}

/** Binds the finds to a plan that has a value for each of them, and gives what `use` makes of it. */
function holding<Result>(
  specification: Specification,
  parameters: InputFile | undefined,
  plan: Plan,
  use: (problem: Problem, warnings: Diagnostic[]) => Result,
): Result {
  const problem = new Problem(withAnyValues(specification));
  try {
    const warnings = problem.setParameters(parameters);
    problem.setSolution(fileOf("the plan", plan.values));
    return use(problem, warnings);
  } finally {
    problem.core.close();
  }
}

function constraintsOf({ tree }: Specification): Expression[] {
  return tree.statements.flatMap((statement) => statement.kind === "suchThat" ? statement.conditions : []);
}

function violationsIn(problem: Problem, evaluator: Evaluator, plan: Plan): Violation[] {
  const { tree, globals } = problem.specification;
  const inspector = new Inspector(evaluator);
  const lacksImages = (find?: string) =>
    plan.misfits.some(({ kind, part }) => kind === "missing" && part.find === find);
  const attributes = [...new Drafts(evaluator).finds.values()].flatMap(({ attributes }) => attributes)
    .filter(({ isUnwritten, attribute, find }) => !isUnwritten && !(attribute!.name === "total" && lacksImages(find)));
  const objective = tree.statements.find((statement) => "objective" in statement);
  return [
    ...plan.misfits.map(({ part, message }) => remark(globals.get(part.find)!.declared, message, [part])),
    ...attributes.flatMap(({ family }) => inspector.violationsOf(family.body, family.wording)),
    ...constraintsOf(problem.specification).flatMap((condition) => inspector.violationsOf(condition)),
    ...objective && !problem.objective() ? [remark(objective, `${printStatement(objective)} is undefined`)] : [],
  ];
}

/** The plan has a value for each find. */
export function violationsOf(specification: Specification, parameters: InputFile | undefined, plan: Plan): Violation[] {
  const found = holding(
    specification,
    parameters,
    plan,
    (problem) => violationsIn(problem, new Evaluator(problem, true), plan),
  );
  // Some faults of domains have no instances, such as a partition that leaves a member out.
  const refusal = found.length === 0 ? refusalOf(specification, parameters, plan) : undefined;
  if (!refusal) return found;
  const find = specification.finds.find(({ name }) => refusal.message.includes(`\`${name}\``));
  const span = find && specification.globals.get(find.name)!.declared;
  if (!span) throw new UserError([refusal]);
  return [remark(span, refusal.message, [wholeFind(find.name)])];
}

/** Takes a specification that may have been extended. */
export function scoreOf(specification: Specification, file: InputFile, request: ScoreRequest = {}): Score {
  const { evaluate = [] } = request;
  const { parameters, start, warnings: earlier } = instanceOf(specification, request.parameters, request.start);
  const plan = readPlan(specification, parameters, file);
  const absent = specification.finds.find(({ name }) => !Object.hasOwn(plan.values, name));
  if (absent) {
    const hint = plan.misfits.find(({ kind, part }) => kind === "stale" && part.find === absent.name)?.message;
    const { declared } = specification.globals.get(absent.name)!;
    const { diagnostics } = userError(`${file.name} has no value for the find \`${absent.name}\``, declared, hint);
    throw new UserError([...plan.warnings, ...diagnostics]);
  }
  const violations = violationsOf(specification, parameters, plan);
  return holding(specification, parameters, plan, (problem, warnings) => {
    const evaluator = new Evaluator(problem, true, evaluate.join());
    const statement = specification.tree.statements.find((statement) => "objective" in statement);
    return {
      valid: violations.length === 0,
      violations,
      objective: problem.objective(),
      costs: statement ? new Accountant(evaluator).costsOf(statement) : [],
      evaluations: evaluate.map((expression) => evaluationOf(evaluator, expression)),
      changes: start && changesBetween(specification, start.values, plan.values),
      warnings: [...earlier, ...warnings, ...plan.warnings],
    };
  });
}

/** The validator stops at the first constraint that the problem's solution breaks. This has it say how many there are. */
export function mentioningOthers(refusal: unknown, problem: Problem): unknown {
  if (!(refusal instanceof UserError)) return refusal;
  try {
    const inspector = new Inspector(new Evaluator(problem, true));
    const count = constraintsOf(problem.specification).reduce((sum, each) => sum + inspector.countOf(each), 0);
    const hint = `this is the first of ${count} violations, which \`conjure score\` lists`;
    return count > 1 ? new UserError(refusal.diagnostics.map((each) => ({ hint, ...each }))) : refusal;
  } catch (error) {
    if (error instanceof UserError) return refusal;
    throw error;
  }
}
