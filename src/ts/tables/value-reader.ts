/** Gathers the rows of a table, or the cells of a grid, into the value of one given or find. */
import { BOOL } from "../check/types.ts";
import type { CellReader } from "./cell-reader.ts";
import { type Datum, identityOf, showDatum } from "./datum.ts";
import { Refusal } from "./scalars.ts";
import type { Cells, Column, Shape } from "./shape.ts";
import { listed } from "./spelling.ts";
import { columnLetters } from "./table.ts";
import { cellOf, type View } from "./view.ts";

const FLAG: Column = { name: "", aliases: [], type: BOOL };
const MOST_MISSING_SHOWN = 3;

type Keyed = Shape & { kind: "keyed" };

/** Tells keys that were met before. For as long as they ascend, none can have been, and no index is needed. */
class Keys {
  readonly keys: Datum[] = [];
  private readonly index = new Map<unknown, number>();
  private isAscending = true;

  indexOf(key: Datum): number | undefined {
    const { keys, index } = this;
    const order = keys.length === 0 ? 1 : compare(key, keys[keys.length - 1]);
    if (order === 0) return keys.length - 1;
    if ((this.isAscending &&= order > 0)) return undefined;
    while (index.size < keys.length) index.set(identityOf(keys[index.size]), index.size);
    return index.get(identityOf(key));
  }
}

/** Orders scalars and tuples of them. Gives NaN where it cannot tell. */
function compare(a: Datum | undefined, b: Datum | undefined): number {
  if (a?.items && a.items.length === b?.items?.length && !a.keys) {
    for (let i = 0; i < a.items.length; i++) {
      const order = compare(a.items[i], b.items[i]);
      if (order !== 0) return order;
    }
    return 0;
  }
  return a?.scalar === undefined || !b ? NaN : a.scalar === b.scalar ? 0 : a.rank! - b.rank! || NaN;
}

/** Each method gives nothing after a fault, and goes on to find the others. */
export class ValueReader {
  private readonly view: View;
  private readonly reader: CellReader;
  private readonly columns: readonly Column[];
  /** The end of the columns, the flag's included. */
  private readonly end: number;

  constructor(view: View, reader: CellReader) {
    this.view = view;
    this.reader = reader;
    this.columns = view.subject.columns;
    this.end = this.columns.length + Number(view.hasFlag);
  }

  read(): Datum | undefined {
    const { subject, size, header } = this.view;
    return this.shape(subject.shape, Array.from({ length: size }, (_, i) => i), header);
  }

  private placeOf(entry: number, column: number): View["header"] {
    const { view } = this;
    return { table: view.table, row: view.rowOf(entry, column), column: view.columnOf(entry, column) };
  }

  private isBlank(entry: number, from: number, to = this.end): boolean {
    for (let column = from; column < to; column++) if (cellOf(this.view, entry, column) !== undefined) return false;
    return true;
  }

  private cell(entry: number, at: number, cell = cellOf(this.view, entry, at)): Datum | undefined {
    const { view } = this;
    const column = this.columns[at] ?? FLAG;
    // A blank cell is an empty collection, but no number or name.
    if (cell !== undefined || column.type && column.type.op !== "TEnum" && column.type.args.length > 0) {
      return this.reader.read(cell, column, view.table, view.rowOf(entry, at), view.columnOf(entry, at));
    }
    const hint = column.type?.op === "TBool"
      ? "write yes or no"
      : "fill it in; a blank is not taken for 0, or for the cell above";
    return this.reader.faults.add(
      this.placeOf(entry, at),
      `this cell is blank, but \`${column.name}\` needs a value`,
      hint,
    );
  }

  private cells(entry: number, cells: Cells): Datum | undefined {
    if (typeof cells === "number") return this.cell(entry, cells);
    const isFilled = (part: Cells): boolean =>
      typeof part === "number" ? !this.isBlank(entry, part, part + 1) : part.parts.some(isFilled);
    const firstColumn = (part: Cells): number =>
      typeof part === "number" ? part : Math.min(...part.parts.map(firstColumn));
    const isVariant = cells.type.op === "TVariant";
    if (isVariant && cells.parts.filter(isFilled).length !== 1) {
      const message = "a variant has exactly one of its fields filled in";
      return this.reader.faults.add(this.placeOf(entry, firstColumn(cells)), message, "leave the others blank");
    }
    const before = this.reader.faults.count;
    const items = cells.parts.map((part) => !isVariant || isFilled(part) ? this.cells(entry, part) : undefined);
    if (this.reader.faults.count > before) return undefined;
    const { row, column } = items.find(Boolean)!;
    return { row, column, items };
  }

