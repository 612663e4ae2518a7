/** Connectives over literals. */
import { Value } from "../../value/value";
import {
  FALSE,
  intern,
  isNegated,
  isVariable,
  Kind,
  nodeOf,
  not,
  operandsOf,
  referenceTo,
  resolve,
  sortValues,
  TRUE,
} from "./node";

export function negateAll(literals: Value[]): Value[] {
  for (let i = 0; i < literals.length; i++) unchecked(literals[i] = not(literals[i]));
  return literals;
}

/** Leaves the distinct open literals of a disjunction, in order. False if the disjunction is already true. */
export function simplifyClause(literals: Value[]): bool {
  for (let i = 0; i < literals.length; i++) unchecked(literals[i] = resolve(literals[i]));
  sortValues(literals);
  let kept = 0;
  for (let i = 0; i < literals.length; i++) {
    const literal = unchecked(literals[i]);
    const last = kept ? unchecked(literals[kept - 1]) : FALSE;
    if (literal == TRUE || literal == not(last)) return false;
    if (literal != FALSE && literal != last) unchecked(literals[kept++] = literal);
  }
  literals.length = kept;
  return true;
}

/** Consumes the array. */
export function any(literals: Value[]): Value {
  if (!simplifyClause(literals)) return TRUE;
  if (literals.length < 2) return literals.length ? literals[0] : FALSE;
  for (let i = 0; i < literals.length; i++) {
    if (!isNegated(unchecked(literals[i]))) return resolve(referenceTo(intern(Kind.Or, literals, true)));
  }
  return not(resolve(referenceTo(intern(Kind.And, negateAll(literals), true))));
}

/** Consumes the array. */
export function all(literals: Value[]): Value {
  return not(any(negateAll(literals)));
}

export function either(a: Value, b: Value): Value {
  if (a == TRUE || b == TRUE) return TRUE;
  return a == FALSE ? resolve(b) : b == FALSE ? resolve(a) : any([a, b]);
}

export function both(a: Value, b: Value): Value {
  return not(either(not(a), not(b)));
}

export function iff(a: Value, b: Value): Value {
  a = resolve(a);
  b = resolve(b);
  if (!isVariable(a)) return a ? b : not(b);
  if (!isVariable(b)) return b ? a : not(a);
  const flip = (a ^ b) & 1;
  if (nodeOf(a) == nodeOf(b)) return TRUE ^ flip;
  return resolve(referenceTo(intern(Kind.Equal, [0, min(a, b) & ~1, 1, max(a, b) & ~1, -1], true))) ^ flip;
}

/** The literals of which this one is defined as the disjunction, or null. */
export function disjunctsOf(literal: Value): Value[] | null {
  if (!isVariable(literal)) return null;
  const node = nodeOf(literal);
  if (isNegated(literal)) return node.kind == Kind.And ? negateAll(operandsOf(node)) : null;
  return node.kind == Kind.Or ? operandsOf(node) : null;
}
