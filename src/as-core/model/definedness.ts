/**
 * Makes undefinedness explicit, once, before any rule runs: each Boolean gains the conditions under which its
 * operands are defined. After this an undefined term is always masked by a false condition, so rules may give it
 * any value.
 */
import * as mk from "../generated/make";
import { AnyBinder, CatchUndef, If, Partial, When } from "../generated/nodes";
import { isExpressionOp, Op } from "../generated/op";
import { isPartial } from "../generated/partial";
import { precondition } from "../generated/preconditions";
import { ifThenElse } from "../generated/rules";
import { both } from "../rewrite/shapes";
import { arg, argsOf, arity, node, opOf, Term } from "../term/arena";
import { withBody } from "../term/parts";
import { typeOf } from "../term/typing";

const totals = new Map<Term, Term>();
const conditions = new Map<Term, Term>();

function isBoolean(term: Term): bool {
  return isExpressionOp(opOf(term)) && typeOf(term) == mk.TBool;
}

/** The same value wherever the term is defined. A Boolean always is. */
export function total(term: Term): Term {
  if (!arity(term)) return term;
  if (totals.has(term)) return totals.get(term);
  let result: Term;
  if (opOf(term) == Op.Partial) result = Partial.value(term);
  else if (opOf(term) == Op.CatchUndef) {
    const value = CatchUndef.value(term);
    const defined = definedness(value);
    result = defined == mk.True ? total(value) : ifThenElse(defined, total(value), total(CatchUndef.fallback(term)));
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

function onlyIf(condition: Term, need: Term): Term {
  return need == mk.True ? need : mk.Imply(condition, need);
}

function conditionOf(term: Term): Term {
  const op = opOf(term);
  if (op == Op.Partial) return Partial.condition(term);
  if (op == Op.CatchUndef) {
    return mk.Or(mk.List([definedness(CatchUndef.value(term)), definedness(CatchUndef.fallback(term))]));
  }
  if (op == Op.If) {
    const condition = total(If.condition(term));
    return both(
      onlyIf(condition, definedness(If.then(term))),
      onlyIf(mk.Not(condition), definedness(If.otherwise(term))),
    );
  }
  if (op == Op.When) {
    const body = definedness(When.body(term));
    return body == mk.True ? body : mk.Imply(total(When.condition(term)), body);
  }
  if (op == Op.Each || op == Op.EachAs || op == Op.For || op == Op.MapMatrix) {
    const body = definedness(AnyBinder.body(term));
    if (body == mk.True) return definedness(AnyBinder.source(term));
    const everywhere = op == Op.MapMatrix
      ? mk.For(AnyBinder.variable(term), mk.Members(total(AnyBinder.source(term))), mk.List([body]))
      : withBody(total(term), mk.List([body]));
    return both(definedness(AnyBinder.source(term)), mk.And(everywhere));
  }
  const all: Term[] = [];
  for (let i = 0; i < arity(term); i++) if (definedness(arg(term, i)) != mk.True) all.push(definedness(arg(term, i)));
  if (isPartial(term)) all.push(precondition(withTotalArguments(term)));
  return all.length > 1 ? mk.And(mk.List(all)) : all.length ? all[0] : mk.True;
}

/** For the evaluator, whose variables can hold an undefined value. */
export function withoutPartials(term: Term): Term {
  if (opOf(term) == Op.Partial) return Partial.value(term);
  if (!arity(term)) return term;
  const args = argsOf(term);
  for (let i = 0; i < args.length; i++) args[i] = withoutPartials(args[i]);
  return node(opOf(term), args);
}
