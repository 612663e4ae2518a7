/** Where one given or find lies in a table, whichever form the table has. */
import type { Headed } from "./columns.ts";
import type { Place } from "./faults.ts";
import type { Subject } from "./shape.ts";
import type { Cell, Table } from "./table.ts";

/**
 * An entry is a row, or a cell of a grid. It has a cell for each of the subject's
 * columns; and, if `hasFlag`, one more that says whether the member belongs.
 */
export interface View {
  readonly subject: Subject;
  readonly table: Table;
  readonly header: Place & { row: number; column: number };
  readonly size: number;
  readonly hasFlag: boolean;
  rowOf(entry: number, column: number): number;
  /** -1 for a column that the table leaves out. */
  columnOf(entry: number, column: number): number;
}

export function cellOf(view: View, entry: number, column: number): Cell {
  return view.table.rows[view.rowOf(entry, column)]?.[view.columnOf(entry, column)];
}

/** `columns` has the table's column for each of the subject's, and then for the flag if there is one. */
export function rowView(subject: Subject, headed: Headed, columns: readonly number[]): View {
  const { table, body } = headed;
  return {
    subject,
    table,
    header: { table, row: headed.row + Number(!headed.hasHeader), column: columns.at(-1)! },
    size: body.length,
    hasFlag: columns.length > subject.columns.length,
    rowOf: (entry) => body[entry],
    columnOf: (_, column) => columns[column],
  };
}
