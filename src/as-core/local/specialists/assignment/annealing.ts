/**
 * Simulated annealing by shifts and swaps, each judged from tables. Broken rows are allowed at a price that adapts. The
 * temperature is steered by how often a move uphill is taken, so it needs no scale from the data.
 */
import { Assignment } from "../../../structure/assignment/assignment";
import { below, coin, fraction } from "../../random";
import { construct } from "./greedy";
import { Keeper } from "./keeper";
import { copy } from "./lists";
import { Placement } from "./placement";
import { relocate } from "./relocation";
import { Repair } from "./repair";
import { keepWithinMostUsed } from "./tightening";

/** Moves between looks at the temperature and the prices. */
const PERIOD = 256;
/** The first cooling has this many moves for each item, and each later one this many times more than the last. */
const FIRST_LENGTH = 100;
const GROWTH = 1.7;
/** The share of moves that go uphill at the start, for two values; and at the end, in moves for each pass over the options. */
const HOT_RATE = 0.2;
const COLD_RATE = 0.3;
/** Under rows it runs colder, since their changing weights stir the items too. */
const HOT_RATE_UNDER_ROWS = 0.051;
const COLD_RATE_UNDER_ROWS = 0.021;
/** Room under a capacity is worth this share of what going over costs, as a Lagrange multiplier would have it. */
const SLACK_WORTH = 0.55;
/** How much a look may change the temperature. */
const STEERING = 0.03;
/** A price may grow by this many powers of e in a cooling, and by a share within these bounds at a look. */
const PRESSING_PER_COOLING = 10.3;
const LEAST_PRESSING = 0.0011;
const MOST_PRESSING = 0.05;
/** Weights settle where about this many rows are broken. They fall faster, by this share of a step, when none is. */
const BROKEN_ROWS = 2.1;
const FEASIBLE_EASING = 0.31;
/** The price stays within this factor of the mean change in cost. */
const PRICE_RANGE = 1000.0;
/** After a class has moved, the items settle by a cooling with this many moves for each, which starts this far along. */
const SETTLING_LENGTH = 60;
const SETTLING_START = 0.4;
/** A spell of relocations has this many times the moves of the cooling before it. */
const RELOCATING_SHARE = 4;
/** A choice of classes that is worse than the best by this share of what a class costs on average is still built on. */
const TOLERANCE = 0.02;
/** The steps of repair for each item, before annealing goes on without a solution. */
const REPAIR_STEPS = 20;
/** Each kind of move gets at least this many of the moves in a period. */
const LEAST_MOVES = 32;
const LOGARITHMS = 4096;

export class Annealing extends Keeper {
  private placement: Placement;
  private repair: Repair;
  private repairsLeft: i32 = 0;
  private isIdle: bool = false;
  /** Samples of an exponential distribution. */
  private allowances: StaticArray<f64> = new StaticArray<f64>(LOGARITHMS);
  /** The mean size of a change in cost, which is as hot as it gets. */
  private scale: f64 = 1;
  private temperature: f64 = 1;
  /** What one unit of penalty costs. */
  private price: f64 = 1;
  /** Of the cooling in hand, from 0 to 1, and how far a period takes it. */
  private progress: f64 = 0;
  private pace: f64 = 0;
  private length: f64 = 0;
  private climbs: i32 = 0;
  private wasFeasible: bool = false;
  /** Running shares of the shifts and swaps that change something and are taken. */
  private shiftYield: f64 = 1;
  private swapYield: f64 = 1;
  /** Where classes cost something, coolings alternate with spells of relocations, each from `base`. */
  private movesClasses: bool;
  private relocationsLeft: i64 = 0;
  private base: StaticArray<i32>;
  private baseCost: f64 = Infinity;
  private settled: StaticArray<i32>;
  private settledCost: f64 = Infinity;
  private warmTemperature: f64 = 0;

  constructor(assignment: Assignment) {
    super("annealing on assignments", assignment);
    const placement = new Placement(assignment);
    this.placement = placement;
    this.repair = new Repair(placement);
    this.base = new StaticArray<i32>(placement.values.length);
    this.settled = new StaticArray<i32>(placement.values.length);
    this.movesClasses = assignment.choosesClasses && !assignment.isInjective;
    for (let i = 0; i < LOGARITHMS; i++) this.allowances[i] = -Math.log((i + 0.5) / LOGARITHMS);
  }

