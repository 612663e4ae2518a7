/**
 * Searches which sites are open, and sends each client to its best one. For a sum of costs it is variable neighbourhood
 * search (Hansen and Mladenović). For a peak it covers the clients within a limit, weighting those that are left out.
 */
import { Assignment } from "../../../structure/assignment/assignment";
import { below, smallish } from "../../random";
import { Interchange } from "./interchange";
import { Keeper } from "./keeper";
import { Placement } from "./placement";
import { Repair } from "./repair";

/** A shake exchanges up to this many sites. */
const MOST_SHAKEN = 8;
/** The steps of repair that side constraints on the clients get, for one choice of sites. */
const REPAIR_STEPS = 60;
/** A step of covering tries no more sites than this. */
const MOST_TRIED = 40;
/** Smaller changes in a penalty are rounding. */
const TINY = 1e-9;

export class Location extends Keeper {
  private sites: Interchange;
  /** What hangs only on the open sites; and everything, for a choice that may be the best. */
  private choice: Placement;
  private whole: Placement;
  private repair: Repair;
  private isHeld: StaticArray<bool>;
  private served: StaticArray<i32>;
  /** The choice that shakes start from. */
  private base: StaticArray<bool>;
  private baseCost: f64 = Infinity;
  /** What side constraints on the clients add to the best solution. */
  private surcharge: f64 = 0;
  private candidate: i32 = 0;
  /** How many candidates in a row have brought nothing. */
  private failures: i32 = 0;
  private changedAt: StaticArray<i64>;
  /** The best exchange that is known: a site or -1 for each side, and its change in penalty and cost. */
  private entering: i32 = -1;
  private leaving: i32 = -1;
  private harm: f64 = 0;
  private change: f64 = 0;

  constructor(assignment: Assignment) {
    super("interchange of sites", assignment);
    const whole = new Placement(assignment);
    const count = assignment.items.classes;
    this.sites = new Interchange(assignment);
    this.choice = new Placement(assignment, false);
    this.whole = whole;
    this.repair = new Repair(whole);
    this.isHeld = new StaticArray<bool>(count);
    this.base = new StaticArray<bool>(count);
    this.changedAt = new StaticArray<i64>(count).fill(-MOST_SHAKEN);
    this.served = new StaticArray<i32>(whole.values.length);
    this.choice.judgeAll();
  }

  private get work(): i64 {
    return this.sites.work + this.choice.work + this.whole.work;
  }

  run(work: i64): i64 {
    const start = this.work;
    do {
      this.moves++;
      this.sites.work += 10;
      if (this.assignment.peakWeight) this.cover();
      else this.descend();
    } while (this.work - start < work);
    return this.work - start;
  }

  resume(_values: StaticArray<i32>, used: StaticArray<bool>): void {
    if (this.assignment.peakWeight) this.sites.measure(Infinity);
    this.load(used);
    this.check();
    if (this.assignment.peakWeight) this.lowerLimit();
    this.failures = 0;
  }

  private toggle(site: i32): void {
    if (site < 0) return;
    this.choice.hold(site, this.sites.open.has(site) ? -1 : 1);
    this.sites.toggle(site);
    this.changedAt[site] = this.moves;
  }

  private load(open: StaticArray<bool>): void {
    for (let site = 0; site < this.base.length; site++) if (open[site] && !this.sites.open.has(site)) this.toggle(site);
    for (let site = 0; site < this.base.length; site++) if (!open[site] && this.sites.open.has(site)) this.toggle(site);
  }

  /** Takes the next site in turn, and makes the best exchange for it if that is a gain. */
  private descend(): void {
    const count = this.base.length;
    this.candidate = (this.candidate + 1) % (count + 1);
    const site = this.candidate - 1;
    this.entering = this.leaving = -1;
    this.harm = 0;
    this.change = -TINY;
    if (site < 0 || !this.sites.open.has(site)) this.tryExchanges(site, i64.MAX_VALUE);
    if (this.entering >= 0 || this.leaving >= 0) {
      this.toggle(this.entering);
      this.toggle(this.leaving);
      this.failures = 0;
      if (this.record == Infinity) this.check();
    } else if (++this.failures > count) this.shake();
  }

  private shake(): void {
    const open = this.sites.open;
    const count = this.base.length;
    const cost = this.check();
    if (cost <= this.baseCost) {
      this.baseCost = cost;
      for (let site = 0; site < count; site++) this.base[site] = open.has(site);
    } else this.load(this.base);
    this.choice.rows.press();
    this.choice.sides.press();
    for (let left = smallish(MOST_SHAKEN); left > 0; left--) {
      const site = below(count);
      const leaving = open.count && !open.has(site) ? open.any() : -1;
      this.toggle(site);
      this.toggle(leaving);
    }
    this.failures = 0;
  }

