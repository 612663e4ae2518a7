/** One cycle in a graph: as a Boolean for each arc if the target takes that, and otherwise as successor variables. */
import { Value } from "../../value/value";
import { target } from "../target";
import { entryAt, operand } from "./arithmetic";
import { equal } from "./compare";
import { canBe, narrowImplied, remove } from "./domain";
import { allDifferent, global } from "./globals";
import { Linear, lowOf, plus } from "./linear";
import { all, any, either } from "./logic";
import { arrayOf, FALSE, isVariable, Kind, network, newDecision, nodeOf, not, resolve } from "./node";
import { post } from "./propagate";

/**
 * Each vertex follows one other and is one step further than it from the root, unless it is its own successor.
 * Vertices count from 0, but successors from 1, so that they can index an array.
 */
export function oneCycle(successors: Value[], root: Value): Value {
  const size = successors.length;
  const ranks = new Array<Value>(size);
  for (let i = 0; i < size; i++) ranks[i] = i == root ? 0 : newDecision(0, size - 1);
  const conditions = [allDifferent(successors.slice(), true), equal(entryAt(ranks, root), 0)];
  for (let i = 0; i < size; i++) {
    const isSkipped = equal(successors[i], i + 1);
    const advances = equal(entryAt(ranks, plus(successors[i], -1)), plus(ranks[i], 1));
    conditions.push(either(not(isSkipped), equal(ranks[i], 0)));
    conditions.push(any([isSkipped, equal(successors[i], plus(root, 1)), advances]));
  }
  return all(conditions);
}

export function splitSuccessors(_first: Value, successors: Value[]): Value {
  return oneCycle(successors, 0);
}

export class Graph {
  /** By tail and then head, or empty. */
  arcs: Value[] = [];
  /** By vertex, and counting from 1. A vertex that the cycle skips is its own successor. */
  successors: Value[] = [];
  /** What weighing the arcs has made of each successor. The search does well to start from these. */
  costs: Value[] = [];

  /** `allowed` is by tail and then head. The cycle passes through `root`, unless it is empty. */
  constructor(public size: i32, private allowed: bool[], root: Value) {
    if (target.takes(Kind.Circuit)) this.postArcs();
    else this.postSuccessors(root);
  }

  private postArcs(): void {
    const triples: Value[] = [];
    for (let tail = 0; tail < this.size; tail++) {
      const before = triples.length;
      for (let head = 0; head < this.size; head++) {
        const arc = this.allowed[tail * this.size + head] ? newDecision(0, 1) : FALSE;
        this.arcs.push(arc);
        if (arc == FALSE) continue;
        triples.push(tail);
        triples.push(head);
        triples.push(arc);
      }
      // A solver would take a vertex that no arc mentions to be outside the graph.
      if (triples.length == before) network.failed = true;
    }
    if (!network.failed) post(global(Kind.Circuit, triples));
  }

  private postSuccessors(root: Value): void {
    let skips = false;
    for (let tail = 0; tail < this.size; tail++) {
      const successor = newDecision(1, this.size);
      for (let head = 0; head < this.size; head++) {
        if (this.allowed[tail * this.size + head] || remove(successor, head + 1)) continue;
        post(not(equal(successor, head + 1)));
      }
      this.successors.push(successor);
      skips = skips || this.allowed[tail * this.size + tail];
    }
    if (network.failed) return;
    post(skips ? oneCycle(this.successors, root) : global(Kind.Successors, [1, arrayOf(this.successors, false)]));
  }

  arc(tail: i32, head: i32): Value {
    return this.arcs.length ? this.arcs[tail * this.size + head] : equal(this.successors[tail], head + 1);
  }

  /** The vertex that follows a vertex, which may be a variable. */
  after(vertex: Value): Value {
    for (let tail = this.successors.length; tail < this.size; tail++) {
      const successor = new Linear();
      for (let head = 0; head < this.size; head++) successor.add(this.arc(tail, head), head + 1);
      this.successors.push(this.asVertex(successor));
    }
    return plus(entryAt(this.successors, vertex), -1);
  }

  before(head: i32): Value {
    const predecessor = new Linear();
    for (let tail = 0; tail < this.size; tail++) predecessor.add(this.arc(tail, head), tail + 1);
    return plus(this.asVertex(predecessor), -1);
  }

  private asVertex(sum: Linear): Value {
    const vertex = operand(sum.toValue());
    if (isVariable(vertex) && !nodeOf(vertex).isBoolean) narrowImplied(nodeOf(vertex), 1, this.size);
    return vertex;
  }

  /** Adds the weights of the arcs that are taken to a sum. `weights` is by tail and then head. */
  weigh(sum: Linear, weights: i64[]): void {
    for (let tail = 0; tail < this.size; tail++) {
      const row = weights.slice(tail * this.size, (tail + 1) * this.size);
      if (this.arcs.length) {
        for (let head = 0; head < this.size; head++) if (row[head]) sum.add(this.arc(tail, head), row[head]);
        continue;
      }
      const successor = resolve(this.successors[tail]);
      const filler = row[<i32> lowOf(successor) - 1];
      for (let head = 0; head < this.size; head++) if (!canBe(successor, head + 1)) row[head] = filler;
      const cost = entryAt(row, plus(successor, -1));
      sum.add(cost);
      this.costs.push(cost);
    }
  }
}
