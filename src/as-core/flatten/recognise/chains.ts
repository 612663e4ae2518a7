/**
 * Recognises routes that are written as cycles of predecessors, as a set of sequences is: each stop names the one before
 * it, and a first stop names the last. The routes are implied, and what a stop looks up moves to their arcs.
 */
import { UNDEFINED, Value } from "../../value/value";
import { operand } from "../network/arithmetic";
import { atMost, equal } from "../network/compare";
import { formOf, Linear, lowOf } from "../network/linear";
import { any, both, disjunctsOf } from "../network/logic";
import {
  FALSE,
  isNegated,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  not,
  operandAt,
  referenceTo,
  resolve,
} from "../network/node";
import { post, replace } from "../network/propagate";
import { isInRange } from "../range";
import { target } from "../target";
import { Arcs, giveUpOnRoutes, Successors } from "./arcs";
import { Probe } from "./probe";

/** Each pair of stops takes two more literals, which for this many is 45,000. */
const MOST_STOPS = 150;

/** The variable that a literal equates with a constant, or 0. */
function variableEquatedBy(literal: Value): Value {
  if (!isVariable(literal) || isNegated(literal)) return 0;
  const test = nodeOf(literal);
  return test.kind == Kind.Equal && test.count == 3 && operandAt(test, 2) == 1 ? resolve(operandAt(test, 1)) : 0;
}

/** A test for a variable's least value as a bound, and any other literal as it is. */
function asBound(literal: Value): Value {
  const variable = variableEquatedBy(literal);
  const isLeast = isVariable(variable) && -operandAt(nodeOf(literal), 0) == lowOf(variable);
  return isLeast ? atMost(variable, lowOf(variable)) : literal;
}

class Chains {
  private stopOf: Map<Value, i32> = new Map();
  /** For each stop: the literal that says that it is first, and its position. */
  private firsts: Value[];
  private positions: Value[];
  /** By stop and then predecessor: a variable that is less than the stop's position, unless the stop is first. */
  private lessers: Map<i32, Value> = new Map();
  private probe: Probe = new Probe();

  constructor(private previous: Successors) {
    this.firsts = new Array<Value>(previous.size);
    this.positions = new Array<Value>(previous.size);
    for (let i = 0; i < previous.size; i++) if (isVariable(previous.cells[i])) this.stopOf.set(previous.cells[i], i);
  }

  /** Whether positions rise along every arc that does not close a cycle. */
  areOrderedBy(nodes: Node[]): bool {
    for (let i = 0; i < nodes.length; i++) {
      const node = unchecked(nodes[i]);
      const truth = resolve(referenceTo(node));
      if (node.entailed || node.count != 3 || node.kind != Kind.Or && node.kind != Kind.And || isVariable(truth)) {
        continue;
      }
      const clause = disjunctsOf(referenceTo(node) ^ truth ^ 1);
      for (let j = 0; clause && j < 3; j++) this.read(not(clause[j]), clause[(j + 1) % 3], clause[(j + 2) % 3]);
    }
    const previous = this.previous;
    for (let stop = 0; stop < previous.size; stop++) {
      if (!this.firsts[stop]) return false;
      for (let before = 0; before < previous.size; before++) {
        if (before == stop || !previous.allows(stop, before)) continue;
        const key = stop * previous.size + before;
        if (!this.lessers.has(key) || this.lessers.get(key) != this.positions[before]) return false;
      }
    }
    return true;
  }

  /** The row is a permutation, so each stop has one cycle's arc into it and one out of it. */
  post(nodes: Node[]): void {
    const size = this.previous.size;
    const arcs = new Arcs(size + 1);
    for (let stop = 0; stop < size; stop++) {
      const into = new Array<Value>(size);
      const outOf = new Array<Value>(size);
      const closingInto = new Linear();
      const closingOutOf = new Linear();
      for (let other = 0; other < size; other++) {
        closingInto.add(this.link(stop, other, true));
        closingOutOf.add(this.link(other, stop, true));
        if (other == stop) continue;
        arcs.add(other + 1, stop + 1, into[other] = this.link(stop, other, false));
        outOf[other] = this.link(other, stop, false);
      }
      const isFirst = not(any(into));
      const isLast = not(any(outOf));
      arcs.add(0, stop + 1, isFirst);
      arcs.add(stop + 1, 0, isLast);
      // These carry the costs of the closing arcs to the depot's.
      post(equal(closingInto.add(this.link(stop, stop, false)).toValue(), isFirst));
      post(equal(closingOutOf.add(this.link(stop, stop, false)).toValue(), isLast));
    }
    if (!arcs.post(Kind.Routes)) return;
    for (let i = 0; i < nodes.length && !network.failed; i++) this.weigh(unchecked(nodes[i]));
  }

