/** The globals on tasks, as conditions whose violation is how far two tasks overlap, or how much a load is over. */
import { Term } from "../../term/arena";
import { UNDEFINED } from "../../value/value";
import { context } from "../compile/context";
import { compile } from "../compile/expressions";
import { guardedSum, plus } from "../network/arithmetic";
import { all, and, atMost, implies, or } from "../network/logic";
import { Form, highOf, lowOf } from "../network/node";
import { Columns } from "./columns";

class Tasks {
  starts: Form[];
  ends: Form[] = [];
  /** Whether each is in the lists, and takes any time. */
  runs: Form[] = [];

  /** The first two columns are the starts and the durations. */
  constructor(columns: Columns) {
    this.starts = columns.members[0];
    for (let i = 0; i < columns.length; i++) {
      this.ends.push(plus(this.starts[i], columns.members[1][i]));
      this.runs.push(and(columns.guards[i], atMost(1, columns.members[1][i])));
    }
  }

  loadAt(moment: Form, demands: Form[]): Form {
    const running = new Array<Form>(demands.length);
    for (let i = 0; i < running.length; i++) {
      if (demands[i]) running[i] = all([this.runs[i], atMost(this.starts[i], moment), atMost(moment, this.ends[i], 1)]);
    }
    return guardedSum(running, demands.slice());
  }
}

export function disjunctive(starts: Term, durations: Term): Form {
  const columns = new Columns([starts, durations]);
  const tasks = new Tasks(columns);
  const pairs: Form[] = [];
  for (let i = 0; i < columns.length && context.proceed(i); i++) {
    for (let j = 0; j < i && tasks.runs[i]; j++) {
      const apart = or(atMost(tasks.ends[i], tasks.starts[j]), atMost(tasks.ends[j], tasks.starts[i]));
      pairs.push(implies(and(tasks.runs[i], tasks.runs[j]), apart));
    }
  }
  return context.stuck ? UNDEFINED : all(pairs);
}

/** A load can only rise where a task starts, or where one with a negative demand ends. */
export function cumulative(starts: Term, durations: Term, amounts: Term, limit: Term): Form {
  const columns = new Columns([starts, durations, amounts]);
  const capacity = compile(limit);
  if (context.stuck || capacity == UNDEFINED) return UNDEFINED;
  const tasks = new Tasks(columns);
  const demands = columns.members[2];
  const parts = [atMost(0, capacity)];
  for (let i = 0; i < columns.length && context.proceed(columns.length); i++) {
    if (highOf(demands[i]) > 0) {
      parts.push(implies(tasks.runs[i], atMost(tasks.loadAt(tasks.starts[i], demands), capacity)));
    }
    if (lowOf(demands[i]) < 0) {
      parts.push(implies(tasks.runs[i], atMost(tasks.loadAt(tasks.ends[i], demands), capacity)));
    }
  }
  return context.stuck ? UNDEFINED : all(parts);
}
