/** Makes plans, scores them, and keeps the best. It is what the methods of searching a schedule share. */
import { Instance } from "../../../structure/normal/instance";
import { loadCells } from "../../../structure/normal/load";
import { Reads } from "../../../structure/normal/reads";
import { valueOf } from "../../../structure/normal/value";
import { NO_LAG, Schedule } from "../../../structure/schedule/schedule";
import { Value } from "../../../value/value";
import { below, fraction } from "../../random";
import { Generator } from "./generator";
import { Plan } from "./plan";
import { readQueues, writeQueues } from "../queues";
import { Scorer, valuesOf } from "../scorer";
import { Shop } from "./shop";

export class Plans {
  shop: Shop;
  generator: Generator;
  best: Plan;
  /** Those of the best plan, and how many times it has changed. */
  bestObjectives: i64[];
  improvements: i32 = 0;
  /** How many plans have been scored. */
  count: i64 = 0;
  /** Whether the span alone orders the plans that meet their deadlines. */
  isSpanAll: bool = false;
  private scorer: Scorer;
  private readsDerived: bool = false;
  private priorities: StaticArray<i64>;

  constructor(public schedule: Schedule, private instance: Instance) {
    const shop = new Shop(schedule, false);
    this.shop = shop;
    this.generator = new Generator(shop);
    this.best = new Plan(shop.count, schedule.choices.length);
    this.scorer = new Scorer(schedule.definitions, schedule.objectives, schedule.sideConstraints);
    this.bestObjectives = new Array<i64>(schedule.objectives.length);
    this.priorities = new StaticArray<i64>(shop.count);
    this.isSpanAll = shop.hasSpan && schedule.objectives.length < 2 && !schedule.sideConstraints.length;
    this.readsDerived = this.needsDerivedCells();
  }

  newPlan(): Plan {
    return new Plan(this.shop.count, this.schedule.choices.length);
  }

  /** By the longest path that follows each task, less up to this share of it at random. */
  construct(plan: Plan, noise: f64): void {
    const shop = this.shop;
    const arcs = shop.after;
    const tails = this.priorities;
    for (let i = 0; i < plan.options.length; i++) plan.options[i] = noise > 0 ? this.anyOption(i) : this.firstOption(i);
    shop.selectAll(plan.options);
    let least: i64 = 0;
    for (let i = shop.count - 1; i >= 0; i--) {
      const task = plan.list[i] = shop.order[i];
      const slot = shop.slot(task);
      let tail = slot.exit != NO_LAG ? slot.exit : slot.end - i64(!shop.hasSpan) * slot.deadline;
      for (let j = arcs.first[task]; j < arcs.first[task + 1]; j++) {
        tail = max(tail, arcs.lags[j] + tails[arcs.others[j]]);
      }
      tails[task] = tail;
      least = i == shop.count - 1 ? tail : min(least, tail);
    }
    for (let task = 0; task < shop.count; task++) {
      tails[task] = -<i64> (<f64> (tails[task] - least) * (1 - noise * fraction()));
    }
    this.generator.listByStart(plan, tails, 1);
    this.generator.generate(plan, 0, true);
    this.score(plan);
  }

  /** One that all the tasks of the choice can take, if a few draws find it. */
  anyOption(choice: i32): i32 {
    const count = this.schedule.choices[choice].options.length;
    let option = below(count);
    for (let tries = 0; tries < count && !this.isOpen(choice, option); tries++) option = below(count);
    return option;
  }

  /** Of the plan that the generator has just made. */
  score(plan: Plan): void {
    const scorer = this.scorer;
    this.count++;
    plan.violation = this.generator.lateness;
    plan.cost = <f64> plan.span;
    if (this.isSpanAll && !plan.isBetterThan(this.best)) return;
    this.write(plan, this.readsDerived);
    scorer.score();
    this.generator.work += scorer.work + this.shop.count;
    plan.violation += scorer.violation;
    if (!this.isSpanAll && scorer.objectives.length) plan.cost = scorer.cost;
    if (!plan.isBetterThan(this.best)) return;
    this.best.copy(plan);
    for (let i = 0; i < scorer.objectives.length; i++) this.bestObjectives[i] = scorer.objectives[i];
    this.improvements++;
  }

  bestValues(): Value[] {
    this.write(this.best, true);
    const values = valuesOf(this.instance.finds.forms);
    for (let i = 0; i < this.schedule.queues.length; i++) {
      const collection = this.schedule.queues[i].collection;
      if (collection !== null) collection.contents = 0;
    }
    return values;
  }

  /** Makes the plan that has the options of these values of the finds, and their order. */
  read(plan: Plan, values: Value[]): void {
    const schedule = this.schedule;
    const forms = this.instance.finds.forms;
    for (let i = 0; i < values.length; i++) loadCells(forms[i], values[i]);
    const inverses = schedule.inverses;
    for (let i = 0; i < inverses.length; i++) inverses[i].cell.value = valueOf(inverses[i].form);
    readQueues(schedule.queues, forms, values);
    for (let i = 0; i < schedule.choices.length; i++) {
      plan.options[i] = schedule.choices[i].optionInCells();
      schedule.choices[i].reset();
    }
    for (let task = 0; task < this.shop.count; task++) {
      plan.list[task] = this.shop.order[task];
      plan.starts[task] = schedule.tasks[task].cell.value;
    }
    this.generator.listByStart(plan, plan.starts, 1);
    this.generator.generate(plan);
    this.score(plan);
  }

  private isOpen(choice: i32, option: i32): bool {
    const tasks = this.schedule.choices[choice].tasks;
    for (let i = 0; i < tasks.length; i++) if (!this.shop.slotsOf[tasks[i].number][option].isOpen) return false;
    return true;
  }

  private firstOption(choice: i32): i32 {
    const last = this.schedule.choices[choice].options.length - 1;
    let option = 0;
    while (option < last && !this.isOpen(choice, option)) option++;
    return option;
  }

  private write(plan: Plan, isWhole: bool): void {
    const schedule = this.schedule;
    for (let i = 0; i < plan.options.length; i++) unchecked(schedule.choices[i]).select(unchecked(plan.options[i]));
    for (let i = 0; i < plan.starts.length; i++) unchecked(schedule.tasks[i]).cell.value = unchecked(plan.starts[i]);
    if (!isWhole) return;
    this.scorer.define();
    writeQueues(schedule.queues, plan == this.best);
  }

  /** Whether judging reads anything but the tasks' times and the choices. */
  private needsDerivedCells(): bool {
    const schedule = this.schedule;
    const reads = new Reads();
    for (let i = 0; i < schedule.objectives.length; i++) reads.and(schedule.objectives[i]);
    for (let i = 0; i < schedule.sideConstraints.length; i++) reads.and(schedule.sideConstraints[i]);
    for (let i = 0; i < schedule.definitions.length; i++) if (reads.has(schedule.definitions[i].cell)) return true;
    for (let i = 0; i < schedule.queues.length; i++) {
      for (let j = 0; j < schedule.queues[i].cells.length; j++) if (reads.has(schedule.queues[i].cells[j])) return true;
    }
    return !reads.isPlain;
  }
}
