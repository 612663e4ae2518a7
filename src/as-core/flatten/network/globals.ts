/**
 * Global constraints. Each gives a literal. One that will be posted stays whole until `decompose` has seen the final
 * domains; one under a condition is decomposed at once, so that what is already known of it can decide the condition.
 */
import { Value } from "../../value/value";
import { target } from "../target";
import { define, operand, operands } from "./arithmetic";
import { equal } from "./compare";
import { counted, distinct, lexChain, matchesSomeRow } from "./decompositions";
import { canBe } from "./domain";
import { allConstants, allLiterals, current, Linear } from "./linear";
import { all } from "./logic";
import { arrayOf, entriesOf, FALSE, isConstant, Kind, Node, operandsOf, resolveAll, sortValues, TRUE } from "./node";

export function global(kind: Kind, operands: Value[]): Value {
  return define(kind, operands, true);
}

/** The variables of an AllDifferent or an AllDifferentExcept. */
export function scopeOf(node: Node): Value[] {
  return node.kind == Kind.AllDifferent ? resolveAll(operandsOf(node)) : entriesOf(node, 0);
}

export function allDifferent(values: Value[], posted: bool): Value {
  if (!posted || values.length < 3) return distinct(values, false, 0);
  const variables = operands(values);
  sortValues(variables);
  if (repeats(variables)) return FALSE;
  return allConstants(variables) ? TRUE : global(Kind.AllDifferent, variables);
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
  if (!excusable) return allDifferent(kept, posted);
  if (!posted || kept.length < 3 || !isConstant(current(exception))) return distinct(kept, true, exception);
  return global(Kind.AllDifferentExcept, [arrayOf(operands(kept), false), current(exception)]);
}

/** `kind` says how the number of values that equal each of `wanted` compares with its count. */
export function cardinalities(kind: Kind, values: Value[], wanted: Value[], counts: Value[], posted: bool): Value {
  const isWhole = posted && values.length > 2 && !allConstants(values);
  const variables = isWhole ? arrayOf(operands(values), false) : 0;
  if (isWhole && kind == Kind.CountEqual && wanted.length > 1 && allConstants(wanted) && !repeats(wanted)) {
    return global(Kind.Cardinality, [variables, arrayOf(wanted, false), arrayOf(operands(counts), false)]);
  }
  const conditions = new Array<Value>(wanted.length);
  for (let i = 0; i < wanted.length; i++) {
    const count = current(counts[i]);
    if (!isWhole || !isConstant(wanted[i]) || kind != Kind.CountEqual && !isConstant(count)) {
      conditions[i] = counted(kind, values, wanted[i], count);
    } else if (kind == Kind.CountEqual) conditions[i] = global(kind, [variables, wanted[i], operand(count)]);
    else conditions[i] = global(kind, [count, variables, wanted[i]]);
  }
  return all(conditions);
}

export function repeats(values: Value[]): bool {
  const sorted = values.slice();
  sortValues(sorted);
  for (let i = 1; i < sorted.length; i++) if (sorted[i - 1] == sorted[i]) return true;
  return false;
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
  if (!posted || left.length < 2) return lexChain(left, right, ifEqual);
  const x = operands(left);
  const y = operands(right);
  const ofBooleans = allLiterals(x) && allLiterals(y);
  return global(ifEqual ? Kind.LexAtMost : Kind.LexLess, [arrayOf(x, ofBooleans), arrayOf(y, ofBooleans)]);
}

/** The rows that the variables can still match. */
export function possibleRows(variables: Value[], cells: Value[]): Value[] {
  const possible: Value[] = [];
  for (let row = 0, width = variables.length; row < cells.length; row += width) {
    let fits = 0;
    while (fits < width && canBe(variables[fits], cells[row + fits])) fits++;
    for (let i = 0; fits == width && i < width; i++) possible.push(cells[row + i]);
  }
  return possible;
}

/** `cells` holds the rows one after another, each as long as `values`, which is not empty. */
export function inTable(values: Value[], cells: Value[], posted: bool): Value {
  const isWhole = posted || target.takes(Kind.Table, true);
  if (!isWhole || values.length < 2 || !allConstants(cells)) return matchesSomeRow(values, cells);
  const variables = operands(values);
  // What is known of constants is wanted at once, under a condition.
  if (allConstants(variables)) return matchesSomeRow(variables, cells);
  const possible = possibleRows(variables, cells);
  return possible.length ? global(Kind.Table, [arrayOf(variables, false), arrayOf(possible, false)]) : FALSE;
}
