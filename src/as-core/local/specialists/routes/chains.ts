/**
 * Reads dimensions off the followers. The conditions on an arc are differences between a few cells, so a transit is a
 * longest path from the tail's cell to the head's, and a window is the tightest pair of bounds on one cell.
 */
import { mark, release } from "../../../base/memory";
import { DEPOT, Encoding, View } from "../../../structure/routes/encoding";
import { Facts, ORIGIN } from "../../../structure/routes/facts";
import { UNDEFINED, Value } from "../../../value/value";
import { Bounds } from "./bounds";
import { Family, Followers } from "./followers";
import { Dimension } from "./problem";
import { ArcSource, Tables } from "./table";

/** How many arcs are looked at to find the chains. Enough to meet both a pickup and a delivery. */
const SAMPLED_ARCS = 24;
/** A stop's window is the widest that it has after any of this many others. */
const TAILS = 2;
/** No path is longer than from a departure through an arrival and a start to the next departure. */
const MOST_PASSES = 5;

/** A family that grows along a route or, with a sign of -1, one whose negation does. */
class Chain extends ArcSource {
  vehicle: i32 = 0;

  constructor(private chains: Chains, public family: Family, public find: i32, public sign: i32) {
    super();
  }

  at(tail: i32, head: i32): f64 {
    this.chains.lookAcross(this.vehicle, tail, head);
    return this.chains.transitOf(this);
  }
}

export class Chains {
  /** For each find, -1 if it has been seen to fall along a route, and never to rise. */
  directions: StaticArray<i32>;
  private facts: Facts;
  private bounds: Bounds;
  /** The differences that always hold between the cells of one owner, as tail, head and gap. */
  private standing: Map<Value, i64[]> = new Map();
  private lengths: StaticArray<f64>;
  private view: View | null = null;
  private tail: i32 = DEPOT;
  private head: i32 = DEPOT;

  constructor(private encoding: Encoding, private followers: Followers) {
    const instance = encoding.instance;
    const facts = new Facts(instance, encoding.roles);
    const standing = encoding.pieces.standing;
    this.facts = facts;
    this.bounds = new Bounds(instance, standing).start();
    this.directions = new StaticArray<i32>(instance.variables.length);
    this.lengths = new StaticArray<f64>(instance.finds.cells.length);
    for (let i = 0; i < standing.length; i++) this.noteStanding(facts.of(standing[i]));
  }

  /** Those of one vehicle. */
  dimensionsOf(vehicle: i32, tables: Tables): Dimension[] {
    const chains = this.discover(vehicle);
    const dimensions: Dimension[] = [];
    for (let i = 0; i < chains.length; i++) dimensions.push(new Dimension(tables.of(chains[i])));
    const count = this.encoding.stops.length;
    for (let stop = 0; stop < count && chains.length; stop++) {
      const start = mark();
      for (let turn = 0; turn < min(count - 1, TAILS); turn++) {
        this.lookAtHead(vehicle, (stop + 1 + turn * (count - 1) / min(count - 1, TAILS)) % count, stop);
        for (let i = 0; i < chains.length; i++) {
          const dimension = dimensions[i];
          dimension.earliest[stop] = min(this.least(chains[i], false, 1), turn ? dimension.earliest[stop] : Infinity);
          dimension.latest[stop] = max(-this.least(chains[i], false, -1), turn ? dimension.latest[stop] : -Infinity);
        }
      }
      this.look(vehicle, DEPOT, stop);
      for (let i = 0; i < chains.length; i++) {
        dimensions[i].earliestIfFirst[stop] = max(this.least(chains[i], false, 1), dimensions[i].earliest[stop]);
      }
      this.look(vehicle, stop, DEPOT);
      for (let i = 0; i < chains.length; i++) {
        dimensions[i].latestIfLast[stop] = min(-this.least(chains[i], true, -1), dimensions[i].latest[stop]);
      }
      release(start);
    }
    return dimensions;
  }

  /** Gathers the facts of an arc. */
  look(vehicle: i32, tail: i32, head: i32): void {
    const view = this.show(vehicle, tail, head);
    this.facts.clear().gather(view.atHead).gather(view.atTail).gather(view.across);
    this.addStandingAt(true);
    this.addStandingAt(false);
  }

  /** Gathers those that can join its ends. Only where followers go by position is one filed under a single end. */
  lookAcross(vehicle: i32, tail: i32, head: i32): void {
    if (this.encoding.positions) return this.look(vehicle, tail, head);
    this.facts.clear().gather(this.show(vehicle, tail, head).across);
    this.addStandingAt(true);
    this.addStandingAt(false);
  }

  /** Gathers those of its head. A window may be written into the link, as in `start = max([opens, arrival])`. */
  private lookAtHead(vehicle: i32, tail: i32, head: i32): void {
    const view = this.show(vehicle, tail, head);
    this.facts.clear().gather(view.across).dropLinks().gather(view.atHead);
    this.addStandingAt(false);
  }

  private show(vehicle: i32, tail: i32, head: i32): View {
    this.tail = tail;
    this.head = head;
    this.view = this.encoding.show(vehicle, tail, head);
    return this.view!;
  }

