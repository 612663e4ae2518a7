/**
 * The depths in a forest whose parents are searched. What each depth hangs on changes with the parents, so no fixed
 * order of nodes could compute them, and one node works them all out.
 */
import { UNDEFINED } from "../../value/value";
import { below, scramble } from "../random";
import { clamp, Form, Kind, Node, valueOf, WIDE } from "./node";
import { spend } from "./propagate";

/** Stands for a depth while that of its parent is being found. */
const PENDING: i64 = UNDEFINED + 1;

/** One position of a forest. A root has a depth of its own, and no link. */
export class Vertex {
  /** Where the guard holds, the depth is `step` more than that of the vertex at `parent`, or with `atLeast` may be. */
  guard: Form = 0;
  parent: Form = 0;
  step: Form = 0;
  atLeast: bool = true;
  /** The bounds of the depth. */
  low: i64 = 0;
  high: i64 = 0;

  /** `own` is the depth where the guard does not hold. */
  constructor(public own: Form) {}
}

export class Forest extends Node {
  vertices: Vertex[];
  /** Those of the vertices, and then how many faults there are: circles, by their lengths, and depths out of bounds. */
  depths: StaticArray<i64>;
  /** While it is, the depths stay as they were. That makes it cheap to see what else a change of parent does. */
  isFrozen: bool = false;
  private path: StaticArray<i32>;
  /** The vertex of each fault. */
  private faulty: StaticArray<i32>;

  constructor(vertices: Vertex[]) {
    super(Kind.Forest, 0, WIDE);
    this.vertices = vertices;
    this.depths = new StaticArray<i64>(vertices.length + 1);
    this.faulty = new StaticArray<i32>(2 * vertices.length);
    this.path = new StaticArray<i32>(vertices.length);
  }

  /** Fills in the depths, and gives their hash. */
  measure(): i64 {
    if (this.isFrozen) return this.value;
    const count = this.vertices.length;
    const depths = this.depths;
    depths.fill(UNDEFINED);
    depths[count] = 0;
    let hash: u64 = 0;
    for (let i = 0; i < count; i++) {
      if (unchecked(depths[i]) == UNDEFINED) this.climb(i);
      hash = scramble(hash + <u64> unchecked(depths[i]));
    }
    spend(count);
    return <i64> (scramble(hash + <u64> depths[count]) >> 3);
  }

  /** Its position, if the guard holds. @inline */
  parentOf(vertex: Vertex): i32 {
    return <i32> clamp(valueOf(vertex.parent), 0, this.vertices.length - 1);
  }

  /** The parent of a vertex at fault or, if there is none, of any. It may be a constant. */
  anyLink(): Form {
    // The depths are those of the last move that was tried.
    this.measure();
    const faults = <i32> this.depths[this.vertices.length];
    return this.vertices[faults ? this.faulty[below(faults)] : below(this.vertices.length)].parent;
  }

  /** Goes up to a vertex whose depth is known, and sets the depths on the way back. */
  private climb(from: i32): void {
    const depths = this.depths;
    const path = this.path;
    let length = 0;
    let at = from;
    while (unchecked(depths[at]) == UNDEFINED) {
      const vertex = unchecked(this.vertices[at]);
      const isLinked = valueOf(vertex.guard) != 0;
      unchecked(depths[at] = isLinked ? PENDING : valueOf(vertex.own));
      if (!isLinked) break;
      unchecked(path[length++] = at);
      at = this.parentOf(vertex);
    }
    let depth = depths[at];
    if (depth == PENDING) {
      depth = this.vertices[at].low;
      for (let k = length - 1; path[k] != at; k--) this.fault(path[k]);
      this.fault(at);
    }
    while (length) {
      const i = unchecked(path[--length]);
      const vertex = unchecked(this.vertices[i]);
      const wanted = depth + valueOf(vertex.step);
      if (wanted > vertex.high || wanted < vertex.low && !vertex.atLeast) this.fault(i);
      unchecked(depths[i] = depth = clamp(wanted, vertex.low, vertex.high));
    }
  }

  private fault(vertex: i32): void {
    const last = this.vertices.length;
    this.faulty[<i32> this.depths[last]] = vertex;
    this.depths[last] += 1;
  }
}
