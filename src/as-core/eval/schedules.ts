/** Constraints on tasks, each of which runs from its start for its duration, if that is positive. */
import { countOf, item, Value } from "../value/value";

export function disjunctive(starts: Value, durations: Value): bool {
  return countOf(starts) == countOf(durations) && fits(starts, durations, 0, 1);
}

export function cumulative(starts: Value, durations: Value, demands: Value, capacity: Value): bool {
  const count = countOf(starts);
  return count == countOf(durations) && count == countOf(demands) && fits(starts, durations, demands, capacity);
}

class Event {
  /** `sign` is 1 where the task starts, and -1 where it ends. */
  constructor(public moment: i64, public task: i32, public sign: i32) {}
}

function eventsOf(starts: Value, durations: Value): Event[] {
  const events: Event[] = [];
  for (let task = 0; task < countOf(starts); task++) {
    if (item(durations, task) <= 0) continue;
    events.push(new Event(item(starts, task), task, 1));
    events.push(new Event(item(starts, task) + item(durations, task), task, -1));
  }
  return events.sort((a, b) => i32(a.moment > b.moment) - i32(a.moment < b.moment));
}

/** A sum of many demands can pass 64 bits, so it is kept as two sums: of their high and of their low halves. */
class Load {
  high: i64 = 0;
  low: i64 = 0;

  add(amount: i64): void {
    this.high += amount >> 32;
    this.low += amount & 0xffffffff;
  }

  exceeds(capacity: i64): bool {
    const excess = this.high + (this.low >> 32) - (capacity >> 32);
    return excess > 0 || excess == 0 && (this.low & 0xffffffff) > (capacity & 0xffffffff);
  }
}

/** Sweeps over the starts and ends in order. Without demands, each is 1. */
function fits(starts: Value, durations: Value, demands: Value, capacity: i64): bool {
  const events = eventsOf(starts, durations);
  const load = new Load();
  if (load.exceeds(capacity)) return false;
  for (let i = 0; i < events.length; i++) {
    const task = events[i].task;
    load.add((demands ? item(demands, task) : 1) * events[i].sign);
    const isLastAtMoment = i + 1 == events.length || events[i + 1].moment != events[i].moment;
    if (isLastAtMoment && load.exceeds(capacity)) return false;
  }
  return true;
}
