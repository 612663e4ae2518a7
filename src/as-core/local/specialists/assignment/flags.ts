/** Flags under weighted rows, each a linear sum that must not be negative, with what flipping each flag would gain. */
import { Assignment, Row } from "../../../structure/assignment/assignment";
import { Bag, Lists } from "./lists";

/** @inline */
function shortfall(slack: f64): f64 {
  return select<f64>(-slack, 0, slack < 0);
}

export class Flags {
  values: StaticArray<i32>;
  /** How much of the weighted shortfall a flip would remove. */
  gains: StaticArray<f64>;
  /** Whether a flag's gain has been changed by another since it was flipped (configuration checking). */
  isFresh: StaticArray<bool>;
  violated: Bag = new Bag(0);
  /** The flags of each row, and the rows of each flag, with their coefficients. */
  ofRows: Lists = new Lists(0);
  work: i64 = 0;
  private ofFlags: Lists;
  private slacks: f64[] = [];
  /** A row whose slack is at least its largest coefficient is in no flag's gain. */
  private largest: f64[] = [];
  private weights: f64[] = [];
  private units: f64[] = [];

  /** All are clear at first. */
  constructor(assignment: Assignment) {
    const count = assignment.items.all.length;
    this.values = new StaticArray<i32>(count);
    this.gains = new StaticArray<f64>(count);
    this.isFresh = new StaticArray<bool>(count).fill(true);
    this.ofFlags = new Lists(count);
    this.ofRows = new Lists(2 * assignment.rows.length + 4 * assignment.conflicts.all.length);
    const coefficients = new StaticArray<f64>(count);
    for (let round = 0; round < 2; round++, this.ofRows.close(), this.ofFlags.close()) {
      this.slacks.length = this.largest.length = this.units.length = 0;
      for (let i = 0; i < assignment.rows.length; i++) {
        const row = assignment.rows[i];
        if (row.low > -Infinity) this.addRow(assignment, row, 1, row.low, coefficients);
        if (row.high < Infinity) this.addRow(assignment, row, -1, row.high, coefficients);
      }
      this.addConflicts(assignment);
    }
    this.violated = new Bag(this.slacks.length);
    this.weights = new Array<f64>(this.slacks.length);
    for (let row = 0; row < this.slacks.length; row++) {
      this.violated.set(row, this.slacks[row] < 0);
      this.reweigh(row);
    }
  }

  flip(flag: i32): void {
    const ofFlags = this.ofFlags;
    const sign: f64 = 1 - 2 * this.values[flag];
    const gain = this.gains[flag];
    for (let i = ofFlags.begin(flag), end = ofFlags.end(flag); i < end; i++) {
      const row = ofFlags.number(i);
      const before = unchecked(this.slacks[row]);
      const after = unchecked(this.slacks[row] = before + sign * ofFlags.amount(i));
      const largest = unchecked(this.largest[row]);
      if (before >= largest && after >= largest) continue;
      this.violated.set(row, after < 0);
      this.regain(row, before, after);
    }
    this.work += 4 + ofFlags.end(flag) - ofFlags.begin(flag);
    this.values[flag] ^= 1;
    this.gains[flag] = -gain;
    this.isFresh[flag] = false;
  }

  /** Adds to the weight of every violated row. */
  press(): void {
    for (let i = 0; i < this.violated.count; i++) this.reweigh(this.violated.at(i));
  }

  private regain(row: i32, before: f64, after: f64): void {
    const ofRows = this.ofRows;
    const gains = this.gains;
    const values = this.values;
    const isFresh = this.isFresh;
    const weight = unchecked(this.weights[row]);
    const own = shortfall(after) - shortfall(before);
    const end = ofRows.end(row);
    for (let i = ofRows.begin(row); i < end; i++) {
      const flag = ofRows.number(i);
      const step = ofRows.amount(i) * <f64> (1 - 2 * unchecked(values[flag]));
      const change = own - shortfall(after + step) + shortfall(before + step);
      if (!change) continue;
      unchecked(gains[flag] += weight * change);
      unchecked(isFresh[flag] = true);
    }
    this.work += 1 + (end - ofRows.begin(row) >> 1);
  }

  private reweigh(row: i32): void {
    const ofRows = this.ofRows;
    const slack = unchecked(this.slacks[row]);
    const more = 1 / unchecked(this.units[row]);
    const end = ofRows.end(row);
    unchecked(this.weights[row] += more);
    for (let i = ofRows.begin(row); i < end; i++) {
      const flag = ofRows.number(i);
      const step = ofRows.amount(i) * <f64> (1 - 2 * unchecked(this.values[flag]));
      unchecked(this.gains[flag] += more * (shortfall(slack) - shortfall(slack + step)));
    }
    this.work += 2 + (end - ofRows.begin(row) >> 1);
  }

  private begin(slack: f64, unit: f64): void {
    this.slacks.push(slack);
    this.units.push(unit);
    this.largest.push(0);
  }

  private addTerm(flag: i32, coefficient: f64): void {
    const row = this.slacks.length - 1;
    this.ofRows.add(row, flag, coefficient);
    this.ofFlags.add(flag, row, coefficient);
    this.largest[row] = max(this.largest[row], abs(coefficient));
  }

  /** `coefficients` is room for one of each flag, which is left clear. */
  private addRow(assignment: Assignment, row: Row, sign: f64, bound: f64, coefficients: StaticArray<f64>): void {
    let slack = sign * (row.constant - bound);
    for (let i = row.first; i < row.end; i++) {
      const coefficient = sign * assignment.coefficients[i];
      const isSet = (assignment.terms[i] & 1) != 0;
      coefficients[assignment.terms[i] >> 1] += isSet ? coefficient : -coefficient;
      if (!isSet) slack += coefficient;
    }
    this.begin(slack, row.unit);
    for (let i = row.first; i < row.end; i++) {
      const flag = assignment.terms[i] >> 1;
      if (coefficients[flag]) this.addTerm(flag, coefficients[flag]);
      coefficients[flag] = 0;
    }
  }

  /** A clause for each pair of values that conflict. */
  private addConflicts(assignment: Assignment): void {
    const items = assignment.items.all;
    for (let i = 0; i < assignment.conflicts.all.length; i++) {
      const pair = assignment.conflicts.all[i];
      for (let a = 0; a < items[pair.first].count; a++) {
        for (let b = 0; b < items[pair.second].count; b++) {
          if (!pair.table.at(a, b)) continue;
          this.begin(a + b - 1, 1);
          this.addTerm(pair.first, 1 - 2 * a);
          this.addTerm(pair.second, 1 - 2 * b);
        }
      }
    }
  }
}
