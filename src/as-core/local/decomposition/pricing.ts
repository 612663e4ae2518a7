/**
 * Finds the cheapest way to fill one line, given a price for each link. That is a shortest path in the line's diagram.
 * A counter that such paths keep breaking is folded into the diagram; a beam search sees to those that do not fit.
 */
import { keep, Lifetime } from "../../base/memory";
import { spend } from "../network/propagate";
import { Automaton, Step } from "./automaton";
import { Beam } from "./beam";
import { Column } from "./column";
import { Counter } from "./counter";
import { Tariff } from "./decomposition";
import { Diagram } from "./diagram";
import { Folder } from "./folder";

/** In place of an option that a position is held to. */
export const FREE: u8 = 255;
/** A counter is folded in once it has spoilt this many shortest paths. */
const MISSES_TO_FOLD = 3;
/** A shortest path that costs no more than this above its bound is taken as it is. */
const CLOSE_ENOUGH = 1e-3;
/** How many arcs of a shortest path make a unit of work. */
const ARCS_PER_WORK = 2;

/** What the lines take turns to use. */
export class Workspace {
  /** The cost of each step at the present prices, and of the cheapest path from each state. */
  stepCosts: StaticArray<f64> = new StaticArray<f64>(1 << 16);
  toGo: StaticArray<f64>;
  /** The step at each position of the path that was found. */
  path: StaticArray<i32>;

  constructor(public folder: Folder, public beam: Beam, mostStates: i32, length: i32) {
    this.toGo = new StaticArray<f64>(mostStates);
    this.path = new StaticArray<i32>(length);
  }
}

export class Pricer {
  steps: Step[];
  /** The option that each position is held to, or FREE. */
  fixed: StaticArray<u8>;
  /** What each option of each position is favoured by. */
  bonuses: StaticArray<f64>;
  private diagram: Diagram;
  private counters: Counter[] = [];
  /** Those that are not folded in. */
  private loose: Counter[] = [];

  constructor(automaton: Automaton, tariffs: Tariff[], private workspace: Workspace, public optionCount: i32) {
    const length = workspace.path.length;
    this.steps = automaton.steps;
    this.bonuses = new StaticArray<f64>(length * optionCount);
    this.diagram = automaton.diagram!;
    this.fixed = new StaticArray<u8>(length).fill(FREE);
    for (let i = 0; i < tariffs.length; i++) this.counters.push(new Counter(tariffs[i], i, this.steps, length));
    this.loose = this.counters.slice();
  }

  /** The most links that a column of this line can list. */
  get mostLinks(): i32 {
    const most = new StaticArray<i32>(this.fixed.length);
    let total = 0;
    for (let i = 0; i < this.steps.length; i++) {
      const step = this.steps[i];
      total += max(step.links.length - most[step.position], 0);
      most[step.position] = max(most[step.position], step.links.length);
    }
    return total;
  }

  allows(column: Column): bool {
    for (let i = 0; i < this.fixed.length; i++) {
      if (unchecked(this.fixed[i] != FREE && this.fixed[i] != column.options[i])) return false;
    }
    return true;
  }

  /** Looks for a path that costs less than `limit` at these prices, and gives its cost, or infinity. */
  search(prices: StaticArray<f64>, limit: f64): f64 {
    const workspace = this.workspace;
    const loose = this.loose;
    this.priceSteps(prices);
    const distance = this.findDistances();
    let bound = distance;
    for (let i = 0; i < loose.length; i++) bound += loose[i].boundAt(0, 0);
    if (bound >= limit) return Infinity;
    this.followShortest();
    let cost = distance;
    for (let i = 0; i < loose.length; i++) {
      loose[i].total = this.totalOnPath(loose[i]);
      cost += loose[i].boundAt(workspace.path.length, loose[i].total);
    }
    if (cost > bound + CLOSE_ENOUGH) {
      cost = min(cost, workspace.beam.search(this.diagram, this.steps, loose, workspace, min(cost, limit)));
    }
    for (let i = 0; i < loose.length; i++) loose[i].steer();
    if (this.foldMissed(cost == Infinity && limit == Infinity ? 1 : MISSES_TO_FOLD) && cost >= limit) {
      return this.search(prices, limit);
    }
    return cost < limit ? cost : Infinity;
  }

