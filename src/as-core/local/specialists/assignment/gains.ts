/** For each option, what its item's pairs would add up to if it were taken and the other items stayed as they are. */
import { Pair, Table } from "../../../structure/assignment/pairs";
import { Bag, Lists } from "./lists";

/** Up to this many items, the pairs between two of them are found in a table of 4 bytes for each two. */
const MOST_INDEXED = 2048;

export class Gains {
  gains: StaticArray<f64>;
  isEmpty: bool;
  /** The sum over the pairs, each at the weight that it was given. */
  total: f64 = 0;
  /** Of conflicts: the items that are in one. */
  troubled: Bag;
  work: i64 = 0;
  /** Each pair is an arc from either item, with a weight. Those that lead to one item stand together. */
  private arcs: Lists;
  private tables: StaticArray<Table>;
  private firstArcs: StaticArray<i32>;
  private troubles: StaticArray<i32>;

  /** `values` is the owner's value of each item, or -1. */
  constructor(pairs: Pair[], private values: StaticArray<i32>, private stride: i32, private areConflicts: bool) {
    const count = values.length;
    const arcs = new Lists(count);
    const byEnd = new Lists(count);
    const tables = new StaticArray<Table>(2 * pairs.length);
    const firstArcs = new StaticArray<i32>(pairs.length && count <= MOST_INDEXED ? count * count : 0).fill(-1);
    this.isEmpty = !pairs.length;
    this.gains = new StaticArray<f64>(pairs.length ? count * stride : 0);
    this.troubled = new Bag(count);
    this.troubles = new StaticArray<i32>(count);
    this.arcs = arcs;
    this.tables = tables;
    this.firstArcs = firstArcs;
    for (let round = 0; round < 2; round++, byEnd.close()) {
      for (let i = 0; i < pairs.length; i++) {
        byEnd.add(pairs[i].first, i);
        byEnd.add(pairs[i].second, i);
      }
    }
    for (let round = 0; round < 2; round++, arcs.close()) {
      for (let to = 0; to < count; to++) {
        for (let i = byEnd.begin(to); i < byEnd.end(to); i++) {
          const pair = pairs[byEnd.number(i)];
          const from = pair.first + pair.second - to;
          arcs.add(from, to, pair.weight);
          if (!round) continue;
          const arc = arcs.end(from) - 1;
          tables[arc] = from == pair.first ? pair.table : pair.table.turned!;
          if (firstArcs.length && firstArcs[from * count + to] < 0) firstArcs[from * count + to] = arc;
        }
      }
    }
  }

  degreeOf(item: i32): i32 {
    return this.arcs.end(item) - this.arcs.begin(item);
  }

  /** `from` may be -1. @inline */
  ofShift(item: i32, from: i32, to: i32): f64 {
    if (this.isEmpty) return 0;
    const first = item * this.stride;
    return unchecked(this.gains[first + to]) - (from < 0 ? 0 : unchecked(this.gains[first + from]));
  }

  /** For items whose values are `a` and `b`. */
  ofSwap(one: i32, other: i32, a: i32, b: i32): f64 {
    let change = this.ofShift(one, a, b) + this.ofShift(other, b, a);
    const arcs = this.arcs;
    const end = arcs.end(one);
    for (let arc = this.firstArc(one, other); <u32> arc < <u32> end && arcs.number(arc) == other; arc++) {
      const table = unchecked(this.tables[arc]);
      change += arcs.amount(arc) * (table.at(a, b) + table.at(b, a) - table.at(a, a) - table.at(b, b));
    }
    return change;
  }

  /** `from` may be -1. */
  shift(item: i32, from: i32, to: i32): void {
    if (this.isEmpty) return;
    const arcs = this.arcs;
    const gains = this.gains;
    const stride = this.stride;
    let work = 0;
    if (!this.areConflicts) this.total += this.ofShift(item, from, to);
    for (let arc = arcs.begin(item), end = arcs.end(item); arc < end; arc++) {
      const other = arcs.number(arc);
      const table = unchecked(this.tables[arc]);
      if (from >= 0) work += table.spread(from, -arcs.amount(arc), gains, other * stride);
      work += table.spread(to, arcs.amount(arc), gains, other * stride);
      if (!this.areConflicts) continue;
      const theirs = unchecked(this.values[other]);
      const change = theirs < 0 ? 0 : table.at(to, theirs) - (from < 0 ? 0 : table.at(from, theirs));
      if (!change) continue;
      this.total += change;
      this.troubled.set(item, unchecked(this.troubles[item] += <i32> change) > 0);
      this.troubled.set(other, unchecked(this.troubles[other] += <i32> change) > 0);
    }
    this.work += work;
  }

  /** Adds 1 to the weight of each conflict that is on. */
  press(): void {
    const arcs = this.arcs;
    for (let i = 0; i < this.troubled.count; i++) {
      const item = this.troubled.at(i);
      const value = this.values[item];
      for (let arc = arcs.begin(item), end = arcs.end(item); arc < end; arc++) {
        if (unchecked(this.tables[arc].at(value, this.values[arcs.number(arc)]))) this.reweigh(value, arc, 1);
      }
      this.work += this.degreeOf(item) >> 1;
    }
  }

  /** Of conflicts: keeps only this share of what each weight has gained, in whole numbers. */
  forget(share: f64): void {
    const arcs = this.arcs;
    for (let item = 0; item < this.values.length; item++) {
      for (let arc = arcs.begin(item), end = arcs.end(item); arc < end; arc++) {
        const gained = arcs.amount(arc) - 1;
        if (gained) this.reweigh(this.values[item], arc, floor(gained * share) - gained);
      }
    }
    this.work += arcs.numbers.length >> 1;
  }

  private reweigh(value: i32, arc: i32, more: f64): void {
    this.arcs.amounts[arc] += more;
    this.work += this.tables[arc].spread(value, more, this.gains, this.arcs.number(arc) * this.stride);
  }

  /** Or -1, or an arc that leads elsewhere. @inline */
  private firstArc(from: i32, to: i32): i32 {
    return this.firstArcs.length ? unchecked(this.firstArcs[from * this.values.length + to]) : this.searchArc(from, to);
  }

  private searchArc(from: i32, to: i32): i32 {
    let low = this.arcs.begin(from);
    for (let high = this.arcs.end(from); low < high;) {
      const middle = low + high >> 1;
      if (this.arcs.number(middle) < to) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
