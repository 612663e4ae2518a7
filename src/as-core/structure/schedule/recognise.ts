/** Finds the schedule in an instance: rewrites its conjuncts into facts, gives cells their roles, and reads each fact. */
import { Op } from "../../generated/op";
import { Certainty } from "../finding";
import { isApplicationOf } from "../normal/apply";
import { Cell, cellOf, FALSE, Form, hasKind, isOpaque, Kind, nodeOf, TRUE } from "../normal/form";
import { Instance } from "../normal/instance";
import { either, partAs, widthAs } from "../normal/logic";
import { DistinctRow, OneHot } from "../rows";
import { shareAlternatives } from "./alternatives";
import { Cases } from "./cases";
import { Choices } from "./choices";
import { areOpposite, Clause, earlierOf, halfOf, isOrder, isOrders, laterOf, splitLoosely } from "./clauses";
import { Definitions } from "./definitions";
import { Disjunctions } from "./disjunctions";
import { Exclusives } from "./exclusives";
import { Load, loadOf } from "./loads";
import { Orientations } from "./orientations";
import { addPrecedence, addWindow, onlyTaskIn, tightenLatest } from "./precedences";
import { Queues } from "./queues";
import { Ranks } from "./ranks";
import { Resources } from "./resources";
import { Exclusive, Fact, Resource, Schedule } from "./schedule";
import { addStated, intervalsOf, isStated } from "./stated";
import { Tasks } from "./tasks";

/** An equation with more terms than this is not between two times. */
const MOST_TERMS_OF_EQUATION = 4;

/** Whether it says that one job is ahead of another, or behind it, on several machines at once. */
export function isJointOrder(form: Form): bool {
  if (!hasKind(form, Kind.Or) || nodeOf(form).count != 2) return false;
  const a = nodeOf(form).arg(0);
  const b = nodeOf(form).arg(1);
  return isOrders(a) && isOrders(b) && !(isOrder(a) && isOrder(b) && areOpposite(a, b));
}

export class ScheduleRecogniser {
  schedule: Schedule = new Schedule();
  facts: Fact[] = [];
  private tasks: Tasks = changetype<Tasks>(0);
  private loads: Load[] = [];
  private clause: Clause = new Clause();

  /** With `isForSearch`, it may have cells of the instance's finds stand for others. */
  constructor(private instance: Instance, private isForSearch: bool = false) {}

  /** False if the instance has no tasks. */
  run(oneHots: OneHot[], rows: DistinctRow[], isExplained: bool[]): bool {
    const schedule = this.schedule;
    this.gatherFacts(oneHots, rows, isExplained);
    const cellCount = this.instance.finds.cells.length;
    const choices = new Choices(cellCount, oneHots);
    this.tasks = new Tasks(schedule, choices, cellCount);
    for (let i = 0; i < this.facts.length; i++) this.findContenders(this.facts[i]);
    const isContended = schedule.tasks.length > 0;
    for (let i = 0; i < this.facts.length; i++) this.meetInContention(this.facts[i]);
    for (let i = 0; i < this.loads.length; i++) this.meetInLoad(this.loads[i]);
    for (let i = 0; i < this.facts.length; i++) this.findFollowers(this.facts[i], isContended);
    if (!schedule.tasks.length) return false;
    this.addFreeChoices();
    choices.settle(this.facts, schedule);
    this.readFacts();
    return schedule.precedences.length + schedule.exclusives.length + schedule.resources.length > 0;
  }

  private gatherFacts(oneHots: OneHot[], rows: DistinctRow[], isExplained: bool[]): void {
    const instance = this.instance;
    const schedule = this.schedule;
    let facts: Fact[] = [];
    for (let i = 0; i < instance.conjuncts.length; i++) {
      const conjunct = instance.conjuncts[i];
      if (!conjunct.isRecognised) facts.push(new Fact(conjunct.form, conjunct, Certainty.Equivalent));
    }
    const queues = new Queues(instance, rows, isExplained);
    facts = queues.apply(facts);
    schedule.queues = queues.all;
    facts = new Cases(oneHots).apply(facts);
    const ranks = new Ranks(rows);
    facts = ranks.apply(facts);
    const orientations = new Orientations();
    facts = orientations.apply(facts, instance.objectives);
    const definitions = new Definitions(facts, instance.finds.cells.length);
    if (this.isForSearch) definitions.assume(shareAlternatives(instance, oneHots));
    schedule.objectives = instance.objectives.slice();
    facts = definitions.apply(schedule.objectives);
    schedule.definitions = definitions.all.concat(orientations.definitions).concat(ranks.definitions);
    // An `allDiff` of a queue or of ranks has been accounted for meanwhile.
    for (let i = 0; i < facts.length; i++) {
      if (!isApplicationOf(facts[i].form, Op.AllDiff) || !facts[i].conjunct.isRecognised) this.addFact(facts[i]);
    }
  }

