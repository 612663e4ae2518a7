/** The tasks that have been placed on one machine so far, and the gaps between them. */
import { Exclusive } from "../../../structure/schedule/schedule";

/** Of a placed task: when it begins and ends, and its index in the group. */
const ENTRY = 24;

export class Machine {
  /** How many uses its group has. */
  size: i32;
  setups: StaticArray<i64> | null = null;
  private longestSetup: i64 = 0;
  private isBetweenNeighbours: bool;
  /** In the order of time. */
  private placed: usize;
  private count: i32 = 0;
  /** Where the last call of `earliest` found room. */
  private room: i32 = 0;

  constructor(public number: i32, group: Exclusive, isMirrored: bool) {
    const size = group.uses.length;
    const setups = group.setups;
    this.size = size;
    this.isBetweenNeighbours = group.isBetweenNeighbours || setups === null;
    this.placed = heap.alloc(<usize> size * ENTRY);
    if (setups !== null) this.takeSetups(setups, isMirrored);
  }

  private takeSetups(setups: StaticArray<i64>, isMirrored: bool): void {
    const size = this.size;
    const own = isMirrored ? new StaticArray<i64>(size * size) : setups;
    for (let i = 0; i < size * size; i++) {
      if (isMirrored) own[i] = setups[i % size * size + i / size];
      this.longestSetup = max(this.longestSetup, setups[i]);
    }
    this.setups = own;
  }

  /** @inline */
  setup(from: i32, to: i32): i64 {
    const setups = this.setups;
    return setups === null ? 0 : unchecked(setups[from * this.size + to]);
  }

  clear(): void {
    this.count = 0;
  }

  /** The first time from `begin` on at which a use fits. */
  earliest(index: i32, begin: i64, length: i64): i64 {
    const count = this.count;
    let at = count;
    while (at > 0 && this.endAt(at - 1) + this.longestSetup > begin) at--;
    if (!this.isBetweenNeighbours) return this.earliestAmongAll(index, begin, length, at);
    for (let time = begin;; at++) {
      if (at > 0) time = max(begin, this.endAt(at - 1) + this.setup(this.indexAt(at - 1), index));
      if (at < count && time + length + this.setup(index, this.indexAt(at)) > this.beginAt(at)) continue;
      this.room = at;
      return time;
    }
  }

  /** Finds the place of a use that is known to fit. */
  seek(begin: i64, end: i64): void {
    let at = this.count;
    while (at > 0 && this.beginAt(at - 1) + this.endAt(at - 1) > begin + end) at--;
    this.room = at;
  }

  /** Puts a use where the last call of `earliest` or `seek` found room for it. */
  place(index: i32, begin: i64, end: i64): void {
    const entry = this.placed + <usize> this.room * ENTRY;
    if (this.room < this.count) memory.copy(entry + ENTRY, entry, <usize> (this.count - this.room) * ENTRY);
    store<i64>(entry, begin);
    store<i64>(entry, end, 8);
    store<i32>(entry, index, 16);
    this.count++;
  }

  /** Where set-up times hold between any two tasks, one further off can ask for more than a neighbour does. */
  private earliestAmongAll(index: i32, time: i64, length: i64, first: i32): i64 {
    let room = first;
    for (let at = first; at < this.count && this.beginAt(at) < time + length + this.longestSetup; at++) {
      const ready = this.endAt(at) + this.setup(this.indexAt(at), index);
      if (ready <= time) room = max(room, at + 1);
      else if (time + length + this.setup(index, this.indexAt(at)) > this.beginAt(at)) {
        time = ready;
        // Those that it was to precede may now be in its way.
        at = min(room, at) - 1;
      }
    }
    this.room = room;
    return time;
  }

  /** @inline */
  private beginAt(at: i32): i64 {
    return load<i64>(this.placed + <usize> at * ENTRY);
  }

  /** @inline */
  private endAt(at: i32): i64 {
    return load<i64>(this.placed + <usize> at * ENTRY, 8);
  }

  /** @inline */
  private indexAt(at: i32): i32 {
    return load<i32>(this.placed + <usize> at * ENTRY, 16);
  }
}
