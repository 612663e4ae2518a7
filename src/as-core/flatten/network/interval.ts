/** Arithmetic on bounds, which saturates at an infinity, and on coefficients, which must be exact. */
import { fail } from "../../base/failure";
import { INT_LIMIT } from "../../value/value";
import { network } from "./node";

function isInfinite(bound: i64): bool {
  return abs(bound) >= INT_LIMIT;
}

export function boundTimes(a: i64, b: i64): i64 {
  if ((abs(a) | abs(b)) >> 31 == 0 || !a || !b) return a * b;
  if (abs(a) <= (INT_LIMIT - 1) / abs(b)) return a * b;
  return (a < 0) == (b < 0) ? INT_LIMIT : -INT_LIMIT;
}

/** The sum of two lower bounds. */
export function lowPlus(a: i64, b: i64): i64 {
  if (a <= -INT_LIMIT || b <= -INT_LIMIT) return -INT_LIMIT;
  return max(-INT_LIMIT, min(INT_LIMIT - 1, min(a, INT_LIMIT - 1) + b));
}

/** The sum of two upper bounds. */
export function highPlus(a: i64, b: i64): i64 {
  return -lowPlus(-a, -b);
}

export function exact(value: i64): i64 {
  if (isInfinite(value)) fail("this expression overflows: integers are exact up to 62 bits", network.origin);
  return value;
}

export function exactTimes(a: i64, b: i64): i64 {
  return exact(boundTimes(a, b));
}

/** The divisor is positive. */
export function floorDivide(a: i64, b: i64): i64 {
  return a >= 0 ? a / b : -((b - 1 - a) / b);
}
