/** Writes linear equations and inequalities, each as the cheapest constraint that the solver has for it. */
import { Value } from "../../value/value";
import { decideAtMost, decideEqual, OPEN } from "../network/compare";
import { isNarrow } from "../network/domain";
import { Linear } from "../network/linear";
import { FALSE, isNegated, isVariable, Kind, Node, nodeOf, not, operandAt, TRUE } from "../network/node";
import { target } from "../target";
import { clause } from "./clauses";
import { FlatZinc, refuseUnlessInRange, ZERO } from "./text";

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

/** Gecode refuses to add Booleans whose weights together pass its limit, though it adds integers in 64 bits. */
function overflowsGecode(form: Linear): bool {
  return target.isGecode && form.integers() <= 1 && max(form.high(), 0) - target.limit >= min(form.low(), 0);
}

/** Gecode adds Booleans without integers for them, and may compare their sum with one integer. */
function booleanSum(out: FlatZinc, form: Linear, relation: string, result: Value): bool {
  if (!target.isGecode || form.size < 3 || form.integers() > 1 || overflowsGecode(form)) return false;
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
  // A further integer, with a weight other than 1, keeps Gecode from taking this for a sum of Booleans.
  const padded = overflowsGecode(form);
  for (let i = 0; i < form.size; i++) out.text(i ? "," : "[").number(form.weight(i));
  out.text(padded ? ",2],[" : "],[");
  for (let i = 0; i < form.size; i++) out.text(i ? "," : "").value(form.variable(i), false);
  out.text(padded ? `,${ZERO}],` : "],").number(-form.constant);
}

/** `result` is whether the form is zero or, for a node of kind AtMost, at most zero. */
export function comparison(out: FlatZinc, node: Node, form: Linear, result: Value): void {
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
  out.end(node.kind == Kind.Sum && form.integers() > 1 && deservesDomainConsistency(form));
}
