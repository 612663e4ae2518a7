/** A specification's objective as text, from which conditions on its value are written. */
import { printType, tagOf, type Type } from "../check/types.ts";
import type { Expression, StatementOf } from "../syntax/ast.ts";
import { tagged } from "../syntax/names.ts";
import { printExpression } from "../syntax/printer.ts";
import type { Evaluator } from "./evaluator.ts";

/** One part of a tuple objective, or the whole of any other. */
interface Aim {
  readonly text: string;
  readonly type: Type;
}

export class Objective {
  readonly statement: StatementOf<"minimising" | "maximising">;
  private readonly evaluator: Evaluator;
  private readonly aims: readonly Aim[];

  static of(evaluator: Evaluator): Objective | undefined {
    const statement = evaluator.specification.tree.statements.find((statement) => "objective" in statement);
    return statement && new Objective(evaluator, statement);
  }

  private constructor(evaluator: Evaluator, statement: Objective["statement"]) {
    this.evaluator = evaluator;
    this.statement = statement;
    this.aims = this.aimsOf(statement.objective);
  }

  /** An assignment whose objective is undefined is no solution. */
  get isDefined(): string {
    return this.aims.map(({ text }) => `${text} = ${text}`).join(" /\\ ");
  }

  get isTuple(): boolean {
    return this.aims.length > 1;
  }

  get size(): number {
    return this.aims.length;
  }

  /** The specification, with its first aims held at these values and the next for its objective. */
  oneAim(settled: readonly bigint[]): string {
    const held = [this.isDefined, ...settled.length > 0 ? [this.equals(settled)] : []].join(", ");
    return `${this.without}\n${this.statement.kind} ${this.aims[settled.length].text}\nsuch that ${held}\n`;
  }

  /** The specification with blanks in place of the objective, so that all else stays where it was. */
  get without(): string {
    const { source: { text }, start, end } = this.statement;
    return text.slice(0, start) + text.slice(start, end).replace(/[^\n]/g, " ") + text.slice(end);
  }

  equals(value: readonly bigint[]): string {
    return value.map((part, i) => this.compare(i, "=", part)).join(" /\\ ");
  }

  /** That some part of the objective is better than in this value. */
  escapes(value: readonly bigint[]): string {
    return value.map((part, i) => this.compare(i, "<", part)).join(" \\/ ");
  }

  /** That the objective is at least as good as this value. */
  reaches(value: readonly bigint[]): string {
    const ranked = this.aims.map((_, i) => i).reduceRight(
      (rest, i) => `${this.compare(i, "<", value[i])} \\/ (${this.compare(i, "=", value[i])} /\\ (${rest}))`,
      "true",
    );
    return value.length === 1 ? this.compare(0, "<=", value[0]) : `${this.isDefined} /\\ (${ranked})`;
  }

  /** `<` stands for "is better than". */
  private compare(aim: number, comparison: "<" | "<=" | "=", value: bigint): string {
    const { text, type } = this.aims[aim];
    const { fresh } = this.evaluator;
    const constant = type.op === "TEnum"
      ? `[${fresh} | ${fresh} : ${printType(type)}][${value}]`
      : `(${tagged(`${value}`, tagOf(type))})`;
    return `${text} ${this.statement.kind === "minimising" ? comparison : comparison.replace("<", ">")} ${constant}`;
  }

  private aimsOf(expression: Expression): Aim[] {
    const isListed = expression.kind === "matrix" || expression.kind === "collection" && expression.sort === "tuple";
    if (isListed) return expression.members.flatMap((member) => this.aimsOf(member));
    const within = (text: string, type: Type): Aim[] =>
      type.op === "TTuple" ? type.args.flatMap((part, i) => within(`${text}[${i + 1}]`, part)) : [{ text, type }];
    const text = `(${printExpression(expression)})`;
    return within(text, this.evaluator.typeOf(text));
  }
}
