/** A model's objective and search order, from terms in normal form. */
import * as mk from "../generated/make";
import { choose } from "../generated/rules";
import { lowerBound, upperBound } from "../rewrite/bounds";
import { intRange } from "../rewrite/domains";
import { normalise } from "../rewrite/engine";
import { Leaf, newAuxiliary } from "../rewrite/leaves";
import { isScalar } from "../rewrite/predicates";
import { plus, times } from "../rewrite/shapes";
import { arity, int, Term } from "../term/arena";
import { typeOf } from "../term/typing";
import { takeName } from "./names";

/** One integer that orders solutions as the fields of a tuple do, the first counting most. */
export function singleObjective(objective: Term): Term {
  if (isScalar(objective)) return objective;
  let sum = int(0);
  for (let k = 0; k < arity(typeOf(objective)); k++) {
    const field = normalise(mk.Field(objective, int(k)));
    if (k) sum = times(sum, plus(mk.Minus(upperBound(field), lowerBound(field)), int(1)));
    sum = plus(sum, field);
  }
  return normalise(sum);
}

const cutNames: string[] = [];

function newCut(number: i32, domain: Term): Leaf {
  while (cutNames.length <= number) cutNames.push(takeName(`cut${cutNames.length + 1}`));
  return newAuxiliary(cutNames[number], normalise(domain));
}

/**
 * A variable for the solver to branch on in place of an expression. Solvers try the least value first, so the
 * variable of a condition is false where the condition holds.
 */
export function cutFor(number: i32, value: Term, defined: Term): Term {
  const least = typeOf(value) == mk.TBool ? 0 : lowerBound(value);
  const cut = newCut(number, least ? intRange(least, mk.Max(mk.List([least, upperBound(value)]))) : mk.DBool);
  cut.constraint = mk.Eq(cut.variable, least ? choose(defined, value, least) : mk.Not(value));
  return cut.variable;
}
