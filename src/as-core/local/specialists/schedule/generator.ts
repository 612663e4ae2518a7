/** Serial schedule generation: places the tasks of a list in turn, each as early as those before it leave room for. */
import { NO_LAG } from "../../../structure/schedule/schedule";
import { copyInto } from "../arrays";
import { nextAllowed } from "./calendar";
import { Plan } from "./plan";
import { Shop, Slot } from "./shop";

/** Of placing a task, beside the stretches that are looked at. */
const WORK_OF_TASK = 8;
/** A list that takes more shifts than this for each task is sorted by merging. */
const MOST_SHIFTS = 24;

export class Generator {
  work: i64 = 0;
  /** By how much the last plan missed deadlines and time limits. */
  lateness: f64 = 0;
  private keys: StaticArray<i64>;
  private spare: StaticArray<i32>;
  private isListed: StaticArray<bool>;
  private pending: StaticArray<i32>;

  constructor(public shop: Shop) {
    this.keys = new StaticArray<i64>(shop.count);
    this.spare = new StaticArray<i32>(shop.count);
    this.isListed = new StaticArray<bool>(shop.count);
    this.pending = new StaticArray<i32>(shop.count);
  }

  /**
   * Sets the plan's starts and span. The first `kept` tasks of its list have their starts already. With `chooses`, each
   * task that has a choice to itself takes the option under which it ends first.
   */
  generate(plan: Plan, kept: i32 = 0, chooses: bool = false): void {
    const shop = this.shop;
    const starts = plan.starts;
    shop.selectAll(plan.options);
    for (let m = 0; m < shop.machines.length; m++) unchecked(shop.machines[m]).clear();
    shop.profile.clear();
    shop.profile.work = 0;
    let span = NO_LAG;
    let lateness: f64 = 0;
    for (let i = 0; i < shop.count; i++) {
      const task = unchecked(plan.list[i]);
      if (chooses) this.choose(plan, task);
      const slot = shop.slot(task);
      const start = i < kept ? unchecked(starts[task]) : this.earliest(task, slot, starts);
      this.place(slot, start, i < kept);
      unchecked(starts[task] = start);
      span = max(span, start + slot.exit);
      if (start > slot.deadline) lateness += <f64> (start - slot.deadline);
    }
    for (let i = 0; i < shop.backward.length; i++) {
      const arc = shop.backward[i];
      const lag = arc.lag(shop.optionOf(arc.from), shop.optionOf(arc.to));
      lateness += <f64> max(starts[arc.from.number] + lag - starts[arc.to.number], 0);
    }
    plan.span = span;
    this.lateness = lateness;
    this.work += shop.count * WORK_OF_TASK + shop.profile.work;
  }

  /** Lists the tasks by when they begin, for starts that are this shop's (`sign` 1) or its mirror's (-1). */
  listByStart(plan: Plan, starts: StaticArray<i64>, sign: i64): void {
    const shop = this.shop;
    shop.selectAll(plan.options);
    for (let task = 0; task < shop.count; task++) {
      unchecked(this.keys[task] = sign * starts[task] + shop.slot(task).begin);
    }
    if (sign < 0) plan.list.reverse();
    this.sort(plan.list);
    this.mendOrder(plan.list);
    this.work += shop.count * WORK_OF_TASK;
  }

  /** Moves each task's predecessors ahead of it, where they are not. */
  mendOrder(list: StaticArray<i32>): void {
    const arcs = this.shop.before;
    const isListed = this.isListed.fill(false);
    const pending = this.pending;
    const source = this.spare;
    copyInto(source, list);
    for (let i = 0, count = 0; i < source.length; i++) {
      let top = 0;
      if (!unchecked(isListed[source[i]])) unchecked(pending[top++] = source[i]);
      while (top) {
        const task = unchecked(pending[top - 1]);
        const last = unchecked(arcs.first[task + 1]);
        let at = unchecked(arcs.first[task]);
        while (at < last && unchecked(isListed[arcs.others[at]])) at++;
        if (at < last) unchecked(pending[top++] = arcs.others[at]);
        else {
          unchecked(isListed[task] = true);
          unchecked(list[count++] = task);
          top--;
        }
      }
    }
  }

