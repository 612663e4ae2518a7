/**
 * Makes undefinedness explicit, once, before any rule runs: each Boolean gains the conditions under which its
 * operands are defined. After this an undefined term is always masked by a false condition, so rules may give it
 * any value.
 */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { areDisjoint, count, ifThenElse, isFunctional, listsPointsOnce, nonEmpty } from "../generated/rules";
import { both, withBody } from "../rewrite/shapes";
import { arg, argsOf, arity, int, lastArg, node, opOf, Term } from "../term/arena";
import { sortOf, typeOf } from "../term/typing";
import { fresh } from "../term/variables";

const totals = new Map<Term, Term>();
const conditions = new Map<Term, Term>();

export function isExpression(term: Term): bool {
  return opOf(term) >= Op.ToMatrix && opOf(term) <= Op.DomainMax;
}

function isBoolean(term: Term): bool {
  return isExpression(term) && typeOf(term) == mk.TBool;
}

/** The same value wherever the term is defined. A Boolean always is. */
export function total(term: Term): Term {
  if (!arity(term)) return term;
  if (totals.has(term)) return totals.get(term);
  let result: Term;
  if (opOf(term) == Op.Partial) result = arg(term, 1);
  else if (opOf(term) == Op.CatchUndef) {
    const defined = definedness(arg(term, 0));
    result = defined == mk.True ? total(arg(term, 0)) : ifThenElse(defined, total(arg(term, 0)), total(arg(term, 1)));
  } else result = isBoolean(term) ? both(conditionOf(term), withTotalArguments(term)) : withTotalArguments(term);
  totals.set(term, result);
  return result;
}

function withTotalArguments(term: Term): Term {
  const args = argsOf(term);
  for (let i = 0; i < args.length; i++) args[i] = total(args[i]);
  return node(opOf(term), args);
}

/** The condition under which the term is defined. */
export function definedness(term: Term): Term {
  if (!arity(term) || isBoolean(term)) return mk.True;
  if (!conditions.has(term)) conditions.set(term, conditionOf(term));
  return conditions.get(term);
}

function conditionOf(term: Term): Term {
  const op = opOf(term);
  if (op == Op.Partial) return arg(term, 0);
  if (op == Op.CatchUndef) return mk.Or(mk.List([definedness(arg(term, 0)), definedness(arg(term, 1))]));
  if (op == Op.When) {
    const body = definedness(arg(term, 1));
    return body == mk.True ? body : mk.Imply(total(arg(term, 0)), body);
  }
  if (op == Op.Each || op == Op.EachAs || op == Op.For || op == Op.MapMatrix) {
    const body = definedness(lastArg(term));
    if (body == mk.True) return definedness(arg(term, 1));
    const everywhere = op == Op.MapMatrix
      ? mk.For(arg(term, 0), mk.Members(total(arg(term, 1))), mk.List([body]))
      : withBody(total(term), mk.List([body]));
    return both(definedness(arg(term, 1)), mk.And(everywhere));
  }
  const all: Term[] = [];
  for (let i = 0; i < arity(term); i++) if (definedness(arg(term, i)) != mk.True) all.push(definedness(arg(term, i)));
  const own = precondition(term);
  if (own != mk.True) all.push(own);
  return all.length > 1 ? mk.And(mk.List(all)) : all.length ? all[0] : mk.True;
}

/** What an operator asks of operands that are defined. */
function precondition(term: Term): Term {
  const a = total(arg(term, 0));
  const b = arity(term) > 1 ? total(arg(term, 1)) : 0;
  switch (opOf(term)) {
    case Op.Div:
    case Op.Mod:
      return mk.Neq(b, int(0));
    case Op.Pow:
      return mk.Leq(int(0), b);
    case Op.Min:
    case Op.Max:
      return opOf(a) == Op.List ? mk.True : nonEmpty(a);
    case Op.DomainMin:
    case Op.DomainMax:
      return mk.Or(mk.Each(fresh(mk.TInt), a, mk.List([mk.True])));
    case Op.Within:
      return mk.InDomain(a, b);
    case Op.Index:
      return mk.IsIndex(a, b);
    case Op.Field:
      return sortOf(a) == Op.TVariant ? mk.Active(a, b) : mk.True;
    case Op.Image:
      return sortOf(a) == Op.TPermutation ? mk.True : mk.IsArgument(a, b);
    case Op.Matrix:
      return mk.Eq(mk.DomainSize(a), count(b));
    case Op.ToFunction:
      return isFunctional(a);
    case Op.Union:
      return sortOf(a) == Op.TFunction ? isFunctional(mk.Concat([mk.Members(a), mk.Members(b)])) : mk.True;
    case Op.ToPartition:
      return areDisjoint(a);
    case Op.ToPermutation:
      return listsPointsOnce(a);
    case Op.Transform:
      return mk.Transformable(a, b, arg(term, 2));
    default:
      return mk.True;
  }
}

/** For the evaluator, whose variables can hold an undefined value. */
export function withoutPartials(term: Term): Term {
  if (opOf(term) == Op.Partial) return arg(term, 1);
  if (!arity(term)) return term;
  const args = argsOf(term);
  for (let i = 0; i < args.length; i++) args[i] = withoutPartials(args[i]);
  return node(opOf(term), args);
}
