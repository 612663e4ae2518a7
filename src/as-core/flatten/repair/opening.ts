/**
 * The network at one solution, with a part of it opened. At rest every node is fixed at its value, so to the writer it
 * is a constant. Opening some sources widens only the nodes that they can change, and the rest cost nothing.
 */
import { holds } from "../network/domain";
import { isGlobal, isVariable, Kind, Node, referenceTo, resolve } from "../network/node";
import { isWritten } from "../network/uses";
import { Bounds } from "./bounds";
import { Dependencies, indexUnder } from "./dependencies";

/** It is on the trail; in the queue; a source that has been given its bounds. */
const TOUCHED: u8 = 1;
const QUEUED: u8 = 2;
const GIVEN: u8 = 4;
/** It can change through a source that is free, and not merely through those that may shift. */
export const FREE: u8 = 8;
/** Its definition might not hold, so it is written even if nothing reads it. */
export const BINDING: u8 = 16;
export const WRITTEN: u8 = 32;

/** How far below a constraint a follower may lie, and the most operands of a node on the way down to it. */
const FOLLOWER_DEPTH = 2;
const FEW_OPERANDS = 4;

/** Which sources are opened along with those that are given. */
export enum Following {
  None,
  /** Those that equal an expression which can change. */
  Equals,
  /** Those too, and the cells of smaller finds. */
  SmallerFinds,
}

/** The least first, which puts a node after its operands. */
class Queue {
  private heap: StaticArray<i32>;
  length: i32 = 0;

  constructor(capacity: i32) {
    this.heap = new StaticArray<i32>(capacity + 1);
  }

  push(entry: i32): void {
    const heap = this.heap;
    let at = ++this.length;
    for (; at > 1 && unchecked(heap[at >> 1]) > entry; at >>= 1) unchecked(heap[at] = heap[at >> 1]);
    unchecked(heap[at] = entry);
  }

  pop(): i32 {
    const heap = this.heap;
    const least = heap[1];
    const last = heap[this.length--];
    let at = 1;
    for (let child = 2; child <= this.length; at = child, child <<= 1) {
      if (child < this.length && unchecked(heap[child + 1] < heap[child])) child++;
      if (unchecked(heap[child]) >= last) break;
      unchecked(heap[at] = heap[child]);
    }
    unchecked(heap[at] = last);
    return least;
  }
}

export class Opening {
  /** Each node's value in the solution, once there is one. */
  values: StaticArray<i64>;
  hasSolution: bool = false;
  flags: StaticArray<u8>;
  /** The nodes that may differ from their rest. */
  trail: StaticArray<i32>;
  touched: i32 = 0;
  /**
   * For a source, the size of its find; for an open node, the greatest of those that it changes with. A source *follows*:
   * it is opened along with any larger find's cell that it shares a constraint with. So totals, slacks and a makespan
   * can keep up with the decisions, however they are tied to them.
   */
  ranks: StaticArray<i32>;
  private following: Following = Following.None;
  private queue: Queue;
  private bounds: Bounds = new Bounds();

  constructor(public graph: Dependencies) {
    const size = graph.nodes.length;
    this.values = new StaticArray<i64>(size);
    this.flags = new StaticArray<u8>(size);
    this.trail = new StaticArray<i32>(size);
    this.ranks = new StaticArray<i32>(size);
    this.queue = new Queue(size);
  }

  has(index: i32, flag: u8): bool {
    return (unchecked(this.flags[index]) & flag) != 0;
  }

  flag(index: i32, flags: u8): void {
    if (!this.has(index, TOUCHED)) this.trail[this.touched++] = index;
    unchecked(this.flags[index] |= flags | TOUCHED);
  }

  /** Gives a source these bounds, as far as its domain allows. False if that leaves it no value. */
  give(source: i32, low: i64, high: i64, free: u8): bool {
    if (this.has(source, GIVEN)) return true;
    this.flag(source, GIVEN | free);
    return this.narrow(source, low, high);
  }

  /** Carries what has been given up through the definitions. */
  spread(following: Following): void {
    this.following = following;
    const nodes = this.graph.nodes;
    for (let i = 0; !this.hasSolution && i < nodes.length; i++) if (isWritten(nodes[i])) this.enqueue(i, FREE, 0);
    while (this.queue.length) {
      const index = this.queue.pop();
      unchecked(this.flags[index] &= ~QUEUED);
      this.revise(index);
    }
  }

