/** An Element that is one variable's entry in a table of constants, as a duration is a job's. */
import { Value } from "../../value/value";
import { unfolded } from "./arithmetic";
import { linearOf } from "./linear";
import { holdsOnlyConstants, Kind, Node, nodeOf, operandAt } from "./node";

export class LookUp {
  /** The entry for a value of `key` is at `value + shift`, counting from 0. */
  constructor(public key: Value, public table: Node, public shift: i64) {}

  at(value: i64): i64 {
    return operandAt(this.table, <i32> (value + this.shift));
  }
}

export function isTable(node: Node): bool {
  return node.kind == Kind.Element && holdsOnlyConstants(nodeOf(operandAt(node, 1)));
}

export function lookUpOf(element: Node): LookUp | null {
  if (!isTable(element)) return null;
  const table = nodeOf(operandAt(element, 1));
  const position = linearOf(unfolded(operandAt(element, 0)));
  if (position.size != 1 || position.weight(0) != 1 || position.low() < 1 || position.high() > table.count) return null;
  return new LookUp(position.variable(0), table, position.constant - 1);
}
