/** For each node, the few others that are nearest, in order. */

export abstract class Distances {
  abstract between(a: i32, b: i32): f64;
}

export class Neighbours {
  width: i32;
  private nodes: StaticArray<i32>;

  constructor(count: i32, most: i32, distances: Distances) {
    const width = min(most, count - 1);
    const nodes = new StaticArray<i32>(count * width);
    const lengths = new StaticArray<f64>(width);
    this.width = width;
    this.nodes = nodes;
    for (let node = 0; node < count; node++) {
      const row = node * width;
      // Places that are listed together are often near, so going outwards finds the nearest early.
      for (let step = 1, found = 0; step < count; step++) {
        const other = (node + (step & 1 ? step + 1 >> 1 : count - (step >> 1))) % count;
        const length = distances.between(node, other);
        if (found == width && length >= unchecked(lengths[width - 1])) continue;
        let at = found < width ? found++ : width - 1;
        for (; at > 0 && unchecked(lengths[at - 1]) > length; at--) {
          unchecked(lengths[at] = lengths[at - 1]);
          unchecked(nodes[row + at] = nodes[row + at - 1]);
        }
        unchecked(lengths[at] = length);
        unchecked(nodes[row + at] = other);
      }
    }
  }

  /** @inline */
  of(node: i32, rank: i32): i32 {
    return unchecked(this.nodes[node * this.width + rank]);
  }
}
