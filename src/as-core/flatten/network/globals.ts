/** Global constraints. Each gives a literal; the solver's own constraint is used only where that will be posted. */
import { Value } from "../../value/value";
import { target } from "../target";
import { define, operands } from "./arithmetic";
import { atMost, equal, less } from "./compare";
import { allNarrow, canBe } from "./domain";
import { allConstants, allLiterals, highOf, Linear, lowOf } from "./linear";
import { all, any, both, either } from "./logic";
import { arrayOf, FALSE, Kind, not, sortValues, TRUE } from "./node";

/** Chuffed's globals make a literal for every value of every variable. */
function suitsGlobal(variables: Value[]): bool {
  return !target.isChuffed || allNarrow(variables);
}

export function occurrences(values: Value[], wanted: Value): Value {
  const count = new Linear();
  for (let i = 0; i < values.length; i++) count.add(equal(values[i], wanted));
  return count.toValue();
}

/** Each value but the exception is taken at most once; by value or by pair, whichever needs fewer literals. */
function distinct(values: Value[], hasException: bool, exception: Value): Value {
  let low = i64.MAX_VALUE;
  let high = i64.MIN_VALUE;
  for (let i = 0; i < values.length; i++) {
    low = min(low, lowOf(values[i]));
    high = max(high, highOf(values[i]));
  }
  const conditions: Value[] = [];
  if (values.length > 3 && high - 2 * values.length < low) {
    for (let value = low; value <= high; value++) {
      const excused = hasException ? equal(exception, value) : FALSE;
      if (excused != TRUE) conditions.push(either(excused, atMost(occurrences(values, value), 1)));
    }
    return all(conditions);
  }
  for (let i = 0; i < values.length; i++) {
    const excused = hasException ? equal(values[i], exception) : FALSE;
    for (let j = 0; j < i && excused != TRUE; j++) conditions.push(either(excused, not(equal(values[i], values[j]))));
  }
  return all(conditions);
}

export function allDifferent(values: Value[], posted: bool): Value {
  if (!posted || !target.allDifferent.length || values.length < 3) return distinct(values, false, 0);
  const variables = operands(values);
  if (!suitsGlobal(variables)) return distinct(values, false, 0);
  sortValues(variables);
  for (let i = 1; i < variables.length; i++) if (variables[i - 1] == variables[i]) return FALSE;
  return allConstants(variables) ? TRUE : define(Kind.AllDifferent, variables, true);
}

export function allDifferentExcept(values: Value[], exception: Value, posted: bool): Value {
  const kept: Value[] = [];
  let excusable = false;
  for (let i = 0; i < values.length; i++) {
    const excused = equal(values[i], exception);
    if (excused == TRUE) continue;
    kept.push(values[i]);
    excusable = excusable || excused != FALSE;
  }
  return excusable ? distinct(kept, true, exception) : allDifferent(kept, posted);
}

/** Appends a pair that compares as `difference` does with zero, without new variables where that is possible. */
function appendPair(left: Value[], right: Value[], difference: Linear, a: Value, b: Value): void {
  if (difference.isDifference() || difference.size == 1 && abs(difference.weight(0)) == 1) {
    const weight = difference.weight(0);
    const other = difference.size == 2 ? difference.variable(1) : -difference.constant * weight;
    a = weight > 0 ? difference.variable(0) : other;
    b = weight > 0 ? other : difference.variable(0);
  }
  left.push(a);
  right.push(b);
}

/** A proper prefix comes first. */
export function lexOrdered(a: Value[], b: Value[], strict: bool, posted: bool): Value {
  let ifEqual = a.length < b.length || a.length == b.length && !strict;
  const left: Value[] = [];
  const right: Value[] = [];
  for (let i = 0; i < min(a.length, b.length); i++) {
    const difference = new Linear().add(a[i]).add(b[i], -1).normalise();
    if (difference.high() < 0 || difference.low() > 0) {
      ifEqual = difference.high() < 0;
      break;
    }
    if (difference.size) appendPair(left, right, difference, a[i], b[i]);
  }
  if (posted && target.isGecode && left.length > 1) {
    const x = operands(left);
    const y = operands(right);
    const ofBooleans = allLiterals(x) && allLiterals(y);
    return define(ifEqual ? Kind.LexAtMost : Kind.LexLess, [arrayOf(x, ofBooleans), arrayOf(y, ofBooleans)], true);
  }
  let rest = ifEqual ? TRUE : FALSE;
  for (let i = left.length - 1; i >= 0; i--) {
    const smaller = less(left[i], right[i]);
    rest = rest == FALSE ? smaller : both(atMost(left[i], right[i]), either(smaller, rest));
  }
  return rest;
}

/** `cells` holds the rows one after another, each as long as `values`, which is not empty. */
export function inTable(values: Value[], cells: Value[], posted: bool): Value {
  const width = values.length;
  if (posted && target.table.length && width > 1 && allConstants(cells)) {
    const variables = operands(values);
    const possible: Value[] = [];
    for (let row = 0; row < cells.length; row += width) {
      let fits = 0;
      while (fits < width && canBe(variables[fits], cells[row + fits])) fits++;
      for (let i = 0; fits == width && i < width; i++) possible.push(cells[row + i]);
    }
    if (!possible.length) return FALSE;
    if (suitsGlobal(variables)) return define(Kind.Table, [arrayOf(variables, false), arrayOf(possible, false)], true);
  }
  const matches: Value[] = [];
  for (let row = 0; row < cells.length; row += width) {
    const equalities = new Array<Value>(width);
    for (let i = 0; i < width; i++) equalities[i] = equal(values[i], cells[row + i]);
    matches.push(all(equalities));
  }
  return any(matches);
}
