/** Lists every instance of every constraint that the plan in hand breaks. */
import { freeNames } from "../check/references.ts";
import { userError } from "../errors.ts";
import type { NamedValue } from "../explain/describe.ts";
import type { Evaluator } from "../explain/evaluator.ts";
import { commentAbove } from "../explain/labels.ts";
import { type Place, placeOf, quote } from "../explain/places.ts";
import { conjunctionOf, definitionOf, listUnder, namesBound } from "../explain/scope.ts";
import { sourceOf, type Wording } from "../explain/things.ts";
import type { Value } from "../pipeline/plain-values.ts";
import { type Clause, COMPARISONS, type Expression, type ExpressionOf } from "../syntax/ast.ts";
import { printExpression } from "../syntax/printer.ts";
import { type FindPart, wholeFind } from "./fitting.ts";
import { readingsOf } from "./reads.ts";
import { rowsOf, typeUnder } from "./rows.ts";
import { essenceOf } from "./values.ts";

export interface Side {
  /** As it is written. */
  readonly expression: string;
  /** Absent if it is undefined, or a collection too large to repeat for each instance. */
  readonly value?: Value;
  /** The value as Essence, or what stands for it. */
  readonly text: string;
}

export interface Comparison {
  readonly left: Side;
  readonly operator: string;
  readonly right: Side;
}

/** One instance of a constraint that does not hold, or a part of a find that is outside its domain. */
export interface Violation extends Place {
  /** From the letting that it is in, or the comment above it. */
  readonly name?: string;
  readonly text: string;
  /** The quantified variables, outermost first. */
  readonly with: readonly NamedValue[];
  /** The conditions on the plan under which it applies, such as `if x[i] > 0`. */
  readonly under: readonly string[];
  /** The comparisons that it is made of: one as a rule, and several in a disjunction. */
  readonly comparisons: readonly Comparison[];
  /** The parts of finds that decide it. */
  readonly reads: readonly FindPart[];
}

/** What is known of a constraint's part from the way to it. */
interface Approach {
  readonly clauses: readonly Clause[];
  readonly name?: string;
  /** For an attribute, which the user did not write as a constraint. */
  readonly wording?: Wording;
}

/** A part that has no parts of its own, with the condition that picks out its broken instances. */
interface BrokenPart extends Approach {
  readonly body: Expression;
  readonly isBroken: string;
  readonly count: number;
}

const MOST_MEMBERS_SHOWN = 50;
/** Each instance may read as many parts as there are instances, so beyond this many they name whole finds. */
const MOST_TRACED = 2000;
const COLLECTION = /^T(Set|MSet|Function|Sequence|Relation|Matrix)$/;

function comparisonsIn(condition: Expression): ExpressionOf<"binary">[] {
  if (condition.kind === "unary" && condition.operator === "!") return comparisonsIn(condition.operand);
  if (condition.kind === "chain") return condition.operands.flatMap(comparisonsIn);
  if (condition.kind !== "binary") return [];
  const compares = [...COMPARISONS, "in", "<->"].includes(condition.operator);
  return compares ? [condition] : [condition.left, condition.right].flatMap(comparisonsIn);
}

export class Inspector {
  private readonly evaluator: Evaluator;

  /** The evaluator has the plan. */
  constructor(evaluator: Evaluator) {
    this.evaluator = evaluator;
  }

  violationsOf(condition: Expression, wording?: Wording): Violation[] {
    return this.brokenParts(condition, wording).flatMap((part) => this.instances(part));
  }

  countOf(condition: Expression): number {
    return this.brokenParts(condition).reduce((sum, { count }) => sum + count, 0);
  }

  private brokenParts(condition: Expression, wording?: Wording): BrokenPart[] {
    const found = this.within(condition, { clauses: [], name: wording ? undefined : commentAbove(condition), wording });
    if (found) return found;
    // A Boolean is never undefined, so the evaluator has met one of its limits, and will say which.
    this.evaluator.evaluate(condition);
    throw userError("this constraint cannot be evaluated", wording?.span ?? condition);
  }

