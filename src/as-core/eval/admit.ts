/** Admits the value that a file gives to a variable: supplies the indices that it leaves out, and checks its domain. */
import { Op } from "../generated/op";
import { bind, boundValue, Term } from "../term/arena";
import { recanonicalised } from "../value/build";
import { isOpen, OPEN_END, range, sizeOfRanges } from "../value/ranges";
import { countOf, isUnindexed, item, setIndices, setItem, UNDEFINED, Value } from "../value/value";
import { Domain } from "./domain";
import { contains, domainOfItem } from "./membership";
import { Violation } from "./violation";

function holdsMatrices(domain: Domain): bool {
  for (let i = 0; i < domain.parts.length; i++) if (holdsMatrices(domain.parts[i])) return true;
  return domain.op == Op.DMatrix;
}

/**
 * Gives each matrix written without indices the declared ones, if they are as many or have no upper end. Changes the
 * value in place.
 */
function withDeclaredIndices(domain: Domain, value: Value): Value {
  if (!holdsMatrices(domain)) return value;
  if (domain.op == Op.DMatrix) {
    const declared = domain.parts[0].ranges;
    if (isUnindexed(value) && sizeOfRanges(declared) == countOf(value)) setIndices(value, declared);
    else if (isUnindexed(value) && isOpen(declared) && item(declared, 0) != -OPEN_END) {
      setIndices(value, range(item(declared, 0), item(declared, 0) + countOf(value) - 1));
    }
    if (!holdsMatrices(domain.element)) return value;
  }
  for (let i = i32(domain.op == Op.DVariant); i < countOf(value); i++) {
    let inner = domainOfItem(domain, value, i);
    if (domain.op == Op.DPartition) {
      inner = new Domain(Op.DSet, domain.term);
      inner.parts = domain.parts;
    }
    const part = withDeclaredIndices(inner, item(value, i));
    if (part == UNDEFINED) return UNDEFINED;
    setItem(value, i, part);
  }
  return recanonicalised(value);
}

export class Refusal {
  /** `culprit` is a variable, whose value is undefined if there is no violation, or else a false statement. */
  constructor(public culprit: Term, public violation: Violation | null = null) {}
}

/** Null if the variable's value lies in the domain. */
export function check(variable: Term, domain: Domain): Refusal | null {
  const value = boundValue(variable);
  if (value == UNDEFINED) return new Refusal(variable);
  return contains(domain, value) ? null : new Refusal(variable, new Violation(variable, domain, value));
}

export function admit(variable: Term, domain: Domain): Refusal | null {
  if (boundValue(variable) != UNDEFINED) bind(variable, withDeclaredIndices(domain, boundValue(variable)));
  return check(variable, domain);
}
