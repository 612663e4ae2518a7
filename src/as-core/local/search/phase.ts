/** A way of steering the walk, which is used in runs of growing length. */
import { Trait } from "../moves/move";
import { WIDE } from "../network/node";
import * as network from "../network/propagate";
import { below } from "../random";
import { Walk } from "./walk";

/** The moves that `measure` tries, and the most of a run that it may take. Its results need only be of the right size. */
const SAMPLES = 400;
const MOST_MEASURING = 0.1;
/** A first run has this much work for each cell, which is some tens of moves, and a small problem has a little more. */
const FIRST_WORK_PER_CELL = 1000;
const EXTRA_CELLS = 20;

export abstract class Phase {
  /** The work that its runs have had, and how many there have been. */
  spent: f64 = 0;
  runs: i32 = 0;
  /** Its claim on the search's time, which grows when it finds a better solution. */
  merit: f64 = 1;
  /** Its claim beside the other phases, whatever its merit, and how much longer each run is than the last. */
  share: f64 = 1;
  growth: f64 = 1;
  /** The work of one run, and where the present one began. */
  length: f64;
  began: i64 = 0;
  /** False once the run has nothing left to do. */
  isGoing: bool = true;
  /** The goal that the run is to improve. */
  level: i32 = 0;
  /** After `measure`: how much a move changes that goal by, on average and at the least. */
  protected usualStep: f64 = 1;
  protected leastStep: f64 = 1;
  /** The temperatures at which the run begins and ends. */
  protected hot: f64 = 1;
  protected cold: f64 = 1;

  constructor(protected walk: Walk) {
    this.length = FIRST_WORK_PER_CELL * (walk.model.layout.cells.length + EXTRA_CELLS);
  }

  withClaim(share: f64, growth: f64): Phase {
    this.share = share;
    this.growth = growth;
    return this;
  }

  /** The phase for which this is least goes next. Half of that run is counted, or a long one would get ahead. */
  get due(): f64 {
    return this.spent + this.length / (2 * this.claim);
  }

  protected get claim(): f64 {
    return this.share * this.merit;
  }

  /** Counts the work of the run that ends. */
  charge(): void {
    this.spent += <f64> (network.work - this.began) / this.claim;
  }

  /** Whether it has anything to go by. */
  get isReady(): bool {
    return true;
  }

  /** From 0 to 1 in the course of a run. */
  get progress(): f64 {
    return <f64> (network.work - this.began) / this.length;
  }

  abstract begin(): void;

  step(): void {
    this.walk.step();
    this.moved();
  }

  /** Comes after every few moves. */
  abstract tick(): void;

  /** Comes after every move. */
  moved(): void {}

  finish(): void {}

  /** The time that it gives up still counts as spent. */
  protected endEarly(): void {
    this.began = network.work - <i64> this.length - 1;
  }

  /** Sets the temperature for this point of the run, and gives it. */
  protected cool(): f64 {
    return this.walk.temperature = this.hot * Math.exp(Math.log(this.cold / this.hot) * this.progress);
  }

  /** Holds the goals before `level` at their best values, and this one at `limit` if that is lower than it can be. */
  protected bound(limit: i64): void {
    const walk = this.walk;
    for (let i = 0; i < walk.model.goals.length; i++) {
      const goal = walk.model.goals[i];
      const wanted = !walk.solutions || i > this.level ? WIDE : i < this.level ? walk.best[i] : limit;
      network.setCell(goal.limit, min(wanted, goal.node.high));
    }
    walk.force();
  }

  protected resetWeights(): void {
    const constraints = this.walk.model.constraints;
    for (let i = 0; i < constraints.length; i++) constraints[i].weight = 1;
  }

  /** Tries some moves, to find the units in which violations and the goal change. */
  protected measure(until: f64 = MOST_MEASURING): void {
    const walk = this.walk;
    const model = walk.model;
    const goal = model.goals.length ? model.goals[this.level].node : null;
    let total: f64 = 0;
    let count: f64 = 0;
    let least = Infinity;
    for (let sample = 0; sample < SAMPLES && this.progress < until; sample++) {
      const arm = walk.bandit.arms[below(walk.bandit.arms.length)];
      if (arm.move.has(Trait.Small) && walk.propose(arm)) {
        network.propagate();
        for (let i = network.touchedCount() - 1; i >= 0; i--) {
          const node = network.touchedNode(i);
          const change = abs(<f64> node.value - <f64> network.valueBefore(i));
          if (!change) continue;
          if (node.constraint !== null) node.constraint!.group.note(change);
          if (node != goal) continue;
          total += change;
          count++;
          least = min(least, change);
        }
      }
      network.undoMove();
    }
    if (count) {
      this.usualStep = total / count;
      this.leastStep = least;
    }
    for (let i = 0; i < model.groups.length; i++) model.groups[i].settle(this.usualStep);
  }
}
