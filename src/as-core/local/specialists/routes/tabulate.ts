/** Tabulates each vehicle's costs and limits from the pieces of the specification that one arc reads. */
import { mark, release } from "../../../base/memory";
import { amountOf, DEPOT, Encoding } from "../../../structure/routes/encoding";
import { Facts } from "../../../structure/routes/facts";
import { Piece } from "../../../structure/routes/pieces";
import { Chains } from "./chains";
import { Followers } from "./followers";
import { dimensionsOfLimits, Sorter } from "./limits";
import { FORBIDDEN, RoutingProblem, VehicleType } from "./problem";
import { findRelations } from "./relations";
import { ArcSource, MOST_TRIALS, pairOfTrial, Table, Tables } from "./table";

/** An objective counts at least this many times the next, of which little may have been tabulated. */
const LEAST_PRIORITY: f64 = 1000;
/** With more stops than this, arcs are tested against the conditions only if a sample shows that some fail. */
const MOST_TESTED = 500;
/** What the longest of tours adds to the cost, when its length only breaks ties. Less than a unit of any objective. */
const TIE_BREAK = 0.25;

class Costs extends ArcSource {
  vehicle: i32 = 0;
  isTesting: bool = true;

  constructor(private encoding: Encoding, private weights: f64[], private facts: Facts) {
    super();
  }

  at(tail: i32, head: i32): f64 {
    return this.of(this.encoding.show(this.vehicle, tail, head).across, this.isTesting);
  }

  of(pieces: Piece[], isTesting: bool = true): f64 {
    const objectives = this.encoding.pieces.objectives;
    let cost: f64 = 0;
    for (let i = 0; i < objectives.length; i++) {
      cost += amountOf(pieces, unchecked(objectives[i])) * unchecked(this.weights[i]);
    }
    return isNaN(cost) || isTesting && this.facts.clear().gather(pieces).isImpossible ? FORBIDDEN : cost;
  }

  /** Whether any of a sample of arcs is forbidden. */
  forbidsSome(): bool {
    const count = this.encoding.stops.length;
    const start = mark();
    let forbids = false;
    for (let i = 0; i < MOST_TRIALS && !forbids; i++) {
      const pair = pairOfTrial(i, MOST_TRIALS, count);
      forbids = pair / count != pair % count && this.at(pair / count, pair % count) == FORBIDDEN;
    }
    release(start);
    return forbids;
  }

  fillEnds(type: VehicleType): void {
    const encoding = this.encoding;
    const count = encoding.stops.length;
    for (let stop = 0; stop < count; stop++) {
      const start = mark();
      const call = type.calls[stop] = this.of(encoding.show(this.vehicle, (stop + 1) % count, stop).atHead);
      let view = encoding.show(this.vehicle, DEPOT, stop);
      if (call < FORBIDDEN) type.outward[stop] = this.of(view.across) + this.of(view.atHead) - call;
      // Part of a call may show only at the head of an arc.
      const atTail = this.of(encoding.show(this.vehicle, stop, (stop + 1) % count).atTail);
      view = encoding.show(this.vehicle, stop, DEPOT);
      if (max(call, atTail) < FORBIDDEN) type.homeward[stop] = this.of(view.across) + this.of(view.atTail) - atTail;
      release(start);
    }
  }
}

/** Costs that do not depend on the order, with a little of a length that does. Shorter routes have room for more. */
class Guided extends ArcSource {
  constructor(private costs: Table, private guide: Table, private share: f64) {
    super();
  }

  at(tail: i32, head: i32): f64 {
    return this.costs.at(tail, head) + this.share * max(this.guide.at(tail, head), 0);
  }
}

/** Each objective outweighs all that the later ones could come to. */
function weightsOf(encoding: Encoding): f64[] {
  const objectives = encoding.pieces.objectives;
  const count = encoding.stops.length;
  const weights = new Array<f64>(objectives.length).fill(1);
  for (let level = objectives.length - 1; level > 0; level--) {
    let dearest: f64 = 0;
    for (let stop = 0; stop < count; stop++) {
      const view = encoding.show(0, (stop + 1) % count, stop);
      const amount = abs(amountOf(view.across, objectives[level])) + abs(amountOf(view.atHead, objectives[level]));
      if (amount > dearest) dearest = amount;
    }
    weights[level - 1] = weights[level] * max(2 * dearest * count, LEAST_PRIORITY);
  }
  return weights;
}

class Tabulation {
  private tables: Tables;
  private sorter: Sorter = new Sorter();

  constructor(
    private encoding: Encoding,
    private problem: RoutingProblem,
    private costs: Costs,
    private chains: Chains,
  ) {
    this.tables = new Tables(problem.count);
  }

  typeOf(vehicle: i32): VehicleType {
    this.costs.vehicle = vehicle;
    const type = new VehicleType(this.tables.of(this.costs));
    this.costs.fillEnds(type);
    const dimensions = dimensionsOfLimits(this.encoding, vehicle, this.tables)
      .concat(this.chains.dimensionsOf(vehicle, this.tables));
    for (let i = 0; i < dimensions.length; i++) this.sorter.add(type, dimensions[i]);
    const types = this.problem.types;
    for (let i = 0; i < types.length; i++) if (types[i].equals(type)) return types[i];
    types.push(type);
    return type;
  }

  /** Gives each type full tables of costs, shared with any earlier type that had the same. */
  finish(): void {
    const types = this.problem.types;
    const given = types.map<Table>((type: VehicleType) => type.arcs);
    for (let i = 0; i < types.length; i++) {
      const type = types[i];
      const earlier = types[given.indexOf(given[i])];
      if (earlier != type) type.arcs = earlier.arcs;
      else if (!type.arcs.entries) type.arcs = new Table(type.arcs.count).fill(guided(type));
      type.arcsInto = earlier != type ? earlier.arcsInto : type.arcs.transposed();
    }
  }
}

function guided(type: VehicleType): Guided {
  for (let i = 0; i < type.dimensions.length; i++) {
    const guide = type.dimensions[i].transit;
    let longest: f64 = 0;
    for (let pair = 0; guide.entries && pair < guide.count * guide.count; pair++) {
      longest = max(longest, guide.entry(0, pair));
    }
    if (longest > 0) return new Guided(type.arcs, guide, TIE_BREAK / (longest * guide.count));
  }
  return new Guided(type.arcs, type.arcs, 0);
}

export function tabulate(encoding: Encoding): RoutingProblem {
  const problem = new RoutingProblem(encoding.stops.length, encoding.vehicles);
  problem.fewest = max(encoding.fewest, 0);
  problem.longest = min(encoding.longest, problem.count);
  problem.weights = weightsOf(encoding);
  const costs = new Costs(encoding, problem.weights, new Facts(encoding.instance, encoding.roles));
  costs.isTesting = problem.count <= MOST_TESTED || costs.forbidsSome();
  const followers = new Followers(encoding).survey();
  const chains = new Chains(encoding, followers);
  // Working out the bounds has reset every cell, which writing some routes makes the encoding aware of.
  encoding.write(encoding.spread());
  const tabulation = new Tabulation(encoding, problem, costs, chains);
  for (let v = 0; v < problem.vehicles; v++) {
    problem.typeOf.push(v && encoding.areAlike ? problem.typeOf[0] : tabulation.typeOf(v));
  }
  tabulation.finish();
  findRelations(encoding, followers, chains.directions, problem);
  return problem;
}
