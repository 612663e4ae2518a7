/** Terms over two items: a weight on a table that many pairs share. */
import { mix } from "./scope";

/** For each value of one item, a line with a number for each value of another. */
export class Table {
  /** Null where it is 1 for the same value and 0 for others or, if `isInverse`, the other way round. */
  cells: StaticArray<f64> | null = null;
  isInverse: bool = false;
  height: i32 = 0;
  width: i32 = 0;
  /** For each line, where the numbers that are not 0 begin and end. */
  spans: StaticArray<i32> | null = null;
  /** The same, seen from the other item. */
  turned: Table | null = null;

  constructor(public number: i32) {}

  /** @inline */
  at(line: i32, column: i32): f64 {
    const cells = this.cells;
    return cells === null ? f64(line == column != this.isInverse) : unchecked(cells[line * this.width + column]);
  }

  /** Adds a multiple of a line, less any constant, to the gains from `first` on. Gives the work. @inline */
  spread(line: i32, weight: f64, gains: StaticArray<f64>, first: i32): i32 {
    const cells = this.cells;
    if (cells === null) {
      unchecked(gains[first + line] += this.isInverse ? -weight : weight);
      return 1;
    }
    const spans = changetype<StaticArray<i32>>(this.spans);
    const begin = unchecked(spans[2 * line]);
    const end = unchecked(spans[2 * line + 1]);
    const start = line * this.width;
    for (let i = begin; i < end; i++) unchecked(gains[first + i] += weight * cells[start + i]);
    return 1 + (end - begin >> 2);
  }
}

/** Makes each table once. */
export class TableStore {
  same: Table = new Table(0);
  different: Table = new Table(1);
  private known: Map<u64, Table> = new Map();

  constructor() {
    this.different.isInverse = true;
    this.same.turned = this.same;
    this.different.turned = this.different;
  }

  of(cells: StaticArray<f64>, height: i32, width: i32): Table {
    let hash = <u64> width;
    let isSame = height == width;
    for (let i = 0; i < cells.length; i++) {
      hash = mix(hash, <i64> unchecked(cells[i]));
      if (isSame && unchecked(cells[i]) != f64(i % (width + 1) == 0)) isSame = false;
    }
    if (isSame) return this.same;
    if (this.known.has(hash)) return this.known.get(hash);
    const table = new Table(this.known.size + 2);
    this.known.set(hash, table);
    table.cells = cells;
    table.height = height;
    table.width = width;
    const spans = table.spans = new StaticArray<i32>(2 * height);
    const turned = new StaticArray<f64>(cells.length);
    for (let i = 0; i < cells.length; i++) {
      if (!cells[i]) continue;
      const line = i / width;
      if (!spans[2 * line + 1]) spans[2 * line] = i % width;
      spans[2 * line + 1] = i % width + 1;
      turned[i % width * height + line] = cells[i];
    }
    table.turned = this.of(turned, width, height);
    return table;
  }
}

export class Pair {
  constructor(public first: i32, public second: i32, public table: Table, public weight: f64) {}
}

/** What two items cost for taking certain values together, gathered one pair of values at a time. */
class Gathered {
  /** A place in the table and its number, by turns. */
  entries: f64[] = [];
  /** Does not hang on their order. */
  hash: u64 = 0;

  constructor(public first: i32, public second: i32) {}
}

export class Pairs {
  all: Pair[] = [];
  /** Whether some pair's table is the one for values that differ. */
  hasInverse: bool = false;
  private byKey: Map<u64, Pair> = new Map();
  private gathered: Map<i64, Gathered> = new Map();

  /** Conflicts do not add up: one that is stated twice is one. */
  constructor(private store: TableStore, private areConflicts: bool) {}

  add(first: i32, second: i32, table: Table, weight: f64): void {
    if (first > second) return this.add(second, first, table.turned!, weight);
    const key = <u64> table.number << 44 | <u64> first << 22 | second;
    if (!this.byKey.has(key)) {
      const pair = new Pair(first, second, table, weight);
      if (table.isInverse) this.hasInverse = true;
      this.byKey.set(key, pair);
      this.all.push(pair);
    } else if (!this.areConflicts) this.byKey.get(key).weight += weight;
  }

  /** For two options. */
  gather(one: i32, other: i32, stride: i32, weight: f64): void {
    if (one > other) return this.gather(other, one, stride, weight);
    const key = <i64> (one / stride) << 32 | other / stride;
    if (!this.gathered.has(key)) this.gathered.set(key, new Gathered(one / stride, other / stride));
    const gathered = this.gathered.get(key);
    const place = one % stride * stride + other % stride;
    gathered.entries.push(place);
    gathered.entries.push(weight);
    gathered.hash += mix(mix(1, place), <i64> weight);
  }

  /** Makes tables of what was gathered. False if they would have more than that many cells. */
  finish(stride: i32, room: i64): bool {
    const tables = new Map<u64, Table>();
    const all = this.gathered.values();
    for (let i = 0; i < all.length; i++) {
      const entries = all[i].entries;
      if (!tables.has(all[i].hash)) {
        if ((room -= stride * stride) < 0) return false;
        const cells = new StaticArray<f64>(stride * stride);
        for (let j = 0; j < entries.length; j += 2) {
          cells[<i32> entries[j]] = this.areConflicts ? 1 : cells[<i32> entries[j]] + entries[j + 1];
        }
        tables.set(all[i].hash, this.store.of(cells, stride, stride));
      }
      this.add(all[i].first, all[i].second, tables.get(all[i].hash), 1);
    }
    return true;
  }
}
