/** Builds sums, products, maxima and comparisons in normal form. */
import { pin } from "../../base/memory";
import { UNDEFINED } from "../../value/value";
import {
  FALSE,
  Form,
  hasKind,
  highOf,
  isConstant,
  isFlag,
  isPartial,
  Kind,
  lowOf,
  newNode,
  Node,
  nodeOf,
  opaque,
  TRUE,
  UNBOUNDED,
} from "./form";
import { both, connectAll, either, not } from "./logic";

/** A comparison is split over the maxima in it if it has no more terms than this, and no more than two maxima. */
const MOST_SPLIT_TERMS = 4;
/** Two maxima are split together only into this many comparisons. */
const MOST_SPLIT_PAIRS = 16;

/** The terms of all the sums that are being built, innermost last. */
let atoms = new StaticArray<Form>(256);
let weights = new StaticArray<i64>(256);
let top = 0;

function push(atom: Form, weight: i64): void {
  if (top == atoms.length) {
    const moreAtoms = new StaticArray<Form>(4 * top);
    const moreWeights = new StaticArray<i64>(4 * top);
    memory.copy(changetype<usize>(moreAtoms), changetype<usize>(atoms), <usize> top << 3);
    memory.copy(changetype<usize>(moreWeights), changetype<usize>(weights), <usize> top << 3);
    atoms = moreAtoms;
    weights = moreWeights;
    pin();
  }
  unchecked(atoms[top] = atom);
  unchecked(weights[top++] = weight);
}

/** Stops at UNBOUNDED, and stays there. */
export function times(a: i64, b: i64): i64 {
  return abs(<f64> a * <f64> b) < <f64> UNBOUNDED ? a * b : a > 0 == b > 0 ? UNBOUNDED : -UNBOUNDED;
}

function addLow(low: i64, more: i64): i64 {
  return low <= -UNBOUNDED || more <= -UNBOUNDED ? -UNBOUNDED : max(min(low + more, UNBOUNDED), -UNBOUNDED);
}

/** Starts a sum, and gives the handle by which to finish it. Sums nest. */
export function beginSum(): i32 {
  return top;
}

/** Adds to the innermost sum. */
export function addTerm(form: Form, weight: i64 = 1): void {
  if (hasKind(form, Kind.Sum)) {
    const sum = nodeOf(form);
    push(sum.constant, weight);
    for (let i = 0; i < sum.count; i++) push(sum.arg(i), times(sum.weight(i), weight));
  } else if (hasKind(form, Kind.Not)) {
    push(1, weight);
    addTerm(nodeOf(form).arg(0), -weight);
  } else push(form, weight);
}

/** Adds the sum that a linear node has, but for one of its terms. */
export function addTermsOf(node: Node, weight: i64 = 1, except: i32 = -1): void {
  push(node.constant, weight);
  for (let i = 0; i < node.count; i++) if (i != except) push(node.arg(i), times(node.weight(i), weight));
}

export function abandonSum(start: i32): void {
  top = start;
}

/** Merges like terms, and ends the sum as a node of a linear kind; or gives UNDEFINED, or an opaque form. */
function finishAs(kind: Kind, start: i32): Form {
  const end = top;
  top = start;
  let constant: i64 = 0;
  let count = start;
  let overflows = false;
  for (let i = start; i < end; i++) {
    const atom = unchecked(atoms[i]);
    const weight = unchecked(weights[i]);
    if (atom == UNDEFINED) return UNDEFINED;
    let total: i64;
    if (isConstant(atom)) total = constant += times(atom, weight);
    else {
      const slot = nodeOf(atom).slot;
      if (slot >= start && slot < count && unchecked(atoms[slot]) == atom) total = unchecked(weights[slot] += weight);
      else {
        nodeOf(atom).slot = count;
        unchecked(atoms[count] = atom);
        total = unchecked(weights[count++] = weight);
      }
    }
    if (max(abs(total), abs(isConstant(atom) ? times(atom, weight) : weight)) >= UNBOUNDED) overflows = true;
  }
  if (overflows) return opaque(kind != Kind.Sum);
  let kept = start;
  for (let i = start; i < count; i++) {
    // A term that cancels out still makes the sum undefined.
    if (!unchecked(weights[i]) && !isPartial(unchecked(atoms[i]))) continue;
    unchecked(atoms[kept] = atoms[i]);
    unchecked(weights[kept++] = weights[i]);
  }
  if (kept == start) return kind == Kind.Sum ? constant : i64(holds(kind, constant));
  if (kind == Kind.Sum && kept == start + 1 && !constant && weights[start] == 1) return atoms[start];
  const node = newNode(kind, kept - start, constant, constant);
  node.constant = constant;
  for (let i = 0; i < node.count; i++) {
    const atom = nodeOf(unchecked(atoms[start + i]));
    const weight = unchecked(weights[start + i]);
    node.setArg(i, atom.form);
    node.setWeight(i, weight);
    node.low = addLow(node.low, times(weight, weight > 0 ? atom.low : atom.high));
    node.high = -addLow(-node.high, times(-weight, weight > 0 ? atom.high : atom.low));
    if (atom.isPartial) node.isPartial = true;
  }
  return node.form;
}

