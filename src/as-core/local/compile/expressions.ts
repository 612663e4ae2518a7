/**
 * Compiles a term to a form. The variables around it are bound, as for the evaluator, but to forms. The result is
 * UNDEFINED if the term always is, or if compiling is stuck.
 */
import { mark, release } from "../../base/memory";
import { evaluate } from "../../eval/evaluate";
import { invariantValue } from "../../eval/invariants";
import { compileGlobal } from "../../generated/global-violation";
import * as mk from "../../generated/make";
import {
  AnyBinary,
  AnyBinder,
  AnyConversion,
  AnyUnary,
  If,
  Matrix,
  Project,
  Slice,
  Variant,
} from "../../generated/nodes";
import { isBinaryOp, isFoldOp, isGlobalOp, isUnaryOp, Op } from "../../generated/op";
import { arg, arity, bind, boundValue, intValue, mentions, MENTIONS_FIND, opOf, Term } from "../../term/arena";
import { isScalarType, typeOf } from "../../term/typing";
import { freeVariables, isClosed } from "../../term/variables";
import { sizeOfRanges } from "../../value/ranges";
import { isBox, Shape, UNDEFINED, Value } from "../../value/value";
import { and, implies, not, within } from "../network/logic";
import { Form, isConstant, WIDE } from "../network/node";
import { choose, open } from "./choice";
import { distinctCount, listOf, numbered, project, setOf } from "./collections";
import { context } from "./context";
import { precedes } from "./equality";
import { fallBack } from "./fallback";
import { Group, newList, tupleOf } from "./group";
import { compileList } from "./lists";
import { applyBinary, applyUnary } from "./operators";
import { compileFold, fixedList } from "./scalars";
import { interval, universeOfRanges } from "./universe";

/** Whether the evaluator can give its value now, once and for all. */
export function isStatic(term: Term): bool {
  if (mentions(term, MENTIONS_FIND)) return false;
  const free = freeVariables(term);
  for (let i = 0; i < arity(free); i++) if (!isConstant(boundValue(arg(free, i)))) return false;
  return true;
}

export function constantOf(term: Term): Value {
  if (opOf(term) == Op.Int) return intValue(term);
  if (isClosed(term)) return invariantValue(term);
  const start = mark();
  const value = evaluate(term);
  if (!isBox(value)) release(start);
  return value;
}

/** What a letting that depends on a find stands for; any other term is itself. */
export function resolved(term: Term): Term {
  while (opOf(term) == Op.Var && context.lettings.has(term)) term = context.lettings.get(term);
  return term;
}

export function compile(term: Term): Form {
  if (context.stuck) return UNDEFINED;
  term = resolved(term);
  if (opOf(term) == Op.Var) return boundValue(term);
  if (isStatic(term)) return constantOf(term);
  if (!isClosed(term)) return compileOrFallBack(term);
  if (!context.forms.has(term)) {
    const from = context.conditions.length;
    const form = compileOrFallBack(term);
    if (context.stuck) return UNDEFINED;
    context.forms.set(term, form);
    context.definedness.set(term, context.takeConditions(from));
  }
  context.need(context.definedness.get(term));
  return context.forms.get(term);
}

export function compileGuard(condition: Term): Form {
  const outer = context.inGuard;
  context.inGuard = true;
  const bit = compile(condition);
  context.inGuard = outer;
  return bit;
}

function compileOrFallBack(term: Term): Form {
  const from = context.conditions.length;
  let form = compileOperator(term);
  if (context.stuck) {
    if (context.exhausted || !isScalarType(typeOf(term))) return UNDEFINED;
    context.stuck = false;
    context.conditions.length = from;
    form = fallBack(term);
  }
  if (typeOf(term) != mk.TBool) return form;
  const defined = context.takeConditions(from);
  return form == UNDEFINED ? 0 : and(defined, form);
}

