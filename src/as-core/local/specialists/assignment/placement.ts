/** A value for each item of an assignment, with all that is needed to judge a shift or a swap without making it. */
import { Assignment } from "../../../structure/assignment/assignment";
import { Gains } from "./gains";
import { Bag } from "./lists";
import { Sides } from "./sides";
import { Totals } from "./totals";

export class Placement {
  /** -1 until the item is placed. */
  values: StaticArray<i32>;
  /** The members of each class, and one more if it is held open. */
  sizes: StaticArray<i32>;
  used: Bag;
  /** The values that main items may move to. */
  open: Bag;
  mains: Bag;
  stride: i32;
  pairs: Gains;
  conflicts: Gains;
  rows: Totals;
  sides: Sides;
  /** The most that a height may be. */
  limit: f64 = Infinity;
  /** Set by `tryShift` and `trySwap`: the change in cost and in weighted conflicts. */
  costChange: f64 = 0;
  clashChange: f64 = 0;
  /** Work that none of its parts counts. */
  effort: i64 = 0;
  private plainCost: f64;
  private placed: i32 = 0;

  /** One that does not read items only has classes held open, and knows only what hangs on that. */
  constructor(public assignment: Assignment, private readsItems: bool = true) {
    const items = assignment.items;
    const values = new StaticArray<i32>(items.all.length).fill(-1);
    const sizes = new StaticArray<i32>(items.stride);
    this.values = values;
    this.sizes = sizes;
    this.used = new Bag(items.stride);
    this.open = new Bag(items.stride);
    this.mains = new Bag(items.all.length);
    this.stride = items.stride;
    this.pairs = new Gains(assignment.pairCosts.all, values, items.stride, false);
    this.conflicts = new Gains(readsItems ? assignment.conflicts.all : [], values, items.stride, true);
    this.rows = new Totals(assignment, readsItems);
    this.sides = new Sides(assignment, sizes, readsItems);
    this.plainCost = assignment.constant;
    for (let i = 0; i < items.all.length; i++) this.mains.set(i, items.all[i].isMain);
    this.openAll();
  }

  get work(): i64 {
    return this.effort + this.pairs.work + this.conflicts.work + this.rows.work + this.sides.work;
  }

  /** @inline */
  get isFeasible(): bool {
    return !(this.rows.violated.count | this.conflicts.troubled.count | this.sides.violated.count);
  }

  /** The objective, but for a peak. @inline */
  get cost(): f64 {
    return this.plainCost + this.pairs.total + this.sides.cost;
  }

  get objective(): f64 {
    return this.assignment.peakWeight ? this.cost + this.assignment.peakWeight * this.peak() : this.cost;
  }

  get isWhole(): bool {
    return this.placed == this.values.length || !this.readsItems;
  }

  peak(): f64 {
    const rows = this.assignment.rows;
    const heights = this.assignment.heights;
    let peak = this.assignment.floor;
    for (let i = 0; i < rows.length; i++) {
      if (rows[i].isPeak && (rows[i].part < 0 || this.sizes[rows[i].part])) peak = max(peak, this.rows.totals[i]);
    }
    for (let i = 0; heights !== null && i < this.values.length; i++) {
      peak = max(peak, heights[i * this.stride + this.values[i]]);
    }
    this.effort += rows.length + this.values.length;
    return peak;
  }

  /** @inline */
  allows(item: i32, value: i32): bool {
    const option = item * this.stride + value;
    const heights = this.assignment.heights;
    return !unchecked(this.assignment.isBarred[option]) &&
      (heights === null || unchecked(heights[option]) <= this.limit);
  }

  /** Whether the item may shift there, which leaves aside whether the value is open. @inline */
  hasRoom(item: i32, value: i32): bool {
    return this.allows(item, value) &&
      !(this.assignment.isInjective && unchecked(this.sizes[value]) && this.mains.has(item));
  }

  openAll(): void {
    for (let value = 0; value < this.assignment.items.classes; value++) this.open.set(value, true);
  }

  shutUnused(): void {
    for (let value = 0; value < this.assignment.items.classes; value++) this.open.set(value, this.used.has(value));
    this.effort += this.stride;
  }

  limitPeak(limit: f64): void {
    this.limit = limit;
    this.rows.limitPeak(limit);
  }

  resetWeights(): void {
    this.rows.resetWeights();
    this.sides.resetWeights();
    this.conflicts.forget(0);
  }

  /** Has the cells hold its values, which another search may have changed. */
  show(): void {
    if (this.sides.isEmpty || !this.readsItems || !this.isWhole) return;
    const items = this.assignment.items.all;
    for (let i = 0; i < items.length; i++) if (items[i].shown != this.values[i]) items[i].show(this.values[i]);
  }

  /** @inline */
  costOf(item: i32, value: i32): f64 {
    const costs = this.assignment.costs;
    return costs === null ? 0 : unchecked(costs[item * this.stride + value]);
  }

