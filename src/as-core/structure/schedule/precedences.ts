/** Precedences between two tasks, and release dates, deadlines and calendars of one. */
import { Certainty } from "../finding";
import { Form, hasKind, Kind, nodeOf } from "../normal/form";
import { both, partAs, widthAs } from "../normal/logic";
import { earlierOf, laterOf, termOfTime, timeOf } from "./clauses";
import { Fact, NO_LAG, Precedence, Task } from "./schedule";
import { anyHolds, areCompatible, IMPOSSIBLE, lagOf, Tasks } from "./tasks";

/** In the tables of all the precedences, which have one for each pair of options. That is 32 MB. */
const MOST_TABULATED_LAGS = 4_000_000;
/** It only has to show that each task starts within the horizon, which the first sweep or two do. */
const MOST_SWEEPS = 4;

/** The fact says that the order holds, unless one of the escapes does. */
export function addPrecedence(tasks: Tasks, fact: Fact, order: Form, escapes: Form[]): bool {
  const from = tasks.of(earlierOf(order));
  const to = tasks.of(laterOf(order));
  if (from === null || to === null || !tasks.isAbout(fact.form, from, to, 2)) return false;
  const precedence = new Precedence(from, to, fact);
  if (tasks.reads.cells.length == 2) precedence.least = lagOf(order);
  else {
    if ((tasks.lagCount += from.optionCount * to.optionCount) > MOST_TABULATED_LAGS) return false;
    const lags = new StaticArray<i64>(from.optionCount * to.optionCount);
    precedence.least = IMPOSSIBLE;
    for (let i = 0; i < lags.length; i++) {
      const a = i / to.optionCount;
      const b = i % to.optionCount;
      if (!areCompatible(from, a, to, b) && from.choice !== null) continue;
      from.select(a);
      to.select(b);
      lags[i] = anyHolds(escapes) ? NO_LAG : lagOf(order);
      if (lags[i] == IMPOSSIBLE) return false;
      precedence.least = min(precedence.least, lags[i]);
    }
    precedence.lags = lags;
  }
  from.outgoing.push(precedence);
  to.incoming.push(precedence);
  tasks.schedule.precedences.push(precedence);
  return true;
}

/** The one task whose time a form reads, or null. */
export function onlyTaskIn(tasks: Tasks, form: Form): Task | null {
  const cells = tasks.reads.of(form).cells;
  let found: Task | null = null;
  for (let i = 0; i < cells.length; i++) {
    const task = tasks.of(cells[i]);
    if (cells[i].number < 0 || task !== null && found !== null) return null;
    if (task !== null) found = task;
  }
  return found;
}

/** The weight of the task's time in a comparison that bounds it, or 0. */
function sideOfBound(literal: Form, task: Task): i64 {
  for (let sign: i64 = -1; sign <= 1 && hasKind(literal, Kind.AtMost); sign += 2) {
    const term = termOfTime(nodeOf(literal), sign);
    if (term >= 0 && timeOf(nodeOf(literal).arg(term)) == task.cell) return sign;
  }
  return 0;
}

/** The fact reads this task's time and no other. */
export function addWindow(tasks: Tasks, fact: Fact, task: Task): bool {
  const reads = tasks.reads.of(fact.form);
  const occurrences = reads.counts[task.cell.slot];
  if (!tasks.isAbout(fact.form, task, task, occurrences)) return false;
  const escapes: Form[] = [];
  let bound: Form = 0;
  for (let i = 0; i < widthAs(Kind.Or, fact.form); i++) {
    const literal = partAs(Kind.Or, fact.form, i);
    if (sideOfBound(literal, task)) bound = literal;
    else escapes.push(literal);
  }
  if (!bound || occurrences > 1) {
    task.calendar = both(task.calendar, fact.form);
    return true;
  }
  const isDeadline = sideOfBound(bound, task) > 0;
  let latest = NO_LAG;
  for (let k = 0; k < task.optionCount; k++) {
    task.select(k);
    const lag = anyHolds(escapes) ? NO_LAG : lagOf(bound);
    if (isDeadline) task.deadlines[k] = min(task.deadlines[k], -lag);
    else task.releases[k] = max(task.releases[k], lag);
    latest = max(latest, -lag);
  }
  if (isDeadline && fact.certainty != Certainty.Suggested) task.latest = min(task.latest, latest);
  return true;
}

/** Passes each task's latest time back along the precedences, as far as a few sweeps take it. */
export function tightenLatest(tasks: Task[]): void {
  for (let sweep = 0, isChanged = true; sweep < MOST_SWEEPS && isChanged; sweep++) {
    isChanged = false;
    for (let i = tasks.length - 1; i >= 0; i--) {
      const task = tasks[i];
      for (let j = 0; j < task.outgoing.length; j++) {
        const precedence = task.outgoing[j];
        if (precedence.least == NO_LAG || precedence.fact.certainty == Certainty.Suggested) continue;
        if (precedence.to.latest - precedence.least >= task.latest) continue;
        task.latest = precedence.to.latest - precedence.least;
        isChanged = true;
      }
    }
  }
}
