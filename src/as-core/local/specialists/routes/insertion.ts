/** Finds the cheapest place for a stop, or for a pickup and its delivery, overlooking a few places at random. */
import { DEPOT } from "../../../structure/routes/encoding";
import { fraction } from "../../random";
import { Bag, Fleet, NOWHERE, Route } from "./fleet";
import { Neighbours } from "./neighbours";
import { FORBIDDEN, MOST_LIMITS, RoutingProblem, Tie } from "./problem";

/** Where the routes with room have more places than this, only those beside a stop's neighbours are tried at first. */
const MOST_SCANNED = 80;
const NEIGHBOURS_TRIED = 20;
/** The work of trying a route, and a place in one. */
const WORK_OF_ROUTE = 1;
const WORK_OF_PLACE = 1;

export class Insertion {
  /** The chance of overlooking a place. Christiaens and Vanden Berghe call it a blink. */
  blinkRate: f64 = 0;
  /** No route is opened beyond this many. */
  mostRoutes: i32 = 0;
  /** Whether to try only a vehicle that has no route yet. */
  isOpening: bool = false;
  /** The best so far: its cost, its route, and what the stop and its partner would follow. */
  private cost: f64 = 0;
  private route: Route | null = null;
  private previous: i32 = DEPOT;
  private partnerPrevious: i32 = DEPOT;
  private problem: RoutingProblem;
  /** The vehicles that could take the stop, and for each the least and greatest rank of what it may follow. */
  private open: Bag;
  private lowestRanks: StaticArray<i32>;
  private highestRanks: StaticArray<i32>;
  private amounts: StaticArray<f64> = new StaticArray<f64>(MOST_LIMITS);

  constructor(private fleet: Fleet, private neighbours: Neighbours) {
    this.problem = fleet.problem;
    this.open = new Bag(fleet.routes.length);
    this.lowestRanks = new StaticArray<i32>(fleet.routes.length);
    this.highestRanks = new StaticArray<i32>(fleet.routes.length);
  }

  /** Puts the stop in, with any partner, if that costs less than `limit`. */
  insert(stop: i32, limit: f64): bool {
    const fleet = this.fleet;
    let partner = unchecked(this.problem.partners[stop]);
    if (partner != DEPOT && fleet.isPlaced(partner)) partner = DEPOT;
    if (partner != DEPOT && this.problem.isTied(stop, Tie.After, partner)) return this.insert(partner, limit);
    this.cost = limit;
    this.route = null;
    const places = this.findOpenRoutes(stop, partner);
    if (partner == DEPOT && places > MOST_SCANNED) this.tryNear(stop);
    const best = this.route;
    for (let i = 0; i < this.open.size && (best === null || !best.size); i++) {
      const route = unchecked(fleet.routes[this.open.at(i)]);
      if (partner == DEPOT) this.tryAll(stop, route);
      else this.tryPair(stop, partner, route);
    }
    const route = this.route;
    if (route === null) return false;
    fleet.insert(stop, route, this.previous);
    if (partner != DEPOT) fleet.insert(partner, route, this.partnerPrevious);
    return true;
  }

  /** Gives the number of places in them. */
  private findOpenRoutes(stop: i32, partner: i32): i32 {
    const fleet = this.fleet;
    let places = 0;
    this.open.size = 0;
    for (let i = 0; i < fleet.used.size && !this.isOpening; i++) {
      places += this.consider(unchecked(fleet.routes[fleet.used.at(i)]), stop, partner);
    }
    for (let i = 0; i < fleet.spares.length && fleet.used.size < this.mostRoutes; i++) {
      const spares = unchecked(fleet.spares[i]);
      if (spares.size) places += this.consider(unchecked(fleet.routes[spares.at(0)]), stop, partner);
    }
    fleet.work += (fleet.used.size + fleet.spares.length) * WORK_OF_ROUTE;
    return places;
  }

