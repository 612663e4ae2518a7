/**
 * Simulated annealing of routes, in rounds of growing length, so that one suits whatever time there turns out to be.
 * Each starts from the best routes. While stops are left out it goes by how long each has been out, and not by cost.
 */
import { mark, release } from "../../../base/memory";
import { DEPOT, emptyPlan, Plan } from "../../../structure/routes/encoding";
import { below, fraction } from "../../random";
import { Fleet } from "./fleet";
import { Incumbent } from "./incumbent";
import { Judge, Scope } from "./judge";
import { Reassign, Rejoin, RouteMove } from "./moves";
import { Distances, Neighbours } from "./neighbours";
import { FORBIDDEN, RoutingProblem, VehicleType } from "./problem";
import { planBySavings, suitsSavings } from "./savings";
import { StringRemoval } from "./strings";

/** Enough for a ruin to reach several routes. */
const NEIGHBOURS = 64;
/** The work of the first round for each stop, and how much longer each is than the last. */
const FIRST_ROUND: f64 = 30_000;
const GROWTH = 1.6;
/** The temperatures at the ends of a round, as shares of the mean cost of an arc between two stops in the routes. */
const HOTTEST = 2.5;
const COLDEST = 0.06;
/** As a share of the mean prize, where that is more. */
const PRIZE_SCALE = 0.5;
/** Each string removal is followed by this many exchanges, which cost little to price. */
const REJOINS = 2;
const REASSIGN_ONE_IN = 16;
/** Where a vehicle costs more than this many arcs, each round first spends this share of its work on doing with fewer. */
const DEAR_VEHICLE = 30;
const SHRINKING_SHARE = 0.3;
/** The price of violating what the judge watches changes by these factors at each move, between these many arcs' cost. */
const PRICE_RISE = 1.002;
const PRICE_FALL = 0.999;
const LOWEST_PRICE = 0.05;
const HIGHEST_PRICE = 1e6;

class RoundTrips extends Distances {
  constructor(private type: VehicleType) {
    super();
  }

  between(a: i32, b: i32): f64 {
    return min(this.type.arcs.entry(a, b), this.type.arcsInto.entry(a, b));
  }
}

export class RouteAnnealing {
  fleet: Fleet;
  moves: i64 = 0;
  private problem: RoutingProblem;
  private neighbours: Neighbours;
  private strings: StringRemoval;
  private rejoin: Rejoin;
  private reassign: Reassign;
  /** Of the routes in hand: what they lack, the judge's measure of them, and their cost by the judge or the tables. */
  private faults: i32 = 0;
  private violation: f64 = 0;
  private cost: f64 = 0;
  /** For each stop, after how many moves it has been out; and the sum for those that are out now. */
  private absences: StaticArray<f64>;
  private absence: f64 = 0;
  /** The cost of a usual arc, and that of a unit of violation in such arcs. */
  private scale: f64 = 1;
  private price: f64 = 1;
  private temperature: f64 = 0;
  private began: i64 = 0;
  private length: f64;
  private isShrinking: bool = false;

  constructor(problem: RoutingProblem, private judge: Judge, private best: Incumbent) {
    const fleet = new Fleet(problem);
    const neighbours = new Neighbours(problem.count, NEIGHBOURS, new RoundTrips(problem.types[0]));
    this.problem = problem;
    this.fleet = fleet;
    this.neighbours = neighbours;
    this.strings = new StringRemoval(fleet, neighbours);
    this.rejoin = new Rejoin(fleet, neighbours);
    this.reassign = new Reassign(fleet, neighbours);
    this.absences = new StaticArray<f64>(problem.count);
    this.length = FIRST_ROUND * problem.count;
  }

  get work(): i64 {
    return this.fleet.work + this.judge.work;
  }

  construct(): void {
    const problem = this.problem;
    this.restart(suitsSavings(problem) ? planBySavings(problem, this.neighbours) : emptyPlan(problem.vehicles));
  }

  /** Goes on from these routes, less any that break a limit and any too many, with the other stops put in greedily. */
  restart(plan: Plan): void {
    const fleet = this.fleet;
    for (let v = 0, routes = 0; v < plan.length; v++) if (plan[v].length && ++routes > this.problem.most) plan[v] = [];
    fleet.load(plan);
    this.dropUnsound();
    this.strings.insertion.mostRoutes = this.problem.most;
    this.strings.isStrict = this.isShrinking = false;
    if (fleet.absent || !fleet.used.size) this.strings.construct();
    this.dropUnsound();
    this.settle();
    this.began = this.work;
    this.scale = this.usualCost();
  }

  run(work: i64): void {
    for (const end = this.work + work; this.work < end;) {
      const progress = <f64> (this.work - this.began) / this.length;
      if (this.isShrinking && progress > SHRINKING_SHARE) this.restart(this.best.plan());
      else if (progress >= 1) this.nextRound();
      else this.step(this.isShrinking ? 0 : progress);
    }
  }

  private step(progress: f64): void {
    this.temperature = this.scale * HOTTEST * Math.exp(progress * Math.log(COLDEST / HOTTEST));
    this.strings.isBlind = this.judge.isWatching;
    this.attempt(this.strings);
    for (let i = 0; i < REJOINS; i++) this.attempt(this.rejoin);
    if (this.fleet.spares.length > 1 && !below(REASSIGN_ONE_IN)) this.attempt(this.reassign);
    this.price = min(max(this.price * (this.violation > 0 ? PRICE_RISE : PRICE_FALL), LOWEST_PRICE), HIGHEST_PRICE);
    const waiting = this.fleet.waiting;
    for (let i = 0; this.faults && i < waiting.size; i++) this.absences[waiting.at(i)]++;
    this.absence = this.absenceNow();
    if (this.isShrinking && !this.faults) this.shrink();
  }

