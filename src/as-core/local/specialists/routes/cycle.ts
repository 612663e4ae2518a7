/** A cycle of nodes in an array, with 2-opt exchanges that can be taken back. */

/** A descent that makes more exchanges than this is cut short. */
const MOST_EXCHANGES = 4096;

export class Cycle {
  work: i64 = 0;
  isRecording: bool = true;
  private nodes: StaticArray<i32>;
  private positions: StaticArray<i32>;
  /** The first position and the length of each reversal since the last `commit`. */
  private journal: StaticArray<i32> = new StaticArray<i32>(2 * MOST_EXCHANGES);
  private recorded: i32 = 0;

  constructor(private size: i32) {
    this.nodes = new StaticArray<i32>(size);
    this.positions = new StaticArray<i32>(size);
  }

  /** Whether there is no room to record another move. */
  get isFull(): bool {
    return this.recorded > 2 * (MOST_EXCHANGES - 3);
  }

  load(nodes: i32[]): void {
    for (let i = 0; i < this.size; i++) this.positions[this.nodes[i] = nodes[i]] = i;
    this.commit();
  }

  /** `step` is 1 or -1. @inline */
  next(node: i32, step: i32): i32 {
    const position = unchecked(this.positions[node]) + step;
    return unchecked(this.nodes[position == this.size ? 0 : position < 0 ? this.size - 1 : position]);
  }

  ahead(node: i32, steps: i32): i32 {
    return this.nodes[(this.positions[node] + steps) % this.size];
  }

  /** Whether going from `a` to `c` in this direction meets `b`, perhaps at an end. @inline */
  isBetween(a: i32, b: i32, c: i32, step: i32): bool {
    const from = unchecked(this.positions[a]);
    return <u32> ((unchecked(this.positions[b]) - from) * step) <= <u32> ((unchecked(this.positions[c]) - from) * step);
  }

  /** Replaces the edges a-b and c-d, which point the same way, with a-c and b-d. It reverses the shorter side. */
  exchange(a: i32, b: i32, c: i32, d: i32): void {
    const isForwards = this.next(a, 1) == b;
    let first = this.positions[isForwards ? b : a];
    let length = (this.positions[isForwards ? c : d] - first + this.size) % this.size + 1;
    if (2 * length > this.size) {
      first = (first + length) % this.size;
      length = this.size - length;
    }
    this.reverse(first, length);
    if (!this.isRecording) return;
    this.journal[this.recorded++] = first;
    this.journal[this.recorded++] = length;
  }

  commit(): void {
    this.recorded = 0;
  }

  rollBack(): void {
    for (; this.recorded; this.recorded -= 2) {
      this.reverse(this.journal[this.recorded - 2], this.journal[this.recorded - 1]);
    }
  }

  private reverse(first: i32, length: i32): void {
    const nodes = this.nodes;
    const positions = this.positions;
    const size = this.size;
    for (let i = first, j = (first + length - 1 + size) % size, swaps = length >> 1; swaps; swaps--) {
      const node = unchecked(nodes[i]);
      const other = unchecked(nodes[j]);
      unchecked(nodes[i] = other);
      unchecked(nodes[j] = node);
      unchecked(positions[other] = i);
      unchecked(positions[node] = j);
      if (++i == size) i = 0;
      if (--j < 0) j = size - 1;
    }
    this.work += 8 + (length >> 2);
  }
}
