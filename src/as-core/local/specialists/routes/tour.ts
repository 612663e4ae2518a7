/**
 * One route through every stop with no limits on it: Or-opt and 3-opt moves from neighbour lists, and double-bridge
 * kicks between near positions. The depot is two nodes with a fixed edge between them, and where costs are asymmetric
 * so is every stop, which lets one symmetric search serve open paths and one-way streets too.
 */
import { Plan } from "../../../structure/routes/encoding";
import { below, fraction } from "../../random";
import { Cycle } from "./cycle";
import { Bag } from "./fleet";
import { Distances, Neighbours } from "./neighbours";
import { FORBIDDEN, RoutingProblem, VehicleType } from "./problem";

/** Fewer stops leave no room for a kick. */
const FEWEST_STOPS = 8;
const NEIGHBOURS = 8;
/** The most nodes in each of the three stretches that a kick rearranges. */
const LONGEST_STRETCH = 50;
/** A longer tour is kept with a chance that falls by e for each such share of the mean edge. */
const TEMPERATURE = 0.1;
/** The work of trying one more edge. */
const WORK_OF_EDGE = 3;
/** Less than this is rounding, beside a forbidden arc. */
const LEAST_GAIN = 0.05;
/** The length of a fixed edge, which no gain could pay for taking out. */
const FIXED: f64 = -4 * FORBIDDEN;

export function isPlainTour(problem: RoutingProblem): bool {
  const type = problem.types[0];
  const isFree = !type.loads.length && !type.dimensions.length && !problem.hasOptional && !problem.hasRelations;
  return isFree && problem.vehicles == 1 && problem.count >= FEWEST_STOPS && problem.longest == problem.count;
}

/** Stops are entered at nodes 0 up to `count`, and left at the same or at the next `count`. The depot's two come last. */
class Edges extends Distances {
  nodes: i32;
  /** Where routes leave the depot. They come back at the node after. */
  start: i32;
  private count: i32;

  constructor(private type: VehicleType) {
    super();
    this.count = type.arcs.count;
    this.start = type.arcs == type.arcsInto ? type.arcs.count : 2 * type.arcs.count;
    this.nodes = this.start + 2;
  }

  exitOf(stop: i32): i32 {
    return stop + this.start - this.count;
  }

  between(a: i32, b: i32): f64 {
    const length = this.length(a, b);
    return length == FIXED ? Infinity : length;
  }

  /** @inline */
  length(a: i32, b: i32): f64 {
    return this.start == this.count && max(a, b) < this.count
      ? this.type.arcs.entry(a, b)
      : this.unusual(min(a, b), max(a, b));
  }

  private unusual(low: i32, high: i32): f64 {
    const count = this.count;
    const exits = this.start - count;
    if (low >= this.start) return FIXED;
    if (high == this.start) return low < count ? unchecked(this.type.outward[low]) : 2 * FORBIDDEN;
    if (high > this.start) return low >= exits ? unchecked(this.type.homeward[low - exits]) : 2 * FORBIDDEN;
    if (low >= count || high < count) return 2 * FORBIDDEN;
    return high - count == low ? FIXED : this.type.arcs.entry(high - count, low);
  }
}

export class TourSearch {
  /** As the tables have it. */
  cost: f64 = 0;
  moves: i64 = 0;
  private edges: Edges;
  private cycle: Cycle;
  private neighbours: Neighbours;
  /** The nodes at which a move may yet be found. */
  private active: Bag;
  private keptCost: f64 = 0;
  private temperature: f64 = 0;

  constructor(private problem: RoutingProblem) {
    const edges = new Edges(problem.types[0]);
    this.edges = edges;
    this.cycle = new Cycle(edges.nodes);
    this.neighbours = new Neighbours(edges.nodes, NEIGHBOURS, edges);
    this.active = new Bag(edges.nodes);
  }

  get work(): i64 {
    return this.cycle.work;
  }

  /** Goes from any stop to the nearest each time, and then to a local optimum. */
  construct(): void {
    const type = this.problem.types[0];
    const left = new Bag(this.problem.count);
    for (let stop = 0; stop < this.problem.count; stop++) left.add(stop);
    const route = [below(left.size)];
    left.remove(route[0]);
    for (let last = route[0]; left.size; left.remove(last)) {
      let nearest = left.at(0);
      for (let i = 1; i < left.size; i++) {
        if (type.leg(last, left.at(i)) < type.leg(last, nearest)) nearest = left.at(i);
      }
      route.push(last = nearest);
    }
    this.load([route]);
    for (let node = 0; node < this.edges.nodes; node++) this.active.add(node);
    this.cycle.isRecording = false;
    this.descend();
    this.cycle.isRecording = true;
    this.load(this.plan());
  }

  load(plan: Plan): void {
    const edges = this.edges;
    const route = plan[0];
    const nodes = [edges.start];
    let usual: f64 = 0;
    for (let i = 0; i < route.length; i++) {
      nodes.push(route[i]);
      if (edges.exitOf(route[i]) != route[i]) nodes.push(edges.exitOf(route[i]));
      usual += abs(this.problem.types[0].leg(route[i], this.neighbours.of(edges.exitOf(route[i]), 0) % route.length)) %
        FORBIDDEN;
    }
    nodes.push(edges.start + 1);
    this.cycle.load(nodes);
    this.keptCost = this.cost = this.problem.costOf(plan);
    this.temperature = TEMPERATURE * usual / route.length;
  }

