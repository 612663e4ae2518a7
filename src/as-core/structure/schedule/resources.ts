/** Resources, from a load that holds at every moment, or from loads that hold at the start of each task. */
import { UNDEFINED } from "../../value/value";
import { Certainty } from "../finding";
import { isConstant } from "../normal/form";
import { valueOf } from "../normal/value";
import { Load, Summand } from "./loads";
import { ANY_OPTION, Fact, NO_LAG, Resource, Shortage, Task, Use } from "./schedule";
import { IMPOSSIBLE, lagOf, Tasks } from "./tasks";

/** A capacity that varies is read at every moment, up to this many. */
const LONGEST_PROFILE = 1_000_000;
/** How many later loads are tried as the second of a resource, and how many resources a load is tried against. */
const MOST_CANDIDATES = 64;

/** A load at one task's start, with its summands as uses. */
class Check {
  uses: Use[] = [];
  /** What the others may need in all, under each option of the task. */
  spare: i64[] = [];
  resource: Resource | null = null;

  constructor(public fact: Fact, public task: Task) {}
}

export class Resources {
  /** The facts of the resources that are `Equivalent`. */
  replaced: Fact[] = [];
  private checks: Check[] = [];

  constructor(private tasks: Tasks) {}

  add(load: Load): void {
    const uses: Use[] = [];
    const probe = this.tasks.of(load.probe);
    load.probe.value = 0;
    for (let i = 0; i < load.summands.length; i++) if (!this.tabulate(load.summands[i], probe, uses)) return;
    if (load.probe.number < 0) return this.addAtEveryMoment(load, uses);
    if (probe === null || !this.tasks.isAbout(load.rest, probe, probe, 0)) return;
    const check = new Check(load.fact, probe);
    check.uses = uses;
    for (let k = 0; k < probe.optionCount; k++) {
      probe.select(k);
      if (valueOf(load.rest) == UNDEFINED) return;
      check.spare.push(-valueOf(load.rest));
    }
    this.checks.push(check);
  }

  /** Puts the checks together. */
  finish(): void {
    const checks = this.checks;
    const found: Resource[] = [];
    for (let i = 0; i < checks.length; i++) {
      for (let r = found.length - 1; r >= max(found.length - MOST_CANDIDATES, 0) && checks[i].resource === null; r--) {
        if (isCheckOf(checks[i], found[r])) checks[i].resource = found[r];
      }
      for (let j = i + 1; j < min(i + MOST_CANDIDATES, checks.length) && checks[i].resource === null; j++) {
        const resource = resourceOf(checks[i], checks[j]);
        if (resource !== null) found.push((checks[i].resource = resource)!);
      }
    }
    for (let r = 0; r < found.length; r++) this.addAtEveryStart(found[r]);
  }

  private tabulate(summand: Summand, probe: Task | null, uses: Use[]): bool {
    const tasks = this.tasks;
    const task = tasks.of(summand.cell);
    if (task === null) return false;
    let varies = false;
    for (let part = 0; part < 3; part++) {
      const form = part == 0 ? summand.started : part == 1 ? summand.running : summand.demand;
      if (!tasks.isAbout(form, task, probe === null ? task : probe, part < 2 ? 2 : 0)) return false;
      if (probe !== null && probe.choice != task.choice && tasks.readsChoiceOf(probe)) return false;
      if (tasks.readsChoiceOf(task)) varies = true;
    }
    for (let k = varies ? 0 : ANY_OPTION, count = varies ? task.optionCount : 0; k < count; k++) {
      if (varies) task.select(k);
      const offset = lagOf(summand.started);
      const end = lagOf(summand.running);
      if (offset == IMPOSSIBLE || end == IMPOSSIBLE) continue;
      const demand = valueOf(summand.demand);
      if (offset == NO_LAG || end == NO_LAG || demand < 0) return false;
      if (demand && 1 - end > offset) uses.push(new Use(task, k, offset, 1 - end - offset, demand));
    }
    return true;
  }

  private addAtEveryMoment(load: Load, uses: Use[]): void {
    const moment = load.probe;
    const resource = new Resource(load.fact.conjunct.statement, load.fact.certainty, 0);
    resource.uses = uses;
    if (isConstant(load.rest)) resource.capacity = -load.rest;
    else if (!this.readProfile(load, resource)) return;
    if (resource.capacity < 0) return;
    // The load peaks where some task starts, so those are the moments that must be covered.
    for (let i = 0; i < uses.length; i++) {
      const task = uses[i].task;
      if (task.cell.low + uses[i].offset < moment.low || task.latest + uses[i].offset > moment.high) {
        resource.certainty = Certainty.Suggested;
      }
    }
    this.accept(resource, [load.fact]);
  }

