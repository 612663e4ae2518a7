/** Which cells are the times of tasks, and what a form comes to under each of their options. */
import { UNDEFINED } from "../../value/value";
import { Cell, Form, Node, nodeOf } from "../normal/form";
import { Reads } from "../normal/reads";
import { sumOf, valueOf } from "../normal/value";
import { Choices } from "./choices";
import { Choice, NO_LAG, Schedule, Task } from "./schedule";

/** As a lag: the comparison is false whatever the times. */
export const IMPOSSIBLE: i64 = -NO_LAG;

export class Tasks {
  reads: Reads = new Reads();
  /** How many lags the precedences have asked to tabulate. */
  lagCount: i64 = 0;
  private met: Choice[] = [];
  /** By the number of a cell. */
  private tasks: StaticArray<Task | null>;

  constructor(public schedule: Schedule, public choices: Choices, cellCount: i32) {
    this.tasks = new StaticArray<Task | null>(cellCount);
  }

  of(cell: Cell): Task | null {
    if (cell.number < 0) return null;
    return unchecked(this.tasks[cell.number]);
  }

  /** Null for a cell that is a choice or a moment. A task's cell holds 0 while the recognisers work. */
  add(cell: Cell): Task | null {
    if (cell.number < 0 || this.choices.of(cell) !== null || this.of(cell) !== null) return this.of(cell);
    const task = new Task(this.schedule.tasks.length, cell);
    this.schedule.tasks.push(task);
    cell.value = 0;
    return this.tasks[cell.number] = task;
  }

  /** Notes that whatever else the form reads stands beside these tasks. */
  meet(form: Form, a: Task, b: Task): void {
    const cells = this.reads.of(form).cells;
    this.met.length = 0;
    a.facts++;
    if (b != a) b.facts++;
    for (let i = 0; i < cells.length; i++) {
      if (this.of(cells[i]) !== null) continue;
      const choice = this.choices.add(cells[i]);
      if (choice === null || this.met.includes(choice)) continue;
      this.met.push(choice);
      this.choices.meet(choice, a);
      if (b != a) this.choices.meet(choice, b);
    }
  }

  /** Whether a form reads nothing but the two tasks' choices, and `times` occurrences of their times or a moment. */
  isAbout(form: Form, a: Task, b: Task, times: i32): bool {
    const reads = this.reads.of(form);
    if (!reads.isPlain) return false;
    let occurrences = 0;
    for (let i = 0; i < reads.cells.length; i++) {
      const cell = reads.cells[i];
      const choice = this.choices.of(cell);
      if (cell == a.cell || cell == b.cell || cell.number < 0) occurrences += reads.counts[i];
      else if (choice === null || choice != a.choice && choice != b.choice) return false;
    }
    return occurrences == times;
  }

  /** Whether the form that `isAbout` last looked at reads the task's choice. */
  readsChoiceOf(task: Task): bool {
    const cells = this.reads.cells;
    for (let i = 0; i < cells.length && task.choice !== null; i++) {
      if (this.choices.of(cells[i]) == task.choice) return true;
    }
    return false;
  }
}

/** What a comparison adds to its times under the options that are selected. */
export function lagOf(comparison: Form): i64 {
  const node: Node = nodeOf(comparison);
  const lag = sumOf(node);
  return lag != UNDEFINED ? lag : node.holdsIfUndefined ? NO_LAG : IMPOSSIBLE;
}

export function anyHolds(forms: Form[]): bool {
  for (let i = 0; i < forms.length; i++) if (valueOf(unchecked(forms[i]))) return true;
  return false;
}

/** Whether two tasks can have these options at once. */
export function areCompatible(a: Task, optionOfA: i32, b: Task, optionOfB: i32): bool {
  return a.choice != b.choice || optionOfA == optionOfB;
}