  /** `at` stands for the whole value in messages. */
  private shape(shape: Shape, entries: readonly number[], at: Datum): Datum | undefined {
    if (shape.kind === "members") return this.listing(shape.from, shape.cells, entries, at);
    if (shape.kind === "value") {
      const [first = entries[0], ...others] = entries.filter((entry) => !this.isBlank(entry, shape.from));
      for (const entry of others) {
        const message = `\`${this.view.subject.name}\` is one value, but has several rows`;
        this.reader.faults.add(this.placeOf(entry, shape.from), message, "keep one of them");
      }
      return this.cells(first, shape.cells);
    }
    const { inner } = shape;
    if (inner.kind !== "value" || this.view.columnOf(0, shape.from) >= 0) return this.keyed(shape, entries, at);
    return this.listing(inner.from, inner.cells, entries, at);
  }

  private listing(from: number, cells: Cells, entries: readonly number[], { row, column }: Datum): Datum {
    const { view } = this;
    const items: (Datum | undefined)[] = [];
    for (const entry of entries) {
      if (this.isBlank(entry, from)) continue;
      if (view.hasFlag) {
        const member = this.cells(entry, cells);
        if (!this.isBlank(entry, this.end - 1) && this.cell(entry, this.end - 1)?.scalar) items.push(member);
        continue;
      }
      const pieces = typeof cells === "number" &&
        this.reader.split(cellOf(view, entry, cells), this.columns[cells].type, view.table);
      if (!pieces) items.push(this.cells(entry, cells));
      else if (pieces instanceof Refusal) {
        this.reader.faults.add(this.placeOf(entry, cells), pieces.message, pieces.hint);
      } else for (const piece of pieces) items.push(this.cell(entry, cells, piece));
    }
    return { row, column, items };
  }

  private keyed(shape: Keyed, entries: readonly number[], at: Datum): Datum | undefined {
    const { inner, type: { op } } = shape;
    const { faults, strictness } = this.reader;
    const before = faults.count;
    // In a grid, a short sequence leaves the end of its row blank.
    const isGrid = this.view.rowOf(0, shape.from) !== this.view.rowOf(0, inner.from);
    const mayBeBlank = !shape.isTotal || (op === "TSequence" ? isGrid : strictness !== "domains");
    const found = new Keys();
    const { keys } = found;
    const members: number[][] = [];
    const items: (Datum | undefined)[] = [];
    for (const entry of entries) {
      if (this.isBlank(entry, shape.from)) continue;
      const key = this.cells(entry, shape.key);
      const group = key && found.indexOf(key);
      if (inner.kind !== "value") {
        if (group !== undefined) members[group].push(entry);
        else if (key) {
          keys.push(key);
          members.push([entry]);
        } else this.checkRest(inner, entry);
        continue;
      }
      if (mayBeBlank && this.isBlank(entry, inner.from)) continue;
      const item = this.cells(entry, inner.cells);
      if (group !== undefined) this.refuseRepeat(key!, items[group] ?? keys[group], entry, shape);
      else if (key) {
        keys.push(key);
        items.push(item);
      }
    }
    if (faults.count === before && shape.isTotal && strictness === "domains") this.checkComplete(shape, keys, at);
    members.forEach((group, i) => items.push(this.shape(inner, group, keys[i])));
    const { row, column } = at;
    if (faults.count > before) return undefined;
    if (op === "TFunction") return { row, column, keys, items };
    if (op === "TPermutation") return this.cycles(keys, items as Datum[], at);
    if (op !== "TMatrix" && op !== "TSequence") return { row, column, items };
    const order = keys.map((_, i) => i).sort((a, b) => keys[a].rank! - keys[b].rank! || a - b);
    const sorted = { row, column, items: order.map((i) => items[i]) };
    if (op === "TMatrix") return { ...sorted, keys: order.map((i) => keys[i]) };
    const gap = order.findIndex((i, position) => keys[i].rank !== position + 1);
    if (gap < 0 || strictness !== "domains") return sorted;
    const hint = "positions count up from 1; without that column, the rows are taken in order";
    return faults.add(
      { ...keys[order[gap]], table: this.view.table },
      `this sequence has no position ${gap + 1}`,
      hint,
    );
  }