  plan(): Plan {
    const cycle = this.cycle;
    const start = this.edges.start;
    const step = cycle.next(start, 1) == start + 1 ? -1 : 1;
    const route = new Array<i32>(this.problem.count);
    for (let node = cycle.next(start, step), i = 0; node != start; node = cycle.next(node, step)) {
      if (node < route.length) route[i++] = node;
    }
    cycle.work += route.length;
    return [route];
  }

  /** Kicks and descends. If that is worth keeping it says so, and the caller keeps it or takes it back. */
  tryKick(): bool {
    this.moves++;
    this.kick();
    this.descend();
    if (this.cost != this.keptCost || !below(4)) {
      if (this.cost <= this.keptCost - this.temperature * Math.log(fraction())) return true;
    }
    this.takeBack();
    return false;
  }

  keep(): void {
    this.cycle.commit();
    this.keptCost = this.cost;
  }

  takeBack(): void {
    this.cycle.rollBack();
    this.cost = this.keptCost;
  }

  /** The first node after this many steps whose edge onwards may be cut. */
  private cutAfter(node: i32, steps: i32): i32 {
    node = this.cycle.ahead(node, steps);
    return this.edges.length(node, this.cycle.next(node, 1)) == FIXED ? this.cycle.next(node, 1) : node;
  }

  /** Three stretches in a row come in the opposite order, each as it was. */
  private kick(): void {
    const cycle = this.cycle;
    const edges = this.edges;
    const longest = max(min(LONGEST_STRETCH, (edges.nodes - 6) / 3), 1);
    const a = this.cutAfter(below(edges.nodes), 0);
    const b = this.cutAfter(a, 1 + below(longest));
    const c = this.cutAfter(b, 1 + below(longest));
    const d = this.cutAfter(c, 1 + below(longest));
    const a2 = cycle.next(a, 1);
    const b2 = cycle.next(b, 1);
    const c2 = cycle.next(c, 1);
    const d2 = cycle.next(d, 1);
    this.cost += edges.length(a, c2) + edges.length(d, b2) + edges.length(c, a2) + edges.length(b, d2) -
      edges.length(a, a2) - edges.length(b, b2) - edges.length(c, c2) - edges.length(d, d2);
    this.exchange(a, a2, d, d2);
    this.exchange(a, d, c2, c);
    this.exchange(d, c, b2, b);
    this.exchange(c, b, a2, d2);
  }

  private exchange(a: i32, b: i32, c: i32, d: i32): void {
    this.cycle.exchange(a, b, c, d);
    this.active.add(a);
    this.active.add(b);
    this.active.add(c);
    this.active.add(d);
  }

  private descend(): void {
    while (this.active.size) {
      const node = this.active.at(below(this.active.size));
      if (this.cycle.isFull || !this.improve(node, 1) && !this.improve(node, -1)) this.active.remove(node);
    }
  }

  /** Lin and Kernighan's names: edges t1-t2, t3-t4 and t5-t6 go, and t2-t3, t4-t5 and t6-t1 come. */
  private improve(t1: i32, step: i32): bool {
    const cycle = this.cycle;
    const edges = this.edges;
    const t2 = cycle.next(t1, step);
    const removed = edges.length(t1, t2);
    cycle.work += WORK_OF_EDGE;
    for (let i = 0; i < this.neighbours.width; i++) {
      const t3 = this.neighbours.of(t2, i);
      const gain = removed - edges.length(t2, t3);
      if (gain <= 0) break;
      if (t3 == t1 || t3 == cycle.next(t2, step)) continue;
      const before = cycle.next(t3, -step);
      const closed = gain + edges.length(t3, before) - edges.length(before, t1);
      if (closed > LEAST_GAIN) {
        this.exchange(t1, t2, before, t3);
        this.cost -= closed;
        return true;
      }
      if (this.extend(t1, t2, t3, before, step, gain) || this.extend(t1, t2, t3, cycle.next(t3, step), step, gain)) {
        return true;
      }
    }
    return false;
  }

  private extend(t1: i32, t2: i32, t3: i32, t4: i32, step: i32, gain: f64): bool {
    const cycle = this.cycle;
    const edges = this.edges;
    const isSplit = t4 == cycle.next(t3, step);
    gain += edges.length(t3, t4);
    for (let i = 0; i < this.neighbours.width && t4 != t1; i++) {
      const t5 = this.neighbours.of(t4, i);
      const open = gain - edges.length(t4, t5);
      cycle.work += WORK_OF_EDGE;
      if (open <= 0) break;
      if (t5 == t1 || t5 == cycle.next(t4, 1) || t5 == cycle.next(t4, -1)) continue;
      const isInside = cycle.isBetween(t2, t5, t3, step);
      for (let side = step; isInside || !isSplit; side = -step) {
        const t6 = cycle.next(t5, isInside ? side : -step);
        const closed = t6 == t1 ? 0 : open + edges.length(t5, t6) - edges.length(t6, t1);
        if (closed > LEAST_GAIN) {
          this.reconnect(t1, t2, t3, t4, t5, t6, isSplit, side == step);
          this.cost -= closed;
          return true;
        }
        if (!isSplit || side != step) break;
      }
    }
    return false;
  }

  private reconnect(t1: i32, t2: i32, t3: i32, t4: i32, t5: i32, t6: i32, isSplit: bool, isOnward: bool): void {
    if (!isSplit) {
      this.exchange(t1, t2, t4, t3);
      this.exchange(t1, t4, t6, t5);
    } else if (isOnward) {
      this.exchange(t1, t2, t3, t4);
      this.exchange(t1, t3, t6, t5);
      this.exchange(t3, t5, t2, t4);
    } else {
      this.exchange(t1, t2, t6, t5);
      this.exchange(t2, t5, t3, t4);
    }
  }
}
