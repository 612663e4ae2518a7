/** Whether a value lies in a domain, found without enumerating the domain. */
import { Op } from "../generated/op";
import { equal } from "../value/order";
import { inRanges, isOpen, valueAt } from "../value/ranges";
import { countOf, fetchAhead, indicesOf, INT_LIMIT, item, Value } from "../value/value";
import { brokenAttribute } from "./attributes";
import { cardinality } from "./collections";
import { countValues } from "./counting";
import { Domain } from "./domain";

export function contains(domain: Domain, value: Value): bool {
  if (domain.op == Op.DInt) return inRanges(domain.ranges, value);
  if (domain.op == Op.DMatrix && !hasIndices(value, domain.parts[0].ranges)) return false;
  if (firstStray(domain, value) >= 0) return false;
  if (domain.op == Op.DPartition && !covers(value, domain.element)) return false;
  return brokenAttribute(domain, value) === null;
}

/** An infinite index domain, which only a given can have, admits a matrix on any part of it. */
export function hasIndices(matrix: Value, declared: Value): bool {
  const indices = indicesOf(matrix);
  if (!isOpen(declared)) return equal(indices, declared);
  for (let i = 0; i < countOf(matrix); i++) if (!inRanges(declared, valueAt(indices, i))) return false;
  return true;
}

/** No partition covers an infinite domain, so a given over one may leave values out. */
export function covers(partition: Value, members: Domain): bool {
  const count = countValues(members);
  return count == INT_LIMIT || cardinality(partition, Op.TPartition) == count;
}

/** The domain of one item of a box. For a partition, the domain of the members of that item. */
export function domainOfItem(domain: Domain, value: Value, i: i32): Domain {
  if (domain.op == Op.DTuple) return unchecked(domain.parts[i]);
  if (domain.op == Op.DVariant) return domain.parts[<i32> item(value, 0)];
  return domain.op == Op.DFunction ? unchecked(domain.parts[i & 1]) : domain.element;
}

/** The index of the first item that is outside its domain, or -1. */
export function firstStray(domain: Domain, value: Value): i32 {
  const op = domain.op;
  if (op == Op.DPartition) {
    for (let i = 0; i < countOf(value); i++) if (firstOutside(domain.element, item(value, i)) >= 0) return i;
    return -1;
  }
  if (op == Op.DFunction) {
    const argument = <u32> firstOutside(domain.parts[0], value, 0, 2);
    return <i32> min(argument, <u32> firstOutside(domain.element, value, 1, 2));
  }
  // A set is sorted, so its ends speak for it.
  if (op == Op.DSet && countOf(value) && isInterval(domain.element)) {
    const element = domain.element;
    if (inInterval(element, item(value, 0)) && inInterval(element, item(value, countOf(value) - 1))) return -1;
  }
  if (op != Op.DTuple && op != Op.DVariant) return firstOutside(domain.element, value);
  for (let i = i32(op == Op.DVariant); i < countOf(value); i++) {
    if (!contains(domainOfItem(domain, value, i), item(value, i))) return i;
  }
  return -1;
}

/** @inline */
function isInterval(domain: Domain): bool {
  return domain.op == Op.DInt && countOf(domain.ranges) == 2;
}

/** @inline */
function inInterval(domain: Domain, value: Value): bool {
  return value >= item(domain.ranges, 0) && value <= item(domain.ranges, 1);
}

/** Among every `stride`th item from `first`: the index of the first that is outside this one domain, or -1. */
export function firstOutside(element: Domain, box: Value, first: i32 = 0, stride: i32 = 1): i32 {
  const count = countOf(box);
  const parts = element.parts;
  let i = first;
  if (isInterval(element)) { while (i < count && inInterval(element, item(box, i))) i += stride; }
  else if (element.op == Op.DTuple && parts.every((part) => isInterval(part))) {
    for (; i < count; i += stride) {
      const tuple = item(box, i);
      for (let k = 0; k < countOf(tuple); k++) if (!inInterval(unchecked(parts[k]), item(tuple, k))) return i;
    }
  } else {
    for (; i < count && contains(element, item(box, i)); i += stride) fetchAhead(box, i - first);
  }
  return i < count ? i : -1;
}
