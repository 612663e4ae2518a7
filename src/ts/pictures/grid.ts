/** A table of scalars as a grid, in which equal values have one colour. */
import type { Value } from "../pipeline/plain-values.ts";
import { compareIntegers, type Shape } from "./shapes.ts";
import { type Drawing, element, HEADING, hue, HUE_COUNT, INK, label, mark, PAGE_WIDTH, shade } from "./svg.ts";
import { stacked, widest, widthOf } from "./svg.ts";

export interface Table {
  /** Empty for a single row that needs no heading. */
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** What the rows and the columns are. Either may be empty. */
  readonly names: readonly [string, string];
  /** Undefined where a function has no image. */
  readonly cells: readonly (readonly (Value | undefined)[])[];
  colour(value: Value): string;
  isMarked(row: number, column: number): boolean;
}

const FILLED = "#3f78c0";
const AXIS_NAME = { ...HEADING, "font-style": "italic" };
const HEADING_HEIGHT = 20;
const BLOCK_GAP = 7;

/** Hues for names and for numbers that are close enough to be labels, and shades for amounts. */
export function colouring(values: readonly Value[], shape: Shape | undefined): (value: Value) => string {
  if (!shape || shape.op === "TBool") return () => FILLED;
  const distinct = [...new Set(values.map(String))].sort(shape.compare);
  const places = new Map(distinct.map((text, i) => [text, i]));
  const isSmall = (): boolean => distinct.length < 2 || compareIntegers(distinct.at(-1)!, distinct[0]) < HUE_COUNT;
  if (shape.op === "TEnum" || isSmall()) return (value) => hue(places.get(String(value))!);
  return (value) => shade(compareIntegers(String(value), distinct[0]) / compareIntegers(distinct.at(-1)!, distinct[0]));
}

/** The side of the square blocks that each hold every value once, as in a sudoku; or else 0. */
function blockSide(cells: Table["cells"]): number {
  const side = Math.sqrt(cells.length);
  if (!Number.isInteger(side) || side < 2 || cells[0].length !== cells.length) return 0;
  const blocks = cells.map(() => new Set<Value | undefined>());
  cells.forEach((row, r) => row.forEach((cell, c) => blocks[r - r % side + Math.floor(c / side)].add(cell)));
  return blocks.every((block) => block.size === cells.length) && new Set(cells.flat()).size === cells.length ? side : 0;
}

export function gridOf({ rows, columns, names: [down, across], cells, colour, isMarked }: Table): Drawing {
  const values = cells.flat().filter((cell) => cell !== undefined);
  const isFlags = typeof values[0] === "boolean";
  const height = isFlags ? 24 : 30;
  const needed = isFlags ? height : Math.max(height, widest(values.map(String)) + 12);
  // Headings that are much wider than the cells lean, so that they need not stretch them.
  const leans = widest(columns) > needed + 18;
  const width = leans ? needed : Math.max(needed, widest(columns) + 6);
  const headings = leans ? 0.71 * widest(columns) + 14 : HEADING_HEIGHT;
  const top = headings + (across ? HEADING_HEIGHT : 0);
  const left = rows.length > 0 ? widest([down, ...rows]) + 10 : 0;
  const side = blockSide(cells);
  const offset = (index: number, size: number): number => index * size + (side && BLOCK_GAP * Math.floor(index / side));

  const heading = (text: string, x: number): string =>
    leans
      ? label(text, x, top - 8, {
        ...HEADING,
        "text-anchor": "start",
        transform: `rotate(-45 ${x.toFixed(1)} ${(top - 8).toFixed(1)})`,
      })
      : label(text, x, top - 11, HEADING);
  const box = (r: number, c: number, x: number, y: number): string => {
    const [value, frame] = [cells[r][c], { x: x + 1, y: y + 1, width: width - 2, height: height - 2 }];
    const rect = (look: object): string => element("rect", { ...frame, rx: 3, ...look });
    const text = (text: string, look: object): string => label(text, x + width / 2, y + height / 2, { ...look });
    const drawn = value === undefined
      ? rect({ fill: "none", stroke: "currentColor", "stroke-opacity": 0.15 }) + text("–", { "fill-opacity": 0.5 })
      : value === false
      ? rect({ fill: "currentColor", "fill-opacity": 0.12 })
      : rect({ fill: colour(value) }) + (isFlags ? "" : text(String(value), { fill: INK }));
    return isMarked(r, c) ? drawn + mark(frame) : drawn;
  };
  const band = (from: number, count: number): Drawing => {
    const shown = columns.slice(from, from + count);
    const content = [
      across && from === 0 ? label(across, left + 1, HEADING_HEIGHT / 2, { ...AXIS_NAME, "text-anchor": "start" }) : "",
      down && label(down, left - 8, top - 11, { ...AXIS_NAME, "text-anchor": "end" }),
      ...shown.map((text, c) => heading(text, left + offset(c, width) + width / 2)),
      ...rows.map((text, r) =>
        label(text, left - 8, top + offset(r, height) + height / 2, { ...HEADING, "text-anchor": "end" })
      ),
      ...cells.flatMap((_, r) =>
        shown.map((_, c) => box(r, from + c, left + offset(c, width), top + offset(r, height)))
      ),
    ];
    return {
      width: left +
        Math.max(widthOf(across), offset(shown.length - 1, width) + width + (leans ? headings - width / 2 : 0)),
      height: top + offset(cells.length - 1, height) + height,
      content: content.join(""),
    };
  };
  // A single row can wrap without losing its shape.
  const count = rows.length === 0 ? Math.max(1, Math.floor(PAGE_WIDTH / width)) : columns.length;
  return stacked(Array.from({ length: Math.ceil(columns.length / count) }, (_, i) => band(i * count, count)), 10);
}
