/**
 * Tabu search on a critical path. A task moves to either end of its block, or an end moves inside it (N7, Zhang and
 * others 2007), or a task moves to another machine (Mastrolilli and Gambardella 2000). Each move is judged from heads and
 * tails without being made (Balas and Vazacopoulos 1998).
 */
import { NO_LAG } from "../../../structure/schedule/schedule";
import { below } from "../../random";
import { gapBetween, Graph, Vertex } from "./graph";
import { Machine } from "./machine";
import { Slot } from "./shop";

/**
 * For how many moves an order that was undone may not come back: at least, and at most this many more. With half as
 * many, the search goes round in circles.
 */
const LEAST_TENURE = 8;
const TENURE_SPREAD = 8;
/** A task stays off a machine that it has left for longer, since there are far more such moves. */
const LEAST_ABSENCE = 10;
const ABSENCE_SPREAD = 20;
/** What is tabu is kept by its hash. A clash only forbids one move more. */
const TABLE_BITS = 16;
/** With set-up times, moves inside a block can gain too. They go this many places. */
const INNER_REACH = 6;
/** No move within a block goes further than this, since judging it costs its length. */
const LONGEST_REACH = 48;

export class Tabu {
  private moves: i32 = 0;
  private until: StaticArray<i32> = new StaticArray<i32>(1 << TABLE_BITS);
  private path: StaticArray<Vertex>;
  private length: i32 = 0;
  private heads: StaticArray<i64> = new StaticArray<i64>(LONGEST_REACH + 1);
  private sequence: StaticArray<Vertex> = new StaticArray<Vertex>(LONGEST_REACH + 1);
  /** The best move so far: a task, and the position on the path that it goes past or the place on another machine. */
  private estimate: i64 = 0;
  private ties: i32 = 0;
  private from: i32 = 0;
  private to: i32 = 0;
  private option: i32 = 0;
  private after: Vertex | null = null;
  private aspiration: i64 = 0;

  constructor(private graph: Graph) {
    this.path = new StaticArray<Vertex>(graph.shop.count);
  }

  forget(): void {
    if ((this.moves += LEAST_ABSENCE + ABSENCE_SPREAD) < i32.MAX_VALUE / 2) return;
    this.moves = 0;
    this.until.fill(0);
  }

  /** A tabu move is allowed if it promises a span below `aspiration`. False if there is no move at all. */
  step(aspiration: i64): bool {
    this.moves++;
    this.aspiration = aspiration;
    this.estimate = i64.MAX_VALUE;
    this.ties = 0;
    if (this.graph.span <= NO_LAG) return false;
    this.findPath();
    for (let first = 0, last = 0; first < this.length; first = ++last) {
      while (last + 1 < this.length && unchecked(this.path[last].next == this.path[last + 1])) last++;
      if (last > first) this.tryBlock(first, last);
    }
    for (let i = 0; i < this.length && this.graph.shop.options.length > 0; i++) this.tryOptions(i);
    if (!this.ties) return false;
    if (this.to < 0) this.reassign();
    else this.shift();
    return true;
  }

  /** One of the longest paths, at random. */
  private findPath(): void {
    const graph = this.graph;
    const lags = graph.shop.after.lags;
    const vertices = graph.vertices;
    let at = below(vertices.length);
    for (
      let vertex = unchecked(vertices[at]);
      vertex.release + vertex.tail != graph.span;
      vertex = unchecked(vertices[at])
    ) {
      if (++at == vertices.length) at = 0;
    }
    this.length = 0;
    for (let vertex: Vertex | null = vertices[at]; vertex !== null;) {
      unchecked(this.path[this.length++] = vertex);
      const next = vertex.next;
      let ties = i32(next !== null && next.tail + vertex.gap == vertex.tail);
      let chosen: Vertex | null = null;
      if (ties) chosen = next;
      for (let i = vertex.firstAfter; i < vertex.lastAfter; i++) {
        const later = unchecked(graph.later[i]);
        if (later.tail + unchecked(lags[i]) == vertex.tail && (!ties++ || !below(ties))) chosen = later;
      }
      vertex = chosen;
    }
    graph.work += 2 * this.length + (vertices.length >> 2);
  }

