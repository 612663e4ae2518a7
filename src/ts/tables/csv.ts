/** CSV files, as the spreadsheets of any country save them. */
import Papa from "papaparse";
import { userError } from "../errors.ts";
import { decodeText } from "../formats/text.ts";
import type { InputFile, Source, Span } from "../syntax/source.ts";
import { type Cell, LIMITS, type Sheet, type Table, tooLarge, type Written } from "./table.ts";

/** In order of preference where several fit, since a comma may also be a decimal one. */
const DELIMITERS = ["\t", ";", ",", "|"];
/** Enough to get past any title. */
const ROWS_SAMPLED = 50;
const TEXT_SAMPLED = 1 << 20;
/** What Windows means by the bytes 0x80 to 0x9f, which Latin-1 leaves to control characters. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** A spreadsheet takes text that starts like this for a formula, unless an apostrophe stands before it. */
const FORMULA = /^'*\s*[=+\-@]/;

/** The one that gives the most rows the same number of cells. */
function guessDelimiter(text: string): string {
  const agreement = (delimiter: string): number => {
    const counts = new Map<number, number>();
    const sample = text.slice(0, TEXT_SAMPLED);
    const { data } = Papa.parse<string[]>(sample, { delimiter, newline: "\n", preview: ROWS_SAMPLED });
    for (const row of data) {
      if (row.length > 1 || row[0].trim()) counts.set(row.length, (counts.get(row.length) ?? 0) + 1);
    }
    const most = Math.max(0, ...[...counts].map(([width, count]) => width > 1 ? count : 0));
    // A stray semicolon in a single column separates nothing. A title may well be longer than a short table.
    return most > 1 || delimiter === "," || most >= (counts.get(1) ?? 0) ? most : 0;
  };
  const scores = DELIMITERS.map(agreement);
  return Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : ",";
}

function cellOf(field: string): Cell {
  if (field.charCodeAt(0) > 39 && field.charCodeAt(0) < 128) return field;
  if (field.trim() === "") return undefined;
  return field[0] === "'" && FORMULA.test(field) ? field.slice(1) : field;
}

/** Places are wanted only for messages, so the text is gone through again for the first. */
function locator(source: Source, delimiter: string): (row: number, column: number) => Span {
  const { text } = source;
  const starts = [0];
  const field = new RegExp(`"(?:[^"]|"")*" *|[^\\n\\u{${delimiter.charCodeAt(0).toString(16)}}]*`, "uy");
  return (row, column) => {
    if (starts.length === 1) {
      Papa.parse(text, { delimiter, newline: "\n", step: ({ meta }) => void starts.push(meta.cursor) });
    }
    let start = starts[row] ?? text.length;
    for (let i = 0;; i++) {
      field.lastIndex = start;
      const end = start + field.exec(text)![0].length;
      if (i === column) return { source, start, end };
      if (text[end] !== delimiter) return { source, start: end, end };
      start = end + 1;
    }
  };
}

export function readCsv(file: InputFile): Table {
  const text = decodeText(file).text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  if (text.includes("\0")) throw userError(`${file.name} is neither a CSV file nor an .xlsx workbook`);
  const source = { name: file.name, text };
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const delimiter = declared ?? guessDelimiter(text);
  if (text.length > LIMITS.cells) {
    let cells = 0;
    for (let at = 0; at < text.length; at++) if (text[at] === delimiter || text[at] === "\n") cells++;
    if (cells > LIMITS.cells) throw tooLarge(file.name, "cells");
  }
  const { data, errors: [error] } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  if (error) {
    const start = Math.max(0, (error.index ?? 1) - 1);
    throw userError(
      `${file.name}, row ${(error.row ?? 0) + 1}: a quote is not closed at the end of its cell`,
      { source, start, end: start + 1 },
      'a quote inside a quoted cell is written twice, as in "a ""b"" c"',
    );
  }
  const rows: Cell[][] = data;
  for (const row of rows) for (let i = 0; i < row.length; i++) row[i] = cellOf(row[i] as string);
  if (declared) rows[0] = [];
  const name = file.name.replace(/^.*[\\/]/, "").replace(/\.(csv|tsv|txt)$/i, "");
  return { name, label: file.name, rows, spanOf: locator(source, delimiter) };
}

function fieldOf(cell: Written): string {
  if (typeof cell !== "string") return cell === undefined ? "" : String(cell);
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // Any delimiter is quoted, because the spreadsheet that opens the file may expect another than the comma.
  return /[",;|\t\n\r]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writeCsv(rows: Sheet["rows"]): Uint8Array {
  const text = rows.map((row) => `${row.map(fieldOf).join(",")}\n`).join("");
  // Without the mark, Excel reads UTF-8 as the encoding of its country.
  return new TextEncoder().encode(/[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text);
}
