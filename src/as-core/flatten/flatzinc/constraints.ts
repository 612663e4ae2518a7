/** Writes the definition of each node that matters as FlatZinc constraints. */
import { mark, release } from "../../base/memory";
import { Value } from "../../value/value";
import { decideAtMost, decideEqual, OPEN } from "../network/compare";
import { allNarrow, isNarrow } from "../network/domain";
import { formOf, Linear } from "../network/linear";
import { negateAll, simplifyClause } from "../network/logic";
import {
  FALSE,
  holdsOnlyConstants,
  isNegated,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  not,
  operandAt,
  operandsOf,
  referenceTo,
  resolve,
  TRUE,
} from "../network/node";
import { target } from "../target";
import { FlatZinc, refuseUnlessInRange } from "./text";

function signedLists(out: FlatZinc, literals: Value[]): FlatZinc {
  const positive: Value[] = [];
  const negative: Value[] = [];
  for (let i = 0; i < literals.length; i++) (isNegated(literals[i]) ? negative : positive).push(literals[i] & ~1);
  return out.list(positive, true).text(",").list(negative, true);
}

function clause(out: FlatZinc, literals: Value[]): void {
  if (!simplifyClause(literals)) return;
  if (literals.length) signedLists(out.constraint("bool_clause"), literals).end();
  else network.failed = true;
}

/** `result` is whether any of the literals is true. */
function disjunction(out: FlatZinc, literals: Value[], result: Value): void {
  if (!simplifyClause(literals)) return clause(out, [result]);
  let negated = 0;
  for (let i = 0; i < literals.length; i++) negated += i32(isNegated(literals[i]));
  if (isVariable(result) && literals.length) {
    if (negated == (isNegated(result) ? literals.length : 0)) {
      out.constraint(negated ? "array_bool_and" : "array_bool_or").list(negated ? negateAll(literals) : literals, true);
      return out.text(",").value(result & ~1, true).end();
    }
    if (target.isGecode || target.isChuffed) {
      return signedLists(out.constraint("bool_clause_reif"), literals).text(",").value(result, true).end();
    }
  }
  for (let i = 0; i < literals.length && result != TRUE; i++) clause(out, [not(literals[i]), result]);
  literals.push(not(result));
  clause(out, literals);
}

/** Whether Gecode should keep holes through an equation: they matter in an index or an argument of a global. */
function deservesDomainConsistency(form: Linear): bool {
  let combinations: i64 = 1;
  for (let i = 0; i < form.size; i++) {
    const node = nodeOf(form.variable(i));
    if (form.size > 3 || !isNarrow(node)) return false;
    if (i + 1 < form.size) combinations *= node.high - node.low + 1;
  }
  return combinations <= 1024;
}

/** Gecode adds Booleans without integers for them, and may compare their sum with one integer. */
function booleanSum(out: FlatZinc, form: Linear, relation: string, result: Value): bool {
  if (!target.isGecode || form.size < 3 || form.integers() > 1) return false;
  const weights: Value[] = [];
  const literals: Value[] = [];
  let total = -form.constant;
  for (let i = 0; i < form.size; i++) {
    if (nodeOf(form.variable(i)).isBoolean) {
      weights.push(form.weight(i));
      literals.push(form.variable(i));
    } else if (form.weight(i) == -1 && !form.constant) total = form.variable(i);
    else return false;
  }
  out.text("constraint bool_lin_").text(relation).text(isVariable(result) ? "_reif(" : "(");
  out.list(weights, false).text(",").list(literals, true).text(",").value(total, false);
  return true;
}

/** Gecode counts the variables that take one value without a Boolean for each. */
function count(out: FlatZinc, form: Linear): bool {
  if (!target.isGecode || form.size < 3 || form.integers()) return false;
  const variables = new Array<Value>(form.size);
  const first = nodeOf(form.variable(0));
  for (let i = 0; i < form.size; i++) {
    const test = nodeOf(form.variable(i));
    if (form.weight(i) != 1 || test.kind != Kind.Equal || test.count != 3) return false;
    if (operandAt(test, 0) != operandAt(first, 0)) return false;
    variables[i] = operandAt(test, 1);
  }
  out.constraint("count").list(variables, false).text(",").number(-operandAt(first, 0)).text(",").number(
    -form.constant,
  );
  return true;
}

function integerSum(out: FlatZinc, form: Linear, relation: string, result: Value): void {
  const isPair = form.isDifference() || form.size == 1 && abs(form.weight(0)) == 1;
  const ofBooleans = form.isDifference() && !form.integers() && relation != "ne";
  out.text(ofBooleans ? "constraint bool_" : isPair ? "constraint int_" : "constraint int_lin_").text(relation);
  out.text(isVariable(result) ? "_reif(" : "(");
  if (isPair) {
    const weight = form.weight(0);
    const other = form.size == 2 ? form.variable(1) : -form.constant * weight;
    out.value(weight > 0 ? form.variable(0) : other, ofBooleans).text(",");
    out.value(weight > 0 ? other : form.variable(0), ofBooleans);
    return;
  }
  for (let i = 0; i < form.size; i++) out.text(i ? "," : "[").number(form.weight(i));
  for (let i = 0; i < form.size; i++) out.text(i ? "," : "],[").value(form.variable(i), false);
  out.text("],").number(-form.constant);
}