  private tryBlock(first: i32, last: i32): void {
    const hasSetups = this.path[first].machine!.setups !== null;
    for (let i = first; i < last; i++) {
      this.tryShift(i, last);
      if (i + 1 < last) this.tryShift(last, i);
      if (i == first) continue;
      this.tryShift(i, first);
      if (i > first + 1) this.tryShift(first, i);
      for (let j = i + 1; hasSetups && j < last && j <= i + INNER_REACH; j++) {
        this.tryShift(i, j);
        if (j > i + 1) this.tryShift(j, i);
      }
    }
  }

  /** Whether no path can lead from a successor of the one task to the other. @inline */
  private mayFollow(vertex: Vertex, other: Vertex): bool {
    for (let i = vertex.firstAfter; i < vertex.lastAfter; i++) {
      const later = unchecked(this.graph.later[i]);
      if (later == other || later.position < other.position && mayLead(later, other)) return false;
    }
    return true;
  }

  /** @inline */
  private mayPrecede(vertex: Vertex, other: Vertex): bool {
    for (let i = vertex.firstBefore; i < vertex.lastBefore; i++) {
      const earlier = unchecked(this.graph.earlier[i]);
      if (earlier == other || other.position < earlier.position && mayLead(other, earlier)) return false;
    }
    return true;
  }

  /** @inline */
  private slotFor(a: i32, b: i32): i32 {
    return <i32> ((<u32> a * 0x9e3779b1 + <u32> b * 0x85ebca6b) >>> 32 - TABLE_BITS);
  }

  /** The task at one position on the path goes just past the one at another. */
  private tryShift(from: i32, to: i32): void {
    const path = this.path;
    const sequence = this.sequence;
    const moved = unchecked(path[from]);
    const reach = abs(to - from);
    const isForward = to > from;
    if (reach > LONGEST_REACH) return;
    if (isForward ? !this.mayFollow(moved, unchecked(path[to])) : !this.mayPrecede(moved, unchecked(path[to]))) return;
    let isTabu = false;
    for (let i = 0; i < reach; i++) {
      const passed = unchecked(sequence[i + i32(!isForward)] = path[(isForward ? from + 1 : to) + i]);
      const slot = isForward ? this.slotFor(passed.task, moved.task) : this.slotFor(moved.task, passed.task);
      if (unchecked(this.until[slot]) > this.moves) isTabu = true;
    }
    unchecked(sequence[isForward ? reach : 0] = moved);
    let neighbour = unchecked(path[min(from, to)]).previous;
    let time = neighbour === null ? 0 : neighbour.head;
    for (let i = 0; i <= reach; i++) {
      const vertex = unchecked(sequence[i]);
      time = neighbour === null ? vertex.ownHead : max(vertex.ownHead, time + gapBetween(neighbour, vertex));
      unchecked(this.heads[i] = time);
      neighbour = vertex;
    }
    neighbour = unchecked(path[max(from, to)]).next;
    time = neighbour === null ? 0 : neighbour.tail;
    let estimate = NO_LAG;
    for (let i = reach; i >= 0; i--) {
      const vertex = unchecked(sequence[i]);
      time = neighbour === null ? vertex.ownTail : max(vertex.ownTail, time + gapBetween(vertex, neighbour));
      estimate = max(estimate, unchecked(this.heads[i]) + time);
      neighbour = vertex;
    }
    this.graph.work += 4 + 2 * reach;
    if (!this.prefers(estimate, isTabu)) return;
    this.from = from;
    this.to = to;
  }

  /** Any move that is allowed comes before any that is tabu, and those are all alike. */
  private prefers(estimate: i64, isTabu: bool): bool {
    if (isTabu && estimate >= this.aspiration) estimate = i64.MAX_VALUE;
    if (estimate > this.estimate) return false;
    if (estimate < this.estimate) this.ties = 0;
    this.estimate = estimate;
    return !this.ties++ || !below(this.ties);
  }

