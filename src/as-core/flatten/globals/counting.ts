/** For the globals that count values: when each suits a target, and what replaces it otherwise. */
import { Value } from "../../value/value";
import { unfolded, unfoldedAll } from "../network/arithmetic";
import { counted, distinct, eachCounted, greatestOfAll, isCrowded, leastOfAll } from "../network/decompositions";
import { allNarrow, NARROW } from "../network/domain";
import { global } from "../network/globals";
import { arrayOf, Kind } from "../network/node";
import { target } from "../target";

/** A count of every value has to list them all. */
function hasFewValues(variables: Value[]): bool {
  return greatestOfAll(variables) - NARROW < leastOfAll(variables);
}

function hasShiftedVariable(variables: Value[]): bool {
  for (let i = 0; i < variables.length; i++) if (unfolded(variables[i]) != variables[i]) return true;
  return false;
}

export function suitsAllDifferent(variables: Value[]): bool {
  return !target.encodesEveryValue || allNarrow(variables) && (!isCrowded(variables) || !hasShiftedVariable(variables));
}

export function splitAllDifferent(variables: Value[]): Value {
  return distinct(unfoldedAll(variables), false, 0);
}

export function splitAllDifferentExcept(variables: Value[], exception: Value): Value {
  if (!target.takes(Kind.CardinalityBounds) || !isCrowded(variables) || !hasFewValues(variables)) {
    return distinct(unfoldedAll(variables), true, exception);
  }
  const values: Value[] = [];
  for (let value = leastOfAll(variables), high = greatestOfAll(variables); value <= high; value++) {
    if (value != exception) values.push(value);
  }
  const lows = arrayOf(new Array<Value>(values.length), false);
  const highs = arrayOf(new Array<Value>(values.length).fill(1), false);
  return global(Kind.CardinalityBounds, [arrayOf(variables, false), arrayOf(values, false), lows, highs]);
}

export function suitsCardinality(variables: Value[], _values: Value[], _counts: Value[]): bool {
  return hasFewValues(variables);
}

export function splitCardinality(variables: Value[], values: Value[], counts: Value[]): Value {
  return eachCounted(unfoldedAll(variables), values, unfoldedAll(counts));
}

export function splitCount(variables: Value[], value: Value, count: Value): Value {
  return counted(Kind.CountEqual, unfoldedAll(variables), value, unfolded(count));
}

export function splitAtLeast(count: Value, variables: Value[], value: Value): Value {
  return counted(Kind.CountAtLeast, unfoldedAll(variables), value, count);
}

export function splitAtMost(count: Value, variables: Value[], value: Value): Value {
  return counted(Kind.CountAtMost, unfoldedAll(variables), value, count);
}
