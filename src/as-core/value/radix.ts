/**
 * Sorts a long box in the order of DotLt, by the digits of the leading integers of each member. Comparing members,
 * which misses the cache at every step, only breaks the ties.
 */
import { release } from "../base/memory";
import { Order, sortMembers } from "./order";
import { countOf, isBox, item, setItem, Shape, shapeOf, Value } from "./value";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** How many integers at the start of a member bear on its order. An integer has one: itself. */
function leadingIntegers(member: Value): i32 {
  if (!isBox(member)) return 1;
  if (shapeOf(member) == Shape.Matrix || shapeOf(member) == Shape.Permutation) return 0;
  let count = 0;
  while (count < countOf(member) && !isBox(item(member, count))) count++;
  return count;
}

function integerAt(member: Value, i: i32): i64 {
  return isBox(member) ? item(member, i) : member;
}

/** Sorts the words by the bits from `low` up to `high`. Gives whichever of the two first then holds them. */
function radixSort(words: usize, spare: usize, count: i32, low: i32, high: i32): usize {
  const starts = memory.data(4 << DIGIT_BITS, 4);
  const size = <usize> count << 3;
  for (let shift = <u64> low; shift < <u64> high; shift += DIGIT_BITS) {
    memory.fill(starts, 0, 4 << DIGIT_BITS);
    for (let at: usize = 0; at < size; at += 8) {
      const slot = starts + (<usize> (load<u64>(words + at) >> shift & DIGITS - 1) << 2);
      store<usize>(slot, load<usize>(slot) + 8);
    }
    for (let slot = starts, next = spare; slot < starts + (4 << DIGIT_BITS); slot += 4) {
      const share = load<usize>(slot);
      store<usize>(slot, next);
      next += share;
    }
    for (let at: usize = 0; at < size; at += 8) {
      const word = load<u64>(words + at);
      const slot = starts + (<usize> (word >> shift & DIGITS - 1) << 2);
      store<u64>(load<usize>(slot), word);
      store<usize>(slot, load<usize>(slot) + 8);
    }
    const sorted = spare;
    spare = words;
    words = sorted;
  }
  return words;
}

/** A member is `stride` items. Says whether the members all differ. */
export function sortByRadix(box: Value, stride: i32): bool {
  const count = countOf(box) / stride;
  let least = i64.MAX_VALUE;
  let greatest = i64.MIN_VALUE;
  let longest = 0;
  for (let i = 0; i < count; i++) {
    const member = item(box, i * stride);
    const length = leadingIntegers(member);
    longest = max(longest, length);
    for (let j = 0; j < length; j++) {
      least = min(least, integerAt(member, j));
      greatest = max(greatest, integerAt(member, j));
    }
  }
  // A word holds a key above the member's position. A missing integer counts as the greatest, as it does for DotLt.
  const missing = <u64> (greatest - least) + 1;
  const width = 64 - <i32> clz(missing);
  const positionBits = 32 - clz(count);
  const fields = min(longest, (64 - positionBits) / width);
  if (!fields) return sortMembers(box, 0, count, Order.Dot);
  const first = heap.alloc(<usize> count << 3);
  const second = heap.alloc(<usize> count << 3);
  for (let i = 0; i < count; i++) {
    const member = item(box, i * stride);
    const length = leadingIntegers(member);
    let key: u64 = 0;
    for (let j = 0; j < fields; j++) key = key << width | (j < length ? <u64> (integerAt(member, j) - least) : missing);
    store<u64>(first + (<usize> i << 3), key << positionBits | i);
  }
  const words = radixSort(first, second, count, positionBits, positionBits + fields * width);
  const spare = words == second ? first : second;
  for (let lane = 0; lane < stride; lane++) {
    for (let at: usize = 0; at < <usize> count << 3; at += 8) {
      store<Value>(spare + at, item(box, (load<i32>(words + at) & (1 << positionBits) - 1) * stride + lane));
    }
    for (let i = 0; i < count; i++) setItem(box, i * stride + lane, load<Value>(spare + (<usize> i << 3)));
  }
  let distinct = true;
  for (let from = 0, to = 1; from < count; from = to++) {
    const key = load<u64>(words + (<usize> from << 3)) >> positionBits;
    while (to < count && load<u64>(words + (<usize> to << 3)) >> positionBits == key) to++;
    if (to - from > 1 && !sortMembers(box, from, to, Order.Dot)) distinct = false;
  }
  release(first);
  return distinct;
}