  private tryOptions(at: i32): void {
    const graph = this.graph;
    const shop = graph.shop;
    const vertex = unchecked(this.path[at]);
    const choice = shop.schedule.tasks[vertex.task].choice;
    if (choice === null || choice.tasks.length > 1) return;
    const slots = shop.slotsOf[vertex.task];
    for (let option = 0; option < slots.length; option++) {
      const slot = unchecked(slots[option]);
      if (slot == shop.slot(vertex.task) || !slot.isOpen) continue;
      let head = slot.release;
      let tail = slot.exit;
      for (let i = vertex.firstBefore; i < vertex.lastBefore; i++) {
        const arc = unchecked(shop.before.sources[i]);
        head = max(head, unchecked(graph.earlier[i]).head + arc.lag(shop.optionOf(arc.from), option));
      }
      for (let i = vertex.firstAfter; i < vertex.lastAfter; i++) {
        const arc = unchecked(shop.after.sources[i]);
        tail = max(tail, unchecked(graph.later[i]).tail + arc.lag(option, shop.optionOf(arc.to)));
      }
      const isTabu = unchecked(this.until[this.slotFor(vertex.task, -1 - option)]) > this.moves;
      graph.work += 8;
      if (head + tail <= this.estimate) this.tryPlaces(at, option, slot, head, tail, isTabu);
    }
  }

  private tryPlaces(at: i32, option: i32, slot: Slot, head: i64, tail: i64, isTabu: bool): void {
    const vertex = unchecked(this.path[at]);
    const hold = slot.holds;
    if (hold === null) return this.offer(head + tail, isTabu, at, option, null);
    const machine: Machine = hold.machine;
    let before: Vertex | null = null;
    let least = i64.MAX_VALUE;
    let best: Vertex | null = null;
    for (let next = this.graph.firsts[machine.number];; next = next!.next) {
      if (next == vertex) continue;
      this.graph.work++;
      const begin = before === null
        ? head
        : max(head, before.head + before.end + machine.setup(before.index, hold.index) - hold.begin);
      const rest = next === null
        ? tail
        : max(tail, next.tail + hold.end + machine.setup(hold.index, next.index) - next.begin);
      if (
        begin + rest < least && (next === null || this.mayPrecede(vertex, next)) &&
        (before === null || this.mayFollow(vertex, before))
      ) {
        least = begin + rest;
        best = before;
      }
      if (next === null || rest == tail && least != i64.MAX_VALUE && machine.setups === null) break;
      before = next;
    }
    if (least != i64.MAX_VALUE) this.offer(least, isTabu, at, option, best);
  }

  private offer(estimate: i64, isTabu: bool, at: i32, option: i32, after: Vertex | null): void {
    if (!this.prefers(estimate, isTabu)) return;
    this.from = at;
    this.to = -1;
    this.option = option;
    this.after = after;
  }

  private optionOf(vertex: Vertex): i32 {
    return this.graph.shop.optionOf(this.graph.shop.schedule.tasks[vertex.task]);
  }

  private shift(): void {
    const moved = this.path[this.from];
    const target = this.path[this.to];
    const step = this.to > this.from ? 1 : -1;
    const isMade = this.graph.move(moved, this.optionOf(moved), step > 0 ? target : target.previous);
    const until = this.moves + LEAST_TENURE + below(TENURE_SPREAD + 1);
    // One that would have made a cycle is itself made tabu.
    for (let at = this.from + step; at != this.to + step; at += step) {
      const passed = this.path[at].task;
      this.until[step > 0 == isMade ? this.slotFor(moved.task, passed) : this.slotFor(passed, moved.task)] = until;
    }
  }

  private reassign(): void {
    const moved = this.path[this.from];
    const left = this.optionOf(moved);
    const isMade = this.graph.move(moved, this.option, this.after);
    this.until[this.slotFor(moved.task, -1 - (isMade ? left : this.option))] = this.moves + LEAST_ABSENCE +
      below(ABSENCE_SPREAD + 1);
  }
}

/** A path from one task to another is at least as long as the first takes. @inline */
function mayLead(from: Vertex, to: Vertex): bool {
  const length = from.end - to.begin;
  return from.head + length <= to.head && to.tail + length <= from.tail;
}
