/**
 * Cools on the goal and the violations together. Prices rise while their constraints are violated and fall while all
 * hold, so the walk keeps to the edge of the feasible ground, and crosses it where that pays.
 */
import { keep, Lifetime } from "../../base/memory";
import { WIDE } from "../network/node";
import { below, fraction } from "../random";
import { Phase } from "./phase";
import { Schedule } from "./schedule";
import { Walk } from "./walk";

/** The part of a run over which the guide fades away. */
const GUIDED = 0.7;
/** The price of any violation in a strict run, in usual steps of the goal. */
const STRICT = 1000;
/** The hottest start, in usual steps of the goal, and the coldest end, in its finest: there, one in 20,000 is kept. */
const HOTTEST = 0.5;
const COLDEST = 0.1;
/** Once it is known where runs freeze, they end this far below. */
const BELOW_FREEZING = 0.6;
/** They start this many times as hot as their end. Each of the further reheats is that many times the last. */
const LEAST_REHEAT = 2.5;
const REHEAT_STEP = 3.2;
const REHEATS = 4;
/** Under heat, a move that follows blame mostly takes back the last one, which the bandit mistakes for progress. */
const AIMED_SHARE = 0.3;
/** A goal whose usual step is less than this many of its least is a count or a greatest value, and mending suits it better. */
const COARSE = 1.5;
const SHARE_IF_COARSE = 0.2;
/** In the last part of a run prices only rise, so that it ends on a solution. */
const LANDING = 0.85;
/** What a price loses in a tick while all constraints hold, and gains while one of its own does not. */
const PRICE_FALL = 0.003;
const PRICE_RISE = 0.002;
/** In usual steps of the goal. Past this, a price would only drown the others. */
const HIGHEST_PRICE = 100;
/** The most violated constraints that a tick looks at. */
const MOST_INSPECTED = 32;
/** After this many ticks away from solutions, single constraints gain this weight, every so many ticks. */
const LONG_AWAY = 100;
const WEIGHT_RISE = 0.1;
const TICKS_PER_RISE = 16;
/** The part of a run in which the walk still remembers the best solution, from which it started. */
const WARMING = 0.2;
/** A run that ends this far above the best, as a part of the goal, failed by more than luck. */
const FAR_SHORT = 0.2;
/** How a strategy's claim changes after a run that finds no better solution, or no solution at all. */
const AFTER_NO_GAIN = 0.85;
const AFTER_NO_SOLUTION = 0.5;
/** A claim stays within this factor of 1, so that no strategy is ruled out. */
const CLAIM_RANGE = 4;

/** How a run goes. A strict one keeps to solutions, which suits constraints that are easy to break and hard to mend. */
export class Strategy {
  /** Grows when it finds a better solution. */
  claim: f64;

  /** Runs that cross infeasible ground have done better on most problems, so they start with the greater claim. */
  constructor(public isGuided: bool, public isStrict: bool) {
    this.claim = isStrict ? 1 : CLAIM_RANGE;
  }
}

export abstract class Annealing extends Phase {
  protected strategies: Strategy[] = [
    new Strategy(false, false),
    new Strategy(false, true),
    new Strategy(true, false),
    new Strategy(true, true),
  ];
  private strategy: Strategy = changetype<Strategy>(0);
  private solutions: i32 = 0;
  /** For each goal, the least change that has been seen in it. */
  protected finest: StaticArray<f64>;
  private prices: StaticArray<f64>;
  private ticks: i64 = 0;
  /** The best value of this run, and the temperature at which it came. */
  protected lowest: i64 = 0;
  protected lowestAt: f64 = 0;
  private strayed: i32 = 0;
  /** What the guide counts for at the start of this run. */
  private guidance: f64 = 0;

  constructor(walk: Walk) {
    super(walk);
    this.finest = new StaticArray<f64>(walk.model.goals.length).fill(Infinity);
    this.prices = new StaticArray<f64>(walk.model.groups.length);
  }

  protected get claim(): f64 {
    const isCoarse = this.runs > 0 && this.walk.isConstrained && this.usualStep < this.leastStep * COARSE;
    return this.share * this.merit * (isCoarse ? SHARE_IF_COARSE : 1);
  }

  get isReady(): bool {
    return this.walk.solutions > 0 && this.walk.best.length > 0;
  }

  begin(): void {
    const walk = this.walk;
    const groups = walk.model.groups;
    walk.pulled = walk.model.goals[this.level].node;
    const strategy = this.strategy = this.anyStrategy();
    walk.guide = strategy.isGuided ? walk.model.goals[this.level].guide : null;
    this.solutions = walk.solutions;
    this.guidance = 1 / <f64> (1 << 2 * below(3));
    walk.bandit.aimedShare = AIMED_SHARE;
    walk.setBest();
    this.bound(WIDE);
    this.resetWeights();
    this.measure();
    for (let i = 0; i < groups.length; i++) {
      groups[i].price = strategy.isStrict
        ? this.usualStep * STRICT
        : max(this.prices[i], this.usualStep / groups[i].step);
    }
    this.finest[this.level] = min(this.finest[this.level], this.leastStep);
    this.heat();
    this.lowest = WIDE;
    this.lowestAt = 0;
    this.tick();
  }

