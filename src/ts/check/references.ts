/** What the resolver tells of the names in a tree: which are bound inside it, and which declarations it needs. */
import { builtinNames } from "./calls.ts";
import { Context } from "./context.ts";
import { checkDomain } from "./domains.ts";
import { checkExpression } from "./expressions.ts";
import { Resolution } from "./resolution.ts";
import { ProgramChecker } from "./statements.ts";
import type { Name, Statement, Tree } from "../syntax/ast.ts";
import { isDomain, isExpression, mapChildren, STATEMENT, type SyntaxNode, walk } from "../syntax/schema.ts";
import type { Span } from "../syntax/source.ts";

/** Resolves a part of a tree by itself, so that the names from outside it are undeclared. */
function resolveAlone(node: SyntaxNode): Resolution {
  const context = new Context();
  const resolution = context.resolution = new Resolution();
  context.quietly(() => {
    if (isExpression(node)) checkExpression(context, node);
    else if (isDomain(node)) checkDomain(context, node);
    else if (STATEMENT.kinds.includes(node.kind)) new ProgramChecker(context).add(node as Statement);
    else if (node.kind === "over") checkDomain(context, node.domain);
    else if ("collection" in node) checkExpression(context, node.collection);
    else if (node.kind === "let") checkExpression(context, node.value);
    else resolution.checkSkippedParts(context, node);
  });
  return resolution;
}

/** For each occurrence of a local name, the number of locals around its binder; and the other names that are used. */
function namesIn(node: SyntaxNode): { depths: Map<Name, number>; free: Set<string> } {
  const { names } = resolveAlone(node);
  const [depths, free] = [new Map<Span, number>(), new Set<string>()];
  for (const [name, meaning] of names) {
    if (meaning.kind === "field") continue;
    const depth = meaning.kind === "declared" ? meaning.depth ?? depths.get(meaning.binding.declared) : undefined;
    if (depth !== undefined) depths.set(name, depth);
    else if (meaning.kind !== "declared") free.add(name.name);
  }
  return { depths: depths as Map<Name, number>, free };
}

/** The names that a node uses without binding them. Those of built-in functions, and some fields, are among them. */
export function freeNames(node: SyntaxNode): Set<string> {
  return namesIn(node).free;
}

export function declaredNames(statement: Statement): string[] {
  const members = statement.kind === "lettingEnum" ? statement.members : [];
  return "names" in statement ? [...statement.names, ...members].map(({ name }) => name) : [];
}

/** Names each bound variable after its depth: `q1`, `q2` and so on, skipping the names that are taken. */
export function normaliseQuantified(tree: Tree, prefix = "q"): Tree {
  // Only types tell the `a` of `r[a]` or the `max` of `max(s)` from a variable of that name, so those stay.
  const ambiguous = new Set(builtinNames());
  for (const statement of tree.statements) {
    walk(statement, (node) => node.kind === "field" && ambiguous.add(node.name.name));
  }
  const resolved = tree.statements.map(namesIn);
  const taken = new Set([
    ...ambiguous,
    ...tree.statements.flatMap((each, i) => [...declaredNames(each), ...resolved[i].free]),
  ]);
  const fresh: string[] = [];
  let number = 0;
  const renamed = <Node extends SyntaxNode>(node: Node, depths: Map<Name, number>): Node => {
    if (node.kind !== "name") return mapChildren(node, (child) => renamed(child, depths));
    const depth = ambiguous.has(node.name) ? undefined : depths.get(node);
    if (depth === undefined) return node;
    while (fresh.length <= depth) if (!taken.has(prefix + ++number)) fresh.push(prefix + number);
    return { ...node, name: fresh[depth] };
  };
  const statements = tree.statements.map((each, i) =>
    resolved[i].depths.size > 0 ? renamed(each, resolved[i].depths) : each
  );
  return { ...tree, statements };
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
