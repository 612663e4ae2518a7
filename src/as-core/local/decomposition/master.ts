/**
 * The restricted master problem: mixes the known columns of each line so that the links cost least. It is the method of
 * multipliers, with pairwise Frank-Wolfe steps on one line at a time. Unlike the simplex method's, its steps cost no
 * more as the links grow in number, and its prices lie well inside their ranges, which makes for better columns.
 */
import { spend } from "../network/propagate";
import { Column } from "./column";
import { Link } from "./link";

/** How many entries of columns make a unit of work. */
const ENTRIES_PER_WORK = 3;
/** Columns whose costs differ by less than this are left as they are. */
const TOLERANCE = 1e-3;

export class Master {
  /** What one more unit of each link would cost. */
  prices: StaticArray<f64>;
  /** The change that a step would make to each link, for each unit of share that it moves. */
  private direction: StaticArray<f64>;

  /** `constant` is added to every cost. */
  constructor(private links: Link[], private constant: f64) {
    this.prices = new StaticArray<f64>(links.length);
    this.direction = new StaticArray<f64>(links.length);
  }

  setShare(column: Column, share: f64): void {
    const change = share - column.share;
    column.share = share;
    for (let i = 0; i < column.count && change; i++) {
      const link = unchecked(column.links[i]);
      unchecked(this.prices[link] = this.links[link].add(change * column.weights[i]));
    }
    spend(column.count);
  }

  /** Moves share from each of a line's columns to the cheapest. */
  improve(columns: Column[], count: i32): void {
    const prices = this.prices;
    let best = columns[0];
    let least = Infinity;
    for (let i = 0; i < count; i++) {
      const column = unchecked(columns[i]);
      const cost = column.costAt(prices);
      if (cost < least) best = column;
      least = min(least, cost);
    }
    spend(count * best.count / ENTRIES_PER_WORK);
    for (let i = 0; i < count; i++) {
      const column = unchecked(columns[i]);
      if (column.share > 0 && column != best) {
        const saving = column.costAt(prices) - best.costAt(prices);
        if (saving > TOLERANCE) this.transfer(column, best, saving);
        else if (saving < -TOLERANCE && best.share > 0) this.transfer(best, column, -saving);
      }
    }
  }

  /** Comes after the lines have had their turns. */
  updateMultipliers(): void {
    for (let i = 0; i < this.links.length; i++) unchecked(this.prices[i] = this.links[i].settle());
    spend(this.links.length);
  }

  /** What the links add to the Lagrangian bound at the present prices, with the constant. */
  get linksBound(): f64 {
    let bound = this.constant;
    for (let i = 0; i < this.links.length; i++) bound += this.links[i].leastCostAt(this.prices[i]);
    return bound;
  }

  /** What they cost in the present mix, with the constant. */
  get linksCost(): f64 {
    let cost = this.constant;
    for (let i = 0; i < this.links.length; i++) cost += this.links[i].cost;
    return cost;
  }

  /** Of one column for each line. */
  costOf(columns: Column[]): f64 {
    const sums = this.direction;
    let cost = this.constant;
    for (let i = 0; i < columns.length; i++) {
      cost += columns[i].cost;
      this.aim(columns[i], 1);
    }
    for (let i = 0; i < this.links.length; i++) cost += this.links[i].costOf(sums[i]);
    sums.fill(0);
    return cost;
  }

  /** As much as is sure to lower the cost, given that the first unit saves this much. */
  private transfer(from: Column, to: Column, saving: f64): void {
    this.aim(from, -1);
    this.aim(to, 1);
    const curvature = this.curvatureAlong(to, 1) + this.curvatureAlong(from, -1);
    const amount = saving < curvature * from.share ? saving / curvature : from.share;
    this.advance(from, amount);
    this.advance(to, amount);
    from.share -= amount;
    to.share += amount;
    spend(2 * (from.count + to.count));
  }

  /** @inline */
  private aim(column: Column, sign: f64): void {
    const direction = this.direction;
    for (let i = 0; i < column.count; i++) unchecked(direction[column.links[i]] += sign * column.weights[i]);
  }

  /** @inline */
  private curvatureAlong(column: Column, sign: f64): f64 {
    let total: f64 = 0;
    for (let i = 0; i < column.count; i++) {
      const link = unchecked(column.links[i]);
      total += unchecked(this.direction[link] * column.weights[i] * this.links[link].stiffness);
    }
    return sign * total;
  }

  /** Clears the direction as it goes. @inline */
  private advance(column: Column, amount: f64): void {
    for (let i = 0; i < column.count; i++) {
      const link = unchecked(column.links[i]);
      const change = unchecked(this.direction[link]);
      if (!change) continue;
      unchecked(this.direction[link] = 0);
      unchecked(this.prices[link] = this.links[link].add(amount * change));
    }
  }
}
