/** Splits the objective into its summands, and each of those into its terms, for the plan in hand. */
import { freeNames } from "../check/references.ts";
import type { NamedValue } from "../explain/describe.ts";
import type { Evaluator } from "../explain/evaluator.ts";
import { commentAbove } from "../explain/labels.ts";
import { type Place, placeOf, quote } from "../explain/places.ts";
import { clausesOf, definitionOf, namesBound } from "../explain/scope.ts";
import type { Value } from "../pipeline/plain-values.ts";
import type { Clause, Expression, StatementOf } from "../syntax/ast.ts";
import { printExpression } from "../syntax/printer.ts";
import { rowsOf } from "./rows.ts";
import { integerOf } from "./values.ts";

export interface CostTerm extends Place {
  readonly text: string;
  readonly with: readonly NamedValue[];
  /** With its sign and its weights, so that the terms of a cost add up to it. */
  readonly value: number | bigint;
}

/** A summand of the objective. */
export interface Cost extends Place {
  /** Its letting, the comment above it, or else its text. */
  readonly name: string;
  /** Which part of a tuple objective it is in, from 1. */
  readonly rank: number;
  /** Negative if it is subtracted. Absent if it is undefined. */
  readonly value?: Value;
  /** Those that are not zero, the largest first. */
  readonly terms: readonly CostTerm[];
}

interface Summand {
  readonly expression: Expression;
  readonly sign: bigint;
}

/** What stands around a term. */
interface Surroundings {
  readonly clauses: readonly Clause[];
  readonly weights: readonly Expression[];
  readonly sign: bigint;
}

const OBJECTIVE_LEAD = /^\s*(m(in|ax)imi[sz]ing)?\s*$/;

function summandsOf(expression: Expression, sign = 1n): Summand[] {
  if (expression.kind === "chain" && /^[-+]$/.test(expression.operators[0])) {
    return expression.operands.flatMap((each, i) =>
      summandsOf(each, expression.operators[i - 1] === "-" ? -sign : sign)
    );
  }
  const [list] = expression.kind === "call" && expression.callee.name === "sum" ? expression.args : [];
  return list?.kind === "matrix" ? list.members.flatMap((each) => summandsOf(each, sign)) : [{ expression, sign }];
}

function factorsOf(expression: Expression): readonly Expression[] {
  const isProduct = expression.kind === "chain" && expression.operators.every((operator) => operator === "*");
  return isProduct ? expression.operands : [expression];
}

export class Accountant {
  private readonly evaluator: Evaluator;

  /** The evaluator has the plan. */
  constructor(evaluator: Evaluator) {
    this.evaluator = evaluator;
  }

  costsOf({ objective }: StatementOf<"minimising" | "maximising">): Cost[] {
    return this.aimsOf(objective).flatMap((aim, i) => {
      const parts = summandsOf(this.unfolded(aim));
      const summands = parts.length > 1 ? parts : [{ expression: aim, sign: 1n }];
      return summands.map((summand) => this.cost(summand, i + 1, summands.length === 1));
    });
  }

  private aimsOf(expression: Expression): Expression[] {
    const whole = this.unfolded(expression);
    const isListed = whole.kind === "matrix" || whole.kind === "collection" && whole.sort === "tuple";
    return isListed ? whole.members.flatMap((member) => this.aimsOf(member)) : [expression];
  }

  private cost({ expression, sign }: Summand, rank: number, isAlone: boolean): Cost {
    const found = this.evaluator.value(printExpression(expression));
    const isNumber = typeof found === "number" || typeof found === "bigint";
    const { globals } = this.evaluator.specification;
    const named = factorsOf(expression).filter((each) =>
      each.kind === "name" && globals.get(each.name)?.dependsOnFinds
    );
    const name = named.length === 1 && named[0].kind === "name"
      ? named[0].name
      : commentAbove(expression) ?? (isAlone && commentAbove(expression, OBJECTIVE_LEAD) || quote(expression));
    const size = ({ value }: CostTerm): number => Math.abs(Number(value));
    const terms = isNumber ? this.termsOf(expression, { clauses: [], weights: [], sign }) ?? [] : [];
    const value = isNumber ? integerOf(sign * BigInt(found)) : found;
    return { ...placeOf(expression), name, rank, value, terms: terms.sort((a, b) => size(b) - size(a)) };
  }

