/**
 * The things that an explanation is made of, and how they are written as Essence. The instances of a quantifier are
 * the rows of a table, which is an expression over the givens. A row is known by its number, since not every value
 * can be written down: the members of a given or unnamed type have no names in a specification.
 */
import type { Value } from "../pipeline/plain-values.ts";
import type { Attribute, Clause, Domain, Expression } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { printExpression } from "../syntax/printer.ts";
import type { Span } from "../syntax/source.ts";
import { freeNames } from "../check/references.ts";

/** What a thing is, where it is not a part of a constraint. */
export interface Wording {
  readonly span: Span;
  /** Takes the text of the columns' values, by name. */
  phrase(values: ReadonlyMap<string, string>): string;
  /** The user's expression that the phrase quotes. */
  readonly quotes?: Expression;
}

/** One condition, for each row of a table. */
export interface Family {
  /** A list of tuples: the number of a row of the parent's table, then a value for each column. */
  readonly table?: string;
  readonly columns: readonly string[];
  /** The conditions, lettings and generators that stand between a row and the body. */
  readonly clauses: readonly Clause[];
  /** Those of the clauses that need no solution. */
  readonly known: readonly Clause[];
  /** The user's clauses around the body, with those that became columns. */
  readonly passed: readonly { readonly clause: Clause; readonly became: "columns" | "pins" | "clause" }[];
  /** The names that are bound, and whether each depends on the solution. */
  readonly locals: ReadonlyMap<string, boolean>;
  /** Clauses that have yet to be looked into, which come after `clauses`. */
  readonly pending: readonly Clause[];
  /** A Boolean, or a list of them. */
  readonly body: Expression;
  readonly wording?: Wording;
  /** From the letting that it is in, or the comment above it. */
  readonly name?: string;
}

export interface Thing {
  /** A `declaration` says that a find has a value. */
  readonly kind: "constraint" | "declaration" | "attribute";
  readonly family: Family;
  /** From 1. */
  readonly row: number;
  readonly values: readonly Value[];
  /** Of a declaration or an attribute. */
  readonly find?: string;
  /** Until it is opened, an attribute is stated by the domain of its find and not by its family. */
  readonly attribute?: Attribute;
  /** Whether it is not to be opened. */
  readonly isWhole?: boolean;
  /** Whether its family cannot state it. */
  readonly isUnwritten?: boolean;
}

export function thingOf(kind: Thing["kind"], body: Expression, wording?: Wording, name?: string): Thing {
  const around = { columns: [], clauses: [], known: [], passed: [], locals: new Map(), pending: [] };
  return { kind, family: { ...around, body, wording, name }, row: 1, values: [] };
}

export function byFamily(things: Iterable<Thing>): Map<Family, Thing[]> {
  const families = new Map<Family, Thing[]>();
  for (const thing of things) families.get(thing.family)?.push(thing) ?? families.set(thing.family, [thing]);
  return families;
}

function comprehensionOf(body: Expression, clauses: readonly Clause[]): Expression {
  const { source, start, end } = body;
  return { kind: "comprehension", body, clauses: [...clauses], source, start, end };
}

/** As a comprehension has it. There `s subsetEq t` would be a condition. */
export function printClause(clause: Clause): string {
  if (clause.kind === "condition") return `(${printExpression(clause.condition)})`;
  const { source, start, end } = clause;
  if (clause.kind === "subsetOf") {
    const callee = { kind: "name", name: "powerSet", source, start, end } as const;
    clause = {
      ...clause,
      kind: "memberOf",
      collection: { ...callee, kind: "call", callee, args: [clause.collection] },
    };
  }
  return printExpression(comprehensionOf({ kind: "int", value: 0n, source, start, end }, [clause])).slice(5, -1);
}

/** The part of a clause that uses names, as opposed to binding them. */
export function sourceOf(clause: Clause): Expression | Domain {
  if (clause.kind === "condition") return clause.condition;
  return clause.kind === "let" ? clause.value : clause.kind === "over" ? clause.domain : clause.collection;
}

/** The global names that the family's condition uses. */
export function namesUsed({ body, clauses, pending, columns }: Family): string[] {
  return [...freeNames(comprehensionOf(body, [...clauses, ...pending]))].filter((name) => !columns.includes(name));
}

function rowPattern({ columns }: Family): string {
  return `tuple(${["_", ...columns.map(printName)].join(", ")})`;
}

/** Clauses that bind `number` to each of the things' rows, and the columns to its values. */
export function overRows(things: readonly Thing[], number: string): string {
  const [{ family }] = things;
  const rows = `${number} <- [${things.map(({ row }) => row).join(", ")}]`;
  return family.table ? `${rows}, ${rowPattern(family)} <- [${family.table}[${number}]]` : rows;
}

/** A Boolean that needs the columns bound. */
export function conditionOf({ body, clauses, pending }: Family): string {
  const around = [...clauses, ...pending].map(printClause).join(", ");
  return `and(flatten([(${printExpression(body)})${around && ` | ${around}`}]))`;
}

/** The list of `member` for things of one family. Their rows form a set, which a model takes as a parameter. */
export function listOver(things: readonly Thing[], member: string, number: string): string {
  const [{ family }] = things;
  if (!family.table) return `[${member}]`;
  const rows = `[${family.table}[${number}] | ${number} <- [${things.map(({ row }) => row).join(", ")}]]`;
  return `[${member} | ${rowPattern(family)} <- toSet(${rows})]`;
}
