/**
 * What is left of every resource over time, as stretches in which nothing changes. The resources are packed side by side
 * in words, each with a guard bit above it, so that one subtraction shows whether a task fits them all.
 */
import { Resource } from "../../../structure/schedule/schedule";

/** In bytes. */
const LONG_MOVE: usize = 128;

/** What a slot needs of all the resources, from `begin` after its start. */
export class Claim {
  constructor(public begin: i64, public length: i64, public demands: StaticArray<u64>, public next: Claim | null) {}
}

export class Profile {
  words: i32 = 0;
  /** How many stretches have been looked at. */
  work: i32 = 0;
  /** For each resource: its word, its place there, and its capacity. */
  private wordOf: i32[] = [];
  private shifts: u64[] = [];
  private capacities: i64[] = [];
  private guards: StaticArray<u64> = new StaticArray<u64>(0);
  /** Each stretch is its first moment and then its words. The last begins at the end of time. */
  private stride: usize = 0;
  private stretches: usize = 0;
  private end: usize = 0;
  /** The stretch that was last found, from which the next is looked for. */
  private cursor: usize = 0;
  private empty: usize = 0;
  private emptySize: usize = 0;

  constructor(resources: Resource[]) {
    const guards: u64[] = [];
    for (let r = 0, used = 64; r < resources.length; r++) {
      const bits = 65 - <i32> clz(resources[r].capacity);
      if (used + bits > 64) {
        guards.push(0);
        used = 0;
      }
      this.wordOf.push(guards.length - 1);
      this.shifts.push(used);
      this.capacities.push(resources[r].capacity);
      guards[guards.length - 1] |= <u64> 1 << <u64> ((used += bits) - 1);
    }
    this.words = guards.length;
    this.guards = StaticArray.fromArray(guards);
    this.stride = <usize> (1 + guards.length) << 3;
  }

  newClaim(begin: i64, length: i64, next: Claim | null): Claim {
    return new Claim(begin, length, new StaticArray<u64>(this.words), next);
  }

  /** False, and nothing is added, if the claim would exceed the capacity. */
  addDemand(claim: Claim, resource: i32, demand: i64): bool {
    if (this.amountIn(claim.demands[this.wordOf[resource]], resource) + demand > this.capacities[resource]) {
      return false;
    }
    claim.demands[this.wordOf[resource]] += <u64> demand << this.shifts[resource];
    return true;
  }

  /** Makes room for every use, and takes the shortages off. A mirror has none, since it has no fixed origin. */
  prepare(resources: Resource[], isMirrored: bool): void {
    let count: usize = 2;
    for (let r = 0; r < resources.length; r++) count += 2 * (resources[r].uses.length + resources[r].shortages.length);
    this.cursor = this.stretches = heap.alloc(count * this.stride);
    this.end = this.stretches + 2 * this.stride;
    store<i64>(this.stretches, i64.MIN_VALUE);
    store<i64>(this.stretches + this.stride, i64.MAX_VALUE);
    for (let w = 0; w < this.words; w++) store<u64>(this.stretches + (<usize> w << 3), this.guards[w], 8);
    for (let r = 0; r < resources.length; r++) this.change(this.stretches, r, this.capacities[r]);
    for (let r = 0; r < resources.length && !isMirrored; r++) {
      for (let i = 0; i < resources[r].shortages.length; i++) {
        const shortage = resources[r].shortages[i];
        const first = this.split(shortage.start);
        for (let at = first, last = this.split(shortage.start + shortage.length); at < last; at += this.stride) {
          this.change(at, r, -min(shortage.amount, this.amountIn(load<u64>(at + (<usize> this.wordOf[r] << 3), 8), r)));
        }
      }
    }
    this.emptySize = this.end - this.stretches;
    this.empty = heap.alloc(this.emptySize);
    memory.copy(this.empty, this.stretches, this.emptySize);
  }

  clear(): void {
    memory.copy(this.stretches, this.empty, this.emptySize);
    this.end = this.stretches + this.emptySize;
    this.cursor = this.stretches;
  }

  /** The first time from `time` on at which a claim can begin. */
  earliest(claim: Claim, time: i64): i64 {
    const stride = this.stride;
    const demand = unchecked(claim.demands[0]);
    const guard = unchecked(this.guards[0]);
    const isWide = this.words > 1;
    const first = this.find(time);
    let found = first;
    let at = first;
    for (let end = time + claim.length; load<i64>(at) < end; at += stride) {
      if ((load<u64>(at, 8) - demand & guard) == guard && (!isWide || this.fitsRest(at, claim))) continue;
      found = at + stride;
      time = load<i64>(found);
      end = time + claim.length;
    }
    this.work += <i32> (at - first >> 4);
    this.cursor = found;
    return time;
  }

  place(claim: Claim, time: i64): void {
    const stride = this.stride;
    const first = this.split(time);
    const demand = unchecked(claim.demands[0]);
    const last = this.split(time + claim.length);
    for (let at = first; at < last; at += stride) store<u64>(at, load<u64>(at, 8) - demand, 8);
    for (let w = 1; w < this.words; w++) {
      const offset = <usize> w << 3;
      for (let at = first + offset; at < last; at += stride) {
        store<u64>(at, load<u64>(at, 8) - unchecked(claim.demands[w]), 8);
      }
    }
    this.cursor = first;
  }

  private fitsRest(at: usize, claim: Claim): bool {
    for (let w = 1; w < this.words; w++) {
      const guard = unchecked(this.guards[w]);
      if ((load<u64>(at + (<usize> w << 3), 8) - unchecked(claim.demands[w]) & guard) != guard) return false;
    }
    return true;
  }

  /** The stretch that has this moment. @inline */
  private find(time: i64): usize {
    const stride = this.stride;
    let at = this.cursor;
    while (load<i64>(at) > time) at -= stride;
    while (load<i64>(at + stride) <= time) at += stride;
    return at;
  }

  /** Has a stretch begin at this moment, and gives it. */
  private split(time: i64): usize {
    let at = this.find(time);
    if (load<i64>(at) != time) {
      const stride = this.stride;
      // Most splits are near the end, where a loop beats a call.
      if (this.end - at > LONG_MOVE) memory.copy(at + stride, at, this.end - at);
      else for (let from = this.end - 8; from >= at; from -= 8) store<u64>(from + stride, load<u64>(from));
      this.end += stride;
      store<i64>(at += stride, time);
    }
    return this.cursor = at;
  }

  private amountIn(word: u64, resource: i32): i64 {
    return <i64> (word >> this.shifts[resource] & (<u64> 1 << <u64> (64 - clz(this.capacities[resource]))) - 1);
  }

  private change(stretch: usize, resource: i32, amount: i64): void {
    const at = stretch + (<usize> this.wordOf[resource] << 3);
    store<u64>(at, load<u64>(at, 8) + (<u64> amount << this.shifts[resource]), 8);
  }
}
