/** The values that have axes or fields, as grids and labelled tables. */
import type { Value } from "../pipeline/plain-values.ts";
import { Cube, type Keys, product, sizeOf } from "./cube.ts";
import { colouring, gridOf } from "./grid.ts";
import { chipsOf, collectionOf } from "./groups.ts";
import type { Marks } from "./marks.ts";
import type { Shape } from "./shapes.ts";
import { sheetOf } from "./sheet.ts";
import { type Drawing, flowed, HEADING, hue, noted, stacked, textBox } from "./svg.ts";
import { fieldsOf, hasFields, innerOf, isBag, isMapping, isScalar, itemsOf, pairsOf, textOf } from "./values.ts";

/** A browser lays out this many labels in about a second. */
const MOST_CELLS = 10_000;
const MOST_ROWS = 1000;
/** Members in a cell wrap at about this width. */
const CELL_WIDTH = 120;
const NO_VALUE = "–";
const LEFT_OUT = "What has no entry is left out.";

function headingOf({ field, name }: Shape, otherwise: string): string {
  return field ?? (name || otherwise);
}

function columnsOf(shape: Shape, otherwise: string): string[] {
  if (!hasFields(shape)) return [headingOf(shape, otherwise)];
  return shape.parts.map((part, i) => headingOf(part, `${otherwise} ${i + 1}`));
}

/** One for each of `columnsOf`. */
function textsOf(value: Value | undefined, shape: Shape): string[] {
  if (!hasFields(shape)) return [value === undefined ? NO_VALUE : textOf(value, shape)];
  const fields = value === undefined ? [] : fieldsOf(value, shape);
  return shape.parts.map((part, i) => fields[i] === undefined ? NO_VALUE : textOf(fields[i], part));
}

/** A grid of the last two axes, for each member of the others. */
function gridsOf(cube: Cube, marks: Marks): Drawing | undefined {
  const { axes } = cube;
  const { members, areSomeLeftOut } = cube.members(MOST_CELLS) ?? {};
  if (!members) return undefined;
  const colour = colouring(cube.entries.map(([, cell]) => cell), cube.cell);
  const [rows, columns] = axes.length === 1 ? [undefined, members[0]] : members.slice(-2);
  const grids = product(members.slice(0, -2)).map((outer) => {
    const keysAt = (r: number, c: number): Keys => rows ? [...outer, rows[r], columns![c]] : [columns![c]];
    const grid = gridOf({
      rows: rows ?? [],
      columns: columns!,
      names: [rows ? axes.at(-2)!.name : "", axes.at(-1)!.name],
      cells: (rows ?? [""]).map((_, r) => columns!.map((_, c) => cube.at(keysAt(r, c)))),
      colour,
      isMarked: (r, c) => marks.cover(keysAt(r, c)),
    });
    const title = outer.map((key, d) => `${axes[d].name} ${key}`.trim()).join(", ");
    return title ? stacked([textBox(title, { "font-weight": 600 }), grid], 2) : grid;
  });
  const hasGaps = cube.cell?.op === "TBool" && cube.entries.length < sizeOf(members);
  return noted(flowed(grids, 24), hasGaps && `Grey is false, and ${NO_VALUE} is no value.`, areSomeLeftOut && LEFT_OUT);
}

/** Two axes, with a drawing in each cell. */
function crossOf(cube: Cube, marks: Marks, draw: (keys: Keys) => Drawing | string): Drawing | undefined {
  const { members, areSomeLeftOut } = cube.members(MOST_CELLS, 2) ?? {};
  if (!members) return undefined;
  const [[rows, columns], [down, across]] = [members, cube.axes];
  const sheet = sheetOf({
    headings: [down.name, ...columns],
    rows: rows.map((row) => [row, ...columns.map((column) => draw([row, column]))]),
    keyColumns: 1,
    isMarked: (r, c) => c > 0 && marks.cover([rows[r], columns[c - 1]]),
  });
  const title = across.name && `${down.name || "rows"} by ${across.name}`;
  return noted(title ? stacked([textBox(title, HEADING), sheet], 0) : sheet, areSomeLeftOut && LEFT_OUT);
}

/** Gives each scalar the colour of its place in the domain, or else of its first use. */
function memberColours(shape: Shape): (member: string) => string {
  const places = new Map(shape.members()?.map((member, i) => [member, i]));
  return (member) => hue(places.get(member) ?? places.set(member, places.size).size - 1);
}

