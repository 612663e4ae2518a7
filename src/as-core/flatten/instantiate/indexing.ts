/** Indexing of matrices, which are boxes of flat values, by indices that may be variables. */
import { fail } from "../../base/failure";
import { mark, release } from "../../base/memory";
import { compare } from "../../value/order";
import { positionIn } from "../../value/ranges";
import {
  countOf,
  indicesOf,
  isBox,
  item,
  newMatrix,
  setItem,
  Shape,
  shapeOf,
  UNDEFINED,
  Value,
} from "../../value/value";
import { clamp, define, entryAt, operand } from "../network/arithmetic";
import { atMost, within } from "../network/compare";
import { current, highOf, Linear, linearOf, lowOf, plus } from "../network/linear";
import { FALSE, isConstant, isVariable, Kind, network, nodeOf, operandAt, TRUE } from "../network/node";
import { closeScope, definedOnlyIf, openScope } from "./definedness";

/** How far an index may stray from a matrix before clamping it is cheaper than padding the matrix. */
const MOST_PADDING = 2;

export function isMatrix(value: Value): bool {
  return isBox(value) && shapeOf(value) == Shape.Matrix;
}

/** An index as an offset that is always in range, and the position that each offset stands for, or -1. */
class Axis {
  offset: Value = 0;
  positions: i32[] = [];
  /** The index that the offset counts from. With the number of positions, it decides them. */
  first: i64 = 0;

  constructor(index: Value, ranges: Value, size: i32) {
    if (within(index, ranges) != TRUE) definedOnlyIf(within(index = operand(index), ranges));
    const first = item(ranges, 0);
    const last = item(ranges, countOf(ranges) - 1);
    if (last - 4 * <i64> size > first) {
      const rank = new Linear().add(index).add(-first);
      for (let i = 2; i < countOf(ranges); i += 2) {
        rank.add(atMost(item(ranges, i), index), item(ranges, i - 1) + 1 - item(ranges, i));
      }
      this.offset = clamp(rank.toValue(), 0, size - 1);
      for (let i = 0; i < size; i++) this.positions.push(i);
    } else {
      index = clamp(index, first - MOST_PADDING, last + MOST_PADDING);
      const low = this.first = lowOf(index);
      this.offset = plus(index, -low);
      for (let at = low, high = highOf(index); at <= high; at++) this.positions.push(<i32> positionIn(ranges, at));
    }
  }
}

function firstDefined(options: Value[]): Value {
  for (let i = 0; i < options.length; i++) if (options[i] != UNDEFINED) return options[i];
  return UNDEFINED;
}

/** One of several scalars, or of matrices cell by cell. An UNDEFINED option is one whose value does not matter. */
function pick(options: Value[], offset: Value): Value {
  const sample = firstDefined(options);
  if (sample == UNDEFINED) return sample;
  for (let i = options.indexOf(UNDEFINED); i >= 0; i = options.indexOf(UNDEFINED, i)) options[i] = sample;
  if (!isMatrix(sample)) return entryAt(options, offset);
  if (!haveSameIndices(options)) {
    fail("a decision variable cannot choose between matrices with different index domains", network.origin);
  }
  const result = newMatrix(indicesOf(sample), countOf(sample));
  for (let cell = 0; cell < countOf(sample); cell++) {
    const column = new Array<Value>(options.length);
    for (let i = 0; i < options.length; i++) column[i] = item(options[i], cell);
    setItem(result, cell, pick(column, offset));
  }
  return result;
}

function haveSameIndices(matrices: Value[]): bool {
  let ranges = UNDEFINED;
  for (let i = 0; i < matrices.length; i++) {
    if (matrices[i] == UNDEFINED || indicesOf(matrices[i]) == ranges) continue;
    if (ranges != UNDEFINED && compare(ranges, indicesOf(matrices[i]))) return false;
    ranges = indicesOf(matrices[i]);
  }
  return true;
}

