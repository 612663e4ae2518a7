/** Reads comparisons as differences between times, and clauses as orders under conditions. */
import { Cell, cellOf, Form, hasKind, isFlag, Kind, Node, nodeOf } from "../normal/form";
import { addTermsOf, beginSum, finishComparison, maximumToSplit, splitMaximum } from "../normal/linear";
import { connectAll, partAs, widthAs } from "../normal/logic";
import { isOptionalCell, partOfOptional } from "../normal/optional";

/** In an order: two times, and a duration that is a find. */
const MOST_TIMES = 3;

/** The cell that an atom is, if it could be a time. */
export function timeOf(atom: Form): Cell | null {
  const form = hasKind(atom, Kind.Apply) && isOptionalCell(atom) ? partOfOptional(atom, false) : atom;
  if (!hasKind(form, Kind.Cell) || isFlag(form)) return null;
  return cellOf(form);
}

/** The term of this weight that is a time. Of two, the one with the wider range, since the other is a duration. */
export function termOfTime(node: Node, weight: i64): i32 {
  let found = -1;
  let widest: i64 = -1;
  for (let i = 0; i < node.count; i++) {
    const cell = timeOf(node.arg(i));
    if (cell === null || node.weight(i) != weight || cell.high - cell.low <= widest) continue;
    found = i;
    widest = cell.high - cell.low;
  }
  return found;
}

/** Whether it says `later >= earlier + rest`. */
export function isOrder(form: Form): bool {
  if (!hasKind(form, Kind.AtMost)) return false;
  const node = nodeOf(form);
  let times = 0;
  let hasEarlier = false;
  let hasLater = false;
  for (let i = 0; i < node.count; i++) {
    if (timeOf(node.arg(i)) === null) continue;
    if (++times > MOST_TIMES) return false;
    if (node.weight(i) == 1) hasEarlier = true;
    else if (node.weight(i) == -1) hasLater = true;
  }
  return hasEarlier && hasLater;
}

export function earlierOf(order: Form): Cell {
  return timeOf(nodeOf(order).arg(termOfTime(nodeOf(order), 1)))!;
}

export function laterOf(order: Form): Cell {
  return timeOf(nodeOf(order).arg(termOfTime(nodeOf(order), -1)))!;
}

export function areOpposite(a: Form, b: Form): bool {
  return earlierOf(a) == laterOf(b) && laterOf(a) == earlierOf(b);
}

/** Whether it is an order, or a conjunction of them. */
export function isOrders(form: Form): bool {
  for (let i = 0; i < widthAs(Kind.And, form); i++) if (!isOrder(partAs(Kind.And, form, i))) return false;
  return true;
}

/** Whether it says that one job is ahead of another, or behind it, on several machines at once. */
export function isJointOrder(form: Form): bool {
  if (!hasKind(form, Kind.Or) || nodeOf(form).count != 2) return false;
  const a = nodeOf(form).arg(0);
  const b = nodeOf(form).arg(1);
  return isOrders(a) && isOrders(b) && !(isOrder(a) && isOrder(b) && areOpposite(a, b));
}

/** One side of an equation: that its sum times the sign is at most zero. */
export function halfOf(equation: Node, sign: i64): Form {
  const start = beginSum();
  addTermsOf(equation, sign);
  return finishComparison(Kind.AtMost, start);
}

/**
 * Splits each comparison in a clause over a maximum that may be undefined, as if it were not. The result follows from
 * the clause, and is the same where all is defined.
 */
export function splitLoosely(form: Form): Form {
  if (hasKind(form, Kind.AtMost) && nodeOf(form).hasPartialSide && !nodeOf(form).holdsIfUndefined) {
    const term = maximumToSplit(nodeOf(form), true);
    return term < 0 ? form : splitLoosely(splitMaximum(nodeOf(form), term));
  }
  if (!hasKind(form, Kind.Or) && !hasKind(form, Kind.And)) return form;
  const node = nodeOf(form);
  for (let first = 0; first < node.count; first++) {
    if (splitLoosely(node.arg(first)) == node.arg(first)) continue;
    const parts = new Array<Form>(node.count);
    for (let i = 0; i < node.count; i++) parts[i] = splitLoosely(node.arg(i));
    return connectAll(node.kind, parts);
  }
  return form;
}
