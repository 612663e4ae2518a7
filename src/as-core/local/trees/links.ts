/** The links that a tree of parents may have, what each costs, and the cells that hold them. */
import { Forest } from "../network/forest";
import { Cell, valueOf } from "../network/node";
import { setCell } from "../network/propagate";
import { below, smallish } from "../random";

export const NO_PARENT = -1;
/** Nearly every link of a good tree is among this many of its child's cheapest. */
const NEAREST = 16;

export class Link {
  constructor(public parent: i32, public child: i32, public cost: f64) {}
}

function byCost(a: Link, b: Link): i32 {
  return i32(a.cost > b.cost) - i32(a.cost < b.cost);
}

export class Links {
  count: i32;
  /** For each vertex, cheapest first: the links to its possible parents, and to its possible children. */
  up: Link[][] = [];
  down: Link[][] = [];
  /** Whether a parent pays only for its dearest link, as a transmitter does for its range. */
  paysForDearest: bool = false;
  /** What a cell holds to name each vertex as its parent. */
  codes: StaticArray<i64>;
  /** By child and then parent. Infinite where a constraint rules the link out. */
  costs: StaticArray<f64>;

  /** A vertex whose parent is not searched has no cell. */
  constructor(public forest: Forest, public cells: (Cell | null)[]) {
    const count = this.count = cells.length;
    this.codes = new StaticArray<i64>(count);
    this.costs = new StaticArray<f64>(count * count).fill(-Infinity);
  }

  cost(parent: i32, child: i32): f64 {
    return unchecked(this.costs[child * this.count + parent]);
  }

  /** Once the costs are known. */
  list(): void {
    for (let i = 0; i < this.count; i++) {
      this.up.push([]);
      this.down.push([]);
    }
    for (let child = 0; child < this.count; child++) {
      for (let parent = 0; parent < this.count; parent++) {
        if (parent == child || !isFinite(this.cost(parent, child))) {
          this.costs[child * this.count + parent] = Infinity;
          continue;
        }
        const link = new Link(parent, child, this.cost(parent, child));
        this.up[child].push(link);
        this.down[parent].push(link);
      }
    }
    for (let i = 0; i < this.count; i++) {
      this.up[i].sort(byCost);
      this.down[i].sort(byCost);
    }
  }

  /** As of the last move that was kept. */
  parentOf(child: i32): i32 {
    const vertex = unchecked(this.forest.vertices[child]);
    if (unchecked(this.cells[child]) === null || !valueOf(vertex.guard)) return NO_PARENT;
    return this.forest.parentOf(vertex);
  }

  /** Mostly one of the nearest. */
  anyParent(child: i32): i32 {
    const links = this.up[child];
    if (!links.length) return NO_PARENT;
    return links[<i32> smallish(below(NEAREST) ? min(links.length, NEAREST) : links.length) - 1].parent;
  }

  /** False if the link is ruled out. */
  hang(child: i32, parent: i32): bool {
    if (this.cost(parent, child) == Infinity) return false;
    setCell(this.cells[child]!, this.codes[parent]);
    return true;
  }
}
