/** Turns a limit on a sum along a route into a dimension, and keeps each dimension in the cheapest form that serves. */
import { mark, release } from "../../../base/memory";
import { amountOf, DEPOT, Encoding } from "../../../structure/routes/encoding";
import { Total } from "../../../structure/routes/pieces";
import { Dimension, Load, MOST_LIMITS, VehicleType } from "./problem";
import { ArcSource, Table, Tables } from "./table";

/** How many arcs are looked at, to see whether a vehicle adds anything to a sum. */
const SAMPLED_ARCS = 16;

/** What calling at a stop adds to a total. */
export function amountOfCall(encoding: Encoding, vehicle: i32, stop: i32, total: Total): f64 {
  return amountOf(encoding.show(vehicle, (stop + 1) % encoding.stops.length, stop).atHead, total);
}

/** What a stop that comes first or last adds, its call included. */
export function amountAtEnd(encoding: Encoding, vehicle: i32, stop: i32, isFirst: bool, total: Total): f64 {
  const view = isFirst ? encoding.show(vehicle, DEPOT, stop) : encoding.show(vehicle, stop, DEPOT);
  return amountOf(view.across, total) + amountOf(isFirst ? view.atHead : view.atTail, total);
}

class Growth extends ArcSource {
  constructor(private encoding: Encoding, private vehicle: i32, private total: Total) {
    super();
  }

  at(tail: i32, head: i32): f64 {
    const view = this.encoding.show(this.vehicle, tail, head);
    const amount = amountOf(view.across, this.total) + amountOf(view.atHead, this.total);
    return isNaN(amount) ? 0 : amount + <f64> this.total.perStop;
  }
}

/** The limits that a vehicle adds to. */
function limitsOn(encoding: Encoding, vehicle: i32): Total[] {
  const count = encoding.stops.length;
  const found: Total[] = [];
  for (let turn = 0; turn < min(count, SAMPLED_ARCS); turn++) {
    const head = turn * count / min(count, SAMPLED_ARCS);
    const view = encoding.show(vehicle, (head + 1) % count, head);
    const pieces = view.across.concat(view.atHead);
    for (let i = 0; i < pieces.length; i++) {
      const total = pieces[i].total;
      if (total === null || found.includes(total) || !encoding.pieces.limits.includes(total)) continue;
      if (amountOf(pieces, total) > 0) found.push(total);
    }
  }
  return found;
}

/** A limit on what all the vehicles do together is left to the judge. */
export function dimensionsOfLimits(encoding: Encoding, vehicle: i32, tables: Tables): Dimension[] {
  const dimensions: Dimension[] = [];
  const limits = limitsOn(encoding, vehicle);
  const shared = encoding.vehicles > 1 ? limitsOn(encoding, vehicle ? vehicle - 1 : 1) : [];
  for (let i = 0; i < limits.length && dimensions.length < 2 * MOST_LIMITS; i++) {
    const limit = limits[i];
    if (shared.includes(limit)) continue;
    const dimension = new Dimension(tables.of(new Growth(encoding, vehicle, limit)));
    const room = <f64> (limit.perStop * encoding.pieces.length - limit.constant);
    const start = mark();
    for (let stop = 0; stop < encoding.stops.length; stop++) {
      const call = amountOfCall(encoding, vehicle, stop, limit);
      dimension.earliestIfFirst[stop] = amountAtEnd(encoding, vehicle, stop, true, limit) + <f64> limit.perStop;
      dimension.latestIfLast[stop] = room - amountAtEnd(encoding, vehicle, stop, false, limit) + call;
      if (limit.isRunning) dimension.latest[stop] = dimension.latestIfLast[stop];
    }
    release(start);
    dimensions.push(dimension);
  }
  return dimensions;
}

/** Null unless only the sum over the stops matters. The amount once a stop is done is then the load so far. */
function asLoad(dimension: Dimension): Load | null {
  const transit = dimension.transit;
  if (transit.entries) return null;
  const demands = new StaticArray<f64>(transit.count);
  const base = dimension.earliestIfFirst[0] - transit.byHead[0];
  const top = dimension.latestIfLast[0] + transit.byTail[0];
  for (let stop = 0; stop < transit.count; stop++) {
    demands[stop] = transit.byTail[stop] + transit.byHead[stop];
    if (demands[stop] < 0 || dimension.earliestIfFirst[stop] - transit.byHead[stop] != base) return null;
    if (dimension.latestIfLast[stop] + transit.byTail[stop] != top) return null;
  }
  return new Load(demands, top - base);
}

export class Sorter {
  /** For each table, the most that an arc into each stop adds, and at least 0. */
  private steepest: Map<usize, StaticArray<f64>> = new Map();

  add(type: VehicleType, dimension: Dimension): void {
    if (!this.canBind(dimension)) return;
    const load = asLoad(dimension);
    if (load !== null && type.loads.length < MOST_LIMITS) type.loads.push(load);
    for (let i = 0; i < type.dimensions.length; i++) if (type.dimensions[i].equals(dimension)) return;
    if (load === null && type.dimensions.length < MOST_LIMITS) type.dimensions.push(dimension);
  }

  /** A position cannot: it only rules out separate loops. */
  private canBind(dimension: Dimension): bool {
    const steepest = this.steepestOf(dimension.transit);
    let start = -Infinity;
    let growth: f64 = 0;
    let tightest = Infinity;
    for (let stop = 0; stop < steepest.length; stop++) {
      start = max(start, dimension.earliestIfFirst[stop] - steepest[stop]);
      growth += steepest[stop];
      tightest = min(tightest, dimension.latestIfLast[stop]);
    }
    return start + growth > tightest;
  }

  private steepestOf(table: Table): StaticArray<f64> {
    const key = changetype<usize>(table);
    if (this.steepest.has(key)) return this.steepest.get(key);
    const steepest = new StaticArray<f64>(table.count);
    for (let tail = 0; tail < table.count; tail++) {
      for (let head = 0; head < table.count; head++) {
        if (tail != head && table.at(tail, head) > unchecked(steepest[head])) steepest[head] = table.at(tail, head);
      }
    }
    this.steepest.set(key, steepest);
    return steepest;
  }
}
