/**
 * The value of a term, given the values bound to its variables. This is the meaning of every operator, against which
 * models are tested, so it shares nothing with the rules.
 */
import { bug } from "../base/failure";
import { globalHolds } from "../generated/global-meaning";
import * as mk from "../generated/make";
import {
  AnyBinary,
  AnyUnary,
  Card,
  CatchUndef,
  Field,
  Freq,
  Hist,
  If,
  Image,
  Imply,
  In,
  Project,
  Restrict,
  Slice,
  Transform,
  Variant,
} from "../generated/nodes";
import { isBinaryOp, isGlobalOp, isUnaryOp, Op, opName } from "../generated/op";
import { arg, arity, boundValue, intValue, opOf, Term } from "../term/arena";
import { sortOf, typeOf } from "../term/typing";
import { isClosed } from "../term/variables";
import * as build from "../value/build";
import { arranged, compare, compareIn, equal, Order } from "../value/order";
import { inRanges } from "../value/ranges";
import { copyAs, countOf, item, newBox, setItem, Shape, twoOf, UNDEFINED, Value } from "../value/value";
import { aggregate } from "./aggregates";
import * as arithmetic from "./arithmetic";
import * as collections from "./collections";
import { askDomain, extremeOf, rangesOf, valuesOf } from "./domains";
import * as functions from "./functions";
import { invariantValue } from "./invariants";
import { collect } from "./lists";
import * as matrices from "./matrices";
import { transform } from "./transform";

/** UNDEFINED when undefined, which a Boolean never is. A list gives a Sequence; a domain, its Ranges or its values. */
export function evaluate(term: Term): Value {
  const value = evaluateStrictly(term);
  return value == UNDEFINED && typeOf(term) == mk.TBool ? 0 : value;
}

/** The value of an argument. One that stays the same while the term's quantified variables vary is worked out once. */
export function evaluateIn(term: Term, part: Term): Value {
  const op = opOf(part);
  if (op == Op.Var) return boundValue(part);
  if (op == Op.Int) return intValue(part);
  return isClosed(part) && !isClosed(term) ? invariantValue(part) : evaluate(part);
}

/** @inline */
export function operand(term: Term, index: i32): Value {
  return evaluateIn(term, arg(term, index));
}

/** Evaluates every argument from `first` on. One that is None gives UNDEFINED as its item, not as the result. */
function operands(term: Term, first: i32): Value {
  const values = newBox(Shape.Tuple, arity(term) - first);
  for (let i = first; i < arity(term); i++) {
    const absent = arg(term, i) == mk.None;
    const value = absent ? UNDEFINED : operand(term, i);
    if (value == UNDEFINED && !absent) return UNDEFINED;
    setItem(values, i - first, value);
  }
  return values;
}

function evaluateStrictly(term: Term): Value {
  switch (opOf(term)) {
    case Op.Int:
      return intValue(term);
    case Op.True:
      return 1;
    case Op.False:
      return 0;
    case Op.Var:
      return boundValue(term);
    case Op.DBool:
    case Op.DInt:
    case Op.DIntOf:
      return rangesOf(term);
    case Op.DTuple:
    case Op.DVariant:
    case Op.DMatrix:
    case Op.DSet:
    case Op.DMSet:
    case Op.DFunction:
    case Op.DSequence:
    case Op.DRelation:
    case Op.DPartition:
    case Op.DPermutation:
      return valuesOf(term);
    case Op.Empty:
    case Op.List:
    case Op.Concat:
    case Op.Each:
    case Op.For:
    case Op.When:
    case Op.Members:
    case Op.Subsets:
      return collect(term);
    case Op.And:
    case Op.Or:
    case Op.Xor:
    case Op.Sum:
    case Op.Product:
    case Op.Min:
    case Op.Max:
      return aggregate(term);
    case Op.Tuple:
      return operands(term, 0);
    case Op.Variant: {
      const value = evaluateIn(term, Variant.value(term));
      return value == UNDEFINED ? UNDEFINED : twoOf(Shape.Variant, intValue(Variant.position(term)), value);
    }
    case Op.Imply:
      return evaluateIn(term, Imply.left(term)) ? evaluateIn(term, Imply.right(term)) : 1;
    case Op.CatchUndef: {
      const value = evaluateIn(term, CatchUndef.value(term));
      return value == UNDEFINED ? evaluateIn(term, CatchUndef.fallback(term)) : value;
    }
    case Op.If:
      return evaluateIn(term, evaluateIn(term, If.condition(term)) ? If.then(term) : If.otherwise(term));
    case Op.MapMatrix:
      return matrices.mapMatrix(term);
    case Op.InDomain:
    case Op.Satisfies:
    case Op.DomainSize:
      return askDomain(term);
    case Op.Restrict:
      return functions.restrict(evaluateIn(term, Restrict.mapping(term)), Restrict.domain(term));
    case Op.Transform:
      return transform(
        evaluateIn(term, Transform.permutation(term)),
        evaluateIn(term, Transform.value(term)),
        Transform.shape(term),
      );
  }
  const op = opOf(term);
  if (isGlobalOp(op)) {
    const values = operands(term, 0);
    return values == UNDEFINED ? UNDEFINED : i64(globalHolds(term, values));
  }
  if (isUnaryOp(op)) {
    const a = evaluateIn(term, AnyUnary.operand(term));
    return a == UNDEFINED ? UNDEFINED : applyUnary(term, a);
  }
  if (isBinaryOp(op)) {
    const a = evaluateIn(term, AnyBinary.left(term));
    if (a == UNDEFINED) return UNDEFINED;
    const b = evaluateIn(term, AnyBinary.right(term));
    return b == UNDEFINED ? UNDEFINED : applyBinary(term, a, b);
  }
  if (op != Op.Slice && op != Op.Project) return unknown(term);
  const a = evaluateIn(term, op == Op.Slice ? Slice.matrix(term) : Project.relation(term));
  const rest = a == UNDEFINED ? UNDEFINED : operands(term, 1);
  if (rest == UNDEFINED) return UNDEFINED;
  return op == Op.Slice ? matrices.slice(a, item(rest, 0), item(rest, 1)) : collections.project(a, rest);
}

