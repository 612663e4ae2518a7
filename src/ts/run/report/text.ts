/** A report as a table for the terminal, or as CSV. */
import { cellText, COLUMNS, NUMERIC, type Row, seriesOf, totalSeconds } from "./rows.ts";

export function table(rows: readonly Row[]): string {
  const cells = [[...COLUMNS], ...rows.map((row) => COLUMNS.map((column) => cellText(row, column)))];
  const widths = COLUMNS.map((_, i) => cells.reduce((width, line) => Math.max(width, line[i].length), 0));
  const lines = cells.map((line) =>
    line.map((cell, i) => NUMERIC.has(COLUMNS[i]) ? cell.padStart(widths[i]) : cell.padEnd(widths[i])).join("  ")
      .trimEnd()
  );
  const totals = seriesOf(rows).map((series) =>
    `${series.name}: ${series.seconds.length} of ${series.runs} finished, in ${totalSeconds(series).toFixed(3)} s`
  );
  // A file's name must not send the terminal a control character.
  return [...lines, "", ...totals].map((line) => `${line.replace(/\p{Cc}/gu, "?")}\n`).join("");
}

/** A spreadsheet would run a name that starts like a formula, unless an apostrophe marks it as text. */
function csvField(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) && !/^-[\d.]+$/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csv(rows: readonly Row[]): string {
  const columns = [...COLUMNS, "file"] as const;
  const lines = [columns, ...rows.map((row) => columns.map((column) => csvField(cellText(row, column))))];
  return lines.map((line) => `${line.join(",")}\n`).join("");
}
