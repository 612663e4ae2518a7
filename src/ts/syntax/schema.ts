/**
 * The fields of each kind of node, as data, for the code that treats all nodes alike: the tree formats and the
 * traversals. The order of the entries, of their fields and of their choices is part of the binary format.
 */
import { CHAIN_OPERATORS, COMPARISONS, QUANTIFIERS } from "./ast.ts";
import type { Attribute, Clause, Domain, Expression, Field, Maplet, Pattern, Range, Statement } from "./ast.ts";

export type SyntaxNode =
  | Statement
  | Expression
  | Domain
  | Pattern
  | Clause
  | Range
  | Maplet
  | Attribute
  | Field<Expression | Domain>;

/** A field holds a scalar, one of some words, or a node of one of some kinds; or perhaps one, or a list. */
export type Shape =
  | "text"
  | "integer"
  | "boolean"
  | { readonly words: readonly string[] }
  | { readonly kinds: readonly string[] }
  /** `since` is the version of the tree formats that added the field. */
  | { readonly optional: Shape; readonly since?: number }
  | { readonly list: Shape };

const kinds = (...names: string[]) => ({ kinds: names });
const words = (...choices: string[]) => ({ words: choices });
const list = (shape: Shape) => ({ list: shape });

// deno-fmt-ignore
const expression = kinds(
  "name", "wildcard", "int", "bool", "unary", "binary", "chain", "call", "apply", "index", "collection", "function",
  "record", "matrix", "comprehension", "quantifier", "quotedDomain", "typed", "locals",
);
// deno-fmt-ignore
const domain = kinds(
  "boolDomain", "intDomain", "namedDomain", "tupleDomain", "recordDomain", "matrixDomain", "collectionDomain",
);
// deno-fmt-ignore
export const STATEMENT = kinds(
  "given", "find", "letting", "lettingDomain", "givenEnum", "lettingEnum", "lettingUnnamed", "suchThat", "where",
  "minimising", "maximising", "branching", "heuristic",
);
const name = kinds("name");
const names = list(name);
const expressions = list(expression);
const ranges = list(kinds(...expression.kinds, "range"));
const pattern = kinds("name", "wildcard", "pattern");
const generator = kinds("over", "memberOf", "subsetOf");
const fields = list(kinds("field"));
const tag = { optional: "text", since: 2 } as const;
const sorts = ["set", "mset", "sequence", "relation", "partition", "permutation"];

const SCHEMA: Readonly<Record<Exclude<SyntaxNode["kind"], "meta" | "broken">, Readonly<Record<string, Shape>>>> = {
  name: { name: "text" },
  wildcard: {},
  int: { value: "integer", tag },
  bool: { value: "boolean" },
  unary: { operator: words("-", "!", "factorial", "bars"), operand: expression },
  binary: { operator: words(...COMPARISONS, "->", "<->", "in", "**"), left: expression, right: expression },
  chain: { operators: list(words(...CHAIN_OPERATORS)), operands: expressions },
  call: { callee: name, args: expressions },
  apply: { target: expression, args: expressions },
  index: { target: expression, indices: ranges },
  collection: { sort: words("tuple", ...sorts), members: expressions },
  function: { maplets: list(kinds("maplet")) },
  record: { sort: words("record", "variant"), fields },
  matrix: { members: expressions, index: { optional: domain } },
  comprehension: {
    body: expression,
    clauses: list(kinds(...generator.kinds, "condition", "let")),
    index: { optional: domain },
  },
  quantifier: { quantifier: words(...QUANTIFIERS), generator, guard: { optional: expression }, body: expression },
  quotedDomain: { domain },
  typed: { value: expression, domain },
  locals: { value: expression, statements: list(STATEMENT) },
  range: { low: { optional: expression }, high: { optional: expression } },
  field: { name, value: kinds(...expression.kinds, ...domain.kinds), bare: { optional: "boolean", since: 2 } },
  attribute: { name: "text", value: { optional: expression } },
  maplet: { from: expression, to: expression },
  pattern: { sort: words("tuple", "matrix", "set"), members: list(pattern) },
  over: { patterns: list(pattern), domain },
  memberOf: { patterns: list(pattern), collection: expression },
  subsetOf: { patterns: list(pattern), collection: expression },
  condition: { condition: expression },
  let: { pattern, value: expression },
  boolDomain: {},
  intDomain: { ranges: { optional: ranges }, tag },
  namedDomain: { name, ranges: { optional: ranges } },
  tupleDomain: { members: list(domain) },
  recordDomain: { sort: words("record", "variant"), fields },
  matrixDomain: { indices: list(domain), element: domain },
  collectionDomain: { sort: words("function", ...sorts), attributes: list(kinds("attribute")), inner: list(domain) },
  given: { names, domain },
  find: { names, domain },
  letting: { names, value: expression },
  lettingDomain: { names, domain },
  givenEnum: { names },
  lettingEnum: { names, members: names },
  lettingUnnamed: { names, size: expression },
  suchThat: { conditions: expressions },
  where: { conditions: expressions },
  minimising: { objective: expression },
  maximising: { objective: expression },
  branching: { items: expressions },
  heuristic: { name },
};

