/**
 * A cover that is written as an assignment: each item names one of the classes that it may, and only the classes that
 * are named cost anything. Row weighting chooses those, and each item then names the first of them that it may.
 */
import { Assignment, Row } from "../../../structure/assignment/assignment";
import { Items } from "../../../structure/assignment/items";
import { Keeper } from "./keeper";
import { Weighting } from "./weighting";

/** A flag for each class, a row for each item, and the rows that are only about the use of classes. */
function coverOf(assignment: Assignment): Assignment {
  const items = assignment.items;
  const flags = new Items(assignment.instance, []);
  flags.addNotional(items.classes, 2);
  const cover = new Assignment(assignment.instance, flags);
  cover.constant = assignment.constant;
  for (let value = 0; value < items.classes; value++) cover.addCost(2 * value + 1, assignment.usageCosts[value]);
  for (let item = 0; item < items.all.length; item++) {
    const row = beginRow(cover, 1, Infinity);
    for (let value = 0; value < items.classes; value++) {
      if (!assignment.isBarred[item * items.stride + value]) addTerm(cover, row, value, 1);
    }
  }
  for (let i = 0; i < assignment.rows.length; i++) {
    const source = assignment.rows[i];
    if (source.readsItems) continue;
    const row = beginRow(cover, source.low - source.constant, source.high - source.constant);
    row.unit = source.unit;
    for (let j = source.first; j < source.end; j++) {
      addTerm(cover, row, assignment.terms[j] - assignment.options, assignment.coefficients[j]);
    }
  }
  return cover;
}

function beginRow(cover: Assignment, low: f64, high: f64): Row {
  const row = new Row();
  row.low = low;
  row.high = high;
  row.first = row.end = cover.terms.length;
  cover.rows.push(row);
  return row;
}

function addTerm(cover: Assignment, row: Row, flag: i32, coefficient: f64): void {
  row.end = cover.terms.push(2 * flag + 1);
  cover.coefficients.push(coefficient);
}

export class Representatives extends Keeper {
  private weighting: Weighting;
  private values: StaticArray<i32>;
  /** For each class, 1 if it is used. */
  private flags: StaticArray<i32>;
  private seen: i32 = 0;

  constructor(assignment: Assignment) {
    super("row weighting", assignment);
    this.weighting = new Weighting(coverOf(assignment));
    this.values = new StaticArray<i32>(assignment.items.all.length);
    this.flags = new StaticArray<i32>(assignment.items.classes);
  }

  run(work: i64): i64 {
    const weighting = this.weighting;
    const done = weighting.run(work);
    this.moves = weighting.moves;
    if (this.seen == weighting.version) return done;
    this.seen = weighting.version;
    return done + this.represent(weighting.best);
  }

  resume(_values: StaticArray<i32>, used: StaticArray<bool>): void {
    for (let value = 0; value < this.flags.length; value++) this.flags[value] = i32(used[value]);
    this.weighting.resume(this.flags, used);
  }

  /** Gives the work that it took. A class that no item names stays in use only if a find can say so. */
  private represent(chosen: StaticArray<i32>): i64 {
    const assignment = this.assignment;
    const flags = this.flags;
    const values = this.values.fill(-1);
    let cost = assignment.constant;
    let work: i64 = flags.length;
    for (let value = 0; value < flags.length; value++) {
      flags[value] = 0;
      if (!chosen[value]) continue;
      flags[value] = i32(assignment.mayOpenEmpty);
      for (let item = 0; item < values.length; item++) {
        if (values[item] >= 0 || assignment.isBarred[item * assignment.items.stride + value]) continue;
        values[item] = value;
        flags[value] = 1;
      }
      work += values.length;
      cost += flags[value] * assignment.usageCosts[value];
    }
    this.offer(cost, values, flags);
    return work;
  }
}
