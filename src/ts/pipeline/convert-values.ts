/** Converts a parameter or solution file without its specification, by inferring one that the values fit. */
import { Buffer } from "node:buffer";
import { Context } from "../check/context.ts";
import { checkExpression } from "../check/expressions.ts";
import { checkSpecification } from "../check/mod.ts";
import { ProgramChecker } from "../check/statements.ts";
import { printUnboundedDomain } from "../check/types.ts";
import { UserError } from "../errors.ts";
import { Problem } from "./problem.ts";
import type { Tree } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { parseOrThrow } from "../syntax/parser.ts";
import type { Source } from "../syntax/source.ts";
import { declaredNames, freeNames } from "../check/references.ts";

/** Stands for the enumerated types that only the specification declares. */
const OTHER_MEMBERS = '"other members"';

export function holdsOnlyValues({ statements }: Tree): boolean {
  return statements.every(({ kind }) => kind === "letting" || kind === "lettingEnum");
}

/**
 * Throws a UserError if the values cannot be told without the specification. The tree may be an outline of the source,
 * if `spelled` has all the names in its values.
 */
export function convertValues(
  source: Source,
  tree: Tree,
  format: "json" | "minizinc",
  lineWidth: number,
  spelled: readonly string[] = [],
): Uint8Array {
  const enums = tree.statements.filter((statement) => statement.kind === "lettingEnum");
  const known = new Set(tree.statements.flatMap(declaredNames).map(printName));
  const named = [...spelled, ...tree.statements.flatMap((each) => [...freeNames(each)].map(printName))];
  const others = new Set(named.filter((name) => !known.has(name)));
  const lines = [`letting ${OTHER_MEMBERS} be new type enum {${[...others].join(", ")}}`];

  const context = new Context();
  const checker = new ProgramChecker(context);
  for (const statement of [...parseOrThrow({ name: source.name, text: lines[0] }).statements, ...enums]) {
    checker.add(statement);
  }
  for (const { name } of enums.flatMap(({ names }) => names)) lines.push(`given ${printName(name)} new type enum`);
  for (const statement of tree.statements) {
    if (statement.kind !== "letting") continue;
    const value = checkExpression(context, statement.value);
    lines.push(
      `given ${statement.names.map(({ name }) => printName(name)).join(", ")} : ${printUnboundedDomain(value.type)}`,
    );
    if (context.hasErrors()) throw new UserError(context.diagnostics);
    for (const name of statement.names) {
      if (!context.globals.has(name.name)) context.globals.set(name.name, { kind: "value", value, declared: name });
    }
  }

  const problem = new Problem(checkSpecification({ name: source.name, text: lines.join("\n") }));
  problem.setParameters({ name: source.name, bytes: Buffer.from(source.text) });
  return problem.printParameters(format, lineWidth);
}
