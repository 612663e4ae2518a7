/** A model's objective and search order, from terms in normal form. */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { choose } from "../generated/rules";
import { lowerBound, upperBound } from "../rewrite/bounds";
import { intRange } from "../rewrite/domains";
import { normalise } from "../rewrite/engine";
import { Leaf, newAuxiliary } from "../rewrite/leaves";
import { isScalar } from "../rewrite/predicates";
import { plus, times } from "../rewrite/shapes";
import { arity, int, intValue, opOf, Term } from "../term/arena";
import { typeOf } from "../term/typing";
import { INT_LIMIT } from "../value/value";
import { takeName } from "./names";

/** Whether the constants among the bounds of these aims would by themselves overflow, if they were made one integer. */
function outgrowsIntegers(aims: Term[]): bool {
  let reach: f64 = 0;
  for (let k = 0; k < aims.length; k++) {
    const low = normalise(lowerBound(aims[k]));
    const high = normalise(upperBound(aims[k]));
    const least = opOf(low) == Op.Int ? <f64> intValue(low) : 0;
    const most = opOf(high) == Op.Int ? <f64> intValue(high) : least;
    reach = reach * (abs(most - least) + 1) + max(1, max(-least, most));
  }
  return reach >= <f64> INT_LIMIT;
}

/**
 * One integer that orders solutions as the fields of a tuple do, the first counting most. Where there is none, the
 * fields stay a list, and are solved for one at a time.
 */
export function singleObjective(objective: Term): Term {
  if (isScalar(objective)) return objective;
  const fields: Term[] = [];
  for (let k = 0; k < arity(typeOf(objective)); k++) fields.push(normalise(mk.Field(objective, int(k))));
  if (outgrowsIntegers(fields)) return mk.List(fields);
  let sum = int(0);
  for (let k = 0; k < fields.length; k++) {
    const field = fields[k];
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