  /** Gives nothing if a generator's source is undefined, which breaks the quantifier around it as a whole. */
  private within(body: Expression, approach: Approach): BrokenPart[] | undefined {
    const { clauses, name } = approach;
    if (body.kind === "name") {
      const locals = clauses.flatMap(namesBound);
      const definition = definitionOf(this.evaluator.specification, body.name, (name) => locals.includes(name));
      if (definition) return this.within(definition, { ...approach, name: body.name });
    }
    const inner = conjunctionOf(body);
    const found = inner?.parts.map((part) =>
      this.within(part, {
        ...approach,
        clauses: [...clauses, ...inner.clauses],
        name: inner.parts.length > 1 && commentAbove(part) || name,
      })
    );
    if (found?.every((each) => each !== undefined)) return found.flat();
    const isBroken = `!and(flatten([(${printExpression(body)})]))`;
    const count = this.evaluator.value(`sum(${listUnder("1", clauses, isBroken)})`) as number | undefined;
    return count === undefined ? undefined : count === 0 ? [] : [{ ...approach, body, isBroken, count }];
  }

  private instances({ body, isBroken, count, clauses, name, wording }: BrokenPart): Violation[] {
    const { evaluator, evaluator: { specification } } = this;
    const comparisons = comparisonsIn(body);
    const sides = comparisons.flatMap(({ left, right }) => [left, right]).map((side) => this.side(side, clauses));
    const readings = readingsOf(
      specification,
      [...clauses.map(sourceOf), body] as Expression[],
      clauses.flatMap(namesBound),
    );
    const rowsWith = (columns: string[]) => rowsOf(evaluator, clauses, isBroken, columns);
    const rows = rowsWith(sides.map(({ column }) => column)) ?? rowsWith([]);
    const traced = count <= MOST_TRACED ? rowsWith(readings.map(({ list }) => list)) : undefined;
    const wholeFinds = [...new Set(readings.map(({ find }) => find))].map(wholeFind);
    const readsAt = (row: number): FindPart[] => {
      const parts = traced?.[row].cells.flatMap((keys, i) => Object.values(keys).map((at) => readings[i].partAt(at)));
      return parts ? [...new Map(parts.map((part) => [part.text, part])).values()] : wholeFinds;
    };
    const varies = (condition: Expression): boolean =>
      [...freeNames(condition)].some((name) => specification.globals.get(name)?.dependsOnFinds);
    const under = clauses.flatMap((clause) =>
      clause.kind === "condition" && varies(clause.condition) && !wording ? [`if ${quote(clause.condition)}`] : []
    );
    const place = placeOf(wording?.span ?? body);
    if (!rows) throw userError(`the ${count} violations of this constraint are too many to list`, place.span);
    return rows.map((row, i) => {
      const text = wording?.phrase(new Map(row.with.map(({ name, text }) => [name, text]))) ?? quote(body);
      const side = (at: number): Side => sides[at].read(row.cells[at]);
      return {
        ...{ ...place, name, text, with: wording ? [] : row.with, under, reads: readsAt(i) },
        comparisons: row.cells.length === 0 ? [] : comparisons.map(({ operator }, at) => (
          { left: side(2 * at), operator, right: side(2 * at + 1) }
        )),
      };
    });
  }

  /** A column that is always defined, and how to read it. */
  private side(side: Expression, clauses: readonly Clause[]): { column: string; read(cell: Value): Side } {
    const text = `(${printExpression(side)})`;
    const type = typeUnder(this.evaluator, text, clauses);
    const size = COLLECTION.test(type.op) ? `catchUndef(|${text}|, 0)` : "0";
    const expression = quote(side);
    return {
      column: `(${size}, [${text} | ${size} <= ${MOST_MEMBERS_SHOWN}, ${text} = ${text}])`,
      read(cell) {
        const [size, values] = cell as [number, Value];
        const [value] = Object.values(values) as (Value | undefined)[];
        if (value !== undefined) return { expression, value, text: essenceOf(value, type) };
        return { expression, text: size > 0 ? `(${size} members)` : "undefined" };
      },
    };
  }
}
