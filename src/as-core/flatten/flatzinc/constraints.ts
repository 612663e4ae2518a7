/** Writes the definition of each node that matters as FlatZinc constraints. */
import { mark, release } from "../../base/memory";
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
import { target } from "../target";
import { disjunction } from "./clauses";
import { comparison } from "./comparisons";
import { FlatZinc, refuseUnlessInRange } from "./text";

const WIDEST_TABLE = 1 << 14;

function call(out: FlatZinc, name: string, node: Node): void {
  out.constraint(name);
  for (let i = 0; i < node.count; i++) out.value(operandAt(node, i), false).text(",");
  out.value(referenceTo(node), false).end(node.kind == Kind.Abs && isNarrow(node));
}

function extreme(out: FlatZinc, node: Node): void {
  const isMin = node.kind == Kind.Min;
  if (node.count == 2) return call(out, isMin ? "int_min" : "int_max", node);
  out.constraint(isMin ? "array_int_minimum" : "array_int_maximum").value(referenceTo(node), false);
  out.text(",").list(operandsOf(node), false).end();
}

function element(out: FlatZinc, node: Node): void {
  const array = nodeOf(operandAt(node, 1));
  // Given constants, Chuffed walks the gaps between them, and crashes if other constraints leave the result none.
  const upsetsChuffed = node.required || node.high - WIDEST_TABLE > node.low;
  const ofVariables = target.isChuffed && upsetsChuffed || !holdsOnlyConstants(array);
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
      return out.constraint(target.allDifferent).list(operandsOf(node), false).end(allNarrow(operandsOf(node)));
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
