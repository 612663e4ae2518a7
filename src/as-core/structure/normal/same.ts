/** Equality of forms. Only cells and stored collections are shared, so equal forms are seldom one node. */
import { equal } from "../../value/order";
import { UNDEFINED } from "../../value/value";
import { Collection, collectionOf, Form, isConstant, isLinear, Kind, nodeOf } from "./form";

/** With `butForConstant`, two linear forms may differ in their constants. */
export function isSame(a: Form, b: Form, butForConstant: bool = false): bool {
  if (a == b) return true;
  if (isConstant(a) || isConstant(b)) {
    return isConstant(a) && isConstant(b) && a != UNDEFINED && b != UNDEFINED && equal(a, b);
  }
  const x = nodeOf(a);
  const y = nodeOf(b);
  if (x.kind != y.kind || x.count != y.count || x.isOpaque || x.kind == Kind.Cell) return false;
  if (x.kind == Kind.Collection) return haveSameMembers(collectionOf(a), collectionOf(b));
  if (x.operator != y.operator || x.holdsIfUndefined != y.holdsIfUndefined) return false;
  if (x.constant != y.constant && !butForConstant) return false;
  for (let i = 0; i < x.count; i++) {
    if (!isSame(x.arg(i), y.arg(i)) || isLinear(x.kind) && x.weight(i) != y.weight(i)) return false;
  }
  return true;
}

function haveSameMembers(x: Collection, y: Collection): bool {
  if (x.isStored || y.isStored || x.sort != y.sort || x.members.length != y.members.length) return false;
  if (!isSame(x.keys, y.keys) || !isSame(x.indices, y.indices)) return false;
  for (let i = 0; i < x.members.length; i++) {
    if (!isSame(x.guards[i], y.guards[i]) || !isSame(x.members[i], y.members[i])) return false;
  }
  return true;
}
