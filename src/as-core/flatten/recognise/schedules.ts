/**
 * Reads the schedule that `structure` finds in the model, and posts its exclusive groups and resources as globals. The
 * statements that they are equivalent to are never unrolled; any others stay beside them.
 */
import { Certainty } from "../../structure/finding";
import { cellOf, collectionOf, Form, hasKind, Kind as FormKind } from "../../structure/normal/form";
import { Instance } from "../../structure/normal/instance";
import { ANY_OPTION, Choice, Option, Schedule, Use } from "../../structure/schedule/schedule";
import { findSureStructure } from "../../structure/structure";
import { arg, boundValue, Term } from "../../term/arena";
import { item, UNDEFINED, Value } from "../../value/value";
import { cumulative, FEWEST_TASKS, noOverlap, Tasks } from "../globals/schedules";
import { equal } from "../network/compare";
import { plus } from "../network/linear";
import { all, any } from "../network/logic";
import { Kind, network, TRUE } from "../network/node";
import { post } from "../network/propagate";
import { target } from "../target";
import { mayHoldSchedule } from "./orders";

function valueIn(option: Option, choice: Choice, cell: i32): i64 {
  const at = option.cells.indexOf(choice.cells[cell]);
  return at < 0 ? choice.cells[cell].low : option.values[at];
}

function areAlike(a: Use, b: Use): bool {
  return a.task == b.task && a.offset == b.offset && a.length == b.length && a.demand == b.demand;
}

export class ScheduleReader {
  /** By the number of a cell. UNDEFINED for one that the structure has made up. */
  private values: Value[];
  private presences: Map<usize, Value> = new Map();
  /** Whether every group that replaces a constraint can be posted. */
  private isComplete: bool = true;

  constructor(private program: Term, private instance: Instance, private schedule: Schedule) {
    this.values = new Array<Value>(instance.finds.cells.length).fill(UNDEFINED);
    for (let i = 0; i < instance.variables.length; i++) {
      this.pair(instance.finds.forms[i], boundValue(instance.variables[i]));
    }
    for (let i = 0; i < schedule.exclusives.length; i++) {
      this.check(schedule.exclusives[i].uses, schedule.exclusives[i].certainty);
    }
    for (let i = 0; i < schedule.resources.length; i++) {
      this.check(schedule.resources[i].uses, schedule.resources[i].certainty);
    }
  }

  replaces(statement: i32): bool {
    return this.isComplete && this.schedule.isReplaced[statement];
  }

  /** After the statements, which may have ruled out options. */
  post(): void {
    const schedule = this.schedule;
    for (let i = 0; i < schedule.exclusives.length && !network.failed; i++) {
      const group = schedule.exclusives[i];
      if (group.isStated || !this.isWanted(group.uses, group.certainty)) continue;
      network.origin = arg(this.program, group.statement);
      post(noOverlap(this.tasksOf(group.uses), true));
    }
    for (let i = 0; i < schedule.resources.length && !network.failed; i++) {
      const resource = schedule.resources[i];
      if (resource.isStated || !this.isWanted(resource.uses, resource.certainty)) continue;
      network.origin = arg(this.program, resource.statement);
      const tasks = this.tasksOf(resource.uses);
      for (let j = 0; j < resource.shortages.length; j++) {
        const shortage = resource.shortages[j];
        tasks.add(shortage.start, shortage.length, TRUE, shortage.amount);
      }
      post(cumulative(tasks, resource.capacity, true));
    }
  }

  private pair(form: Form, value: Value): void {
    if (hasKind(form, FormKind.Cell)) this.values[cellOf(form).number] = value;
    if (!hasKind(form, FormKind.Collection)) return;
    const members = collectionOf(form).members;
    for (let i = 0; i < members.length; i++) this.pair(members[i], item(value, i));
  }

  private areInModel(uses: Use[]): bool {
    for (let i = 0; i < uses.length; i++) {
      const task = uses[i].task;
      if (this.values[task.cell.number] == UNDEFINED) return false;
      for (let j = 0; uses[i].option != ANY_OPTION && task.choice !== null && j < task.choice!.cells.length; j++) {
        if (this.values[task.choice!.cells[j].number] == UNDEFINED) return false;
      }
    }
    return true;
  }

  private check(uses: Use[], certainty: Certainty): void {
    if (certainty == Certainty.Equivalent && !this.areInModel(uses)) this.isComplete = false;
  }

  /** An implied group would only say again what stays, if it were decomposed. */
  private isWanted(uses: Use[], certainty: Certainty): bool {
    if (certainty == Certainty.Suggested || !this.areInModel(uses)) return false;
    if (certainty == Certainty.Equivalent) return true;
    return uses.length >= FEWEST_TASKS && (target.takes(Kind.NoOverlap) || target.takes(Kind.Unary));
  }

  /** A task that takes the same under several of its options is one interval. */
  private tasksOf(uses: Use[]): Tasks {
    const tasks = new Tasks();
    for (let i = 0; i < uses.length;) {
      const use = uses[i];
      const presences = [this.presenceOf(uses[i++])];
      const isOptional = use.option != ANY_OPTION;
      for (; isOptional && i < uses.length && areAlike(use, uses[i]) && uses[i].option > uses[i - 1].option; i++) {
        presences.push(this.presenceOf(uses[i]));
      }
      const presence = presences.length == use.task.optionCount ? TRUE : any(presences);
      tasks.add(plus(this.values[use.task.cell.number], use.offset), use.length, presence, use.demand);
    }
    return tasks;
  }

  /** Other constraints keep a choice to its options, so this tests only enough cells to tell one from the rest. */
  private presenceOf(use: Use): Value {
    const choice = use.task.choice;
    if (use.option == ANY_OPTION || choice === null) return TRUE;
    const option = choice.options[use.option];
    if (this.presences.has(changetype<usize>(option))) return this.presences.get(changetype<usize>(option));
    const tested: i32[] = [];
    for (let i = 0; i < option.cells.length; i++) tested.push(choice.cells.indexOf(option.cells[i]));
    for (let k = 0; k < choice.options.length; k++) {
      const rival = choice.options[k];
      let isToldApart = rival == option;
      for (let i = 0; i < tested.length && !isToldApart; i++) {
        isToldApart = valueIn(rival, choice, tested[i]) != valueIn(option, choice, tested[i]);
      }
      for (let i = 0; i < rival.cells.length && !isToldApart; i++) {
        const cell = choice.cells.indexOf(rival.cells[i]);
        isToldApart = rival.values[i] != valueIn(option, choice, cell);
        if (isToldApart) tested.push(cell);
      }
    }
    const tests = new Array<Value>(tested.length);
    for (let i = 0; i < tests.length; i++) {
      tests[i] = equal(this.values[choice.cells[tested[i]].number], valueIn(option, choice, tested[i]));
    }
    const presence = all(tests);
    this.presences.set(changetype<usize>(option), presence);
    return presence;
  }
}

/** Of the loaded model, whose finds are declared. Null if it has no schedule. */
export function readSchedule(program: Term): ScheduleReader | null {
  if (network.failed || !mayHoldSchedule(program)) return null;
  const structure = findSureStructure();
  if (structure.schedule === null) return null;
  return new ScheduleReader(program, structure.instance, structure.schedule!);
}
