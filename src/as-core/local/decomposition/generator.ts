/** Column generation: solves the linear relaxation over every way to fill each line, by pricing the lines in turn. */
import { below } from "../random";
import { Decomposition } from "./decomposition";
import { Link } from "./link";
import { Master } from "./master";
import { Pool } from "./pool";
import { Pricer } from "./pricing";

/** To break a link by a unit costs this many times the most that a unit of anything else does. */
const PENALTY = 20;
/** The stiffness of a link, over the geometric mean of the finest and coarsest costs. From 0.2 to 2 does about as well. */
const STIFFNESS = 0.7;
/** The turns that each line has in the master between its searches. The two then take about as long. */
const SWEEPS = 6;

/** The least and the most that any one thing costs. */
class CostRange {
  finest: f64 = Infinity;
  coarsest: f64 = 1;

  note(cost: f64): void {
    if (abs(cost) < 1 || abs(cost) == Infinity) return;
    this.finest = min(this.finest, abs(cost));
    this.coarsest = max(this.coarsest, abs(cost));
  }
}

export class Generator {
  master: Master;
  finestCost: f64;
  /** What it costs to break a link by a unit. */
  penalty: f64;
  pools: Pool[] = [];
  /** As of the last round: about what the mix costs, and a Lagrangian bound on that. */
  cost: f64 = 0;
  bound: f64 = 0;
  private turns: Pool[] = [];

  constructor(decomposition: Decomposition, pricers: Pricer[]) {
    const links: Link[] = [];
    const costs = new CostRange();
    const weights = new StaticArray<f64>(decomposition.links.length).fill(1);
    for (let i = 0; i < weights.length; i++) links.push(new Link(decomposition.links[i]));
    for (let line = 0; line < pricers.length; line++) {
      for (let i = 0; i < pricers[line].steps.length; i++) {
        const step = pricers[line].steps[i];
        costs.note(step.cost);
        for (let k = 0; k < step.links.length; k++) {
          weights[step.links[k]] = max(weights[step.links[k]], abs(step.weights[k]));
        }
      }
    }
    for (let i = 0; i < links.length; i++) {
      for (let k = 0; k < links[i].slopes.length; k++) costs.note(links[i].slopes[k] * weights[i]);
    }
    this.finestCost = min(costs.finest, costs.coarsest);
    this.penalty = PENALTY * costs.coarsest;
    const stiffness = STIFFNESS * Math.sqrt(min(costs.finest, costs.coarsest) * costs.coarsest);
    for (let i = 0; i < links.length; i++) {
      links[i].soften(PENALTY * costs.coarsest, stiffness / (weights[i] * weights[i]));
    }
    this.master = new Master(links, decomposition.constant);
    for (let line = 0; line < pricers.length; line++) this.pools.push(new Pool(pricers[line], this.master));
    this.turns = this.pools.slice();
  }

  /** Improves the mix, and then looks for a new column of each line. */
  round(): void {
    const master = this.master;
    const turns = this.turns;
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let i = 0; i < turns.length; i++) {
        const other = i + below(turns.length - i);
        const pool = turns[other];
        turns[other] = turns[i];
        turns[i] = pool;
        if (!pool.isClosed) master.improve(pool.columns, pool.count);
      }
      master.updateMultipliers();
    }
    this.cost = master.linksCost;
    this.bound = master.linksBound;
    for (let i = 0; i < turns.length; i++) {
      turns[i].generate();
      this.cost += turns[i].cost;
      this.bound += turns[i].leastCost;
    }
  }
}