export function finishSum(start: i32): Form {
  return finishAs(Kind.Sum, start);
}

/** `a + weight * b`. */
export function plus(a: Form, b: Form, weight: i64 = 1): Form {
  const start = beginSum();
  addTerm(a);
  addTerm(b, weight);
  return finishSum(start);
}

/** The place of an atom among the terms of a linear node, if its weight is 1 or -1; or else -1. */
export function unitTermOf(node: Node, atom: Form): i32 {
  for (let i = 0; i < node.count; i++) if (node.arg(i) == atom && abs(node.weight(i)) == 1) return i;
  return -1;
}

/** The value of such a term at which the node's sum is zero. */
export function solvedFor(node: Node, term: i32): Form {
  const start = beginSum();
  addTermsOf(node, -node.weight(term), term);
  return finishSum(start);
}

/** @inline */
export function holds(kind: Kind, sum: i64): bool {
  return kind == Kind.AtMost ? sum <= 0 : sum == 0 == (kind == Kind.Equal);
}

/** Ends the innermost sum by comparing it with zero. */
export function finishComparison(kind: Kind, start: i32, holdsIfUndefined: bool = false): Form {
  const form = finishAs(kind, start);
  if (form == UNDEFINED) return i64(holdsIfUndefined);
  if (!hasKind(form, kind)) return form;
  const node = nodeOf(form);
  const low = node.low;
  const high = node.high;
  node.low = 0;
  node.high = 1;
  if (node.isPartial) {
    node.isPartial = false;
    node.hasPartialSide = true;
    node.holdsIfUndefined = holdsIfUndefined;
    const term = kind == Kind.AtMost ? maximumToSplit(node) : -1;
    return term < 0 ? form : splitMaximum(node, term);
  }
  if (low > 0 || high < 0) return i64(holds(kind, low > 0 ? low : high));
  if (kind == Kind.AtMost && high == 0) return TRUE;
  if (node.count == 1 && isFlag(node.arg(0))) {
    const ifFalse = holds(kind, node.constant);
    return ifFalse == holds(kind, node.constant + node.weight(0))
      ? i64(ifFalse)
      : ifFalse
      ? not(node.arg(0))
      : node.arg(0);
  }
  if (kind == Kind.AtMost && isEitherComparison(node)) return either(node.arg(0), node.arg(1));
  const widest = maximumToSplit(node);
  if (kind == Kind.AtMost) return widest < 0 ? form : splitMaximum(node, widest);
  if (widest < 0 || low != 0 && high != 0) return form;
  // An overlap is often measured, and then said to be 0.
  addTermsOf(node, low == 0 ? 1 : -1);
  const atEnd = finishComparison(Kind.AtMost, start);
  return kind == Kind.Equal ? atEnd : not(atEnd);
}

export function compare(kind: Kind, left: Form, right: Form, slack: i64 = 0): Form {
  const start = beginSum();
  addTerm(left);
  addTerm(right, -1);
  addTerm(slack);
  return finishComparison(kind, start);
}

/** As in `toInt(a < b) + toInt(c < d) >= 1`. */
function isEitherComparison(node: Node): bool {
  if (node.count != 2 || node.constant != 1 || node.weight(0) != -1 || node.weight(1) != -1) return false;
  return hasKind(node.arg(0), Kind.AtMost) && hasKind(node.arg(1), Kind.AtMost);
}

