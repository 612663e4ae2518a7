/**
 * What checking finds out about each name and expression, for editors and source tools. Checking keeps it only when
 * asked, and then also goes through the parts that a mistake would make it skip.
 */
import type { Domain, Expression, Name } from "../syntax/ast.ts";
import { childrenOf, isDomain, isExpression, type SyntaxNode } from "../syntax/schema.ts";
import type { Span } from "../syntax/source.ts";
import { type Binding, type Context, MISTAKE } from "./context.ts";
import { checkDomain } from "./domains.ts";
import { checkExpression } from "./expressions.ts";
import { resolve, type Type } from "./types.ts";

export type Meaning =
  /** A declaration, or a use of one. A local has the number of locals that were in scope where it was bound. */
  | { readonly kind: "declared"; readonly binding: Binding; readonly depth?: number }
  /** `owner` is the type of the record or variant. */
  | { readonly kind: "field"; readonly owner: Type; readonly inDomain: boolean }
  | { readonly kind: "builtin" | "undeclared" };

/** How far back a node is looked for before the notes are indexed. */
const RECENT_NOTES = 64;

/** A map that is filled only when it is read. Hashing every node is a fifth of an analysis, and diagnostics need none. */
class Notes<Key, Value> {
  private readonly keys: Key[] = [];
  private readonly values: Value[] = [];
  private indexed: Map<Key, Value> | undefined;
  private indexedCount = 0;
  /** Notes that were taken apart, and that follow these. */
  private included: Notes<Key, Value>[] | undefined;
  private readonly replaces: ((later: Value, earlier: Value) => boolean) | undefined;

  /** Without `replaces`, the last note on a key is kept. */
  constructor(replaces?: (later: Value, earlier: Value) => boolean) {
    this.replaces = replaces;
  }

  add(key: Key, value: Value): void {
    this.keys.push(key);
    this.values.push(value);
  }

  include(part: Notes<Key, Value>): void {
    (this.included ??= []).push(part);
  }

  hasRecent(key: Key): boolean {
    return this.keys.includes(key, -RECENT_NOTES);
  }

  get map(): Map<Key, Value> {
    const indexed = this.indexed ??= new Map();
    this.enter(indexed, this.indexedCount);
    this.indexedCount = this.keys.length;
    this.included?.forEach((part) => part.enter(indexed, 0));
    this.included = undefined;
    return indexed;
  }

  private enter(map: Map<Key, Value>, from: number): void {
    const { keys, values, replaces } = this;
    for (let i = from; i < keys.length; i++) {
      const earlier = replaces && map.get(keys[i]);
      if (!earlier || replaces(values[i], earlier)) map.set(keys[i], values[i]);
    }
  }
}

/**
 * An expression can be checked more than once, and what a name meant the first time is kept. But a variant literal in
 * a letting learns its other fields only where the letting is used.
 */
function tellsMore(later: Meaning, earlier: Meaning): boolean {
  return later.kind === "field" && (earlier.kind !== "field" || resolve(earlier.owner).args.length <= 1);
}

export class Resolution {
  private readonly meanings = new Notes<Name, Meaning>(tellsMore);
  private readonly typings = new Notes<Expression | Domain, Type>();
  /** The names in scope at the name that `watched` lies in. */
  scope: ReadonlyMap<string, Binding> | undefined;
  private readonly watched: Omit<Span, "end"> | undefined;

  constructor(watched?: Omit<Span, "end">) {
    this.watched = watched;
  }

  get names(): ReadonlyMap<Name, Meaning> {
    return this.meanings.map;
  }

  get types(): ReadonlyMap<Expression | Domain, Type> {
    return this.typings.map;
  }

  /** For one statement to note in by itself, so that a later version of the text can `include` it too. */
  part(): Resolution {
    return new Resolution(this.watched);
  }

  include(part: Resolution): void {
    this.meanings.include(part.meanings);
    this.typings.include(part.typings);
    this.scope ??= part.scope;
  }

  isWatching({ source, start, end }: Span): boolean {
    const { watched } = this;
    return watched !== undefined && watched.source === source && start <= watched.start && watched.start < end;
  }

  note(name: Name, meaning: Meaning): void {
    this.meanings.add(name, meaning);
  }

  used(context: Context, name: Name, binding: Binding | undefined): void {
    this.note(name, binding ? { kind: "declared", binding } : { kind: "undeclared" });
    if (this.isWatching(name)) this.scope ??= context.visibleNames();
  }

  field(name: Name, owner: Type, inDomain = false): void {
    this.note(name, { kind: "field", owner, inDomain });
  }

  checked(context: Context, node: Expression | Domain, { type }: { readonly type: Type }): void {
    this.typings.add(node, type);
    if (type === MISTAKE.type) context.quietly(() => this.checkSkippedParts(context, node));
  }

  /** A binder always checks all its parts, so those that are left have the scope of the node itself. */
  checkSkippedParts(context: Context, node: SyntaxNode): void {
    if (node.kind === "quantifier" || node.kind === "comprehension" || node.kind === "locals") return;
    for (const part of node.kind === "field" ? [node.value] : childrenOf(node)) {
      if (this.typings.hasRecent(part as Expression) || this.meanings.hasRecent(part as Name)) continue;
      if (this.types.has(part as Expression) || this.names.has(part as Name)) continue;
      if (isExpression(part)) checkExpression(context, part);
      else if (isDomain(part)) checkDomain(context, part);
      else this.checkSkippedParts(context, part);
    }
  }
}