/** Ragged rows are each indexed by themselves, and then one result is picked, with its condition. */
function selectRagged(rows: Value[], offset: Value, indices: Value[]): Value {
  const conditions = new Array<Value>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const outer = openScope();
    rows[i] = select(rows[i], indices);
    conditions[i] = closeScope(outer);
  }
  definedOnlyIf(entryAt(conditions, offset));
  return pick(rows, offset);
}

function selectByVariable(matrix: Value, indices: Value[]): Value {
  let options = [matrix];
  let offset: Value = 0;
  for (let depth = 0; depth < indices.length; depth++) {
    if (!haveSameIndices(options)) return selectRagged(options, offset, indices.slice(depth));
    const sample = firstDefined(options);
    if (sample == UNDEFINED || !countOf(sample)) return UNDEFINED;
    const axis = new Axis(indices[depth], indicesOf(sample), countOf(sample));
    const width = axis.positions.length;
    const inner = new Array<Value>(options.length * width);
    for (let i = 0; i < options.length; i++) {
      const row = options[i];
      for (let j = 0; j < width; j++) {
        const position = unchecked(axis.positions[j]);
        unchecked(inner[i * width + j] = row == UNDEFINED || position < 0 ? UNDEFINED : item(row, position));
      }
    }
    options = inner;
    offset = plus(axis.offset, offset, width);
  }
  return pick(options, offset);
}

/** The part of a table of constants that was last read by two variables. A tour reads it so for each of its legs. */
class LastTable {
  matrix: Value = 0;
  isRectangular: bool = false;
  array: Value = 0;
  firstRow: i64 = 0;
  firstColumn: i64 = 0;
  height: i32 = 0;
  width: i32 = 0;
}

const lastTable = new LastTable();

/** As `select` by two indices, from a matrix of constants that outlives every region. It lists the cells only once. */
export function selectFromTable(matrix: Value, indices: Value[]): Value {
  if (matrix == UNDEFINED || !countOf(matrix) || isConstant(current(indices[0])) || isConstant(current(indices[1]))) {
    return select(matrix, indices);
  }
  const last = lastTable;
  if (last.matrix != matrix) {
    const rows = new Array<Value>(countOf(matrix));
    for (let i = 0; i < rows.length; i++) rows[i] = item(matrix, i);
    last.matrix = matrix;
    last.isRectangular = haveSameIndices(rows) && countOf(rows[0]) > 0;
    last.array = 0;
  }
  if (!last.isRectangular) return select(matrix, indices);
  const row = new Axis(indices[0], indicesOf(matrix), countOf(matrix));
  const column = new Axis(indices[1], indicesOf(item(matrix, 0)), countOf(item(matrix, 0)));
  const position = plus(plus(column.offset, row.offset, column.positions.length), 1);
  if (linearOf(position).size < 2) return select(matrix, indices);
  const isSamePart = last.firstRow == row.first && last.firstColumn == column.first &&
    last.height == row.positions.length && last.width == column.positions.length;
  if (last.array && isSamePart) {
    return define(Kind.Element, [operand(position), last.array], nodeOf(last.array).isBoolean);
  }
  const result = select(matrix, indices);
  const node = nodeOf(result);
  const isNew = isVariable(result) && result != UNDEFINED && changetype<usize>(node) == network.newest;
  last.array = isNew && node.kind == Kind.Element && operandAt(node, 0) == operand(position) ? operandAt(node, 1) : 0;
  last.firstRow = row.first;
  last.firstColumn = column.first;
  last.height = row.positions.length;
  last.width = column.positions.length;
  return result;
}

/** `matrix[indices...]`. The matrix and the result are UNDEFINED where they are known never to be defined. */
export function select(matrix: Value, indices: Value[]): Value {
  for (let depth = 0; depth < indices.length && matrix != UNDEFINED; depth++) {
    const index = current(indices[depth]);
    if (!isConstant(index)) {
      const region = mark();
      matrix = selectByVariable(matrix, indices.slice(depth));
      if (!isBox(matrix)) release(region);
      break;
    }
    const position = positionIn(indicesOf(matrix), index);
    matrix = position < 0 ? UNDEFINED : item(matrix, <i32> position);
  }
  if (matrix == UNDEFINED) definedOnlyIf(FALSE);
  return matrix;
}
