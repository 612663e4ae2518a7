/** Copies of values that share nothing with the original. */
import { countOf, isBox, item, newBox, placeBox, setItem, Shape, shapeOf, Value } from "./value";

/** The items of a box, and the indices of a matrix. */
function slotsOf(box: Value): i32 {
  return countOf(box) + i32(shapeOf(box) == Shape.Matrix);
}

/** The bytes that a copy takes. */
export function footprint(value: Value): usize {
  if (!isBox(value)) return 0;
  let size = <usize> (slotsOf(value) + 1) << 3;
  for (let i = slotsOf(value) - 1; i >= 0; i--) if (isBox(item(value, i))) size += footprint(item(value, i));
  return size;
}

/** Where the next box of a copy goes. */
let next: usize = 0;

function copyBox(box: Value): Value {
  const slots = slotsOf(box);
  const copy = placeBox(next, shapeOf(box), countOf(box));
  memory.copy(next, <usize> box, <usize> (slots + 1) << 3);
  next += <usize> (slots + 1) << 3;
  for (let i = 0; i < slots; i++) if (isBox(item(box, i))) setItem(copy, i, copyBox(item(box, i)));
  return copy;
}

/** Copies to `address`, where there is room for the value's footprint. The copy's boxes cannot be resized. */
export function copyTo(address: usize, value: Value): Value {
  next = address;
  return isBox(value) ? copyBox(value) : value;
}

export function deepCopy(value: Value): Value {
  if (!isBox(value)) return value;
  const copy = newBox(shapeOf(value), countOf(value));
  memory.copy(<usize> copy, <usize> value, <usize> (slotsOf(value) + 1) << 3);
  for (let i = 0; i < countOf(value); i++) setItem(copy, i, deepCopy(item(value, i)));
  return copy;
}
