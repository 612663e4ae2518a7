/** Sets of integers as ranges: integer domains, and the indices of matrices. */
import { Collector } from "./build";
import { countOf, INT_LIMIT, item, newBox, setItem, Shape, twoOf, Value } from "./value";

/** Stands for the missing upper bound of an open range; its negation for the lower. */
export const OPEN_END: i64 = INT_LIMIT - 1;

export function range(low: i64, high: i64): Value {
  return low > high ? newBox(Shape.Ranges, 0) : twoOf(Shape.Ranges, low, high);
}

/** Adds a range that starts no earlier than those before it, on the way to `finish(Shape.Ranges)`. */
export function appendRange(bounds: Collector, low: i64, high: i64): void {
  if (low > high) return;
  const last = bounds.count - 1;
  if (last > 0 && low <= item(bounds.box, last) + 1) setItem(bounds.box, last, max(high, item(bounds.box, last)));
  else bounds.pushPair(low, high);
}

/** The Ranges of a box of ascending integers. */
export function rangesOfSorted(integers: Value): Value {
  const bounds = new Collector();
  for (let i = 0; i < countOf(integers); i++) appendRange(bounds, item(integers, i), item(integers, i));
  return bounds.finish(Shape.Ranges);
}

export function sizeOfRanges(ranges: Value): i64 {
  let size: i64 = 0;
  for (let i = 0; i < countOf(ranges); i += 2) size += item(ranges, i + 1) - item(ranges, i) + 1;
  return size;
}

export function isOpen(ranges: Value): bool {
  return countOf(ranges) > 0 && (item(ranges, 0) == -OPEN_END || item(ranges, countOf(ranges) - 1) == OPEN_END);
}

export function inRanges(ranges: Value, x: i64): bool {
  let low = 0;
  let high = countOf(ranges) >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (x < item(ranges, 2 * middle)) high = middle;
    else if (x > item(ranges, 2 * middle + 1)) low = middle + 1;
    else return true;
  }
  return false;
}

/** From 0, or -1 for an integer outside the ranges. */
export function positionIn(ranges: Value, x: i64): i64 {
  let before: i64 = 0;
  for (let i = 0; i < countOf(ranges) && x >= item(ranges, i); i += 2) {
    if (x <= item(ranges, i + 1)) return before + x - item(ranges, i);
    before += item(ranges, i + 1) - item(ranges, i) + 1;
  }
  return -1;
}

/** The position, from 0, lies within the ranges. */
export function valueAt(ranges: Value, position: i64): i64 {
  let i = 0;
  for (; position > item(ranges, i + 1) - item(ranges, i); i += 2) {
    position -= item(ranges, i + 1) - item(ranges, i) + 1;
  }
  return item(ranges, i) + position;
}

/** The integers, as a Sequence. */
export function expandRanges(ranges: Value): Value {
  const integers = newBox(Shape.Sequence, sizeOfRanges(ranges));
  for (let i = 0, next = 0; i < countOf(ranges); i += 2) {
    for (let x = item(ranges, i); x <= item(ranges, i + 1); x++) setItem(integers, next++, x);
  }
  return integers;
}
