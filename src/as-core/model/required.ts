/** Marks the counting and scheduling constraints that must hold whatever the finds are, since only those stay global. */
import * as mk from "../generated/make";
import { And, AnyBinder, Imply, When } from "../generated/nodes";
import { Op } from "../generated/op";
import { isStatic } from "../rewrite/predicates";
import { argsOf, node, opOf, Term } from "../term/arena";
import { bodyOf, withBody } from "../term/parts";

/** Lettings can put one term in a constraint very many times. */
const marked = new Map<Term, Term>();

export function withRequired(constraint: Term): Term {
  const op = opOf(constraint);
  if (op == Op.Gcc || op == Op.AtLeast || op == Op.AtMost) return mk.Required(constraint);
  if (op == Op.Disjunctive || op == Op.Cumulative) return mk.Required(constraint);
  if (op == Op.Imply && isStatic(Imply.left(constraint))) {
    return mk.Imply(Imply.left(constraint), withRequired(Imply.right(constraint)));
  }
  if (op != Op.And || isStatic(constraint)) return constraint;
  if (!marked.has(constraint)) marked.set(constraint, mk.And(allRequired(And.list(constraint))));
  return marked.get(constraint);
}

function allRequired(list: Term): Term {
  const op = opOf(list);
  if (op == Op.Each || op == Op.EachAs || op == Op.For || op == Op.When) {
    const isKnown = isStatic(op == Op.When ? When.condition(list) : AnyBinder.source(list));
    return isKnown ? withBody(list, allRequired(bodyOf(list))) : list;
  }
  if (op != Op.List && op != Op.Concat) return list;
  const parts = argsOf(list);
  for (let i = 0; i < parts.length; i++) parts[i] = op == Op.List ? withRequired(parts[i]) : allRequired(parts[i]);
  return node(op, parts);
}