  /** A row whose key is at fault belongs nowhere, but its other cells may have faults too. */
  private checkRest({ from }: Shape, entry: number): void {
    for (let at = from; at < this.end; at++) {
      const cell = cellOf(this.view, entry, at);
      if (cell !== undefined && !this.reader.split(cell, this.columns[at]?.type, this.view.table)) {
        this.cell(entry, at);
      }
    }
  }

  private refuseRepeat(key: Datum, earlier: Datum, entry: number, { from, inner }: Keyed): void {
    const place = this.placeOf(
      entry,
      this.view.rowOf(entry, from) === this.view.rowOf(entry, inner.from) ? from : inner.from,
    );
    const other = earlier.row === place.row ? `column ${columnLetters(earlier.column)}` : `row ${earlier.row + 1}`;
    const message = `\`${this.view.subject.name}\` has a second value for \`${showDatum(key)}\``;
    this.reader.faults.add(place, message, `the first is in ${other}; keep one of them`);
  }

  /** Names the keys that have no row, where the domain of keys is known. The core checks the other cases. */
  private checkComplete(shape: Keyed, keys: readonly Datum[], at: Datum): void {
    const parts = typeof shape.key === "number" ? [shape.key] : shape.key.type.op === "TTuple" ? shape.key.parts : [];
    const columns = parts.flatMap((part) => typeof part === "number" ? [this.columns[part]] : []);
    const ranges = columns.map((column) => this.reader.rangesOf(column));
    if (columns.length === 0 || columns.length < parts.length || ranges.some((each) => each?.length !== 1)) return;
    const sizes = ranges.map((each) => Math.max(0, each![0][1] - each![0][0] + 1));
    const count = sizes.reduce((product, size) => product * size) - keys.length;
    if (!Number.isSafeInteger(count) || count <= 0) return;
    const present = new Set(keys.map((key) => String((key.items ?? [key]).map((part) => part!.rank))));
    const missing: string[] = [];
    for (let number = 0; missing.length < Math.min(count, MOST_MISSING_SHOWN); number++) {
      let rest = number;
      const ranks = sizes.map((_, i) => sizes.length - 1 - i).map((i) => {
        const offset = rest % sizes[i];
        rest = (rest - offset) / sizes[i];
        return ranges[i]![0][0] + offset;
      }).reverse();
      if (!present.has(String(ranks))) {
        missing.push(ranks.map((rank, i) => this.reader.show(rank, columns[i].type!)).join(", "));
      }
    }
    const which = listed(missing) + (count > missing.length ? `, nor for ${count - missing.length} more` : "");
    const within = shape.from > 0 ? `, at \`${showDatum(at)}\`,` : "";
    const place = { table: this.view.table, row: shape.from > 0 ? at.row : undefined };
    const hint = `it needs one for every ${columns.map(({ name }) => `\`${name}\``).join(" and ")}`;
    this.reader.faults.add(place, `\`${this.view.subject.name}\`${within} has no value for ${which}`, hint);
  }

  private cycles(points: readonly Datum[], images: readonly Datum[], { row, column }: Datum): Datum | undefined {
    const left = new Map(points.map((point, i) => [identityOf(point), i]));
    const cycles: Datum[] = [];
    for (const [start, first] of left) {
      const items: Datum[] = [];
      for (let i: number | undefined = first;;) {
        items.push(points[i]);
        left.delete(identityOf(points[i]));
        const image: Datum = images[i];
        if (identityOf(image) === start) break;
        if ((i = left.get(identityOf(image))) !== undefined) continue;
        const message = `\`${showDatum(image)}\` is an image twice, or has no row of its own`;
        return this.reader.faults.add({ ...image, table: this.view.table }, message, "a permutation is one to one");
      }
      if (items.length > 1) cycles.push({ row, column, items });
    }
    return { row, column, items: cycles };
  }
}