  /** An equation between times is an order each way. */
  private addFact(fact: Fact): void {
    if (fact.form == TRUE) return;
    if (
      hasKind(fact.form, Kind.Equal) && nodeOf(fact.form).count <= MOST_TERMS_OF_EQUATION &&
      !nodeOf(fact.form).holdsIfUndefined
    ) {
      const halves = [halfOf(nodeOf(fact.form), 1), halfOf(nodeOf(fact.form), -1)];
      if (
        nodeOf(fact.form).count == 1 || isOrder(partAs(Kind.And, halves[0], 0)) ||
        isOrder(partAs(Kind.And, halves[1], 0))
      ) {
        for (let i = 0; i < 2; i++) {
          for (let j = 0; j < widthAs(Kind.And, halves[i]); j++) {
            this.addFact(fact.saying(partAs(Kind.And, halves[i], j)));
          }
        }
        return;
      }
    }
    const split = splitLoosely(fact.form);
    if (split == fact.form) this.facts.push(fact);
    for (let i = 0; split != fact.form && i < widthAs(Kind.And, split); i++) {
      this.facts.push(fact.saying(partAs(Kind.And, split, i), Certainty.Implied));
    }
  }

  /** The tasks that compete for machines and resources. */
  private findContenders(fact: Fact): void {
    const tasks = this.tasks;
    const form = fact.form;
    if (isOpaque(form)) return;
    if (isJointOrder(form)) {
      for (let side = 0; side < 2; side++) {
        const orders = nodeOf(form).arg(side);
        for (let i = 0; i < widthAs(Kind.And, orders) && hasKind(orders, Kind.And); i++) {
          this.addEnds(partAs(Kind.And, orders, i));
        }
      }
    } else if (hasKind(form, Kind.Or)) {
      if (this.clause.of(form).isDisjunction) this.addEnds(this.clause.orders[0]);
    } else if (isStated(form)) {
      const intervals = intervalsOf(form);
      for (let i = 0; intervals !== null && i < intervals.length; i++) {
        if (intervals[i].cell !== null) tasks.add(intervals[i].cell!);
      }
    } else {
      const load = loadOf(fact);
      if (load === null) return;
      this.loads.push(load);
      for (let i = 0; i < load.summands.length; i++) this.addEnds(load.summands[i].started);
    }
  }

  private addEnds(order: Form): void {
    this.tasks.add(earlierOf(order));
    this.tasks.add(laterOf(order));
  }

  private meet(form: Form, a: Cell, b: Cell): void {
    const first = this.tasks.of(a);
    const second = this.tasks.of(b);
    if (first !== null && second !== null) this.tasks.meet(form, first, second);
  }

  private meetInContention(fact: Fact): void {
    const form = fact.form;
    if (isOpaque(form)) return;
    if (hasKind(form, Kind.Or) && this.clause.of(form).isDisjunction) {
      this.meet(form, earlierOf(this.clause.orders[0]), laterOf(this.clause.orders[0]));
    } else if (isStated(form)) {
      const intervals = intervalsOf(form);
      for (let i = 0; intervals !== null && i < intervals.length; i++) {
        const interval = intervals[i];
        const cell = interval.cell;
        const parts = [interval.guard, interval.start, interval.length, interval.demand];
        for (let j = 0; j < parts.length && cell !== null; j++) this.meet(parts[j], cell, cell);
      }
    }
  }

  private meetInLoad(load: Load): void {
    for (let i = 0; i < load.summands.length; i++) {
      const summand = load.summands[i];
      this.meet(summand.started, summand.cell, summand.cell);
      this.meet(summand.running, summand.cell, summand.cell);
      this.meet(summand.demand, summand.cell, summand.cell);
    }
  }

  /** The times that only follow others. With no contention, only an order that has a lag shows that they are times. */
  private findFollowers(fact: Fact, isContended: bool): void {
    const tasks = this.tasks;
    if (isOpaque(fact.form) || this.clause.of(fact.form).orders.length != 1) return;
    const order = this.clause.orders[0];
    const earlier = earlierOf(order);
    const later = laterOf(order);
    if (!isContended && (this.clause.escapes.length || !nodeOf(order).constant && nodeOf(order).count == 2)) return;
    if (tasks.choices.of(earlier) !== null || tasks.choices.of(later) !== null) return;
    this.addEnds(order);
    // A lag is mostly the earlier task's duration.
    const cells = tasks.reads.of(fact.form).cells;
    let isNew = false;
    for (let i = 0; i < cells.length; i++) {
      if (tasks.of(cells[i]) === null && tasks.choices.of(cells[i]) === null) isNew = true;
    }
    if (isNew) this.meet(fact.form, earlier, earlier);
  }