  /** Follows lettings, and a constraint such as `cost = ...` if the plan keeps it. */
  private unfolded(expression: Expression, locals: readonly string[] = [], seen: string[] = []): Expression {
    if (expression.kind !== "name" || seen.includes(expression.name)) return expression;
    const { specification } = this.evaluator;
    const definition = definitionOf(specification, expression.name, (name) => locals.includes(name)) ??
      (locals.length === 0 ? this.equated(expression.name) : undefined);
    return definition ? this.unfolded(definition, locals, [...seen, expression.name]) : expression;
  }

  private equated(find: string): Expression | undefined {
    const { tree, finds } = this.evaluator.specification;
    if (!finds.some(({ name }) => name === find)) return undefined;
    for (const condition of tree.statements.flatMap((each) => each.kind === "suchThat" ? each.conditions : [])) {
      if (condition.kind !== "binary" || condition.operator !== "=") continue;
      const sides = [condition.left, condition.right];
      const at = sides.findIndex((side) => side.kind === "name" && side.name === find);
      if (at >= 0 && this.evaluator.value(printExpression(condition))) return sides[1 - at];
    }
  }

  private termsOf(written: Expression, around: Surroundings, seen: Expression[] = []): CostTerm[] | undefined {
    const { clauses, weights, sign } = around;
    const unfold = (each: Expression): Expression => this.unfolded(each, clauses.flatMap(namesBound));
    const expression = unfold(written);
    const within = (part: Expression, changes: Partial<Surroundings>) =>
      this.termsOf(part, { ...around, ...changes }, [...seen, expression]);
    const isSum = (each: Expression): boolean =>
      this.binderOf(unfold(each)) !== undefined ||
      summandsOf(unfold(each)).length > 1 &&
        (clauses.length === 0 || summandsOf(unfold(each)).some(({ expression }) => this.binderOf(expression)));
    const [binder, factors] = [this.binderOf(expression), factorsOf(expression)];
    let terms: (CostTerm[] | undefined)[] = [undefined];
    // Finds may be equated to each other in a circle.
    if (seen.includes(expression)) return this.instances(written, around);
    if (binder) {
      const inner = clausesOf(binder);
      // A weight from outside must not be captured by a name that is bound here.
      const captures = inner.flatMap(namesBound).some((name) => weights.some((weight) => freeNames(weight).has(name)));
      if (!captures) terms = [within(binder.body, { clauses: [...clauses, ...inner] })];
    } else if (isSum(expression)) {
      terms = summandsOf(expression, sign).map(({ expression, sign }) => within(expression, { sign }));
    } else if (factors.length > 1 && factors.filter(isSum).length === 1) {
      const others = factors.filter((each) => !isSum(each));
      terms = [within(factors.find(isSum)!, { weights: [...weights, ...others] })];
    }
    return terms.every((each) => each !== undefined) ? terms.flat() : this.instances(written, around);
  }

  private binderOf(expression: Expression): Expression & { kind: "quantifier" | "comprehension" } | undefined {
    if (expression.kind === "quantifier") return expression.quantifier === "sum" ? expression : undefined;
    const [list] = expression.kind === "call" && expression.callee.name === "sum" ? expression.args : [];
    return list?.kind === "comprehension" ? list : undefined;
  }

  private instances(body: Expression, { clauses, weights, sign }: Surroundings): CostTerm[] | undefined {
    const factors = [body, ...weights].map((each) => `(${printExpression(each)})`);
    const [place, text] = [placeOf(body), quote(body)];
    const product = (cells: Value[]): bigint => cells.reduce<bigint>((all, each) => all * BigInt(each as number), sign);
    // Zero is written as a difference, so that it has the tag that the term has.
    return rowsOf(this.evaluator, clauses, `${factors[0]} != ${factors[0]} - ${factors[0]}`, factors)
      ?.map((row) => ({ ...place, text, with: row.with, value: integerOf(product(row.cells)) }))
      .filter(({ value }) => value !== 0);
  }
}
