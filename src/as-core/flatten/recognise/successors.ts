/**
 * Recognises tours and routes that are written as successors: a row of different values that index the row itself, and
 * an amount, such as a position, a load or a time, that grows along the arcs. No cycle can then avoid the few vertices
 * at which it need not grow. The global that says so is implied, and stands beside the constraints.
 */
import { mark, release } from "../../base/memory";
import { valueAt } from "../../value/ranges";
import { countOf, indicesOf, item, UNDEFINED, Value } from "../../value/value";
import { canBe } from "../network/domain";
import { scopeOf } from "../network/globals";
import { highOf, Linear, lowOf } from "../network/linear";
import { disjunctsOf } from "../network/logic";
import {
  isNegated,
  isPosted,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  nodesByAge,
  operandAt,
  referenceTo,
  resolve,
  TRUE,
} from "../network/node";
import { target } from "../target";
import { Growth, Successors } from "./arcs";
import { recogniseChains } from "./chains";
import { Probe, WIDEST } from "./probe";

const FEWEST_VERTICES = 4;
/** Of the rows that are tried as the amount, in either direction. */
const MOST_GROWTHS = 6;
/** How far below a constraint a successor is looked for. */
const DEEPEST = 4;
/** Each arc that is already fixed is held against every comparison that must hold, so only this many are. */
const MOST_FIXED = 16;
/** Bounds the nodes that are looked at for all rows. */
const MOST_VISITS = 20_000_000;

class Recogniser {
  private growths: Growth[] = [];
  private vertexOf: Map<Value, i32> = new Map();
  private probe: Probe = new Probe();
  /** The constraints that mention no open successor, and are no clause. */
  private plain: Value[] = [];
  private isProposing: bool = true;

  constructor(private next: Successors, private rowOf: Map<Value, Value>) {
    for (let i = 0; i < next.size; i++) if (isVariable(next.cells[i])) this.vertexOf.set(next.cells[i], i);
  }

  /** The amount that leaves the fewest roots, or null. */
  run(nodes: Node[]): Growth | null {
    for (let i = 0; i < nodes.length; i++) {
      const node = unchecked(nodes[i]);
      if (node.entailed || !node.isBoolean || node.kind == Kind.Array || node.count > WIDEST) continue;
      const truth = resolve(referenceTo(node));
      if (isVariable(truth)) continue;
      const region = mark();
      const growths = this.growths.length;
      const literal = referenceTo(node) ^ truth ^ 1;
      const disjuncts = disjunctsOf(literal);
      const isRead = this.read(disjuncts ? disjuncts : [literal]);
      if (this.growths.length == growths) release(region);
      if (!isRead && !disjuncts) this.plain.push(literal);
    }
    this.readFixedArcs();
    let best: Growth | null = null;
    for (let i = 0; i < this.growths.length; i++) {
      this.growths[i].findRoots();
      if (!best || this.growths[i].rootCount < best.rootCount) best = this.growths[i];
    }
    return best;
  }

  private readFixedArcs(): void {
    const next = this.next;
    this.isProposing = false;
    this.probe.variable = 0;
    for (let tail = 0, fixed = 0; tail < next.size && fixed < MOST_FIXED && this.growths.length; tail++) {
      const head = isVariable(next.cells[tail]) ? -1 : next.vertexAt(next.cells[tail]);
      fixed += i32(head >= 0);
      for (let i = 0; head >= 0 && i < this.plain.length; i++) {
        const region = mark();
        this.readArc([this.plain[i]], tail, head);
        release(region);
      }
    }
  }

  /** The first successor that a value is made of, or -1. */
  private vertexIn(value: Value, depth: i32): i32 {
    if (!isVariable(value)) return -1;
    if (this.vertexOf.has(resolve(value))) return this.vertexOf.get(resolve(value));
    const node = nodeOf(value);
    for (let i = 0; depth && node.kind != Kind.Array && i < min(node.count, WIDEST); i++) {
      const vertex = this.vertexIn(operandAt(node, i), depth - 1);
      if (vertex >= 0) return vertex;
    }
    return -1;
  }