  tick(): void {
    const walk = this.walk;
    const violated = walk.violated;
    const groups = walk.model.groups;
    const temperature = this.cool();
    const left = max(1 - this.progress / GUIDED, 0);
    walk.guidance = this.guidance * left * left;
    if (this.strategy.isStrict) return;
    this.ticks++;
    this.strayed = violated.count ? this.strayed + 1 : 0;
    for (let i = 0; i < groups.length && !violated.count && this.progress < LANDING; i++) {
      groups[i].price = max(groups[i].price * (1 - PRICE_FALL), temperature / groups[i].step);
    }
    for (let i = 0; i < min(violated.count, MOST_INSPECTED); i++) {
      const constraint = violated.at(violated.count > MOST_INSPECTED ? below(violated.count) : i);
      const group = constraint.group;
      if (this.strayed > LONG_AWAY && !(this.strayed % TICKS_PER_RISE)) constraint.weight += WEIGHT_RISE;
      if (group.raised == this.ticks) continue;
      group.raised = this.ticks;
      group.price = min(group.price * (1 + PRICE_RISE), this.usualStep * HIGHEST_PRICE);
    }
  }

  moved(): void {
    const walk = this.walk;
    if (walk.violated.count || walk.pulled!.value >= this.lowest || this.progress < WARMING) return;
    this.finest[this.level] = min(this.finest[this.level], <f64> (this.lowest - walk.pulled!.value));
    this.lowest = walk.pulled!.value;
    this.lowestAt = walk.temperature;
  }

  finish(): void {
    const groups = this.walk.model.groups;
    const strategy = this.strategy;
    strategy.claim = this.claimAfterRun(strategy.claim);
    for (let i = 0; i < groups.length && !strategy.isStrict; i++) this.prices[i] = this.lowestAt ? 0 : groups[i].price;
  }

  /** Of one of the ways in which the run went. */
  protected claimAfterRun(claim: f64): f64 {
    const factor = this.walk.solutions > this.solutions ? 2 : this.lowestAt ? AFTER_NO_GAIN : AFTER_NO_SOLUTION;
    return min(max(claim * factor, 1 / <f64> CLAIM_RANGE), CLAIM_RANGE);
  }

  protected get fellFarShort(): bool {
    return <f64> (this.lowest - this.walk.best[this.level]) > FAR_SHORT * abs(<f64> this.lowest);
  }

  /** Picks the temperatures of the run that begins. */
  protected abstract heat(): void;

  private anyStrategy(): Strategy {
    const strategies = this.strategies;
    let total: f64 = 0;
    let chosen = strategies[0];
    for (let i = 0; i < strategies.length; i++) {
      if (strategies[i].isGuided && this.walk.model.goals[this.level].guide === null) continue;
      if (fraction() * (total += strategies[i].claim) <= strategies[i].claim) chosen = strategies[i];
    }
    return chosen;
  }
}

/** Warms the best solution a little, and lets it settle. This keeps most of what is good in it. */
export class Reheating extends Annealing {
  /** For each goal, the temperature at which its runs have stopped improving; 0 until one has. */
  private frozen: StaticArray<f64>;
  /** The claim of each reheat, and the one that this run has. */
  private claims: StaticArray<f64> = new StaticArray<f64>(REHEATS).fill(1);
  private reheat: i32 = 0;

  constructor(walk: Walk) {
    super(walk);
    this.frozen = new StaticArray<f64>(walk.model.goals.length);
  }

  protected heat(): void {
    const frozen = this.frozen[this.level];
    const finest = this.finest[this.level];
    const hottest = this.usualStep * HOTTEST;
    this.cold = min(frozen ? frozen * BELOW_FREEZING : finest * COLDEST, hottest / 4);
    for (let i = 0, total = 0.0; i < REHEATS; i++) {
      if (fraction() * (total += this.claims[i]) <= this.claims[i]) this.reheat = i;
    }
    this.hot = frozen
      ? min(this.cold * LEAST_REHEAT * Math.exp(Math.log(REHEAT_STEP) * this.reheat), hottest)
      : hottest;
  }

  finish(): void {
    const frozen = this.frozen[this.level];
    const seen = max(this.lowestAt, COLDEST);
    const finest = this.finest[this.level];
    if (frozen) this.claims[this.reheat] = this.claimAfterRun(this.claims[this.reheat]);
    // A run that ends far above the best never froze, so the next has to cool much further.
    if (this.fellFarShort && seen < 2 * this.cold) {
      this.frozen[this.level] = max(seen / 4, min(seen, finest * 2 * COLDEST));
    } else if (this.lowestAt) this.frozen[this.level] = frozen ? Math.sqrt(frozen * seen) : seen;
    super.finish();
  }
}

/** Melts the solution, and cools it all the way. A few long runs of this do better than many short ones. */
export class Cooling extends Annealing {
  /** For each goal that has had a run. */
  private schedules: Map<i32, Schedule> = new Map();

  constructor(walk: Walk) {
    super(walk);
    // Few runs are long enough to compare, so there is little time to try the less likely.
    for (let i = 0; i < this.strategies.length; i++) {
      this.strategies[i].claim = this.strategies[i].isStrict ? 1 / <f64> CLAIM_RANGE : CLAIM_RANGE;
    }
  }

  protected heat(): void {
    if (!this.schedules.has(this.level)) {
      const finest = this.finest[this.level];
      // The network's bound on a sum of costs may be far below 0, which would make the last falls look slight.
      const low = this.walk.pulled!.low;
      const floor = <f64> (this.walk.best[this.level] > 0 ? max(low, 0) : low) - finest;
      this.schedules.set(this.level, new Schedule(this.usualStep * HOTTEST, finest * COLDEST, floor));
      keep(Lifetime.Parameters);
    }
    const schedule = this.schedules.get(this.level);
    schedule.plan(<f64> this.walk.best[this.level]);
    this.hot = schedule.advance(0, 0);
  }

  /** Where melting loses more than a run can win back, the time is better spent on reheating. */
  finish(): void {
    if (this.fellFarShort) this.merit /= 2;
    super.finish();
  }

  protected cool(): f64 {
    const walk = this.walk;
    return walk.temperature = this.schedules.get(this.level).advance(this.progress, <f64> walk.pulled!.value);
  }
}
