/** Integers as scalars. Every node has a value whatever its inputs are; whether that is defined is a scalar of its own. */
import { divide, modulo } from "../../eval/arithmetic";
import { scramble } from "../random";
import { asNode, draft, finishSum } from "./draft";
import { and } from "./logic";
import { clamp, Form, highOf, isBit, isConstant, Kind, lowOf, nodeOf, times, WIDE } from "./node";

/** Hashes leave room to be summed. */
export const HASH_BITS: i64 = 44;

/** `a + weight * b`. */
export function plus(a: Form, b: Form, weight: i64 = 1): Form {
  draft.begin().add(a).add(b, weight);
  return finishSum();
}

export function sum(scalars: Form[]): Form {
  draft.begin();
  for (let i = 0; i < scalars.length; i++) draft.add(scalars[i]);
  return finishSum();
}

/** The sum of those whose guards hold. */
export function guardedSum(guards: Form[], scalars: Form[]): Form {
  let guarded = scalars;
  for (let i = 0; i < scalars.length; i++) {
    if (guards[i] == 1 || isConstant(scalars[i])) continue;
    if (guarded == scalars) guarded = scalars.slice();
    guarded[i] = product(guards[i], scalars[i]);
  }
  draft.begin();
  for (let i = 0; i < scalars.length; i++) {
    if (isConstant(scalars[i])) draft.add(guards[i], scalars[i]);
    else draft.add(guarded[i]);
  }
  return finishSum();
}

function binary(kind: Kind, a: Form, b: Form, low: i64, high: i64): Form {
  const left = asNode(a);
  const right = asNode(b);
  return draft.begin().append(left, 1).append(right, 1).finish(kind, low, high);
}

export function product(a: Form, b: Form): Form {
  if (isConstant(a)) return plus(0, b, a);
  if (isConstant(b)) return plus(0, a, b);
  if (isBit(a) && isBit(b)) return and(a, b);
  if (nodeOf(a).id > nodeOf(b).id) return product(b, a);
  const p = times(lowOf(a), lowOf(b));
  const q = times(lowOf(a), highOf(b));
  const r = times(highOf(a), lowOf(b));
  const s = times(highOf(a), highOf(b));
  return binary(Kind.Product, a, b, min(min(p, q), min(r, s)), max(max(p, q), max(r, s)));
}

function magnitude(x: Form): i64 {
  return max(-lowOf(x), highOf(x));
}

export function quotient(a: Form, b: Form): Form {
  if (isConstant(b) && b > 0) return binary(Kind.Div, a, b, divide(lowOf(a), b), divide(highOf(a), b));
  return binary(Kind.Div, a, b, lowOf(a) >= 0 && lowOf(b) >= 0 ? 0 : -magnitude(a), magnitude(a));
}

export function remainder(a: Form, b: Form): Form {
  if (isConstant(a) && isConstant(b) && b) return modulo(a, b);
  return binary(Kind.Mod, a, b, min(lowOf(b) + 1, 0), max(highOf(b) - 1, 0));
}

/** 1 for a negative exponent. */
export function raised(base: i64, exponent: i64): i64 {
  let result: i64 = 1;
  for (; exponent > 0; exponent >>= 1, base = times(base, base)) if (exponent & 1) result = times(result, base);
  return result;
}

export function power(base: Form, exponent: Form): Form {
  if (isConstant(exponent) && exponent <= 1) return exponent == 1 ? base : 1;
  if (isConstant(base) && isConstant(exponent)) return raised(base, exponent);
  const most = max(raised(magnitude(base), highOf(exponent)), 1);
  return binary(Kind.Pow, base, exponent, lowOf(base) < 0 ? -most : 0, most);
}

/** The absolute value of the total in the draft. */
export function finishAbs(): Form {
  draft.settle().unsign();
  if (draft.low >= 0) return finishSum();
  return draft.finish(Kind.Abs, max(-draft.high, 0), max(-draft.low, draft.high));
}

/** The total in the draft, or 0 if that is negative. */
export function finishExcess(): Form {
  draft.settle();
  return draft.low >= 0 ? finishSum() : draft.finish(Kind.Excess, 0, max(draft.high, 0));
}

/** The greater (sign 1) or lesser (sign -1) of a scalar and `sign * floor`. */
function beyond(x: Form, floor: i64, sign: i64): Form {
  draft.begin(-floor).add(x, sign);
  return plus(floor * sign, finishExcess(), sign);
}

/** The greatest (sign 1) or least (sign -1) of one or more scalars. */
export function extreme(scalars: Form[], sign: i64): Form {
  let floor = -WIDE;
  let ceiling = -WIDE;
  let reached = false;
  for (let i = 0; i < scalars.length; i++) {
    floor = max(floor, sign > 0 ? lowOf(scalars[i]) : -highOf(scalars[i]));
    ceiling = max(ceiling, sign > 0 ? highOf(scalars[i]) : -lowOf(scalars[i]));
  }
  const constant = asNode(floor * sign);
  draft.begin();
  for (let i = 0; i < scalars.length; i++) {
    if (isConstant(scalars[i])) continue;
    const node = nodeOf(scalars[i]);
    if ((sign > 0 ? node.high : -node.low) <= floor || draft.weightOf(node)) continue;
    if ((sign > 0 ? node.low : -node.high) == floor) reached = true;
    draft.append(node, sign);
  }
  if (reached && draft.count == 1) return draft.input(0).form;
  if (draft.count == 1 && ceiling - floor < WIDE) return beyond(draft.input(0).form, floor, sign);
  if (!reached) draft.append(constant, sign);
  return draft.settle().finish(Kind.Extreme, sign > 0 ? floor : -ceiling, sign > 0 ? ceiling : -floor);
}

/** @inline */
export function mixed(x: i64): i64 {
  return <i64> (scramble(<u64> x + 0x2545f4914f6cdd1d) >> <u64> (64 - HASH_BITS));
}

export function mix(x: Form): Form {
  return isConstant(x) ? mixed(x) : draft.begin().add(x).settle().finish(Kind.Mix, 0, (<i64> 1 << HASH_BITS) - 1);
}

/** One of several scalars, by its position from 0. A position out of range counts as the nearest. */
export function element(scalars: Form[], position: Form, low: i64, high: i64, constant: bool): Form {
  const count = scalars.length;
  if (isConstant(position)) return scalars[<i32> clamp(position, 0, count - 1)];
  if (constant) return draft.begin().add(position).settle().finishPicker(Kind.Table, low, high, scalars);
  draft.begin().append(nodeOf(position), -1);
  const last = <i32> clamp(highOf(position), 0, count - 1);
  for (let i = <i32> clamp(lowOf(position), 0, count - 1); i <= last; i++) {
    if (!isConstant(scalars[i])) draft.append(nodeOf(scalars[i]), i);
  }
  return draft.finishPicker(Kind.Element, low, high, scalars);
}