  private attempt(move: RouteMove): void {
    const fleet = this.fleet;
    const isExact = !this.judge.isObjectiveWatched;
    const ceiling = this.energyOf(this.cost, this.violation) - this.temperature * Math.log(fraction());
    this.moves++;
    this.strings.isStrict = !this.faults;
    const isMade = move.make(isExact || move == this.rejoin ? ceiling + fleet.cost - this.cost : Infinity);
    if (!isMade) return fleet.rollBack();
    const faults = fleet.faults;
    const absence = this.absenceNow();
    const isNearer = faults < this.faults || absence < this.absence;
    const isLevel = faults == this.faults && absence == this.absence;
    const isPromising = isNearer || isLevel && (fleet.cost <= ceiling || !isExact && !faults);
    if (!isPromising || !fleet.areSound(fleet.touched)) return fleet.rollBack();
    const violation = this.violationNow();
    const cost = this.costNow();
    if (!faults && !violation) this.offer(cost);
    if (!isNearer && this.energyOf(cost, violation) > ceiling) return fleet.rollBack();
    fleet.commit();
    this.faults = faults;
    this.absence = absence;
    this.violation = violation;
    this.cost = cost;
  }

  private energyOf(cost: f64, violation: f64): f64 {
    return cost + violation * this.price * this.scale;
  }

  private absenceNow(): f64 {
    const fleet = this.fleet;
    let absence: f64 = 0;
    for (let i = 0; fleet.absent && i < fleet.waiting.size; i++) {
      if (this.problem.isRequired[fleet.waiting.at(i)]) absence += this.absences[fleet.waiting.at(i)];
    }
    return absence;
  }

  private violationNow(): f64 {
    if (!this.judge.isWatching || this.fleet.faults) return 0;
    const start = mark();
    const violation = this.judge.assess(this.fleet.plan(), Scope.Watched);
    release(start);
    return violation;
  }

  /** Follows `violationNow`. */
  private costNow(): f64 {
    const judge = this.judge;
    const isJudged = judge.isObjectiveWatched && !this.fleet.faults && judge.hasObjectives;
    if (!isJudged || this.fleet.cost > FORBIDDEN / 2) return this.fleet.cost;
    // The tables still break ties, as an objective that takes only the greatest of several has many.
    return this.problem.weighed(judge.objectives) +
      this.fleet.cost / (1 + abs(this.fleet.cost) + this.scale * this.problem.count) / 2;
  }

  private offer(cost: f64): void {
    if (cost < this.best.cost && this.fleet.cost < FORBIDDEN / 2) this.best.takeFleet(this.fleet, cost);
  }

  private settle(): void {
    this.fleet.commit();
    this.faults = this.fleet.faults;
    this.absence = this.absenceNow();
    this.violation = this.violationNow();
    this.cost = this.costNow();
    if (!this.faults && !this.violation) this.offer(this.cost);
  }

  private dropUnsound(): void {
    const fleet = this.fleet;
    for (let v = 0; v < fleet.routes.length; v++) {
      fleet.commit();
      fleet.touched.add(v);
      if (!fleet.areSound(fleet.touched)) { while (fleet.routes[v].size) fleet.remove(fleet.routes[v].first); }
    }
    fleet.commit();
  }

  private nextRound(): void {
    this.length *= GROWTH;
    this.restart(this.best.exists ? this.best.plan() : this.fleet.plan());
    const fleet = this.fleet;
    if (this.faults || !fleet.used.size || this.problem.hasOptional) return;
    if (fleet.routes[fleet.used.at(0)].fixedCost > DEAR_VEHICLE * this.scale) this.shrink();
  }

  /** Takes away the shortest route, and allows no other in its place. */
  private shrink(): void {
    const fleet = this.fleet;
    let shortest = fleet.routes[fleet.used.at(0)];
    for (let i = 1; i < fleet.used.size; i++) {
      if (fleet.routes[fleet.used.at(i)].size < shortest.size) shortest = fleet.routes[fleet.used.at(i)];
    }
    if (!this.best.exists) return;
    if (!this.couldSpareOne()) return this.restart(this.best.plan());
    while (shortest.size) fleet.remove(shortest.first);
    this.strings.insertion.mostRoutes = fleet.used.size;
    this.isShrinking = true;
    this.settle();
  }

  private couldSpareOne(): bool {
    const routes = this.fleet.used.size - 1;
    const loads = this.problem.types[0].loads;
    for (let k = 0; k < loads.length && this.problem.types.length == 1; k++) {
      let demand: f64 = 0;
      for (let stop = 0; stop < this.problem.count; stop++) demand += loads[k].demands[stop];
      if (demand > loads[k].capacity * routes) return false;
    }
    return routes >= max(this.problem.fewest, 1);
  }

  private usualCost(): f64 {
    const fleet = this.fleet;
    const type = this.problem.types[0];
    let total: f64 = 0;
    let count = 0;
    let prizes: f64 = 0;
    for (let stop = 0; stop < this.problem.count; stop++) {
      prizes += max(-type.calls[stop], 0);
      const isInner = fleet.isPlaced(stop) && fleet.next[stop] != DEPOT;
      if (!isInner || fleet.onward[stop] > FORBIDDEN / 2) continue;
      total += abs(fleet.onward[stop]);
      count++;
    }
    const usual = max(
      count ? total / count : 0,
      this.problem.hasOptional ? PRIZE_SCALE * prizes / this.problem.count : 0,
    );
    return usual > 0 ? usual : 1;
  }
}
