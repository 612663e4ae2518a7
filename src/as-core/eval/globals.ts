/** Global constraints, over lists. */
import { Op } from "../generated/op";
import { intoMSet } from "../value/build";
import { equal, occurrences } from "../value/order";
import { copyAs, countOf, item, Shape, UNDEFINED, Value } from "../value/value";

export function allDifferent(list: Value): bool {
  return allDifferentExcept(list, UNDEFINED);
}

/** `exempt` may repeat, unless it is UNDEFINED. */
export function allDifferentExcept(list: Value, exempt: Value): bool {
  const sorted = intoMSet(copyAs(Shape.MSet, list));
  for (let i = 1; i < countOf(sorted); i++) {
    const member = item(sorted, i);
    if (equal(member, item(sorted, i - 1)) && (exempt == UNDEFINED || !equal(member, exempt))) return false;
  }
  return true;
}

export function occurExactly(list: Value, values: Value, counts: Value): bool {
  return countsHold(Op.Gcc, list, values, counts);
}

export function occurAtLeast(list: Value, counts: Value, values: Value): bool {
  return countsHold(Op.AtLeast, list, values, counts);
}

export function occurAtMost(list: Value, counts: Value, values: Value): bool {
  return countsHold(Op.AtMost, list, values, counts);
}

function countsHold(op: Op, list: Value, values: Value, counts: Value): bool {
  if (countOf(values) != countOf(counts)) return false;
  const sorted = intoMSet(copyAs(Shape.MSet, list));
  for (let i = 0; i < countOf(values); i++) {
    const excess = occurrences(sorted, item(values, i)) - item(counts, i);
    if (excess < 0 && op != Op.AtMost || excess > 0 && op != Op.AtLeast) return false;
  }
  return true;
}

/** Whether the items of `part` stand in `whole` from `offset` on, where there is room for them. */
export function occursAt(part: Value, whole: Value, offset: i32): bool {
  for (let i = 0; i < countOf(part); i++) if (!equal(item(part, i), item(whole, offset + i))) return false;
  return true;
}

export function isRowOf(list: Value, rows: Value): bool {
  for (let i = 0; i < countOf(rows); i++) {
    if (countOf(item(rows, i)) == countOf(list) && occursAt(list, item(rows, i), 0)) return true;
  }
  return false;
}
