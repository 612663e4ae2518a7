/** A routing problem in tables: all that the search knows of the specification. */
import { DEPOT, Plan } from "../../../structure/routes/encoding";
import { Table } from "./table";

/** The cost of what may not be done. Sums of many are still exact. */
export const FORBIDDEN: f64 = 17592186044416;
/** Of each kind, for one vehicle. Further ones are left to the judge. */
export const MOST_LIMITS = 6;

export function areEqual(a: StaticArray<f64>, b: StaticArray<f64>): bool {
  for (let i = 0; i < a.length; i++) if (unchecked(a[i]) != unchecked(b[i])) return false;
  return true;
}

/** Stops take up room, whatever their order. */
export class Load {
  constructor(public demands: StaticArray<f64>, public capacity: f64) {}
}

/** An amount that grows by at least its transit along each arc, and has a window at each stop. Time is the usual one. */
export class Dimension {
  earliest: StaticArray<f64>;
  latest: StaticArray<f64>;
  /** The narrower ends of the window of a stop that comes first, and of one that comes last. */
  earliestIfFirst: StaticArray<f64>;
  latestIfLast: StaticArray<f64>;

  constructor(public transit: Table) {
    this.earliest = new StaticArray<f64>(transit.count).fill(-Infinity);
    this.latest = new StaticArray<f64>(transit.count).fill(Infinity);
    this.earliestIfFirst = new StaticArray<f64>(transit.count);
    this.latestIfLast = new StaticArray<f64>(transit.count);
  }

  /** The least amount at a stop, given that at the one before. @inline */
  after(previous: i32, amount: f64, stop: i32): f64 {
    if (previous == DEPOT) return unchecked(this.earliestIfFirst[stop]);
    const arrival = amount + this.transit.at(previous, stop);
    const earliest = unchecked(this.earliest[stop]);
    return arrival > earliest ? arrival : earliest;
  }

  /** The greatest amount at a stop, given that at the one after. @inline */
  before(stop: i32, next: i32, amount: f64): f64 {
    if (next == DEPOT) return unchecked(this.latestIfLast[stop]);
    const departure = amount - this.transit.at(stop, next);
    const latest = unchecked(this.latest[stop]);
    return departure < latest ? departure : latest;
  }

  equals(other: Dimension): bool {
    return this.transit == other.transit && areEqual(this.earliest, other.earliest) &&
      areEqual(this.latest, other.latest) && areEqual(this.earliestIfFirst, other.earliestIfFirst) &&
      areEqual(this.latestIfLast, other.latestIfLast);
  }
}

/** Vehicles that differ in nothing, or only in their fixed cost, share one. */
export class VehicleType {
  /** The cost of each arc, and the same by columns. Both are full. */
  arcs: Table;
  arcsInto: Table;
  /** For each stop: from the depot, to it, and of calling there. A prize is a negative cost. */
  outward: StaticArray<f64>;
  homeward: StaticArray<f64>;
  calls: StaticArray<f64>;
  loads: Load[] = [];
  dimensions: Dimension[] = [];

  constructor(arcs: Table) {
    this.arcs = this.arcsInto = arcs;
    this.outward = new StaticArray<f64>(arcs.count);
    this.homeward = new StaticArray<f64>(arcs.count);
    this.calls = new StaticArray<f64>(arcs.count);
  }

  /** @inline */
  leg(tail: i32, head: i32): f64 {
    if (tail == DEPOT) return head == DEPOT ? 0 : unchecked(this.outward[head]);
    return head == DEPOT ? unchecked(this.homeward[tail]) : this.arcs.entry(tail, head);
  }

  equals(other: VehicleType): bool {
    if (this.arcs != other.arcs || this.loads.length != other.loads.length) return false;
    if (this.dimensions.length != other.dimensions.length) return false;
    for (let i = 0; i < this.loads.length; i++) {
      const load = other.loads[i];
      if (this.loads[i].capacity != load.capacity || !areEqual(this.loads[i].demands, load.demands)) return false;
    }
    for (let i = 0; i < this.dimensions.length; i++) if (!this.dimensions[i].equals(other.dimensions[i])) return false;
    return areEqual(this.outward, other.outward) && areEqual(this.homeward, other.homeward) &&
      areEqual(this.calls, other.calls);
  }
}

/** How one stop stands to another. Order matters only within a route. */
export enum Tie {
  Together,
  Apart,
  Before,
  After,
}

export class Relation {
  constructor(public tie: Tie, public other: i32) {}
}

export class RoutingProblem {
  types: VehicleType[] = [];
  /** For each vehicle. */
  typeOf: VehicleType[] = [];
  fixedCosts: StaticArray<f64>;
  /** For each stop. */
  isRequired: StaticArray<bool>;
  relations: Relation[][] = [];
  /** The other stop of a pickup and its delivery, or DEPOT. */
  partners: StaticArray<i32>;
  hasOptional: bool = false;
  hasRelations: bool = false;
  /** What a unit of each objective costs. */
  weights: f64[] = [];
  /** Routes, and stops on one. */
  fewest: i32 = 0;
  most: i32;
  longest: i32;

  constructor(public count: i32, public vehicles: i32) {
    this.most = vehicles;
    this.longest = count;
    this.fixedCosts = new StaticArray<f64>(vehicles);
    this.isRequired = new StaticArray<bool>(count).fill(true);
    this.partners = new StaticArray<i32>(count).fill(DEPOT);
    for (let i = 0; i < count; i++) this.relations.push([]);
  }

  isTied(stop: i32, tie: Tie, other: i32): bool {
    const relations = this.relations[stop];
    for (let i = 0; i < relations.length; i++) if (relations[i].tie == tie && relations[i].other == other) return true;
    return false;
  }

  relate(stop: i32, tie: Tie, other: i32): void {
    if (stop == other || this.isTied(stop, tie, other)) return;
    this.relations[stop].push(new Relation(tie, other));
    this.relations[other].push(new Relation(tie == Tie.Before ? Tie.After : tie == Tie.After ? Tie.Before : tie, stop));
    this.hasRelations = true;
  }

  costOf(plan: Plan): f64 {
    let cost: f64 = 0;
    for (let v = 0; v < plan.length; v++) {
      const route = plan[v];
      const type = this.typeOf[v];
      if (route.length) cost += this.fixedCosts[v] + type.homeward[route[route.length - 1]];
      for (let i = 0; i < route.length; i++) {
        cost += type.leg(i ? route[i - 1] : DEPOT, route[i]) + type.calls[route[i]];
      }
    }
    return cost;
  }

  /** The objectives as one cost. */
  weighed(objectives: i64[]): f64 {
    let cost: f64 = 0;
    for (let i = 0; i < objectives.length; i++) cost += <f64> objectives[i] * this.weights[i];
    return cost;
  }
}
