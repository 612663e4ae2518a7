/** Tables with ruled lines, whose rows and columns are as large as what is in them. */
import { type Drawing, element, HEADING, mark, moved, textBox } from "./svg.ts";

export interface Sheet {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly (Drawing | string)[])[];
  /** How many of the first columns say what a row is about. */
  readonly keyColumns: number;
  /** Whether a broken constraint is about this cell. */
  isMarked(row: number, column: number): boolean;
}

const [ACROSS, DOWN] = [8, 4];

export function sheetOf({ headings, rows, keyColumns, isMarked }: Sheet): Drawing {
  const body = rows.map((row) =>
    row.map((cell, c) => typeof cell === "string" ? textBox(cell, c < keyColumns ? { "font-weight": 600 } : {}) : cell)
  );
  const lines = [headings.map((text) => textBox(text, HEADING)), ...body];
  const widths = headings.map((_, c) => lines.reduce((most, line) => Math.max(most, line[c].width), 0) + 2 * ACROSS);
  const width = widths.reduce((sum, each) => sum + each, 0);
  let [y, content] = [0, ""];
  lines.forEach((line, r) => {
    const height = Math.max(...line.map((cell) => cell.height)) + 2 * DOWN;
    let x = 0;
    line.forEach((cell, c) => {
      content += moved(cell, x + ACROSS, y + (height - cell.height) / 2);
      if (r > 0 && isMarked(r - 1, c)) {
        content += mark({ x: x + 1, y: y + 1, width: widths[c] - 2, height: height - 2 });
      }
      x += widths[c];
    });
    y += height;
    content += element("path", { d: `M0 ${y}H${width}`, stroke: "currentColor", "stroke-opacity": r ? 0.15 : 0.5 });
  });
  const edges = widths.slice(0, -1).map((_, c) => widths.slice(0, c + 1).reduce((sum, each) => sum + each));
  const rules = edges.map((x) => `M${x.toFixed(1)} 0V${y}`).join("");
  return {
    width,
    height: y,
    content: content + (rules && element("path", { d: rules, stroke: "currentColor", "stroke-opacity": 0.15 })),
  };
}
