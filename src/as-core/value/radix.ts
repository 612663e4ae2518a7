/**
 * Sorts a long box in the order of DotLt, by the digits of the leading integers of each member. Members that tie are
 * sorted by the integers that follow. Comparing members, which misses the cache at every step, is the last resort.
 */
import { release } from "../base/memory";
import { Order, sortFewIntegers, sortMembers, strideOf } from "./order";
import { countOf, fetch, isBox, item, setItem, Shape, shapeOf, Value } from "./value";

const MOST_DIGIT_BITS = 11;
/** How many integers of a member can go into one key. */
const COLUMNS = 8;
/** So few members are quicker to compare. */
const FEW_TIES = 4;
const FEW_WORDS = 64;
/** So many members stay in the cache. */
const CACHED = 2048;

/** Bounds the recursion where long members agree for long. */
const DEEPEST = 64;

/** For each column of the key in hand. */
const least = new StaticArray<i64>(COLUMNS);
const greatest = new StaticArray<i64>(COLUMNS);
const widths = new StaticArray<u64>(COLUMNS);

/** How many integers from position `from` bear on a member's order. An integer has one: itself. @inline */
function leadingIntegers(member: Value, from: i32, most: i32): i32 {
  if (!isBox(member)) return i32(from == 0);
  if (shapeOf(member) == Shape.Matrix || shapeOf(member) == Shape.Permutation) return 0;
  most = min(most, countOf(member) - from);
  if (shapeOf(member) == Shape.Set) return most > 0 && !isBox(item(member, from)) ? most : 0;
  let count = 0;
  while (count < most && !isBox(item(member, from + count))) count++;
  return count;
}

/** @inline */
function integerAt(member: Value, i: i32): i64 {
  return isBox(member) ? item(member, i) : member;
}

/** Sorts the words by the bits from `low` up to `high`. Gives whichever of the two first then holds them. */
function radixSort(words: usize, spare: usize, count: i32, low: i32, high: i32): usize {
  const starts = memory.data(4 << MOST_DIGIT_BITS, 4);
  const size = <usize> count << 3;
  if (count <= FEW_WORDS) {
    sortFewIntegers(words, count);
    return words;
  }
  const bits = min(MOST_DIGIT_BITS, low + 1);
  const mask = <u64> (1 << bits) - 1;
  for (let shift = <u64> low; shift < <u64> high; shift += bits) {
    memory.fill(starts, 0, 4 << bits);
    for (let at: usize = 0; at < size; at += 8) {
      const slot = starts + (<usize> (load<u64>(words + at) >> shift & mask) << 2);
      store<usize>(slot, load<usize>(slot) + 8);
    }
    for (let slot = starts, next = spare; slot < starts + (4 << bits); slot += 4) {
      const share = load<usize>(slot);
      store<usize>(slot, next);
      next += share;
    }
    for (let at: usize = 0; at < size; at += 8) {
      const word = load<u64>(words + at);
      const slot = starts + (<usize> (word >> shift & mask) << 2);
      store<u64>(load<usize>(slot), word);
      store<usize>(slot, load<usize>(slot) + 8);
    }
    const sorted = spare;
    spare = words;
    words = sorted;
  }
  return words;
}

/** Fills the tables of the columns, and gives how many of them fit into `bits`. */
function measureColumns(box: Value, first: i32, end: i32, from: i32, bits: i32): i32 {
  const stride = strideOf(box);
  least.fill(i64.MAX_VALUE);
  greatest.fill(i64.MIN_VALUE);
  let shortest = COLUMNS;
  let longest = 0;
  for (let i = first; i < end; i++) {
    const member = item(box, i * stride);
    const length = leadingIntegers(member, from, COLUMNS);
    shortest = min(shortest, length);
    longest = max(longest, length);
    for (let j = 0; j < length; j++) {
      const integer = integerAt(member, from + j);
      if (integer < unchecked(least[j])) least[j] = integer;
      if (integer > unchecked(greatest[j])) greatest[j] = integer;
    }
  }
  for (let j = 0; j < longest; j++) {
    // A missing integer counts as the greatest, as it does for DotLt.
    if (j >= shortest) greatest[j]++;
    widths[j] = 64 - clz(greatest[j] - least[j]);
    if ((bits -= <i32> widths[j]) < 0) return j;
  }
  return longest;
}

/** Sorts the members from `first` up to `end`, which agree before position `from`. Says whether they all differ. */
export function sortByRadix(box: Value, first: i32, end: i32, from: i32): bool {
  const stride = strideOf(box);
  const count = end - first;
  if (from && count <= CACHED) fetch(box, first * stride, end * stride);
  // A word holds a key above the member's position, and is never negative.
  const positionBits = 32 - clz(count);
  const columns = count > FEW_TIES ? measureColumns(box, first, end, from, 63 - positionBits) : 0;
  if (!columns) return sortMembers(box, first, end, Order.Dot);
  const size = <usize> count << 3;
  const unsorted = heap.alloc(size);
  const other = heap.alloc(size);
  let keyBits = 0;
  for (let j = 0; j < columns; j++) keyBits += <i32> widths[j];
  for (let i = 0; i < count; i++) {
    const member = item(box, (first + i) * stride);
    const length = leadingIntegers(member, from, columns);
    let key: u64 = 0;
    for (let j = 0; j < columns; j++) {
      key = unchecked(key << widths[j] | <u64> ((j < length ? integerAt(member, from + j) : greatest[j]) - least[j]));
    }
    store<u64>(unsorted + (<usize> i << 3), key << positionBits | i);
  }
  const words = radixSort(unsorted, other, count, positionBits, positionBits + keyBits);
  const spare = words == other ? unsorted : other;
  for (let lane = first * stride; lane < (first + 1) * stride; lane++) {
    for (let at: usize = 0; at < size; at += 8) {
      store<Value>(spare + at, item(box, (load<i32>(words + at) & (1 << positionBits) - 1) * stride + lane));
    }
    for (let i = 0; i < count; i++) setItem(box, i * stride + lane, load<Value>(spare + (<usize> i << 3)));
  }
  let distinct = true;
  for (let low = 0, high = 1; low < count; low = high++) {
    const key = load<u64>(words + (<usize> low << 3)) >> positionBits;
    while (high < count && load<u64>(words + (<usize> high << 3)) >> positionBits == key) high++;
    if (high - low == 1) continue;
    // Members that tie have as many leading integers. Only if those go on is there a next key.
    const more = from < DEEPEST && leadingIntegers(item(box, (first + low) * stride), from, columns) == columns;
    const differ = more
      ? sortByRadix(box, first + low, first + high, from + columns)
      : sortMembers(box, first + low, first + high, Order.Dot);
    if (!differ) distinct = false;
  }
  release(unsorted);
  return distinct;
}