  /** Of a clause in which a successor's value leaves just one comparison. False if it has no successor. */
  private read(literals: Value[]): bool {
    let tail = -1;
    for (let i = 0; i < literals.length && tail < 0; i++) tail = this.vertexIn(literals[i], DEEPEST);
    if (tail < 0) return false;
    const next = this.next;
    const cell = this.probe.variable = next.cells[tail];
    let first = 0;
    let end = next.size;
    for (let i = 0; i < literals.length; i++) {
      const test = nodeOf(literals[i]);
      if (
        !isNegated(literals[i]) || test.kind != Kind.Equal || test.count != 3 || resolve(operandAt(test, 1)) != cell
      ) continue;
      first = next.vertexAt(-operandAt(test, 0));
      end = first + 1;
    }
    for (let head = max(first, 0); head < end; head++) {
      if (!canBe(cell, next.values[head])) continue;
      this.probe.value = next.values[head];
      const region = mark();
      const growths = this.growths.length;
      this.readArc(literals, tail, head);
      if (this.growths.length == growths) release(region);
    }
    return true;
  }

  private readArc(literals: Value[], tail: i32, head: i32): void {
    let open: Value = 0;
    for (let i = 0; i < literals.length; i++) {
      // A constraint of its own is known to be true, which says nothing of this arc.
      const value = literals.length > 1 ? this.probe.valueOf(literals[i]) : UNDEFINED;
      if (value == TRUE || value == UNDEFINED && open) return;
      if (value == UNDEFINED) open = literals[i];
    }
    if (!open) return this.next.forbid(tail, head);
    const node = nodeOf(open);
    if (node.kind != Kind.AtMost && (node.kind != Kind.Equal || isNegated(open))) return;
    const form = this.probe.formOf(node);
    this.learn(isNegated(open) ? form.negate().add(1) : form, tail, head);
    if (node.kind == Kind.Equal) this.learn(form.negate(), tail, head);
  }

  /** The form is at most zero if the arc is taken. */
  private learn(form: Linear, tail: i32, head: i32): void {
    if (form.low() > 0) return this.next.forbid(tail, head);
    for (let i = 0; i < form.size && this.isProposing; i++) {
      if (this.rowOf.has(form.variable(i))) this.propose(this.rowOf.get(form.variable(i)));
    }
    for (let i = 0; i < this.growths.length; i++) this.growths[i].learn(form, tail, head);
  }

  private propose(row: Value): void {
    for (let i = 0; i < this.growths.length; i++) if (this.growths[i].row == row) return;
    if (this.growths.length >= MOST_GROWTHS || row == this.next.row) return;
    this.growths.push(new Growth(this.next, row, 1));
    this.growths.push(new Growth(this.next, row, -1));
  }
}

/** Whether the row's values are mostly its own indices. */
function indexesItself(row: Value): bool {
  const first = valueAt(indicesOf(row), 0);
  const last = valueAt(indicesOf(row), countOf(row) - 1);
  let open = 0;
  for (let i = 0; i < countOf(row); i++) {
    const cell = item(row, i);
    if (lowOf(cell) < first - countOf(row) || highOf(cell) > last + countOf(row)) return false;
    open += i32(lowOf(cell) <= last && highOf(cell) >= first);
  }
  return open >= FEWEST_VERTICES;
}

/** `rows` are the innermost matrices of the finds. */
export function recogniseSuccessors(rows: Value[]): void {
  if (rows.length < 2 || !target.takes(Kind.Circuit) && !target.takes(Kind.Successors)) return;
  const nodes = nodesByAge();
  const rowOf = new Map<Value, Value>();
  let visitsLeft = MOST_VISITS;
  for (let i = 0; i < nodes.length && visitsLeft > 0 && !network.failed; i++) {
    const node = unchecked(nodes[i]);
    if (node.kind != Kind.AllDifferent && node.kind != Kind.AllDifferentExcept || !isPosted(node)) continue;
    for (let row = rowOf.size ? -1 : rows.length - 1; row >= 0; row--) {
      for (let j = 0; j < countOf(rows[row]); j++) {
        if (isVariable(resolve(item(rows[row], j)))) rowOf.set(resolve(item(rows[row], j)), rows[row]);
      }
    }
    const scope = scopeOf(node);
    let row: Value = 0;
    for (let j = 0; j < scope.length && !row; j++) if (rowOf.has(scope[j])) row = rowOf.get(scope[j]);
    if (!row || !indexesItself(row)) continue;
    const next = new Successors(row, node.kind == Kind.AllDifferent ? UNDEFINED : operandAt(node, 1));
    if (!next.isKeptApartBy(scope)) continue;
    visitsLeft -= nodes.length;
    network.origin = node.origin;
    if (recogniseChains(next, nodes)) continue;
    const growth = new Recogniser(next, rowOf).run(nodes);
    network.origin = node.origin;
    if (growth) next.post(growth, nodes);
  }
}
