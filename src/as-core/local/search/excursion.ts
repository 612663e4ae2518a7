/**
 * Moves that are made of many small steps, and kept or taken back as a whole. They cross ground where no single step
 * pays: a depot costs the same until its last customer has gone, and a new one is dear for its first.
 */
import { Move, Trait } from "../moves/move";
import { Kind, Node } from "../network/node";
import * as network from "../network/propagate";
import { Repair } from "./repair";
import { NOTHING, Walk } from "./walk";

/** An excursion that would change more cells than this stops where it is. */
const MOST_CHANGES = 8192;

/** The steps of the excursion in hand. */
export class Journal {
  /** What they have cost, and how many changes of cells they have made. */
  cost: f64 = 0;
  changes: i32 = 0;
  private repair: Repair = Repair.None;
  /** Each cell that has been changed, in order, with the value that it had. */
  private cells: StaticArray<usize> = new StaticArray<usize>(MOST_CHANGES);
  private values: StaticArray<i64> = new StaticArray<i64>(MOST_CHANGES);

  constructor(public walk: Walk) {}

  begin(repair: Repair): void {
    this.cost = this.changes = 0;
    this.repair = repair;
  }

  /** Gives what it cost. If that is more than the tolerance, everything is as it was. */
  end(tolerance: f64): f64 {
    if (!this.changes) return Infinity;
    const cost = this.cost;
    if (cost > tolerance) this.goBack(0, 0);
    return cost;
  }

  /** What the cells that have been set would cost, if `isMade`. They are undone. Past `most`, the answer may be low. */
  trial(isMade: bool, most: f64): f64 {
    const cost = isMade ? this.walk.mend(Repair.None, most) : Infinity;
    network.undoMove();
    return cost;
  }

  /** Keeps the cells that have been set as a step, if it costs at most `most` and, with `lawful`, breaks nothing. */
  attempt(isMade: bool, most: f64, lawful: bool = false): bool {
    const cost = isMade ? this.walk.mend(this.repair, most) : 0;
    const count = network.touchedCount();
    if (!isMade || cost > most || lawful && network.penalty() > NOTHING || this.changes + count > MOST_CHANGES) {
      network.undoMove();
      return false;
    }
    for (let i = 0; i < count; i++) {
      if (network.touchedNode(i).kind != Kind.Cell) continue;
      this.cells[this.changes] = changetype<usize>(network.touchedNode(i));
      this.values[this.changes++] = network.valueBefore(i);
    }
    this.cost += cost;
    this.walk.keep();
    return true;
  }

  /** To when there had been that many changes, at that cost. */
  goBack(changes: i32, cost: f64): void {
    while (this.changes > changes) {
      this.changes--;
      network.setCell(changetype<Node>(this.cells[this.changes]), this.values[this.changes]);
    }
    this.walk.force();
    this.cost = cost;
  }
}

/** Its `make` takes its steps through the journal, and leaves no cell set. */
export abstract class Excursion extends Move {
  constructor(name: string, protected journal: Journal) {
    super(name, Trait.Compound | Trait.Displacing);
  }
}
