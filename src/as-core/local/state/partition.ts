/** A partition, as the number of the part that each value is in. */
import { countOf, item, Value } from "../../value/value";
import { Universe } from "../compile/universe";
import { Cell } from "../network/node";
import { setCell, spend } from "../network/propagate";
import { below, coin } from "../random";
import { Family, Holder } from "./holder";

/** One relocation in this many opens a part, which seldom pays. */
const NEW_PART_ODDS = 16;

/** The sum of a weight over the values of each part. */
export class Load {
  totals: Cell[] = [];

  constructor(public weights: i64[]) {}
}

/** Moves keep to the bounds on sizes where they can. The layout also states them as constraints. */
export class Partition extends Holder {
  labels: Cell[] = [];
  /** Of each part that there is room for. */
  sizes: Cell[] = [];
  /** They are kept up to date as sizes are, which spares the network a node for each value in each part. */
  loads: Load[] = [];
  /** The part that each size and total is of. */
  parts: Map<i32, i32> = new Map();
  fewestParts: i32 = 0;
  smallest: i32 = 1;
  largest: i32 = 0;
  regular: bool = false;
  /** Whether the domain allows more parts than there is room for. */
  limited: bool = false;

  constructor(family: Family, public values: Universe) {
    super(family);
  }

  isCramped(): bool {
    return this.limited && this.emptyPart() < 0;
  }

  labelCount(): i32 {
    return this.labels.length;
  }

  labelAt(place: i32): i64 {
    return this.partOf(place);
  }

  anyLabel(): i64 {
    const part = coin() ? this.emptyPart() : -1;
    return part >= 0 ? part : this.partOf(below(this.labels.length));
  }

  relabel(place: i32, label: i64): bool {
    return this.change(place, <i32> label);
  }

  load(value: Value): bool {
    if (countOf(value) > this.sizes.length) return false;
    // A set of sets that is searched as a partition may be offered a value that is none.
    const placed = new StaticArray<bool>(this.labels.length);
    for (let k = 0; k < countOf(value); k++) {
      const part = item(value, k);
      for (let i = 0; i < countOf(part); i++) {
        const place = this.values.indexOf(item(part, i));
        if (placed[place]) return false;
        placed[place] = true;
        this.put(place, k);
      }
    }
    return !placed.includes(false);
  }

  randomise(): void {
    const count = this.labels.length;
    const fewest = min(max(this.fewestParts, 1), this.sizes.length);
    let parts = fewest;
    for (let tries = 0; tries < 32; tries++) {
      parts = fewest + below(this.sizes.length - fewest + 1);
      if (!this.regular || !(count % max(parts, 1))) break;
    }
    for (let i = 0; i < count; i++) this.put(i, i % parts);
    for (let i = 1; i < count; i++) this.swap(i, below(i + 1));
    spend(count);
  }

  /** Whether parts may differ in size, so that a value can move alone. */
  get isFlexible(): bool {
    return this.sizes.length > 1 && this.smallest != this.largest;
  }

  /** Puts a value in another part, now and then a new one. */
  relocate(i: i32): bool {
    const j = this.anyOutside(this.partOf(i));
    return this.change(i, j < 0 || !below(NEW_PART_ODDS) ? this.emptyPart() : this.partOf(j));
  }

  /** Swaps a value with one of another part, and gives that one, or -1. */
  swapWithAny(i: i32): i32 {
    const j = this.anyOutside(this.partOf(i));
    if (j >= 0) this.swap(i, j);
    return j;
  }

  nudge(cell: Cell, wish: i64): bool {
    if (!this.isLive() || this.sizes.length < 2) return false;
    let i = cell.place;
    let to = wish ? <i32> (cell.value + wish) : -1;
    if (i < 0) {
      const part = this.parts.get(cell.index);
      i = wish > 0 || !this.sizeOf(part) ? this.anyOutside(part) : this.anyIn(part);
      to = wish > 0 || !this.sizeOf(part) ? part : -1;
    }
    if (i < 0) return false;
    if (<u32> to >= <u32> this.sizes.length) {
      return this.isFlexible && coin() ? this.relocate(i) : this.swapWithAny(i) >= 0;
    }
    if (to == this.partOf(i)) return false;
    if (this.mayChange(i, to)) return this.change(i, to);
    if (!this.sizeOf(to)) return false;
    this.swap(i, this.anyIn(to));
    return true;
  }

  partOf(i: i32): i32 {
    return <i32> unchecked(this.labels[i]).total;
  }

  sizeOf(part: i32): i32 {
    return <i32> this.sizes[part].total;
  }

  put(i: i32, part: i32): void {
    const from = this.partOf(i);
    setCell(this.sizes[from], this.sizeOf(from) - 1);
    setCell(this.sizes[part], this.sizeOf(part) + 1);
    this.carry(i, from, part);
    setCell(this.labels[i], part);
  }

  swap(i: i32, j: i32): void {
    const part = this.partOf(i);
    this.carry(i, part, this.partOf(j));
    this.carry(j, this.partOf(j), part);
    setCell(this.labels[i], this.partOf(j));
    setCell(this.labels[j], part);
  }

  private carry(i: i32, from: i32, to: i32): void {
    for (let k = 0; k < this.loads.length; k++) {
      const totals = this.loads[k].totals;
      const weight = this.loads[k].weights[i];
      setCell(totals[from], totals[from].total - weight);
      setCell(totals[to], totals[to].total + weight);
    }
  }

  private mayChange(i: i32, to: i32): bool {
    const left = this.sizeOf(this.partOf(i)) - 1;
    return to >= 0 && (!left || left >= this.smallest) && this.sizeOf(to) < this.largest;
  }

  change(i: i32, to: i32): bool {
    if (!this.mayChange(i, to)) return false;
    this.put(i, to);
    return true;
  }

  emptyPart(): i32 {
    spend(this.sizes.length >> 3);
    for (let k = 0; k < this.sizes.length; k++) if (!this.sizeOf(k)) return k;
    return -1;
  }

  /** The part is not empty. */
  anyIn(part: i32): i32 {
    let i = -1;
    for (let skipped = below(this.sizeOf(part)); skipped >= 0;) if (this.partOf(++i) == part) skipped--;
    spend(i >> 3);
    return i;
  }

  /** -1 if the part has every value. */
  anyOutside(part: i32): i32 {
    if (this.sizeOf(part) == this.labels.length) return -1;
    let i = below(this.labels.length);
    while (this.partOf(i) == part) i = below(this.labels.length);
    return i;
  }
}