  /** @inline */
  tryShift(item: i32, to: i32): void {
    const from = unchecked(this.values[item]);
    let change = this.costOf(item, to) - (from < 0 ? 0 : this.costOf(item, from)) + this.pairs.ofShift(item, from, to);
    if (this.empties(item, from)) change -= unchecked(this.assignment.usageCosts[from]);
    if (this.fills(item, to)) change += unchecked(this.assignment.usageCosts[to]);
    this.costChange = change;
    this.clashChange = this.conflicts.ofShift(item, from, to);
  }

  /** Of two main items. @inline */
  trySwap(one: i32, other: i32): void {
    const a = unchecked(this.values[one]);
    const b = unchecked(this.values[other]);
    this.costChange = this.costOf(one, b) - this.costOf(one, a) + this.costOf(other, a) - this.costOf(other, b) +
      (this.pairs.isEmpty ? 0 : this.pairs.ofSwap(one, other, a, b));
    this.clashChange = this.conflicts.isEmpty ? 0 : this.conflicts.ofSwap(one, other, a, b);
  }

  /** What a move would add to the rows' penalty: a swap with `other`, whose value is `to`, or a shift if that is -1. */
  tryRows(item: i32, to: i32, other: i32): f64 {
    if (this.rows.isEmpty) return 0;
    this.noteRows(item, to, other);
    return this.rows.tried();
  }

  /** Has the sides say what such a move would change. */
  trySides(item: i32, to: i32, other: i32): void {
    const from = this.values[item];
    const items = this.assignment.items.all;
    const counts = i32(other < 0 && this.mains.has(item));
    this.touchSides(item, to, other);
    this.sizes[from] -= counts;
    this.sizes[to] += counts;
    this.sides.judge(false);
    this.sizes[from] += counts;
    this.sizes[to] -= counts;
    items[item].show(from);
    if (other >= 0) items[other].show(to);
  }

  move(item: i32, to: i32, other: i32 = -1): void {
    const from = unchecked(this.values[item]);
    if (from == to) return;
    if (!this.rows.isEmpty) {
      this.noteRows(item, to, other);
      this.rows.commit();
    }
    const isJudged = !this.sides.isEmpty && this.isWhole;
    if (isJudged) this.touchSides(item, to, other);
    this.shift(item, from, to);
    if (other >= 0) this.shift(other, to, from);
    if (isJudged) this.sides.judge(true);
    else if (from < 0 && ++this.placed == this.values.length) this.judgeAll();
  }

  load(values: StaticArray<i32>): void {
    // The sides are judged once, at the end.
    const placed = this.placed;
    this.placed = -values.length - 1;
    for (let i = 0; i < values.length; i++) this.move(i, values[i]);
    this.placed = max(placed, values.length);
    this.effort += values.length;
    this.judgeAll();
  }

  /** Counts a class as used even while it is empty or, with -1, no longer. */
  hold(value: i32, change: i32): void {
    const wasUsed = this.used.has(value);
    this.resize(value, change);
    if (wasUsed == this.used.has(value)) return;
    if (!this.rows.isEmpty) {
      this.rows.noteTerm(this.assignment.options + value, change);
      this.rows.commit();
    }
    if (this.sides.isEmpty || !this.isWhole) return;
    this.sides.touchUsage();
    this.sides.judge(true);
  }

  judgeAll(): void {
    this.show();
    this.sides.touchAll();
    this.sides.judge(true);
  }

  /** @inline */
  private empties(item: i32, from: i32): bool {
    return from >= 0 && unchecked(this.sizes[from]) == 1 && this.mains.has(item);
  }

  /** @inline */
  private fills(item: i32, to: i32): bool {
    return !unchecked(this.sizes[to]) && this.mains.has(item);
  }

  private noteRows(item: i32, to: i32, other: i32): void {
    const rows = this.rows;
    const stride = this.stride;
    const from = unchecked(this.values[item]);
    if (from >= 0) rows.noteOption(item, from, stride, -1);
    rows.noteOption(item, to, stride, 1);
    if (other >= 0) {
      rows.noteOption(other, to, stride, -1);
      rows.noteOption(other, from, stride, 1);
      return;
    }
    if (this.empties(item, from)) rows.noteTerm(this.assignment.options + from, -1);
    if (this.fills(item, to)) rows.noteTerm(this.assignment.options + to, 1);
  }

  private touchSides(item: i32, to: i32, other: i32): void {
    const from = this.values[item];
    this.sides.touchItem(item, from, to);
    if (other >= 0) this.sides.touchItem(other, to, from);
    else if (this.empties(item, from) || this.fills(item, to)) this.sides.touchUsage();
  }

  private shift(item: i32, from: i32, to: i32): void {
    this.plainCost += this.costOf(item, to) - (from < 0 ? 0 : this.costOf(item, from));
    this.pairs.shift(item, from, to);
    this.conflicts.shift(item, from, to);
    unchecked(this.values[item] = to);
    this.effort += 6;
    if (!this.mains.has(item)) return;
    if (from >= 0) this.resize(from, -1);
    this.resize(to, 1);
  }

  private resize(value: i32, change: i32): void {
    const isUsed = unchecked(this.sizes[value] += change) > 0;
    if (isUsed == this.used.has(value)) return;
    this.used.set(value, isUsed);
    this.plainCost += change * this.assignment.usageCosts[value];
  }
}
