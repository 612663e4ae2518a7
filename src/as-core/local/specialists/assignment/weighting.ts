/**
 * Row weighting (Gao, Yao, Weise and Li) for covers and packings. It stays cheaper than its best solution: each step pays
 * for a flag that mends some broken row, and gives up those that are missed least. Rows that stay broken gain weight.
 */
import { Assignment } from "../../../structure/assignment/assignment";
import { below } from "../../random";
import { Flags } from "./flags";
import { Keeper } from "./keeper";
import { Bag } from "./lists";
import { Sides } from "./sides";

/** The flag to give up is chosen from a run of no more than this many. */
const MOST_COMPARED = 1000;
/** A flag that is free counts as this share of the cheapest that is not. */
const FREE_SHARE = 0.1;

export class Weighting extends Keeper {
  private flags: Flags;
  private sides: Sides;
  private sizes: StaticArray<i32> = new StaticArray<i32>(2);
  /** What it costs to set each flag, and the inverse of that cost's size. */
  private prices: StaticArray<f64>;
  private inverses: StaticArray<f64>;
  private isFixed: StaticArray<bool>;
  /** The flags that have their dearer value, and may lose it. */
  private paid: Bag;
  private flippedAt: StaticArray<i64>;
  private spent: f64;
  /** The best flag of the choice in hand. */
  private chosen: i32 = -1;
  private merit: f64 = 0;

  constructor(assignment: Assignment) {
    super("row weighting", assignment);
    const count = assignment.items.all.length;
    const costs = assignment.costs!;
    this.flags = new Flags(assignment);
    this.sides = new Sides(assignment, new StaticArray<i32>(2), true);
    this.prices = new StaticArray<f64>(count);
    this.inverses = new StaticArray<f64>(count);
    this.isFixed = new StaticArray<bool>(count);
    this.paid = new Bag(count);
    this.flippedAt = new StaticArray<i64>(count);
    this.spent = assignment.constant;
    let cheapest = Infinity;
    for (let flag = 0; flag < count; flag++) {
      this.spent += costs[2 * flag];
      this.prices[flag] = costs[2 * flag + 1] - costs[2 * flag];
      if (this.prices[flag]) cheapest = min(cheapest, abs(this.prices[flag]));
      this.isFixed[flag] = assignment.isBarred[2 * flag] || assignment.isBarred[2 * flag + 1];
    }
    this.show();
    this.sides.touchAll();
    this.sides.judge(true);
    for (let flag = 0; flag < count; flag++) {
      this.inverses[flag] = 1 / max(abs(this.prices[flag]), FREE_SHARE * min(cheapest, 1e18));
      if (this.isFixed[flag] ? assignment.isBarred[2 * flag] : this.prices[flag] < 0) this.flip(flag);
    }
    this.flags.isFresh.fill(true);
    this.remember(this.flags.values, this.sizes);
  }

  run(work: i64): i64 {
    const start = this.flags.work + this.sides.work;
    if (!this.sides.isEmpty) this.show();
    do this.step(); while (this.flags.work + this.sides.work - start < work);
    return this.flags.work + this.sides.work - start;
  }

  resume(values: StaticArray<i32>, _used: StaticArray<bool>): void {
    this.show();
    for (let flag = 0; flag < values.length; flag++) if (values[flag] != this.flags.values[flag]) this.flip(flag);
  }

  private show(): void {
    const items = this.assignment.items.all;
    for (let flag = 0; flag < items.length; flag++) items[flag].show(this.flags.values[flag]);
  }

  private step(): void {
    const flags = this.flags;
    const broken = flags.violated.count + this.sides.violated.count;
    this.moves++;
    flags.work += 10;
    if (!broken) {
      this.offer(this.spent, flags.values, this.sizes);
      flags.work += flags.values.length >> 3;
      this.giveUp(-1);
      return;
    }
    const added = below(broken) < flags.violated.count ? this.mendRow(flags.violated.any()) : this.mendSide();
    if (added >= 0) this.flip(added);
    while (this.spent >= this.record && this.giveUp(added));
    // Until there is a solution the steps are a greedy construction, where weights would only take time.
    if (this.record == Infinity && this.moves < flags.values.length) return;
    flags.press();
    this.sides.press();
  }

  private flip(flag: i32): void {
    const value = this.flags.values[flag] ^ 1;
    const change = value ? this.prices[flag] : -this.prices[flag];
    this.flags.flip(flag);
    this.spent += change;
    this.paid.set(flag, change > 0 && !this.isFixed[flag]);
    this.flippedAt[flag] = this.moves;
    if (!this.sides.reads(flag)) return;
    this.sides.touchItem(flag, value ^ 1, value);
    this.sides.judge(true);
  }

  private mendRow(row: i32): i32 {
    const flags = this.flags;
    const ofRows = flags.ofRows;
    this.chosen = -1;
    for (let pass = 0; pass < 2 && this.chosen < 0; pass++) {
      for (let i = ofRows.begin(row), end = ofRows.end(row); i < end; i++) {
        const flag = ofRows.number(i);
        const helps = ofRows.amount(i) > 0 == !unchecked(flags.values[flag]);
        if (helps && !unchecked(this.isFixed[flag]) && (pass || unchecked(flags.isFresh[flag]))) this.consider(flag);
      }
    }
    flags.work += ofRows.end(row) - ofRows.begin(row);
    return this.chosen;
  }

  private mendSide(): i32 {
    const items = this.sides.all[this.sides.violated.any()].items;
    this.chosen = -1;
    for (let i = 0; i < items.length; i++) {
      const flag = items[i];
      if (this.isFixed[flag] || this.flippedAt[flag] >= this.moves - 1 - below(2) || this.sideGain(flag) <= 0) continue;
      this.consider(flag);
    }
    if (this.chosen >= 0 || !items.length) return this.chosen;
    const flag = items[below(items.length)];
    return this.isFixed[flag] ? -1 : flag;
  }

  /** One flag is spared unless it is the last. False if there is none. */
  private giveUp(spared: i32): bool {
    const paid = this.paid;
    const count = min(paid.count, MOST_COMPARED);
    this.chosen = -1;
    for (let i = below(paid.count - count + 1), end = i + count; i < end; i++) {
      if (paid.at(i) != spared) this.consider(paid.at(i));
    }
    this.flags.work += count >> 1;
    const chosen = this.chosen < 0 && spared >= 0 && paid.has(spared) ? spared : this.chosen;
    if (chosen >= 0) this.flip(chosen);
    return chosen >= 0;
  }

  /** By gain for its price, and then by how long it has stood. @inline */
  private consider(flag: i32): void {
    const inverse = unchecked(this.inverses[flag]);
    const gain = unchecked(this.flags.gains[flag]);
    if (this.chosen >= 0 && (gain + this.sides.penalty) * inverse < this.merit) return;
    const merit = (this.sides.reads(flag) ? gain + this.sideGain(flag) : gain) * inverse;
    if (this.chosen >= 0) {
      if (merit < this.merit || merit == this.merit && unchecked(this.flippedAt[flag] >= this.flippedAt[this.chosen])) {
        return;
      }
    }
    this.chosen = flag;
    this.merit = merit;
  }

  private sideGain(flag: i32): f64 {
    const value = this.flags.values[flag];
    this.sides.touchItem(flag, value, value ^ 1);
    this.sides.judge(false);
    this.assignment.items.all[flag].show(value);
    return -this.sides.penaltyChange;
  }
}
