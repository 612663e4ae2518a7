/** Reasoning at the root: what a node's definition says about the domains around it. */
import { mark, release } from "../../base/memory";
import { INT_LIMIT, Value } from "../../value/value";
import { decideAtMost, decideEqual, OPEN } from "./compare";
import { canBe, infer, isNarrow, narrow, narrowImplied, remove, takePending, unify } from "./domain";
import { boundTimes, floorDivide, lowPlus } from "./interval";
import { formOf, highOf, leastOf, Linear, linearOf, lowOf } from "./linear";
import { negateAll, simplifyClause } from "./logic";
import { narrowColumns, narrowOperands, narrowToClause } from "./narrowing";
import {
  FALSE,
  forget,
  holdsOnlyConstants,
  intern,
  isNegated,
  isPosted,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  nodesByAge,
  not,
  operandAt,
  operandsOf,
  referenceTo,
  resolve,
  TRUE,
} from "./node";

/** Bounds can creep for ever, and the solver finishes the job anyway. */
const MOST_SWEEPS = 8;

/** A tour reads a table larger than this on every leg, and scanning it for each would take cubic time. */
const MOST_SCANNED = 1 << 16;

/** Makes a literal a constraint. */
export function post(literal: Value): void {
  narrow(literal, TRUE, TRUE);
  drain();
}

function drain(): void {
  for (let node = takePending(); node; node = takePending()) propagate(node);
}

/** Gives a node another definition: a constant, variable or literal that has the same value in every solution. */
export function replace(node: Node, value: Value): void {
  value = resolve(value);
  node.entailed = true;
  forget(node);
  const isFree = !node.required && node.low != node.high && isVariable(value) && nodeOf(value) != node;
  if (isFree && nodeOf(value).isBoolean == node.isBoolean) {
    // Unlike an equation this constrains nothing, so both can still be dropped.
    if (!node.isBoolean) narrowImplied(nodeOf(value), node.low, node.high);
    node.alias = value;
    network.changes++;
  } else if (!isVariable(value) || nodeOf(value).isBoolean == node.isBoolean) unify(referenceTo(node), value);
  else unify(referenceTo(node), asInteger(value));
  drain();
}

/** An integer cannot be the alias of a Boolean. */
function asInteger(literal: Value): Value {
  const node = intern(Kind.Sum, linearOf(literal).parts, false);
  propagate(node);
  return referenceTo(node);
}

function entail(node: Node, value: Value): void {
  unify(referenceTo(node), value);
  node.entailed = true;
}

/** Whether a literal that compares one variable with a constant is true of this value. */
export function admits(literal: Value, value: i64): bool {
  const node = nodeOf(literal);
  const difference = value + operandAt(node, 0);
  return (node.kind == Kind.Equal ? difference == 0 : difference <= 0) != isNegated(literal);
}

/** Turns a clause about a single variable into holes in its domain. */
function absorbClause(literals: Value[]): bool {
  let variable: Value = 0;
  for (let i = 0; i < literals.length; i++) {
    const node = nodeOf(literals[i]);
    if (node.count != 3 || node.kind != Kind.Equal && node.kind != Kind.AtMost) return false;
    if (i && operandAt(node, 1) != variable) return false;
    variable = operandAt(node, 1);
  }
  const subject = nodeOf(variable);
  if (!isNarrow(subject)) narrowToClause(variable, literals);
  if (!isNarrow(subject)) return false;
  for (let value = subject.low; value <= subject.high; value++) {
    let i = 0;
    while (i < literals.length && !admits(literals[i], value)) i++;
    if (i == literals.length && !remove(variable, value)) return false;
  }
  return true;
}

function propagateConnective(node: Node): void {
  const flip = i64(node.kind == Kind.And);
  const literals = flip ? negateAll(operandsOf(node)) : operandsOf(node);
  const result = resolve(referenceTo(node)) ^ flip;
  if (!simplifyClause(literals)) entail(node, TRUE ^ flip);
  else if (!literals.length) entail(node, FALSE ^ flip);
  else if (result == FALSE) {
    for (let i = 0; i < literals.length; i++) narrow(literals[i], FALSE, FALSE);
    node.entailed = true;
  } else if (literals.length == 1) entail(node, literals[0] ^ flip);
  else if (result == TRUE) node.entailed = absorbClause(literals);
}

/** Narrows the variables of a form that is at most zero. A term with no least value leaves only itself to narrow. */
function tighten(form: Linear): void {
  let low = form.constant;
  let unbounded = -1;
  for (let i = 0; i < form.size; i++) {
    const least = leastOf(form.variable(i), form.weight(i));
    if (least > -INT_LIMIT) low = lowPlus(low, least);
    else if (unbounded >= 0) return;
    else unbounded = i;
  }
  if (low <= -INT_LIMIT) return;
  for (let i = 0; i < form.size; i++) {
    if (unbounded >= 0 && i != unbounded) continue;
    const weight = form.weight(i);
    const least = i == unbounded ? 0 : leastOf(form.variable(i), weight);
    if (least >= INT_LIMIT) continue;
    const bound = floorDivide(least - low, abs(weight));
    if (weight > 0) narrow(form.variable(i), -INT_LIMIT, bound);
    else narrow(form.variable(i), -bound, INT_LIMIT);
  }
}

function propagateAtMost(node: Node): void {
  const form = formOf(node);
  const result = resolve(referenceTo(node));
  const known = decideAtMost(form);
  if (known != OPEN) entail(node, known);
  else if (!isVariable(result)) tighten(result ? form : form.negate().add(1));
}

