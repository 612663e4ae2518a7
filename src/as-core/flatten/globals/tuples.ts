/** For the globals on a list as a whole, in its order: when each suits a target, and what replaces it otherwise. */
import { Value } from "../../value/value";
import { extreme, unfoldedAll } from "../network/arithmetic";
import { atMost } from "../network/compare";
import { greatestOfAll, lexChain, matchesSomeRow } from "../network/decompositions";
import { allNarrow } from "../network/domain";
import { global } from "../network/globals";
import { plus } from "../network/linear";
import { all } from "../network/logic";
import { arrayOf, Kind } from "../network/node";
import { target } from "../target";

export function suitsTable(variables: Value[], _cells: Value[]): bool {
  return !target.encodesEveryValue || allNarrow(variables);
}

export function splitTable(variables: Value[], cells: Value[]): Value {
  return matchesSomeRow(unfoldedAll(variables), cells);
}

export function splitLexLess(left: Value[], right: Value[]): Value {
  return lexChain(unfoldedAll(left), unfoldedAll(right), false);
}

export function splitLexAtMost(left: Value[], right: Value[]): Value {
  return lexChain(unfoldedAll(left), unfoldedAll(right), true);
}

export function splitPrecedenceChain(variables: Value[]): Value {
  const conditions: Value[] = [];
  if (target.takes(Kind.Precedes)) {
    for (let value: i64 = 1, high = greatestOfAll(variables); value < high; value++) {
      conditions.push(global(Kind.Precedes, [arrayOf(variables, false), value, value + 1]));
    }
    return all(conditions);
  }
  let greatest: Value = 0;
  for (let i = 0; i < variables.length; i++) {
    conditions.push(atMost(variables[i], plus(greatest, 1)));
    greatest = extreme(Kind.Max, [greatest, variables[i]]);
  }
  return all(conditions);
}
