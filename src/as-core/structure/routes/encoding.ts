/** How some finds spell routes. Each way of writing them is a subclass, and the rest of the code sees only this. */
import { mark, release } from "../../base/memory";
import { UNDEFINED, Value } from "../../value/value";
import { Form, isOpaque, TRUE } from "../normal/form";
import { Instance } from "../normal/instance";
import { restate } from "../normal/restate";
import { valueOf } from "../normal/value";
import { Loader } from "./cells";
import { Facts } from "./facts";
import { Piece, Pieces, Token, Total } from "./pieces";
import { Role, Scan } from "./scan";

/** In place of a stop: where a route begins or ends. An open path has one too, at no cost. */
export const DEPOT = -1;
/** How many other stops one is tried with, to see what is usual. */
const PARTNERS = 5;
/** How many conjuncts of each statement are enough to try a guess on. */
export const SOME_RULES = 256;
/** More pieces than this on one arc are not looked at. */
const MOST_IN_VIEW = 4096;

/** For each vehicle, its stops in order. */
export type Plan = Array<Array<i32>>;

export function emptyPlan(vehicles: i32): Plan {
  const plan: Plan = [];
  for (let v = 0; v < vehicles; v++) plan.push([]);
  return plan;
}

/** The pieces that read only the cells of one arc. It is filled again for each, and allocates nothing. */
export class View {
  /** Those that read only the stop at one end, and the rest. */
  atTail: Piece[] = new Array<Piece>(MOST_IN_VIEW);
  atHead: Piece[] = new Array<Piece>(MOST_IN_VIEW);
  across: Piece[] = new Array<Piece>(MOST_IN_VIEW);
  /** The keys of the two positions, where followers may go by position. */
  tailKey: Value = UNDEFINED;
  headKey: Value = UNDEFINED;
  /** Two for the tail, two for the head, and three for the arc; 0 for none. */
  private tokens: StaticArray<Token> = new StaticArray<Token>(7);
  private isStale: bool = true;

  constructor(private pieces: Pieces) {}

  tail(place: Token, vehicle: Token = 0): View {
    return this.set(0, place).set(1, vehicle);
  }

  head(place: Token, vehicle: Token = 0): View {
    return this.set(2, place).set(3, vehicle);
  }

  /** Keeps the vehicle. */
  nameHead(place: Token): View {
    return this.set(2, place);
  }

  arc(first: Token = 0, second: Token = 0, third: Token = 0): View {
    this.set(4, first).set(5, second).set(6, third);
    if (this.isStale) this.fill();
    return this;
  }

  private set(slot: i32, token: Token): View {
    if (unchecked(this.tokens[slot]) != token) this.isStale = true;
    unchecked(this.tokens[slot] = token);
    return this;
  }

  private fill(): void {
    this.isStale = false;
    this.atTail.length = this.atHead.length = this.across.length = 0;
    let present = 0;
    for (let i = 0; i < this.tokens.length; i++) present |= i32(unchecked(this.tokens[i]) != 0) << i;
    for (let subset = present; subset; subset = subset - 1 & present) {
      let key: Token = 0;
      for (let rest = subset; rest; rest &= rest - 1) key += unchecked(this.tokens[ctz(rest)]);
      const group = this.pieces.under(key);
      const list = !(subset & ~0b11) ? this.atTail : !(subset & ~0b1100) ? this.atHead : this.across;
      for (let i = 0; group !== null && i < group.length && list.length < MOST_IN_VIEW; i++) list.push(group[i]);
    }
  }
}

/** What the pieces add to a total. NaN if one is undefined. */
export function amountOf(pieces: Piece[], total: Total): f64 {
  let amount: f64 = 0;
  for (let i = 0; i < pieces.length; i++) {
    const piece = unchecked(pieces[i]);
    if (changetype<usize>(piece.total) != changetype<usize>(total)) continue;
    const value = valueOf(piece.form);
    amount += value == UNDEFINED ? NaN : <f64> value * <f64> piece.weight;
  }
  return amount;
}

