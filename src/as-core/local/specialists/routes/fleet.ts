/**
 * The routes in hand, as linked lists. Each stop keeps two summaries for each dimension: the least amount that the
 * route up to it gives, and the most that the route after it allows. A stop is then tried anywhere in constant time.
 */
import { DEPOT, emptyPlan, Plan } from "../../../structure/routes/encoding";
import { MOST_LIMITS, RoutingProblem, Tie, VehicleType } from "./problem";

/** In place of a route. */
export const NOWHERE = -1;
/** The work of linking or unlinking a stop, and of summarising one. */
const WORK_OF_LINK = 8;
const WORK_OF_SUMMARY = 3;

/** Some of the numbers below a bound, in no order. */
export class Bag {
  size: i32 = 0;
  private items: StaticArray<i32>;
  private places: StaticArray<i32>;

  constructor(bound: i32) {
    this.items = new StaticArray<i32>(bound);
    this.places = new StaticArray<i32>(bound);
  }

  /** @inline */
  at(i: i32): i32 {
    return unchecked(this.items[i]);
  }

  has(item: i32): bool {
    const place = unchecked(this.places[item]);
    return place < this.size && this.at(place) == item;
  }

  add(item: i32): void {
    if (this.has(item)) return;
    unchecked(this.places[item] = this.size);
    unchecked(this.items[this.size++] = item);
  }

  remove(item: i32): void {
    const last = this.at(--this.size);
    unchecked(this.items[this.places[item]] = last);
    unchecked(this.places[last] = this.places[item]);
  }
}

export class Route {
  first: i32 = DEPOT;
  last: i32 = DEPOT;
  size: i32 = 0;
  carried: StaticArray<f64> = new StaticArray<f64>(MOST_LIMITS);
  /** Whether its stops' summaries and ranks are out of date, and whether every window was met when they were not. */
  isStale: bool = false;
  isOnTime: bool = true;

  /** `spares` are the unused vehicles that are just like it. */
  constructor(public vehicle: i32, public type: VehicleType, public fixedCost: f64, public spares: Bag) {}
}

export class Fleet {
  routes: Route[] = [];
  /** The vehicles that have a stop, and the unused ones of each kind. */
  used: Bag;
  spares: Bag[] = [];
  /** The stops on no route, and how many of them are required. */
  waiting: Bag;
  absent: i32 = 0;
  cost: f64 = 0;
  work: i64 = 0;
  /** By stop. */
  next: StaticArray<i32>;
  previous: StaticArray<i32>;
  vehicleOf: StaticArray<i32>;
  ranks: StaticArray<i32>;
  /** The cost of the leg that leaves it. */
  onward: StaticArray<f64>;
  /** By dimension and then stop. */
  soonest: StaticArray<f64>;
  latest: StaticArray<f64>;
  /** The vehicles whose routes have changed since the last `commit`. */
  touched: Bag;
  /** For each change since then: the stop, and the vehicle and predecessor that it had. */
  private journal: StaticArray<i32>;
  private changes: i32 = 0;
  private committedCost: f64 = 0;

  constructor(public problem: RoutingProblem) {
    const count = problem.count;
    this.used = new Bag(problem.vehicles);
    this.touched = new Bag(problem.vehicles);
    this.waiting = new Bag(count);
    this.next = new StaticArray<i32>(count);
    this.previous = new StaticArray<i32>(count);
    this.vehicleOf = new StaticArray<i32>(count).fill(NOWHERE);
    this.ranks = new StaticArray<i32>(count);
    this.onward = new StaticArray<f64>(count);
    this.soonest = new StaticArray<f64>(count * MOST_LIMITS);
    this.latest = new StaticArray<f64>(count * MOST_LIMITS);
    // A move takes each stop out and puts it back at most twice.
    this.journal = new StaticArray<i32>(3 * 4 * count);
    for (let v = 0; v < problem.vehicles; v++) this.addVehicle(v);
    for (let stop = 0; stop < count; stop++) {
      this.waiting.add(stop);
      this.absent += i32(problem.isRequired[stop]);
    }
  }

