/**
 * Undefinedness. A partial expression always has some value, and leaves the condition under which that value counts
 * with the nearest Boolean or `catchUndef` around it.
 */
import { UNDEFINED, Value } from "../../value/value";
import { both } from "../network/logic";
import { TRUE } from "../network/node";
import { post } from "../network/propagate";

/** In place of a condition: the expression must be defined, so each condition is posted at once. */
const DEMANDED = UNDEFINED;

let condition: Value = DEMANDED;

export function definedOnlyIf(literal: Value): void {
  if (literal == TRUE) return;
  if (condition == DEMANDED) post(literal);
  else condition = both(condition, literal);
}

/** Starts to collect conditions, or to post them. The result is for `closeScope`. */
export function openScope(demanded: bool = false): Value {
  const outer = condition;
  condition = demanded ? DEMANDED : TRUE;
  return outer;
}

/** Gives the condition that was collected. */
export function closeScope(outer: Value): Value {
  const collected = condition;
  condition = outer;
  return collected == DEMANDED ? TRUE : collected;
}
