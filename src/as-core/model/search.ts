/** A model's objective and search order, from terms in normal form. */
import * as mk from "../generated/make";
import { choose } from "../generated/rules";
import { lowerBound, upperBound } from "../rewrite/bounds";
import { intRange } from "../rewrite/domains";
import { normalise } from "../rewrite/engine";
import { Leaf, newLeaf } from "../rewrite/leaves";
import { isScalar } from "../rewrite/predicates";
import { plus, times } from "../rewrite/shapes";
import { arity, int, newVariable, Term, text, VariableKind } from "../term/arena";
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

/** A variable that the solver branches on in place of an expression. */
export class Cut {
  constructor(public leaf: Leaf, public constraint: Term) {}
}

const cutNames: string[] = [];

function newCut(number: i32, domain: Term): Leaf {
  while (cutNames.length <= number) cutNames.push(takeName(`cut${cutNames.length + 1}`));
  const leaf = newLeaf(newVariable(text(cutNames[number]), VariableKind.Find, typeOf(domain)), 0);
  leaf.domain = leaf.cells = leaf.values = normalise(domain);
  return leaf;
}

/** Solvers try the least value first, so the variable of a condition is false where the condition holds. */
export function cutFor(number: i32, value: Term, defined: Term): Cut {
  if (typeOf(value) == mk.TBool) {
    const leaf = newCut(number, mk.DBool);
    return new Cut(leaf, mk.Eq(leaf.variable, mk.Not(value)));
  }
  const least = lowerBound(value);
  const leaf = newCut(number, intRange(least, mk.Max(mk.List([least, upperBound(value)]))));
  return new Cut(leaf, mk.Eq(leaf.variable, choose(defined, value, least)));
}