  /** Puts every node back to its rest, which with `keep` is where it now is. */
  close(keep: bool): void {
    const graph = this.graph;
    this.hasSolution = this.hasSolution || keep;
    for (let i = 0; i < this.touched; i++) {
      const index = this.trail[i];
      const node = graph.nodes[index];
      this.flags[index] = 0;
      node.name = 0;
      if (!graph.isSource(index)) this.ranks[index] = 0;
      if (node.kind == Kind.Array || node.alias || graph.isPosted(index)) continue;
      if (keep) this.values[index] = node.low;
      node.low = this.hasSolution ? this.values[index] : graph.lows[index];
      node.high = this.hasSolution ? this.values[index] : graph.highs[index];
    }
    this.touched = 0;
  }

  private enqueue(index: i32, free: u8, rank: i32): void {
    if (!this.has(index, QUEUED)) this.queue.push(index);
    this.flag(index, QUEUED | free);
    unchecked(this.ranks[index] = max(this.ranks[index], rank));
  }

  private tellReaders(index: i32): void {
    const readers = this.graph.readers;
    const free = unchecked(this.flags[index]) & FREE;
    const rank = unchecked(this.ranks[index]);
    for (let i = 0, count = readers.count(index); i < count; i++) this.enqueue(readers.at(index, i), free, rank);
  }

  /** A node that has no value within the bounds gets some other, which its definition will then contradict. */
  private narrow(index: i32, low: i64, high: i64): bool {
    const node = unchecked(this.graph.nodes[index]);
    const oldLow = node.low;
    const oldHigh = node.high;
    node.low = unchecked(this.graph.lows[index]);
    node.high = unchecked(this.graph.highs[index]);
    low = max(low, node.low);
    high = min(high, node.high);
    while (low <= high && !holds(node, low)) low++;
    while (low <= high && !holds(node, high)) high--;
    if (low <= high) node.low = low;
    node.high = low <= high ? high : node.low;
    if (node.low != oldLow || node.high != oldHigh) this.tellReaders(index);
    return low <= high;
  }

  private revise(index: i32): void {
    const node = unchecked(this.graph.nodes[index]);
    if (node.kind == Kind.Array) return this.tellReaders(index);
    const binds = isGlobal(node.kind) || this.reviseDefinition(index, node);
    unchecked(this.flags[index] = binds ? this.flags[index] | BINDING : this.flags[index] & ~BINDING);
    // A constraint that cannot fail may owe that to a slack, which could now fall.
    if (this.following == Following.SmallerFinds && (binds || this.graph.isPosted(index))) {
      this.openFollowers(index, index, FOLLOWER_DEPTH);
    }
  }

  /** Gives whether the definition might not hold. */
  private reviseDefinition(index: i32, node: Node): bool {
    const bounds = this.bounds;
    bounds.of(node);
    const low = bounds.low;
    const high = bounds.high;
    if (!node.alias) {
      const fits = this.narrow(index, low, high);
      return !fits || node.low != low || node.high != high || node.bits != 0 && low < high;
    }
    const result = resolve(referenceTo(node));
    if (!isVariable(result) && low == result && high == result) return false;
    // A find that equals an expression has to change with it.
    const merged = indexUnder(referenceTo(node));
    if (this.following != Following.None && this.graph.isSource(merged)) this.follow(merged, index);
    return true;
  }

  private follow(source: i32, leader: i32): void {
    this.give(source, this.graph.lows[source], this.graph.highs[source], this.flags[leader] & FREE);
  }

  private openFollowers(constraint: i32, under: i32, depth: i32): void {
    const graph = this.graph;
    for (let i = 0, count = graph.operands.count(under); i < count; i++) {
      const operand = graph.operands.at(under, i);
      if (graph.isSource(operand)) {
        // What is in no find has rank 0, and follows anything.
        if (!this.ranks[operand] || this.ranks[operand] < this.ranks[constraint]) this.follow(operand, constraint);
      } else if (depth && graph.operands.count(operand) <= FEW_OPERANDS) {
        this.openFollowers(constraint, operand, depth - 1);
      } else if (depth && graph.nodes[operand].kind == Kind.Array) this.openFollowers(constraint, operand, 0);
    }
  }
}
