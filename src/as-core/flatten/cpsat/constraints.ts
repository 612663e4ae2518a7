/** Writes the definition of each node that matters as CP-SAT's constraints. */
import { outOfRange } from "../../base/failure";
import { mark, pin, release } from "../../base/memory";
import { writeGlobal } from "../../generated/global-cpsat";
import { INT_LIMIT, Value } from "../../value/value";
import { boundTimes, highPlus } from "../network/interval";
import { formOf, highOf, Linear, lowOf } from "../network/linear";
import { negateAll } from "../network/logic";
import {
  FALSE,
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
import { IF_FALSE, IF_TRUE, isWritten } from "../network/uses";
import { target } from "../target";
import { ConstraintField, ElementField, FunctionField, LinearField, ListField } from "./fields";
import { CpModel } from "./model";

enum Relation {
  AtMost,
  Above,
  Equal,
  Unequal,
}

function connective(model: CpModel, kind: ConstraintField, condition: Value, literals: Value[]): void {
  if (condition == FALSE) return;
  model.begin(kind, condition);
  model.literals(ListField.Items, literals);
  model.end();
  model.census.literals += literals.length;
}

/** CP-SAT refuses a whole model if the terms of one sum could together overflow. */
function refuseOverflow(form: Linear, node: Node): void {
  let reach: i64 = 0;
  for (let i = 0; i < form.size; i++) {
    const variable = nodeOf(form.variable(i));
    reach = highPlus(reach, boundTimes(abs(form.weight(i)), max(-variable.low, variable.high)));
  }
  if (reach >= INT_LIMIT) {
    outOfRange(
      `the terms here can add up to more than the integers that ${target.name} can take in a sum (2**62)`,
      node.origin,
    );
  }
}

/** If the condition holds, the form is so related to zero. */
function linear(model: CpModel, node: Node, condition: Value, form: Linear, relation: Relation): void {
  if (condition == FALSE) return;
  const out = model.out;
  model.begin(ConstraintField.Linear, condition);
  let list = out.open(LinearField.Vars);
  for (let i = 0; i < form.size; i++) out.entry(model.index(form.variable(i)));
  out.close(list);
  refuseOverflow(form, node);
  list = out.open(LinearField.Coeffs);
  for (let i = 0; i < form.size; i++) out.entry(form.weight(i));
  out.close(list);
  const level = -form.constant;
  list = out.open(LinearField.Domain);
  if (relation != Relation.Above) {
    out.entry(relation == Relation.Equal ? level : i64.MIN_VALUE);
    out.entry(relation == Relation.Unequal ? level - 1 : level);
  }
  if (relation == Relation.Above || relation == Relation.Unequal) {
    out.entry(level + 1);
    out.entry(i64.MAX_VALUE);
  }
  out.close(list);
  model.end();
  if (condition == TRUE) model.census.terms += form.size;
  else model.census.enforcedTerms += form.size;
}

/** The minimum is the maximum with every sign changed. */
function call(model: CpModel, kind: ConstraintField, node: Node, sign: i64 = 1): void {
  model.begin(kind);
  model.expression(FunctionField.Target, referenceTo(node), sign);
  model.expressions(FunctionField.Exprs, operandsOf(node), sign);
  if (node.kind == Kind.Abs) model.expression(FunctionField.Exprs, operandAt(node, 0), -1);
  model.end();
}

/** Constraints cannot share an array, so each lists only the entries that its position can reach. */
function element(model: CpModel, node: Node): void {
  const position = operandAt(node, 0);
  const result = referenceTo(node);
  const first = lowOf(position);
  const array = nodeOf(operandAt(node, 1));
  const entries = new Array<Value>(<i32> (highOf(position) - first) + 1);
  for (let i = 0; i < entries.length; i++) {
    const entry = resolve(operandAt(array, <i32> first - 1 + i));
    // A constant that the result cannot equal may be beyond the solver's range, so a nearer one stands for it.
    entries[i] = isVariable(entry) ? entry : max(lowOf(result) - 1, min(entry, highOf(result) + 1));
  }
  model.begin(ConstraintField.Element);
  model.expression(ElementField.Index, position, 1, -first);
  model.expression(ElementField.Target, result);
  model.expressions(ElementField.Exprs, entries);
  model.end();
}

function condition(model: CpModel, node: Node): void {
  const result = resolve(referenceTo(node));
  const ifTrue = isVariable(result) && !(node.uses & IF_TRUE) ? FALSE : result;
  const ifFalse = isVariable(result) && !(node.uses & IF_FALSE) ? FALSE : not(result);
  if (node.kind == Kind.Or || node.kind == Kind.And) {
    const isOr = node.kind == Kind.Or;
    const literals = operandsOf(node);
    connective(model, isOr ? ConstraintField.BoolOr : ConstraintField.BoolAnd, ifTrue, literals);
    connective(model, isOr ? ConstraintField.BoolAnd : ConstraintField.BoolOr, ifFalse, negateAll(literals));
  } else {
    const isEquation = node.kind == Kind.Equal;
    const form = formOf(node);
    linear(model, node, ifTrue, form, isEquation ? Relation.Equal : Relation.AtMost);
    linear(model, node, ifFalse, form, isEquation ? Relation.Unequal : Relation.Above);
  }
}

export function writeNode(model: CpModel, node: Node): void {
  switch (node.kind) {
    case Kind.Or:
    case Kind.And:
    case Kind.AtMost:
    case Kind.Equal:
      return condition(model, node);
    case Kind.Sum:
      return linear(model, node, TRUE, formOf(node).add(referenceTo(node), -1).normalise(), Relation.Equal);
    case Kind.Times:
      return call(model, ConstraintField.IntProd, node);
    case Kind.Divide:
      return call(model, ConstraintField.IntDiv, node);
    case Kind.Modulo:
      return call(model, ConstraintField.IntMod, node);
    case Kind.Abs:
    case Kind.Max:
      return call(model, ConstraintField.LinMax, node);
    case Kind.Min:
      return call(model, ConstraintField.LinMax, node, -1);
    case Kind.Element:
      return element(model, node);
    default:
      return writeGlobal(model, node);
  }
}

/** Newest first, so that by a node's turn everything that could use it has been written, and has named it. */
export function writeCpConstraints(model: CpModel): void {
  for (let at = network.newest; at; at = changetype<Node>(at).older) {
    const node = changetype<Node>(at);
    if (!isWritten(node)) continue;
    const room = model.capacity();
    const region = mark();
    writeNode(model, node);
    if (model.capacity() == room) release(region);
    else pin();
  }
}