/** The term of a comparison by which to split it, or -1. */
export function maximumToSplit(node: Node, evenIfPartial: bool = false): i32 {
  let found = -1;
  let maxima = 0;
  let pairs: i64 = 1;
  for (let i = 0; i < node.count && node.count <= MOST_SPLIT_TERMS; i++) {
    if (!hasKind(node.arg(i), Kind.Max) || isPartial(node.arg(i)) && !evenIfPartial) continue;
    // A conjunction is the more useful outermost.
    if (found < 0 || node.weight(i) > 0) found = i;
    maxima++;
    pairs *= nodeOf(node.arg(i)).count;
  }
  return node.isOpaque || maxima > 2 || maxima == 2 && pairs > MOST_SPLIT_PAIRS ? -1 : found;
}

export function splitMaximum(node: Node, at: i32): Form {
  const maximum = nodeOf(node.arg(at));
  const parts = new Array<Form>(maximum.count);
  for (let i = 0; i < parts.length; i++) {
    const start = beginSum();
    addTermsOf(node, 1, at);
    addTerm(maximum.arg(i), node.weight(at));
    parts[i] = finishComparison(Kind.AtMost, start, node.holdsIfUndefined);
  }
  return connectAll(node.weight(at) > 0 ? Kind.And : Kind.Or, parts);
}

/** Of at least one form. */
export function maximum(forms: Form[]): Form {
  const parts: Form[] = [];
  let floor = UNDEFINED;
  for (let i = 0; i < forms.length; i++) {
    const form = forms[i];
    if (form == UNDEFINED) return UNDEFINED;
    if (isConstant(form)) floor = max(floor, form);
    else parts.push(form);
  }
  if (!parts.length) return floor;
  if (floor != UNDEFINED) parts.push(floor);
  if (parts.length == 1) return parts[0];
  const node = newNode(Kind.Max, parts.length, -UNBOUNDED, -UNBOUNDED);
  for (let i = 0; i < parts.length; i++) {
    node.setArg(i, parts[i]);
    node.low = max(node.low, lowOf(parts[i]));
    node.high = max(node.high, highOf(parts[i]));
    if (isPartial(parts[i])) node.isPartial = true;
  }
  return node.form;
}

export function minimum(forms: Form[]): Form {
  const negated = new Array<Form>(forms.length);
  for (let i = 0; i < forms.length; i++) negated[i] = plus(0, forms[i], -1);
  return plus(0, maximum(negated), -1);
}

function isScaled(form: Form): bool {
  return hasKind(form, Kind.Sum) && nodeOf(form).count == 1 && !nodeOf(form).constant;
}

function pairNode(kind: Kind, a: Form, b: Form): Form {
  const one = times(lowOf(a), lowOf(b));
  const two = times(lowOf(a), highOf(b));
  const three = times(highOf(a), lowOf(b));
  const four = times(highOf(a), highOf(b));
  const node = newNode(kind, 2, min(min(one, two), min(three, four)), max(max(one, two), max(three, four)));
  node.setArg(0, a);
  node.setArg(1, b);
  node.isPartial = isPartial(a) || isPartial(b);
  return node.form;
}

export function product(a: Form, b: Form): Form {
  if (a == UNDEFINED || b == UNDEFINED) return UNDEFINED;
  if (isConstant(a)) return plus(0, b, a);
  if (isConstant(b)) return plus(0, a, b);
  if (isScaled(a)) return plus(0, product(nodeOf(a).arg(0), b), nodeOf(a).weight(0));
  if (isScaled(b)) return product(b, a);
  if (isFlag(a) && isFlag(b)) return both(a, b);
  // A flag comes first.
  return isFlag(b) ? pairNode(Kind.Product, b, a) : pairNode(Kind.Product, a, b);
}

/** What a member that has a guard adds to a sum. */
export function guarded(guard: Form, member: Form): Form {
  if (isConstant(guard)) return guard == FALSE ? 0 : member;
  if (!isPartial(member)) return product(guard, member);
  if (member != UNDEFINED) return pairNode(Kind.Guarded, guard, member);
  const node = newNode(Kind.Guarded, 2, 0, 0);
  node.setArg(0, guard);
  node.setArg(1, member);
  node.isPartial = true;
  return node.form;
}
