/** Evaluates expressions for each instance of some clauses, on the plan in hand. */
import type { Type } from "../check/types.ts";
import type { NamedValue } from "../explain/describe.ts";
import type { Evaluator } from "../explain/evaluator.ts";
import { listUnder, namesBound } from "../explain/scope.ts";
import type { Value } from "../pipeline/plain-values.ts";
import type { Clause } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { essenceOf } from "./values.ts";

export interface Row {
  /** The variables of the generators, outermost first. */
  readonly with: NamedValue[];
  readonly cells: Value[];
}

export function typeUnder(evaluator: Evaluator, expression: string, clauses: readonly Clause[]): Type {
  return evaluator.typeOf(listUnder(expression, clauses)).args[1];
}

/** The instances at which `condition` holds. Nothing if a generator's source, or one of the columns, is undefined. */
export function rowsOf(
  evaluator: Evaluator,
  clauses: readonly Clause[],
  condition: string,
  columns: readonly string[],
): Row[] | undefined {
  const lettings = new Set(clauses.filter(({ kind }) => kind === "let").flatMap(namesBound));
  const names = [...new Set(clauses.flatMap(namesBound))].filter((name) => !lettings.has(name));
  const table = listUnder(`tuple(${["true", ...names.map(printName), ...columns].join(", ")})`, clauses, condition);
  const rows = evaluator.list(table) as Value[][] | undefined;
  if (!rows?.length) return rows && [];
  const types = evaluator.typeOf(table).args[1].args;
  return rows.map((row) => ({
    with: names.map((name, i) => ({ name, value: row[i + 1], text: essenceOf(row[i + 1], types[i + 1]) })),
    cells: row.slice(names.length + 1),
  }));
}