  /** How many stops and routes it lacks. */
  get faults(): i32 {
    return this.absent + max(this.problem.fewest - this.used.size, 0);
  }

  /** @inline */
  routeOf(stop: i32): Route {
    return unchecked(this.routes[this.vehicleOf[stop]]);
  }

  /** @inline */
  isPlaced(stop: i32): bool {
    return unchecked(this.vehicleOf[stop]) != NOWHERE;
  }

  /** @inline */
  after(route: Route, stop: i32): i32 {
    return stop == DEPOT ? route.first : unchecked(this.next[stop]);
  }

  insert(stop: i32, route: Route, previous: i32): void {
    this.record(stop, NOWHERE);
    this.link(stop, route, previous);
  }

  remove(stop: i32): void {
    this.record(stop, unchecked(this.vehicleOf[stop]));
    this.unlink(stop);
  }

  commit(): void {
    this.changes = this.touched.size = 0;
    this.committedCost = this.cost;
  }

  rollBack(): void {
    const journal = this.journal;
    for (let at = this.changes - 3; at >= 0; at -= 3) {
      const vehicle = unchecked(journal[at + 1]);
      if (vehicle == NOWHERE) this.unlink(unchecked(journal[at]));
      else this.link(unchecked(journal[at]), unchecked(this.routes[vehicle]), unchecked(journal[at + 2]));
    }
    this.cost = this.committedCost;
    this.commit();
  }

  /** A stop that the plan has twice is taken the first time. */
  load(plan: Plan): void {
    for (let stop = 0; stop < this.problem.count; stop++) if (this.isPlaced(stop)) this.unlink(stop);
    this.cost = 0;
    for (let v = 0; v < plan.length; v++) {
      const route = this.routes[v];
      for (let i = 0; i < plan[v].length; i++) if (!this.isPlaced(plan[v][i])) this.link(plan[v][i], route, route.last);
    }
    this.commit();
  }

  plan(): Plan {
    const plan = emptyPlan(this.routes.length);
    for (let i = 0; i < this.used.size; i++) {
      const route = this.routes[this.used.at(i)];
      for (let stop = route.first; stop != DEPOT; stop = this.next[stop]) plan[route.vehicle].push(stop);
    }
    return plan;
  }

  /** Brings a route's summaries up to date. @inline */
  refresh(route: Route): void {
    if (route.isStale) this.summarise(route);
  }

  /** Whether the routes of these vehicles keep every limit and relation. */
  areSound(vehicles: Bag): bool {
    for (let i = 0; i < vehicles.size; i++) {
      const route = unchecked(this.routes[vehicles.at(i)]);
      const loads = route.type.loads;
      for (let k = 0; k < loads.length && route.size; k++) if (route.carried[k] > loads[k].capacity) return false;
      this.refresh(route);
      if (!route.isOnTime || route.size > this.problem.longest) return false;
      if (this.problem.hasRelations && !this.keepsRelations(route)) return false;
    }
    return true;
  }

  private keepsRelations(route: Route): bool {
    for (let stop = route.first; stop != DEPOT; stop = unchecked(this.next[stop])) {
      const relations = unchecked(this.problem.relations[stop]);
      this.work += relations.length;
      for (let i = 0; i < relations.length; i++) {
        const other = unchecked(relations[i]).other;
        const tie = unchecked(relations[i]).tie;
        if (unchecked(this.vehicleOf[other]) != route.vehicle) {
          if (tie == Tie.Together && (this.isPlaced(other) || !this.problem.isRequired[other])) return false;
        } else if (tie == Tie.Apart || tie == Tie.Before && this.ranks[other] < this.ranks[stop]) return false;
      }
    }
    return true;
  }

