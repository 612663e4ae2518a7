/** Bounds a sum over the legs of several sequences by a sum over arcs, each at the least that it adds in any position. */
import { INT_LIMIT, UNDEFINED, Value } from "../../value/value";
import { times } from "../network/arithmetic";
import { atMostZero } from "../network/compare";
import { canBe } from "../network/domain";
import { isSmallTerm } from "../network/evaluate";
import { formOf, highOf, isLiteral, Linear, lowOf, scaled } from "../network/linear";
import {
  holdsOnlyConstants,
  isLinear,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  operandAt,
  resolve,
  TRUE,
} from "../network/node";
import { post } from "../network/propagate";
import { isInRange } from "../range";
import { WIDEST } from "./probe";
import { DEEPEST_SUPPOSED, Supposition } from "./supposition";

/** Each is tabulated, and a plan has few sums over all its legs: a distance, perhaps a time. */
const MOST_SUMS = 2;
/** As a weight: no solution has that arc. */
const UNUSED: i64 = INT_LIMIT;

/** One vehicle's sequence. A cell is in use up to the length. */
export class Round {
  constructor(public cells: Value[], public length: Value) {}
}

/** Which cells of the rounds a term reads. It only sorts the terms, whose values are then worked out. */
class Reach {
  round: i32 = -1;
  first: i32 = 0;
  last: i32 = 0;
  readsEnd: bool = false;
  isMixed: bool = false;
  private places: Map<Value, i64> = new Map();

  constructor(rounds: Round[]) {
    for (let v = 0; v < rounds.length; v++) {
      const cells = rounds[v].cells;
      for (let i = 0; i < cells.length; i++) if (isVariable(cells[i])) this.places.set(cells[i], <i64> v << 32 | i);
    }
  }

  of(term: Value): Reach {
    this.round = this.last = -1;
    this.first = i32.MAX_VALUE;
    this.readsEnd = this.isMixed = false;
    this.visit(term, DEEPEST_SUPPOSED);
    return this;
  }

  get isLeg(): bool {
    return !this.isMixed && !this.readsEnd && this.last >= 0 && this.last == this.first + 1;
  }

  get isOfEnds(): bool {
    return !this.isMixed && this.round >= 0 && this.last <= 0;
  }

  private visit(value: Value, depth: i32): void {
    value = resolve(value);
    if (!isVariable(value) || this.isMixed) return;
    const node = nodeOf(value);
    if (this.places.has(value)) {
      const position = this.enter(value);
      this.first = min(this.first, position);
      this.last = max(this.last, position);
    } else if (!depth || node.count > WIDEST) this.isMixed = true;
    else if (node.kind == Kind.Element) {
      this.visit(operandAt(node, 0), depth - 1);
      const entries = nodeOf(operandAt(node, 1));
      if (holdsOnlyConstants(entries)) return;
      const entry = resolve(operandAt(entries, entries.count - 1));
      if (this.places.has(entry)) this.enter(entry);
      else this.isMixed = true;
      this.readsEnd = true;
    } else if (node.kind != Kind.Decision) {
      for (let i = 0; i < node.count; i++) this.visit(operandAt(node, i), depth - 1);
    }
  }

  /** Gives the position of a cell. */
  private enter(cell: Value): i32 {
    const round = <i32> (this.places.get(cell) >> 32);
    if (this.round >= 0 && this.round != round) this.isMixed = true;
    this.round = round;
    return <i32> this.places.get(cell);
  }
}

/** The literal that a term is multiplied by, as a whole route's cost is by "the vehicle is used"; or TRUE. */
function guardOf(term: Value): Value {
  const isProduct = isVariable(term) && nodeOf(term).kind == Kind.Times && !nodeOf(term).entailed;
  return isProduct && isLiteral(operandAt(nodeOf(term), 0)) ? operandAt(nodeOf(term), 0) : TRUE;
}

/** The sum that a term is, apart from its guard; or null. */
function guardedSumIn(term: Value): Node | null {
  term = resolve(term);
  const inner = guardOf(term) == TRUE ? term : resolve(operandAt(nodeOf(term), 1));
  return isVariable(inner) && nodeOf(inner).kind == Kind.Sum && !nodeOf(inner).entailed ? nodeOf(inner) : null;
}

function termCount(node: Node): i32 {
  let count = 0;
  for (let i = 1; i < node.count; i += 2) {
    const inner = guardedSumIn(operandAt(node, i));
    count += inner ? inner.count >> 1 : 1;
  }
  return count;
}

/** The form of a linear node, less its constants, with the guard of a sum on each of its terms. */
function multipliedOut(node: Node): Linear {
  const form = formOf(node);
  const terms = new Linear();
  for (let i = 0; i < form.size; i++) {
    const sum = guardedSumIn(form.variable(i));
    if (!sum) {
      terms.add(form.variable(i), form.weight(i));
      continue;
    }
    const guard = guardOf(form.variable(i));
    const inner = formOf(sum);
    for (let j = 0; j < inner.size; j++) {
      terms.add(scaled(times(guard, inner.variable(j)), inner.weight(j)), form.weight(i));
    }
  }
  return terms.normalise();
}

export class LegSum {
  /** For each round: the terms of each leg, by its first position, and those of its two ends together. */
  private legs: Array<Map<i32, Linear>> = [];
  private ends: Linear[] = [];
  private legCount: i32 = 0;
  private supposition: Supposition = new Supposition();
  /** The terms that the arcs account for, less what they come to while they are out of use. */
  private total: Linear = new Linear();

  /** The stops are `count` values from `first` on. */
  constructor(private origin: Node, private rounds: Round[], private first: i64, private count: i32) {
    for (let v = 0; v < rounds.length; v++) {
      this.legs.push(new Map<i32, Linear>());
      this.ends.push(new Linear());
    }
  }

