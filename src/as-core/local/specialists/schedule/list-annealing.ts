/** Simulated annealing on the list and the options of a plan. It takes any objective and any side constraint. */
import { below, coin, smallish } from "../../random";
import { copyInto } from "../arrays";
import { Arcs } from "./arcs";
import { Method } from "./method";
import { Plan } from "./plan";
import { Plans } from "./plans";
import { Thermostat } from "../thermostat";

/** The moves of the first round, for each task. Each round is longer, so that one suits whatever time there is. */
const FIRST_ROUND = 30;
/** The price of a violation is moved by this factor with each move: up while there is one, and down while not. */
const REPRICING = 1.001;
const LEAST_PRICE = 1e-3;
const HIGHEST_PRICE = 1e12;
/** Out of a hundred moves: how many change an option, where there is one, and how many move a whole job. */
const OPTION_MOVES = 30;
const JOB_MOVES = 25;

export class ListAnnealing extends Method {
  private current: Plan;
  private candidate: Plan;
  private thermostat: Thermostat;
  private price: f64 = 1;
  /** The choices that have several options, and the tasks that compete for something. */
  private choices: i32[] = [];
  private movable: i32[] = [];
  /** For each task, a number that those linked to it by precedences share. */
  private jobs: StaticArray<i32>;
  private positions: StaticArray<i32>;
  private dragged: StaticArray<i32>;
  private stamps: StaticArray<i64>;

  constructor(private plans: Plans) {
    super();
    const count = plans.shop.count;
    this.current = plans.newPlan();
    this.candidate = plans.newPlan();
    this.thermostat = new Thermostat(FIRST_ROUND * (count + plans.schedule.choices.length));
    this.jobs = new StaticArray<i32>(count).fill(-1);
    this.positions = new StaticArray<i32>(count);
    this.dragged = new StaticArray<i32>(count);
    this.stamps = new StaticArray<i64>(count);
    const schedule = plans.schedule;
    for (let i = 0; i < schedule.choices.length; i++) if (schedule.choices[i].options.length > 1) this.choices.push(i);
    for (let i = 0; i < count; i++) if (schedule.tasks[i].isContended) this.movable.push(i);
    for (let i = 0; i < this.movable.length; i++) this.findJob(this.movable[i]);
    this.adopt(plans.best);
  }

  adopt(plan: Plan): void {
    this.current.copy(plan);
    this.notePositions();
  }

  step(): void {
    const plans = this.plans;
    const current = this.current;
    const candidate = this.candidate;
    this.moves++;
    candidate.copy(current);
    const kept = this.change(candidate);
    this.work += candidate.list.length >> 2;
    plans.generator.generate(candidate, kept);
    plans.score(candidate);
    const rise = candidate.cost - current.cost + this.price * (candidate.violation - current.violation);
    if (this.thermostat.accepts(rise)) {
      this.current = candidate;
      this.candidate = current;
      this.notePositions();
    }
    const price = this.current.violation > 0 ? this.price * REPRICING : this.price / REPRICING;
    this.price = min(max(price, LEAST_PRICE), HIGHEST_PRICE);
    if (this.thermostat.advance()) this.adopt(plans.best);
  }

  private notePositions(): void {
    const list = this.current.list;
    for (let i = 0; i < list.length; i++) unchecked(this.positions[list[i]] = i);
  }

  private findJob(seed: i32): void {
    const shop = this.plans.shop;
    const pending = [seed];
    while (pending.length) {
      const task = pending.pop();
      if (this.jobs[task] >= 0 || !shop.schedule.tasks[task].isContended) continue;
      this.jobs[task] = seed;
      for (let i = shop.before.first[task]; i < shop.before.first[task + 1]; i++) pending.push(shop.before.others[i]);
      for (let i = shop.after.first[task]; i < shop.after.first[task + 1]; i++) pending.push(shop.after.others[i]);
    }
  }

  /** Gives how many tasks at the head of the list it leaves alone. */
  private change(plan: Plan): i32 {
    let kept = plan.list.length;
    const changesOption = this.choices.length > 0 && (!this.movable.length || below(100) < OPTION_MOVES);
    // Two options at once get past a limit that the choices share.
    for (let left = changesOption ? 1 + below(2) : 0; left > 0; left--) {
      const choice = this.choices[below(this.choices.length)];
      const tasks = this.plans.schedule.choices[choice].tasks;
      plan.options[choice] = this.plans.anyOption(choice);
      for (let i = 0; i < tasks.length; i++) kept = min(kept, this.positions[tasks[i].number]);
    }
    if (changesOption || !this.movable.length) return kept;
    const task = this.movable[below(this.movable.length)];
    if (below(100) < JOB_MOVES) return this.shiftJob(plan, task);
    const from = this.positions[task];
    const rival = this.rivalOf(plan, task);
    this.drag(plan.list, from, rival);
    return min(from, rival);
  }

  /** The position of a task that is a few places away among those that it competes with. */
  private rivalOf(plan: Plan, task: i32): i32 {
    const shop = this.plans.shop;
    const count = plan.list.length;
    const step = coin() ? 1 : -1;
    const holds = shop.slot(task).holds;
    let at = this.positions[task];
    if (holds === null || holds.next !== null || shop.slot(task).claims !== null && coin()) {
      return min(max(at + step * <i32> (1 + smallish(count)), 0), count - 1);
    }
    for (let left = smallish(holds.machine.size); left > 0 && <u32> (at + step) < <u32> count;) {
      const other = shop.slot(unchecked(plan.list[at += step])).holds;
      if (other !== null && other.machine == holds.machine) left--;
    }
    return at;
  }

  /** Moves a task past those up to a position, and with it any of them that must stay on that side of it. */
  private drag(list: StaticArray<i32>, from: i32, to: i32): void {
    const step = to > from ? 1 : -1;
    const arcs: Arcs = step > 0 ? this.plans.shop.before : this.plans.shop.after;
    let count = 0;
    let free = from;
    for (let at = from; at != to + step; at += step) {
      const task = unchecked(list[at]);
      let isTied = at == from;
      for (let i = unchecked(arcs.first[task]), last = unchecked(arcs.first[task + 1]); i < last && !isTied; i++) {
        isTied = unchecked(this.stamps[arcs.others[i]]) == this.moves;
      }
      if (isTied) {
        unchecked(this.stamps[task] = this.moves);
        unchecked(this.dragged[count++] = task);
      } else {
        unchecked(list[free] = task);
        free += step;
      }
    }
    for (let i = 0; i < count; i++) unchecked(list[free + step * i] = this.dragged[i]);
  }

  /** Moves all the tasks of a job by one distance, or has them change places with those of a job nearby. */
  private shiftJob(plan: Plan, task: i32): i32 {
    const list = plan.list;
    const job = this.jobs[task];
    const distance = <i32> smallish(list.length) * (coin() ? 1 : -1) * 2;
    const other = coin() ? -2 : this.jobs[list[min(max(this.positions[task] + distance, 0), list.length - 1)]];
    const keys = plan.starts;
    const shop = this.plans.shop;
    for (let i = 0; i < list.length; i++) {
      const own = unchecked(this.jobs[list[i]]);
      unchecked(
        keys[list[i]] = 2 * (own == job ? i + distance : own == other ? i - distance : i) - shop.slot(list[i]).begin,
      );
    }
    this.plans.generator.listByStart(plan, keys, 1);
    copyInto(plan.starts, this.current.starts);
    let kept = 0;
    while (kept < list.length && unchecked(list[kept] == this.current.list[kept])) kept++;
    return kept;
  }
}
