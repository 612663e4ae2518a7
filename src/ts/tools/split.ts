/** Cuts a specification into smaller ones, for narrowing down a fault. */
import type { Statement, Tree } from "../syntax/ast.ts";
import { atomise, declaredNames, Dependencies, freeNames } from "../check/references.ts";

/** Leaving out each part in turn writes the square of their number, which is of no use to anyone past this. */
const MOST_PARTS_LEFT_OUT = 100;

/**
 * Each find alone, each constraint or objective alone, and then everything but one of those. A piece has the
 * declarations that it needs and the `where` clauses about them.
 */
export function split(tree: Tree): Tree[] {
  const statements = atomise(tree.statements);
  const dependencies = new Dependencies(statements);
  const ofKind = (...kinds: Statement["kind"][]) => statements.filter(({ kind }) => kinds.includes(kind));
  const [finds, parts] = [ofKind("find"), ofKind("suchThat", "minimising", "maximising", "branching")];
  const choices = [...finds, ...parts].map((root) => [root]);
  if (parts.length <= MOST_PARTS_LEFT_OUT) {
    choices.push(...parts.map((out) => [...finds, ...parts.filter((part) => part !== out)]));
  }

  const declared = new Set(statements.flatMap(declaredNames));
  const wheres = ofKind("where").map((where) => ({
    where,
    uses: [...freeNames(where)].filter((name) => declared.has(name)),
  }));
  const positions = new Map(statements.map((statement, i) => [statement, i]));
  const pieces = new Map<string, Statement[]>();
  for (const roots of choices) {
    const present = new Set(dependencies.closure(roots).flatMap(declaredNames));
    const relevant = wheres.filter(({ uses }) => uses.every((name) => present.has(name))).map(({ where }) => where);
    const piece = dependencies.closure([...roots, ...relevant]);
    if (roots.length > 0 && piece.length < statements.length) {
      pieces.set(piece.map((each) => positions.get(each)).join(), piece);
    }
  }
  return [...pieces.values()].map((piece) => ({ language: tree.language, statements: piece }));
}
