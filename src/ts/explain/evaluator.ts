/** Gives the type and the value of any expression over a problem's declarations. */
import { checkCondition } from "../check/binders.ts";
import { Context, type Typed } from "../check/context.ts";
import { checkExpression } from "../check/expressions.ts";
import { valuesOfDomain } from "../check/lists.ts";
import type { Specification } from "../check/mod.ts";
import { BOOL, INT, listOf, type Type } from "../check/types.ts";
import { intTerm, type Term, term, type Variable } from "../core/term.ts";
import { Writer } from "../core/wire.ts";
import { UserError } from "../errors.ts";
import { fromJson, type Value } from "../pipeline/plain-values.ts";
import type { Problem } from "../pipeline/problem.ts";
import type { Expression } from "../syntax/ast.ts";
import { parseRuleExpression } from "../syntax/parser.ts";

/** The name of the text that explaining writes, which no message should point into. */
export const GENERATED = "a part of the specification";

export function expressionOf(text: string): Expression {
  return parseRuleExpression({ name: GENERATED, text });
}

export class Evaluator {
  readonly specification: Specification;
  /** No name in the specification starts with this. */
  readonly fresh: string;
  private readonly problem: Problem;
  private readonly isSolved: boolean;
  private readonly context = new Context();

  /** The problem has its parameters. Unless it `isSolved`, expressions must not mention its finds. */
  constructor(problem: Problem, isSolved = false, otherText = "") {
    const { context } = this;
    const { source, globals, enums, program } = this.specification = problem.specification;
    this.problem = problem;
    this.isSolved = isSolved;
    this.fresh = "each_";
    while ((source.text + otherText).includes(this.fresh)) this.fresh += "_";
    for (const [name, binding] of globals) context.globals.set(name, binding);
    for (const [variable, type] of enums) context.enums.set(variable, type);
    for (const { op, args } of program.args) {
      const constant = op === "Letting" ? context.constantOf(args[1]) : undefined;
      if (constant !== undefined) context.constants.set(args[0].payload as Variable, constant);
    }
  }

  /** Throws a UserError unless the expression could be a constraint. */
  requireCondition(expression: Expression, role: string): void {
    this.checked(() => checkCondition(this.context, expression, role));
  }

  typeOf(text: string): Type {
    return this.check(text).type;
  }

  termOf(text: string): Term {
    return this.check(text).term;
  }

  /** The value of an integer variable, or nothing if it is undefined. */
  integer(variable: Term): number | undefined {
    const text = this.show(() => ({ term: variable, type: INT }), true);
    return text === undefined ? undefined : Number(text);
  }

  /** Nothing if it is undefined, or beyond the evaluator's limits. */
  value(text: string): Value | undefined {
    const json = this.show(() => this.check(text), true);
    return json === undefined ? undefined : fromJson(json);
  }

  /** The members of a list, on the same terms. */
  list(text: string): Value[] | undefined {
    const matrix = this.value(text);
    return matrix === undefined ? undefined : Object.values(matrix);
  }

  /** The values of a checked domain, in order. */
  valuesOf(domain: Term, type: Type): Value[] {
    const json = this.show(
      () => ({ term: term("ToMatrix", [valuesOfDomain(domain, type)]), type: listOf(type) }),
      true,
    );
    return Object.values(fromJson(json ?? "{}"));
  }

  /** Whether an integer, or the member of an enumerated type at that position, lies in a checked domain. */
  isInDomain(number: number | bigint, domain: Term): boolean {
    return this.show(() => ({ term: term("InDomain", [intTerm(number), domain]), type: BOOL }), true) === "true";
  }

  /** The type and value of an expression that the user wrote, whose mistakes are thrown. */
  evaluate(expression: Expression): { type: Type; value: Value | undefined } {
    const typed = this.checked(() => checkExpression(this.context, expression));
    const json = this.print(typed, true);
    return { type: typed.type, value: json === undefined ? undefined : fromJson(json) };
  }

  /** The value as Essence, on the same terms. */
  essence(text: string): string | undefined {
    return this.show(() => this.check(text), false);
  }

  private check(text: string): Typed {
    return this.checked(() => checkExpression(this.context, expressionOf(text)));
  }

  private checked<Result>(check: () => Result): Result {
    const { context } = this;
    // A name is otherwise reported only the first time that it is missed.
    context.excused.clear();
    const result = check();
    for (const late of context.postponed.splice(0)) context.attempt(late);
    const errors = context.diagnostics.splice(0).filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new UserError(errors);
    return result;
  }

  private show(check: () => Typed, asJson: boolean): string | undefined {
    try {
      return this.print(check(), asJson);
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }

  private print({ term, type }: Typed, asJson: boolean): string | undefined {
    const { core } = this.problem;
    const request = core.writeTerm(core.writeTerm(new Writer(), term), type);
    const reply = core.run("showTerm", request.bool(asJson).bool(this.isSolved));
    return reply.bool() ? reply.text() : undefined;
  }
}
