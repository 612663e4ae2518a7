/**
 * Regions over the bump allocator. Each job is a region, given back when the next request arrives. Whatever must
 * outlive the regions open around it (a cache, a grown global array) is followed by a call of `pin` or `keep`.
 */
import { tooLarge } from "./failure";

/** Longest first: the end of one lifetime ends those after it. */
export enum Lifetime {
  Instance,
  /** Until another parameter file is read. */
  Parameters,
  /** Until another file of values is read. */
  File,
  Job,
}

/** The stub runtime keeps a block's size in the word before it. */
const BLOCK_HEADER: usize = 4;

/**
 * A debug build fills what it frees with this byte, so that a missed `pin` fails at once: as an address or a length it
 * is out of range, and as a value it is absurd.
 */
const POISON: u8 = 0xdb;

/** For each lifetime, the address below which nothing is freed. */
const floors = memory.data(16, 4);
let endings = 0;
/** The address beyond which nothing may be pinned, or 0. */
let ceiling: usize = 0;

function floorOf(lifetime: Lifetime): usize {
  return load<usize>(floors + (<usize> lifetime << 2));
}

function setFloors(longest: Lifetime, floor: usize): void {
  for (let lifetime = longest; lifetime <= Lifetime.Job; lifetime++) {
    store<usize>(floors + (<usize> lifetime << 2), floor);
  }
}

export function mark(): usize {
  return heap.alloc(0);
}

/** Frees all that was allocated since `start`, a mark or any other block, except what is pinned or kept. */
export function release(start: usize): void {
  const first = max(start, floorOf(Lifetime.Job));
  const last = heap.alloc(0);
  const size = last + load<usize>(last - BLOCK_HEADER) - first;
  if (DEBUG) memory.fill(first, POISON, size);
  // The runtime frees only its last block, so one block is stretched to reach the end.
  store<usize>(first - BLOCK_HEADER, size);
  heap.free(first);
}

/** Keeps everything allocated so far until the lifetime ends. */
export function keep(lifetime: Lifetime): void {
  mark();
  setFloors(lifetime, mark());
}

/** Keeps everything allocated so far, for good. */
export function pin(): void {
  keep(Lifetime.Instance);
  if (ceiling && floorOf(Lifetime.Instance) > ceiling) tooLarge("the model needs more memory than it is allowed", 0);
}

export function setCeiling(bytes: usize): void {
  ceiling = bytes;
}

/** Lets the next release free what was kept for this lifetime. */
export function end(lifetime: Lifetime): void {
  setFloors(lifetime, floorOf(lifetime - 1));
  endings++;
}

/** Changes whenever a lifetime ends, which tells a cache kept for a job that it is gone. */
export function epoch(): i32 {
  return endings;
}
