/** Leaves out of a conjunction the range checks that Essence' makes anyway. This comes after all rewriting. */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { OUTSIDE } from "../rewrite/proofs";
import { arg, argsOf, arity, opOf, Term } from "../term/arena";
import { typeOf } from "../term/typing";

/** Adds `InDomain(index, domain)` for each index that makes the term undefined, or false, when it is out of range. */
function addChecks(term: Term, checks: Set<Term>): void {
  const op = opOf(term);
  if (op == Op.Index) {
    const matrix = OUTSIDE.domainOf(arg(term, 0));
    if (matrix) checks.add(mk.InDomain(arg(term, 1), arg(matrix, 0)));
  }
  if (op == Op.CatchUndef || op == Op.ToInt || op == Op.Loop || op == Op.When) return;
  for (let i = 0; i < arity(term); i++) addChecks(arg(term, i), checks);
}

function comparesIntegers(term: Term): bool {
  const op = opOf(term);
  return op >= Op.Eq && op <= Op.Leq && typeOf(arg(term, 0)) == mk.TInt;
}

export function conjunctsOf(term: Term): Term[] {
  if (opOf(term) != Op.And || opOf(arg(term, 0)) != Op.List) return [term];
  const all = argsOf(arg(term, 0));
  if (!all.some((conjunct) => opOf(conjunct) == Op.Inside)) return all;
  const checks = new Set<Term>();
  for (let i = 0; i < all.length; i++) {
    if (opOf(all[i]) == Op.Index || comparesIntegers(all[i])) addChecks(all[i], checks);
  }
  const kept: Term[] = [];
  for (let i = 0; i < all.length; i++) {
    if (opOf(all[i]) != Op.Inside || !checks.has(mk.InDomain(arg(all[i], 0), arg(all[i], 1)))) kept.push(all[i]);
  }
  return kept;
}
