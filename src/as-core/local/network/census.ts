/** The nodes that know how often each value occurs among their inputs: repeats in one list, and a surplus over another. */
import { mix, plus, product } from "./arithmetic";
import { asNode, draft } from "./draft";
import { Census, Form, highOf, Kind, lowOf, Node, WIDE } from "./node";
import { setWord, spend } from "./propagate";

/** Values are counted in a table if it needs no more than this many entries for each input, and a few. */
const TALLIES_PER_INPUT = 64;
const FEW_TALLIES = 1024;

/** How many of the scalars whose guards hold repeat an earlier one. */
export function repeats(guards: Form[], scalars: Form[]): Form {
  return census(Kind.Repeats, guards, scalars, scalars.length, max(scalars.length - 1, 0));
}

/** How many of the first `count` scalars, of those whose guards hold, are left when each of the rest cancels its like. */
export function surplus(guards: Form[], scalars: Form[], count: i32): Form {
  return census(Kind.Surplus, guards, scalars, count, count);
}

/** An input's weight is its position, and the complement of that if it cancels. */
function census(kind: Kind, guards: Form[], scalars: Form[], counted: i32, most: i32): Form {
  let low = WIDE;
  let high = -WIDE;
  for (let i = 0; i < scalars.length; i++) {
    low = min(low, lowOf(scalars[i]));
    high = max(high, highOf(scalars[i]));
  }
  const close = high - low < <i64> scalars.length * TALLIES_PER_INPUT + FEW_TALLIES;
  const codes: Node[] = [];
  for (let i = 0; i < scalars.length; i++) {
    const code = high - low < WIDE ? plus(scalars[i], 1 - low) : mix(scalars[i]);
    codes.push(asNode(product(guards[i], code)));
  }
  draft.begin();
  for (let i = 0; i < codes.length; i++) draft.append(codes[i], i < counted ? i : ~i);
  return draft.finishCensus(kind, most, close ? <i32> (high - low + 2) : 0);
}

/** How many inputs have the value, less those that cancel. */
export function tallyOf(node: Census, value: i64): i64 {
  if (node.span) return load<i64>(node.tallies + (<usize> value << 3));
  let tally: i64 = 0;
  for (let i = 0; i < node.count; i++) {
    if (load<i64>(node.counted + (<usize> i << 3)) == value) tally += node.weight(i) < 0 ? -1 : 1;
  }
  spend(node.count >> 3);
  return tally;
}

/** What one value adds to the total is its tally less this, if that is positive. @inline */
export function allowedOf(node: Census): i64 {
  return i64(node.kind == Kind.Repeats);
}

/** @inline */
function count(node: Census, value: i64, change: i64): void {
  if (!value) return;
  const address = node.tallies + (<usize> value << 3);
  const tally = node.span ? load<i64>(address) : tallyOf(node, value);
  if (max(tally, tally + change) > allowedOf(node)) node.total += change;
  if (node.span) setWord(address, tally + change);
}

/** The input with that weight has changed. */
export function recount(node: Census, weight: i64, before: i64, after: i64): void {
  const sign: i64 = weight < 0 ? -1 : 1;
  count(node, before, -sign);
  count(node, after, sign);
  if (!node.span) setWord(node.counted + (<usize> (weight < 0 ? ~weight : weight) << 3), after);
}
