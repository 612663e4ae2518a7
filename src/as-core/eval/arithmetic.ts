/** Exact integer arithmetic. `at` is the term to blame for an overflow. */
import { fail } from "../base/failure";
import { Term } from "../term/arena";
import { INT_LIMIT, UNDEFINED, Value } from "../value/value";

function overflow(at: Term): Value {
  return fail("integer overflow: the value of this expression needs more than 62 bits", at);
}

export function add(a: i64, b: i64, at: Term): i64 {
  return abs(a + b) < INT_LIMIT ? a + b : overflow(at);
}

/** Whether the product is an integer of ours. The estimate rules out a product that would wrap. */
export function productFits(a: i64, b: i64): bool {
  return abs(<f64> a * <f64> b) < 9e18 && abs(a * b) < INT_LIMIT;
}

export function multiply(a: i64, b: i64, at: Term): i64 {
  return productFits(a, b) ? a * b : overflow(at);
}

/** Rounds down. */
export function divide(a: i64, b: i64): Value {
  return b ? (a - modulo(a, b)) / b : UNDEFINED;
}

/** Takes the sign of the divisor. */
export function modulo(a: i64, b: i64): Value {
  if (!b) return UNDEFINED;
  const rest = a % b;
  return rest && (rest ^ b) < 0 ? rest + b : rest;
}

export function power(base: i64, exponent: i64, at: Term): Value {
  if (exponent < 0) return UNDEFINED;
  let result: i64 = 1;
  for (; exponent; exponent >>= 1) {
    if (exponent & 1) result = multiply(result, base, at);
    if (exponent > 1) base = multiply(base, base, at);
  }
  return result;
}

export function factorial(n: i64, at: Term): i64 {
  let result: i64 = 1;
  for (let factor: i64 = 2; factor <= n; factor++) result = multiply(result, factor, at);
  return result;
}

/** Never negative. */
export function greatestCommonDivisor(a: i64, b: i64): i64 {
  return b ? greatestCommonDivisor(b, a % b) : abs(a);
}
