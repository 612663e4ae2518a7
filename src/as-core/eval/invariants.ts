/** Remembers, for one job, the values of closed terms that stand inside loops. */
import { epoch, keep, Lifetime } from "../base/memory";
import { Term } from "../term/arena";
import { Value } from "../value/value";
import { evaluate } from "./evaluate";

let values: Map<Term, Value> | null = null;
let valuesEpoch = 0;

/** Needed only after binding a given, find or letting again within one job. */
export function forgetInvariants(): void {
  values = null;
}

export function invariantValue(term: Term): Value {
  if (values === null || valuesEpoch != epoch()) {
    values = new Map<Term, Value>();
    valuesEpoch = epoch();
    keep(Lifetime.Job);
  }
  const known = values!;
  if (known.has(term)) return known.get(term);
  const value = evaluate(term);
  known.set(term, value);
  keep(Lifetime.Job);
  return value;
}