function compileOperator(term: Term): Form {
  const op = opOf(term);
  if (isFoldOp(op)) return compileFold(term);
  if (isGlobalOp(op)) return compileGlobal(term);
  switch (op) {
    case Op.ToMatrix:
    case Op.ToSequence:
    case Op.ToSet:
    case Op.ToRelation:
    case Op.ToMSet:
      return convert(op, compileList(AnyConversion.list(term)));
    case Op.Matrix:
      return compileMatrix(term);
    case Op.Tuple: {
      const fields = compileArguments(term, 0);
      return fields === null ? UNDEFINED : tupleOf(fields);
    }
    case Op.Project: {
      const relation = compile(Project.relation(term));
      const columns = compileArguments(term, 1);
      return relation == UNDEFINED || columns === null ? UNDEFINED : project(open(relation), columns);
    }
    case Op.Variant: {
      const variant = new Group(Shape.Variant).over(interval(<i32> intValue(Variant.position(term)), 1));
      variant.push(1, compile(Variant.value(term)));
      return variant.members[0] == UNDEFINED ? UNDEFINED : variant.form;
    }
    case Op.Imply: {
      const condition = compileGuard(AnyBinary.left(term));
      const consequence = condition ? compile(AnyBinary.right(term)) : 1;
      return context.stuck ? UNDEFINED : implies(condition, consequence);
    }
    case Op.CatchUndef:
      return compileCatch(term);
    case Op.If:
      return compileIf(term);
    case Op.LexLt:
    case Op.LexLeq:
      return precedes(fixedList(AnyBinary.left(term)), fixedList(AnyBinary.right(term)), op == Op.LexLeq);
    case Op.Slice:
      return compileSlice(term);
    case Op.MapMatrix:
      return compileMap(term);
    case Op.Within:
    case Op.InDomain:
      return compileWithin(term);
    case Op.Card:
      if (opOf(AnyUnary.operand(term)) == Op.ToSet || opOf(AnyUnary.operand(term)) == Op.RangeOf) {
        return countDistinct(AnyUnary.operand(term));
      }
      break;
    case Op.Restrict:
    case Op.ToFunction:
    case Op.ToPartition:
    case Op.ToPermutation:
    case Op.DomainSize:
    case Op.DomainMin:
    case Op.DomainMax:
      return context.giveUp();
  }
  if (isUnaryOp(op)) {
    const operand = compile(AnyUnary.operand(term));
    return operand == UNDEFINED ? UNDEFINED : applyUnary(term, operand);
  }
  if (!isBinaryOp(op)) return context.giveUp();
  const left = compile(AnyBinary.left(term));
  const right = left == UNDEFINED ? UNDEFINED : compile(AnyBinary.right(term));
  return right == UNDEFINED ? UNDEFINED : applyBinary(term, left, right);
}

/** Null if one is undefined. One that is None gives UNDEFINED. */
function compileArguments(term: Term, first: i32): Form[] | null {
  const forms = new Array<Form>(arity(term) - first);
  for (let i = 0; i < forms.length; i++) {
    const part = arg(term, first + i);
    forms[i] = part == mk.None ? UNDEFINED : compile(part);
    if (forms[i] == UNDEFINED && part != mk.None) return null;
  }
  return forms;
}

function convert(op: Op, list: Group): Form {
  if (context.stuck) return UNDEFINED;
  if (op == Op.ToSet || op == Op.ToRelation) return setOf(list, false).form;
  if (op != Op.ToMSet) return numbered(op == Op.ToMatrix ? Shape.Matrix : Shape.Sequence, list);
  list.shape = Shape.MSet;
  list.ordered = list.length < 2;
  return list.form;
}

/** The size of a ToSet or a RangeOf. */
function countDistinct(set: Term): Form {
  if (opOf(set) == Op.ToSet) return distinctCount(compileList(AnyConversion.list(set)));
  const mapping = compile(AnyUnary.operand(set));
  return mapping == UNDEFINED ? UNDEFINED : distinctCount(listOf(open(mapping).guards, open(mapping).members));
}

