/**
 * Regions over the bump allocator. Each job is a region, given back when the next request arrives. Whatever must
 * outlive the regions open around it (a cache, a grown global array) is followed by a call of `pin`.
 */

/** The stub runtime keeps a block's size in the word before it. */
const BLOCK_HEADER: usize = 4;

let floor: usize = 0;

export function mark(): usize {
  return heap.alloc(0);
}

/** Frees all that was allocated since `start`, a mark or any other block, except what is pinned. */
export function release(start: usize): void {
  const first = start < floor ? floor : start;
  const last = heap.alloc(0);
  // The runtime frees only its last block, so one block is stretched to reach the end.
  store<usize>(first - BLOCK_HEADER, last + load<usize>(last - BLOCK_HEADER) - first);
  heap.free(first);
}

/** Keeps everything allocated so far. */
export function pin(): void {
  mark();
  floor = mark();
}
