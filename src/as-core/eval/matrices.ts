/** Operators on matrices. */
import { MapMatrix } from "../generated/nodes";
import { bind, boundValue, Term } from "../term/arena";
import { Collector, intoMatrix } from "../value/build";
import { expandRanges, positionIn, sizeOfRanges, valueAt } from "../value/ranges";
import {
  copyAs,
  countOf,
  indicesOf,
  item,
  newBox,
  newMatrix,
  setIndices,
  setItem,
  Shape,
  UNDEFINED,
  Value,
} from "../value/value";
import { evaluateIn } from "./evaluate";

export function indexedBy(indices: Value, elements: Value): Value {
  return sizeOfRanges(indices) == countOf(elements) ? setIndices(copyAs(Shape.Matrix, elements), indices) : UNDEFINED;
}

export function elementAt(matrix: Value, index: Value, otherwise: Value): Value {
  const position = positionIn(indicesOf(matrix), index);
  return position < 0 ? otherwise : item(matrix, <i32> position);
}

export function indexSet(matrix: Value): Value {
  const set = newBox(Shape.Set, countOf(matrix));
  for (let i = 0; i < countOf(matrix); i++) setItem(set, i, valueAt(indicesOf(matrix), i));
  return set;
}

/** An open bound is UNDEFINED. */
export function slice(matrix: Value, low: Value, high: Value): Value {
  const indices = expandRanges(indicesOf(matrix));
  const elements = new Collector();
  for (let i = 0; i < countOf(matrix); i++) {
    const index = item(indices, i);
    if ((low == UNDEFINED || index >= low) && (high == UNDEFINED || index <= high)) elements.push(item(matrix, i));
  }
  return intoMatrix(elements.finish(Shape.Matrix));
}

export function mapMatrix(term: Term): Value {
  const matrix = evaluateIn(term, MapMatrix.matrix(term));
  if (matrix == UNDEFINED) return UNDEFINED;
  const variable = MapMatrix.variable(term);
  const outer = boundValue(variable);
  let mapped = newMatrix(indicesOf(matrix), countOf(matrix));
  for (let i = 0; i < countOf(matrix) && mapped != UNDEFINED; i++) {
    bind(variable, item(matrix, i));
    const element = evaluateIn(term, MapMatrix.body(term));
    if (element == UNDEFINED) mapped = UNDEFINED;
    else setItem(mapped, i, element);
  }
  bind(variable, outer);
  return mapped;
}
