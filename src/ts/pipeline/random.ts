/** Seeded random choices, for modelling and for solving. */

/** Mulberry32, so that a seed gives the same choices on every runtime. The result draws from 0 up to a bound. */
export function randomSource(seed: number): (bound: number) => number {
  let state = seed | 0;
  return (bound) => {
    state = state + 0x6d2b79f5 | 0;
    let mixed = Math.imul(state ^ state >>> 15, state | 1);
    mixed ^= mixed + Math.imul(mixed ^ mixed >>> 7, mixed | 61);
    return Math.floor(((mixed ^ mixed >>> 14) >>> 0) / 2 ** 32 * bound);
  };
}
