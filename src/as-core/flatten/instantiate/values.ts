/** Flattens integer and matrix expressions. */
import { fail } from "../../base/failure";
import { evaluate } from "../../eval/evaluate";
import { invariantValue } from "../../eval/invariants";
import * as mk from "../../generated/make";
import {
  Abs,
  AnyFold,
  CatchUndef,
  Div,
  ElementId,
  Factorial,
  If,
  Index,
  List,
  MapMatrix,
  Matrix,
  Minus,
  Mod,
  Negate,
  Pow,
  Product,
  Slice,
  Sum,
  ToInt,
  ToMatrix,
  Within,
} from "../../generated/nodes";
import { Op, opName } from "../../generated/op";
import {
  bind,
  boundValue,
  intValue,
  kindOf,
  mentions,
  MENTIONS_FIND,
  opOf,
  Term,
  VariableKind,
} from "../../term/arena";
import { hasOwnPlace } from "../../term/places";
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
import { isAlwaysDefined, prepare } from "./guards";
import { select, selectFromTable } from "./indexing";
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
  if (hasOwnPlace(term)) network.origin = term;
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
      unroll(Sum.list(term), new Adder(sum, weight));
      return sum;
    case Op.Minus:
      return accumulate(accumulate(sum, Minus.left(term), weight), Minus.right(term), -weight);
    case Op.Negate:
      return accumulate(sum, Negate.operand(term), -weight);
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
    const isTotal = opOf(member) == Op.CatchUndef && opOf(CatchUndef.fallback(member)) == Op.Int;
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
  const value = flatten(CatchUndef.value(term));
  const defined = resolve(closeScope(outer));
  if (defined == TRUE) return value;
  outer = openScope();
  const fallback = flatten(CatchUndef.fallback(term));
  definedOnlyIf(either(defined, closeScope(outer)));
  return defined == FALSE ? fallback : chosen(term, defined, value, fallback);
}

/** One of two scalars or matrices. A matrix that is never defined is not the one that counts. */
function chosen(term: Term, condition: Value, then: Value, otherwise: Value): Value {
  if (opOf(typeOf(term)) != Op.TMatrix) return choose(condition, then, otherwise);
  if (then == UNDEFINED || otherwise == UNDEFINED) return then == UNDEFINED ? otherwise : then;
  return select(matrixOf(range(0, 1), [otherwise, then]), [condition]);
}

/** A branch, which need only be defined where it is taken. */
function branch(term: Term, isTaken: Value): Value {
  const outer = openScope();
  const value = flatten(term);
  definedOnlyIf(either(not(isTaken), closeScope(outer)));
  return value;
}

function conditional(term: Term): Value {
  const condition = resolve(literalOf(If.condition(term)));
  if (condition == TRUE || condition == FALSE) return flatten(condition ? If.then(term) : If.otherwise(term));
  return chosen(term, condition, branch(If.then(term), condition), branch(If.otherwise(term), not(condition)));
}

/** The member that a constant picks from a matrix literal, if the others cannot be undefined and so need no look. */
function listedMember(matrix: Term, at: Value): Term {
  if (opOf(matrix) != Op.ToMatrix || !mentions(matrix, MENTIONS_FIND)) return 0;
  const list = ToMatrix.list(matrix);
  if (opOf(list) != Op.List || at < 1 || at > List.memberCount(list) || !isAlwaysDefined(list)) return 0;
  return List.member(list, <i32> at - 1);
}

function index(term: Term): Value {
  let depth = 0;
  let matrix = term;
  for (; opOf(matrix) == Op.Index; matrix = Index.matrix(matrix)) depth++;
  const indices = new Array<Value>(depth);
  for (; depth; term = Index.matrix(term)) indices[--depth] = flatten(Index.index(term));
  const member = listedMember(matrix, indices[0]);
  if (member) return select(flatten(member), indices.slice(1));
  const isTable = indices.length == 2 && opOf(matrix) == Op.Var && isClosed(matrix) && !mentions(matrix, MENTIONS_FIND);
  return isTable ? selectFromTable(flatten(matrix), indices) : select(flatten(matrix), indices);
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
  const matrix = flatten(Slice.matrix(term));
  const low = Slice.low(term) == mk.None ? -INT_LIMIT : fixedValue(Slice.low(term));
  const high = Slice.high(term) == mk.None ? INT_LIMIT : fixedValue(Slice.high(term));
  if (matrix == UNDEFINED) return matrix;
  const members: Value[] = [];
  for (let i = 0; i < countOf(matrix); i++) {
    const at = valueAt(indicesOf(matrix), i);
    if (at >= low && at <= high) members.push(item(matrix, i));
  }
  return listed(members);
}

function mapMatrix(term: Term): Value {
  const matrix = flatten(MapMatrix.matrix(term));
  if (matrix == UNDEFINED) return matrix;
  const variable = MapMatrix.variable(term);
  const shadowed = boundValue(variable);
  const members = new Array<Value>(countOf(matrix));
  for (let i = 0; i < members.length; i++) {
    bind(variable, item(matrix, i));
    members[i] = flatten(MapMatrix.body(term));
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
  switch (opOf(term)) {
    case Op.Index:
      return index(term);
    case Op.ToInt:
      return flatten(ToInt.operand(term));
    case Op.Sum:
    case Op.Minus:
    case Op.Negate:
      return accumulate(new Linear(), term, 1).toValue();
    case Op.Product: {
      const multiplier = new Multiplier();
      unroll(Product.list(term), multiplier);
      return multiplier.product;
    }
    case Op.Min:
    case Op.Max: {
      const members = membersOf(AnyFold.list(term));
      return members.length ? extreme(opOf(term) == Op.Min ? Kind.Min : Kind.Max, members) : UNDEFINED;
    }
    case Op.Div:
      return divide(flatten(Div.left(term)), divisorOf(Div.right(term)));
    case Op.Mod:
      return modulo(flatten(Mod.left(term)), divisorOf(Mod.right(term)));
    case Op.Pow:
      return power(flatten(Pow.base(term)), exponentOf(Pow.exponent(term)));
    case Op.Abs:
      return absolute(flatten(Abs.operand(term)));
    case Op.Factorial:
      return factorial(flatten(Factorial.operand(term)));
    case Op.CatchUndef:
      return catchUndefined(term);
    case Op.If:
      return conditional(term);
    case Op.Within: {
      const value = flatten(Within.value(term));
      definedOnlyIf(membership(value, Within.domain(term)));
      return value;
    }
    case Op.ElementId:
      return elementOrIndex(flatten(ElementId.matrix(term)), flatten(ElementId.index(term)));
    case Op.ToMatrix:
      return listed(membersOf(ToMatrix.list(term)));
    case Op.Matrix:
      return matrixOf(fixedRanges(Matrix.domain(term)), membersOf(Matrix.list(term)));
    case Op.Slice:
      return slice(term);
    case Op.MapMatrix:
      return mapMatrix(prepare(term));
    default:
      return unsupported(term);
  }
}
