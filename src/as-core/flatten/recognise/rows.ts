/** The innermost rows of the finds, which give an order to variables that the network has lost. */
import { boundValue, Term } from "../../term/arena";
import { countOf, isBox, item, Value } from "../../value/value";
import { isVariable, nodeOf } from "../network/node";

function addRows(rows: Value[], matrix: Value): void {
  if (!isBox(matrix) || !countOf(matrix)) return;
  const first = item(matrix, 0);
  for (let i = 0; isBox(first) && i < countOf(matrix); i++) addRows(rows, item(matrix, i));
  if (isVariable(first) && !nodeOf(first).isBoolean) rows.push(matrix);
}

/** Those of integers, as matrices of their cells as they were declared. */
export function rowsOf(finds: Term[]): Value[] {
  const rows: Value[] = [];
  for (let i = 0; i < finds.length; i++) addRows(rows, boundValue(finds[i]));
  return rows;
}

export function cellsOf(row: Value): Value[] {
  const cells = new Array<Value>(countOf(row));
  for (let i = 0; i < cells.length; i++) cells[i] = item(row, i);
  return cells;
}
