/** Makes one move at a time, keeps or undoes it, and remembers the best solution that it passes. */
import { Model } from "../model";
import { Trait } from "../moves/move";
import { blame } from "../network/blame";
import { Violated } from "../network/constraint";
import { asCell, Cell, Kind, Node } from "../network/node";
import * as network from "../network/propagate";
import { below, smallish } from "../random";
import { anyLive } from "../state/holder";
import { Arm, Bandit } from "./bandit";
import { allMoves } from "./catalogue";
import { Journal } from "./excursion";
import { beginRepair, Repair, repair } from "./repair";

/** What choosing and judging a move costs, in units of work. */
const OVERHEAD = 8;
/** One move in this many is worked out in full, whatever it breaks. */
const FULL_TRIAL_ODDS = 32;
const TOLERANCES = 4096;
/** The usual age is that of the last thousand descents, and one lucky step counts for no more than this many of them. */
const AGE_SMOOTHING = 0.001;
const MOST_NOVELTY = 30;
/** Below this, a cost is an error of rounding. */
export const NOTHING = 1e-9;
/** What the bandit counts as gained by a kept move that leaves the cost as it is; one that lowers it gains its novelty. */
const SIDEWAYS_GAIN = 0.001;

export class Walk {
  violated: Violated;
  bandit: Bandit = changetype<Bandit>(0);
  /** Takes its place in a run that has moves of its own. */
  narrowed: Bandit | null = null;
  isConstrained: bool;
  private hasCostlyGoal: bool = false;
  temperature: f64 = 1;
  /** The goal whose changes count beside the violations, if any. */
  pulled: Node | null = null;
  /** And its guide, with what a unit of that counts for. */
  guide: Node | null = null;
  guidance: f64 = 0;
  private goalBefore: i64 = 0;
  private guideBefore: i64 = 0;
  /** Whether the last move was kept and lowered the cost. */
  descended: bool = false;
  kept: i64 = 0;
  /** How many solutions have been the best so far, and the goals' values in the last. */
  solutions: i32 = 0;
  best: StaticArray<i64>;
  private journal: Journal = changetype<Journal>(0);
  private bestCells: StaticArray<i64>;
  /** The cells that may differ from the best solution's. */
  private strayed: StaticArray<i32>;
  private strayedCount: i32 = 0;
  /** When each cell last changed, in work; and for the cells of this step, how long they had stood, and how many they are. */
  private changed: StaticArray<i64>;
  private ages: i64 = 0;
  private aged: i32 = 0;
  private usualAge: f64 = 1;
  private hasStrayed: StaticArray<bool>;
  /** Draws from the exponential distribution: by how many temperatures a move may raise the cost. */
  private tolerances: StaticArray<f32> = new StaticArray<f32>(TOLERANCES);

  constructor(public model: Model) {
    const cells = model.layout.cells;
    let constrained = false;
    for (let i = 0; i < model.groups.length; i++) if (!model.groups[i].isBound) constrained = true;
    this.isConstrained = constrained;
    this.violated = new Violated(model.constraints.length);
    this.best = new StaticArray<i64>(model.goals.length);
    this.bestCells = new StaticArray<i64>(cells.length);
    this.changed = new StaticArray<i64>(cells.length).fill(network.work);
    this.strayed = new StaticArray<i32>(cells.length);
    this.hasStrayed = new StaticArray<bool>(cells.length);
    for (let i = 0; i < model.goals.length; i++) {
      if (model.goals[i].node.level >= model.cheapLevels) this.hasCostlyGoal = true;
    }
    this.journal = new Journal(this);
    this.bandit = new Bandit(allMoves(model.grids, this.journal), model.layout.families, constrained);
    for (let i = 0; i < cells.length; i++) this.stray(i);
    for (let i = 0; i < model.constraints.length; i++) this.violated.update(model.constraints[i]);
    for (let i = 0; i < TOLERANCES; i++) this.tolerances[i] = <f32> -Math.log((<f64> i + 0.5) / TOLERANCES);
  }

  get isFeasible(): bool {
    return this.violated.count == this.violated.bounds;
  }

  /** @inline */
  get dealer(): Bandit {
    const narrowed = this.narrowed;
    return narrowed === null ? this.bandit : narrowed;
  }

  step(): void {
    const arm = this.dealer.pull();
    const started = network.work;
    this.ages = this.aged = 0;
    const tolerance = this.temperature * <f64> unchecked(this.tolerances[below(TOLERANCES)]);
    const cost = arm.move.has(Trait.Compound) ? this.goOut(arm, tolerance) : this.move(arm, tolerance);
    this.descended = cost < -NOTHING;
    if (cost <= NOTHING) arm.gain += this.novelty() * (this.descended ? 1 : SIDEWAYS_GAIN);
    network.spend(OVERHEAD);
    arm.work += <f64> (network.work - started);
    arm.pulls++;
  }

  /** Propagates the cells that have been set, and repairs them while the goal is up by at most `most`. Gives the cost. */
  mend(kind: Repair, most: f64 = Infinity): f64 {
    this.beginMove();
    this.propagateWithin(most);
    while (network.penalty() > 0 && this.costOfMove() - network.penalty() <= most && repair(kind)) {
      this.propagateWithin(most);
    }
    network.spend(OVERHEAD >> 1);
    return this.costOfMove();
  }

  /** Sets cells. False if nothing came of it, and whatever was set has to be undone. */
  propose(arm: Arm): bool {
    return this.make(arm) && network.touchedCount() > 0;
  }

