/** The arcs that a row of successors can take, what is known to grow along them, and the circuit or routes that follow. */
import { pin } from "../../base/memory";
import { positionIn, valueAt } from "../../value/ranges";
import { countOf, indicesOf, item, UNDEFINED, Value } from "../../value/value";
import { operand, operands } from "../network/arithmetic";
import { atMost, equal } from "../network/compare";
import { canBe } from "../network/domain";
import { global } from "../network/globals";
import { highOf, Linear, lowOf, plus, scaled } from "../network/linear";
import { any, either } from "../network/logic";
import { lookUpOf } from "../network/look-up";
import { arrayOf, FALSE, Kind, network, Node, not, resolve } from "../network/node";
import { post, replace } from "../network/propagate";
import { isInRange } from "../range";
import { remarks } from "../remarks";
import { target } from "../target";

/** Each arc takes a literal and two constraints, which for this many vertices is more than CP-SAT can presolve. */
const MOST_WITH_ARCS = 700;
/** Stating the growth on each arc lets CP-SAT cut off overfull routes. It is worth a constraint for each up to here. */
const MOST_WITH_GROWTH = 150;
/** Growths are kept as 32 bits. Any positive one serves. */
const MOST_GAIN: i64 = i32.MAX_VALUE;

export function giveUpOnRoutes(what: string): void {
  remarks.note(`${what} are too many for ${target.name} to be given them as routes, so it may be slow.`);
}

/** A row of amounts, or their negations, and how much at least each arc adds. */
export class Growth {
  /** By vertex. UNDEFINED where the row lacks that index. */
  amounts: Value[] = [];
  /** The vertices that some cycle may pass through. */
  isRoot: bool[] = [];
  rootCount: i32 = 0;
  /** By tail and then head; 0 where the amount may not grow. */
  private gains: StaticArray<i32>;

  constructor(private next: Successors, public row: Value, sign: i64) {
    this.gains = new StaticArray<i32>(next.size * next.size);
    for (let i = 0; i < next.size; i++) {
      const position = <i32> positionIn(indicesOf(row), next.values[i]);
      this.amounts.push(position < 0 ? UNDEFINED : scaled(item(row, position), sign));
    }
  }

  gain(tail: i32, head: i32): i64 {
    return unchecked(this.gains[tail * this.next.size + head]);
  }

  /** The form is at most zero if the arc is taken. */
  learn(form: Linear, tail: i32, head: i32): void {
    if (this.amounts[tail] == UNDEFINED || this.amounts[head] == UNDEFINED) return;
    const rest = new Linear().add(form.toValue()).add(this.amounts[tail], -1).add(this.amounts[head]).normalise();
    if (rest.low() > this.gain(tail, head)) this.gains[tail * this.next.size + head] = <i32> min(rest.low(), MOST_GAIN);
  }

  /** The arcs on which it may not grow are covered by their heads or by their tails, whichever are fewer. */
  findRoots(): void {
    const next = this.next;
    const heads = new Array<bool>(next.size);
    const tails = new Array<bool>(next.size);
    const shared = next.vertexAt(next.exception);
    if (shared >= 0) heads[shared] = tails[shared] = true;
    for (let tail = 0; tail < next.size; tail++) {
      for (let head = 0; head < next.size; head++) {
        if (head == tail || head == shared || tail == shared || this.gain(tail, head) || !next.allows(tail, head)) {
          continue;
        }
        const isKnown = this.amounts[tail] != UNDEFINED && this.amounts[head] != UNDEFINED;
        if (!isKnown || highOf(this.amounts[tail]) >= lowOf(this.amounts[head])) heads[head] = tails[tail] = true;
      }
    }
    this.isRoot = countTrue(heads) <= countTrue(tails) ? heads : tails;
    this.rootCount = countTrue(this.isRoot);
  }
}

function countTrue(flags: bool[]): i32 {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += i32(flags[i]);
  return count;
}

/** A vertex is a position in the row. A value that is no index ends a route, and a vertex's own index leaves it out. */
export class Successors {
  cells: Value[] = [];
  /** The index of each vertex. */
  values: i64[] = [];
  private forbidden: Set<i32> = new Set();

  /** No two cells have the same value, unless it is `exception`. */
  constructor(public row: Value, public exception: Value) {
    for (let i = 0; i < countOf(row); i++) {
      this.cells.push(resolve(item(row, i)));
      this.values.push(valueAt(indicesOf(row), i));
    }
  }

  get size(): i32 {
    return this.cells.length;
  }

  /** -1 for a value that is no index. */
  vertexAt(value: Value): i32 {
    return value == UNDEFINED ? -1 : <i32> positionIn(indicesOf(this.row), value);
  }

  /** Whether the scope has every cell that could be a vertex, each in a place of its own. */
  isKeptApartBy(scope: Value[]): bool {
    const unused = new Set<Value>();
    for (let i = 0; i < scope.length; i++) unused.add(scope[i]);
    for (let i = 0; i < this.size; i++) {
      if (this.cells[i] != this.exception && !unused.delete(this.cells[i])) return false;
    }
    return true;
  }

