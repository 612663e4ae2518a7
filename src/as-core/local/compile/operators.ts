/** The operators of one or two arguments, applied to forms. Any that is not here is left to the evaluator. */
import { AnyBinary, AnyUnary } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { opOf, Term } from "../../term/arena";
import { sortOf } from "../../term/typing";
import { Shape, UNDEFINED } from "../../value/value";
import { finishAbs, plus, power, quotient, remainder } from "../network/arithmetic";
import { draft } from "../network/draft";
import { and, atMost, not, same } from "../network/logic";
import { Form, hasTag, isScalar, Tag } from "../network/node";
import { choose, fieldOf, found, hasKey, lookUp, open, sizeOf } from "./choice";
import * as collections from "./collections";
import { context } from "./context";
import { equalForms, equation, included, isSubBag, pairLeaves, precedes } from "./equality";
import { lessOrEqual } from "./scalars";
import { located } from "./universe";

export function applyUnary(term: Term, a: Form): Form {
  switch (opOf(term)) {
    case Op.Not:
      return not(a);
    case Op.ToInt:
    case Op.Parts:
      return a;
    case Op.Negate:
      return plus(0, a, -1);
    case Op.Abs:
      draft.begin().add(a);
      return finishAbs();
    case Op.Card:
      return sortOf(AnyUnary.operand(term)) == Op.TPartition ? collections.participants(open(a)).size : sizeOf(a);
    case Op.Defined:
      return collections.keysWhere(open(a), open(a).guards).form;
    case Op.RangeOf:
      return collections.setOf(collections.listOf(open(a).guards, open(a).members), false).form;
    case Op.Participants:
      return collections.participants(open(a)).form;
    default:
      return context.giveUp();
  }
}

export function applyBinary(term: Term, a: Form, b: Form): Form {
  const op = opOf(term);
  switch (op) {
    case Op.Eq:
    case Op.Iff:
      return equation(a, b);
    case Op.Neq:
      return not(equalForms(a, b));
    case Op.Lt:
    case Op.Leq:
      return lessOrEqual(a, b, i64(op == Op.Lt), context.inGuard);
    case Op.DotLt:
    case Op.DotLeq:
    case Op.TildeLt:
    case Op.TildeLeq:
      return ordered(op, a, b);
    case Op.Minus:
      return plus(a, b, -1);
    case Op.Div:
    case Op.Mod:
      context.need(not(same(b, 0)));
      return op == Op.Div ? quotient(a, b) : remainder(a, b);
    case Op.Pow:
      context.need(atMost(0, b));
      return power(a, b);
    case Op.Field:
      return sortOf(AnyBinary.left(term)) == Op.TTuple ? fieldOf(a, <i32> b) : image(a, b);
    case Op.Active:
      return hasKey(a, b);
    case Op.Index:
      return image(a, b);
    case Op.Image:
      return sortOf(AnyBinary.left(term)) == Op.TPermutation ? imageOrItself(a, b) : image(a, b);
    case Op.ElementId:
      return imageOrItself(a, b);
    case Op.In:
      return collections.contains(b, a);
    case Op.Freq:
      return collections.frequency(a, b);
    case Op.Subset:
    case Op.SubsetEq:
      return and(
        open(a).shape == Shape.MSet ? isSubBag(open(a), open(b)) : included(open(a), open(b)),
        op == Op.Subset ? atMost(open(a).size, open(b).size, 1) : 1,
      );
    case Op.Union:
    case Op.Intersect:
    case Op.Difference:
      return collections.combine(op, a, b);
    case Op.PreImage:
      return collections.keysWhere(open(a), collections.matches(open(a).guards, open(a).members, b)).form;
    case Op.Inverse:
      return collections.areInverse(open(a), open(b));
    case Op.Together:
      return collections.together(open(a), open(b));
    case Op.Apart:
      return and(not(collections.together(open(a), open(b))), included(open(a), collections.participants(open(b))));
    case Op.Party:
      return collections.party(a, open(b));
    default:
      return context.giveUp();
  }
}

function image(mapping: Form, key: Form): Form {
  const member = lookUp(mapping, key);
  context.need(found);
  return found ? member : UNDEFINED;
}

function imageOrItself(mapping: Form, key: Form): Form {
  const member = lookUp(mapping, key);
  const there = hasTag(mapping, Tag.Group) && open(mapping).listsFixed ? located : found;
  return there ? choose(there, member, key) : key;
}

function ordered(op: Op, a: Form, b: Form): Form {
  const left: Form[] = [];
  const right: Form[] = [];
  if (!isScalar(a) && (op == Op.TildeLt || op == Op.TildeLeq) || !pairLeaves(a, b, left, right)) {
    return context.giveUp();
  }
  return precedes(left, right, op == Op.DotLeq || op == Op.TildeLeq);
}
