/** Operators on functions, sequences and permutations, each seen as its pairs. */
import { Term } from "../term/arena";
import { Collector, intoPermutation } from "../value/build";
import { equal, search } from "../value/order";
import { countOf, isMapping, item, newBox, setItem, Shape, UNDEFINED, Value } from "../value/value";
import { memberCount } from "./collections";
import { resolve } from "./domain";
import { occursAt } from "./globals";
import { contains } from "./membership";

function argumentAt(pairs: Value, i: i32): Value {
  return isMapping(pairs) ? item(pairs, 2 * i) : i + 1;
}

function imageAt(pairs: Value, i: i32): Value {
  return item(pairs, isMapping(pairs) ? 2 * i + 1 : i);
}

/** A list of pairs as a new box of their fields. */
export function alternating(list: Value): Value {
  const fields = newBox(Shape.Function, <i64> countOf(list) * 2);
  for (let i = 0; i < countOf(fields); i++) setItem(fields, i, item(item(list, i >> 1), i & 1));
  return fields;
}

export function image(pairs: Value, argument: Value, otherwise: Value): Value {
  if (!isMapping(pairs)) {
    return argument >= 1 && argument <= countOf(pairs) ? item(pairs, <i32> argument - 1) : otherwise;
  }
  const at = search(pairs, argument);
  return at < 0 ? otherwise : item(pairs, at + 1);
}

export function imageSet(pairs: Value, argument: Value): Value {
  const found = image(pairs, argument, UNDEFINED);
  const set = newBox(Shape.Set, i64(found != UNDEFINED));
  if (found != UNDEFINED) setItem(set, 0, found);
  return set;
}

export function preImage(pairs: Value, wanted: Value): Value {
  const found = new Collector();
  for (let i = 0; i < memberCount(pairs); i++) if (equal(imageAt(pairs, i), wanted)) found.push(argumentAt(pairs, i));
  return found.finish(Shape.Set);
}

export function restrict(pairs: Value, domainTerm: Term): Value {
  const domain = resolve(domainTerm);
  if (pairs == UNDEFINED || domain === null) return UNDEFINED;
  const kept = new Collector();
  for (let i = 0; i < memberCount(pairs); i++) {
    if (contains(domain, argumentAt(pairs, i))) kept.pushPair(argumentAt(pairs, i), imageAt(pairs, i));
  }
  return kept.finish(Shape.Function);
}

export function areInverse(a: Value, b: Value): bool {
  if (memberCount(a) != memberCount(b)) return false;
  for (let i = 0; i < memberCount(a); i++) {
    const back = image(b, imageAt(a, i), UNDEFINED);
    if (back == UNDEFINED || !equal(back, argumentAt(a, i))) return false;
  }
  return true;
}

export function isSubsequence(a: Value, b: Value): bool {
  let matched = 0;
  for (let i = 0; i < countOf(b) && matched < countOf(a); i++) matched += i32(equal(item(a, matched), item(b, i)));
  return matched == countOf(a);
}

export function isSubstring(a: Value, b: Value): bool {
  for (let offset = 0; offset + countOf(a) <= countOf(b); offset++) if (occursAt(a, b, offset)) return true;
  return false;
}

export function inverted(permutation: Value): Value {
  const swapped = newBox(Shape.Function, countOf(permutation));
  for (let i = 0; i < countOf(swapped); i++) setItem(swapped, i, item(permutation, i ^ 1));
  return intoPermutation(swapped);
}

/** `b` is applied first. */
export function compose(a: Value, b: Value): Value {
  const moves = new Collector();
  for (let i = 0; i < countOf(b); i += 2) moves.pushPair(item(b, i), image(a, item(b, i + 1), item(b, i + 1)));
  for (let i = 0; i < countOf(a); i += 2) if (search(b, item(a, i)) < 0) moves.pushPair(item(a, i), item(a, i + 1));
  return intoPermutation(moves.finish(Shape.Function));
}
