/** Describes a specification's declarations for editors. */
import { positionOf } from "../diagnostics/render.ts";
import type { Statement, Tree } from "../syntax/ast.ts";
import { printDomain, printExpression } from "../syntax/printer.ts";

function details(statement: Statement, lineWidth: number): object | undefined {
  switch (statement.kind) {
    case "find":
    case "given":
      return { kind: statement.kind === "find" ? "Find" : "Given", domain: printDomain(statement.domain, lineWidth) };
    case "letting":
      return { kind: "Letting", value: printExpression(statement.value, lineWidth) };
    case "lettingDomain":
      return { kind: "Letting", domain: printDomain(statement.domain, lineWidth) };
    case "givenEnum":
      return { kind: "enumerated type" };
    case "lettingEnum":
      return { kind: "enumerated type", values: statement.members.map(({ name }) => name) };
    case "lettingUnnamed":
      return { kind: "unnamed type", size: printExpression(statement.size, lineWidth) };
    default:
      return undefined;
  }
}

export function describeDeclarations(tree: Tree, lineWidth: number): object[] {
  return tree.statements.flatMap((statement) =>
    ("names" in statement ? statement.names : []).map(({ name, source, start }) => (
      { name, ...details(statement, lineWidth), ...positionOf(source.text, start) }
    ))
  );
}
