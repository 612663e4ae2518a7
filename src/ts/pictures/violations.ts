/** The broken constraints of a plan, as a table to go with its pictures. */
import type { Violation } from "../planning/violations.ts";
import type { Figure } from "./mod.ts";
import { sheetOf } from "./sheet.ts";
import { noted } from "./svg.ts";

const MOST_LISTED = 100;

export function violationsFigure(violations: readonly Violation[]): Figure {
  const rows = violations.slice(0, MOST_LISTED).map((each) => [
    String(each.line),
    each.name ?? each.text,
    each.with.map(({ name, text }) => `${name} = ${text}`).join(", "),
  ]);
  const sheet = sheetOf({ headings: ["line", "constraint", "with"], rows, keyColumns: 1, isMarked: () => false });
  const more = violations.length > MOST_LISTED && `And ${violations.length - MOST_LISTED} more.`;
  return {
    name: `Broken constraints: ${violations.length}`,
    text: rows.map((row) => row.join("  ")).join("\n"),
    drawing: noted(sheet, more, "Red frames show the values that they are about."),
  };
}
