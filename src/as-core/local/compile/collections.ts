/** Builds sets, matrices and sequences from lists, and compiles the operators on collections. */
import { Op } from "../../generated/op";
import { intoSet } from "../../value/build";
import { placesMatching } from "../../value/matching";
import { boxOf, Shape, UNDEFINED } from "../../value/value";
import { plus, sum } from "../network/arithmetic";
import { repeats } from "../network/census";
import { all, and, implies, not, same, some } from "../network/logic";
import { Form, highOf, isConstant, isScalar, lowOf, WIDE } from "../network/node";
import { fieldOf, found, hasKey, lookUp, open } from "./choice";
import { context } from "./context";
import { codesOf, equalForms, included, mapsTo } from "./equality";
import { Group, isKeyed, newList, tupleOf } from "./group";
import { interval, itemsOf, Universe } from "./universe";

/** A list with no more members than this has its repeats found by comparing each pair. */
const FEW = 4;

/** The Members of a collection, in the order of its guards. */
export function membersOf(group: Group): Form[] {
  if (!isKeyed(group.shape) || group.shape == Shape.Matrix) return group.members;
  if (group.pairs === null) {
    const pairs = new Array<Form>(group.length);
    for (let i = 0; i < pairs.length; i++) pairs[i] = tupleOf([group.keys[i], group.members[i]]);
    group.pairs = pairs;
  }
  return group.pairs!;
}

export function listOf(guards: Form[], members: Form[]): Group {
  const list = newList();
  list.guards = guards;
  list.keys = list.members = members;
  return list;
}

/** The constants that the members are or, for integers that lie close together, may be. Null if there are too many. */
function candidatesOf(members: Form[], distinct: bool): Universe | null {
  let constant = true;
  for (let i = 0; i < members.length; i++) if (!isConstant(members[i])) constant = false;
  if (constant) return new Universe(itemsOf(intoSet(boxOf(Shape.Set, members))));
  if (distinct || members.length <= FEW || !isScalar(members[0])) return null;
  let low = WIDE;
  let high = -WIDE;
  for (let i = 0; i < members.length; i++) {
    low = min(low, lowOf(members[i]));
    high = max(high, highOf(members[i]));
  }
  return high - low < 4 * members.length && abs(low) < 1 << 30 ? interval(<i32> low, <i32> (high - low) + 1) : null;
}

/** The set of a list's members. With `distinct`, no two whose guards hold are equal. */
export function setOf(list: Group, distinct: bool): Group {
  const set = new Group(Shape.Set);
  const members = list.members;
  const universe = candidatesOf(members, distinct);
  if (universe !== null) {
    const reasons: Form[][] = [];
    for (let k = 0; k < universe.keys.length; k++) reasons.push([]);
    for (let i = 0; i < members.length && context.proceed(); i++) {
      const member = members[i];
      const first = universe.indexOf(lowOf(member));
      const last = universe.indexOf(highOf(member));
      for (let k = first; k <= last && context.proceed(); k++) {
        reasons[k].push(and(list.guards[i], isConstant(member) ? 1 : same(member, universe.keys[k])));
      }
    }
    for (let k = 0; k < reasons.length; k++) set.guards.push(some(reasons[k]));
    return set.over(universe);
  }
  set.ordered = members.length < 2;
  for (let i = 0; i < members.length; i++) {
    const fresh: Form[] = [list.guards[i]];
    for (let j = 0; j < i && !distinct && context.proceed(); j++) {
      fresh.push(not(and(list.guards[j], equalForms(members[j], members[i]))));
    }
    set.push(all(fresh), members[i]);
  }
  return set;
}

/** How many members of a list repeat an earlier one. */
export function repeatsIn(list: Group): Form {
  return repeats(list.guards, codesOf(list.members));
}

/** The size of `setOf` the list, without the set. */
export function distinctCount(list: Group): Form {
  for (let i = 0; i < list.length; i++) if (!isConstant(list.members[i])) return plus(list.size, repeatsIn(list), -1);
  return setOf(list, false).size;
}

/** A Matrix or Sequence of the members of a list, indexed from 1. */
export function numbered(shape: Shape, list: Group): Form {
  if (!list.ordered) return context.giveUp();
  const group = new Group(shape);
  group.guards = list.guards;
  group.members = list.members;
  if (list.isWhole) return group.over(interval(1, list.length)).form;
  for (let i = 0, before: Form = 0; i < list.length; i++) {
    group.keys.push(plus(before, 1));
    before = plus(before, list.guards[i]);
  }
  return group.form;
}

/** The set of the group's keys that have these guards. */
export function keysWhere(group: Group, guards: Form[]): Group {
  const set = new Group(Shape.Set);
  set.guards = guards;
  set.keys = set.members = group.keys;
  set.universe = group.universe;
  set.ordered = group.ordered;
  return set;
}

