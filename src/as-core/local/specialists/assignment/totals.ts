/** The totals of an assignment's rows, and the weighted amounts by which they are out of bounds. */
import { Assignment } from "../../../structure/assignment/assignment";
import { Bag, Lists } from "./lists";

/** A weight that adapts stays within this factor of where it began, so that it can come back in time. */
const WEIGHT_RANGE = 300.0;

export class Totals {
  totals: StaticArray<f64>;
  violated: Bag;
  penalty: f64 = 0;
  /** Set by `tried`: the greatest total among the peak rows that would grow. */
  highest: f64 = 0;
  /** While it is above 0, `tried` rewards room in a row at this share of its weight, and `penalty` means little. */
  slackWorth: f64 = 0;
  isEmpty: bool = true;
  work: i64 = 0;
  private lows: StaticArray<f64>;
  private highs: StaticArray<f64>;
  private weights: StaticArray<f64>;
  private isPeak: StaticArray<bool>;
  /** The rows of each term; and for each item, the first of each run of rows that has one for every part. */
  private ofTerms: Lists;
  private ofParts: Lists;
  /** What the move in hand would add to some rows. */
  private changes: StaticArray<f64>;
  private changed: StaticArray<i32>;
  private isChanged: StaticArray<bool>;
  private changedCount: i32 = 0;

  /** It may leave out the rows that read items. */
  constructor(private assignment: Assignment, readsItems: bool) {
    const rows = assignment.rows;
    this.totals = new StaticArray<f64>(rows.length);
    this.violated = new Bag(rows.length);
    this.lows = new StaticArray<f64>(rows.length).fill(-Infinity);
    this.highs = new StaticArray<f64>(rows.length).fill(Infinity);
    this.weights = new StaticArray<f64>(rows.length);
    this.isPeak = new StaticArray<bool>(rows.length);
    this.changes = new StaticArray<f64>(rows.length);
    this.changed = new StaticArray<i32>(rows.length);
    this.isChanged = new StaticArray<bool>(rows.length);
    this.ofTerms = new Lists(rows.length ? assignment.options + assignment.items.stride : 0);
    this.ofParts = new Lists(assignment.items.all.length);
    for (let round = 0; round < 2; round++, this.ofTerms.close(), this.ofParts.close()) {
      for (let row = 0; row < rows.length; row++) if (readsItems || !rows[row].readsItems) this.list(row);
    }
    this.resetWeights();
  }

  /** Adds an option to the move in hand, or takes it away if `sign` is -1. @inline */
  noteOption(item: i32, value: i32, stride: i32, sign: f64): void {
    this.noteTerm(item * stride + value, sign);
    const parts = this.ofParts;
    for (let i = parts.begin(item), end = parts.end(item); i < end; i++) {
      this.note(parts.number(i) + value, sign * parts.amount(i));
    }
  }

  /** @inline */
  noteTerm(term: i32, sign: f64): void {
    const terms = this.ofTerms;
    for (let i = terms.begin(term), end = terms.end(term); i < end; i++) {
      this.note(terms.number(i), sign * terms.amount(i));
    }
  }

  /** Forgets the move in hand, and gives what it would add to the penalty. */
  tried(): f64 {
    let change: f64 = 0;
    let highest = -Infinity;
    for (let i = 0; i < this.changedCount; i++) {
      const row = unchecked(this.changed[i]);
      const before = unchecked(this.totals[row]);
      const after = before + unchecked(this.changes[row]);
      change += unchecked(this.weights[row]) * (this.charge(row, after) - this.charge(row, before));
      if (unchecked(this.isPeak[row]) && after > before && after > highest) highest = after;
      unchecked(this.isChanged[row] = false);
    }
    this.work += 2 + this.changedCount;
    this.changedCount = 0;
    this.highest = highest;
    return change;
  }

  /** Makes the move in hand. */
  commit(): void {
    const count = this.changedCount;
    this.penalty += this.tried();
    for (let i = 0; i < count; i++) {
      const row = unchecked(this.changed[i]);
      this.violated.set(row, this.excess(row, unchecked(this.totals[row] += this.changes[row])) > 0);
    }
    if (!this.violated.count) this.penalty = 0;
  }

  isTooHigh(row: i32): bool {
    return this.totals[row] > this.highs[row];
  }

  limitPeak(limit: f64): void {
    for (let row = 0; row < this.highs.length; row++) if (this.isPeak[row]) this.highs[row] = limit;
    this.recount();
  }

  /** Adds to the weight of each violated row. */
  press(): void {
    for (let i = 0; i < this.violated.count; i++) {
      const row = this.violated.at(i);
      const more = 1 / this.assignment.rows[row].unit;
      this.weights[row] += more;
      this.penalty += more * this.excess(row, this.totals[row]);
    }
    this.work += this.violated.count;
  }

  /** Raises the weight of each violated row by a share, and lowers that of every row by another. */
  adapt(rise: f64, fall: f64): void {
    const rows = this.assignment.rows;
    for (let row = 0; row < rows.length; row++) {
      const unit = unchecked(rows[row]).unit;
      const weight = unchecked(this.weights[row]) * unit * (1 - fall + (this.violated.has(row) ? rise : 0));
      unchecked(this.weights[row] = min(max(weight, 1 / WEIGHT_RANGE), WEIGHT_RANGE) / unit);
    }
    this.recount();
  }

  resetWeights(): void {
    for (let row = 0; row < this.weights.length; row++) this.weights[row] = 1 / this.assignment.rows[row].unit;
    this.recount();
  }

  private recount(): void {
    this.penalty = 0;
    for (let row = 0; row < this.weights.length; row++) {
      const excess = this.excess(row, this.totals[row]);
      this.violated.set(row, excess > 0);
      this.penalty += this.weights[row] * excess;
    }
    this.work += 2 * this.weights.length;
  }

  /** @inline */
  private excess(row: i32, total: f64): f64 {
    const over = total - unchecked(this.highs[row]);
    const under = unchecked(this.lows[row]) - total;
    return select<f64>(over, select<f64>(under, 0, under > 0), over > 0);
  }

  /** @inline */
  private charge(row: i32, total: f64): f64 {
    const over = total - unchecked(this.highs[row]);
    const under = unchecked(this.lows[row]) - total;
    const most = select<f64>(over, under, over > under);
    return most > 0 ? most : this.slackWorth ? this.slackWorth * most : 0;
  }

  /** @inline */
  private note(row: i32, amount: f64): void {
    if (unchecked(this.isChanged[row])) unchecked(this.changes[row] += amount);
    else {
      unchecked(this.isChanged[row] = true);
      unchecked(this.changes[row] = amount);
      unchecked(this.changed[this.changedCount++] = row);
    }
  }

  private list(number: i32): void {
    const assignment = this.assignment;
    const row = assignment.rows[number];
    this.isEmpty = false;
    this.totals[number] = row.constant;
    this.lows[number] = row.low;
    this.highs[number] = row.high;
    this.isPeak[number] = row.isPeak;
    for (let i = row.first; i < row.end && row.part <= 0; i++) {
      const term = assignment.terms[i];
      const coefficient = assignment.coefficients[i];
      if (row.part < 0) this.ofTerms.add(term, number, coefficient);
      else if (term < assignment.options) this.ofParts.add(term / assignment.items.stride, number, coefficient);
      else {for (let part = 0; part < assignment.items.classes; part++) {
          this.ofTerms.add(term + part, number + part, coefficient);
        }}
    }
  }
}