  /** Keeps a move that has been propagated. */
  keep(): void {
    for (let i = network.touchedCount() - 1; i >= 0; i--) {
      const node = network.touchedNode(i);
      const constraint = node.constraint;
      if (constraint !== null) this.violated.update(constraint);
      if (node.kind != Kind.Cell || asCell(node).index < 0 || node.value == network.valueBefore(i)) continue;
      const index = asCell(node).index;
      this.stray(index);
      this.ages += network.work - unchecked(this.changed[index]);
      this.aged++;
      unchecked(this.changed[index] = network.work);
    }
    network.keepMove();
    this.kept++;
    if (this.isFeasible && this.isBetter()) this.record();
  }

  /** Keeps whatever has been set, at any cost. */
  force(): void {
    network.propagate();
    this.keep();
  }

  randomise(): void {
    for (let i = 0; i < this.model.finds.length; i++) this.model.finds[i].randomise();
    this.force();
  }

  /** Sets the cells, and leaves the rest to the caller. */
  setBest(): void {
    const cells = this.model.layout.cells;
    for (let i = 0; i < this.strayedCount; i++) {
      network.setCell(cells[this.strayed[i]], this.bestCells[this.strayed[i]]);
    }
  }

  /**
   * What a step is worth to the bandit: more, the longer its cells had stood still. Counting descents alone would give
   * all the time to whatever goes up and down most easily, and starve the moves that decide the outcome.
   */
  private novelty(): f64 {
    const age = <f64> this.ages / max(this.aged, 1);
    if (this.descended) this.usualAge += (age + 1 - this.usualAge) * AGE_SMOOTHING;
    return min(age / this.usualAge, MOST_NOVELTY);
  }

  /** Comes before the move is propagated. */
  private beginMove(): void {
    beginRepair();
    this.goalBefore = valueOrZero(this.pulled);
    this.guideBefore = valueOrZero(this.guide);
  }

  /** Leaves out the costly nodes if the move costs more than `most` without them, and they can only add to that. */
  private propagateWithin(most: f64): void {
    network.propagateUpTo(this.model.cheapLevels, Infinity);
    if (network.isPropagated()) return;
    if (!this.isFeasible || this.hasCostlyGoal || this.costOfMove() <= most) network.propagate();
  }

  private costOfMove(): f64 {
    return network.penalty() + <f64> (valueOrZero(this.pulled) - this.goalBefore) +
      this.guidance * <f64> (valueOrZero(this.guide) - this.guideBefore);
  }

  /** The goal is worked out only if it might make up for the violations, and now and then to see by how much it can. */
  private move(arm: Arm, tolerance: f64): f64 {
    this.beginMove();
    const most = below(FULL_TRIAL_ODDS) != 0 || arm.repair == Repair.Chain ? tolerance + arm.relief : Infinity;
    // While nothing is violated, no later constraint can take back what an earlier one has cost.
    const cutoff = arm.repair == Repair.None && !this.violated.count ? most : Infinity;
    let cost = Infinity;
    let goesOn = this.propose(arm);
    while (goesOn && network.propagateUpTo(this.model.earlyLevels, cutoff)) {
      const penalty = network.penalty();
      if (penalty <= most) {
        this.propagateWithin(tolerance);
        cost = this.costOfMove();
        arm.relief = max(arm.relief, penalty - cost);
        if (cost <= tolerance) break;
      }
      goesOn = repair(arm.repair, arm.move);
    }
    if (cost <= tolerance) this.keep();
    else network.undoMove();
    return cost;
  }

  private goOut(arm: Arm, tolerance: f64): f64 {
    this.journal.begin(arm.repair);
    this.make(arm);
    return this.journal.end(tolerance);
  }

  private make(arm: Arm): bool {
    const family = arm.family;
    if (family === null) {
      const cell = this.culprit();
      return cell !== null && arm.move.makeAround(cell);
    }
    const holder = anyLive(family.members);
    return holder !== null && arm.move.make(holder, -1);
  }

  /** A cell to blame for a violation or, if there is none, for the goal. */
  culprit(): Cell | null {
    if (this.violated.count) {
      const violation = this.violated.at(below(this.violated.count)).violation;
      return blame(violation, -violation.value);
    }
    const pulled = this.pulled;
    return pulled === null ? null : blame(pulled, -smallish(max(pulled.value - pulled.low, 1)));
  }

  private stray(cell: i32): void {
    if (unchecked(this.hasStrayed[cell])) return;
    unchecked(this.hasStrayed[cell] = true);
    unchecked(this.strayed[this.strayedCount++] = cell);
  }

  private isBetter(): bool {
    const goals = this.model.goals;
    for (let i = 0; i < goals.length && this.solutions > 0; i++) {
      if (goals[i].node.value != this.best[i]) return goals[i].node.value < this.best[i];
    }
    return !this.solutions;
  }

  private record(): void {
    const cells = this.model.layout.cells;
    for (; this.strayedCount; this.strayedCount--) {
      const cell = this.strayed[this.strayedCount - 1];
      this.bestCells[cell] = cells[cell].value;
      this.hasStrayed[cell] = false;
    }
    for (let i = 0; i < this.best.length; i++) this.best[i] = this.model.goals[i].node.value;
    this.solutions++;
  }
}

/** @inline */
function valueOrZero(node: Node | null): i64 {
  return node === null ? 0 : node.value;
}
