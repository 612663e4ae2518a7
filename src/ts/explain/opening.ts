/** Opens a thing into smaller ones that together mean the same: the instances of a `forAll`, or the sides of a `/\`. */
import { freeNames } from "../check/references.ts";
import { toJson, type Value } from "../pipeline/plain-values.ts";
import type { Clause, Generator, Pattern } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { type Evaluator, expressionOf } from "./evaluator.ts";
import { pinsOf } from "./pins.ts";
import { commentAbove } from "./labels.ts";
import { conditionClause, conjunctionOf, definitionOf, namesBound } from "./scope.ts";
import { byFamily, type Family, overRows, printClause, sourceOf, type Thing } from "./things.ts";

/** The families that one splits into. With `rows`, each of its rows gives those that these clauses do. */
interface Split {
  readonly families: readonly Family[];
  readonly rows?: string;
}

const MOST_ROWS = 200_000;

function binding(locals: Family["locals"], names: readonly string[], varies: boolean): Family["locals"] {
  return new Map([...locals, ...names.map((name) => [name, varies] as const)]);
}

export class Opener {
  private readonly evaluator: Evaluator;

  constructor(evaluator: Evaluator) {
    this.evaluator = evaluator;
  }

  /** Takes things of one family. One that has no parts comes back marked as whole. */
  open(things: readonly Thing[]): Thing[] {
    const whole = (thing: Thing): Thing => ({ ...thing, isWhole: true });
    const split = things[0].isUnwritten ? undefined : this.split(things[0].family);
    if (!split) return things.map(whole);
    const part = (parent: Thing, changes: Partial<Thing>): Thing => ({ ...parent, attribute: undefined, ...changes });
    if (!split.rows) return split.families.flatMap((family) => things.map((thing) => part(thing, { family })));

    const number = `${this.evaluator.fresh}row`;
    const clauses = `${overRows(things, number)}, ${split.rows}`;
    const table = `[tuple(${[number, ...split.families[0].columns.map(printName)].join(", ")}) | ${clauses}]`;
    const count = this.evaluator.value(`sum([1 | ${clauses}])`);
    const rows = Number(count) <= MOST_ROWS ? this.evaluator.list(table) as Value[][] | undefined : undefined;
    // One row with an undefined source leaves the whole table undefined.
    if (!rows) return things.length > 1 ? things.flatMap((thing) => this.open([thing])) : things.map(whole);
    const family = { ...split.families[0], table };
    const parents = new Map(things.map((thing) => [thing.row, thing]));
    const childless = new Set(things);
    const seen = new Set<string>();
    const parts = rows.flatMap((row, i) => {
      const parent = parents.get(row[0] as number)!;
      childless.delete(parent);
      return seen.size < seen.add(toJson(row)).size ? [part(parent, { family, row: i + 1, values: row.slice(1) })] : [];
    });
    // A thing with no instances can still be false, where a source that depends on the solution is undefined.
    return [...parts, ...[...childless].map(whole)];
  }

  /** Takes any things, and goes on until none has parts. */
  openFully(things: readonly Thing[]): Thing[] {
    const open = [...byFamily(things.filter(({ isWhole }) => !isWhole)).values()];
    return [...things.filter(({ isWhole }) => isWhole), ...open.flatMap((each) => this.openFully(this.open(each)))];
  }

  /** Goes inwards to the first place where the family falls into parts. */
  private split(family: Family): Split | undefined {
    const [clause, ...pending] = family.pending;
    if (clause) {
      const rest = { ...family, pending };
      const split = clause.kind === "condition" || clause.kind === "let" ? undefined : this.tabulate(rest, clause);
      return split ?? this.split(this.keeping(rest, clause));
    }
    const { body } = family;
    if (body.kind === "name") {
      const definition = definitionOf(this.evaluator.specification, body.name, (name) => family.locals.has(name));
      return definition && this.split({ ...family, body: definition, name: body.name });
    }
    const inner = conjunctionOf(body);
    if (!inner) return undefined;
    if (body.kind !== "chain" && body.kind !== "matrix") {
      return this.split({ ...family, body: inner.parts[0], pending: inner.clauses });
    }
    return { families: inner.parts.map((body) => ({ ...family, body, name: commentAbove(body) ?? family.name })) };
  }

  private varies({ locals }: Family, clause: Clause): boolean {
    const { globals } = this.evaluator.specification;
    return [...freeNames(sourceOf(clause))].some((name) => locals.get(name) ?? globals.get(name)?.dependsOnFinds);
  }

  /** Whether a table can include the clause, which it cannot if that would hide a column. */
  private isKnown(family: Family, clause: Clause): boolean {
    return !this.varies(family, clause) && !namesBound(clause).some((name) => family.locals.has(name));
  }

  private keeping(family: Family, clause: Clause): Family {
    const isKnown = (clause.kind === "condition" || clause.kind === "let") && this.isKnown(family, clause);
    return {
      ...family,
      clauses: [...family.clauses, clause],
      known: isKnown ? [...family.known, clause] : family.known,
      passed: [...family.passed, { clause, became: "clause" }],
      locals: binding(family.locals, namesBound(clause), !isKnown),
    };
  }

  private tabulate(family: Family, generator: Generator): Split | undefined {
    const isKnown = this.isKnown(family, generator);
    const pins = isKnown ? undefined : pinsOf(this.evaluator, family, generator);
    const columns = pins ? [...pins.keys()] : namesBound(generator);
    // Columns are bound outside all clauses, where they must not capture a name.
    const sources = [...family.clauses, ...pins ? [generator] : []].map(sourceOf);
    const outer = new Set(sources.flatMap((source) => [...freeNames(source)]));
    if (columns.some((name) => outer.has(name) || family.locals.has(name))) return undefined;
    if (pins?.size === 0) return undefined;
    const rows = family.known.map(printClause);
    let inner: Family = {
      ...family,
      columns: [...family.columns, ...columns],
      passed: [...family.passed, { clause: generator, became: pins ? "pins" : "columns" }],
      locals: binding(binding(family.locals, namesBound(generator), true), columns, false),
    };
    if (pins) {
      rows.push(...[...pins].map(([name, domain]) => `${printName(name)} : ${domain}`));
      inner = { ...inner, clauses: [...family.clauses, ...this.pinned(generator, columns)] };
    } else rows.push(printClause(generator));
    for (const clause of inner.pending) {
      if (clause.kind !== "condition" && clause.kind !== "let" || !this.isKnown(inner, clause)) break;
      rows.push(printClause(clause));
      inner = this.keeping({ ...inner, pending: inner.pending.slice(1) }, clause);
    }
    return { families: [inner], rows: rows.join(", ") };
  }

  /** Clauses that draw from the generator's source only the members that agree with the columns. */
  private pinned(generator: Generator, columns: readonly string[]): Clause[] {
    const standIn = (name: string): string => `${this.evaluator.fresh}${columns.indexOf(name)}`;
    const renamed = (pattern: Pattern): Pattern => {
      if (pattern.kind === "pattern") return { ...pattern, members: pattern.members.map(renamed) };
      const isPinned = pattern.kind === "name" && columns.includes(pattern.name);
      return isPinned ? { ...pattern, name: standIn(pattern.name) } : pattern;
    };
    const agreements = columns.map((name) => conditionClause(expressionOf(`${standIn(name)} = ${printName(name)}`)));
    return [{ ...generator, patterns: generator.patterns.map(renamed) }, ...agreements];
  }
}