export abstract class Encoding {
  roles: Role[];
  pieces: Pieces;
  /** What each stop is called in the specification. */
  stops: Value[] = [];
  /** The most routes that there can be, and the fewest that have a stop. */
  vehicles: i32 = 1;
  fewest: i32 = 0;
  /** The most stops on one route. */
  longest: i32 = i32.MAX_VALUE;
  /** Whether nothing could tell one vehicle from another. */
  areAlike: bool = true;
  /** Whether it can spell routes that leave stops out. The constraints may still forbid that. */
  mayOmit: bool = false;
  /** Where there are several ways to spell the same routes, the constraints must decide. */
  variants: i32 = 1;
  /** How many positions there are, if followers may go by position. */
  positions: i32 = 0;
  protected view: View;
  /** How many links between followers an arc between two stops has. */
  protected usualLinks: i32 = 0;
  private numbers: Map<Value, i32> = new Map();

  /** `find` is the one that gives the order. */
  constructor(public instance: Instance, public find: i32) {
    const roles = new Array<Role>(instance.variables.length);
    roles[find] = Role.Order;
    const pieces = new Pieces(instance, new Scan(roles));
    this.roles = roles;
    this.pieces = pieces;
    this.view = new View(pieces);
  }

  /** Sets the cells of an arc that this vehicle drives. Either end may be the DEPOT, but not both. */
  abstract show(vehicle: i32, tail: i32, head: i32): View;

  /** Sets every cell that it has for the routes. */
  abstract lay(plan: Plan): void;

  /** The routes that the cells hold. They may be any, if the cells spell none. */
  protected abstract trace(): Plan;

  /** The value of each find, with UNDEFINED for the followers. */
  write(plan: Plan): Value[] {
    this.lay(plan);
    const values = new Array<Value>(this.roles.length);
    for (let i = 0; i < values.length; i++) {
      values[i] = this.roles[i] == Role.Follower ? UNDEFINED : valueOf(this.instance.finds.forms[i]);
    }
    return values;
  }

  read(values: Value[]): Plan {
    const loader = new Loader();
    for (let i = 0; i < values.length; i++) {
      if (this.roles[i] != Role.Follower) loader.load(this.instance.finds.forms[i], values[i]);
    }
    return this.trace();
  }

  choose(_variant: i32): void {}

  /** Whether the cells of this find, which is no follower, each say something of one stop: its vehicle or position. */
  describesStops(_find: i32): bool {
    return false;
  }

  /** DEPOT for whatever is no stop. */
  stopCalled(name: Value): i32 {
    return this.numbers.has(name) ? this.numbers.get(name) : DEPOT;
  }

  /** Every stop, in this many routes or as many more as they need. The order is not that of their names. */
  spread(routes: i32 = 1): Plan {
    const plan = emptyPlan(this.vehicles);
    const count = this.stops.length;
    routes = min(max(routes, (count - 1) / this.longest + 1), this.vehicles);
    for (let i = 0; i < count; i++) {
      const route = plan[i * routes / count];
      if (route.length < this.longest) route.push(2 * i < count ? 2 * i : 2 * (count - i) - 1);
    }
    return plan;
  }

  /** One of a few stops that are spread over them all. */
  someStop(turn: i32): i32 {
    return (2 * turn + 1) * this.stops.length / (2 * PARTNERS) % this.stops.length;
  }

  /** Whether an objective or a limit has terms for arcs from two stops. One, as in `p[order[n]]`, is no sum over them. */
  countsArcs(): bool {
    let tails = 0;
    for (let tail = 0; tail < min(this.stops.length, PARTNERS) && tails < 2; tail++) {
      tails += i32(this.countsArcFrom(tail));
    }
    return tails == 2;
  }

