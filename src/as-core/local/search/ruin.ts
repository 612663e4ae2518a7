/** Ruin and recreate, for any collection: a few changes at any cost, and then the best of some repairs, again and again. */
import { Remove } from "../moves/members";
import { asRow } from "../moves/move";
import { Nudge } from "../moves/scalars";
import { Node } from "../network/node";
import * as network from "../network/propagate";
import { below } from "../random";
import { Holder } from "../state/holder";
import { Partition } from "../state/partition";
import { Style } from "../state/plan";
import { Row } from "../state/row";
import { Excursion, Journal } from "./excursion";
import { Repair } from "./repair";
import { NOTHING } from "./walk";

/** With fewer cells, single moves do all that this could. */
const FEWEST_CELLS = 16;
/** More changes than this are seldom all made good. */
const MOST_RUINED = 4;
/** Each step back is the best of this many that blame suggests, and there are at most this many for each change. */
const CANDIDATES = 8;
const STEPS_PER_CHANGE = 2;
/** A candidate that sets more cells is no small repair. */
const MOST_CELLS = 64;

export class RuinAndRecreate extends Excursion {
  private remove: Remove = new Remove();
  private nudge: Nudge = new Nudge();
  /** The best candidate so far: its cells, and their values. */
  private cells: StaticArray<usize> = new StaticArray<usize>(MOST_CELLS);
  private values: StaticArray<i64> = new StaticArray<i64>(MOST_CELLS);
  private count: i32 = 0;

  constructor(journal: Journal) {
    super("ruin and recreate", journal);
  }

  appliesTo(holder: Holder): bool {
    if (holder.width < FEWEST_CELLS || !this.journal.walk.isConstrained) return false;
    return holder instanceof Partition || holder instanceof Row && asRow(holder).plan.style != Style.Fields;
  }

  make(holder: Holder, at: i32): bool {
    const journal = this.journal;
    const ruined = 1 + below(MOST_RUINED);
    for (let i = 0; i < ruined && holder.isLive(); i++) journal.attempt(this.ruin(holder, i ? -1 : at), Infinity);
    for (let steps = ruined * STEPS_PER_CHANGE; steps && journal.cost > NOTHING && this.findBestStep(); steps--) {
      for (let k = 0; k < this.count; k++) network.setCell(changetype<Node>(this.cells[k]), this.values[k]);
      journal.attempt(true, Infinity);
    }
    return true;
  }

  /** Takes a member out, where the size may vary, and otherwise changes one. */
  private ruin(holder: Holder, at: i32): bool {
    if (this.remove.appliesTo(holder)) return this.remove.make(holder, at);
    const cell = this.journal.walk.model.layout.cells[holder.first + below(holder.width)];
    return cell.holder!.nudge(cell, 0);
  }

  /** False if no candidate lowers the cost. */
  private findBestStep(): bool {
    const walk = this.journal.walk;
    let least = -NOTHING;
    for (let tries = CANDIDATES; tries; tries--) {
      const cell = walk.culprit();
      const isMade = cell !== null && this.nudge.makeAround(cell);
      const count = network.touchedCount();
      const cost = isMade && count <= MOST_CELLS ? walk.mend(Repair.None, least) : Infinity;
      if (cost < least) {
        least = cost;
        this.count = count;
        for (let k = 0; k < count; k++) {
          this.cells[k] = changetype<usize>(network.touchedNode(k));
          this.values[k] = network.touchedNode(k).value;
        }
      }
      network.undoMove();
    }
    return least < -NOTHING;
  }
}