  private addFreeChoices(): void {
    const cells = this.instance.finds.cells;
    const isTaken = new StaticArray<bool>(cells.length);
    const schedule = this.schedule;
    for (let i = 0; i < schedule.definitions.length; i++) isTaken[schedule.definitions[i].cell.number] = true;
    for (let i = 0; i < schedule.queues.length; i++) {
      const queue = schedule.queues[i];
      for (let j = 0; j < queue.cells.length; j++) isTaken[queue.cells[j].number] = true;
      if (queue.collection !== null && hasKind(queue.collection!.length, Kind.Cell)) {
        isTaken[cellOf(queue.collection!.length).number] = true;
      }
    }
    for (let i = 0; i < cells.length; i++) {
      if (!isTaken[i] && this.tasks.of(cells[i]) === null && this.tasks.choices.add(cells[i]) === null) {
        this.tasks.add(cells[i]);
      }
    }
  }

  private readFacts(): void {
    const tasks = this.tasks;
    const schedule = this.schedule;
    for (let i = 0; i < schedule.tasks.length; i++) {
      const task = schedule.tasks[i];
      task.releases = new Array<i64>(task.optionCount).fill(task.cell.low);
      task.deadlines = new Array<i64>(task.optionCount).fill(task.latest = task.cell.high);
    }
    const graph = new Disjunctions(tasks);
    for (let i = 0; i < this.facts.length; i++) {
      const fact = this.facts[i];
      if (!fact.isUsed && !isOpaque(fact.form)) fact.isUsed = this.read(fact, graph);
    }
    tightenLatest(schedule.tasks);
    const resources = new Resources(tasks);
    for (let i = 0; i < this.loads.length; i++) resources.add(this.loads[i]);
    resources.finish();
    const exclusives = new Exclusives(graph, schedule);
    exclusives.cover();
    for (let i = 0; i < graph.facts.length; i++) graph.facts[i].isReplaced = true;
    for (let i = 0; i < graph.facts.length; i++) {
      if (!exclusives.isCovered[i]) graph.facts[i].isUsed = false;
      if (!exclusives.isReplaced[i]) graph.facts[i].isReplaced = false;
    }
    for (let i = 0; i < resources.replaced.length; i++) resources.replaced[i].isReplaced = true;
    this.turnUnaryResources();
  }

  private read(fact: Fact, graph: Disjunctions): bool {
    const form = fact.form;
    const clause = this.clause.of(form);
    if (clause.isDisjunction) {
      return fact.isReplaced = graph.add(fact, form, clause.orders[0], clause.orders[1], clause.escapes);
    }
    if (clause.orders.length == 1 && addPrecedence(this.tasks, fact, clause)) return true;
    if (isJointOrder(form)) return this.readJointOrder(fact, graph);
    if (isStated(form)) {
      const intervals = intervalsOf(form);
      return intervals !== null && addStated(this.tasks, fact, intervals);
    }
    const task = onlyTaskIn(this.tasks, form);
    return task !== null && addWindow(this.tasks, fact, task);
  }

  /** It implies a disjunction on each machine, and stays as a side constraint. */
  private readJointOrder(fact: Fact, graph: Disjunctions): bool {
    const ahead = nodeOf(fact.form).arg(0);
    const behind = nodeOf(fact.form).arg(1);
    const implied = fact.saying(FALSE, Certainty.Implied);
    for (let i = 0; i < min(widthAs(Kind.And, ahead), widthAs(Kind.And, behind)); i++) {
      const forth = partAs(Kind.And, ahead, i);
      const back = partAs(Kind.And, behind, i);
      if (areOpposite(forth, back)) graph.add(implied, either(forth, back), forth, back, []);
    }
    return false;
  }

  /** A resource with room for one task is a machine. */
  private turnUnaryResources(): void {
    const schedule = this.schedule;
    const kept: Resource[] = [];
    for (let i = 0; i < schedule.resources.length; i++) {
      const resource = schedule.resources[i];
      let isUnary = resource.capacity == 1 && !resource.shortages.length;
      for (let j = 0; j < resource.uses.length; j++) if (resource.uses[j].demand != 1) isUnary = false;
      const group = new Exclusive(resource.statement, resource.certainty);
      group.uses = resource.uses;
      group.isStated = resource.isStated;
      if (isUnary) schedule.exclusives.push(group);
      else kept.push(resource);
    }
    schedule.resources = kept;
  }
}
