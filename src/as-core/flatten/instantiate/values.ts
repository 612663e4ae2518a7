/** Flattens integer and matrix expressions. */
import { fail } from "../../base/failure";
import { evaluate } from "../../eval/evaluate";
import { invariantValue } from "../../eval/invariants";
import * as mk from "../../generated/make";
import { Op, opName } from "../../generated/op";
import {
  arg,
  bind,
  boundValue,
  intValue,
  kindOf,
  mentions,
  MENTIONS_FIND,
  opOf,
  spanOf,
  Term,
  VariableKind,
} from "../../term/arena";
import { typeOf } from "../../term/typing";
import { isClosed } from "../../term/variables";
import { range, sizeOfRanges, valueAt } from "../../value/ranges";
import { countOf, indicesOf, INT_LIMIT, item, newMatrix, setItem, UNDEFINED, Value } from "../../value/value";
import { absolute, choose, divide, extreme, factorial, modulo, operand, power, times } from "../network/arithmetic";
import { atMost, equal, within } from "../network/compare";
import { highOf, Linear, lowOf, plus } from "../network/linear";
import { either } from "../network/logic";
import { FALSE, Kind, network, not, resolve, TRUE } from "../network/node";
import { literalOf } from "./booleans";
import { closeScope, definedOnlyIf, openScope } from "./definedness";
import { prepare } from "./guards";
import { select } from "./indexing";
import { fixedRanges, fixedValue, membersOf, Sink, unroll } from "./lists";

/** The values of the lettings that mention finds. */
export const definitions = new Map<Term, Term>();

export function unsupported(term: Term): Value {
  fail(`this is not Essence', so it cannot be flattened (${opName(opOf(term))})`, term);
  return 0;
}

/** The value of a term that mentions no find. */
export function constantOf(term: Term): Value {
  if (opOf(term) == Op.Var) return boundValue(term);
  if (opOf(term) == Op.Int) return intValue(term);
  return isClosed(term) ? invariantValue(term) : evaluate(term);
}

/** A scalar always has a value, which counts only where it is defined. A matrix may be UNDEFINED. */
export function flatten(term: Term): Value {
  if (!mentions(term, MENTIONS_FIND)) return orDummy(constantOf(term), term);
  return typeOf(term) == mk.TBool ? literalOf(term) : flattenPartial(term);
}

function orDummy(value: Value, term: Term): Value {
  if (value != UNDEFINED) return value;
  definedOnlyIf(FALSE);
  return opOf(typeOf(term)) == Op.TMatrix ? UNDEFINED : 0;
}

/** As `flatten`, but even a Boolean leaves its condition in the scope that is open. */
export function flattenPartial(term: Term): Value {
  const outer = network.origin;
  if (spanOf(term)) network.origin = term;
  const value = orDummy(dispatch(term), term);
  network.origin = outer;
  return value;
}

class Adder extends Sink {
  constructor(private sum: Linear, private weight: i64) {
    super();
  }

  value(member: Value): void {
    this.sum.add(member, this.weight);
  }

  override term(member: Term): void {
    accumulate(this.sum, member, this.weight);
  }
}

/** Adds a weighted scalar expression to a sum. */
export function accumulate(sum: Linear, term: Term, weight: i64): Linear {
  if (!mentions(term, MENTIONS_FIND)) return sum.add(flatten(term), weight);
  switch (opOf(term)) {
    case Op.Sum:
      unroll(arg(term, 0), new Adder(sum, weight));
      return sum;
    case Op.Minus:
      return accumulate(accumulate(sum, arg(term, 0), weight), arg(term, 1), -weight);
    case Op.Negate:
      return accumulate(sum, arg(term, 0), -weight);
    default:
      return sum.add(flatten(term), weight);
  }
}

class Multiplier extends Sink {
  product: Value = 1;

  value(member: Value): void {
    this.product = times(this.product, member);
  }

  override term(member: Term): void {
    // What cannot be undefined need not be looked at once a guard is false.
    const isTotal = opOf(member) == Op.CatchUndef && opOf(arg(member, 1)) == Op.Int;
    if (this.product != 0 || !isTotal) this.value(flatten(member));
  }
}

function divisorOf(term: Term): Value {
  const divisor = operand(flatten(term));
  const isZero = equal(divisor, 0);
  definedOnlyIf(not(isZero));
  if (resolve(isZero) == FALSE) return divisor;
  return highOf(divisor) <= 0
    ? extreme(Kind.Min, [divisor, -1])
    : lowOf(divisor) >= 0
    ? extreme(Kind.Max, [divisor, 1])
    : plus(divisor, isZero);
}

function exponentOf(term: Term): Value {
  const exponent = flatten(term);
  definedOnlyIf(atMost(0, exponent));
  return extreme(Kind.Max, [exponent, 0]);
}

