/** An amount for each arc between two stops, and how to get one from the specification. */
import { mark, release } from "../../../base/memory";
import { scramble } from "../../random";

/** Up to this many pairs are all tried before a table is taken for a sum of its two ends; beyond it, this many are. */
export const MOST_TRIALS = 20_000;
/** Tables that agree on this many pairs are taken for the same. */
const TELLING_TRIALS = 96;
/** In all the tables, at four bytes each. Vehicles that would need more share the last. */
const MOST_ENTRIES: i64 = 60_000_000;

export abstract class ArcSource {
  abstract at(tail: i32, head: i32): f64;
}

/** The pair that a trial takes, as `tail * count + head`. All come up in the first `count * count` if those are few. */
export function pairOfTrial(trial: i32, trials: i32, count: i32): i32 {
  return count * count <= trials ? trial % (count * count) : <i32> (scramble(trial) % <u64> (count * count));
}

/** Single precision halves the memory that a search roams over. A time that does not fit it is rounded up. */
function stored(amount: f64): f32 {
  const near = <f32> amount;
  return <f64> near >= amount ? near : <f32> (amount + abs(amount) * 1.2e-7);
}

export class Table {
  /** Row by row, or 0 if an amount is the sum of one for each end. */
  entries: usize = 0;
  byTail: StaticArray<f64>;
  byHead: StaticArray<f64>;

  constructor(public count: i32) {
    this.byTail = new StaticArray<f64>(count);
    this.byHead = new StaticArray<f64>(count);
  }

  /** @inline */
  at(tail: i32, head: i32): f64 {
    return this.entries ? this.entry(tail, head) : unchecked(this.byTail[tail]) + unchecked(this.byHead[head]);
  }

  /** @inline */
  entry(tail: i32, head: i32): f64 {
    return load<f32>(this.entries + (<usize> (tail * this.count + head) << 2));
  }

  fill(source: ArcSource): Table {
    const count = this.count;
    const entries = heap.alloc(<usize> count * count << 2);
    for (let tail = 0; tail < count; tail++) {
      const start = mark();
      for (let head = 0; head < count; head++) {
        store<f32>(entries + (<usize> (tail * count + head) << 2), tail == head ? 0 : stored(source.at(tail, head)));
      }
      release(start);
    }
    this.entries = entries;
    return this;
  }

  /** Of a full table: itself, if it is symmetric. */
  transposed(): Table {
    for (let tail = 0; tail < this.count; tail++) {
      for (let head = 0; head < tail; head++) {
        if (this.entry(tail, head) != this.entry(head, tail)) return new Table(this.count).fill(new Transposed(this));
      }
    }
    return this;
  }

  /** Tries the source as a sum of its two ends, and says whether it is. */
  separate(source: ArcSource): bool {
    const count = this.count;
    if (count < 3) return false;
    const start = mark();
    for (let tail = 1; tail < count; tail++) this.byTail[tail] = source.at(tail, 0);
    for (let head = 2; head < count; head++) this.byHead[head] = source.at(1, head) - this.byTail[1];
    this.byHead[1] = source.at(2, 1) - this.byTail[2];
    this.byTail[0] = source.at(0, 1) - this.byHead[1];
    let isSum = true;
    for (let i = 0; i < min(count * count, MOST_TRIALS) && isSum; i++) {
      const pair = pairOfTrial(i, MOST_TRIALS, count);
      const tail = pair / count;
      const head = pair % count;
      isSum = tail == head || isFinite(this.at(tail, head)) && source.at(tail, head) == this.at(tail, head);
    }
    release(start);
    return isSum;
  }
}

class Transposed extends ArcSource {
  constructor(private table: Table) {
    super();
  }

  at(tail: i32, head: i32): f64 {
    return this.table.entry(head, tail);
  }
}

/** Makes each table once, however many vehicles have it. */
export class Tables {
  private known: Map<u64, Table> = new Map();
  private entries: i64 = 0;
  private last: Table | null = null;

  constructor(private count: i32) {}

  of(source: ArcSource): Table {
    const key = this.signatureOf(source);
    if (this.known.has(key)) return this.known.get(key);
    if (this.entries > MOST_ENTRIES) return this.last!;
    const table = new Table(this.count);
    if (!table.separate(source)) {
      this.last = table.fill(source);
      this.entries += this.count * this.count;
    }
    this.known.set(key, table);
    return table;
  }

  /** Each stop is an end of some pair, since a demand may differ at just one. */
  private signatureOf(source: ArcSource): u64 {
    const count = this.count;
    const start = mark();
    let signature: u64 = 0;
    for (let i = 0; i < TELLING_TRIALS + count; i++) {
      const pair = i < count ? i * count + (i + 1) % count : pairOfTrial(i, TELLING_TRIALS, count);
      if (pair / count != pair % count) {
        signature = scramble(signature + reinterpret<u64>(source.at(pair / count, pair % count) + 0) + 1);
      }
    }
    release(start);
    return signature;
  }
}
