/**
 * A tree whose parents pay only for their dearest links, seen as a range for each vertex. Any link within a range is
 * free, so ranges are good if a tree can grow from the roots to every vertex without leaving them.
 */
import { spend } from "../network/propagate";
import { Links, NO_PARENT } from "./links";

export class Ranges {
  /** How many of its links each vertex has within range. */
  spans: StaticArray<i32>;
  /** The last tree that reached every vertex or, at first, the one in the network. */
  parents: StaticArray<i32>;
  /** What a tree may grow to. */
  mostDepth: i32 = 0;
  mostChildren: i32 = 0;
  /** Those of the tree that has been growing. */
  depth: i32 = 0;
  mostSiblings: i32 = 0;
  private roots: StaticArray<bool>;
  private grown: StaticArray<i32>;
  /** -1 for a vertex that has not been reached. */
  private depths: StaticArray<i32>;
  private children: StaticArray<i32>;
  /** The vertices in the order reached, and how many have taken back their old children, and adopted others. */
  private order: StaticArray<i32>;
  private reached: i32 = 0;
  private followed: i32 = 0;
  private adopters: i32 = 0;

  /** One that `keepsLinks` changes as little as it can. Any other grows breadth first, and so as shallow as it can. */
  constructor(private links: Links, private keepsLinks: bool) {
    const count = links.count;
    this.spans = new StaticArray<i32>(count);
    this.parents = new StaticArray<i32>(count);
    this.roots = new StaticArray<bool>(count);
    this.grown = new StaticArray<i32>(count);
    this.depths = new StaticArray<i32>(count);
    this.children = new StaticArray<i32>(count);
    this.order = new StaticArray<i32>(count);
  }

  get isComplete(): bool {
    return this.reached == this.links.count;
  }

  /** Takes the network's tree, with the least ranges that hold it. */
  read(): void {
    const links = this.links;
    this.spans.fill(0);
    for (let child = 0; child < links.count; child++) {
      const parent = this.parents[child] = links.parentOf(child);
      this.roots[child] = parent == NO_PARENT;
      if (parent == NO_PARENT || links.cost(parent, child) == Infinity) continue;
      this.spans[parent] = this.spanFor(parent, links.cost(parent, child));
    }
    spend(links.count);
  }

  price(vertex: i32): f64 {
    return this.spans[vertex] ? this.links.down[vertex][this.spans[vertex] - 1].cost : 0;
  }

  /** The span that this price buys, if that is more than it has. */
  spanFor(vertex: i32, price: f64): i32 {
    const down = this.links.down[vertex];
    let span = this.spans[vertex];
    while (span < down.length && unchecked(down[span]).cost <= price) span++;
    spend(span - this.spans[vertex] >> 2);
    return span;
  }

  /** @inline */
  isReached(vertex: i32): bool {
    return unchecked(this.depths[vertex]) >= 0;
  }

  /** How many more children a vertex that has been reached may take. @inline */
  room(vertex: i32): i32 {
    return unchecked(this.depths[vertex]) < this.mostDepth ? this.mostChildren - unchecked(this.children[vertex]) : 0;
  }

  /** From the roots, afresh. */
  grow(): void {
    this.depths.fill(-1);
    this.children.fill(0);
    this.reached =
      this.followed =
      this.adopters =
      this.depth =
      this.mostSiblings =
        0;
    for (let i = 0; i < this.links.count; i++) if (unchecked(this.roots[i])) this.reach(i, NO_PARENT);
    spend(this.links.count >> 2);
    this.spread();
  }

  /** Goes on, now that this vertex has a wider range. */
  growFrom(vertex: i32): void {
    this.adopt(vertex);
    this.spread();
  }

  /** Takes the tree that has grown, which has to be complete. */
  settle(): void {
    for (let i = 0; i < this.links.count; i++) unchecked(this.parents[i] = this.grown[i]);
  }

  private spread(): void {
    this.follow();
    while (this.adopters < this.reached && !this.isComplete) this.adopt(unchecked(this.order[this.adopters++]));
  }

  private adopt(parent: i32): void {
    const down = unchecked(this.links.down[parent]);
    const span = unchecked(this.spans[parent]);
    for (let i = 0; i < span && this.room(parent) > 0; i++) {
      const child = unchecked(down[i]).child;
      if (this.isReached(child)) continue;
      this.reach(child, parent);
      this.follow();
    }
    spend(1 + span >> 1);
  }

  private follow(): void {
    while (this.keepsLinks && this.followed < this.reached) {
      const parent = unchecked(this.order[this.followed++]);
      const down = unchecked(this.links.down[parent]);
      const span = unchecked(this.spans[parent]);
      for (let i = 0; i < span; i++) {
        const child = unchecked(down[i]).child;
        const isOwn = unchecked(this.parents[child]) == parent;
        if (isOwn && !this.isReached(child) && this.room(parent) > 0) this.reach(child, parent);
      }
      spend(1 + span >> 1);
    }
  }

  private reach(vertex: i32, parent: i32): void {
    const depth = parent == NO_PARENT ? 0 : unchecked(this.depths[parent]) + 1;
    unchecked(this.order[this.reached++] = vertex);
    unchecked(this.grown[vertex] = parent);
    unchecked(this.depths[vertex] = depth);
    this.depth = max(this.depth, depth);
    if (parent == NO_PARENT) return;
    const siblings = unchecked(this.children[parent]) + 1;
    unchecked(this.children[parent] = siblings);
    this.mostSiblings = max(this.mostSiblings, siblings);
  }
}