  run(work: i64): i64 {
    const placement = this.placement;
    const start = placement.work;
    if (!this.length) this.begin();
    placement.show();
    do {
      this.moves++;
      if (this.isIdle) break;
      if (placement.isFeasible) this.arrive();
      if (this.record == Infinity && this.repairsLeft > 0) {
        this.repair.step();
        if (!--this.repairsLeft) placement.resetWeights();
      } else this.period();
    } while (placement.work - start < work);
    return placement.work - start;
  }

  resume(values: StaticArray<i32>, _used: StaticArray<bool>): void {
    const placement = this.placement;
    if (!this.length) this.begin();
    // A cooling that is under way is worth more than a head start.
    copy(placement.values, this.base);
    placement.load(values);
    if (placement.isFeasible) this.offer(placement.cost, placement.values, placement.sizes);
    if (!this.isIdle && !this.relocationsLeft) placement.load(this.base);
    else placement.shutUnused();
    copy(this.best, this.base);
    this.baseCost = this.record;
  }

  private begin(): void {
    const placement = this.placement;
    this.isIdle = !construct(placement);
    keepWithinMostUsed(placement);
    this.remember(placement.values, placement.sizes);
    this.repairsLeft = REPAIR_STEPS * placement.values.length;
    let total: f64 = 0;
    let count = 0;
    for (let i = 0; i < PERIOD; i++) {
      const item = below(placement.values.length);
      const to = below(this.assignment.items.all[item].count);
      if (to == placement.values[item] || !placement.allows(item, to)) continue;
      placement.tryShift(item, to);
      if (placement.sides.hasCosts) placement.trySides(item, to, -1);
      const change = abs(placement.costChange) + (placement.sides.hasCosts ? abs(placement.sides.costChange) : 0);
      total += change;
      count += i32(change > 0);
    }
    this.price = this.scale = count ? total / count : 1;
    this.temperature = this.scale / 8;
    this.length = max(FIRST_LENGTH * placement.values.length, 16 * PERIOD);
    this.pace = PERIOD / this.length;
  }

  private arrive(): void {
    const placement = this.placement;
    this.wasFeasible = true;
    if (this.repairsLeft) {
      this.repairsLeft = 0;
      placement.resetWeights();
    }
    const cost = placement.cost;
    if (cost < this.record) {
      this.offer(cost, placement.values, placement.sizes);
      placement.effort += placement.values.length >> 3;
    }
    if (!this.relocationsLeft || cost >= this.settledCost) return;
    this.settledCost = cost;
    copy(placement.values, this.settled);
  }

  private period(): void {
    const placement = this.placement;
    const isFull = this.assignment.isInjective && placement.mains.count == placement.values.length &&
      placement.mains.count == this.assignment.items.classes;
    const share = this.swapYield / (this.swapYield + this.shiftYield);
    const swaps = isFull ? PERIOD : LEAST_MOVES + <i32> (share * (PERIOD - 2 * LEAST_MOVES));
    let shifted = 0;
    let swapped = 0;
    placement.rows.slackWorth = this.movesClasses ? 0 : SLACK_WORTH;
    this.climbs = 0;
    this.wasFeasible = placement.isFeasible;
    for (let i = 0; i < PERIOD; i++) {
      // Spreads the swaps evenly among the shifts.
      if ((i * swaps & PERIOD - 1) < swaps) swapped += i32(this.swap());
      else shifted += i32(this.shift());
    }
    placement.rows.slackWorth = 0;
    this.moves += PERIOD - 1;
    placement.effort += 5 * PERIOD;
    this.swapYield += 0.002 * (<f64> swapped / swaps - this.swapYield) + 1e-9;
    if (!isFull) this.shiftYield += 0.002 * (<f64> shifted / (PERIOD - swaps) - this.shiftYield);
    this.steer();
    if ((this.progress += this.pace) >= 1) this.coolAgain();
  }

  private shift(): bool {
    const placement = this.placement;
    const item = below(placement.values.length);
    let to: i32;
    if (!placement.mains.has(item)) to = below(this.assignment.items.all[item].count);
    else if (placement.stride == 2) to = unchecked(placement.values[item]) ^ 1;
    else to = 2 * placement.used.count < placement.open.count && coin() ? placement.used.any() : placement.open.any();
    if (to == unchecked(placement.values[item]) || !placement.hasRoom(item, to)) return false;
    placement.tryShift(item, to);
    return this.decide(item, to, -1);
  }

