/** A table as it was stored, whichever kind of file held it, and the limits on its size. */
import { type UserError, userError } from "../errors.ts";
import type { Span } from "../syntax/source.ts";

/** What a workbook shows as a date or a time, in ISO 8601. */
export interface Moment {
  readonly moment: string;
}

/** A workbook's cell that has no value, and why. */
export interface Broken {
  readonly broken: string;
  readonly hint: string;
}

/** A blank cell is undefined, never a string of spaces. */
export type Cell = string | number | boolean | Moment | Broken | undefined;
export type Row = readonly Cell[];

export interface Table {
  /** That of the sheet, or of the file without its folder and ending. */
  readonly name: string;
  /** What messages call it: `need.csv`, or `ward.xlsx, sheet need`. */
  readonly label: string;
  /** By their number in the file, from 0. Blank rows may be holes. */
  readonly rows: readonly (Row | undefined)[];
  /** Only text has places to point at. */
  spanOf?(row: number, column: number): Span;
}

/** A table to write. The first row is its header. */
export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly Written[])[];
  /** For each column, what a person may type into it. */
  readonly guides?: readonly (Guide | undefined)[];
}

export type Written = string | number | bigint | undefined;

export interface Guide {
  readonly prompt: string;
  /** Whole numbers, one of these words, one of the first column of this sheet, or any text. */
  readonly takes: "integer" | { readonly words: readonly string[] } | { readonly sheet: string } | "text";
}

const MEGABYTE = 2 ** 20;

/** Each keeps the memory that reading takes to a few gigabytes. */
export const LIMITS = {
  fileBytes: 100 * MEGABYTE,
  unpackedBytes: 250 * MEGABYTE,
  cells: 10_000_000,
};

export function tooLarge(file: string, limit: keyof typeof LIMITS): UserError {
  const excess = {
    fileBytes: `is larger than ${LIMITS.fileBytes / MEGABYTE} MB`,
    unpackedBytes: `unpacks to more than ${LIMITS.unpackedBytes / MEGABYTE} MB`,
    cells: `has more than ${LIMITS.cells / 1e6} million cells`,
  }[limit];
  return userError(`${file} ${excess}, the limit for tables`, undefined, "a parameter file may be far larger");
}

/** A row of one cell that starts like this names the table below it, so that one file or sheet can hold several. */
export const SECTION_MARK = "table: ";

/** `A` for 0, `AA` for 26. */
export function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + column % 26);
}

/** As a spreadsheet would show it, without spaces at its ends. */
export function textOf(cell: Cell): string {
  if (typeof cell === "string") return cell.trim();
  if (typeof cell === "object") return "moment" in cell ? cell.moment : cell.broken;
  return cell === undefined ? "" : String(cell);
}

/** The columns that are not blank. */
export function filledColumns(row: Row | undefined): number[] {
  return row?.flatMap((cell, column) => cell === undefined ? [] : [column]) ?? [];
}

export function isBlankRow(row: Row | undefined): boolean {
  return !row?.some((cell) => cell !== undefined);
}