  private countsArcFrom(tail: i32): bool {
    for (let head = 0; head < min(this.stops.length, 4 * PARTNERS); head++) {
      const across = tail == head ? new Array<Piece>() : this.show(0, tail, head).across;
      for (let i = 0; i < across.length; i++) if (this.pieces.counts(across[i])) return true;
    }
    return false;
  }

  /** Whether it counts arcs, or a follower grows along one by more than a sum of something for each end. */
  hasArcAmounts(): bool {
    if (this.countsArcs()) return true;
    const facts = new Facts(this.instance, this.roles);
    const count = this.stops.length;
    for (let a = 0; a + 3 < min(count, 4 * PARTNERS); a++) {
      const straight = this.gapsOn(a, a + 1, facts) + this.gapsOn(a + 2, a + 3, facts);
      if (straight != this.gapsOn(a, a + 3, facts) + this.gapsOn(a + 2, a + 1, facts)) return true;
    }
    return false;
  }

  private gapsOn(tail: i32, head: i32, facts: Facts): i64 {
    facts.clear().gather(this.show(0, tail, head).across);
    let gaps: i64 = 0;
    for (let i = 0; i < facts.count; i++) if (facts.tails[i] >= 0 && facts.heads[i] >= 0) gaps += abs(facts.gaps[i]);
    return gaps;
  }

  protected nameStops(places: Value[], depots: Value[]): void {
    this.stops = [];
    this.numbers.clear();
    for (let i = 0; i < places.length; i++) {
      if (!depots.includes(places[i])) this.numbers.set(places[i], this.stops.push(places[i]) - 1);
    }
  }

  /** The stops at which an amount that builds up starts afresh. They are depots in disguise. */
  protected breaksInChains(): Value[] {
    const facts = new Facts(this.instance, this.roles);
    const count = this.stops.length;
    const into = new StaticArray<i32>(count).fill(-1);
    const outOf = new StaticArray<i32>(count).fill(-1);
    let usual = 0;
    for (let stop = 0; stop < count; stop++) {
      for (let turn = 0; turn < PARTNERS; turn++) {
        const other = this.someStop(turn);
        if (other == stop) continue;
        into[stop] = max(into[stop], this.linksOn(other, stop, facts));
        outOf[stop] = max(outOf[stop], this.linksOn(stop, other, facts));
      }
      usual = max(usual, into[stop]);
    }
    this.usualLinks = usual;
    const breaks: Value[] = [];
    for (let stop = 0; stop < count; stop++) {
      if (<u32> into[stop] < <u32> usual || <u32> outOf[stop] < <u32> usual) breaks.push(this.stops[stop]);
    }
    return breaks;
  }

  /** -1 if the arc is forbidden. */
  protected linksOn(tail: i32, head: i32, facts: Facts): i32 {
    const view = this.show(0, tail, head);
    const start = mark();
    facts.clear().gather(view.across).gather(view.atHead);
    release(start);
    return facts.isImpossible ? -1 : facts.links;
  }

  /** The conjuncts that read the routes and no follower, with at most `most` from each statement. */
  protected rules(most: i32 = i32.MAX_VALUE, isRestated: bool = false): Form[] {
    const rules: Form[] = [];
    const conjuncts = this.instance.conjuncts;
    const taken = new StaticArray<i32>(this.instance.steps.length);
    const scan = this.pieces.scan;
    for (let i = 0; i < conjuncts.length; i++) {
      if (taken[conjuncts[i].statement] == most || isOpaque(conjuncts[i].form)) continue;
      const form = isRestated ? restate(conjuncts[i].form) : conjuncts[i].form;
      if (form == TRUE || scan.of(form).readsFollowers || scan.moment !== null) continue;
      taken[conjuncts[i].statement]++;
      rules.push(form);
    }
    return rules;
  }
}

/** How many of the conditions are false, as the cells stand. */
export function brokenAmong(conditions: Form[]): i32 {
  let broken = 0;
  for (let i = 0; i < conditions.length; i++) {
    const start = mark();
    broken += i32(!valueOf(conditions[i]));
    release(start);
  }
  return broken;
}
