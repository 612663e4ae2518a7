/**
 * The disjunctive graph of a plan in which each task holds at most one machine: the order on each machine, and the
 * longest paths to each task (its head) and from it (its tail). A topological order is kept up, so that a move costs
 * one pass over the tasks after it and one over those before.
 */
import { NO_LAG } from "../../../structure/schedule/schedule";
import { copyInto } from "../arrays";
import { Machine } from "./machine";
import { Plan } from "./plan";
import { Shop } from "./shop";

export class Vertex {
  head: i64 = 0;
  tail: i64 = 0;
  /** The same, but for its machine. */
  ownHead: i64 = 0;
  ownTail: i64 = 0;
  /** The lag to the next task on its machine. */
  gap: i64 = 0;
  begin: i64 = 0;
  end: i64 = 0;
  release: i64 = 0;
  exit: i64 = 0;
  previous: Vertex | null = null;
  next: Vertex | null = null;
  machine: Machine | null = null;
  index: i32 = 0;
  position: i32 = 0;
  stamp: i32 = 0;
  /** Its ranges of the shop's arcs. */
  firstBefore: i32 = 0;
  lastBefore: i32 = 0;
  firstAfter: i32 = 0;
  lastAfter: i32 = 0;

  constructor(public task: i32) {}
}

/** The lag from one task to another that follows it on their machine. @inline */
export function gapBetween(a: Vertex, b: Vertex): i64 {
  return a.end + changetype<Machine>(a.machine).setup(a.index, b.index) - b.begin;
}

export class Graph {
  span: i64 = 0;
  work: i64 = 0;
  vertices: StaticArray<Vertex>;
  /** For each machine. */
  firsts: StaticArray<Vertex | null>;
  /** For each of the shop's arcs, the vertex at its other end. */
  earlier: StaticArray<Vertex>;
  later: StaticArray<Vertex>;
  private order: StaticArray<Vertex>;
  private shifted: StaticArray<Vertex>;
  private stamp: i32 = 0;

  constructor(public shop: Shop) {
    this.vertices = new StaticArray<Vertex>(shop.count);
    this.firsts = new StaticArray<Vertex | null>(shop.machines.length);
    this.earlier = new StaticArray<Vertex>(shop.before.others.length);
    this.later = new StaticArray<Vertex>(shop.after.others.length);
    this.order = new StaticArray<Vertex>(shop.count);
    this.shifted = new StaticArray<Vertex>(shop.count);
    for (let task = 0; task < shop.count; task++) {
      const vertex = this.vertices[task] = new Vertex(task);
      vertex.firstBefore = shop.before.first[task];
      vertex.lastBefore = shop.before.first[task + 1];
      vertex.firstAfter = shop.after.first[task];
      vertex.lastAfter = shop.after.first[task + 1];
    }
    for (let i = 0; i < this.earlier.length; i++) this.earlier[i] = this.vertices[shop.before.others[i]];
    for (let i = 0; i < this.later.length; i++) this.later[i] = this.vertices[shop.after.others[i]];
  }

  /** Each machine takes its tasks in the order of the list. */
  load(plan: Plan): void {
    const shop = this.shop;
    shop.selectAll(plan.options);
    for (let m = 0; m < this.firsts.length; m++) this.firsts[m] = null;
    for (let i = shop.count - 1; i >= 0; i--) {
      const vertex = this.order[i] = this.vertices[plan.list[i]];
      vertex.position = i;
      this.takeSlot(vertex);
      vertex.previous = vertex.next = null;
      if (vertex.machine !== null) this.link(vertex, null);
    }
    this.update(0, shop.count - 1);
  }

  save(plan: Plan): void {
    for (let i = 0; i < this.order.length; i++) {
      const vertex = unchecked(this.order[i]);
      unchecked(plan.list[i] = vertex.task);
      unchecked(plan.starts[vertex.task] = vertex.head);
    }
    copyInto(plan.options, this.shop.options);
    plan.span = this.span;
    this.work += this.order.length;
  }

  /** Puts a task, under an option, just after another on that option's machine, or first. False if that makes a cycle. */
  move(vertex: Vertex, option: i32, after: Vertex | null): bool {
    const choice = this.shop.schedule.tasks[vertex.task].choice;
    const oldOption = choice === null ? 0 : this.shop.options[choice.number];
    const previous = vertex.previous;
    const next = vertex.next;
    const position = vertex.position;
    this.relink(vertex, option, after);
    const ahead = after === null ? -1 : after.position;
    const behind = vertex.next === null ? this.order.length : vertex.next!.position;
    if (
      ahead > position ? !this.reorder(position, ahead, 1) : behind < position && !this.reorder(position, behind, -1)
    ) {
      this.relink(vertex, oldOption, previous);
      return false;
    }
    const low = min(min(position, behind), next === null ? position : next.position);
    const high = max(max(position, ahead), previous === null ? position : previous.position);
    this.update(low, high);
    return true;
  }

