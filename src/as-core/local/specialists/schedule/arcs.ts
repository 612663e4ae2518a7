/** Precedences as arrays, with any cycle broken so that tasks can be listed in an order that suits the rest. */
import { Precedence, Task } from "../../../structure/schedule/schedule";

/** The arcs at each task, on one side of it. */
export class Arcs {
  first: StaticArray<i32>;
  others: StaticArray<i32>;
  /** Under the options that are selected. */
  lags: StaticArray<i64>;
  sources: Precedence[] = [];

  constructor(tasks: Task[], ranks: StaticArray<i32>, isIncoming: bool) {
    const first = new StaticArray<i32>(tasks.length + 1);
    const sources: Precedence[] = [];
    for (let i = 0; i < tasks.length; i++) {
      const all = isIncoming ? tasks[i].incoming : tasks[i].outgoing;
      for (let j = 0; j < all.length; j++) {
        if (ranks[all[j].from.number] < ranks[all[j].to.number]) sources.push(all[j]);
      }
      first[i + 1] = sources.length;
    }
    this.first = first;
    this.sources = sources;
    this.others = new StaticArray<i32>(sources.length);
    this.lags = new StaticArray<i64>(sources.length);
    for (let i = 0; i < sources.length; i++) {
      this.others[i] = isIncoming ? sources[i].from.number : sources[i].to.number;
      this.lags[i] = sources[i].least;
    }
  }
}

/** The place of each task in a topological order. A cycle is broken where all the arcs left into a task are time limits. */
export function rankTasks(tasks: Task[]): StaticArray<i32> {
  const ranks = new StaticArray<i32>(tasks.length).fill(-1);
  const waiting = new StaticArray<i32>(tasks.length);
  const delaying = new StaticArray<i32>(tasks.length);
  const ready: Task[] = [];
  const nearlyReady: Task[] = [];
  for (let i = tasks.length - 1; i >= 0; i--) {
    waiting[i] = tasks[i].incoming.length;
    for (let j = 0; j < waiting[i]; j++) delaying[i] += i32(isDelay(tasks[i].incoming[j]));
    if (!delaying[i]) (waiting[i] ? nearlyReady : ready).push(tasks[i]);
  }
  for (let rank = 0, next = 0; rank < tasks.length;) {
    const task = ready.length ? ready.pop() : nearlyReady.length ? nearlyReady.pop() : tasks[next++];
    if (ranks[task.number] >= 0) continue;
    ranks[task.number] = rank++;
    for (let j = 0; j < task.outgoing.length; j++) {
      const later = task.outgoing[j].to;
      const isFreed = isDelay(task.outgoing[j]) && !--delaying[later.number];
      if (!--waiting[later.number]) ready.push(later);
      else if (isFreed) nearlyReady.push(later);
    }
  }
  return ranks;
}

function isDelay(precedence: Precedence): bool {
  const lags = precedence.lags;
  for (let i = 0; lags !== null && i < lags.length; i++) if (lags[i] > 0) return true;
  return precedence.least > 0;
}