  /** That a stop names another, as the last of its route or as the one before it. */
  private link(stop: i32, before: i32, isClosing: bool): Value {
    const names = equal(this.previous.cells[stop], this.previous.values[before]);
    return both(names, resolve(this.firsts[stop]) ^ i64(!isClosing));
  }

  /** Of a constraint that if a stop names some predecessor, one of two things holds. */
  private read(condition: Value, one: Value, other: Value): void {
    const cell = variableEquatedBy(condition);
    const before = this.stopOf.has(cell) ? this.previous.vertexAt(-operandAt(nodeOf(condition), 0)) : -1;
    if (before < 0) return;
    this.note(this.stopOf.get(cell), before, resolve(one), other);
    this.note(this.stopOf.get(cell), before, resolve(other), one);
  }

  private note(stop: i32, before: i32, first: Value, rise: Value): void {
    if (!isVariable(first) || !isVariable(rise) || isNegated(rise) || nodeOf(rise).kind != Kind.Equal) return;
    const form = formOf(nodeOf(rise));
    if (form.constant < 0) form.negate();
    if (form.size != 2 || !form.constant || abs(form.weight(0)) != 1 || form.weight(1) != -form.weight(0)) return;
    const greater = i32(form.weight(1) < 0);
    if (this.firsts[stop] && (this.firsts[stop] != first || this.positions[stop] != form.variable(greater))) return;
    this.firsts[stop] = first;
    this.positions[stop] = form.variable(greater);
    this.lessers.set(stop * this.previous.size + before, form.variable(1 - greater));
  }

  /** The stop that a literal says is first, or is not; or -1. */
  private stopGuardedBy(guard: Value): i32 {
    for (let stop = 0; stop < this.firsts.length && isVariable(guard); stop++) {
      const first = resolve(this.firsts[stop]);
      if (first == guard || first == not(guard)) return stop;
    }
    return -1;
  }

  /** Turns whether a stop is first, times something that its predecessor decides, into a sum over its links. */
  private weigh(node: Node): void {
    if (node.entailed || node.kind != Kind.Times) return;
    let guard = resolve(operandAt(node, 0));
    if (this.stopGuardedBy(guard) < 0) guard = asBound(guard);
    const stop = this.stopGuardedBy(guard);
    if (stop < 0) return;
    const isClosing = guard == resolve(this.firsts[stop]);
    const sum = new Linear();
    const probe = this.probe;
    probe.variable = resolve(this.previous.cells[stop]);
    for (let before = 0; before < this.previous.size; before++) {
      const link = this.link(stop, before, isClosing);
      if (link == FALSE) continue;
      probe.value = this.previous.values[before];
      const weight = probe.valueOf(operandAt(node, 1));
      if (weight == UNDEFINED) return;
      sum.add(link, weight);
    }
    network.origin = node.origin;
    if (isInRange(sum.normalise().high()) && isInRange(sum.low())) replace(node, operand(sum.toValue()));
  }
}

/** Of a row of different values that index the row itself. Says whether it was such. */
export function recogniseChains(previous: Successors, nodes: Node[]): bool {
  if (!target.takes(Kind.Routes) || previous.exception != UNDEFINED || !previous.staysWithinRow()) return false;
  const chains = new Chains(previous);
  if (!chains.areOrderedBy(nodes)) return false;
  if (previous.size > MOST_STOPS) giveUpOnRoutes(`${previous.size} stops`);
  else chains.post(nodes);
  return true;
}
