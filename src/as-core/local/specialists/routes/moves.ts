/** What the annealing of routes asks of a move, and the moves that exchange whole stretches. */
import { DEPOT } from "../../../structure/routes/encoding";
import { below, coin } from "../../random";
import { Fleet, Route } from "./fleet";
import { Neighbours } from "./neighbours";

/** A new arc goes to one of this many nearest stops. */
const NEAREST = 10;
/** The work of pricing an exchange. */
const WORK_OF_PRICING = 12;

export abstract class RouteMove {
  constructor(protected fleet: Fleet, protected neighbours: Neighbours) {}

  /** Changes the fleet, and says whether that is worth judging. It may give up once the cost must pass `ceiling`. */
  abstract make(ceiling: f64): bool;
}

abstract class Exchange extends RouteMove {
  private held: StaticArray<i32>;
  private count: i32 = 0;

  constructor(fleet: Fleet, neighbours: Neighbours) {
    super(fleet, neighbours);
    this.held = new StaticArray<i32>(fleet.problem.count);
  }

  /** Takes out the stops from one up to another, which stays. Gives how many are held now. */
  protected lift(from: i32, until: i32): i32 {
    for (let stop = from; stop != until; stop = this.fleet.next[stop]) {
      this.fleet.remove(this.held[this.count++] = stop);
    }
    return this.count;
  }

  /** Puts back those that were lifted last, from the `first` of all that are held. */
  protected drop(first: i32, route: Route, previous: i32, isReversed: bool): void {
    for (let i = first; i < this.count; i++) {
      this.fleet.insert(this.held[i], route, previous);
      if (!isReversed) previous = this.held[i];
    }
    this.count = first;
  }
}

/** Joins a stop to a near one: within a route by turning a stretch round (2-opt), and otherwise by swapping tails (2-opt*). */
export class Rejoin extends Exchange {
  make(ceiling: f64): bool {
    const fleet = this.fleet;
    const a = below(fleet.problem.count);
    const b = this.neighbours.of(a, below(min(this.neighbours.width, NEAREST)));
    fleet.work += WORK_OF_PRICING;
    if (!fleet.isPlaced(a) || !fleet.isPlaced(b) || fleet.next[a] == b) return false;
    const one = fleet.routeOf(a);
    const two = fleet.routeOf(b);
    const type = one.type;
    const afterA = fleet.next[a];
    const room = ceiling - fleet.cost + fleet.onward[a] - type.leg(a, b);
    if (type.arcs == type.arcsInto && (one == two || coin())) {
      const afterB = fleet.next[b];
      if (type.leg(afterA, afterB) - fleet.onward[b] > room) return false;
      if (one == two) return this.reverse(one, a, b) || this.reverse(one, b, a);
      const head = this.lift(two.first, afterB);
      this.lift(afterA, DEPOT);
      this.drop(head, two, DEPOT, true);
      this.drop(0, one, a, true);
      return true;
    }
    const beforeB = fleet.previous[b];
    if (one == two || two.type.leg(beforeB, afterA) - two.type.leg(beforeB, b) > room) return false;
    const tail = this.lift(b, DEPOT);
    this.lift(afterA, DEPOT);
    this.drop(tail, two, beforeB, false);
    this.drop(0, one, a, false);
    return true;
  }

  /** False if `b` does not come after `a`. */
  private reverse(route: Route, a: i32, b: i32): bool {
    const fleet = this.fleet;
    let stop = a;
    for (; stop != DEPOT && stop != b; fleet.work++) stop = fleet.next[stop];
    if (stop == DEPOT) return false;
    this.lift(fleet.next[a], fleet.next[b]);
    this.drop(0, route, a, true);
    return true;
  }
}

/** Gives a route to a vehicle of another kind, which gives its own route, if it has one, in return. */
export class Reassign extends Exchange {
  make(_ceiling: f64): bool {
    const fleet = this.fleet;
    if (!fleet.used.size) return false;
    const one = fleet.routes[fleet.used.at(below(fleet.used.size))];
    const two = fleet.routes[below(fleet.routes.length)];
    if (one.spares == two.spares) return false;
    const first = this.lift(one.first, DEPOT);
    this.lift(two.first, DEPOT);
    this.drop(first, one, DEPOT, false);
    this.drop(0, two, DEPOT, false);
    return true;
  }
}