  private addStandingAt(isTail: bool): void {
    if (!this.standing.size) return;
    this.addStanding(this.ownerAt(isTail, false));
    if (this.encoding.positions) this.addStanding(this.ownerAt(isTail, true));
  }

  /** Of the arc that was last looked at; minus infinity if nothing joins its ends. */
  transitOf(chain: Chain): f64 {
    const from = this.cellAt(chain, true);
    const to = this.cellAt(chain, false);
    if (from < 0 || to < 0) return -Infinity;
    const facts = this.facts;
    for (let i = 0; i < facts.count; i++) {
      if (facts.tails[i] != ORIGIN) this.lengths[facts.tails[i]] = -Infinity;
      if (facts.heads[i] != ORIGIN) this.lengths[facts.heads[i]] = -Infinity;
    }
    this.lengths[to] = -Infinity;
    this.lengths[from] = 0;
    this.lengthen(chain.sign, -Infinity);
    return this.lengths[to];
  }

  /** The least that the chain's amount can be at one end or, with a sign of -1, that its negation can. */
  private least(chain: Chain, isAtTail: bool, sign: i32): f64 {
    const cell = this.cellAt(chain, isAtTail);
    if (cell < 0) return -Infinity;
    sign *= chain.sign;
    const facts = this.facts;
    this.begin(cell, sign);
    for (let i = 0; i < facts.count; i++) {
      this.begin(facts.tails[i], sign);
      this.begin(facts.heads[i], sign);
    }
    this.lengthen(sign, 0);
    return this.lengths[cell];
  }

  private begin(cell: i32, sign: i32): void {
    if (cell != ORIGIN) this.lengths[cell] = <f64> (sign > 0 ? this.bounds.lows[cell] : -this.bounds.highs[cell]);
  }

  /** Bellman and Ford's passes. A sign of -1 turns every fact round. */
  private lengthen(sign: i32, origin: f64): void {
    const facts = this.facts;
    const lengths = this.lengths;
    const tails = sign > 0 ? facts.tails : facts.heads;
    const heads = sign > 0 ? facts.heads : facts.tails;
    for (let pass = 0, isChanged = true; pass < MOST_PASSES && isChanged; pass++) {
      isChanged = false;
      for (let i = 0; i < facts.count; i++) {
        const length = (tails[i] == ORIGIN ? origin : lengths[tails[i]]) + <f64> facts.gaps[i];
        if (heads[i] == ORIGIN || length <= lengths[heads[i]]) continue;
        lengths[heads[i]] = length;
        isChanged = true;
      }
    }
  }

  private ownerAt(isTail: bool, isByPosition: bool): Value {
    if (isByPosition) return isTail ? this.view!.tailKey : this.view!.headKey;
    const stop = isTail ? this.tail : this.head;
    return stop == DEPOT ? UNDEFINED : this.encoding.stops[stop];
  }

  private cellAt(chain: Chain, isTail: bool): i32 {
    return this.followers.cellOf(chain.family, this.ownerAt(isTail, this.followers.isByPosition[chain.find]));
  }

  private noteStanding(facts: Facts): void {
    const owners = this.followers.owners;
    for (let i = 0; i < facts.count; i++) {
      if (facts.tails[i] == ORIGIN || facts.heads[i] == ORIGIN) continue;
      const owner = owners[facts.tails[i]];
      if (owner == UNDEFINED || owner != owners[facts.heads[i]]) continue;
      if (!this.standing.has(owner)) this.standing.set(owner, []);
      const list = this.standing.get(owner);
      list.push(facts.tails[i]);
      list.push(facts.heads[i]);
      list.push(facts.gaps[i]);
    }
  }

  private addStanding(owner: Value): void {
    if (!this.standing.has(owner)) return;
    const list = this.standing.get(owner);
    for (let i = 0; i < list.length; i += 3) this.facts.note(<i32> list[i], <i32> list[i + 1], list[i + 2]);
  }

  /** An amount that never rises can only be helped by more stops, so it says nothing of a route that is unfinished. */
  private discover(vehicle: i32): Chain[] {
    const count = this.encoding.stops.length;
    const cells = this.encoding.instance.finds.cells;
    const facts = this.facts;
    const found: Chain[] = [];
    for (let turn = 0; turn < min(count, SAMPLED_ARCS); turn++) {
      const head = turn * count / min(count, SAMPLED_ARCS);
      this.look(vehicle, (head + 1) % count, head);
      for (let i = 0; i < 2 * facts.count; i++) {
        const cell = (i & 1 ? facts.heads : facts.tails)[i >> 1];
        if (cell == ORIGIN || !this.followers.families[cell]) continue;
        for (let sign = 1; sign >= -1; sign -= 2) {
          const chain = new Chain(this, this.followers.families[cell], cells[cell].find, sign);
          if (isAmong(chain, found) || this.transitOf(chain) <= 0) continue;
          chain.vehicle = vehicle;
          found.push(chain);
          if (this.directions[chain.find] <= 0) this.directions[chain.find] = sign;
        }
      }
    }
    return found;
  }
}

function isAmong(chain: Chain, chains: Chain[]): bool {
  for (let i = 0; i < chains.length; i++) {
    if (chains[i].family == chain.family && chains[i].sign == chain.sign) return true;
  }
  return false;
}