function applyUnary(term: Term, a: Value): Value {
  switch (opOf(term)) {
    case Op.Not:
      return a ^ 1;
    case Op.ToInt:
    case Op.ToSequence:
    case Op.Parts:
      return a;
    case Op.Negate:
      return -a;
    case Op.Abs:
      return abs(a);
    case Op.Factorial:
      return arithmetic.factorial(a, term);
    case Op.ToMatrix:
      return build.intoMatrix(copyAs(Shape.Matrix, a));
    case Op.ToSet:
    case Op.ToRelation:
      return build.intoSet(copyAs(Shape.Set, a));
    case Op.ToMSet:
      return build.intoMSet(copyAs(Shape.MSet, a));
    case Op.ToFunction:
      return build.intoFunction(functions.alternating(a));
    case Op.ToPartition:
      return build.intoPartition(copyAs(Shape.Set, a));
    case Op.ToPermutation:
      return build.intoPermutation(functions.alternating(a));
    case Op.Card:
      return collections.cardinality(a, sortOf(Card.collection(term)));
    case Op.PowerSet:
      return collections.powerSet(a);
    case Op.Hist:
      return collections.histogram(collections.membersOf(a, sortOf(Hist.collection(term))));
    case Op.Indices:
      return matrices.indexSet(a);
    case Op.Defined:
      return build.intoSet(build.sideOf(a, 0));
    case Op.RangeOf:
      return build.intoSet(build.sideOf(a, 1));
    case Op.Participants:
      return build.participantsOf(a);
    case Op.PermInverse:
      return functions.inverted(a);
    case Op.DomainMin:
    case Op.DomainMax:
      return extremeOf(a, term);
    default:
      return unknown(term);
  }
}

function applyBinary(term: Term, a: Value, b: Value): Value {
  const op = opOf(term);
  switch (op) {
    case Op.Eq:
    case Op.Iff:
      return i64(equal(a, b));
    case Op.Neq:
      return i64(!equal(a, b));
    case Op.Lt:
      return i64(a < b);
    case Op.Leq:
      return i64(a <= b);
    case Op.LexLt:
    case Op.LexLeq:
      return i64(compareIn(Order.Natural, a, b) < i32(op == Op.LexLeq));
    case Op.DotLt:
    case Op.DotLeq:
      return i64(compare(a, b) < i32(op == Op.DotLeq));
    case Op.TildeLt:
    case Op.TildeLeq:
      return i64(compareIn(Order.Tilde, arranged(a, Order.Tilde), arranged(b, Order.Tilde)) < i32(op == Op.TildeLeq));
    case Op.Minus:
      return arithmetic.add(a, -b, term);
    case Op.Div:
      return arithmetic.divide(a, b);
    case Op.Mod:
      return arithmetic.modulo(a, b);
    case Op.Pow:
      return arithmetic.power(a, b, term);
    case Op.Within:
      return inRanges(b, a) ? a : UNDEFINED;
    case Op.Field:
      if (sortOf(Field.value(term)) == Op.TTuple) return item(a, <i32> b);
      return item(a, 0) == b ? item(a, 1) : UNDEFINED;
    case Op.Active:
      return i64(item(a, 0) == b);
    case Op.Matrix:
      return matrices.indexedBy(a, b);
    case Op.Index:
      return matrices.elementAt(a, b, UNDEFINED);
    case Op.ElementId:
      return matrices.elementAt(a, b, b);
    case Op.In:
      return i64(collections.frequency(b, sortOf(In.collection(term)), a) > 0);
    case Op.Freq:
      return collections.frequency(a, sortOf(Freq.collection(term)), b);
    case Op.Subset:
    case Op.SubsetEq:
      return i64(countOf(a) < countOf(b) + i32(op == Op.SubsetEq) && collections.isIncluded(a, b));
    case Op.Union:
    case Op.Intersect:
    case Op.Difference:
      return collections.combine(op, a, b);
    case Op.Image:
      return functions.image(a, b, sortOf(Image.mapping(term)) == Op.TPermutation ? b : UNDEFINED);
    case Op.ImageSet:
      return functions.imageSet(a, b);
    case Op.PreImage:
      return functions.preImage(a, b);
    case Op.Inverse:
      return i64(functions.areInverse(a, b));
    case Op.Subsequence:
      return i64(functions.isSubsequence(a, b));
    case Op.Substring:
      return i64(functions.isSubstring(a, b));
    case Op.Compose:
      return functions.compose(a, b);
    case Op.Together:
      return i64(collections.areTogether(a, b));
    case Op.Apart:
      return i64(!collections.areTogether(a, b) && collections.isIncluded(a, build.participantsOf(b)));
    case Op.Party:
      return collections.party(a, b);
    default:
      return unknown(term);
  }
}

function unknown(term: Term): Value {
  return bug(`${opName(opOf(term))} has no value`, term);
}
