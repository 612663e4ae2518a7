/**
 * Ruin and recreate by string removals (Christiaens and Vanden Berghe, 2020): takes stretches out of the routes that
 * pass near one stop, and puts their stops back one by one, each where it costs least.
 */
import { DEPOT } from "../../../structure/routes/encoding";
import { below, coin, fraction } from "../../random";
import { Bag, Fleet, Route } from "./fleet";
import { Insertion } from "./insertion";
import { RouteMove } from "./moves";
import { Neighbours } from "./neighbours";
import { Tie } from "./problem";

/** The paper's figures: how many stops go on average, the longest string, and the rate of blinks. */
const MEAN_REMOVED = 10;
const LONGEST_STRING = 10;
const BLINK_RATE = 0.01;
/** The chance that the part of a split string that stays grows no further. */
const SPLIT_DEPTH = 0.1;
/** A route with more stops than this passes near itself, and may lose several strings. */
const LONG_ROUTE = 30;
/** Where the tables leave something out, the cheapest place may be wrong, so half the moves blink up to this often. */
const BLIND_BLINK_RATE = 0.6;
/** Besides those that were taken out, this many optional stops are tried. */
const OPTIONAL_TRIED = 8;
/** One move in this many takes optional stops that do not pay yet, since a group of them may; or opens a route. */
const BOLD_ONE_IN = 8;

/** Taken from the key of an optional stop. More than any key, and little enough to leave their fractions. */
const OPTIONAL_LAST: f64 = 1e12;
const WORK_OF_SORTING = 8;

/** The orders in which stops go back. */
enum Order {
  Random,
  Bulkiest,
  Farthest,
  Nearest,
  Tightest,
  Richest,
}

export class StringRemoval extends RouteMove {
  insertion: Insertion;
  /** Whether a move that leaves a required stop out may give up. */
  isStrict: bool = false;
  /** Whether costs or constraints are judged that the tables lack. */
  isBlind: bool = false;
  /** Whether a stop can lower the cost. */
  private hasRewards: bool = false;
  /** Each as often as it should come up. */
  private orders: Order[] = [];
  private ruined: Bag;
  private pending: Bag;
  private queue: StaticArray<i32>;
  private keys: StaticArray<f64>;

  constructor(fleet: Fleet, neighbours: Neighbours) {
    super(fleet, neighbours);
    const problem = fleet.problem;
    this.insertion = new Insertion(fleet, neighbours);
    this.ruined = new Bag(problem.vehicles);
    this.pending = new Bag(problem.count);
    this.queue = new StaticArray<i32>(problem.count);
    this.keys = new StaticArray<f64>(problem.count);
    for (let i = 0; i < problem.types.length; i++) {
      const type = problem.types[i];
      for (let stop = 0; stop < problem.count; stop++) {
        if (type.calls[stop] < 0 || type.leg(stop, neighbours.of(stop, 0)) < 0) this.hasRewards = true;
      }
    }
    this.addOrder(Order.Random, 4);
    this.addOrder(Order.Farthest, 2);
    this.addOrder(Order.Nearest, 1);
    if (problem.types[0].loads.length) this.addOrder(Order.Bulkiest, 4);
    if (problem.types[0].dimensions.length) this.addOrder(Order.Tightest, 2);
    if (problem.hasOptional) this.addOrder(Order.Richest, 4);
  }

  /** Puts in every stop that can go in. */
  construct(): void {
    this.pending.size = 0;
    for (let i = 0; i < this.fleet.waiting.size; i++) this.pending.add(this.fleet.waiting.at(i));
    this.insertion.blinkRate = 0;
    this.recreate(Infinity, false, Order.Farthest);
  }

  make(ceiling: f64): bool {
    const fleet = this.fleet;
    const isNearAbsent = fleet.absent > 0 && coin();
    const seed = isNearAbsent ? fleet.waiting.at(below(fleet.waiting.size)) : below(fleet.problem.count);
    this.pending.size = 0;
    if (fleet.absent) this.queueAbsent();
    if (fleet.problem.hasOptional) this.queueOptional(seed);
    if (fleet.used.size) this.ruin(seed);
    const isWild = this.isBlind && coin();
    this.insertion.blinkRate = isWild ? BLIND_BLINK_RATE * fraction() : BLINK_RATE;
    return this.recreate(ceiling, !below(BOLD_ONE_IN), this.orders[below(this.orders.length)]);
  }

  private addOrder(order: Order, times: i32): void {
    for (let i = 0; i < times; i++) this.orders.push(order);
  }

  private queueAbsent(): void {
    const waiting = this.fleet.waiting;
    for (let i = 0; i < waiting.size; i++) {
      if (this.fleet.problem.isRequired[waiting.at(i)]) this.pending.add(waiting.at(i));
    }
  }

  private queueOptional(seed: i32): void {
    const fleet = this.fleet;
    const most = this.pending.size + OPTIONAL_TRIED;
    for (let rank = -1; rank < this.neighbours.width && this.pending.size < most; rank++) {
      const stop = rank < 0 ? seed : this.neighbours.of(seed, rank);
      if (!fleet.isPlaced(stop)) this.pending.add(stop);
    }
    for (let i = 0; i < OPTIONAL_TRIED / 2 && fleet.waiting.size; i++) {
      this.pending.add(fleet.waiting.at(below(fleet.waiting.size)));
    }
  }

