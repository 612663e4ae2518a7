/** The clauses that stand around a part of an expression, and the ways to go further in. */
import { freeNames } from "../check/references.ts";
import type { Specification } from "../check/mod.ts";
import type { Clause, Expression, Pattern } from "../syntax/ast.ts";
import { printClause } from "./things.ts";

const JOINERS = ["and", "flatten", "concatenate"];

function namesIn(pattern: Pattern): string[] {
  return pattern.kind === "pattern" ? pattern.members.flatMap(namesIn) : pattern.kind === "name" ? [pattern.name] : [];
}

export function namesBound(clause: Clause): string[] {
  return clause.kind === "condition"
    ? []
    : (clause.kind === "let" ? [clause.pattern] : clause.patterns).flatMap(namesIn);
}

export function conditionClause(condition: Expression): Clause {
  return { kind: "condition", condition, source: condition.source, start: condition.start, end: condition.end };
}

/** The clauses that a quantifier or a comprehension puts around its body. */
export function clausesOf(binder: Expression & { kind: "quantifier" | "comprehension" }): Clause[] {
  if (binder.kind === "comprehension") return binder.clauses;
  return [binder.generator, ...binder.guard ? [conditionClause(binder.guard)] : []];
}

/** The list of `member` under the clauses, and then under some more that are text. */
export function listUnder(member: string, clauses: readonly Clause[], ...more: string[]): string {
  return `[${member} | ${[...clauses.map(printClause), ...more, "true"].join(", ")}]`;
}

/** What a letting's name stands for, unless a local name would capture it or something in its definition. */
export function definitionOf(
  { tree }: Specification,
  name: string,
  isLocal: (name: string) => boolean,
): Expression | undefined {
  for (const statement of tree.statements) {
    if (statement.kind !== "letting" || !statement.names.some((each) => each.name === name)) continue;
    return [name, ...freeNames(statement.value)].some(isLocal) ? undefined : statement.value;
  }
}

/** A condition, or a list of them, holds just if all of `parts` do under all of `clauses`. */
export function conjunctionOf(body: Expression): { clauses: Clause[]; parts: readonly Expression[] } | undefined {
  switch (body.kind) {
    case "chain":
      return body.operators[0] === "/\\" ? { clauses: [], parts: body.operands } : undefined;
    case "matrix":
      return body.index || body.members.length === 0 ? undefined : { clauses: [], parts: body.members };
    case "comprehension":
      return body.index ? undefined : { clauses: body.clauses, parts: [body.body] };
    case "quantifier":
      return body.quantifier === "forAll" ? { clauses: clausesOf(body), parts: [body.body] } : undefined;
    case "binary":
      return body.operator === "->" ? { clauses: [conditionClause(body.left)], parts: [body.right] } : undefined;
    case "call":
      return JOINERS.includes(body.callee.name) && body.args.length === 1
        ? { clauses: [], parts: body.args }
        : undefined;
  }
}
