/** Finds the tuples that have given fields, among tuples in ascending order, without going through the others. */
import { compare } from "./order";
import { item, UNDEFINED, Value } from "./value";

/** The first place from `low` whose field is above the value or, with `orEqual`, not below it. */
function boundOf(tuples: Value[], low: i32, high: i32, field: i32, value: Value, orEqual: bool): i32 {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(item(tuples[middle], field), value) < i32(!orEqual)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The tuples from `low` up to `high` agree in the fields before this one. */
function gather(tuples: Value[], low: i32, high: i32, field: i32, pattern: Value[], places: i32[]): void {
  if (field == pattern.length) {
    for (; low < high; low++) places.push(low);
    return;
  }
  const wanted = pattern[field];
  if (wanted != UNDEFINED) {
    low = boundOf(tuples, low, high, field, wanted, true);
    return gather(tuples, low, boundOf(tuples, low, high, field, wanted, false), field + 1, pattern, places);
  }
  while (low < high) {
    const end = boundOf(tuples, low, high, field, item(tuples[low], field), false);
    gather(tuples, low, end, field + 1, pattern, places);
    low = end;
  }
}

/** Their places, in order. A field of the pattern that is UNDEFINED matches anything. */
export function placesMatching(tuples: Value[], pattern: Value[]): i32[] {
  const places: i32[] = [];
  gather(tuples, 0, tuples.length, 0, pattern, places);
  return places;
}
