/** Equality and order of forms. */
import { equal } from "../../value/order";
import { valueAt } from "../../value/ranges";
import { countOf, indicesOf, isBox, isMapping, item, Shape, shapeOf, UNDEFINED, Value } from "../../value/value";
import { guardedSum, mix, mixed, plus } from "../network/arithmetic";
import { surplus } from "../network/census";
import { draft } from "../network/draft";
import { all, and, atMost, finishNotPositive, implies, same } from "../network/logic";
import { Form, hasKind, isConstant, isScalar, Kind } from "../network/node";
import { fieldOf, found, hasKey, lookUp, open, Options } from "./choice";
import { membersOf } from "./collections";
import { context } from "./context";
import { Group, isKeyed } from "./group";

/** Groups with more pairs of members than this are compared by their hashes. */
const MOST_PAIRS = 64;
/** Numbers for tuples stay as far from overflow as hashes do. */
const MOST_CODES = 1e12;

function hashOfValue(value: Value): i64 {
  if (!isBox(value)) return value;
  const shape = shapeOf(value);
  const stride = isMapping(value) || shape == Shape.Variant ? 2 : 1;
  let hash: i64 = 0;
  for (let i = 0; i < countOf(value); i += stride) {
    let key: i64 = shape == Shape.Tuple ? i : shape == Shape.Sequence ? i + 1 : 0;
    if (stride == 2) key = hashOfValue(item(value, i));
    else if (shape == Shape.Matrix) key = valueAt(indicesOf(value), i);
    hash += mixed(mixed(key) + hashOfValue(item(value, i + stride - 1)));
  }
  return hash;
}

/**
 * A scalar that is the same for equal values of one type, and almost never for others. If it is, the search is misled
 * for a moment, and the evaluator still has the last word.
 */
export function hashOf(form: Form): Form {
  if (isScalar(form)) return form;
  if (isConstant(form)) return hashOfValue(form);
  const group = open(form);
  if (group.hash != UNDEFINED) return group.hash;
  const hashes = new Array<Form>(group.length);
  for (let i = 0; i < group.length; i++) {
    const key = isKeyed(group.shape) ? hashOf(group.keys[i]) : group.shape == Shape.Tuple ? i : 0;
    hashes[i] = mix(plus(mix(key), hashOf(group.members[i])));
  }
  return group.hash = guardedSum(group.guards, hashes);
}

/** Scalars that are equal just where the forms are. Tuples of small scalars are numbered, which is cheaper than hashing. */
export function codesOf(forms: Form[]): Form[] {
  if (!forms.length || isScalar(forms[0])) return forms;
  const codes = new Array<Form>(forms.length);
  const first = open(forms[0]);
  let points = first.shape == Shape.Tuple ? 1.0 : Infinity;
  for (let k = 0; k < first.length && points < MOST_CODES; k++) {
    const fields = new Array<Form>(forms.length);
    for (let i = 0; i < forms.length; i++) fields[i] = fieldOf(forms[i], k);
    const column = new Options(fields);
    const values = column.high - column.low + 1;
    points *= isScalar(fields[0]) ? <f64> values : Infinity;
    for (let i = 0; i < forms.length && points < MOST_CODES; i++) {
      codes[i] = plus(plus(fields[i], -column.low), codes[i], values);
    }
  }
  return points < MOST_CODES ? codes : forms.map<Form>((form: Form) => hashOf(form));
}

/** Whether the first multiset has no member more often than the second. */
export function isSubBag(a: Group, b: Group): Form {
  return atMost(surplus(a.guards.concat(b.guards), codesOf(membersOf(a).concat(membersOf(b))), a.length), 0);
}