  private swap(): bool {
    const placement = this.placement;
    const item = placement.mains.any();
    const other = placement.mains.any();
    const from = unchecked(placement.values[item]);
    const to = unchecked(placement.values[other]);
    if (from == to || !placement.allows(item, to) || !placement.allows(other, from)) return false;
    placement.trySwap(item, other);
    return this.decide(item, to, other);
  }

  /** The cheap parts of the change come first, since most moves fail whatever the others are. */
  private decide(item: i32, to: i32, other: i32): bool {
    const placement = this.placement;
    const sides = placement.sides;
    const price = this.price;
    const allowance = this.temperature * unchecked(this.allowances[below(LOGARITHMS)]);
    const hope = sides.hasCosts ? Infinity : allowance + price * sides.penalty;
    let change = placement.costChange + price * placement.clashChange;
    if (!placement.rows.slackWorth && change - price * placement.rows.penalty > hope) return false;
    change += price * placement.tryRows(item, to, other);
    if (change > hope) return false;
    if (!sides.isEmpty) {
      placement.trySides(item, to, other);
      change += sides.costChange + price * sides.penaltyChange;
    }
    if (change > allowance) return false;
    placement.move(item, to, other);
    if (change > 0) this.climbs++;
    if (placement.isFeasible) this.arrive();
    return change != 0;
  }

  private steer(): void {
    const placement = this.placement;
    const values = <f64> placement.open.count;
    const isFree = placement.rows.isEmpty;
    const hot = (isFree ? HOT_RATE : HOT_RATE_UNDER_ROWS) / sqrt(values);
    const cold = min((isFree ? COLD_RATE : COLD_RATE_UNDER_ROWS) / (values * placement.values.length), hot / 8);
    const wanted = PERIOD * hot * Math.exp(this.progress * Math.log(cold / hot));
    const error = max((wanted - this.climbs) / max(wanted, 1), -2);
    this.temperature = max(min(this.temperature * (1 + STEERING * error), this.scale), this.scale * 1e-9);
    if (!this.relocationsLeft && this.progress < SETTLING_START) this.warmTemperature = this.temperature;
    this.reprice();
  }

  /** Each row finds the weight at which it is broken only now and then. Conflicts and sides share one price. */
  private reprice(): void {
    const placement = this.placement;
    const step = min(max(PRESSING_PER_COOLING * this.pace, LEAST_PRESSING), MOST_PRESSING);
    const rows = this.assignment.rows.length;
    const easing = min(BROKEN_ROWS / max(rows, 1), 0.5) + (this.wasFeasible ? FEASIBLE_EASING : 0);
    placement.rows.adapt(step, step * easing);
    if (placement.conflicts.isEmpty && placement.sides.isEmpty) return;
    const isBroken = placement.conflicts.troubled.count + placement.sides.violated.count > 0;
    this.price = min(
      max(this.price * (isBroken ? 1 + step : 1 - step), this.scale / PRICE_RANGE),
      this.scale * PRICE_RANGE,
    );
  }

  private coolAgain(): void {
    const placement = this.placement;
    const settling = max(SETTLING_LENGTH * placement.values.length, 4 * PERIOD);
    if (this.relocationsLeft) this.judgeRelocation();
    else if (this.movesClasses && this.record < Infinity) {
      this.relocationsLeft = 1 + <i64> (this.length * RELOCATING_SHARE / settling);
      copy(this.best, this.base);
      this.baseCost = this.record;
    }
    if (this.relocationsLeft) {
      placement.load(this.base);
      relocate(placement);
      this.settledCost = Infinity;
      this.temperature = this.warmTemperature;
      this.progress = SETTLING_START;
      this.pace = (1 - SETTLING_START) * PERIOD / settling;
      return;
    }
    if (this.movesClasses && this.record < Infinity) placement.load(this.best);
    placement.openAll();
    keepWithinMostUsed(placement);
    this.length *= GROWTH;
    this.pace = PERIOD / this.length;
    this.progress = this.movesClasses ? SETTLING_START / 2 : 0;
  }

  private judgeRelocation(): void {
    this.relocationsLeft--;
    const tolerance = TOLERANCE * abs(this.record - this.assignment.constant) / max(this.placement.used.count, 1);
    if (this.settledCost > this.baseCost - tolerance * Math.log(fraction())) return;
    this.baseCost = this.settledCost;
    copy(this.settled, this.base);
  }
}
