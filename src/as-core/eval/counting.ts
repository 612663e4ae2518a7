/** The number of values in a domain. Counts stop at INT_LIMIT, which stands for too many or infinitely many. */
import { mark, release } from "../base/memory";
import { Op } from "../generated/op";
import { isOpen, sizeOfRanges } from "../value/ranges";
import { countOf, INT_LIMIT } from "../value/value";
import { greatestCommonDivisor, productFits } from "./arithmetic";
import { Domain, Property } from "./domain";
import { enumerate } from "./enumeration";

function plus(a: i64, b: i64): i64 {
  return a >= INT_LIMIT - b ? INT_LIMIT : a + b;
}

function times(a: i64, b: i64): i64 {
  return productFits(a, b) ? a * b : INT_LIMIT;
}

/** The ways to fill `slots` places from `choices` values, which with `distinct` do not repeat. */
function arrangements(choices: i64, slots: i64, distinct: bool): i64 {
  if (distinct && slots > choices) return 0;
  if (choices <= 1) return slots ? choices : 1;
  let ways: i64 = 1;
  for (let i: i64 = 0; i < slots && ways < INT_LIMIT; i++) ways = times(ways, distinct ? choices - i : choices);
  return ways;
}

function binomial(n: i64, k: i64): i64 {
  if (k > n) return 0;
  if (n == INT_LIMIT) return k ? INT_LIMIT : 1;
  let ways: i64 = 1;
  for (let i: i64 = 1; i <= min(k, n - k) && ways < INT_LIMIT; i++) {
    const shared = greatestCommonDivisor(ways, i);
    ways = times(ways / shared, (n - i + 1) / (i / shared));
  }
  return ways;
}

export function countValues(domain: Domain): i64 {
  if (domain.size < 0) {
    const start = mark();
    domain.size = hasFormula(domain) ? byFormula(domain) : countOf(enumerate(domain));
    release(start);
  }
  return domain.size;
}

/** How many values `enumerate` would have to try, roughly. */
export function effortOf(domain: Domain): i64 {
  if (domain.op == Op.DPartition) {
    return arrangements(countValues(domain.element) >> 1, countValues(domain.element), false);
  }
  return domain.op == Op.DMSet ? countValues(domain) : byFormula(domain);
}

function hasFormula(domain: Domain): bool {
  if (domain.has(~(Property.Total | Property.Injective))) return false;
  return domain.op != Op.DPartition && domain.minShare == 1 && domain.maxShare == INT_LIMIT;
}

function byFormula(domain: Domain): i64 {
  const op = domain.op;
  if (op == Op.DInt) return isOpen(domain.ranges) ? INT_LIMIT : min(sizeOfRanges(domain.ranges), INT_LIMIT);
  let total = i64(op == Op.DTuple);
  if (op == Op.DTuple || op == Op.DVariant) {
    for (let i = 0; i < domain.parts.length; i++) {
      const field = countValues(domain.parts[i]);
      total = op == Op.DTuple ? times(total, field) : plus(total, field);
    }
    return total;
  }
  const points = countValues(domain.parts[0]);
  const elements = countValues(domain.element);
  if (op == Op.DMatrix) return arrangements(elements, points, false);
  const injective = domain.has(Property.Injective);
  const least = op == Op.DFunction && domain.has(Property.Total) ? max(domain.minSize, points) : domain.minSize;
  let most = domain.maxSize;
  if (op != Op.DMSet && op != Op.DSequence) most = min(most, points);
  if (injective || !elements) most = min(most, elements);
  if (most == INT_LIMIT) return INT_LIMIT;
  for (let size = least; size <= most && total < INT_LIMIT; size++) {
    let ways = binomial(points, size);
    if (op == Op.DMSet) ways = size ? binomial(plus(points, size - 1), size) : 1;
    else if (op == Op.DSequence) ways = arrangements(elements, size, injective);
    else if (op == Op.DFunction) ways = times(ways, arrangements(elements, size, injective));
    else if (op == Op.DPermutation) ways = times(ways, derangements(size));
    total = plus(total, ways);
  }
  return total;
}

function derangements(points: i64): i64 {
  let before: i64 = 0;
  let ways: i64 = 1;
  for (let n: i64 = 1; n <= points && ways < INT_LIMIT; n++) {
    const next = times(n - 1, plus(ways, before));
    before = ways;
    ways = next;
  }
  return ways;
}