function catchUndefined(term: Term): Value {
  let outer = openScope();
  const value = flatten(arg(term, 0));
  const defined = resolve(closeScope(outer));
  if (defined == TRUE) return value;
  outer = openScope();
  const fallback = flatten(arg(term, 1));
  definedOnlyIf(either(defined, closeScope(outer)));
  if (defined == FALSE) return fallback;
  return opOf(typeOf(term)) == Op.TMatrix
    ? select(matrixOf(range(0, 1), [fallback == UNDEFINED ? value : fallback, value]), [defined])
    : choose(defined, value, fallback);
}

function index(term: Term): Value {
  let depth = 0;
  let matrix = term;
  for (; opOf(matrix) == Op.Index; matrix = arg(matrix, 0)) depth++;
  const indices = new Array<Value>(depth);
  for (; depth; term = arg(term, 0)) indices[--depth] = flatten(arg(term, 1));
  return select(flatten(matrix), indices);
}

function elementOrIndex(matrix: Value, at: Value): Value {
  const outer = openScope();
  const element = select(matrix, [at]);
  const defined = closeScope(outer);
  return element == UNDEFINED ? at : choose(defined, element, at);
}

function matrixOf(ranges: Value, members: Value[]): Value {
  if (ranges == UNDEFINED || sizeOfRanges(ranges) != members.length) return UNDEFINED;
  const matrix = newMatrix(ranges, members.length);
  for (let i = 0; i < members.length; i++) setItem(matrix, i, members[i]);
  return matrix;
}

function listed(members: Value[]): Value {
  return matrixOf(range(1, members.length), members);
}

function slice(term: Term): Value {
  const matrix = flatten(arg(term, 0));
  const low = arg(term, 1) == mk.None ? -INT_LIMIT : fixedValue(arg(term, 1));
  const high = arg(term, 2) == mk.None ? INT_LIMIT : fixedValue(arg(term, 2));
  if (matrix == UNDEFINED) return matrix;
  const members: Value[] = [];
  for (let i = 0; i < countOf(matrix); i++) {
    const at = valueAt(indicesOf(matrix), i);
    if (at >= low && at <= high) members.push(item(matrix, i));
  }
  return listed(members);
}

function mapMatrix(term: Term): Value {
  const matrix = flatten(arg(term, 1));
  if (matrix == UNDEFINED) return matrix;
  const variable = arg(term, 0);
  const shadowed = boundValue(variable);
  const members = new Array<Value>(countOf(matrix));
  for (let i = 0; i < members.length; i++) {
    bind(variable, item(matrix, i));
    members[i] = flatten(arg(term, 2));
  }
  bind(variable, shadowed);
  return members.includes(UNDEFINED) ? UNDEFINED : matrixOf(indicesOf(matrix), members);
}

export function membership(value: Value, domain: Term): Value {
  const ranges = fixedRanges(domain);
  return ranges == UNDEFINED ? FALSE : within(value, ranges);
}

function dispatch(term: Term): Value {
  if (opOf(term) == Op.Var) {
    return kindOf(term) == VariableKind.Letting ? flatten(definitions.get(term)) : boundValue(term);
  }
  const first = arg(term, 0);
  switch (opOf(term)) {
    case Op.Index:
      return index(term);
    case Op.ToInt:
      return flatten(first);
    case Op.Sum:
    case Op.Minus:
    case Op.Negate:
      return accumulate(new Linear(), term, 1).toValue();
    case Op.Product: {
      const multiplier = new Multiplier();
      unroll(first, multiplier);
      return multiplier.product;
    }
    case Op.Min:
    case Op.Max: {
      const members = membersOf(first);
      return members.length ? extreme(opOf(term) == Op.Min ? Kind.Min : Kind.Max, members) : UNDEFINED;
    }
    case Op.Div:
      return divide(flatten(first), divisorOf(arg(term, 1)));
    case Op.Mod:
      return modulo(flatten(first), divisorOf(arg(term, 1)));
    case Op.Pow:
      return power(flatten(first), exponentOf(arg(term, 1)));
    case Op.Abs:
      return absolute(flatten(first));
    case Op.Factorial:
      return factorial(flatten(first));
    case Op.CatchUndef:
      return catchUndefined(term);
    case Op.Within: {
      const value = flatten(first);
      definedOnlyIf(membership(value, arg(term, 1)));
      return value;
    }
    case Op.ElementId:
      return elementOrIndex(flatten(first), flatten(arg(term, 1)));
    case Op.ToMatrix:
      return listed(membersOf(first));
    case Op.Matrix:
      return matrixOf(fixedRanges(first), membersOf(arg(term, 1)));
    case Op.Slice:
      return slice(term);
    case Op.MapMatrix:
      return mapMatrix(prepare(term));
    default:
      return unsupported(term);
  }
}
