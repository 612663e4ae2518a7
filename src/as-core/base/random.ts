/** The one source of chance of a search, so that a seed repeats a run. */

let state: u64 = 0;

/** The finaliser of SplitMix64. @inline */
export function scramble(x: u64): u64 {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

export function seedRandom(seed: i64): void {
  state = scramble(<u64> seed);
}

function next(): u64 {
  return scramble(state += 0x9e3779b97f4a7c15);
}

/** From 0 up to the count, which is left out. */
export function below(count: i32): i32 {
  return <i32> ((next() >> 32) * <u64> count >> 32);
}

export function belowLong(count: i64): i64 {
  return count <= i32.MAX_VALUE ? below(<i32> count) : <i64> (next() % <u64> count);
}

export function coin(): bool {
  return <i64> next() < 0;
}

/** Above 0, and at most 1. */
export function fraction(): f64 {
  return <f64> <i64> ((next() >> 11) + 1) / 9007199254740992;
}

/** From 1 to `most`, with each number of binary digits as likely as any other. */
export function smallish(most: i64): i64 {
  return 1 + belowLong(min(most, <i64> 1 << <i64> below(65 - <i32> clz(most))));
}
