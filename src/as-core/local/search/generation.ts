/** Where a grid falls into lines with rules of their own, as a roster does, fills whole lines by column generation. */
import { keep, Lifetime } from "../../base/memory";
import { decompose } from "../decomposition/cut";
import { Planner } from "../decomposition/planner";
import { WIDE } from "../network/node";
import * as network from "../network/propagate";
import { Phase } from "./phase";

/** Its claim is this many times greater until its first dive ends, since it has little to show before. */
const HEAD_START = 40;
/** A dive has some hundreds of rounds. If one is more work than this, moves should not have to wait for it. */
const LONG_ROUND = 5_000_000;
/** It is this many times less if some of the specification is beyond it. */
const HANDICAP = 3;
/** Moves then mend each result, for this share of the work that the dive took. */
const MENDING_SHARE = 0.5;
/** While they do: the price of a violation in usual steps of the goal, and the heat in its least. */
const PRICE = 3;
const HEAT = 0.3;

export class ColumnGeneration extends Phase {
  private planner: Planner | null = null;
  private isTried: bool = false;
  /** The walk's count of solutions when the dives last went on from its best. */
  private solutions: i32 = 0;
  /** The work of the last round and of the present dive, and what is left for mending its result. */
  private roundWork: i64 = 0;
  private diveWork: i64 = 0;
  private mendingWork: i64 = 0;

  get isReady(): bool {
    const planner = this.planner;
    if (planner === null) return !this.isTried && this.walk.model.grids.length > 0;
    if (planner.hasFailed || !this.walk.solutions) return !planner.hasFailed;
    return this.walk.best.length > 0 && planner.mayBeat(this.walk.best[0]);
  }

  protected get claim(): f64 {
    const planner = this.planner;
    if (planner === null) return this.share * HEAD_START;
    if (!planner.hasDived && this.roundWork < LONG_ROUND) return this.share * HEAD_START;
    return this.share * this.merit / (planner.decomposition.leftOut ? HANDICAP : 1);
  }

  begin(): void {
    this.level = 0;
    this.mendingWork = 0;
    if (this.planner === null) this.plan();
    if (this.planner !== null) this.bound(WIDE);
  }

  tick(): void {}

  step(): void {
    this.isGoing = this.isReady;
    if (!this.isGoing) return;
    const planner = this.planner!;
    const before = network.work;
    if (this.mendingWork > 0) {
      this.walk.step();
      this.mendingWork -= network.work - before;
    } else if (!planner.isPrepared) {
      planner.prepare();
      if (planner.isPrepared && !this.walk.solutions) this.enterResult();
    } else if (!planner.isDiving) this.beginDive();
    else {
      const hasResult = planner.advance();
      this.roundWork = network.work - before;
      this.diveWork += this.roundWork;
      if (hasResult) this.takeResult();
    }
  }

  private plan(): void {
    this.isTried = true;
    const decomposition = decompose(this.walk.model);
    if (decomposition === null) return;
    this.planner = new Planner(decomposition);
    keep(Lifetime.Parameters);
  }

  private beginDive(): void {
    const walk = this.walk;
    if (walk.solutions != this.solutions) {
      walk.setBest();
      walk.force();
      this.planner!.read();
    }
    this.solutions = walk.solutions;
    this.diveWork = 0;
    this.planner!.beginDive();
  }

  /** False if some collection would have a size that its domain does not allow. */
  private enterResult(): bool {
    const isSound = this.planner!.write();
    if (isSound) this.walk.force();
    else network.undoMove();
    return isSound;
  }

  private takeResult(): void {
    const walk = this.walk;
    const isEntered = this.enterResult();
    const isBest = isEntered && walk.isFeasible &&
      (!walk.best.length || walk.model.goals[0].node.value == walk.best[0]);
    if (isBest || !walk.solutions) {
      this.planner!.accept();
      this.solutions = walk.solutions;
    }
    if (isEntered && (!walk.isFeasible || this.planner!.decomposition.leftOut > 0)) this.beginMending();
  }

  private beginMending(): void {
    const walk = this.walk;
    const model = walk.model;
    walk.pulled = model.goals.length ? model.goals[0].node : null;
    walk.guide = null;
    this.resetWeights();
    this.measure(Infinity);
    for (let i = 0; i < model.groups.length; i++) model.groups[i].price = PRICE * this.usualStep / model.groups[i].step;
    walk.temperature = HEAT * this.leastStep;
    this.mendingWork = <i64> (MENDING_SHARE * <f64> this.diveWork);
  }
}
