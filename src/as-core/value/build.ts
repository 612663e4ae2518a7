/** Makes canonical values out of items in any order. A function that takes a box may rearrange it and return it. */
import { equal, sort } from "./order";
import { range } from "./ranges";
import {
  boxOf,
  copyAs,
  countOf,
  fetchAhead,
  isMapping,
  item,
  markUnindexed,
  newBox,
  resized,
  setIndices,
  setItem,
  Shape,
  shapeOf,
  UNDEFINED,
  Value,
} from "./value";

/** A box that grows. */
export class Collector {
  box: Value;
  count: i32 = 0;

  constructor(capacity: i64 = 4) {
    this.box = newBox(Shape.Sequence, capacity);
  }

  /** @inline */
  push(value: Value): void {
    if (this.count == countOf(this.box)) this.reserve(<i64> this.count * 2 + 4);
    setItem(this.box, this.count++, value);
  }

  pushPair(first: Value, second: Value): void {
    this.push(first);
    this.push(second);
  }

  reserve(capacity: i64): void {
    this.box = resized(this.box, Shape.Sequence, capacity);
  }

  /** The items in the order they came. */
  finish(shape: Shape): Value {
    return resized(this.box, shape, this.count);
  }
}

function sortedAs(shape: Shape, box: Value): Value {
  box = resized(box, shape, countOf(box));
  sort(box);
  return box;
}

export function intoMSet(items: Value): Value {
  return sortedAs(Shape.MSet, items);
}

export function intoSet(items: Value): Value {
  const box = resized(items, Shape.Set, countOf(items));
  if (sort(box)) return box;
  let count = 1;
  for (let i = 1; i < countOf(box); i++) {
    fetchAhead(box, i);
    if (!equal(item(box, i), item(box, count - 1))) setItem(box, count++, item(box, i));
  }
  return resized(box, Shape.Set, count);
}

/** UNDEFINED if an argument has two different images. */
export function intoFunction(alternating: Value): Value {
  const box = resized(alternating, Shape.Function, countOf(alternating));
  if (sort(box)) return box;
  let count = 2;
  for (let i = 2; i < countOf(box); i += 2) {
    if (!equal(item(box, i), item(box, count - 2))) {
      setItem(box, count++, item(box, i));
      setItem(box, count++, item(box, i + 1));
    } else if (!equal(item(box, i + 1), item(box, count - 1))) return UNDEFINED;
  }
  return resized(box, Shape.Function, count);
}

/** From the alternating points and images of cycles. UNDEFINED if a point is listed twice. */
export function intoPermutation(alternating: Value): Value {
  const box = sortedAs(Shape.Function, alternating);
  const moved = new Collector(countOf(box));
  for (let i = 0; i < countOf(box); i += 2) {
    if (i && equal(item(box, i), item(box, i - 2))) return UNDEFINED;
    if (!equal(item(box, i), item(box, i + 1))) moved.pushPair(item(box, i), item(box, i + 1));
  }
  return moved.finish(Shape.Permutation);
}

/** Drops empty and repeated sets. UNDEFINED if two others overlap. */
export function intoPartition(sets: Value): Value {
  let parts = intoSet(sets);
  // The empty set is the greatest.
  if (countOf(parts) && !countOf(item(parts, countOf(parts) - 1))) {
    parts = resized(parts, Shape.Set, countOf(parts) - 1);
  }
  return hasRepeats(participantsOf(parts)) ? UNDEFINED : parts;
}

/** Indexed from 1. */
export function intoMatrix(elements: Value): Value {
  const matrix = resized(elements, Shape.Matrix, countOf(elements));
  return markUnindexed(setIndices(matrix, range(1, countOf(matrix))));
}

/** Sorts a collection again after its members have changed. */
export function recanonicalised(box: Value): Value {
  const shape = shapeOf(box);
  if (shape == Shape.Set) return intoSet(box);
  if (shape == Shape.MSet) return intoMSet(box);
  if (shape == Shape.Permutation) return intoPermutation(box);
  return shape == Shape.Function ? intoFunction(box) : box;
}

/** The members of all the parts, sorted, with any repeats. */
export function participantsOf(parts: Value): Value {
  const members = new Collector();
  for (let i = 0; i < countOf(parts); i++) {
    for (let j = 0; j < countOf(item(parts, i)); j++) members.push(item(item(parts, i), j));
  }
  return sortedAs(Shape.Set, members.finish(Shape.Set));
}

/** Of a sorted box. */
function hasRepeats(sorted: Value): bool {
  for (let i = 1; i < countOf(sorted); i++) if (equal(item(sorted, i), item(sorted, i - 1))) return true;
  return false;
}

/** The arguments (side 0) or images (side 1) of a Function or Sequence, as a new Sequence. */
export function sideOf(pairs: Value, side: i32): Value {
  const positional = !isMapping(pairs);
  if (positional && side) return copyAs(Shape.Sequence, pairs);
  const values = newBox(Shape.Sequence, positional ? countOf(pairs) : countOf(pairs) >> 1);
  for (let i = 0; i < countOf(values); i++) setItem(values, i, positional ? i + 1 : item(pairs, 2 * i + side));
  return values;
}

export function setOf(items: Value[]): Value {
  return intoSet(boxOf(Shape.Set, items));
}

export function functionOf(alternating: Value[]): Value {
  return intoFunction(boxOf(Shape.Function, alternating));
}
