/** `cumulative` and `disjunctive`, as the program states them. */
import { Op } from "../../generated/op";
import { countOf, isBox, item, UNDEFINED } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import { Cell, collectionOf, FALSE, Form, hasKind, isConstant, Kind, nodeOf, TRUE } from "../normal/form";
import { product } from "../normal/linear";
import { isSame } from "../normal/same";
import { valueOf } from "../normal/value";
import { termOfTime, timeOf } from "./clauses";
import { ANY_OPTION, Fact, Resource, Shortage, Use } from "./schedule";
import { Tasks } from "./tasks";

export class Interval {
  constructor(public guard: Form, public start: Form, public length: Form, public demand: Form) {}

  /** Null if it starts at a fixed time, or at none that is understood. */
  get cell(): Cell | null {
    if (!hasKind(this.start, Kind.Sum)) return timeOf(this.start);
    const term = termOfTime(nodeOf(this.start), 1);
    if (term < 0) return null;
    return timeOf(nodeOf(this.start).arg(term));
  }
}

export function isStated(form: Form): bool {
  return isApplicationOf(form, Op.Cumulative) || isApplicationOf(form, Op.Disjunctive);
}

function lengthOf(list: Form): i32 {
  if (hasKind(list, Kind.Collection)) return collectionOf(list).members.length;
  return isConstant(list) && isBox(list) ? countOf(list) : -1;
}

function memberOf(list: Form, i: i32): Form {
  return isConstant(list) ? item(list, i) : collectionOf(list).members[i];
}

function guardOf(list: Form, i: i32): Form {
  return isConstant(list) ? TRUE : collectionOf(list).guards[i];
}

/** Null unless the lists line up member by member. */
export function intervalsOf(form: Form): Interval[] | null {
  const node = nodeOf(form);
  const lists = isApplicationOf(form, Op.Cumulative) ? 3 : 2;
  const count = lengthOf(node.arg(0));
  const intervals: Interval[] = [];
  for (let j = 0; j < lists; j++) if (count < 0 || lengthOf(node.arg(j)) != count) return null;
  for (let i = 0; i < count; i++) {
    const guard = guardOf(node.arg(0), i);
    for (let j = 1; j < lists; j++) if (!isSame(guardOf(node.arg(j), i), guard)) return null;
    const demand = lists == 3 ? memberOf(node.arg(2), i) : 1;
    if (guard != FALSE) intervals.push(new Interval(guard, memberOf(node.arg(0), i), memberOf(node.arg(1), i), demand));
  }
  return intervals;
}

function tabulate(tasks: Tasks, interval: Interval, resource: Resource): bool {
  const cell = interval.cell;
  if (cell === null) {
    const amount = product(interval.guard, interval.demand);
    if (!isConstant(interval.start) || !isConstant(interval.length) || !isConstant(amount)) return false;
    if (interval.length > 0 && amount > 0) {
      resource.shortages.push(new Shortage(interval.start, interval.length, amount));
    }
    return amount >= 0;
  }
  const task = tasks.of(cell);
  if (task === null) return false;
  const parts = [interval.start, interval.guard, interval.length, interval.demand];
  let varies = false;
  for (let i = 0; i < parts.length; i++) {
    if (!tasks.isAbout(parts[i], task, task, i ? 0 : 1)) return false;
    if (tasks.readsChoiceOf(task)) varies = true;
  }
  for (let k = varies ? 0 : ANY_OPTION, end = varies ? task.optionCount : 0; k < end; k++) {
    if (varies) task.select(k);
    if (!valueOf(interval.guard)) continue;
    const use = new Use(task, k, valueOf(interval.start), valueOf(interval.length), valueOf(interval.demand));
    if (use.offset == UNDEFINED || use.length < 0 || use.demand < 0) return false;
    if (use.length && use.demand) resource.uses.push(use);
  }
  return true;
}

export function addStated(tasks: Tasks, fact: Fact, intervals: Interval[]): bool {
  const capacity = isApplicationOf(fact.form, Op.Cumulative) ? nodeOf(fact.form).arg(3) : 1;
  if (!isConstant(capacity) || capacity < 0) return false;
  const resource = new Resource(fact.conjunct.statement, fact.certainty, capacity);
  resource.isStated = true;
  for (let i = 0; i < intervals.length; i++) if (!tabulate(tasks, intervals[i], resource)) return false;
  tasks.schedule.resources.push(resource);
  return true;
}