  /** @inline */
  private consider(route: Route, stop: i32, partner: i32): i32 {
    const loads = route.type.loads;
    for (let k = 0; k < loads.length; k++) {
      const load = unchecked(loads[k]);
      const demand = unchecked(load.demands[stop]) + (partner == DEPOT ? 0 : unchecked(load.demands[partner]));
      if (unchecked(route.carried[k]) + demand > load.capacity) return 0;
    }
    return this.admit(route, stop, partner);
  }

  private admit(route: Route, stop: i32, partner: i32): i32 {
    if (route.size + i32(partner != DEPOT) >= this.problem.longest) return 0;
    if (unchecked(route.type.calls[stop]) > FORBIDDEN / 2) return 0;
    this.fleet.refresh(route);
    if (this.problem.hasRelations && (partner != DEPOT && !this.suits(route, partner) || !this.suits(route, stop))) {
      return 0;
    }
    this.open.add(route.vehicle);
    return route.size + 1;
  }

  /** Whether the stop's relations let it join the route. Notes where. */
  private suits(route: Route, stop: i32): bool {
    const fleet = this.fleet;
    const relations = unchecked(this.problem.relations[stop]);
    let lowest = 0;
    let highest = route.size;
    fleet.work += relations.length;
    for (let i = 0; i < relations.length; i++) {
      const other = unchecked(relations[i]).other;
      const tie = unchecked(relations[i]).tie;
      const vehicle = unchecked(fleet.vehicleOf[other]);
      if (vehicle != route.vehicle) { if (tie == Tie.Together && vehicle != NOWHERE) return false; }
      else if (tie == Tie.Apart) return false;
      else if (tie == Tie.After) lowest = max(lowest, fleet.ranks[other]);
      else if (tie == Tie.Before) highest = min(highest, fleet.ranks[other] - 1);
    }
    this.lowestRanks[route.vehicle] = lowest;
    this.highestRanks[route.vehicle] = highest;
    return lowest <= highest;
  }

  private tryNear(stop: i32): void {
    const fleet = this.fleet;
    const count = min(this.neighbours.width, NEIGHBOURS_TRIED);
    for (let rank = 0; rank < count; rank++) {
      const near = this.neighbours.of(stop, rank);
      if (!fleet.isPlaced(near) || !this.open.has(unchecked(fleet.vehicleOf[near]))) continue;
      this.tryAfter(stop, fleet.routeOf(near), near);
      this.tryAfter(stop, fleet.routeOf(near), unchecked(fleet.previous[near]));
    }
    for (let i = 0; i < this.open.size; i++) {
      const route = unchecked(fleet.routes[this.open.at(i)]);
      this.tryAfter(stop, route, DEPOT);
      if (route.size) this.tryAfter(stop, route, route.last);
    }
    fleet.work += 4 * (count + this.open.size) * WORK_OF_PLACE;
  }

  private tryAll(stop: i32, route: Route): void {
    const fleet = this.fleet;
    const type = route.type;
    this.tryAfter(stop, route, DEPOT);
    if (!route.size) return;
    const call = unchecked(type.calls[stop]);
    const arcs = type.arcs;
    const into = type.arcsInto;
    for (
      let previous = route.first, next = unchecked(fleet.next[previous]);
      next != DEPOT;
      next = unchecked(fleet.next[next])
    ) {
      const cost = call + into.entry(stop, previous) + arcs.entry(stop, next) - unchecked(fleet.onward[previous]);
      if (cost < this.cost) this.offer(stop, route, previous, next, cost);
      previous = next;
    }
    this.tryAfter(stop, route, route.last);
    fleet.work += (route.size + 4) * WORK_OF_PLACE;
  }