  /** Writes the path that was last found. */
  fill(column: Column): void {
    const path = this.workspace.path;
    column.clear();
    for (let i = 0; i < path.length; i++) column.add(this.steps[path[i]]);
    for (let i = 0; i < this.counters.length; i++) {
      column.cost += this.counters[i].costOf(this.totalOnPath(this.counters[i]));
    }
    this.favour(column);
  }

  favour(column: Column): void {
    let bonus: f64 = 0;
    for (let i = 0; i < column.options.length; i++) {
      bonus += unchecked(this.bonuses[i * this.optionCount + column.options[i]]);
    }
    column.bonus = bonus;
  }

  private priceSteps(prices: StaticArray<f64>): void {
    const costs = this.workspace.stepCosts;
    for (let i = 0; i < this.steps.length; i++) {
      const step = unchecked(this.steps[i]);
      const fixed = unchecked(this.fixed[step.position]);
      let cost = fixed == FREE || <i32> fixed == step.option
        ? step.cost - unchecked(this.bonuses[step.position * this.optionCount + step.option])
        : Infinity;
      for (let k = 0; k < step.links.length; k++) cost += unchecked(prices[step.links[k]] * step.weights[k]);
      unchecked(costs[i] = cost);
    }
    for (let k = 0; k < this.loose.length; k++) {
      const counter = this.loose[k];
      for (let i = 0; i < this.steps.length && counter.multiplier; i++) {
        unchecked(costs[i] += counter.multiplier * this.steps[i].amounts[counter.index]);
      }
    }
    spend(this.steps.length);
  }

  /** Gives the root's. */
  private findDistances(): f64 {
    const diagram = this.diagram;
    const firstArcs = diagram.firstArcs;
    const targets = diagram.targets;
    const steps = diagram.steps;
    const costs = this.workspace.stepCosts;
    const toGo = this.workspace.toGo;
    const ends = diagram.finalCosts.length;
    for (let state = 0; state < ends; state++) toGo[state] = diagram.finalCosts[state];
    for (let state = ends, arc = 0, count = diagram.stateCount; state < count; state++) {
      let least = Infinity;
      for (const end = unchecked(firstArcs[state + 1]); arc < end; arc++) {
        const cost = unchecked(costs[steps[arc]] + toGo[targets[arc]]);
        least = select(cost, least, cost < least);
      }
      unchecked(toGo[state] = least);
    }
    spend(targets.length / ARCS_PER_WORK);
    return toGo[diagram.root];
  }

  private followShortest(): void {
    const diagram = this.diagram;
    const workspace = this.workspace;
    for (let position = 0, state = diagram.root; position < workspace.path.length; position++) {
      let arc = diagram.firstArcs[state];
      while (workspace.stepCosts[diagram.steps[arc]] + workspace.toGo[diagram.targets[arc]] > workspace.toGo[state]) {
        arc++;
      }
      workspace.path[position] = diagram.steps[arc];
      state = diagram.targets[arc];
    }
  }

  private totalOnPath(counter: Counter): i32 {
    const path = this.workspace.path;
    let total = 0;
    for (let i = 0; i < path.length; i++) total += unchecked(this.steps[path[i]].amounts[counter.index]);
    return total;
  }

  /** Folds in the counter that has been missed most, if that is this often. Says whether it did. */
  private foldMissed(misses: i32): bool {
    let worst = -1;
    for (let i = 0; i < this.loose.length; i++) {
      const counter = this.loose[i];
      if (counter.isTooWide || counter.misses < misses) continue;
      if (worst < 0 || counter.misses > this.loose[worst].misses) worst = i;
    }
    if (worst < 0) return false;
    const folded = this.workspace.folder.fold(this.loose[worst], this.diagram, this.steps);
    if (folded === null) {
      this.loose[worst].isTooWide = true;
      return false;
    }
    this.diagram = folded;
    this.loose.splice(worst, 1);
    keep(Lifetime.Parameters);
    return true;
  }
}