/** Whether every member of a set, or pair of a mapping, is one of the other's. Without `images`, every key. */
export function included(a: Group, b: Group, images: bool = true): Form {
  const parts: Form[] = [];
  for (let i = 0; i < a.length && context.proceed(); i++) {
    if (!a.guards[i]) continue;
    const there = images && isKeyed(a.shape) ? mapsTo(b.form, a.keys[i], a.members[i]) : hasKey(b.form, a.keys[i]);
    parts.push(implies(a.guards[i], there));
  }
  return all(parts);
}

export function mapsTo(mapping: Form, key: Form, image: Form): Form {
  const member = lookUp(mapping, key);
  const there = found;
  return there ? and(there, equalForms(member, image)) : 0;
}

function needsHashes(a: Group, b: Group): bool {
  if (a.shape == Shape.MSet || a.shape == Shape.Tuple) return a.shape == Shape.MSet;
  return (a.universe === null || b.universe === null) && <i64> a.length * b.length > MOST_PAIRS;
}

export function equalForms(a: Form, b: Form): Form {
  if (a == b) return 1;
  if (isConstant(a) && isConstant(b)) return i64(equal(a, b));
  if (isScalar(a)) return same(a, b);
  const left = open(isConstant(a) ? b : a);
  const other = isConstant(a) ? a : b;
  if (left.shape == Shape.Tuple) {
    let fields: Form = 1;
    for (let i = 0; i < left.length && fields != 0; i++) {
      fields = and(fields, equalForms(left.members[i], fieldOf(other, i)));
    }
    return fields;
  }
  const right = open(other);
  if (needsHashes(left, right)) return same(hashOf(a), hashOf(b));
  return and(included(left, right), included(right, left, false));
}

/** As `equalForms`, for an equation that the user wrote: it may turn out to define the cells on one side. */
export function equation(a: Form, b: Form): Form {
  if (isScalar(a)) {
    const holds = same(a, b);
    if (hasKind(a, Kind.Cell)) noteEquation(holds, a, b);
    if (hasKind(b, Kind.Cell)) noteEquation(holds, b, a);
    return holds;
  }
  const left: Form[] = [];
  const right: Form[] = [];
  if (!pairLeaves(a, b, left, right)) return gradedEquality(a, b);
  for (let i = 0; i < left.length; i++) left[i] = equation(left[i], right[i]);
  return all(left);
}

/** As `equalForms`, but where that would compare hashes, this says how many members differ. */
function gradedEquality(a: Form, b: Form): Form {
  const left = open(a);
  const right = open(b);
  if (a == b || context.inGuard || left.shape == Shape.Matrix || !needsHashes(left, right)) return equalForms(a, b);
  context.proceed(left.length + right.length);
  return and(isSubBag(left, right), isSubBag(right, left));
}

function noteEquation(holds: Form, cell: Form, other: Form): void {
  if (context.inGuard) return;
  context.equations.push(holds);
  context.equations.push(cell);
  context.equations.push(other);
}

/** Lists the scalars of two values side by side. False unless they are built alike from tuples and whole mappings. */
export function pairLeaves(a: Form, b: Form, left: Form[], right: Form[]): bool {
  if (isScalar(a)) {
    left.push(a);
    right.push(b);
    return true;
  }
  const first = open(a);
  const second = open(b);
  const universe = first.universe;
  if (first.shape != Shape.Tuple) {
    if (!isKeyed(first.shape) || first.shape == Shape.Permutation || universe === null) return false;
    if (!universe.equals(second.universe) || !first.isWhole || !second.isWhole) return false;
  }
  for (let i = 0; i < first.length; i++) {
    if (!pairLeaves(first.members[i], second.members[i], left, right)) return false;
  }
  return true;
}

/** Whether one list of scalars comes before another, as in a dictionary. */
export function precedes(a: Form[], b: Form[], orEqual: bool): Form {
  let rest: Form = i64(a.length < b.length + i32(orEqual));
  for (let i = min(a.length, b.length) - 1; i >= 0; i--) {
    draft.begin(1).add(a[i]).add(b[i], -1).add(rest, -1);
    rest = finishNotPositive();
  }
  return rest;
}