  forbid(tail: i32, head: i32): void {
    this.forbidden.add(tail * this.size + head);
    pin();
  }

  allows(tail: i32, head: i32): bool {
    return canBe(resolve(this.cells[tail]), this.values[head]) && !this.forbidden.has(tail * this.size + head);
  }

  post(growth: Growth, nodes: Node[]): void {
    if (2 * growth.rootCount > this.size) return;
    const isTour = this.exception == UNDEFINED && growth.rootCount == 1 && this.staysWithinRow();
    if (!target.takes(isTour ? Kind.Circuit : Kind.Routes)) {
      if (isTour) this.postAsSuccessors(growth);
    } else if (this.size > MOST_WITH_ARCS) giveUpOnRoutes(`${this.size} successors`);
    else if (isTour ? this.postCircuit() : this.postRoutes(growth)) this.weighArcs(nodes);
  }

  staysWithinRow(): bool {
    const last = this.values[this.size - 1];
    for (let i = 0; i < this.size; i++) {
      if (lowOf(this.cells[i]) < this.values[0] || highOf(this.cells[i]) > last) return false;
    }
    return last - this.values[0] < this.size;
  }

  private arc(tail: i32, head: i32): Value {
    return equal(this.cells[tail], this.values[head]);
  }

  /** That global has no way to leave a vertex out. The root is left out only if every vertex is. */
  private postAsSuccessors(growth: Growth): void {
    const successors = new Array<Value>(this.size);
    for (let i = 0; i < this.size; i++) {
      if (this.allows(i, i) && !growth.isRoot[i]) return;
      successors[i] = plus(this.cells[i], 1 - this.values[0]);
    }
    post(global(Kind.Successors, [1, arrayOf(operands(successors), false)]));
  }

  private postCircuit(): bool {
    const arcs = new Arcs(this.size);
    for (let tail = 0; tail < this.size; tail++) {
      for (let head = 0; head < this.size; head++) arcs.add(tail, head, this.arc(tail, head));
    }
    return arcs.post(Kind.Circuit);
  }

  /** The roots and whatever ends a route are together the depot. */
  private postRoutes(growth: Growth): bool {
    const stops: i32[] = [];
    let hasRoute = false;
    for (let i = 0; i < this.size; i++) {
      if (growth.isRoot[i]) continue;
      stops.push(i);
      hasRoute = hasRoute || !this.allows(i, i);
    }
    // CP-SAT takes a depot with no route for a contradiction.
    if (!hasRoute) return false;
    const arcs = new Arcs(stops.length + 1);
    for (let i = 0; i < stops.length; i++) {
      const leaving = new Array<Value>(stops.length);
      const entering = new Array<Value>(stops.length);
      for (let j = 0; j < stops.length; j++) {
        arcs.add(i + 1, j + 1, leaving[j] = this.arc(stops[i], stops[j]));
        entering[j] = this.arc(stops[j], stops[i]);
        const gain = stops.length <= MOST_WITH_GROWTH ? growth.gain(stops[i], stops[j]) : 0;
        if (gain) post(either(not(leaving[j]), atMost(plus(growth.amounts[stops[i]], gain), growth.amounts[stops[j]])));
      }
      arcs.add(i + 1, 0, not(any(leaving)));
      arcs.add(0, i + 1, not(any(entering)));
    }
    return arcs.post(Kind.Routes);
  }

  /** Turns each constant that a successor looks up into a sum over its arcs, which is what CP-SAT relaxes. */
  private weighArcs(nodes: Node[]): void {
    const cells = new Set<Value>();
    for (let i = 0; i < this.size; i++) cells.add(resolve(this.cells[i]));
    for (let i = 0; i < nodes.length && !network.failed; i++) {
      const node = unchecked(nodes[i]);
      if (node.entailed || node.isBoolean) continue;
      const lookUp = lookUpOf(node);
      if (!lookUp || !cells.has(lookUp.key)) continue;
      const sum = new Linear();
      for (let value = lowOf(lookUp.key); value <= highOf(lookUp.key); value++) {
        sum.add(equal(lookUp.key, value), lookUp.at(value));
      }
      network.origin = node.origin;
      if (isInRange(sum.normalise().high()) && isInRange(sum.low())) replace(node, operand(sum.toValue()));
    }
  }
}

/** The operands of a Circuit or of Routes. */
export class Arcs {
  private triples: Value[] = [];
  private isLeft: bool[];

  constructor(size: i32) {
    this.isLeft = new Array<bool>(size);
  }

  add(tail: i32, head: i32, literal: Value): void {
    if (literal == FALSE) return;
    this.triples.push(tail);
    this.triples.push(head);
    this.triples.push(literal);
    this.isLeft[tail] = true;
  }

  /** A solver would take a vertex that no arc mentions to be outside the graph. */
  post(kind: Kind): bool {
    if (this.isLeft.includes(false)) return false;
    post(global(kind, this.triples));
    return true;
  }
}
