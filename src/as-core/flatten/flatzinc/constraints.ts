/** Writes the definition of each node that matters as FlatZinc constraints. */
import { mark, pin, release } from "../../base/memory";
import { Value } from "../../value/value";
import { allNarrow, isNarrow } from "../network/domain";
import { formOf } from "../network/linear";
import { negateAll } from "../network/logic";
import {
  holdsOnlyConstants,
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
import { isWritten, opposite } from "../network/uses";
import { refuseUnlessInRange } from "../range";
import { target } from "../target";
import { disjunction } from "./clauses";
import { comparison } from "./comparisons";
import { FlatZinc } from "./text";

const WIDEST_TABLE = 1 << 14;

function call(out: FlatZinc, name: string, node: Node): void {
  out.constraint(name);
  for (let i = 0; i < node.count; i++) out.value(operandAt(node, i), false).text(",");
  out.value(referenceTo(node), false).end(node.kind == Kind.Abs && isNarrow(node));
}

function extreme(out: FlatZinc, node: Node): void {
  const isMin = node.kind == Kind.Min;
  if (node.count == 2) return call(out, isMin ? "int_min" : "int_max", node);
  out.constraint(target.spelling(node.kind)).value(referenceTo(node), false);
  out.text(",").list(operandsOf(node), false).end();
}

function element(out: FlatZinc, node: Node): void {
  const array = nodeOf(operandAt(node, 1));
  const hasGaps = node.required || node.high - WIDEST_TABLE > node.low;
  const ofVariables = target.walksElementGaps && hasGaps || !holdsOnlyConstants(array);
  out.text(ofVariables ? "constraint array_var_" : "constraint array_").text(node.isBoolean ? "bool" : "int");
  out.text("_element(").value(operandAt(node, 0), false).text(",").array(array, ofVariables);
  out.text(",").value(referenceTo(node), node.isBoolean).end();
}

function writeGlobal(out: FlatZinc, node: Node, result: Value): void {
  const name = target.spelling(node.kind, result != TRUE);
  const isLex = node.kind == Kind.LexLess || node.kind == Kind.LexAtMost;
  out.constraint(isLex && nodeOf(operandAt(node, 0)).isBoolean ? name.replace("_int_", "_bool_") : name);
  for (let i = 0; i < node.count; i++) {
    const operand = operandAt(node, i);
    if (i) out.text(",");
    if (!isVariable(operand) || nodeOf(operand).kind != Kind.Array) out.value(operand, false);
    else out.array(nodeOf(operand), !holdsOnlyConstants(nodeOf(operand)));
  }
  if (result != TRUE) out.text(",").value(result, true);
  out.end(node.kind == Kind.Cardinality || node.kind == Kind.CardinalityBounds || node.kind == Kind.Successors);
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
      return disjunction(out, operandsOf(node), result, node.uses);
    case Kind.And:
      return disjunction(out, negateAll(operandsOf(node)), not(result), opposite(node.uses));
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
      return call(out, target.spelling(node.kind), node);
    case Kind.Abs:
      return call(out, "int_abs", node);
    case Kind.Min:
    case Kind.Max:
      return extreme(out, node);
    case Kind.Element:
      return element(out, node);
    case Kind.AllDifferent:
      return out.constraint(target.spelling(node.kind)).list(operandsOf(node), false).end(allNarrow(operandsOf(node)));
    default:
      return writeGlobal(out, node, result);
  }
}

export function writeConstraints(out: FlatZinc): void {
  for (let at = network.newest; at; at = changetype<Node>(at).older) {
    const node = changetype<Node>(at);
    if (!isWritten(node)) continue;
    const room = out.capacity();
    const region = mark();
    write(out, node);
    if (out.capacity() == room) release(region);
    else pin();
  }
}
