/** Booleans and comparisons, as scalars that are 0 or 1. */
import { countOf, item, Value } from "../../value/value";
import { plus, product } from "./arithmetic";
import { draft, finishSum } from "./draft";
import { asCell, Form, hasKind, highOf, isBit, isConstant, Kind, lowOf, Node, nodeOf } from "./node";

/** A conjunction of no more literals than this is merged into those that read it. */
const MOST_MERGED = 4;

export function not(bit: Form): Form {
  if (isConstant(bit)) return 1 - bit;
  draft.begin(1).add(bit, -1);
  return finishSum();
}

export function isNegation(node: Node): bool {
  return node.kind == Kind.Sum && node.count == 1 && node.bias == 1 && node.weight(0) == -1 &&
    isBit(node.input(0).form);
}

/** A literal of an All. Uses the draft. */
export function literalOf(all: Node, i: i32): Form {
  return all.weight(i) < 0 ? all.input(i).form : not(all.input(i).form);
}

/** False if the conjunction in the draft can no longer hold. */
function conjoin(bit: Form, wanted: bool): bool {
  if (isConstant(bit)) return (bit != 0) == wanted;
  const node = nodeOf(bit);
  if (isNegation(node)) return conjoin(node.input(0).form, !wanted);
  if (wanted && node.kind == Kind.All && node.count <= MOST_MERGED) {
    for (let i = 0; i < node.count; i++) if (!conjoin(node.input(i).form, node.weight(i) < 0)) return false;
    return true;
  }
  const before = draft.weightOf(node);
  if (before) return before < 0 == wanted;
  draft.append(node, wanted ? -1 : 1).add(i64(wanted));
  return true;
}

function finishAll(): Form {
  if (draft.count == 1) return draft.weight(0) < 0 ? draft.input(0).form : not(draft.input(0).form);
  return draft.count ? draft.settle().finish(Kind.All, 0, 1) : 1;
}

function allAre(wanted: bool, bits: Form[], from: i32): Form {
  draft.begin();
  for (let i = from; i < bits.length; i++) if (!conjoin(bits[i], wanted)) return 0;
  return finishAll();
}

function bothAre(a: Form, first: bool, b: Form, second: bool): Form {
  draft.begin();
  return conjoin(a, first) && conjoin(b, second) ? finishAll() : 0;
}

export function all(bits: Form[], from: i32 = 0): Form {
  return allAre(true, bits, from);
}

export function some(bits: Form[]): Form {
  return not(allAre(false, bits, 0));
}

export function and(a: Form, b: Form): Form {
  if (a == 1 || b == 1) return a == 1 ? b : a;
  return isGateOf(a, b) ? gatedTest(nodeOf(b)) : isGateOf(b, a) ? gatedTest(nodeOf(a)) : bothAre(a, true, b, true);
}

/** Whether `test` asks for one image of a key, and `gate` whether the key has any. */
function isGateOf(gate: Form, test: Form): bool {
  if (!hasKind(gate, Kind.Cell) || !hasKind(test, Kind.IsZero)) return false;
  const node = nodeOf(test);
  if (node.count != 1 || node.weight(0) != 1 || node.input(0).kind != Kind.Cell) return false;
  return asCell(node.input(0)).gate === asCell(nodeOf(gate));
}

/** The tests of one key read one node, which is 0 for no image. So a key that comes or goes wakes one, and not all. */
function gatedTest(test: Node): Form {
  const image = asCell(test.input(0));
  const offset = 1 - image.low;
  return same(product(image.gate!.form, plus(image.form, offset)), offset - test.bias);
}

export function or(a: Form, b: Form): Form {
  return not(bothAre(a, false, b, false));
}

export function implies(a: Form, b: Form): Form {
  return a == 1 ? b : not(bothAre(a, true, b, false));
}

/** Whether the total in the draft is at most 0. */
export function finishNotPositive(): Form {
  draft.settle();
  if (draft.high <= 0 || draft.low > 0) return i64(draft.high <= 0);
  if (draft.count == 1 && isBit(draft.input(0).form)) {
    return draft.bias > 0 ? draft.input(0).form : not(draft.input(0).form);
  }
  return draft.finish(Kind.NotPositive, 0, 1);
}

/** Whether `a + gap <= b`. */
export function atMost(a: Form, b: Form, gap: i64 = 0): Form {
  draft.begin(gap).add(a).add(b, -1);
  return finishNotPositive();
}

export function same(a: Form, b: Form): Form {
  if (highOf(a) < lowOf(b) || highOf(b) < lowOf(a)) return 0;
  if (isConstant(b) && isBit(a)) return b ? a : not(a);
  if (isConstant(a) && isBit(b)) return a ? b : not(b);
  draft.begin().add(a).add(b, -1).settle().unsign();
  if (draft.low > 0 || draft.high < 0) return 0;
  return draft.count ? draft.finish(Kind.IsZero, 0, 1) : 1;
}

export function between(x: Form, low: i64, high: i64): Form {
  if (low == high) return same(x, low);
  return and(lowOf(x) >= low ? 1 : atMost(low, x), highOf(x) <= high ? 1 : atMost(x, high));
}

export function within(x: Form, ranges: Value): Form {
  const parts: Form[] = [];
  for (let i = 0; i < countOf(ranges); i += 2) parts.push(between(x, item(ranges, i), item(ranges, i + 1)));
  return some(parts);
}
