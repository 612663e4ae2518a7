/** Flattens Boolean expressions to literals. */
import { mark, release } from "../../base/memory";
import { flattenGlobal } from "../../generated/global-flattening";
import { Abs, And, AnyBinary, AnyComparison, Iff, Imply, InDomain, Neq, Not, Or, Xor } from "../../generated/nodes";
import { isGlobalOp, Op } from "../../generated/op";
import { mentions, MENTIONS_FIND, opOf, Term } from "../../term/arena";
import { hasOwnPlace } from "../../term/places";
import { isScalarType, typeOf } from "../../term/typing";
import { Value } from "../../value/value";
import { atMostZero, equal, isZero } from "../network/compare";
import { lexOrdered } from "../network/globals";
import { Linear } from "../network/linear";
import { any, both, either, iff } from "../network/logic";
import { FALSE, network, not, resolve, TRUE } from "../network/node";
import { closeScope, openScope } from "./definedness";
import { membersOf, Sink, unroll } from "./lists";
import { accumulate, constantOf, flatten, flattenPartial, membership, unsupported } from "./values";

/** `posted` promises that the literal will be made a constraint, so it need only be right where it is true. */
export function literalOf(term: Term, posted: bool = false): Value {
  if (!mentions(term, MENTIONS_FIND)) return i64(constantOf(term) == TRUE);
  const origin = network.origin;
  if (hasOwnPlace(term)) network.origin = term;
  const outer = openScope(posted);
  const region = mark();
  const literal = dispatch(term, posted);
  release(region);
  network.origin = origin;
  return both(closeScope(outer), literal);
}

/** Gathers a disjunction of the members, or of their negations. */
class Disjunction extends Sink {
  literals: Value[] = [];
  private decided: bool = false;

  constructor(private flip: i64) {
    super();
  }

  value(member: Value): void {
    const literal = resolve(member) ^ this.flip;
    if (literal == TRUE) this.decided = true;
    if (literal != FALSE) this.literals.push(literal);
  }

  override term(member: Term): void {
    if (!this.decided) this.value(literalOf(member));
  }
}

function anyOf(list: Term, flip: i64): Value {
  const disjunction = new Disjunction(flip);
  unroll(list, disjunction);
  return any(disjunction.literals);
}

function parity(literals: Value[]): Value {
  for (let i = 0; i + 1 < literals.length; i += 2) literals.push(not(iff(literals[i], literals[i + 1])));
  return literals.length ? literals[literals.length - 1] : FALSE;
}

function difference(comparison: Term): Linear {
  if (!isScalarType(typeOf(AnyComparison.left(comparison)))) unsupported(comparison);
  return accumulate(accumulate(new Linear(), AnyComparison.left(comparison), 1), AnyComparison.right(comparison), -1);
}

/** `|a| != c` is two disequalities, which propagate more than an absolute value does, and cost less. */
function unequal(term: Term): Value {
  const left = Neq.left(term);
  if (opOf(left) != Op.Abs || mentions(Neq.right(term), MENTIONS_FIND)) return not(isZero(difference(term)));
  const signed = flatten(Abs.operand(left));
  const distance = flatten(Neq.right(term));
  return distance < 0 ? TRUE : not(either(equal(signed, distance), equal(signed, -distance)));
}

function dispatch(term: Term, posted: bool): Value {
  const op = opOf(term);
  if (isGlobalOp(op)) return flattenGlobal(term, posted);
  switch (op) {
    case Op.Not:
      return not(literalOf(Not.operand(term)));
    case Op.And:
      return not(anyOf(And.list(term), 1));
    case Op.Or:
      return anyOf(Or.list(term), 0);
    case Op.Xor:
      return parity(membersOf(Xor.list(term)));
    case Op.Imply: {
      const premise = literalOf(Imply.left(term));
      return premise == FALSE ? TRUE : either(not(premise), literalOf(Imply.right(term)));
    }
    case Op.Iff:
      return iff(literalOf(Iff.left(term)), literalOf(Iff.right(term)));
    case Op.Eq:
      return isZero(difference(term));
    case Op.Neq:
      return unequal(term);
    case Op.Leq:
      return atMostZero(difference(term));
    case Op.Lt:
      return atMostZero(difference(term).add(1));
    case Op.LexLt:
    case Op.LexLeq:
      return lexOrdered(membersOf(AnyBinary.left(term)), membersOf(AnyBinary.right(term)), op == Op.LexLt, posted);
    case Op.InDomain:
      if (!isScalarType(typeOf(InDomain.value(term)))) unsupported(term);
      return membership(flatten(InDomain.value(term)), InDomain.domain(term));
    default:
      return flattenPartial(term);
  }
}
