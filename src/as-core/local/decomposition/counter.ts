/** A sum along one line, with what can be said of its cost before the line is complete. */
import { Step } from "./automaton";
import { Tariff } from "./decomposition";

export const NO_PLATEAU = i32.MIN_VALUE;

/** The step of a multiplier grows while it goes one way, and shrinks when it turns, within these bounds. */
const STEP_GROWTH = 1.5;
const STEP_DECAY = 0.4;
const LEAST_STEP = 0.002;
const GREATEST_STEP = 1e6;

export class Counter {
  /** That of the last shortest path, and how often such a path has had to pay for it. */
  total: i32 = 0;
  misses: i32 = 0;
  /** Whether the diagram would be too large with its total in the states. */
  isTooWide: bool = false;
  /**
   * A Lagrange multiplier, while it is not folded in: paths pay this for each unit, and get it back at the end. That
   * changes no cost, but steers the shortest path towards the totals that cost least.
   */
  multiplier: f64 = 0;
  private stride: f64 = LEAST_STEP;
  /** The lowest and highest totals that are allowed, and that cost least. */
  private lowest: i32 = 0;
  private highest: i32 = 0;
  private lowestBest: i32 = 0;
  private highestBest: i32 = 0;
  private low: i32;
  private costs: StaticArray<f64>;
  /** For each total: the least cost of one that is no higher, and no lower; and the lowest from which all cost the same. */
  private leastBelow: StaticArray<f64>;
  private leastAbove: StaticArray<f64>;
  private plateaus: StaticArray<i32>;
  /** The least and the most that the positions from each one on can add. */
  private leastToCome: StaticArray<i32>;
  private mostToCome: StaticArray<i32>;

  constructor(tariff: Tariff, public index: i32, steps: Step[], length: i32) {
    const costs = this.costs = tariff.costs;
    const below = this.leastBelow = costs.slice<StaticArray<f64>>();
    const above = this.leastAbove = costs.slice<StaticArray<f64>>();
    const plateaus = this.plateaus = new StaticArray<i32>(costs.length);
    for (let i = 1; i < costs.length; i++) {
      below[i] = min(below[i], below[i - 1]);
      plateaus[i] = costs[i] == costs[i - 1] ? plateaus[i - 1] : i;
    }
    for (let i = costs.length - 2; i >= 0; i--) above[i] = min(above[i], above[i + 1]);
    this.low = tariff.low;
    const least = this.leastToCome = new StaticArray<i32>(length + 1).fill(i32.MAX_VALUE, 0, length);
    const most = this.mostToCome = new StaticArray<i32>(length + 1).fill(i32.MIN_VALUE, 0, length);
    for (let i = 0; i < steps.length; i++) {
      const position = steps[i].position;
      least[position] = min(least[position], steps[i].amounts[index]);
      most[position] = max(most[position], steps[i].amounts[index]);
    }
    for (let position = length - 1; position >= 0; position--) {
      least[position] += least[position + 1];
      most[position] += most[position + 1];
    }
    for (let i = 0; i < costs.length; i++) {
      const total = this.low + i;
      if (costs[i] < Infinity && (!i || below[i - 1] == Infinity)) this.lowest = total;
      if (costs[i] < Infinity) this.highest = total;
      if (!i || costs[i] < below[i - 1]) this.lowestBest = total;
      if (costs[i] == above[0]) this.highestBest = total;
    }
  }

  costOf(total: i32): f64 {
    return this.costs[total - this.low];
  }

  /** Moves the multiplier against the total. */
  steer(): void {
    const total = this.total;
    this.misses += i32(total < this.lowestBest || total > this.highestBest);
    const before = this.multiplier;
    const direction = total > this.highestBest || before < 0 && total > this.lowestBest
      ? 1
      : total < this.lowestBest || before > 0 && total < this.highestBest
      ? -1
      : 0;
    if (!direction) return;
    const size = abs(this.stride) * (this.stride * direction > 0 ? STEP_GROWTH : STEP_DECAY);
    this.stride = direction * min(max(size, LEAST_STEP), GREATEST_STEP);
    const after = before + this.stride;
    this.multiplier = after * before < 0 ? 0 : after;
  }

  /** No more than the cost, with what is paid back, of any line that has this total before that position. @inline */
  boundAt(position: i32, total: i32): f64 {
    if (position == this.leastToCome.length - 1) return this.costOf(total) - this.multiplier * total;
    const least = total + unchecked(this.leastToCome[position]);
    const most = total + unchecked(this.mostToCome[position]);
    const refunded = this.multiplier > 0 ? min(most, this.highest) : max(least, this.lowest);
    return this.boundBetween(least, most) - this.multiplier * refunded;
  }

  /** @inline */
  boundBetween(least: i32, most: i32): f64 {
    return max(this.leastAbove[least - this.low], this.leastBelow[most - this.low]);
  }

  /** The lowest total that costs what all of these do, or NO_PLATEAU if they differ. */
  plateauOf(least: i32, most: i32): i32 {
    const first = this.plateaus[most - this.low] + this.low;
    return first <= least ? first : NO_PLATEAU;
  }
}
