/** One schedule: the order in which its tasks are placed, their options, and the times that follow. */
import { copyInto } from "../arrays";

export class Plan {
  /** Each task comes after those that must precede it. */
  list: StaticArray<i32>;
  starts: StaticArray<i64>;
  /** For each choice. */
  options: StaticArray<i32>;
  /** The greatest start plus exit, which is the makespan where there is one. */
  span: i64 = i64.MAX_VALUE;
  cost: f64 = Infinity;
  violation: f64 = Infinity;

  constructor(tasks: i32, choices: i32) {
    this.list = new StaticArray<i32>(tasks);
    this.starts = new StaticArray<i64>(tasks);
    this.options = new StaticArray<i32>(choices);
  }

  copy(other: Plan): void {
    copyInto(this.list, other.list);
    copyInto(this.starts, other.starts);
    copyInto(this.options, other.options);
    this.span = other.span;
    this.cost = other.cost;
    this.violation = other.violation;
  }

  isBetterThan(other: Plan): bool {
    return this.violation != other.violation ? this.violation < other.violation : this.cost < other.cost;
  }
}

/** The sum of the differences between their starts. */
export function distance(a: Plan, b: Plan): i64 {
  let sum: i64 = 0;
  for (let i = 0; i < a.starts.length; i++) sum += abs(unchecked(a.starts[i] - b.starts[i]));
  return sum;
}
