/** What the names in a tree refer to: which are bound inside an expression, and which declarations are needed. */
import { builtinNames } from "../check/calls.ts";
import type { Name, Pattern, Statement, Tree } from "../syntax/ast.ts";
import { childrenOf, mapChildren, type SyntaxNode } from "../syntax/schema.ts";

/** The bound names in scope, innermost first, each with its replacement. */
interface Scope {
  readonly name: string;
  readonly replacement: string;
  readonly depth: number;
  readonly outer: Scope | undefined;
}

interface Renaming {
  /** The new name of a variable bound inside `depth` others. */
  bound(name: string, depth: number): string;
  free?(name: string): void;
}

function rename<Node extends SyntaxNode>(root: Node, renaming: Renaming): Node {
  let scope: Scope | undefined;

  function bind(pattern: Pattern): Pattern {
    if (pattern.kind === "pattern") return { ...pattern, members: pattern.members.map(bind) };
    if (pattern.kind !== "name") return pattern;
    const depth = scope ? scope.depth + 1 : 0;
    scope = { name: pattern.name, replacement: renaming.bound(pattern.name, depth), depth, outer: scope };
    return { ...pattern, name: scope.replacement };
  }

  function use(node: Name): Name {
    let entry = scope;
    while (entry && entry.name !== node.name) entry = entry.outer;
    if (!entry) renaming.free?.(node.name);
    return entry ? { ...node, name: entry.replacement } : node;
  }

  function visit<Child extends SyntaxNode>(child: Child): Child {
    const outer = scope;
    const visited = visitParts(child) as Child;
    if (child.kind === "quantifier" || child.kind === "comprehension" || child.kind === "locals") scope = outer;
    return visited;
  }

  /** The order in which each case lists its fields is the order of their scopes. */
  function visitParts(node: SyntaxNode): SyntaxNode {
    switch (node.kind) {
      case "name":
        return use(node);
      case "field":
        return { ...node, value: visit(node.value) };
      case "over":
        return { ...node, domain: visit(node.domain), patterns: node.patterns.map(bind) };
      case "memberOf":
      case "subsetOf":
        return { ...node, collection: visit(node.collection), patterns: node.patterns.map(bind) };
      case "let":
        return { ...node, value: visit(node.value), pattern: bind(node.pattern) };
      case "comprehension":
        return {
          ...node,
          index: node.index && visit(node.index),
          clauses: node.clauses.map(visit),
          body: visit(node.body),
        };
      case "locals":
        return { ...node, statements: node.statements.map(visitLocal), value: visit(node.value) };
      case "heuristic":
      case "givenEnum":
      case "lettingEnum":
        return node;
      default:
        return mapChildren(
          node,
          (child) => "names" in node && node.names.includes(child as Name) ? child : visit(child),
        );
    }
  }

  function visitLocal(statement: Statement): Statement {
    const visited = visit(statement);
    return "names" in visited ? { ...visited, names: visited.names.map((name) => bind(name) as Name) } : visited;
  }

  return visit(root);
}

/** The names that a node uses without binding them. Names of fields and of built-in functions are among them. */
export function freeNames(node: SyntaxNode): Set<string> {
  const names = new Set<string>();
  rename(node, { bound: (name) => name, free: (name) => names.add(name) });
  return names;
}

export function declaredNames(statement: Statement): string[] {
  const members = statement.kind === "lettingEnum" ? statement.members : [];
  return "names" in statement ? [...statement.names, ...members].map(({ name }) => name) : [];
}

function collectFieldNames(node: SyntaxNode, names: Set<string>): void {
  if (node.kind === "field") names.add(node.name.name);
  for (const child of childrenOf(node)) collectFieldNames(child, names);
}

/** Names each bound variable after its depth: `q1`, `q2` and so on, skipping the names that are taken. */
export function normaliseQuantified(tree: Tree, prefix = "q"): Tree {
  // Only types tell the `a` of `r[a]` or the `max` of `max(s)` from a variable of that name, so those stay.
  const ambiguous = new Set(builtinNames());
  for (const statement of tree.statements) collectFieldNames(statement, ambiguous);
  const taken = new Set([
    ...ambiguous,
    ...tree.statements.flatMap((each) => [...declaredNames(each), ...freeNames(each)]),
  ]);
  const fresh: string[] = [];
  let number = 0;
  const bound = (name: string, depth: number) => {
    while (fresh.length <= depth) if (!taken.has(prefix + ++number)) fresh.push(prefix + number);
    return ambiguous.has(name) ? name : fresh[depth];
  };
  return { ...tree, statements: tree.statements.map((statement) => rename(statement, { bound })) };
}

/** One statement for each declared name and each condition. */
export function atomise(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement): Statement[] => {
    if ("names" in statement) return statement.names.map((name) => ({ ...statement, names: [name] }));
    return "conditions" in statement
      ? statement.conditions.map((each) => ({ ...statement, conditions: [each] }))
      : [statement];
  });
}

/** Finds what parts of a specification depend on. */
export class Dependencies {
  private readonly positions: Map<Statement, number>;
  private readonly declarations = new Map<string, Statement>();

  constructor(statements: readonly Statement[]) {
    this.positions = new Map(statements.map((statement, i) => [statement, i]));
    for (const statement of statements) {
      for (const name of declaredNames(statement)) this.declarations.set(name, statement);
    }
  }

  /** The roots and the declarations that they need, in their original order. */
  closure(roots: readonly Statement[]): Statement[] {
    const needed = new Set(roots);
    for (const statement of needed) {
      for (const name of freeNames(statement)) {
        if (this.declarations.has(name)) needed.add(this.declarations.get(name)!);
      }
    }
    return [...needed].sort((a, b) => this.positions.get(a)! - this.positions.get(b)!);
  }
}

/** Leaves out the declarations that no constraint, condition, objective or search directive needs. */
export function removeUnused(tree: Tree): Tree {
  const statements = tree.statements.flatMap((statement) => "names" in statement ? atomise([statement]) : [statement]);
  const needed = new Dependencies(statements).closure(statements.filter((statement) => !("names" in statement)));
  return { ...tree, statements: needed };
}
