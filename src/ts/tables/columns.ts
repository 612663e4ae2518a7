/** Finds the header of a table, and which of its columns is which of a subject's. */
import type { CellReader } from "./cell-reader.ts";
import { readBoolean } from "./scalars.ts";
import type { Column } from "./shape.ts";
import { headerKey, withoutUnit } from "./spelling.ts";
import { filledColumns, isBlankRow, type Table, textOf } from "./table.ts";

/** How many rows that are not blank may stand above a header. */
const LONGEST_TITLE = 20;

/** A table taken with one of its rows as the header. */
export class Headed {
  readonly table: Table;
  /** Above the first row, if the table has no header. */
  readonly row: number;
  /** The columns that have a header; or, without one, those of the first row. */
  readonly columns: readonly number[];
  readonly hasHeader: boolean;
  private rowsBelow: number[] | undefined;

  constructor(table: Table, row: number, hasHeader = true) {
    this.table = table;
    this.row = hasHeader ? row : row - 1;
    this.columns = filledColumns(table.rows[row]);
    this.hasHeader = hasHeader;
  }

  /** The rows below that are not blank. */
  get body(): number[] {
    return this.rowsBelow ??= filledRows(this.table, this.row + 1, Infinity);
  }

  get sample(): number[] {
    return filledRows(this.table, this.row + 1, LONGEST_TITLE);
  }

  /** A title is narrower than the rows below it. */
  get isWide(): boolean {
    const ends = this.sample.map((row) => filledColumns(this.table.rows[row]).at(-1)!).sort((a, b) => a - b);
    return this.columns.at(-1)! >= (ends[ends.length >> 1] ?? 0);
  }

  /** A single cell above wider rows is a title, whatever it says. */
  get mayBeHeader(): boolean {
    return this.columns.length > 1 || this.isWide;
  }

  header(column: number): string {
    return this.hasHeader ? textOf(this.table.rows[this.row]![column]) : "";
  }

  /** For each wanted column, the one among `free` whose header names it, or -1. */
  byName(wanted: readonly Column[], free: readonly number[] = this.columns): number[] {
    const found = wanted.map(() => -1);
    const take = (namesOf: (column: Column) => readonly string[], keyOf: (text: string) => string) =>
      wanted.forEach((column, i) => {
        for (const name of namesOf(column)) {
          if (found[i] >= 0) return;
          found[i] = free.find((at) => !found.includes(at) && keyOf(this.header(at)) === keyOf(name)) ?? -1;
        }
      });
    take(({ name }) => [name], (text) => text);
    take(({ name }) => [name], headerKey);
    take(({ name, aliases }) => [name, ...aliases], (text) => headerKey(withoutUnit(text)));
    return found;
  }

  /** The columns that hold something, but have no header and no use. */
  unheaded(used: ReadonlySet<number>): number[] {
    const { table, columns, body } = this;
    const known = new Set([...columns, ...used]);
    const isSolid = columns.at(-1) === columns.length - 1;
    const found = new Set<number>();
    for (const row of body) {
      const cells = table.rows[row]!;
      for (let at = isSolid ? columns.length : 0; at < cells.length; at++) {
        if (cells[at] !== undefined && !known.has(at)) found.add(at);
      }
    }
    return [...found];
  }

  /** Whether the first cells of a column are all yes, no or blank. */
  isYesOrNo(at: number): boolean {
    return this.sample.every((row) => typeof readBoolean(this.table.rows[row]![at] ?? false) === "boolean");
  }

  /** Whether most of the first cells of a column could be such data. */
  holds(at: number, column: Column, reader: CellReader): boolean {
    const cells = this.sample.map((row) => this.table.rows[row]![at]).filter((cell) => cell !== undefined);
    return cells.length > 0 && 2 * cells.filter((cell) => reader.fits(cell, column, this.table)).length >= cells.length;
  }
}

function filledRows({ rows }: Table, from: number, most: number): number[] {
  const found: number[] = [];
  for (let row = from; row < rows.length && found.length < most; row++) if (!isBlankRow(rows[row])) found.push(row);
  return found;
}

/** The table under each of the rows that may be its header, from the top. */
export function candidatesOf(table: Table): Headed[] {
  return filledRows(table, 0, LONGEST_TITLE + 1).map((row) => new Headed(table, row));
}
