/**
 * Values in flat memory. An integer or Boolean (0, 1) is itself; anything else is a tagged address of a box of
 * values. Boxes are canonical, so equal values have equal contents.
 */
import { fail } from "../base/failure";

export type Value = i64;

export const UNDEFINED: Value = i64.MIN_VALUE;
/** Integers lie strictly between this and its negation. */
export const INT_LIMIT: i64 = 1 << 62;

/** What a box holds. Whatever is sorted ascends in the order of DotLt. */
export enum Shape {
  Tuple,
  /** The field's position, then its value. */
  Variant,
  /** The elements; `indicesOf` gives the index domain. */
  Matrix,
  /** Sorted members. Also a relation, of its tuples, and a partition, of its parts. */
  Set,
  /** Sorted members, with repeats. */
  MSet,
  /** Argument, image, argument, image..., sorted by argument. */
  Function,
  /** As a Function, of its moved points. */
  Permutation,
  /** The values by position. */
  Sequence,
  /** A set of integers as low, high, low, high...: ascending, not empty, and not touching each other. */
  Ranges,
}

/** A box starts with its shape and count; a matrix ends with its indices. */
const ITEMS_AT = 8;
const MOST_ITEMS = (1 << 27) - 16;

/** @inline */
export function isBox(value: Value): bool {
  return value >= INT_LIMIT;
}

function sizeOfBox(shape: Shape, count: i64): usize {
  if (count > MOST_ITEMS) fail(`a value of ${count} members does not fit in the core's 4 GB of memory`);
  return ITEMS_AT + (<usize> count + usize(shape == Shape.Matrix) << 3);
}

/** Writes a box's header at `address`, where there is room for it. @inline */
export function placeBox(address: usize, shape: Shape, count: i32): Value {
  store<i32>(address, shape);
  store<i32>(address, count, 4);
  return INT_LIMIT | <i64> address;
}

/** A box of `count` items, which the caller sets. */
export function newBox(shape: Shape, count: i64): Value {
  return placeBox(heap.alloc(sizeOfBox(shape, count)), shape, <i32> count);
}

/** The box with another shape and number of items; those that remain keep their values. It moves only to grow. */
export function resized(box: Value, shape: Shape, count: i64): Value {
  return placeBox(heap.realloc(<usize> box, sizeOfBox(shape, count)), shape, <i32> count);
}

export function boxOf(shape: Shape, items: Value[]): Value {
  const box = newBox(shape, items.length);
  memory.copy(itemsAt(box), items.dataStart, <usize> items.length << 3);
  return box;
}

/** A new box of the same items. */
export function copyAs(shape: Shape, box: Value): Value {
  const copy = newBox(shape, countOf(box));
  memory.copy(itemsAt(copy), itemsAt(box), <usize> countOf(box) << 3);
  return copy;
}

export function twoOf(shape: Shape, first: Value, second: Value): Value {
  const box = newBox(shape, 2);
  setItem(box, 0, first);
  setItem(box, 1, second);
  return box;
}

/** @inline */
export function shapeOf(box: Value): Shape {
  return load<u8>(<usize> box);
}

/** Whether its items pair up, as argument and image. @inline */
export function isMapping(box: Value): bool {
  return shapeOf(box) == Shape.Function || shapeOf(box) == Shape.Permutation;
}

/** @inline */
export function countOf(box: Value): i32 {
  return load<i32>(<usize> box, 4);
}

/** @inline */
export function itemsAt(box: Value): usize {
  return <usize> box + ITEMS_AT;
}

/** @inline */
export function item(box: Value, index: i32): Value {
  return load<Value>(<usize> box + (<usize> index << 3), ITEMS_AT);
}

/** @inline */
export function setItem(box: Value, index: i32, value: Value): void {
  store<Value>(<usize> box + (<usize> index << 3), value, ITEMS_AT);
}

/** The Ranges that index a matrix; 0..1 for `bool`. */
export function indicesOf(matrix: Value): Value {
  return item(matrix, countOf(matrix));
}

export function setIndices(matrix: Value, indices: Value): Value {
  setItem(matrix, countOf(matrix), indices);
  store<bool>(<usize> matrix, false, 1);
  return matrix;
}

export function newMatrix(indices: Value, count: i64): Value {
  return setIndices(newBox(Shape.Matrix, count), indices);
}

/** Marks a matrix as written without an index domain, so that as a parameter or solution it can take the declared one. */
export function markUnindexed(matrix: Value): Value {
  store<bool>(<usize> matrix, true, 1);
  return matrix;
}

export function isUnindexed(matrix: Value): bool {
  return load<bool>(<usize> matrix, 1);
}

/** Keeps the loads of `fetchAhead` from being optimised away. */
const fetched = memory.data(4, 4);
const FETCHED_AT_ONCE = 32;

/**
 * For a loop over boxes that lie scattered, as sorting leaves them. Every so many items it touches those that come
 * next, so that their cache misses overlap. WebAssembly has no prefetch instruction.
 * @inline
 */
export function fetchAhead(box: Value, index: i32): void {
  if (index % FETCHED_AT_ONCE == 0 && index) fetch(box, index, min(index + FETCHED_AT_ONCE, countOf(box)));
}

/** Brings the boxes among these items into the cache. */
export function fetch(box: Value, from: i32, to: i32): void {
  let sum = 0;
  for (let i = from; i < to; i++) {
    const member = item(box, i);
    if (isBox(member)) sum += load<u8>(itemsAt(member) + (<usize> countOf(member) << 3) - 1);
  }
  store<i32>(fetched, sum);
}