  private tryAfter(stop: i32, route: Route, previous: i32): void {
    const type = route.type;
    const next = this.fleet.after(route, previous);
    const detour = previous == DEPOT
      ? unchecked(type.outward[stop]) - (next == DEPOT ? -route.fixedCost : unchecked(type.outward[next]))
      : type.arcsInto.entry(stop, previous) - unchecked(this.fleet.onward[previous]);
    const cost = unchecked(type.calls[stop]) + detour + type.leg(stop, next);
    if (cost < this.cost) this.offer(stop, route, previous, next, cost);
  }

  private offer(stop: i32, route: Route, previous: i32, next: i32, cost: f64): void {
    const fleet = this.fleet;
    const dimensions = route.type.dimensions;
    for (let k = 0, row = 0; k < dimensions.length; k++, row += this.problem.count) {
      const dimension = unchecked(dimensions[k]);
      const soonest = dimension.after(previous, previous == DEPOT ? 0 : unchecked(fleet.soonest[row + previous]), stop);
      fleet.work += WORK_OF_PLACE;
      if (soonest > unchecked(dimension.latest[stop])) return;
      if (soonest > dimension.before(stop, next, next == DEPOT ? 0 : unchecked(fleet.latest[row + next]))) return;
    }
    if (this.problem.hasRelations) {
      const rank = previous == DEPOT ? 0 : fleet.ranks[previous];
      if (rank < this.lowestRanks[route.vehicle] || rank > this.highestRanks[route.vehicle]) return;
    }
    this.take(route, previous, cost);
  }

  private take(route: Route, previous: i32, cost: f64): bool {
    if (route.size && fraction() < this.blinkRate) return false;
    this.cost = cost;
    this.route = route;
    this.previous = previous;
    return true;
  }

  /** For each place of the pickup, carries the amounts on from stop to stop until a window is missed. */
  private tryPair(pickup: i32, delivery: i32, route: Route): void {
    const fleet = this.fleet;
    const type = route.type;
    const calls = type.calls[pickup] + type.calls[delivery] + (route.size ? 0 : route.fixedCost);
    for (let previous = DEPOT, i = 0; i <= route.size; i++, previous = fleet.after(route, previous)) {
      let next = fleet.after(route, previous);
      const cost = calls + type.leg(previous, pickup) + type.leg(pickup, next) - type.leg(previous, next);
      fleet.work += 2 * WORK_OF_PLACE;
      if (cost >= this.cost && next != DEPOT) continue;
      for (let k = 0; k < type.dimensions.length && previous != DEPOT; k++) {
        unchecked(this.amounts[k] = fleet.soonest[k * this.problem.count + previous]);
      }
      for (let from = previous, stop = pickup; this.advance(route, from, stop); next = unchecked(fleet.next[stop])) {
        const total = cost + type.leg(stop, delivery) + type.leg(delivery, next) - type.leg(stop, next);
        if (total < this.cost && this.fitsOnward(route, stop, delivery, next) && this.take(route, previous, total)) {
          this.partnerPrevious = stop;
        }
        if (next == DEPOT) break;
        from = stop;
        stop = next;
      }
    }
  }

  private advance(route: Route, from: i32, stop: i32): bool {
    const dimensions = route.type.dimensions;
    this.fleet.work += (2 + dimensions.length) * WORK_OF_PLACE;
    for (let k = 0; k < dimensions.length; k++) {
      const dimension = unchecked(dimensions[k]);
      const amount = dimension.after(from, unchecked(this.amounts[k]), stop);
      if (amount > unchecked(dimension.latest[stop])) return false;
      unchecked(this.amounts[k] = amount);
    }
    return true;
  }

  private fitsOnward(route: Route, previous: i32, stop: i32, next: i32): bool {
    const dimensions = route.type.dimensions;
    for (let k = 0; k < dimensions.length; k++) {
      const dimension = unchecked(dimensions[k]);
      const latest = next == DEPOT ? 0 : unchecked(this.fleet.latest[k * this.problem.count + next]);
      if (dimension.after(previous, unchecked(this.amounts[k]), stop) > dimension.before(stop, next, latest)) {
        return false;
      }
    }
    return true;
  }
}