  private takeSlot(vertex: Vertex): void {
    const slot = this.shop.slot(vertex.task);
    const hold = slot.holds;
    vertex.release = slot.release;
    vertex.exit = slot.exit;
    vertex.begin = slot.begin;
    vertex.end = slot.end;
    vertex.machine = null;
    if (hold === null) return;
    vertex.machine = hold.machine;
    vertex.index = hold.index;
  }

  private relink(vertex: Vertex, option: i32, after: Vertex | null): void {
    const previous = vertex.previous;
    const next = vertex.next;
    if (previous !== null) previous.next = next;
    else if (vertex.machine !== null) this.firsts[vertex.machine!.number] = next;
    if (next !== null) next.previous = previous;
    if (next !== null && previous !== null) previous.gap = gapBetween(previous, next);
    const choice = this.shop.schedule.tasks[vertex.task].choice;
    if (choice !== null) this.shop.select(choice.number, option);
    this.takeSlot(vertex);
    vertex.previous = vertex.next = null;
    if (vertex.machine !== null) this.link(vertex, after);
  }

  private link(vertex: Vertex, after: Vertex | null): void {
    const next = after === null ? this.firsts[vertex.machine!.number] : after.next;
    vertex.previous = after;
    vertex.next = next;
    if (after === null) this.firsts[vertex.machine!.number] = vertex;
    else {
      after.next = vertex;
      after.gap = gapBetween(after, vertex);
    }
    if (next === null) return;
    next.previous = vertex;
    vertex.gap = gapBetween(vertex, next);
  }

  /** Moves the vertex at `from` past the one at `to`, with all between them that hang on it. False if that one does. */
  private reorder(from: i32, to: i32, step: i32): bool {
    const order = this.order;
    const stamp = ++this.stamp;
    const others = step > 0 ? this.earlier : this.later;
    unchecked(order[from]).stamp = stamp;
    for (let at = from + step; at != to + step; at += step) {
      const vertex = unchecked(order[at]);
      const neighbour = step > 0 ? vertex.previous : vertex.next;
      let isTied = neighbour !== null && neighbour.stamp == stamp;
      const last = step > 0 ? vertex.lastBefore : vertex.lastAfter;
      for (let i = step > 0 ? vertex.firstBefore : vertex.firstAfter; i < last; i++) {
        if (unchecked(others[i]).stamp == stamp) isTied = true;
      }
      if (isTied) vertex.stamp = stamp;
    }
    if (order[to].stamp == stamp) return false;
    let count = 0;
    let free = from;
    for (let at = from; at != to + step; at += step) {
      const vertex = unchecked(order[at]);
      if (vertex.stamp == stamp) unchecked(this.shifted[count++] = vertex);
      else {
        unchecked(order[vertex.position = free] = vertex);
        free += step;
      }
    }
    for (let i = 0; i < count; i++) {
      const vertex = unchecked(this.shifted[i]);
      unchecked(order[vertex.position = free + step * i] = vertex);
    }
    this.work += 2 * abs(to - from);
    return true;
  }

  /** Heads from one position on, and tails from another back. */
  private update(low: i32, high: i32): void {
    const order = this.order;
    const earlier = this.earlier;
    const later = this.later;
    const lagsBefore = this.shop.before.lags;
    const lagsAfter = this.shop.after.lags;
    for (let at = low, count = order.length; at < count; at++) {
      const vertex = unchecked(order[at]);
      let head = vertex.release;
      for (let i = vertex.firstBefore, last = vertex.lastBefore; i < last; i++) {
        head = max(head, unchecked(earlier[i]).head + unchecked(lagsBefore[i]));
      }
      vertex.ownHead = head;
      const previous = vertex.previous;
      vertex.head = previous === null ? head : max(head, previous.head + previous.gap);
    }
    let span = NO_LAG;
    for (let at = high; at >= 0; at--) {
      const vertex = unchecked(order[at]);
      let tail = vertex.exit;
      for (let i = vertex.firstAfter, last = vertex.lastAfter; i < last; i++) {
        tail = max(tail, unchecked(later[i]).tail + unchecked(lagsAfter[i]));
      }
      vertex.ownTail = tail;
      const next = vertex.next;
      vertex.tail = tail = next === null ? tail : max(tail, next.tail + vertex.gap);
      span = max(span, vertex.head + tail);
    }
    for (let at = high + 1, count = order.length; at < count; at++) {
      span = max(span, unchecked(order[at]).head + unchecked(order[at]).tail);
    }
    this.span = span;
    this.work += order.length + high - low;
  }
}
