/** Tells a quantifier over time from its body, so that it need not be unrolled. */
import { AnyBinary, AnyBinder, Each } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { arg, arity, kindOf, mentions, MENTIONS_FIND, opOf, Term, VariableKind } from "../../term/arena";
import { isFreeIn } from "../../term/variables";
import { isSelection } from "./apply";

/** What the body does with the variable, as bits. */
const ORDERS_IT = 1;
const SELECTS_BY_IT = 2;

/** Whether the loop's variable is ordered against something unknown within a sum, and picks no part of a find. */
export function isOverMoments(loop: Term): bool {
  return usesOf(AnyBinder.variable(loop), AnyBinder.body(loop), false, new Set<Term>()) == ORDERS_IT;
}

/** A variable that goes through the members of a find is as unknown as the find. */
function mayBeUnknown(term: Term, variable: Term): bool {
  if (mentions(term, MENTIONS_FIND)) return true;
  if (opOf(term) == Op.Var) return term != variable && kindOf(term) == VariableKind.Quantified;
  for (let i = 0; i < arity(term); i++) if (mayBeUnknown(arg(term, i), variable)) return true;
  return false;
}

/** As in `capacity[machine[t], now]`. */
function isLookUpByFind(term: Term): bool {
  while (isSelection(opOf(term))) term = AnyBinary.left(term);
  return !mentions(term, MENTIONS_FIND);
}

function usesOf(variable: Term, term: Term, isCounted: bool, seen: Set<Term>): i32 {
  if (!arity(term) || !isFreeIn(variable, term) || seen.has(term)) return 0;
  seen.add(term);
  const op = opOf(term);
  const selects = isSelection(op) || op == Op.Project || op == Op.Slice || op == Op.In || op == Op.PreImage;
  if (selects && mentions(term, MENTIONS_FIND) && !isLookUpByFind(term)) return SELECTS_BY_IT;
  if (op == Op.Each && isFreeIn(variable, Each.domain(term))) return SELECTS_BY_IT;
  let uses = isCounted && (op == Op.Lt || op == Op.Leq || op == Op.InDomain) && mayBeUnknown(term, variable)
    ? ORDERS_IT
    : 0;
  const counts = isCounted || (op == Op.Sum || op == Op.Card) && mentions(term, MENTIONS_FIND);
  for (let i = 0; i < arity(term); i++) uses |= usesOf(variable, arg(term, i), counts, seen);
  return uses;
}
