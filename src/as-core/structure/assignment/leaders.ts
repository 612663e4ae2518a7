/**
 * Classes that are named after an item, which leads its class and has to be in it: a town with a depot serves itself.
 * That the leader is there then says the same as that the class is used.
 */
import { opOf } from "../../term/arena";
import { equal } from "../../value/order";
import { expandRanges } from "../../value/ranges";
import { isSelection } from "../normal/apply";
import { cellOf, collectionOf, Form, hasKind, Kind, nodeOf } from "../normal/form";
import { Atoms, NONE } from "./atoms";
import { Items } from "./items";

/** Whether it is `f(f(i)) = f(i)`, for the function or matrix that holds all the items. */
function isIdempotence(form: Form, atoms: Atoms): bool {
  if (!hasKind(form, Kind.Equal)) return false;
  const node = nodeOf(form);
  if (node.count != 2 || node.constant || node.weight(0) != -node.weight(1)) return false;
  const at = i32(hasKind(node.arg(0), Kind.Cell));
  const cell = node.arg(1 - at);
  if (atoms.mainItem(cell) == NONE || !hasKind(node.arg(at), Kind.Apply)) return false;
  const lookUp = nodeOf(node.arg(at));
  if (!isSelection(opOf(lookUp.operator)) || lookUp.arg(1) != cell || !hasKind(lookUp.arg(0), Kind.Collection)) {
    return false;
  }
  const store = collectionOf(lookUp.arg(0));
  return store.keys != 0 && atoms.areAllMain(store.members) && equal(store.keys, expandRanges(cellOf(cell).ranges));
}

/** Whether it says that if an item is in a class then so is the leader. */
function isFollowing(form: Form, items: Items, atoms: Atoms): bool {
  if (!hasKind(form, Kind.Or) && !hasKind(form, Kind.AtMost) || nodeOf(form).count != 2) return false;
  const node = nodeOf(form);
  if (node.kind == Kind.AtMost && (node.constant || node.weight(0) != -node.weight(1))) return false;
  // As a clause, whose literals are even for an option that is taken.
  let member = NONE;
  let leader = NONE;
  for (let i = 0; i < 2; i++) {
    const literal = atoms.literal(node.arg(i));
    if (literal == NONE) return false;
    if ((literal & 1) == i32(node.kind == Kind.AtMost && node.weight(i) > 0)) leader = literal >> 1;
    else member = literal >> 1;
  }
  return member != NONE && leader != NONE && items.isLeading(leader) && member % items.stride == leader % items.stride;
}

/** If every class has a leader, notes that in the items and takes out the conditions that say so. */
export function noteLeaders(items: Items, conditions: Form[]): void {
  const count = items.classes;
  if (count < 2 || items.mainCount != count || items.all.length != count) return;
  const atoms = new Atoms(items);
  const others: Form[] = [];
  let followers: i64 = 0;
  for (let i = 0; i < conditions.length; i++) {
    if (isIdempotence(conditions[i], atoms)) followers += count - 1;
    else if (isFollowing(conditions[i], items, atoms)) followers++;
    else others.push(conditions[i]);
  }
  if (followers < <i64> count * (count - 1)) return;
  items.hasLeaders = true;
  conditions.length = others.length;
  for (let i = 0; i < others.length; i++) conditions[i] = others[i];
}
