/** Comparisons of linear forms, brought to one canonical literal each. */
import { mark, release } from "../../base/memory";
import { greatestCommonDivisor } from "../../eval/arithmetic";
import { countOf, item, Value } from "../../value/value";
import { holds } from "./domain";
import { floorDivide } from "./interval";
import { Linear } from "./linear";
import { all, any, both, iff } from "./logic";
import { FALSE, intern, Kind, nodeOf, not, referenceTo, resolve, TRUE } from "./node";

/** Neither true nor false yet. */
export const OPEN: Value = -1;

function commonFactor(form: Linear): i64 {
  let factor: i64 = 0;
  for (let i = 0; i < form.size && factor != 1; i++) factor = greatestCommonDivisor(form.weight(i), factor);
  return factor;
}

export function decideAtMost(form: Linear): Value {
  return form.high() <= 0 ? TRUE : form.low() > 0 ? FALSE : OPEN;
}

export function decideEqual(form: Linear): Value {
  if (!form.size) return form.constant ? FALSE : TRUE;
  if (form.low() > 0 || form.high() < 0 || form.constant % commonFactor(form)) return FALSE;
  return form.size == 1 && !holds(nodeOf(form.variable(0)), -form.constant / form.weight(0)) ? FALSE : OPEN;
}

/** A form over Booleans is a clause if only its greatest value is too large, and a conjunction if only its least fits. */
function asConnective(form: Linear): Value {
  let lightest = i64.MAX_VALUE;
  for (let i = 0; i < form.size; i++) lightest = min(lightest, abs(form.weight(i)));
  const isClause = form.high() <= lightest;
  if (!isClause && form.low() + lightest <= 0) return OPEN;
  const lowering = new Array<Value>(form.size);
  for (let i = 0; i < form.size; i++) lowering[i] = form.variable(i) ^ i64(form.weight(i) > 0);
  return isClause ? any(lowering) : all(lowering);
}

/** Consumes the form. */
export function atMostZero(form: Linear): Value {
  let known = decideAtMost(form.normalise());
  if (known == OPEN && !form.integers()) known = asConnective(form);
  if (known != OPEN) return known;
  const flip = form.weight(0) < 0;
  if (flip) form.negate().add(1);
  const factor = commonFactor(form);
  form.divideWeights(factor);
  form.constant = -floorDivide(-form.constant, factor);
  return resolve(referenceTo(intern(Kind.AtMost, form.parts, true))) ^ i64(flip);
}

/** Consumes the form. */
export function isZero(form: Linear): Value {
  const known = decideEqual(form.normalise());
  if (known != OPEN) return known;
  if (!form.integers() || form.size == 1 && nodeOf(form.variable(0)).high == nodeOf(form.variable(0)).low + 1) {
    if (form.low() == 0) return atMostZero(form);
    if (form.high() == 0) return atMostZero(form.negate());
  }
  if (form.weight(0) < 0) form.negate();
  const factor = commonFactor(form);
  form.divideWeights(factor);
  form.constant /= factor;
  if (form.size == 2 && !form.integers() && form.weight(0) == 1 && abs(form.weight(1)) == 1) {
    return iff(form.variable(0), form.variable(1) ^ i64(form.weight(1) > 0));
  }
  return resolve(referenceTo(intern(Kind.Equal, form.parts, true)));
}

export function equal(a: Value, b: Value): Value {
  const region = mark();
  const literal = isZero(new Linear().add(a).add(b, -1));
  release(region);
  return literal;
}

export function atMost(a: Value, b: Value): Value {
  return atMostZero(new Linear().add(a).add(b, -1));
}

export function less(a: Value, b: Value): Value {
  return not(atMost(b, a));
}

/** Whether the value lies in a set of Ranges: within its ends, and in none of its gaps. */
export function within(value: Value, ranges: Value): Value {
  const count = countOf(ranges);
  if (!count) return FALSE;
  const conditions = [atMost(item(ranges, 0), value), atMost(value, item(ranges, count - 1))];
  for (let i = 1; i + 1 < count; i += 2) {
    const first = item(ranges, i) + 1;
    const last = item(ranges, i + 1) - 1;
    conditions.push(not(first == last ? equal(value, first) : both(atMost(first, value), atMost(value, last))));
  }
  return all(conditions);
}