  /** Those that have a term for every leg of every round. */
  static among(nodes: Node[], rounds: Round[], first: i64, count: i32): LegSum[] {
    const reach = new Reach(rounds);
    const sums: LegSum[] = [];
    let legs = 0;
    for (let v = 0; v < rounds.length; v++) legs += rounds[v].cells.length - 1;
    for (let i = 0; i < nodes.length && sums.length < MOST_SUMS; i++) {
      const node = unchecked(nodes[i]);
      if (node.entailed || !isLinear(node.kind) || termCount(node) < legs) continue;
      const sum = new LegSum(node, rounds, first, count);
      sum.sort(multipliedOut(node), reach);
      if (legs && sum.legCount == legs) sums.push(sum);
    }
    return sums;
  }

  /** `arcs` has the literal of each, by tail and then head. The depot is 0, and the stops count from 1. */
  postBound(arcs: Value[]): void {
    const count = this.count;
    const size = count + 1;
    const legs = new Array<i64>(count * count).fill(UNUSED);
    const ends = new Array<i64>(count * count).fill(UNUSED);
    for (let v = 0; v < this.rounds.length; v++) if (!this.tabulate(v, legs, ends)) return;
    const bound = new Linear();
    // What a first stop and a last add together is split between them, by rows and then by columns.
    const lasts = new Array<i64>(count).fill(UNUSED);
    for (let a = 0; a < count; a++) {
      let least = UNUSED;
      for (let b = 0; b < count; b++) least = min(least, ends[a * count + b]);
      if (least != UNUSED) bound.add(arcs[a + 1], least);
      for (let b = 0; b < count; b++) {
        if (ends[a * count + b] != UNUSED) lasts[b] = min(lasts[b], ends[a * count + b] - least);
        if (legs[a * count + b] != UNUSED) bound.add(arcs[(a + 1) * size + b + 1], legs[a * count + b]);
      }
    }
    for (let b = 0; b < count; b++) if (lasts[b] != UNUSED) bound.add(arcs[(b + 1) * size], lasts[b]);
    bound.add(this.total.toValue(), -1).normalise();
    network.origin = this.origin.origin;
    if (isInRange(bound.high()) && isInRange(bound.low())) post(atMostZero(bound));
  }

  /** Turns the form so that its first leg counts upwards. */
  private sort(form: Linear, reach: Reach): void {
    let sign: i64 = 0;
    for (let i = 0; i < form.size && !sign; i++) {
      if (reach.of(form.variable(i)).isLeg) {
        sign = form.weight(i) > 0 ? 1 : -1;
      }
    }
    for (let i = 0; i < form.size && sign; i++) {
      if (!isSmallTerm(form.variable(i), form.weight(i))) continue;
      if (reach.of(form.variable(i)).isOfEnds) this.ends[reach.round].add(form.variable(i), sign * form.weight(i));
      if (!reach.isLeg) continue;
      const legs = this.legs[reach.round];
      this.legCount += i32(!legs.has(reach.first));
      if (!legs.has(reach.first)) legs.set(reach.first, new Linear());
      legs.get(reach.first).add(form.variable(i), sign * form.weight(i));
    }
  }

  /** Lowers the tables to what a round's legs and ends add. False if something else has a say in that. */
  private tabulate(v: i32, legs: i64[], ends: i64[]): bool {
    const cells = this.rounds[v].cells;
    const length = resolve(this.rounds[v].length);
    const shortest = lowOf(length);
    const longest = highOf(length);
    for (let i = 0; i + 1 < cells.length; i++) {
      const terms = this.legs[v].get(i);
      const idle = shortest > i + 1 ? 0 : this.idleValue(terms, length, i + 1);
      this.supposition.ofLength(length, max(shortest, i + 2), longest);
      if (idle == UNDEFINED || i + 1 < longest && !this.lower(legs, terms, idle, cells[i], cells[i + 1], false)) {
        return false;
      }
      this.total.add(terms.toValue()).add(-idle);
    }
    const terms = this.ends[v];
    const idle = shortest ? 0 : this.idleValue(terms, length, 0);
    if (idle == UNDEFINED) return false;
    for (let last = <i32> max(shortest, 1); last <= longest; last++) {
      this.supposition.ofLength(length, last, last);
      if (!this.lower(ends, terms, idle, cells[0], cells[last - 1], last == 1)) return false;
    }
    this.total.add(terms.toValue()).add(-idle);
    return true;
  }

  private idleValue(terms: Linear, length: Value, longest: i64): Value {
    this.supposition.ofLength(length, lowOf(length), longest);
    return this.valueOf(terms);
  }

  /** Tries each pair of stops in two cells, which may be one. */
  private lower(table: i64[], terms: Linear, idle: i64, tail: Value, head: Value, isOneCell: bool): bool {
    tail = resolve(tail);
    head = resolve(head);
    for (let a = 0; a < this.count; a++) {
      for (let b = 0; b < this.count && canBe(tail, this.first + a); b++) {
        if ((a == b) != isOneCell || !canBe(head, this.first + b)) continue;
        this.supposition.ofCells(tail, this.first + a, head, this.first + b);
        const value = this.valueOf(terms);
        if (value != UNDEFINED) table[a * this.count + b] = min(table[a * this.count + b], value - idle);
        else if (!this.supposition.isImpossible) return false;
      }
    }
    return true;
  }

  private valueOf(terms: Linear): Value {
    let sum = terms.constant;
    for (let i = 0; i < terms.size; i++) {
      const value = this.supposition.valueOf(terms.variable(i));
      if (value == UNDEFINED) return value;
      sum += value * terms.weight(i);
    }
    return sum;
  }
}