/** For each of the members: whether it is there and equals the form. */
export function matches(guards: Form[], members: Form[], form: Form): Form[] {
  const bits = new Array<Form>(guards.length);
  for (let i = 0; i < bits.length && context.proceed(); i++) bits[i] = and(guards[i], equalForms(members[i], form));
  return bits;
}

export function frequency(collection: Form, member: Form): Form {
  const group = open(collection);
  const repeating = group.shape == Shape.MSet || group.shape == Shape.Matrix;
  return repeating ? sum(matches(group.guards, group.members, member)) : contains(collection, member);
}

export function contains(collection: Form, member: Form): Form {
  const group = open(collection);
  if (group.shape == Shape.Matrix) return some(matches(group.guards, group.members, member));
  return isKeyed(group.shape) ? mapsTo(collection, fieldOf(member, 0), fieldOf(member, 1)) : hasKey(collection, member);
}

/** Union, Intersect or Difference, of sets. */
export function combine(op: Op, left: Form, right: Form): Form {
  const a = open(left);
  if (a.shape != Shape.Set) return context.giveUp();
  const b = open(right);
  if (op == Op.Intersect && a.universe === null && b.universe !== null && b.length < a.length) {
    return combine(op, right, left);
  }
  const guards = new Array<Form>(a.length);
  for (let i = 0; i < a.length && context.proceed(); i++) {
    const shared = op == Op.Union && a.universe !== null && b.universe !== null ? 0 : hasKey(right, a.keys[i]);
    guards[i] = and(a.guards[i], op == Op.Intersect ? shared : not(shared));
  }
  if (op != Op.Union) return keysWhere(a, guards).form;
  return setOf(listOf(guards.concat(b.guards), a.members.concat(b.members)), true).form;
}

/** An open column is UNDEFINED. */
export function project(relation: Group, columns: Form[]): Form {
  const list = newList();
  const known = columns.map<Form>((column: Form) => isConstant(column) ? column : UNDEFINED);
  const places = relation.universe === null ? changetype<i32[] | null>(0) : placesMatching(relation.members, known);
  for (let k = 0; k < (places === null ? relation.length : places.length) && context.proceed(); k++) {
    const i = places === null ? k : places[k];
    const tuple = relation.members[i];
    let guard = relation.guards[i];
    for (let c = 0; c < columns.length && guard != 0; c++) {
      if (columns[c] != UNDEFINED) guard = and(guard, equalForms(fieldOf(tuple, c), columns[c]));
    }
    if (!guard) continue;
    const kept: Form[] = [];
    for (let c = 0; c < columns.length; c++) if (columns[c] == UNDEFINED) kept.push(fieldOf(tuple, c));
    list.push(guard, tupleOf(kept));
  }
  return setOf(list, true).form;
}

export function areInverse(a: Group, b: Group): Form {
  const parts: Form[] = [same(a.size, b.size)];
  for (let i = 0; i < a.length && context.proceed(); i++) {
    parts.push(implies(a.guards[i], mapsTo(b.form, a.members[i], a.keys[i])));
  }
  return all(parts);
}

/** The members of the parts whose guards hold. */
function unionOfParts(partition: Group, guards: Form[]): Group {
  const list = newList();
  for (let i = 0; i < partition.length; i++) {
    const part = open(partition.members[i]);
    for (let j = 0; j < part.length && context.proceed(); j++) {
      list.push(and(guards[i], part.guards[j]), part.members[j]);
    }
  }
  return setOf(list, true);
}

export function participants(partition: Group): Group {
  const labels = partition.labels;
  return labels === null ? unionOfParts(partition, partition.guards) : keysWhere(labels, labels.guards);
}

export function party(member: Form, partition: Group): Form {
  const labels = partition.labels;
  if (labels === null) {
    const guards = new Array<Form>(partition.length);
    for (let i = 0; i < guards.length; i++) guards[i] = and(partition.guards[i], hasKey(partition.members[i], member));
    return unionOfParts(partition, guards).form;
  }
  const label = lookUp(labels.form, member);
  const covered = found;
  const guards = new Array<Form>(labels.length);
  for (let i = 0; i < guards.length && covered != 0; i++) guards[i] = and(covered, same(labels.members[i], label));
  return keysWhere(labels, guards).form;
}

export function together(set: Group, partition: Group): Form {
  const labels = partition.labels;
  const parts: Form[] = [];
  if (labels === null || !set.length || set.guards[0] != 1) {
    parts.push(not(some(set.guards)));
    for (let i = 0; i < partition.length; i++) {
      parts.push(and(partition.guards[i], included(set, open(partition.members[i]))));
    }
    return some(parts);
  }
  const first = lookUp(labels.form, set.members[0]);
  if (!found) return 0;
  parts.push(found);
  for (let i = 1; i < set.length; i++) parts.push(implies(set.guards[i], mapsTo(labels.form, set.members[i], first)));
  return all(parts);
}