  private ruin(seed: i32): void {
    const fleet = this.fleet;
    const longest = min(<f64> (fleet.problem.count - fleet.waiting.size) / fleet.used.size, LONGEST_STRING);
    let strings = <i32> (fraction() * (4 * MEAN_REMOVED / (1 + longest) - 1) + 1);
    const isSmall = this.isBlind && coin();
    if (isSmall) strings = 1;
    this.ruined.size = 0;
    for (let rank = -1; rank < this.neighbours.width && strings; rank++) {
      const stop = rank < 0 ? seed : this.neighbours.of(seed, rank);
      if (!fleet.isPlaced(stop)) continue;
      const route = fleet.routeOf(stop);
      if (this.ruined.has(route.vehicle) && (route.size <= LONG_ROUTE && fleet.used.size > 1 || coin())) continue;
      this.ruined.add(route.vehicle);
      this.removeString(route, stop, 1 + below(min(route.size, isSmall ? 2 : <i32> Math.ceil(longest))));
      strings--;
    }
    // Stops that share a route can change it only together.
    for (let i = 0; fleet.problem.hasRelations && i < this.pending.size; i++) {
      const stop = this.pending.at(i);
      const relations = fleet.problem.relations[stop];
      for (let j = 0; j < relations.length; j++) {
        const other = relations[j].other;
        const isBound = relations[j].tie == Tie.Together || fleet.problem.partners[stop] == other;
        if (isBound && fleet.isPlaced(other)) this.take(other);
      }
    }
  }

  /** Half the time, a stretch in the middle of the string stays. */
  private removeString(route: Route, stop: i32, length: i32): void {
    const fleet = this.fleet;
    let kept = 0;
    if (length > 1 && length < route.size && coin()) {
      do kept++; while (length + kept < route.size && fraction() > SPLIT_DEPTH);
    }
    const span = length + kept;
    let first = stop;
    let count = 1;
    for (let back = below(span); back > 0 && fleet.previous[first] != DEPOT; back--, count++) {
      first = fleet.previous[first];
    }
    for (let last = stop; count < span && fleet.next[last] != DEPOT; count++) last = fleet.next[last];
    for (; count < span; count++) first = fleet.previous[first];
    const gap = kept ? 1 + below(length - 1) : length;
    for (let i = 0; i < span; i++, first = fleet.next[first]) if (i < gap || i >= gap + kept) this.take(first);
  }

  private take(stop: i32): void {
    this.fleet.remove(stop);
    this.pending.add(stop);
  }

  private recreate(ceiling: f64, isBold: bool, order: Order): bool {
    const fleet = this.fleet;
    const problem = fleet.problem;
    const insertion = this.insertion;
    const count = this.sort(order);
    // A stop seldom costs less than nothing, unless it has a prize.
    const isRising = this.isStrict && !problem.hasOptional && !this.hasRewards;
    for (let i = 0; i < count; i++) {
      const stop = unchecked(this.queue[i]);
      if (fleet.isPlaced(stop)) continue;
      const isRequired = unchecked(problem.isRequired[stop]);
      const isShort = fleet.used.size < problem.fewest && (problem.fewest - fleet.used.size >= count - i || coin());
      const mayOpen = fleet.used.size < insertion.mostRoutes;
      insertion.isOpening = mayOpen && (isShort || isBold && !i && (this.isBlind || fleet.spares.length > 1 || coin()));
      const isSkipped = !isRequired && (this.isBlind || isBold) && !below(BOLD_ONE_IN);
      const isIn = !isSkipped && insertion.insert(stop, isRequired || isBold || isShort ? Infinity : 0);
      if (!isIn && isRequired && this.isStrict || isRising && fleet.cost > ceiling) return false;
    }
    return true;
  }

  /** Fills the queue from the pending stops, required ones first, and gives their number. */
  private sort(order: Order): i32 {
    const count = this.pending.size;
    const isRequired = this.fleet.problem.isRequired;
    for (let i = 0; i < count; i++) {
      const stop = this.pending.at(i);
      const key = this.keyOf(stop, order) - (unchecked(isRequired[stop]) ? 0 : OPTIONAL_LAST);
      let at = i;
      for (; at > 0 && unchecked(this.keys[at - 1]) < key; at--) {
        unchecked(this.keys[at] = this.keys[at - 1]);
        unchecked(this.queue[at] = this.queue[at - 1]);
      }
      unchecked(this.keys[at] = key);
      unchecked(this.queue[at] = stop);
    }
    this.fleet.work += WORK_OF_SORTING * count;
    return count;
  }

  /** The greatest goes first. The fraction breaks ties. */
  private keyOf(stop: i32, order: Order): f64 {
    const type = unchecked(this.fleet.problem.types[0]);
    const noise = fraction();
    switch (order) {
      case Order.Bulkiest:
        return type.loads[0].demands[stop] + noise;
      case Order.Farthest:
        return type.outward[stop] + type.homeward[stop] + noise;
      case Order.Nearest:
        return noise - type.outward[stop] - type.homeward[stop];
      case Order.Tightest:
        return type.dimensions[0].earliestIfFirst[stop] - type.dimensions[0].latestIfLast[stop] + noise;
      case Order.Richest:
        return -(type.calls[stop] + type.homeward[stop]) * (1 + noise);
      default:
        return noise;
    }
  }
}