  private cover(): void {
    const sites = this.sites;
    const clients = this.served.length;
    let client = -1;
    for (let i = 0, uncovered = 0; i < clients; i++) {
      if (unchecked(sites.nearest[i]) >= 0) continue;
      sites.weights[i]++;
      if (!below(++uncovered)) client = i;
    }
    sites.work += clients >> 1;
    if (client < 0 && this.choice.isFeasible) {
      const before = this.record;
      this.check();
      if (this.record < before) return this.lowerLimit();
    }
    this.choice.rows.press();
    this.choice.sides.press();
    this.entering = this.leaving = -1;
    this.harm = this.change = Infinity;
    const recent = this.moves - 1 - below(2);
    for (let i = 0, first = below(this.base.length), tried = 0; i < this.base.length && tried < MOST_TRIED; i++) {
      const site = (first + i) % this.base.length;
      if (sites.open.has(site) || this.changedAt[site] >= recent || client >= 0 && !sites.serves(site, client)) {
        continue;
      }
      this.tryExchanges(site, recent);
      tried++;
    }
    if (client < 0) this.tryExchanges(-1, recent);
    this.toggle(this.entering);
    this.toggle(this.leaving);
  }

  private lowerLimit(): void {
    this.sites.measure((this.record - this.assignment.constant) / this.assignment.peakWeight - 1);
  }

  /** Of opening a site, or none for -1, alone or with shutting one that has not changed since `recent`. */
  private tryExchanges(site: i32, recent: i64): void {
    const sites = this.sites;
    const choice = this.choice;
    const penalty = choice.rows.penalty + choice.sides.penalty;
    const cost = choice.cost;
    const gain = sites.survey(site);
    if (site >= 0) {
      choice.hold(site, 1);
      this.consider(site, -1, penalty, gain - cost);
    }
    for (let i = 0; i < sites.open.count; i++) {
      const leaving = sites.open.at(i);
      const change = gain + sites.lossOf(leaving) - cost;
      const hope = choice.sides.hasCosts
        ? -Infinity
        : change + choice.cost - unchecked(this.assignment.usageCosts[leaving]);
      if (hope >= this.change && this.harm <= TINY - penalty || unchecked(this.changedAt[leaving]) >= recent) continue;
      choice.hold(leaving, -1);
      this.consider(site, leaving, penalty, change);
      choice.hold(leaving, 1);
    }
    if (site >= 0) choice.hold(site, -1);
  }

  /** The exchange has been made in `choice`. `penalty` is that from before, and `change` lacks the choice's new cost. */
  private consider(entering: i32, leaving: i32, penalty: f64, change: f64): void {
    const harm = this.choice.rows.penalty + this.choice.sides.penalty - penalty;
    change += this.choice.cost;
    if (harm > this.harm + TINY || harm > this.harm - TINY && change >= this.change) return;
    this.harm = harm;
    this.change = change;
    this.entering = entering;
    this.leaving = leaving;
  }

  /** Offers the choice if it is the best yet, and gives its cost as far as that is known. */
  private check(): f64 {
    const sites = this.sites;
    const whole = this.whole;
    const bound = sites.total + this.choice.cost;
    sites.work += this.served.length;
    if (!this.choice.isFeasible || sites.nearest.includes(-1)) return Infinity;
    if (!this.assignment.peakWeight && !whole.sides.hasCosts && bound >= this.record) return bound + this.surcharge;
    for (let client = 0; client < this.served.length; client++) this.served[client] = this.siteOf(client);
    whole.load(this.served);
    for (let site = 0; site < this.base.length; site++) {
      const isOpen = sites.open.has(site);
      whole.open.set(site, isOpen);
      if (!this.assignment.mayOpenEmpty || isOpen == this.isHeld[site]) continue;
      this.isHeld[site] = isOpen;
      whole.hold(site, isOpen ? 1 : -1);
    }
    this.repair.restart();
    for (let left = this.assignment.isNearest ? 0 : REPAIR_STEPS; left && !whole.isFeasible; left--) this.repair.step();
    if (!whole.isFeasible) return Infinity;
    const cost = whole.objective;
    if (this.offer(cost, whole.values, whole.sizes)) this.surcharge = cost - bound;
    return cost;
  }

  private siteOf(client: i32): i32 {
    const heights = this.assignment.heights;
    const open = this.sites.open;
    const first = client * this.whole.stride;
    let best = this.sites.nearest[client];
    for (let i = 0; heights !== null && i < open.count; i++) {
      if (this.sites.serves(open.at(i), client) && heights[first + open.at(i)] < heights[first + best]) {
        best = open.at(i);
      }
    }
    return best;
  }
}
