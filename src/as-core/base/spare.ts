/**
 * Memory that is kept with the parameters but no longer holds anything: the text of their file. Large outputs go
 * there first, since the system takes longer to supply a new page than we take to fill it.
 */

let next: usize = 0;
let end: usize = 0;

export function setSpare(start: usize, size: usize): void {
  next = start;
  end = start + size;
}

/** A block that lasts for the job, and cannot be resized. */
export function takeSpare(size: usize): usize {
  if (size > end - next) return heap.alloc(size);
  next += size;
  return next - size;
}