  /** @inline */
  private earliest(task: i32, slot: Slot, starts: StaticArray<i64>): i64 {
    const arcs = this.shop.before;
    let start = slot.release;
    for (let i = unchecked(arcs.first[task]), last = unchecked(arcs.first[task + 1]); i < last; i++) {
      start = max(start, unchecked(starts[arcs.others[i]] + arcs.lags[i]));
    }
    const claims = slot.claims;
    if (claims !== null && claims.next === null && slot.holds === null && !slot.hasCalendar) {
      return this.shop.profile.earliest(claims, start + claims.begin) - claims.begin;
    }
    return this.agreedStart(task, slot, start);
  }

  /** Asks each thing that the task needs in turn, until all agree. */
  private agreedStart(task: i32, slot: Slot, start: i64): i64 {
    const shop = this.shop;
    for (let asked = NO_LAG - 1; asked != start;) {
      if (slot.hasCalendar) {
        const own = shop.schedule.tasks[task];
        own.select(shop.optionOf(own));
        start = nextAllowed(own, start);
      }
      asked = start;
      for (let hold = slot.holds; hold !== null; hold = hold!.next) {
        start = hold.machine.earliest(hold.index, start + hold.begin, hold.end - hold.begin) - hold.begin;
        if (hold == slot.holds && !slot.hasCalendar) asked = start;
      }
      for (let claim = slot.claims; claim !== null; claim = claim!.next) {
        start = shop.profile.earliest(claim, start + claim.begin) - claim.begin;
      }
    }
    return start;
  }

  /** @inline */
  private place(slot: Slot, start: i64, isKept: bool): void {
    for (let hold = slot.holds; hold !== null; hold = hold!.next) {
      if (isKept || hold.next !== null || hold != slot.holds) hold.machine.seek(start + hold.begin, start + hold.end);
      hold.machine.place(hold.index, start + hold.begin, start + hold.end);
    }
    for (let claim = slot.claims; claim !== null; claim = claim!.next) {
      this.shop.profile.place(claim, start + claim.begin);
    }
  }

  private choose(plan: Plan, task: i32): void {
    const shop = this.shop;
    const choice = shop.schedule.tasks[task].choice;
    if (choice === null || choice.tasks.length > 1) return;
    let best = plan.options[choice.number];
    let earliestEnd = i64.MAX_VALUE;
    for (let k = 0; k < choice.options.length; k++) {
      shop.select(choice.number, k);
      const slot = shop.slot(task);
      const end = slot.isOpen ? this.earliest(task, slot, plan.starts) + slot.end : i64.MAX_VALUE;
      if (end >= earliestEnd) continue;
      earliestEnd = end;
      best = k;
    }
    shop.select(choice.number, plan.options[choice.number] = best);
    this.work += choice.options.length * WORK_OF_TASK;
  }

  /** Stably, by the keys. A list is mostly in order already. */
  private sort(list: StaticArray<i32>): void {
    const keys = this.keys;
    let shifts = MOST_SHIFTS * list.length;
    for (let i = 1; i < list.length && shifts > 0; i++) {
      const task = unchecked(list[i]);
      const key = unchecked(keys[task]);
      let at = i;
      for (; at > 0 && unchecked(keys[list[at - 1]]) > key; at--) unchecked(list[at] = list[at - 1]);
      unchecked(list[at] = task);
      shifts -= i - at;
    }
    const merged = this.spare;
    for (let width = 1; width < list.length && shifts <= 0; width *= 2) {
      for (let low = 0; low < list.length; low += 2 * width) {
        const middle = min(low + width, list.length);
        const high = min(middle + width, list.length);
        for (let a = low, b = middle, at = low; at < high; at++) {
          merged[at] = b == high || a < middle && keys[list[a]] <= keys[list[b]] ? list[a++] : list[b++];
        }
      }
      copyInto(list, merged);
    }
  }
}
