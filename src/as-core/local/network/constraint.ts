/** The constraints of a network, with their weights, and the list of those that are violated. */
import { Node } from "./node";

/** The constraints that come from one statement, and so are measured in like units. */
export class PenaltyGroup {
  /** What one unit of violation costs, before a constraint's own weight. */
  price: f64 = 1;
  /** How much a violation usually changes by. */
  step: f64 = 1;
  /** The changes seen since `step` was last settled: how many, and the sum of their logarithms. */
  private changes: f64 = 0;
  private magnitudes: f64 = 0;
  /** When its price was last raised. */
  raised: i64 = -1;

  /** A bound on the objective steers the search, but a solution need not meet it. */
  constructor(public isBound: bool = false) {}

  note(change: f64): void {
    this.changes++;
    this.magnitudes += Math.log(change);
  }

  /** A bound moves as its goal does. */
  settle(stepOfGoal: f64): void {
    if (this.isBound) this.step = stepOfGoal;
    else if (this.changes) this.step = Math.exp(this.magnitudes / this.changes);
    this.changes = this.magnitudes = 0;
  }
}

export class Constraint {
  weight: f64 = 1;
  /** Its position among the violated, or -1. */
  place: i32 = -1;

  constructor(public violation: Node, public group: PenaltyGroup) {}
}

/** As of the last move that was kept. */
export class Violated {
  count: i32 = 0;
  /** How many of them are bounds. */
  bounds: i32 = 0;
  private list: StaticArray<usize>;

  constructor(room: i32) {
    this.list = new StaticArray<usize>(room);
  }

  at(i: i32): Constraint {
    return changetype<Constraint>(unchecked(this.list[i]));
  }

  update(constraint: Constraint): void {
    const violated = constraint.violation.value != 0;
    if (violated == constraint.place >= 0) return;
    if (constraint.group.isBound) this.bounds += violated ? 1 : -1;
    if (violated) this.put(this.count++, constraint);
    else {
      this.put(constraint.place, this.at(--this.count));
      constraint.place = -1;
    }
  }

  private put(place: i32, constraint: Constraint): void {
    unchecked(this.list[place] = changetype<usize>(constraint));
    constraint.place = place;
  }
}
