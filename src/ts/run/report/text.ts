/** A report's tables for the terminal, as CSV, and as LaTeX. */
import { type Comparison, sum } from "./comparison.ts";
import type { Table } from "./tables.ts";

/** A file's name must not send the terminal a control character, nor end a line of LaTeX. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, "?");

export function aligned({ headings, isNumeric, rows, notes }: Table): string {
  const cells = [headings, ...rows.map(({ cells }) => cells)];
  const widths = headings.map((_, i) => cells.reduce((width, line) => Math.max(width, line[i].length), 0));
  const lines = cells.map((line) =>
    line.map((cell, i) => isNumeric[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i])).join("  ").trimEnd()
  );
  return [...lines, ...notes].map((line) => `${printable(line)}\n`).join("");
}

export function totals({ scores }: Comparison): string {
  return scores.map(({ configuration, instances, solved, runs }) => {
    const how = runs > instances ? ", by the median of each instance's runs" : "";
    return `${printable(configuration)}: ${solved.length} of ${instances} finished, in ${
      sum(solved).toFixed(3)
    } s${how}\n`;
  }).join("");
}

/** A spreadsheet would run a name that starts like a formula, unless an apostrophe marks it as text. */
function csvField(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) && !/^-[\d.]*$/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csv({ headings, rows }: Table): string {
  return [headings, ...rows.map(({ cells }) => cells)].map((line) => `${line.map(csvField).join(",")}\n`).join("");
}

const LATEX_NAMES: Readonly<Record<string, string>> = {
  "\\": "textbackslash",
  "^": "textasciicircum",
  "~": "textasciitilde",
  "<": "textless",
  ">": "textgreater",
  "|": "textbar",
};

/** A bracket or a star would be read as part of the line break before it, and two hyphens as a dash. */
function latexText(text: string): string {
  return printable(text).replace(/[\\^~<>|{}$&#_%[*]|-(?=-)/g, (character) => {
    if (character in LATEX_NAMES) return `\\${LATEX_NAMES[character]}{}`;
    return "[*-".includes(character) ? `{${character}}` : `\\${character}`;
  });
}

/** Needs no package. The best of each line is bold. */
export function latex({ title, headings, isNumeric, rows, notes }: Table): string {
  const line = (cells: readonly string[], best: readonly number[] = []): string =>
    `${cells.map((cell, i) => best.includes(i) ? `\\textbf{${latexText(cell)}}` : latexText(cell)).join(" & ")} \\\\`;
  return [
    ...[title, ...notes].map((comment) => `% ${comment}`),
    `\\begin{tabular}{${isNumeric.map((right) => right ? "r" : "l").join("")}}`,
    ...["\\hline", line(headings), "\\hline", ...rows.map(({ cells, best }) => line(cells, best)), "\\hline"],
    "\\end{tabular}\n",
  ].join("\n");
}