export function fieldsOfKind(kind: string, version = Infinity): [string, Shape][] {
  const all = Object.entries(SCHEMA[kind as keyof typeof SCHEMA] ?? {});
  return version === Infinity ? all : all.filter(([, shape]) => versionOf(shape) <= version);
}

export function versionOf(shape: Shape): number {
  return typeof shape === "object" && "optional" in shape && shape.since || 1;
}

export function isExpression(node: SyntaxNode): node is Expression {
  return expression.kinds.includes(node.kind);
}

export function isDomain(node: SyntaxNode): node is Domain {
  return domain.kinds.includes(node.kind);
}

export function fieldOf(node: object, key: string): unknown {
  return (node as Record<string, unknown>)[key];
}

/** A copy of the node with each child replaced by one that can stand in its place. */
export function mapChildren<Parent extends SyntaxNode>(
  node: Parent,
  replace: (child: SyntaxNode) => SyntaxNode,
): Parent {
  const map = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(map) : typeof value === "object" ? replace(value as SyntaxNode) : value;
  return { ...node, ...Object.fromEntries(fieldsOfKind(node.kind).map(([key]) => [key, map(fieldOf(node, key))])) };
}

function holdsNodes(shape: Shape): boolean {
  if (typeof shape !== "object" || "words" in shape) return false;
  return "kinds" in shape || holdsNodes("list" in shape ? shape.list : shape.optional);
}

const childKeys = new Map<string, string[]>();

function addChildren(node: SyntaxNode, list: SyntaxNode[]): SyntaxNode[] {
  let keys = childKeys.get(node.kind);
  if (!keys) {
    keys = fieldsOfKind(node.kind).filter(([, shape]) => holdsNodes(shape)).map(([key]) => key);
    childKeys.set(node.kind, keys);
  }
  for (const key of keys) {
    const value = fieldOf(node, key) as SyntaxNode | SyntaxNode[] | undefined;
    if (Array.isArray(value)) { for (const item of value) list.push(item); }
    else if (value) list.push(value);
  }
  return list;
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  return addChildren(node, []);
}

/** A node and all that is inside it, level by level. Quicker than `walk`. */
export function nodesIn(root: SyntaxNode): SyntaxNode[] {
  const nodes = [root];
  for (let i = 0; i < nodes.length; i++) addChildren(nodes[i], nodes);
  return nodes;
}

/** Visits a node and all that is inside it, parents first. */
export function walk(root: SyntaxNode, visit: (node: SyntaxNode) => void): void {
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    visit(node);
    for (const child of childrenOf(node).reverse()) pending.push(child);
  }
}
