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
  /** Argument, image, argument, image..., sorted by argument. Also a permutation, of its moved points. */
  Function,
  /** The values by position. */
  Sequence,
  /** A set of integers as low, high, low, high...: ascending, not empty, and not touching each other. */
  Ranges,
}

const ITEMS_AT = 16;
const MOST_ITEMS = (1 << 27) - 16;

export function isBox(value: Value): bool {
  return value >= INT_LIMIT;
}

/** A box of `count` items, which the caller sets. */
export function newBox(shape: Shape, count: i64): Value {
  if (count > MOST_ITEMS) fail(`a value of ${count} members does not fit in the core's 4 GB of memory`);
  const box = heap.alloc(ITEMS_AT + (<usize> count << 3));
  store<i32>(box, shape);
  store<i32>(box, <i32> count, 4);
  return INT_LIMIT | <i64> box;
}

export function boxOf(shape: Shape, items: Value[]): Value {
  const box = newBox(shape, items.length);
  memory.copy(<usize> box + ITEMS_AT, items.dataStart, <usize> items.length << 3);
  return box;
}

export function shapeOf(box: Value): Shape {
  return load<i32>(<usize> box);
}

export function countOf(box: Value): i32 {
  return load<i32>(<usize> box, 4);
}

export function item(box: Value, index: i32): Value {
  return load<Value>(<usize> box + (<usize> index << 3), ITEMS_AT);
}

export function setItem(box: Value, index: i32, value: Value): void {
  store<Value>(<usize> box + (<usize> index << 3), value, ITEMS_AT);
}

/** The Ranges that index a matrix; 0..1 for `bool`. */
export function indicesOf(matrix: Value): Value {
  return load<Value>(<usize> matrix, 8);
}

export function newMatrix(indices: Value, count: i64): Value {
  const matrix = newBox(Shape.Matrix, count);
  store<Value>(<usize> matrix, indices, 8);
  return matrix;
}