function propagateZero(node: Node, form: Linear): void {
  if (form.isDifference() && form.integers() != 1) {
    unify(form.variable(0), form.variable(1));
    // A Sum still defines its variable, unless that has now been merged with an older one.
    node.entailed = node.kind == Kind.Equal || node.alias != 0;
  } else {
    tighten(form);
    tighten(form.negate());
  }
}

function propagateEqual(node: Node): void {
  const form = formOf(node);
  const result = resolve(referenceTo(node));
  const known = decideEqual(form);
  if (known != OPEN) entail(node, known);
  else if (result == TRUE) propagateZero(node, form);
  else if (result != FALSE) return;
  else if (form.size == 1) node.entailed = remove(form.variable(0), -form.constant / form.weight(0));
  else if (form.isDifference() && !form.integers()) {
    unify(form.variable(0), not(form.variable(1)));
    node.entailed = true;
  }
}

function propagateSum(node: Node): void {
  const form = formOf(node);
  infer(node, form.low(), form.high());
  if (node.required) propagateZero(node, form.add(referenceTo(node), -1).normalise());
}

function propagateTimes(node: Node, a: Value, b: Value): void {
  const lowLow = boundTimes(lowOf(a), lowOf(b));
  const lowHigh = boundTimes(lowOf(a), highOf(b));
  const highLow = boundTimes(highOf(a), lowOf(b));
  const highHigh = boundTimes(highOf(a), highOf(b));
  const low = min(min(lowLow, lowHigh), min(highLow, highHigh));
  infer(node, a == b ? max(low, 0) : low, max(max(lowLow, lowHigh), max(highLow, highHigh)));
  const other = a == 1 ? b : a;
  if ((a == 1 || b == 1) && isVariable(other) && !nodeOf(other).isBoolean) entail(node, other);
}

function propagateExtreme(node: Node): void {
  const isMin = node.kind == Kind.Min;
  let low = lowOf(operandAt(node, 0));
  let high = highOf(operandAt(node, 0));
  for (let i = 1; i < node.count; i++) {
    const operand = operandAt(node, i);
    low = isMin ? min(low, lowOf(operand)) : max(low, lowOf(operand));
    high = isMin ? min(high, highOf(operand)) : max(high, highOf(operand));
  }
  infer(node, low, high);
}

function propagateElement(node: Node, position: Value, entries: Node): void {
  const hasHoles = isVariable(position) && nodeOf(position).bits != 0;
  const reachesAll = lowOf(position) == 1 && highOf(position) == entries.count && !hasHoles;
  if ((reachesAll || entries.count > MOST_SCANNED) && !node.required && holdsOnlyConstants(entries)) {
    return infer(node, entries.low, entries.high);
  }
  const result = resolve(referenceTo(node));
  let low = INT_LIMIT;
  let high = -INT_LIMIT;
  let last: i64 = 0;
  for (let at = lowOf(position), end = highOf(position); at <= end; at++) {
    if (!canBe(position, at)) continue;
    const entry = resolve(operandAt(entries, <i32> at - 1));
    if (node.required && !canMeet(entry, result)) remove(position, at);
    else {
      low = min(low, lowOf(entry));
      high = max(high, highOf(entry));
      last = at;
    }
  }
  narrow(position, 1, last);
  infer(node, low, high);
  if (!node.required || network.failed || lowOf(position) != last) return;
  narrow(operandAt(entries, <i32> last - 1), lowOf(result), highOf(result));
}

function canMeet(entry: Value, result: Value): bool {
  if (!isVariable(entry)) return canBe(result, entry);
  return lowOf(entry) <= highOf(result) && highOf(entry) >= lowOf(result);
}

/** Narrows a node by its definition, and its operands by the node where that is a constraint. */
export function propagate(node: Node): void {
  if (node.entailed) return;
  if (node.required && !node.isBoolean && node.count) narrowOperands(node);
  const a = node.count > 0 ? resolve(operandAt(node, 0)) : 0;
  switch (node.kind) {
    case Kind.Or:
    case Kind.And:
      return propagateConnective(node);
    case Kind.AtMost:
      return propagateAtMost(node);
    case Kind.Equal:
      return propagateEqual(node);
    case Kind.Sum:
      return propagateSum(node);
    case Kind.Times:
      return propagateTimes(node, a, resolve(operandAt(node, 1)));
    case Kind.Divide: {
      const high = highOf(a);
      const divisor = operandAt(node, 1);
      return infer(node, lowOf(a) / highOf(divisor), high < INT_LIMIT ? high / lowOf(divisor) : high);
    }
    case Kind.Modulo:
      return infer(node, 0, min(highOf(a), highOf(operandAt(node, 1)) - 1));
    case Kind.Abs:
      return infer(node, max(0, max(lowOf(a), -highOf(a))), max(-lowOf(a), highOf(a)));
    case Kind.Min:
    case Kind.Max:
      return propagateExtreme(node);
    case Kind.Element:
      return propagateElement(node, a, nodeOf(operandAt(node, 1)));
    case Kind.Table:
      if (isPosted(node)) narrowColumns(node);
  }
}

let settled = -1;

/** Carries bounds up from the finds and down from the constraints, in turn. */
export function settle(): void {
  if (settled == network.changes) return;
  const nodes = nodesByAge();
  for (let sweep = 0, seen = -1; sweep < MOST_SWEEPS && seen != network.changes && !network.failed; sweep++) {
    seen = network.changes;
    for (let i = 0; i < nodes.length; i++) {
      const region = mark();
      propagate(unchecked(nodes[sweep & 1 ? nodes.length - 1 - i : i]));
      drain();
      release(region);
    }
  }
  settled = network.changes;
}
