/** Gathers all that is wrong with some tables, each fault with its file, row and column. */
import { type Diagnostic, UserError } from "../errors.ts";
import { columnLetters, type Table } from "./table.ts";

/** Rows and columns count from 0. */
export interface Place {
  readonly table: Table;
  readonly row?: number;
  readonly column?: number;
}

/** A hint may take a search through many names, so it is worked out only if it is shown. */
export type Hint = string | (() => string | undefined) | undefined;

/** A column of the wrong kind has a fault in every row, and nobody reads more than this. */
const MOST_FAULTS = 100;

export function describePlace({ table, row, column }: Place): string {
  return table.label + (row === undefined ? "" : `, row ${row + 1}`) +
    (column === undefined ? "" : `, column ${columnLetters(column)}`);
}

export function diagnosticAt(severity: Diagnostic["severity"], place: Place, text: string, hint?: string): Diagnostic {
  const span = place.row === undefined ? undefined : place.table.spanOf?.(place.row, place.column ?? 0);
  return { severity, message: `${describePlace(place)}: ${text}`, span, hint };
}

export class Faults {
  readonly warnings: Diagnostic[] = [];
  /** It also grows when a cell is found at fault once more. */
  count = 0;
  private readonly errors: { place?: Place; diagnostic: Diagnostic }[] = [];
  private readonly seen = new Map<Table, Set<number>>();
  private unshown = 0;

  /** A cell has one fault, however many values it is part of. */
  add(place: Place, message: string, hint?: Hint): undefined {
    this.count++;
    const { table, row, column } = place;
    if (row !== undefined && column !== undefined) {
      const seen = this.seen.get(table) ?? this.seen.set(table, new Set()).get(table)!;
      if (seen.size === seen.add(row * 2 ** 24 + column).size) return;
    }
    if (this.errors.length >= MOST_FAULTS) return void this.unshown++;
    const diagnostic = diagnosticAt("error", place, message, typeof hint === "function" ? hint() : hint);
    this.errors.push({ place, diagnostic });
  }

  /** For a fault that lies in no table. */
  addOther(diagnostic: Diagnostic): void {
    this.count++;
    this.errors.push({ diagnostic });
  }

  note(place: Place, message: string, hint?: string): void {
    if (this.warnings.length < MOST_FAULTS) this.warnings.push(diagnosticAt("warning", place, message, hint));
  }

  /** Throws if there is any fault. They come in the order of the tables, and of the cells in each. */
  refuse(tables: readonly Table[]): void {
    if (this.count === 0) return;
    const rank = (place?: Place) =>
      place ? [tables.indexOf(place.table), place.row ?? -1, place.column ?? -1] : [1e9, 0, 0];
    const errors = this.errors.map(({ place, diagnostic }) => ({ rank: rank(place), diagnostic }))
      .sort(({ rank: a }, { rank: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]).map((each) => each.diagnostic);
    if (this.unshown > 0) errors.push({ severity: "error", message: `the tables have ${this.unshown} more faults` });
    throw new UserError([...this.warnings, ...errors]);
  }
}
