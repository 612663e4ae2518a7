/**
 * Looks only at violations. Once there is a solution, the next has to be better, which is one more constraint. This
 * suits a goal that few moves change, such as a number of bins.
 */
import { work } from "../network/propagate";
import { Phase } from "./phase";
import { Walk } from "./walk";

/** A run that keeps no move for this part of its length has frozen. */
const FROZEN = 0.04;
/** Temperatures, in usual steps of a violation. At the first, one move in twelve that takes such a step is kept. */
const HOT = 0.4;
/** At these next to none is. They are in the finest steps that a coarse constraint may take. */
const COLD = 0.12;
const COLD_WHEN_WEIGHING = 0.1;
/** The bound on the goal costs this many times a constraint, or the walk would just go back to the last solution. */
const PRICE_OF_BOUND = 100;
/** The moves without a descent that are taken for a local minimum. Runs take turns with 1, 4 and 16 times this. */
const LEAST_PATIENCE = 100;
/** A violated constraint gains the weight that makes it cost this many usual steps more, and at least 1. */
const RAISE = 0.25;
/** Once there have been this many raises for each constraint, and a few, weights keep this much of what they gained. */
const RAISES_PER_DECAY = 0.1;
const FEW_RAISES = 10;
const WEIGHT_DECAY = 0.8;

export class Mending extends Phase {
  private solutions: i32 = 0;
  /** Moves since the cost last fell. */
  private idle: i32 = 0;
  private patience: i32 = 0;
  private raises: i32 = 0;
  /** The walk's count of moves kept, and how far the run had gone when that last grew. */
  private kept: i64 = 0;
  private keptAt: f64 = 0;

  /** It gets out of a local minimum by making what is violated there weigh more, or else by heat. */
  constructor(walk: Walk, private weighs: bool) {
    super(walk);
  }

  get isReady(): bool {
    return this.walk.isConstrained || !this.walk.solutions || !this.walk.best.length ||
      this.walk.model.goals[0].guide !== null;
  }

  begin(): void {
    const walk = this.walk;
    const groups = walk.model.groups;
    walk.pulled = walk.guide = null;
    walk.bandit.aimedShare = 1;
    this.tighten();
    this.resetWeights();
    this.measure();
    let coarsest: f64 = 1;
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      group.price = (group.isBound ? PRICE_OF_BOUND : 1) / group.step;
      if (!group.isBound) coarsest = max(coarsest, group.step);
    }
    this.cold = (this.weighs ? COLD_WHEN_WEIGHING : COLD) / coarsest;
    this.hot = this.weighs ? this.cold : HOT;
    this.patience = LEAST_PATIENCE << <i32> (this.runs % 3 * 2);
    this.keptAt = 0;
    this.tick();
  }

  tick(): void {
    this.cool();
    if (this.weighs) return;
    // Once nothing moves, the rest of the run would be wasted.
    if (this.walk.kept != this.kept) this.keptAt = this.progress;
    else if (this.progress - this.keptAt > FROZEN) this.endEarly();
    this.kept = this.walk.kept;
  }

  moved(): void {
    const walk = this.walk;
    if (walk.solutions != this.solutions) {
      this.tighten();
      // Success earns more time, at much the same heat.
      this.began += (work - this.began) >> 3;
    }
    if (!this.weighs) return;
    if (walk.descended) this.idle = 0;
    else if (++this.idle >= this.patience) this.raise();
  }

  private tighten(): void {
    const walk = this.walk;
    do {
      this.solutions = walk.solutions;
      this.bound(walk.solutions && walk.best.length ? walk.best[this.level] - 1 : 0);
    } while (walk.solutions != this.solutions);
  }

  private raise(): void {
    const violated = this.walk.violated;
    const constraints = this.walk.model.constraints;
    this.idle = 0;
    for (let i = 0; i < violated.count; i++) {
      // A near miss of a coarse constraint costs next to nothing, and needs all the more weight to be felt.
      const constraint = violated.at(i);
      constraint.weight += max(RAISE * constraint.group.step / <f64> constraint.violation.value, 1);
    }
    this.raises += violated.count;
    if (this.raises < constraints.length * RAISES_PER_DECAY + FEW_RAISES) return;
    this.raises = 0;
    for (let i = 0; i < constraints.length; i++) {
      constraints[i].weight = 1 + (constraints[i].weight - 1) * WEIGHT_DECAY;
    }
  }
}
