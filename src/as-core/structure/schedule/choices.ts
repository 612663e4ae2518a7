/** Works out which cells are choices, and whose: a task owns those that are mostly read beside its time. */
import { expandRanges, sizeOfRanges } from "../../value/ranges";
import { countOf, item, UNDEFINED, Value } from "../../value/value";
import { Certainty } from "../finding";
import { Cell, FALSE, Form, isConstant, isLinear, isPartial, Kind, nodeOf } from "../normal/form";
import { Reads } from "../normal/reads";
import { valueOf } from "../normal/value";
import { OneHot } from "../rows";
import { Choice, Fact, Option, Schedule, Task } from "./schedule";

/** Of one choice. Lags are tabulated for each pair of options. */
const MOST_OPTIONS = 512;
/** In all, since each option takes some hundreds of bytes. */
const MOST_OPTIONS_IN_ALL = 200_000;

export class Choices {
  /** By the number of a cell. */
  private choices: StaticArray<Choice | null>;
  private rows: StaticArray<OneHot | null>;
  private options: i64 = 0;
  private made: Choice[] = [];
  /** How often each choice is read beside each task, by their numbers. */
  private meetings: Map<i64, i32> = new Map();
  private reads: Reads = new Reads();

  constructor(cellCount: i32, rows: OneHot[]) {
    this.choices = new StaticArray<Choice | null>(cellCount);
    this.rows = new StaticArray<OneHot | null>(cellCount);
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0; j < rows[i].flags.length; j++) this.rows[rows[i].flags[j].number] = rows[i];
    }
  }

  /** Null if it is in none. */
  of(cell: Cell): Choice | null {
    if (cell.number < 0) return null;
    return unchecked(this.choices[cell.number]);
  }

  /** Puts the cell in a choice, unless it has too many values. */
  add(cell: Cell): Choice | null {
    if (cell.number < 0 || this.choices[cell.number] !== null) return this.of(cell);
    const row = this.rows[cell.number];
    const count = row !== null ? row.flags.length : sizeOfRanges(cell.ranges);
    if (count > MOST_OPTIONS || (this.options += count) > MOST_OPTIONS_IN_ALL) return null;
    const choice = new Choice();
    if (row !== null) {
      choice.cells = row.flags.slice();
      if (row.isOptional) choice.options.push(new Option());
      for (let i = 0; i < row.flags.length; i++) choice.options.push(new Option().set(row.flags[i], 1));
    } else {
      const values = expandRanges(cell.ranges);
      choice.cells.push(cell);
      for (let i = 0; i < countOf(values); i++) choice.options.push(new Option().set(cell, item(values, i)));
    }
    return this.register(choice);
  }

  meet(choice: Choice, task: Task): void {
    const key = <i64> choice.number << 32 | task.number;
    this.meetings.set(key, this.meetings.has(key) ? this.meetings.get(key) + 1 : 1);
  }

  /**
   * Gives each task its choice, joining those that it has several of, and lists them all in the schedule.
   * `facts` are those that may rule options out.
   */
  settle(facts: Fact[], schedule: Schedule): void {
    for (let i = 0; i < schedule.objectives.length; i++) this.keepDefined(schedule.objectives[i]);
    for (let i = 0; i < facts.length; i++) {
      const form = facts[i].form;
      if (facts[i].certainty == Certainty.Suggested || isConstant(form) || !nodeOf(form).hasPartialSide) continue;
      this.keepDefined(form);
      // It must stay, to rule those options out.
      facts[i].certainty = Certainty.Implied;
    }
    this.prune(facts);
    const keys = this.meetings.keys();
    const most = new StaticArray<i32>(this.made.length);
    for (let i = 0; i < keys.length; i++) {
      most[<i32> (keys[i] >> 32)] = max(most[<i32> (keys[i] >> 32)], this.meetings.get(keys[i]));
    }
    for (let i = 0; i < keys.length; i++) {
      const task = schedule.tasks[<i32> keys[i]];
      // Most of the choice's meetings with any one task, or most of the task's facts.
      if (2 * this.meetings.get(keys[i]) <= min(most[<i32> (keys[i] >> 32)], task.facts)) continue;
      const choice = this.current(this.made[<i32> (keys[i] >> 32)]);
      const owned = task.choice;
      task.choice = owned === null ? choice : this.join(this.current(owned), choice);
    }
    this.prune(facts);
    for (let i = 0; i < schedule.tasks.length; i++) {
      const task = schedule.tasks[i];
      if (task.choice === null) continue;
      task.choice = this.current(task.choice!);
      task.choice!.tasks.push(task);
    }
    const made = this.made.slice();
    for (let i = 0; i < made.length; i++) if (this.current(made[i]) == made[i]) schedule.choices.push(made[i]);
    for (let i = 0; i < schedule.choices.length; i++) schedule.choices[i].number = i;
  }

  /** The one choice whose cells are all that a form reads, or null. */
  onlyChoiceIn(form: Form): Choice | null {
    const reads = this.reads.of(form);
    if (!reads.isPlain || !reads.cells.length) return null;
    const choice = this.of(reads.cells[0]);
    for (let i = 1; i < reads.cells.length; i++) if (this.of(reads.cells[i]) != choice) return null;
    return choice;
  }

  private register(choice: Choice): Choice {
    choice.number = this.made.length;
    this.made.push(choice);
    for (let i = 0; i < choice.cells.length; i++) this.choices[choice.cells[i].number] = choice;
    choice.reset();
    return choice;
  }

  private current(choice: Choice): Choice {
    return this.of(choice.cells[0])!;
  }

  /** Gives the first if the two together have too many options. */
  private join(a: Choice, b: Choice): Choice {
    const count = a.options.length * b.options.length;
    if (a == b || count > MOST_OPTIONS || (this.options += count) > MOST_OPTIONS_IN_ALL) return a;
    const joined = new Choice();
    joined.cells = a.cells.concat(b.cells);
    for (let i = 0; i < a.options.length; i++) {
      for (let j = 0; j < b.options.length; j++) {
        const option = new Option();
        option.cells = a.options[i].cells.concat(b.options[j].cells);
        option.values = a.options[i].values.concat(b.options[j].values);
        joined.options.push(option);
      }
    }
    return this.register(joined);
  }

  /** Drops the options under which a part of a constraint or objective would be undefined, and undo it. */
  private keepDefined(form: Form): void {
    if (isConstant(form)) return;
    const node = nodeOf(form);
    if (isLinear(node.kind) || node.kind == Kind.Max) {
      if (!node.isPartial && (!node.hasPartialSide || node.holdsIfUndefined)) return;
      for (let i = 0; i < node.count; i++) if (isPartial(node.arg(i))) this.keepDefined(node.arg(i));
    } else if (node.isPartial) this.keepOptions(form, UNDEFINED);
  }

  /** If the form reads one choice, drops the options that give it this value, unless that would leave none. */
  private keepOptions(form: Form, unwanted: Value): bool {
    const choice = this.onlyChoiceIn(form);
    if (choice === null) return false;
    const allowed: Option[] = [];
    for (let k = 0; k < choice.options.length; k++) {
      choice.select(k);
      if (valueOf(form) != unwanted) allowed.push(choice.options[k]);
    }
    if (allowed.length) choice.options = allowed;
    return allowed.length > 0;
  }

  private prune(facts: Fact[]): void {
    for (let i = 0; i < facts.length; i++) {
      if (!facts[i].isUsed && facts[i].certainty != Certainty.Suggested) {
        facts[i].isUsed = this.keepOptions(facts[i].form, FALSE);
      }
    }
  }
}
