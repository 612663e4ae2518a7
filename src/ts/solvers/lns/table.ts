/** The finds of one shape, seen as one table, such as the flags and the values of a partial function. */
import { type Find, type Layout, NONE } from "./repairs.ts";

/** A table this much smaller than the largest holds totals and slacks, which follow by themselves. */
const MINOR_SHARE = 1 / 3;
const MOST_TABLES = 2;

function product(extents: readonly number[]): number {
  return extents.reduce((a, b) => a * b, 1);
}

/** An *entry* is a place in the table, numbered row by row. */
export class Table {
  readonly extents: readonly number[];
  readonly size: number;
  /** Those of this shape, and then those that have further dimensions. */
  readonly finds: readonly Find[];
  readonly times: readonly Find[];
  private readonly entries = new Map<number, number>();

  constructor(extents: readonly number[], all: readonly Find[]) {
    this.extents = extents;
    this.size = product(extents);
    this.finds = all.filter((find) => extents.every((extent, axis) => find.extents[axis] === extent))
      .sort((a, b) => a.extents.length - b.extents.length);
    this.times = this.finds.filter((find) => find.holdsTimes && find.cells.length === this.size);
    for (const { cells } of this.finds) {
      cells.forEach((variable, cell) => this.entries.set(variable, Math.floor(cell * this.size / cells.length)));
    }
    this.entries.delete(NONE);
  }

  entryOf(variable: number): number | undefined {
    return this.entries.get(variable);
  }

  variablesAt(entries: Iterable<number>, finds = this.finds): number[] {
    const variables: number[] = [];
    for (const entry of entries) {
      for (const { cells } of finds) {
        const width = cells.length / this.size;
        for (let cell = entry * width; cell < (entry + 1) * width; cell++) {
          if (cells[cell] !== NONE) variables.push(cells[cell]);
        }
      }
    }
    return variables;
  }

  /** The slice along an axis that an entry lies in: its row, for axis 0. */
  sliceOf(axis: number, entry: number): number {
    return Math.floor(entry / this.stride(axis)) % this.extents[axis];
  }

  /** The entry at a place in a slice. */
  entryAt(axis: number, slice: number, place: number): number {
    const stride = this.stride(axis);
    return (Math.floor(place / stride) * this.extents[axis] + slice) * stride + place % stride;
  }

  private stride(axis: number): number {
    let stride = 1;
    for (let later = axis + 1; later < this.extents.length; later++) stride *= this.extents[later];
    return stride;
  }
}

/** Those that hold the decisions, largest first. */
export function tablesOf({ finds }: Layout): Table[] {
  const open = finds.map(({ cells }) => cells.filter((cell) => cell !== NONE).length);
  const most = Math.max(...open);
  const shapes = new Map<string, readonly number[]>();
  for (const i of [...finds.keys()].sort((a, b) => open[b] - open[a])) {
    const { extents, holdsTimes } = finds[i];
    if (open[i] > 2 && (holdsTimes || open[i] >= MINOR_SHARE * most)) shapes.set(extents.join(), extents);
  }
  return [...shapes.values()].slice(0, MOST_TABLES).map((extents) => new Table(extents, finds));
}