  private readProfile(load: Load, resource: Resource): bool {
    const moment = load.probe;
    const reads = this.tasks.reads.of(load.rest);
    if (!reads.isPlain || reads.cells.length != 1 || reads.cells[0] != moment) return false;
    if (moment.high - moment.low > LONGEST_PROFILE) return false;
    for (let pass = 0; pass < 2; pass++) {
      for (moment.value = moment.low; moment.value <= moment.high; moment.value++) {
        const rest = valueOf(load.rest);
        if (rest == UNDEFINED || rest > 0) return false;
        if (!pass) resource.capacity = max(resource.capacity, -rest);
        else if (-rest < resource.capacity) addShortage(resource.shortages, moment.value, resource.capacity + rest);
      }
    }
    return true;
  }

  private addAtEveryStart(resource: Resource): void {
    const isChecked = new Set<i32>();
    const facts: Fact[] = [];
    for (let i = 0; i < this.checks.length; i++) {
      const check = this.checks[i];
      if (check.resource != resource) continue;
      isChecked.add(check.task.number);
      facts.push(check.fact);
      resource.certainty = max(resource.certainty, check.fact.certainty);
    }
    for (let i = 0; i < resource.uses.length; i++) {
      // Such a sum counts the tasks that overlap one, and not those that run at its start.
      if (resource.uses[i].offset) return;
      if (!isChecked.has(resource.uses[i].task.number)) resource.certainty = Certainty.Suggested;
    }
    this.accept(resource, facts);
  }

  private accept(resource: Resource, facts: Fact[]): void {
    this.tasks.schedule.resources.push(resource);
    for (let i = 0; i < facts.length; i++) {
      facts[i].isUsed = true;
      if (resource.certainty == Certainty.Equivalent) this.replaced.push(facts[i]);
    }
  }
}

function addShortage(shortages: Shortage[], moment: i64, amount: i64): void {
  const last = shortages.length - 1;
  if (last >= 0 && shortages[last].amount == amount && shortages[last].start + shortages[last].length == moment) {
    shortages[last].length++;
  } else shortages.push(new Shortage(moment, 1, amount));
}

function isSameUse(a: Use, b: Use): bool {
  return a.task == b.task && a.option == b.option && a.offset == b.offset && a.length == b.length &&
    a.demand == b.demand;
}

/** What a task needs at its own start, under one of its options. */
function ownDemand(uses: Use[], task: Task, option: i32): i64 {
  let demand: i64 = 0;
  for (let i = 0; i < uses.length; i++) {
    const use = unchecked(uses[i]);
    if (
      use.task == task && (use.option == option || use.option == ANY_OPTION) && use.offset <= 0 &&
      use.offset + use.length > 0
    ) {
      demand += use.demand;
    }
  }
  return demand;
}

/** Whether the check has all the resource's uses but its own task's, in their order, and leaves just room for those. */
function isCheckOf(check: Check, resource: Resource): bool {
  for (let k = 0; k < check.spare.length; k++) {
    if (check.spare[k] + ownDemand(resource.uses, check.task, k) != resource.capacity) return false;
  }
  let at = 0;
  for (let i = 0; i < resource.uses.length; i++) {
    const use = unchecked(resource.uses[i]);
    if (use.task == check.task) continue;
    if (at == check.uses.length || !isSameUse(use, unchecked(check.uses[at++]))) return false;
  }
  return at == check.uses.length;
}

/** The resource that both are checks of, if there is one. Each shows the uses that the other lacks. */
function resourceOf(a: Check, b: Check): Resource | null {
  if (a.task == b.task || b.resource !== null) return null;
  const uses: Use[] = [];
  for (let i = 0, j = 0; i < a.uses.length || j < b.uses.length;) {
    const isOwnOfB = i < a.uses.length && a.uses[i].task == b.task;
    const isOwnOfA = j < b.uses.length && b.uses[j].task == a.task;
    if (isOwnOfA && (!isOwnOfB || a.task.cell.number < b.task.cell.number)) uses.push(b.uses[j++]);
    else if (isOwnOfB) uses.push(a.uses[i++]);
    else if (i == a.uses.length || j == b.uses.length || !isSameUse(a.uses[i++], b.uses[j])) return null;
    else uses.push(b.uses[j++]);
  }
  const resource = new Resource(
    a.fact.conjunct.statement,
    Certainty.Equivalent,
    a.spare[0] + ownDemand(uses, a.task, 0),
  );
  resource.uses = uses;
  if (resource.capacity < 0 || !isCheckOf(a, resource) || !isCheckOf(b, resource)) return null;
  return resource;
}
