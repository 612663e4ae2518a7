/** Anneals the ranges of a tree whose parents pay only for their dearest links. Other moves would only crowd that out. */
import { Move } from "../moves/move";
import { below } from "../random";
import { Links, NO_PARENT } from "../trees/links";
import { Limits, Regrow } from "../trees/regrow";
import { Annealing, Strategy } from "./annealing";
import { Bandit } from "./bandit";
import { Walk } from "./walk";

/** Temperatures, in the mean price of a parent. A run starts at the first, or at a half or a quarter of it. */
const HOT = 0.5;
const COLD = 0.03;
/** A move grows the tree some ten times, so a run needs this much more work than one of single moves. */
const LENGTH = 8;

export class Regrowing extends Annealing {
  private bandit: Bandit;
  /** The move that keeps links, and so can tell the shape of the network's tree. */
  private keeper: Regrow;
  private paid: StaticArray<f64>;
  private kept: i64 = -1;

  constructor(walk: Walk, private links: Links) {
    super(walk);
    const limits = new Limits();
    const keeper = new Regrow(links, limits, true);
    const moves: Move[] = [keeper, new Regrow(links, limits, false)];
    this.keeper = keeper;
    this.bandit = new Bandit(moves, walk.model.layout.families, false);
    this.paid = new StaticArray<f64>(links.count);
    // Its moves could not mend what they broke.
    this.strategies = [new Strategy(false, true)];
    this.length *= LENGTH;
  }

  /** However coarse the goal is. */
  protected get claim(): f64 {
    return this.share * this.merit;
  }

  begin(): void {
    this.level = 0;
    super.begin();
    this.walk.narrowed = this.bandit;
    this.keeper.noteLimits();
  }

  moved(): void {
    super.moved();
    if (this.walk.kept != this.kept && this.walk.isFeasible) this.keeper.noteLimits();
    this.kept = this.walk.kept;
  }

  protected heat(): void {
    const links = this.links;
    const prices = this.paid.fill(0);
    for (let child = 0; child < links.count; child++) {
      const parent = links.parentOf(child);
      if (parent != NO_PARENT && isFinite(links.cost(parent, child))) {
        prices[parent] = max(prices[parent], links.cost(parent, child));
      }
    }
    let total = 0.0;
    let payers = 0;
    for (let i = 0; i < links.count; i++) {
      total += prices[i];
      payers += i32(prices[i] > 0);
    }
    const usual = payers ? total / payers : 1;
    this.hot = usual * HOT / <f64> (1 << below(3));
    this.cold = usual * COLD;
  }
}
