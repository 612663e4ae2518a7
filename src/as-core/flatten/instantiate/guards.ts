/** Rearranges comprehensions before they are unrolled, once for each term. */
import { pin } from "../../base/memory";
import * as mk from "../../generated/make";
import { Op } from "../../generated/op";
import {
  arg,
  arity,
  declaredTypeOf,
  mentions,
  MENTIONS_FIND,
  nameOf,
  newVariable,
  opOf,
  smallNode,
  Term,
  text,
  VariableKind,
} from "../../term/arena";
import { isFreeIn, substitute } from "../../term/variables";

const prepared = new Map<Term, Term>();

/** A variable that may hold decision variables, so that nothing that mentions it is given to the evaluator. */
export function standIn(variable: Term): Term {
  return newVariable(text(nameOf(variable)), VariableKind.Find, declaredTypeOf(variable));
}

/** Whether a domain is defined whatever its variables hold. Otherwise skipping it could hide that it is not. */
function isTotal(term: Term): bool {
  switch (opOf(term)) {
    case Op.Index:
    case Op.Div:
    case Op.Mod:
    case Op.Pow:
    case Op.Min:
    case Op.Max:
    case Op.Matrix:
    case Op.Within:
    case Op.DomainMin:
    case Op.DomainMax:
      return false;
  }
  for (let i = 0; i < arity(term); i++) if (!isTotal(arg(term, i))) return false;
  return true;
}

/** `body` under each conjunct of the condition in turn. */
function guardedBy(condition: Term, body: Term): Term {
  if (opOf(condition) != Op.And || opOf(arg(condition, 0)) != Op.List) return mk.When(condition, body);
  const conjuncts = arg(condition, 0);
  for (let i = arity(conjuncts) - 1; i >= 0; i--) body = guardedBy(arg(conjuncts, i), body);
  return body;
}

function hoistGuards(list: Term): Term {
  if (opOf(list) == Op.When) return guardedBy(arg(list, 0), hoistGuards(arg(list, 1)));
  if (opOf(list) != Op.Each) return list;
  const variable = arg(list, 0);
  const movable = isTotal(arg(list, 1));
  const guards: Term[] = [];
  let body = hoistGuards(arg(list, 2));
  for (; opOf(body) == Op.When; body = arg(body, 1)) guards.push(arg(body, 0));
  for (let i = guards.length - 1; i >= 0; i--) {
    if (!movable || isFreeIn(variable, guards[i])) body = mk.When(guards[i], body);
  }
  body = mk.Each(variable, arg(list, 1), body);
  for (let i = guards.length - 1; i >= 0; i--) {
    if (movable && !isFreeIn(variable, guards[i])) body = mk.When(guards[i], body);
  }
  return body;
}

function withStandIn(binder: Term): Term {
  if (!mentions(arg(binder, 1), MENTIONS_FIND) || mentions(arg(binder, 0), MENTIONS_FIND)) return binder;
  const variable = standIn(arg(binder, 0));
  return smallNode(opOf(binder), variable, arg(binder, 1), substitute(arg(binder, 2), arg(binder, 0), variable));
}

/** An Each with every guard as far out as it can go; a For or MapMatrix with a stand-in if it needs one. */
export function prepare(binder: Term): Term {
  if (!prepared.has(binder)) {
    prepared.set(binder, opOf(binder) == Op.Each ? hoistGuards(binder) : withStandIn(binder));
    pin();
  }
  return prepared.get(binder);
}
