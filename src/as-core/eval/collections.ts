/** Operators on any collection, the set algebra, relations and partitions. `sort` is the operator of a value's type. */
import { fail } from "../base/failure";
import { Op } from "../generated/op";
import { Collector, intoFunction, intoMatrix, intoMSet, intoSet } from "../value/build";
import { compare, equal, occurrences, rank, search, strideOf } from "../value/order";
import { countOf, isMapping, item, newBox, setItem, Shape, shapeOf, twoOf, UNDEFINED, Value } from "../value/value";
import { image } from "./functions";

export function memberCount(collection: Value): i32 {
  return countOf(collection) >> (strideOf(collection) - 1);
}

export function memberAt(collection: Value, sort: Op, i: i32): Value {
  if (sort == Op.TSequence) return twoOf(Shape.Tuple, i + 1, item(collection, i));
  if (!isMapping(collection)) return item(collection, i);
  return twoOf(Shape.Tuple, item(collection, 2 * i), item(collection, 2 * i + 1));
}

/** A new Sequence. */
export function membersOf(collection: Value, sort: Op): Value {
  const members = newBox(Shape.Sequence, memberCount(collection));
  for (let i = 0; i < countOf(members); i++) setItem(members, i, memberAt(collection, sort, i));
  return members;
}

export function cardinality(collection: Value, sort: Op): i64 {
  if (sort != Op.TPartition) return memberCount(collection);
  let participants: i64 = 0;
  for (let i = 0; i < countOf(collection); i++) participants += countOf(item(collection, i));
  return participants;
}

export function frequency(collection: Value, sort: Op, member: Value): i64 {
  const shape = shapeOf(collection);
  if (shape == Shape.Set) return i64(search(collection, member) >= 0);
  if (shape == Shape.MSet) return occurrences(collection, member);
  if (isMapping(collection) || sort == Op.TSequence) {
    const found = image(collection, item(member, 0), UNDEFINED);
    return i64(found != UNDEFINED && equal(found, item(member, 1)));
  }
  let count: i64 = 0;
  for (let i = 0; i < countOf(collection); i++) count += i64(equal(item(collection, i), member));
  return count;
}

/** Takes over `members`. */
export function histogram(members: Value): Value {
  const sorted = intoMSet(members);
  const bars = new Collector();
  for (let i = 0; i < countOf(sorted);) {
    const next = rank(sorted, item(sorted, i), true);
    bars.push(twoOf(Shape.Tuple, item(sorted, i), next - i));
    i = next;
  }
  return intoMatrix(bars.finish(Shape.Matrix));
}

export function powerSet(set: Value): Value {
  const size = countOf(set);
  if (size > 24) fail(`the power set of a set of ${size} members does not fit in the core's 4 GB of memory`);
  const subsets = newBox(Shape.Set, 1 << size);
  for (let chosen = 0; chosen < 1 << size; chosen++) {
    const subset = newBox(Shape.Set, popcnt(chosen));
    for (let i = 0, next = 0; i < size; i++) if (chosen >> i & 1) setItem(subset, next++, item(set, i));
    setItem(subsets, chosen, subset);
  }
  return intoSet(subsets);
}

export function isIncluded(a: Value, b: Value): bool {
  const shape = shapeOf(a);
  for (let i = 0; i < countOf(a); i += strideOf(a)) {
    const at = search(b, item(a, i));
    if (at < 0 || isMapping(a) && !equal(item(a, i + 1), item(b, at + 1))) return false;
    if (shape == Shape.MSet && occurrences(a, item(a, i)) > occurrences(b, item(a, i))) return false;
  }
  return true;
}

/** Union, Intersect or Difference. Merging pairs off equal members, which is also what multisets need. */
export function combine(op: Op, a: Value, b: Value): Value {
  const stride = strideOf(a);
  const result = new Collector();
  for (let i = 0, j = 0; i < countOf(a) || j < countOf(b);) {
    let sign = i == countOf(a) ? 1 : j == countOf(b) ? -1 : compare(item(a, i), item(b, j));
    if (!sign && stride == 2) sign = compare(item(a, i + 1), item(b, j + 1));
    if (op == Op.Union || (op == Op.Intersect ? sign == 0 : sign < 0)) {
      for (let k = 0; k < stride; k++) result.push(sign > 0 ? item(b, j + k) : item(a, i + k));
    }
    if (sign <= 0) i += stride;
    if (sign >= 0) j += stride;
  }
  const merged = result.finish(shapeOf(a));
  return stride == 2 ? intoFunction(merged) : merged;
}

/** An open column is UNDEFINED. */
export function project(relation: Value, columns: Value): Value {
  let open = 0;
  for (let c = 0; c < countOf(columns); c++) open += i32(item(columns, c) == UNDEFINED);
  // The tuples that share a first column lie together.
  const first = item(columns, 0);
  const from = first == UNDEFINED ? 0 : firstTupleFrom(relation, first);
  const tuples = new Collector();
  for (let i = from; i < countOf(relation); i++) {
    const tuple = item(relation, i);
    let c = 0;
    while (c < countOf(columns) && (item(columns, c) == UNDEFINED || equal(item(columns, c), item(tuple, c)))) c++;
    if (c == 0) break;
    if (c < countOf(columns)) continue;
    const kept = newBox(Shape.Tuple, open);
    for (let k = 0, next = 0; k < c; k++) if (item(columns, k) == UNDEFINED) setItem(kept, next++, item(tuple, k));
    tuples.push(kept);
  }
  return tuples.finish(Shape.Set);
}

/** The position of the first tuple whose first field is not below the value. */
export function firstTupleFrom(relation: Value, value: Value): i32 {
  let low = 0;
  let high = countOf(relation);
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(item(item(relation, middle), 0), value) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function party(member: Value, partition: Value): Value {
  for (let i = 0; i < countOf(partition); i++) if (search(item(partition, i), member) >= 0) return item(partition, i);
  return newBox(Shape.Set, 0);
}

export function areTogether(set: Value, partition: Value): bool {
  return !countOf(set) || isIncluded(set, party(item(set, 0), partition));
}