/** `result` is whether the form is zero or, for a node of kind AtMost, at most zero. */
function comparison(out: FlatZinc, node: Node, form: Linear, result: Value): void {
  const isEquation = node.kind != Kind.AtMost;
  const known = isEquation ? decideEqual(form) : decideAtMost(form);
  if (known != OPEN) return clause(out, [known ? result : not(result)]);
  const flipped = isVariable(result) ? isNegated(result) : result == FALSE;
  if (flipped && !isEquation) form.negate().add(1);
  if (isEquation && form.integers() == 1) {
    for (let i = 0; i < form.size; i++) if (!nodeOf(form.variable(i)).isBoolean && form.weight(i) > 0) form.negate();
  }
  for (let i = 0; i < form.size; i++) refuseUnlessInRange(form.weight(i), node);
  refuseUnlessInRange(form.constant, node);
  if (isEquation && result == TRUE && count(out, form)) return out.end();
  const relation = isEquation ? flipped ? "ne" : "eq" : "le";
  if (!booleanSum(out, form, relation, result)) integerSum(out, form, relation, result);
  if (isVariable(result)) out.text(",").value(result & ~1, true);
  finish(out, node.kind == Kind.Sum && form.integers() > 1 && deservesDomainConsistency(form));
}

/** Gecode is asked to keep holes where that is cheap, and otherwise reasons only about bounds. */
function finish(out: FlatZinc, keepsHoles: bool): void {
  out.text(keepsHoles && target.isGecode ? ")::domain;\n" : ");\n");
}

function call(out: FlatZinc, name: string, node: Node): void {
  out.constraint(name);
  for (let i = 0; i < node.count; i++) out.value(operandAt(node, i), false).text(",");
  finish(out.value(referenceTo(node), false), node.kind == Kind.Abs && isNarrow(node));
}

function extreme(out: FlatZinc, node: Node): void {
  const isMin = node.kind == Kind.Min;
  if (node.count == 2) return call(out, isMin ? "int_min" : "int_max", node);
  out.constraint(isMin ? "array_int_minimum" : "array_int_maximum").value(referenceTo(node), false);
  out.text(",").list(operandsOf(node), false).end();
}

function element(out: FlatZinc, node: Node): void {
  const array = nodeOf(operandAt(node, 1));
  // Chuffed crashes on an array of constants if other constraints leave none of them for the result.
  const ofVariables = target.isChuffed && node.required || !holdsOnlyConstants(array);
  out.text(ofVariables ? "constraint array_var_" : "constraint array_").text(node.isBoolean ? "bool" : "int");
  out.text("_element(").value(operandAt(node, 0), false).text(",").array(array, ofVariables);
  out.text(",").value(referenceTo(node), node.isBoolean).end();
}

function overArrays(out: FlatZinc, name: string, node: Node): void {
  const first = nodeOf(operandAt(node, 0));
  out.constraint(name).array(first, true).text(",").array(nodeOf(operandAt(node, 1)), node.kind != Kind.Table).end();
}

function checkConstants(node: Node): void {
  const own = resolve(referenceTo(node));
  if (!isVariable(own)) refuseUnlessInRange(own, node);
  for (let i = 0; i < node.count; i++) {
    const operand = resolve(operandAt(node, i));
    if (!isVariable(operand)) refuseUnlessInRange(operand, node);
  }
}

function write(out: FlatZinc, node: Node): void {
  const result = resolve(referenceTo(node));
  switch (node.kind) {
    case Kind.Or:
      return disjunction(out, operandsOf(node), result);
    case Kind.And:
      return disjunction(out, negateAll(operandsOf(node)), not(result));
    case Kind.AtMost:
    case Kind.Equal:
      return comparison(out, node, formOf(node), result);
    case Kind.Sum:
      return comparison(out, node, formOf(node).add(result, -1).normalise(), TRUE);
  }
  checkConstants(node);
  switch (node.kind) {
    case Kind.Times:
      return call(out, "int_times", node);
    case Kind.Divide:
      return call(out, "int_div", node);
    case Kind.Modulo:
      return call(out, "int_mod", node);
    case Kind.Abs:
      return call(out, "int_abs", node);
    case Kind.Min:
    case Kind.Max:
      return extreme(out, node);
    case Kind.Element:
      return element(out, node);
    case Kind.AllDifferent:
      return finish(out.constraint(target.allDifferent).list(operandsOf(node), false), allNarrow(operandsOf(node)));
    case Kind.LexLess:
      return overArrays(out, nodeOf(operandAt(node, 0)).isBoolean ? "array_bool_lt" : "array_int_lt", node);
    case Kind.LexAtMost:
      return overArrays(out, nodeOf(operandAt(node, 0)).isBoolean ? "array_bool_lq" : "array_int_lq", node);
    case Kind.Table:
      return overArrays(out, target.table, node);
  }
}

/** Newest first, so that by a node's turn everything that could use it has been written, and has named it. */
export function writeConstraints(out: FlatZinc): void {
  for (let at = network.newest; at; at = changetype<Node>(at).older) {
    const node = changetype<Node>(at);
    if (node.entailed || node.kind <= Kind.Array || !node.required && !node.name) continue;
    const room = out.capacity();
    const region = mark();
    write(out, node);
    if (out.capacity() == room) release(region);
  }
}