  private summarise(route: Route): void {
    route.isStale = false;
    route.isOnTime = true;
    const dimensions = route.type.dimensions;
    for (let k = 0; k < dimensions.length; k++) {
      const dimension = unchecked(dimensions[k]);
      const row = k * this.problem.count;
      let amount: f64 = 0;
      for (
        let stop = route.first, previous = DEPOT;
        stop != DEPOT;
        previous = stop, stop = unchecked(this.next[stop])
      ) {
        unchecked(this.soonest[row + stop] = amount = dimension.after(previous, amount, stop));
      }
      for (let stop = route.last, next = DEPOT; stop != DEPOT; next = stop, stop = unchecked(this.previous[stop])) {
        unchecked(this.latest[row + stop] = amount = dimension.before(stop, next, amount));
        if (amount < unchecked(this.soonest[row + stop])) route.isOnTime = false;
      }
      this.work += route.size * WORK_OF_SUMMARY;
    }
    if (!this.problem.hasRelations) return;
    for (let stop = route.first, rank = 1; stop != DEPOT; stop = unchecked(this.next[stop])) this.ranks[stop] = rank++;
  }

  private addVehicle(vehicle: i32): void {
    const type = this.problem.typeOf[vehicle];
    const fixedCost = this.problem.fixedCosts[vehicle];
    let kind = 0;
    for (; kind < this.spares.length; kind++) {
      const like = this.routes[this.spares[kind].at(0)];
      if (like.type == type && like.fixedCost == fixedCost) break;
    }
    if (kind == this.spares.length) this.spares.push(new Bag(this.problem.vehicles));
    this.spares[kind].add(vehicle);
    this.routes.push(new Route(vehicle, type, fixedCost, this.spares[kind]));
  }

  private record(stop: i32, vehicle: i32): void {
    this.journal[this.changes + 2] = unchecked(this.previous[stop]);
    unchecked(this.journal[this.changes + 1] = vehicle);
    unchecked(this.journal[this.changes] = stop);
    this.changes += 3;
  }

  private link(stop: i32, route: Route, previous: i32): void {
    const next = this.after(route, previous);
    const type = route.type;
    this.cost -= type.leg(previous, next);
    this.cost += this.join(route, previous, stop) + this.join(route, stop, next);
    unchecked(this.vehicleOf[stop] = route.vehicle);
    this.waiting.remove(stop);
    if (!route.size) {
      this.cost += route.fixedCost;
      this.used.add(route.vehicle);
      route.spares.remove(route.vehicle);
    }
    this.count(stop, route, 1);
  }

  private unlink(stop: i32): void {
    const route = this.routeOf(stop);
    const previous = unchecked(this.previous[stop]);
    this.cost -= route.type.leg(previous, stop) + unchecked(this.onward[stop]);
    this.cost += this.join(route, previous, unchecked(this.next[stop]));
    unchecked(this.vehicleOf[stop] = NOWHERE);
    this.waiting.add(stop);
    this.count(stop, route, -1);
    if (route.size) return;
    this.cost -= route.fixedCost;
    this.used.remove(route.vehicle);
    route.spares.add(route.vehicle);
  }

  /** Gives the cost of the new leg. @inline */
  private join(route: Route, tail: i32, head: i32): f64 {
    const cost = route.type.leg(tail, head);
    if (tail == DEPOT) route.first = head;
    else {
      unchecked(this.next[tail] = head);
      unchecked(this.onward[tail] = cost);
    }
    if (head == DEPOT) route.last = tail;
    else unchecked(this.previous[head] = tail);
    return cost;
  }

  private count(stop: i32, route: Route, sign: i32): void {
    const loads = route.type.loads;
    for (let k = 0; k < loads.length; k++) unchecked(route.carried[k] += <f64> sign * loads[k].demands[stop]);
    this.cost += <f64> sign * unchecked(route.type.calls[stop]);
    this.absent -= sign * i32(unchecked(this.problem.isRequired[stop]));
    route.size += sign;
    route.isStale = true;
    this.touched.add(route.vehicle);
    this.work += WORK_OF_LINK;
  }
}
