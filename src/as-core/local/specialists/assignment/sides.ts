/** Judges the conditions and costs that are in no table, by evaluating those that a move touches. */
import { mark, release } from "../../../base/memory";
import { Assignment, Judged } from "../../../structure/assignment/assignment";
import { nodeOf } from "../../../structure/normal/form";
import { valueOf } from "../../../structure/normal/value";
import { UNDEFINED } from "../../../value/value";
import { violationOf } from "../violation";
import { Bag, Lists } from "./lists";

/** A node takes about this much work to evaluate. */
const WORK_PER_NODE = 3;

export class Sides {
  /** One that is about parts stands once for each. */
  all: Judged[] = [];
  parts: i32[] = [];
  violated: Bag;
  cost: f64 = 0;
  /** The weighted violations. */
  penalty: f64 = 0;
  /** Set by `judge`. */
  costChange: f64 = 0;
  penaltyChange: f64 = 0;
  hasCosts: bool = false;
  work: i64 = 0;
  private costs: StaticArray<f64>;
  private violations: StaticArray<f64>;
  private weights: StaticArray<f64>;
  /** By item; then by class; and last, those that read which classes are used. */
  private readers: Lists;
  private touched: Bag;

  /** `sizes` is the owner's count of each class. It may leave out those that read items. */
  constructor(private assignment: Assignment, private sizes: StaticArray<i32>, readsItems: bool) {
    const items = assignment.items;
    const all: Judged[] = [];
    const parts: i32[] = [];
    for (let i = 0; i < assignment.judged.length; i++) {
      const judged = assignment.judged[i];
      if (!readsItems && (judged.items.length || judged.isOfParts)) continue;
      for (let part = 0; part < (judged.isOfParts ? items.classes : 1); part++) {
        all.push(judged);
        parts.push(judged.isOfParts ? part : -1);
      }
    }
    this.violated = new Bag(all.length);
    this.touched = new Bag(all.length);
    this.costs = new StaticArray<f64>(all.length);
    this.violations = new StaticArray<f64>(all.length);
    this.weights = new StaticArray<f64>(all.length).fill(1);
    const readers = new Lists(items.all.length + items.stride + 1);
    this.readers = readers;
    this.all = all;
    this.parts = parts;
    for (let round = 0; round < 2; round++, readers.close()) {
      for (let i = 0; i < all.length; i++) {
        if (all[i].weight) this.hasCosts = true;
        if (all[i].readsUsage) readers.add(items.all.length + items.stride, i);
        if (parts[i] >= 0) readers.add(items.all.length + parts[i], i);
        for (let j = 0; j < all[i].items.length; j++) {
          if (parts[i] < 0 || !items.all[all[i].items[j]].isMain) readers.add(all[i].items[j], i);
        }
      }
    }
  }

  /** @inline */
  get isEmpty(): bool {
    return !this.all.length;
  }

  /** @inline */
  reads(item: i32): bool {
    return this.readers.end(item) > this.readers.begin(item);
  }

  /** Gives an item's cells a value, and notes what reads them. */
  touchItem(item: i32, from: i32, to: i32): void {
    const items = this.assignment.items;
    items.all[item].show(to);
    this.touch(item);
    if (!items.all[item].isMain) return;
    if (from >= 0) this.touch(items.all.length + from);
    this.touch(items.all.length + to);
  }

  /** Notes that some class has come into use, or gone out of it. */
  touchUsage(): void {
    this.touch(this.assignment.items.all.length + this.assignment.items.stride);
  }

  touchAll(): void {
    for (let i = 0; i < this.all.length; i++) this.touched.set(i, true);
  }

  /** Works out how what was touched has changed. */
  judge(isKept: bool): void {
    const touched = this.touched;
    this.costChange = this.penaltyChange = 0;
    let showsUsage = false;
    for (let i = 0; i < touched.count; i++) {
      if (this.all[touched.at(i)].readsUsage && !showsUsage) showsUsage = this.showUsage();
      this.judgeOne(touched.at(i), isKept);
    }
    touched.clear();
    if (!isKept) return;
    this.cost += this.costChange;
    this.penalty = this.violated.count ? this.penalty + this.penaltyChange : 0;
  }

  /** Adds to the weight of each that is violated. */
  press(): void {
    for (let i = 0; i < this.violated.count; i++) {
      const side = this.violated.at(i);
      this.weights[side]++;
      this.penalty += this.violations[side];
    }
  }

  resetWeights(): void {
    this.weights.fill(1);
    this.penalty = 0;
    for (let i = 0; i < this.violated.count; i++) this.penalty += this.violations[this.violated.at(i)];
  }

  private touch(key: i32): void {
    for (let i = this.readers.begin(key); i < this.readers.end(key); i++) {
      this.touched.set(this.readers.number(i), true);
    }
  }

  private showUsage(): bool {
    const items = this.assignment.items;
    for (let i = 0; i < items.usageFlags.length; i++) {
      items.usageFlags[i].value = i64(this.sizes[items.places[items.usageFlags[i].number]] > 0);
    }
    this.work += items.usageFlags.length;
    return true;
  }

  private judgeOne(side: i32, isKept: bool): void {
    const judged = this.all[side];
    const part = this.parts[side];
    let cost: f64 = 0;
    let violation: f64 = 0;
    if (part < 0 || this.sizes[part]) {
      const start = mark();
      this.assignment.items.part.value = part + 1;
      if (judged.weight) {
        const value = valueOf(judged.form);
        if (value == UNDEFINED) violation = 1;
        else cost = judged.weight * <f64> value;
      } else violation = violationOf(judged.form, true);
      release(start);
      this.work += WORK_PER_NODE * (nodeOf(judged.form).size + 2 * judged.items.length);
    }
    this.costChange += cost - this.costs[side];
    this.penaltyChange += this.weights[side] * (violation - this.violations[side]);
    if (!isKept) return;
    this.costs[side] = cost;
    this.violations[side] = violation;
    this.violated.set(side, violation > 0);
  }
}
