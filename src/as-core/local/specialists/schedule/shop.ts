/**
 * A schedule laid out for speed. A *slot* is a task under one of its options. Mirrored, time runs backwards, so that
 * placing tasks early there places them late here.
 */
import { Form, isConstant, TRUE } from "../../../structure/normal/form";
import { Reads } from "../../../structure/normal/reads";
import { valueOf } from "../../../structure/normal/value";
import { ANY_OPTION, NO_LAG, Precedence, Schedule, Task, Use } from "../../../structure/schedule/schedule";
import { countOf } from "../../../value/value";
import { Arcs, rankTasks } from "./arcs";
import { guardedParts, isOffsetOf, partsOfMaximum } from "../exits";
import { Machine } from "./machine";
import { Claim, Profile } from "./profile";

/** A slot's use of a machine. */
export class Hold {
  /** `index` is its row in the machine's set-up times. It lasts from `begin` after the start until `end` after it. */
  constructor(
    public machine: Machine,
    public index: i32,
    public begin: i64,
    public end: i64,
    public next: Hold | null,
  ) {}
}

export class Slot {
  release: i64 = 0;
  deadline: i64 = 0;
  /** What the makespan adds to its start, or NO_LAG. */
  exit: i64 = NO_LAG;
  /** When, from its start, it first needs anything and last does. */
  begin: i64 = 0;
  end: i64 = 0;
  holds: Hold | null = null;
  claims: Claim | null = null;
  /** Whether some times between its release and its deadline are ruled out. */
  hasCalendar: bool = false;

  /** Whether its option can be taken at all. */
  get isOpen(): bool {
    return this.release <= this.deadline;
  }

  cover(begin: i64, end: i64): void {
    const isFirst = this.holds === null && this.claims === null;
    this.begin = isFirst ? begin : min(this.begin, begin);
    this.end = isFirst ? end : max(this.end, end);
  }
}

export class Shop {
  count: i32;
  before: Arcs;
  after: Arcs;
  /** The tasks in a topological order, and the precedences that go against it. */
  order: StaticArray<i32>;
  backward: Precedence[] = [];
  machines: Machine[] = [];
  profile: Profile;
  /** For each task, its slots and the one that is selected. */
  slotsOf: Slot[][] = [];
  slots: StaticArray<Slot>;
  options: StaticArray<i32>;
  /** Whether the first objective is a makespan, or there is none and deadlines serve as one. */
  hasSpan: bool = false;

  constructor(public schedule: Schedule, public isMirrored: bool) {
    const tasks = schedule.tasks;
    const ranks = rankTasks(tasks);
    const incoming = new Arcs(tasks, ranks, true);
    const outgoing = new Arcs(tasks, ranks, false);
    this.count = tasks.length;
    this.before = isMirrored ? outgoing : incoming;
    this.after = isMirrored ? incoming : outgoing;
    this.order = new StaticArray<i32>(tasks.length);
    this.slots = new StaticArray<Slot>(tasks.length);
    this.options = new StaticArray<i32>(schedule.choices.length).fill(-1);
    this.profile = new Profile(schedule.resources);
    for (let i = 0; i < tasks.length; i++) {
      this.order[isMirrored ? tasks.length - 1 - ranks[i] : ranks[i]] = i;
      this.addSlots(tasks[i]);
    }
    for (let i = 0; i < schedule.precedences.length; i++) {
      const precedence = schedule.precedences[i];
      if (ranks[precedence.from.number] >= ranks[precedence.to.number]) this.backward.push(precedence);
    }
    this.addMachines();
    this.addClaims();
    this.hasSpan = this.addExits();
    if (isMirrored) this.mirrorWindows();
    for (let i = 0; i < schedule.choices.length; i++) this.options[i] = 0;
    for (let i = 0; i < schedule.choices.length; i++) this.refresh(i);
  }

  /** @inline */
  slot(task: i32): Slot {
    return unchecked(this.slots[task]);
  }

  optionOf(task: Task): i32 {
    return task.choice === null ? 0 : unchecked(this.options[task.choice!.number]);
  }

  select(choice: i32, option: i32): void {
    if (unchecked(this.options[choice]) == option) return;
    this.options[choice] = option;
    this.refresh(choice);
  }

  selectAll(options: StaticArray<i32>): void {
    for (let i = 0; i < options.length; i++) this.select(i, unchecked(options[i]));
  }

  private refresh(choice: i32): void {
    const tasks = this.schedule.choices[choice].tasks;
    for (let i = 0; i < tasks.length; i++) {
      const task = tasks[i].number;
      this.slots[task] = this.slotsOf[task][this.options[choice]];
      this.refreshLags(this.before, this.after, task);
      this.refreshLags(this.after, this.before, task);
    }
  }

  private refreshLags(arcs: Arcs, opposite: Arcs, task: i32): void {
    for (let i = arcs.first[task]; i < arcs.first[task + 1]; i++) {
      const source = unchecked(arcs.sources[i]);
      if (source.lags === null) continue;
      let twin = opposite.first[arcs.others[i]];
      while (unchecked(opposite.sources[twin]) != source) twin++;
      arcs.lags[i] = opposite.lags[twin] = source.lag(this.optionOf(source.from), this.optionOf(source.to));
    }
  }

