/** Recognises a grid: a table with the labels of one key along the top, and those of the others down the side. */
import type { CellReader } from "./cell-reader.ts";
import type { Headed } from "./columns.ts";
import { type Column, innermost, type Subject } from "./shape.ts";
import { headerKey } from "./spelling.ts";
import { filledColumns } from "./table.ts";
import type { View } from "./view.ts";

/** How many of a subject's columns are keys, if what is left fits in one cell of a grid. */
export function gridKeys({ shape, columns }: Subject): number {
  const last = innermost(shape);
  if (last.kind === "members") return last.type.op === "TMSet" ? 0 : columns.length;
  return typeof last.cells === "number" ? columns.length - 1 : 0;
}

/** The view of a grid, if this row has the labels of one. The last key runs along the top, or of two the first. */
export function gridView(subject: Subject, headed: Headed, reader: CellReader): View | undefined {
  const count = gridKeys(subject);
  if (count < 2 || !headed.isWide) return undefined;
  const { table, row, sample } = headed;
  const keys = subject.columns.slice(0, count);
  const left = Math.min(headed.columns[0], ...sample.slice(0, 1).map((each) => filledColumns(table.rows[each])[0]));
  const labels = headed.columns.filter((at) => at >= left + count - 1);
  const fits = (at: number, key: Column) => reader.fits(table.rows[row]![at], key, table);
  const corner = headerKey(headed.header(left).split(/[\\/]/)[0]);
  const ways = (count === 2 ? [1, 0] : [count - 1]).filter((top) =>
    labels.length > 0 && 2 * labels.filter((at) => fits(at, keys[top])).length >= labels.length
  );
  const across = ways.length > 1 && corner === headerKey(keys[1].name) ? 0 : ways[0];
  // Without a header, a table's first row is all data, and so has something other than a label in its corner.
  const isData = keys.some((key) => fits(left, key)) &&
    (headed.columns.length <= subject.columns.length || keys[0].type?.op === "TInt");
  if (across === undefined || isData) return undefined;
  const down = keys.filter((_, i) => i !== across);
  const sides = down.map((_, i) => left + i);
  const named = headed.byName(down, sides);
  const columns = (named.includes(-1) ? sides : named).toSpliced(across, 0, -1);
  const { body } = headed;
  for (const at of headed.unheaded(new Set(sides))) {
    reader.faults.add(
      { table, row, column: at },
      "this column of the grid has no label",
      `give it a \`${keys[across].name}\``,
    );
  }
  return {
    subject,
    table,
    header: { table, row, column: left },
    size: body.length * labels.length,
    hasFlag: count === subject.columns.length,
    rowOf: (entry, column) => column === across ? row : body[Math.floor(entry / labels.length)],
    columnOf: (entry, column) => column === across || column >= count ? labels[entry % labels.length] : columns[column],
  };
}