/** Three axes of Booleans, as two with the members of the third that are true. */
function flagsOf(cube: Cube, marks: Marks): Drawing | undefined {
  const lists = new Map<string, string[]>();
  for (const [[row, column, member], cell] of cube.entries) {
    const key = `${row}\n${column}`;
    if (cell) lists.get(key)?.push(member) ?? lists.set(key, [member]);
  }
  const [third, colour] = [cube.axes[2], memberColours(cube.axes[2])];
  const table = crossOf(cube, marks, (keys) => chipsOf(lists.get(keys.join("\n")) ?? [], colour, CELL_WIDTH));
  const meaning = cube.cell ? "for which it is true" : "that goes with its row and column";
  return table && noted(table, `A cell lists each ${third.name || "third index"} ${meaning}.`);
}

/** A line for each entry, with a column for each axis and field. */
function listOf(cube: Cube, marks: Marks): Drawing | undefined {
  const { axes, cell, entries } = cube;
  const all = cell && axes.length === 1 ? cube.members(MOST_ROWS) : undefined;
  const lines = all ? product(all.members) : entries.map(([keys]) => keys);
  if (lines.length > MOST_ROWS || lines.length === 0) return undefined;
  const word = cell ? "argument" : "column";
  const keyHeadings = axes.map((axis, d) => axis.name || (axes.length > 1 ? `${word} ${d + 1}` : word));
  const sheet = sheetOf({
    headings: [...keyHeadings, ...cell ? columnsOf(cell, "value") : []],
    rows: lines.map((keys) => [...keys, ...cell ? textsOf(cube.at(keys), cell) : []]),
    keyColumns: cell ? axes.length : 0,
    isMarked: (r, c) => c < axes.length && marks.cover(lines[r]),
  });
  return noted(sheet, all?.areSomeLeftOut && LEFT_OUT);
}

/** One axis, with a line of groups or a path for each member. */
function linesOf(cube: Cube, marks: Marks): Drawing | undefined {
  const { members: [keys] = [], areSomeLeftOut } = cube.members(MOST_ROWS) ?? {};
  const lines = keys?.map((key, i) => {
    const image = cube.at([key]);
    return image === undefined ? textBox(NO_VALUE) : collectionOf(image, cube.cell!, i);
  });
  if (!lines?.every((line) => line !== undefined)) return undefined;
  return noted(stacked(lines, 10, keys, (i) => marks.cover([keys[i]])), areSomeLeftOut && LEFT_OUT);
}

/** A collection of records or tuples, or a function whose arguments are not scalars. */
function rowsOf(value: Value, shape: Shape): Drawing | undefined {
  const [[from], inner] = [shape.parts, innerOf(shape)];
  const sheet = (keys: string[], word: string, rows: string[][]): Drawing | undefined =>
    rows.length === 0 || rows.length > MOST_ROWS ? undefined : sheetOf({
      headings: [...keys, ...columnsOf(inner, word)],
      rows,
      keyColumns: keys.length,
      isMarked: () => false,
    });
  if (isMapping(shape)) {
    const rows = pairsOf(value, shape).map(([key, image]) => [...textsOf(key, from), ...textsOf(image, inner)]);
    return sheet(columnsOf(from, "argument"), "value", rows);
  }
  const isNumbered = shape.op === "TSequence";
  if (!(isBag(shape) || isNumbered || shape.op === "TRelation") || !hasFields(inner)) return undefined;
  const rows = itemsOf(value).map((item, i) => [...isNumbered ? [String(i + 1)] : [], ...textsOf(item, inner)]);
  return sheet(isNumbered ? ["position"] : [], "column", rows);
}

export function tableOf(value: Value, shape: Shape, marks: Marks): Drawing | undefined {
  const cube = new Cube(value, shape);
  const { axes: { length: count }, cell, entries } = cube;
  if (count === 0) return rowsOf(value, shape);
  if (!cell && count > 3) return listOf(cube, marks);
  if (
    count === 3 && (!cell || cell.op === "TBool" && entries.length === sizeOf(cube.members(Infinity)?.members ?? []))
  ) {
    return flagsOf(cube, marks) ?? listOf(cube, marks);
  }
  if (!cell || isScalar(cell)) return gridsOf(cube, marks) ?? listOf(cube, marks);
  if (hasFields(cell) || count > 2) return listOf(cube, marks);
  if (count === 1) return linesOf(cube, marks) ?? listOf(cube, marks);
  const colour = isBag(cell) && isScalar(innerOf(cell)) && memberColours(innerOf(cell));
  return crossOf(cube, marks, (keys) => {
    const image = cube.at(keys);
    if (image === undefined) return NO_VALUE;
    return colour ? chipsOf(itemsOf(image).map(String), colour, CELL_WIDTH) : textOf(image, cell);
  }) ?? listOf(cube, marks);
}
