/**
 * For an objective that is a peak or the cost of the classes in use, or none: repairs until nothing is broken, then asks
 * for better by lowering the peak's limit or by emptying a class, and repairs again.
 */
import { Assignment } from "../../../structure/assignment/assignment";
import { below, coin } from "../../random";
import { construct, empty, evict } from "./greedy";
import { Keeper } from "./keeper";
import { Placement } from "./placement";
import { Repair } from "./repair";

/** The steps for each item that a first attempt at a bound gets. Each failed attempt makes the next this much longer. */
const FIRST_PATIENCE = 20;
const PATIENCE_GROWTH = 1.25;
const MOST_PATIENCE = 1e8;

/** Empties classes until no more are used than may be, and leaves no others open. */
export function keepWithinMostUsed(placement: Placement): void {
  const most = placement.assignment.mostUsed;
  if (placement.used.count < most || most == placement.assignment.items.classes) return;
  placement.shutUnused();
  for (let tries = placement.stride; tries && placement.used.count > most; tries--) {
    empty(placement, smallClass(placement));
  }
  if (placement.used.count > most) placement.openAll();
}

/** The smallest of a few classes in use, leaving aside those that a row on the classes needs. */
function smallClass(placement: Placement): i32 {
  const used = placement.used;
  let best = used.any();
  let least = Infinity;
  for (let i = 0; i < used.count; i++) {
    const value = used.at(i);
    let harm: f64 = 0;
    if (placement.assignment.hasUsageRows) {
      placement.rows.noteTerm(placement.assignment.options + value, -1);
      harm = max(placement.rows.tried(), 0);
    }
    const size = <f64> placement.sizes[value] * (1 + below(4)) + harm * 4 * placement.values.length;
    if (size >= least) continue;
    least = size;
    best = value;
  }
  return best;
}

export class Tightening extends Keeper {
  private placement: Placement;
  private repair: Repair;
  private patience: f64 = 0;
  private stepsLeft: i64 = 0;
  /** Whether it can ask for nothing better, or has no placement that it may work on. */
  private isIdle: bool = false;

  constructor(assignment: Assignment) {
    super("tabu search on assignments", assignment);
    const placement = new Placement(assignment);
    this.placement = placement;
    this.repair = new Repair(placement);
  }

  run(work: i64): i64 {
    const placement = this.placement;
    const start = placement.work;
    if (!placement.isWhole) this.begin();
    placement.show();
    do {
      this.moves++;
      if (this.isIdle) break;
      if (placement.isFeasible) this.succeed();
      else if (--this.stepsLeft < 0) this.retry();
      else this.repair.step();
    } while (placement.work - start < work);
    return placement.work - start;
  }

  resume(values: StaticArray<i32>, _used: StaticArray<bool>): void {
    this.relax(values);
    this.isIdle = false;
    if (this.placement.isFeasible && this.placement.objective < this.record) this.succeed();
    else if (this.record < Infinity) this.retry();
  }

  override refuse(): void {
    super.refuse();
    this.relax(this.best);
    this.isIdle = false;
    // A kick, since the same solution would only be refused again.
    if (this.placement.used.count > 1) empty(this.placement, this.placement.used.any());
    this.placement.openAll();
  }

  private begin(): void {
    this.isIdle = !construct(this.placement);
    keepWithinMostUsed(this.placement);
    this.remember(this.placement.values, this.placement.sizes);
    this.attempt(FIRST_PATIENCE * this.best.length);
  }

  private attempt(patience: f64): void {
    this.patience = min(patience, MOST_PATIENCE);
    this.stepsLeft = <i64> this.patience;
    this.repair.restart();
  }

  private relax(values: StaticArray<i32>): void {
    this.placement.limitPeak(Infinity);
    this.placement.openAll();
    this.placement.load(values);
  }

  private succeed(): void {
    const placement = this.placement;
    this.offer(placement.objective, placement.values, placement.sizes);
    this.tighten();
    this.attempt(FIRST_PATIENCE * this.best.length);
  }

  private retry(): void {
    const placement = this.placement;
    this.repair.weighsConflicts = !this.repair.weighsConflicts && !placement.conflicts.isEmpty;
    // Classes that cost the same and are alike are as good as any others, so the attempt may as well go on.
    if (this.record < Infinity && (placement.conflicts.isEmpty || coin())) {
      this.relax(this.best);
      this.tighten();
    }
    this.attempt(this.patience * PATIENCE_GROWTH);
  }

  /** From a placement that breaks nothing. */
  private tighten(): void {
    const placement = this.placement;
    const assignment = this.assignment;
    if (assignment.peakWeight) {
      const limit = (this.record - assignment.constant) / assignment.peakWeight - 1;
      placement.limitPeak(limit);
      this.isIdle = limit < assignment.floor || !evict(placement) || placement.isFeasible && placement.peak() > limit;
      return;
    }
    this.isIdle = !assignment.hasUsageCosts;
    placement.shutUnused();
    // Where classes differ, one that is not in use may be the way forward.
    const spare = below(assignment.items.classes);
    if (
      this.patience > FIRST_PATIENCE * this.best.length && !placement.used.has(spare) && !assignment.hasEvenUsageCosts
    ) {
      placement.open.set(spare, true);
    }
    for (let tries = placement.stride; !this.isIdle && this.costOfOpen() >= this.record; tries--) {
      if (placement.open.count < 2) this.isIdle = true;
      else if (tries) empty(placement, smallClass(placement));
      else {
        placement.openAll();
        break;
      }
    }
  }

  private costOfOpen(): f64 {
    const open = this.placement.open;
    let cost = this.assignment.constant;
    for (let i = 0; i < open.count; i++) cost += this.assignment.usageCosts[open.at(i)];
    this.placement.effort += open.count;
    return cost;
  }
}