  private addSlots(task: Task): void {
    const slots: Slot[] = [];
    for (let k = 0; k < task.optionCount; k++) {
      const slot = new Slot();
      slot.release = task.releases[k];
      slot.deadline = task.deadlines[k];
      slot.hasCalendar = !this.isMirrored && (task.calendar != TRUE || countOf(task.cell.ranges) > 2);
      // An option that cannot be taken is late, and not endlessly so.
      if (!slot.isOpen) slot.deadline = (slot.release = task.cell.high) - 1;
      slots.push(slot);
    }
    this.slotsOf.push(slots);
    this.slots[task.number] = slots[0];
  }

  private slotsUsing(use: Use): Slot[] {
    const slots = this.slotsOf[use.task.number];
    return use.option == ANY_OPTION ? slots : [slots[use.option]];
  }

  private beginOf(use: Use): i64 {
    return this.isMirrored ? -use.offset - use.length : use.offset;
  }

  private addMachines(): void {
    const groups = this.schedule.exclusives;
    for (let m = 0; m < groups.length; m++) {
      const machine = new Machine(m, groups[m], this.isMirrored);
      this.machines.push(machine);
      for (let i = 0; i < groups[m].uses.length; i++) {
        const use = groups[m].uses[i];
        const begin = this.beginOf(use);
        const slots = this.slotsUsing(use);
        for (let k = 0; k < slots.length; k++) {
          slots[k].cover(begin, begin + use.length);
          slots[k].holds = new Hold(machine, i, begin, begin + use.length, slots[k].holds);
        }
      }
    }
  }

  private addClaims(): void {
    const resources = this.schedule.resources;
    for (let r = 0; r < resources.length; r++) {
      for (let i = 0; i < resources[r].uses.length; i++) {
        const use = resources[r].uses[i];
        const begin = this.beginOf(use);
        const slots = this.slotsUsing(use);
        for (let k = 0; k < slots.length; k++) {
          const slot = slots[k];
          let claim = slot.claims;
          while (claim !== null && (claim.begin != begin || claim.length != use.length)) claim = claim.next;
          if (claim === null) {
            slot.cover(begin, begin + use.length);
            claim = slot.claims = this.profile.newClaim(begin, use.length, slot.claims);
          }
          if (!this.profile.addDemand(claim!, r, use.demand)) slot.deadline = slot.release - 1;
        }
      }
    }
    this.profile.prepare(resources, this.isMirrored);
  }

  private addExits(): bool {
    const tasks = this.schedule.tasks;
    if (!this.schedule.objectives.length) {
      for (let i = 0; i < tasks.length; i++) {
        for (let k = 0; k < tasks[i].optionCount; k++) this.slotsOf[i][k].exit = -this.slotsOf[i][k].deadline;
      }
      return true;
    }
    const taskOf = new Map<i32, Task>();
    for (let i = 0; i < tasks.length; i++) taskOf.set(tasks[i].cell.number, tasks[i]);
    const list = guardedParts(this.schedule.objectives[0]);
    const parts = list === null ? partsOfMaximum(this.schedule.objectives[0]) : list.members;
    const reads = new Reads();
    for (let i = 0; i < parts.length; i++) {
      const guard = list === null ? TRUE : list.guards[i];
      if (!isConstant(parts[i]) && !this.addExit(parts[i], guard, reads.of(parts[i]).and(guard), taskOf)) return false;
    }
    return !isConstant(this.schedule.objectives[0]);
  }

  private addExit(part: Form, guard: Form, reads: Reads, taskOf: Map<i32, Task>): bool {
    let at = 0;
    while (at < reads.cells.length && !taskOf.has(reads.cells[at].number)) at++;
    if (!reads.isPlain || at == reads.cells.length || reads.counts[at] > 1 || !isOffsetOf(part, reads.cells[at])) {
      return false;
    }
    const task = taskOf.get(reads.cells[at].number);
    for (let i = 0; i < reads.cells.length; i++) {
      if (i != at && (task.choice === null || !task.choice!.cells.includes(reads.cells[i]))) return false;
    }
    task.cell.value = 0;
    for (let k = 0; k < task.optionCount; k++) {
      task.select(k);
      const slot = this.slotsOf[task.number][k];
      if (valueOf(guard)) slot.exit = max(slot.exit, valueOf(part));
    }
    return true;
  }

  /** A mirror only orders tasks, so it has no deadlines. */
  private mirrorWindows(): void {
    let least = -NO_LAG;
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < this.count; i++) {
        for (let k = 0; k < this.slotsOf[i].length; k++) {
          const slot = this.slotsOf[i][k];
          const exit = slot.exit;
          if (!pass && exit != NO_LAG) least = min(least, exit);
          if (!pass) continue;
          slot.exit = slot.release;
          slot.release = exit != NO_LAG ? exit : min(least, 0);
          slot.deadline = -NO_LAG;
        }
      }
    }
  }
}