function compileMatrix(term: Term): Form {
  if (!isStatic(Matrix.domain(term))) return context.giveUp();
  const indices = constantOf(Matrix.domain(term));
  const elements = fixedList(Matrix.list(term));
  if (context.stuck || indices == UNDEFINED || sizeOfRanges(indices) != elements.length) return UNDEFINED;
  const matrix = new Group(Shape.Matrix).over(universeOfRanges(indices));
  for (let i = 0; i < elements.length; i++) matrix.push(1, elements[i]);
  return matrix.form;
}

function compileCatch(term: Term): Form {
  const from = context.conditions.length;
  const value = compile(AnyBinary.left(term));
  const conditions = context.takeConditions(from);
  const defined = value == UNDEFINED ? 0 : conditions;
  if (defined == 1) return value;
  const fallback = compile(AnyBinary.right(term));
  if (!defined || context.stuck) return fallback;
  if (fallback == UNDEFINED) context.need(0);
  context.guardConditions(from, not(defined));
  return fallback == UNDEFINED ? value : choose(defined, value, fallback);
}

/** A branch, which need only be defined where it is taken. */
function compileBranch(term: Term, isTaken: Form): Form {
  const from = context.conditions.length;
  const form = isTaken ? compile(term) : UNDEFINED;
  if (form == UNDEFINED) context.need(0);
  context.guardConditions(from, isTaken);
  return form;
}

function compileIf(term: Term): Form {
  const condition = compileGuard(If.condition(term));
  if (context.stuck) return UNDEFINED;
  const then = compileBranch(If.then(term), condition);
  const otherwise = compileBranch(If.otherwise(term), not(condition));
  if (context.stuck) return UNDEFINED;
  if (then == UNDEFINED || otherwise == UNDEFINED) return then == UNDEFINED ? otherwise : then;
  // As two implications, a constraint keeps the degree of violation of the branch that is taken.
  if (typeOf(term) == mk.TBool) return and(implies(condition, then), implies(not(condition), otherwise));
  return choose(condition, then, otherwise);
}

function compileSlice(term: Term): Form {
  const form = compile(Slice.matrix(term));
  const bounds = compileArguments(term, 1);
  if (form == UNDEFINED || bounds === null) return UNDEFINED;
  const matrix = open(form);
  const low = bounds[0] == UNDEFINED ? -WIDE : bounds[0];
  const high = bounds[1] == UNDEFINED ? WIDE : bounds[1];
  if (matrix.universe === null || !isConstant(low) || !isConstant(high)) return context.giveUp();
  const kept = newList();
  for (let i = 0; i < matrix.length; i++) {
    if (matrix.keys[i] >= low && matrix.keys[i] <= high) kept.push(matrix.guards[i], matrix.members[i]);
  }
  return numbered(Shape.Matrix, kept);
}

function compileMap(term: Term): Form {
  const form = compile(AnyBinder.source(term));
  if (form == UNDEFINED) return UNDEFINED;
  const matrix = open(form);
  if (matrix.universe === null || !matrix.isWhole) return context.giveUp();
  const mapped = new Group(Shape.Matrix).over(matrix.universe!);
  const variable = AnyBinder.variable(term);
  const outer = boundValue(variable);
  for (let i = 0; i < matrix.length; i++) {
    bind(variable, matrix.members[i]);
    mapped.push(1, compile(AnyBinder.body(term)));
  }
  bind(variable, outer);
  return mapped.members.includes(UNDEFINED) ? UNDEFINED : mapped.form;
}

/** Within or InDomain. */
function compileWithin(term: Term): Form {
  if (!isStatic(AnyBinary.right(term)) || !isScalarType(typeOf(AnyBinary.left(term)))) return context.giveUp();
  const value = compile(AnyBinary.left(term));
  const ranges = constantOf(AnyBinary.right(term));
  if (value == UNDEFINED || ranges == UNDEFINED) return UNDEFINED;
  if (opOf(term) == Op.InDomain) return within(value, ranges);
  context.need(within(value, ranges));
  return value;
}
