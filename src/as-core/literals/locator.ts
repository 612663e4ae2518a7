/** Finds where a part of a value is written, while the value is read a second time. */
import { countOf, isBox, item, Value } from "../value/value";

/** Addresses within the file. */
export class Place {
  constructor(public start: usize, public end: usize) {}
}

/** Equal but for the indices of matrices, which may since have been replaced by the declared ones. */
function isAlike(a: Value, b: Value): bool {
  if (!isBox(a) || !isBox(b)) return a == b;
  if (countOf(a) != countOf(b)) return false;
  for (let i = 0; i < countOf(a); i++) if (!isAlike(item(a, i), item(b, i))) return false;
  return true;
}

export class Locator {
  /** The way down to the part: each value, and its slot in the one before. The first stands for the whole. */
  private values: Value[] = [];
  private slots: i32[] = [];
  /** For each depth, the best place within the value that is being read one level up. */
  private best: (Place | null)[] = [null];
  private depth: i32 = 0;

  constructor() {
    this.descend(0, 0);
  }

  descend(value: Value, slot: i32): void {
    this.values.push(value);
    this.slots.push(slot);
    this.best.push(null);
  }

  get found(): Place {
    return this.best[0]!;
  }

  enter(): void {
    if (++this.depth < this.best.length) this.best[this.depth] = null;
  }

  leave(value: Value, slot: i32, start: usize, end: usize): void {
    const depth = --this.depth;
    if (depth >= this.values.length || this.best[depth] !== null) return;
    if (depth && (slot != this.slots[depth] || !isAlike(value, this.values[depth]))) return;
    const inner = this.best[depth + 1];
    this.best[depth] = inner === null ? new Place(start, end) : inner;
  }
}
