/** Puts a thing into the user's words: its text, the values at which it matters, and the givens that it uses. */
import type { Value } from "../pipeline/plain-values.ts";
import type { Clause, Expression } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { printExpression } from "../syntax/printer.ts";
import { childrenOf, type SyntaxNode } from "../syntax/schema.ts";
import { freeNames } from "../check/references.ts";
import type { Evaluator } from "./evaluator.ts";
import { folded, LEAST_FOLDED } from "./folding.ts";
import { type Place, placeOf, quote } from "./places.ts";
import { byFamily, type Family, overRows, printClause, sourceOf, type Thing } from "./things.ts";

export interface NamedValue {
  /** A variable, a given, or a part of a given such as `demand[2]`. */
  readonly name: string;
  readonly value: Value;
  /** The value as Essence. */
  readonly text: string;
}

/** A constraint, one instance or part of one, or an attribute. */
export interface Item extends Place {
  /** From the letting that it is in, or the comment above it. */
  readonly name?: string;
  readonly text: string;
  /** The quantified variables, outermost first. */
  readonly with: readonly NamedValue[];
  /** What else limits it and depends on the solution, such as `if x[i] > 0` or `for each bin in bins`. */
  readonly under: readonly string[];
  /** The givens that it uses, where their values are short. */
  readonly givens: readonly NamedValue[];
  /** Where it stands for several like instances: the quantified variables of each. `under` says what they range over. */
  readonly instances?: readonly (readonly NamedValue[])[];
}

const LONGEST_GIVEN = 40;
/** Each look at a given works out its table again, so the givens of more things than this are not shown. */
const MOST_WITH_GIVENS = 300;

function limits({ passed, pending, known }: Family): string[] {
  const phrase = (clause: Clause, isPinned = false): string[] => {
    if (clause.kind === "condition") return known.includes(clause) ? [] : [`if ${quote(clause.condition)}`];
    const text = printClause(clause);
    if (clause.kind === "let") return [text];
    return [isPinned ? `if ${text.replace(/ (<-|:) /, " in ")}` : `for each ${text.replace(" <- ", " in ")}`];
  };
  return [
    ...passed.flatMap(({ clause, became }) => became === "columns" ? [] : phrase(clause, became === "pins")),
    ...pending.flatMap((clause) => phrase(clause)),
  ];
}

function inOrder(things: readonly Thing[]): Thing[] {
  const start = ({ family }: Thing): number => (family.wording?.span ?? family.body).start;
  return things.toSorted((a, b) => start(a) - start(b) || a.row - b.row);
}

export class Describer {
  private readonly evaluator: Evaluator;
  /** The givens, and the lettings that are worked out from them alone. */
  private readonly data = new Set<string>();

  constructor(evaluator: Evaluator) {
    const { tree, globals } = evaluator.specification;
    this.evaluator = evaluator;
    for (const statement of tree.statements) {
      if (statement.kind !== "given" && statement.kind !== "letting") continue;
      if (statement.kind === "letting" && ![...freeNames(statement)].some((name) => this.data.has(name))) continue;
      for (const { name } of statement.names) if (!globals.get(name)!.dependsOnFinds) this.data.add(name);
    }
  }

  /** In the order of the specification. */
  describe(things: readonly Thing[]): Item[] {
    return inOrder(things).map((thing) => this.item(thing, things.length <= MOST_WITH_GIVENS));
  }

  /** The same, with one item for many instances of a constraint, or for as few as `least`. */
  fold(things: readonly Thing[], least = LEAST_FOLDED): Item[] {
    return [...byFamily(inOrder(things))].flatMap(([family, members]) => {
      const items = this.describe(members);
      if (members.length < least || !family.table) return items;
      if (!family.wording) return [folded(this.evaluator, family, items)];
      const under = [`and ${members.length - 1} more like it`];
      return [{ ...items[0], under, instances: items.map((item) => item.with) }];
    });
  }

  private item(thing: Thing, hasGivens: boolean): Item {
    const { family, family: { wording, body, columns, passed, pending } } = thing;
    const place = { ...placeOf(wording?.span ?? body), ...family.name && { name: family.name } };
    const values = columns.map((name) => ({ ...this.valueAt(thing, printName(name))!, name }));
    if (!wording) {
      const sources = [...passed.map(({ clause }) => clause), ...pending].map(sourceOf);
      const givens = hasGivens ? this.givens(thing, [body, ...sources]) : [];
      return { ...place, text: quote(body), with: values, under: limits(family), givens };
    }
    const text = wording.phrase(new Map(values.map(({ name, text }) => [name, text])));
    return { ...place, text, with: [], under: [], givens: this.givens(thing, wording.quotes ? [wording.quotes] : []) };
  }

  private valueAt(thing: Thing, expression: string): Omit<NamedValue, "name"> | undefined {
    const clauses = [overRows([thing], `${this.evaluator.fresh}row`), ...thing.family.known.map(printClause)];
    const only = `[${expression} | ${clauses.join(", ")}][1]`;
    const column = thing.family.columns.findIndex((name) => printName(name) === expression);
    const value = thing.values[column] ?? this.evaluator.value(only);
    if (value === undefined) return undefined;
    if (typeof value !== "object") return { value, text: typeof value === "string" ? printName(value) : `${value}` };
    // Nearly every list counts from 1, and says so at length.
    return { value, text: this.evaluator.essence(only)!.replace(/; int\(1(\.\.\d+)?\)\]/g, "]") };
  }

  /** Of `demand[d]` it is the one element that is shown, where `d` is known. */
  private givens(thing: Thing, nodes: readonly SyntaxNode[]): NamedValue[] {
    const { locals } = thing.family;
    const { globals } = this.evaluator.specification;
    const shown = new Map<string, NamedValue>();
    const show = (name: string, expression: string): boolean => {
      const found = shown.get(name) ?? this.valueAt(thing, expression);
      if (found && found.text.length <= LONGEST_GIVEN && found.text !== name) shown.set(name, { ...found, name });
      return shown.has(name);
    };
    const visit = (node: SyntaxNode, free: ReadonlySet<string>): void => {
      const isData = (name: string) => this.data.has(name) && free.has(name) && !locals.has(name);
      const isKnown = (name: string) => free.has(name) && !(locals.get(name) ?? globals.get(name)?.dependsOnFinds);
      if (node.kind === "name" && isData(node.name)) show(printName(node.name), printName(node.name));
      const [whole, ...keys] = childrenOf(node);
      if ((node.kind === "index" || node.kind === "call") && whole.kind === "name" && isData(whole.name)) {
        const texts = keys.map((key) =>
          key.kind === "range" || ![...freeNames(key)].every(isKnown)
            ? undefined
            : this.valueAt(thing, `(${printExpression(key as Expression)})`)?.text
        );
        const name = printName(whole.name) +
          (node.kind === "index" ? `[${texts.join(", ")}]` : `(${texts.join(", ")})`);
        if (!texts.includes(undefined) && show(name, printExpression(node))) {
          return keys.forEach((key) => visit(key, free));
        }
      }
      childrenOf(node).forEach((child) => visit(child, free));
    };
    for (const node of nodes) visit(node, freeNames(node));
    return [...shown.values()];
  }
}
