/** Finds the schedule in an instance: rewrites its conjuncts into facts, gives cells their roles, and reads each fact. */
import { Op } from "../../generated/op";
import { Certainty } from "../finding";
import { isApplicationOf } from "../normal/apply";
import { Cell, cellOf, FALSE, Form, hasKind, Kind, nodeOf, TRUE } from "../normal/form";
import { Instance } from "../normal/instance";
import { either, partAs, widthAs } from "../normal/logic";
import { DistinctRow, OneHot } from "../rows";
import { Cases } from "./cases";
import { Choices } from "./choices";
import { areOpposite, earlierOf, halfOf, isOrder, laterOf, splitLoosely } from "./clauses";
import { Definitions } from "./definitions";
import { Disjunctions } from "./disjunctions";
import { Exclusives } from "./exclusives";
import { Load, loadOf } from "./loads";
import { Orientations } from "./orientations";
import { addPrecedence, addWindow, onlyTaskIn, tightenLatest } from "./precedences";
import { Queues } from "./queues";
import { Ranks } from "./ranks";
import { Pattern, Reading } from "./reading";
import { Resources } from "./resources";
import { Exclusive, Fact, Resource, Schedule } from "./schedule";
import { addStated } from "./stated";
import { Tasks } from "./tasks";

/** An equation with more terms than this is not between two times. */
const MOST_TERMS_OF_EQUATION = 4;

export class ScheduleRecogniser {
  schedule: Schedule = new Schedule();
  facts: Fact[] = [];
  private tasks: Tasks = changetype<Tasks>(0);
  private loads: Load[] = [];
  private readings: Reading[] = [];
  private escapes: Form[] = [];

  constructor(protected instance: Instance) {}

  /** False if the instance has no tasks. */
  run(oneHots: OneHot[], rows: DistinctRow[], isExplained: bool[]): bool {
    const schedule = this.schedule;
    this.gatherFacts(oneHots, rows, isExplained);
    const cellCount = this.instance.finds.cells.length;
    const choices = new Choices(cellCount, oneHots);
    this.tasks = new Tasks(schedule, choices, cellCount);
    const readings = this.readings;
    for (let i = 0; i < this.facts.length; i++) {
      readings.push(new Reading(this.facts[i]));
      this.findContenders(readings[i]);
    }
    const isContended = schedule.tasks.length > 0;
    for (let i = 0; i < readings.length; i++) this.meetInContention(readings[i]);
    for (let i = 0; i < this.loads.length; i++) this.meetInLoad(this.loads[i]);
    for (let i = 0; i < readings.length; i++) {
      if (readings[i].pattern == Pattern.Order) this.findFollowers(readings[i], isContended);
    }
    if (!schedule.tasks.length) return false;
    this.addFreeChoices();
    choices.settle(this.factsOnOptions(), schedule);
    this.readFacts();
    return schedule.precedences.length + schedule.exclusives.length + schedule.resources.length > 0;
  }

  /** The first step in restating the facts, which leaves any definitions of its own in the schedule. */
  protected restateFlags(facts: Fact[], _oneHots: OneHot[]): Fact[] {
    return facts;
  }

  /** The last step. */
  protected define(definitions: Definitions, _oneHots: OneHot[]): Fact[] {
    return definitions.apply(this.schedule.objectives);
  }

  private gatherFacts(oneHots: OneHot[], rows: DistinctRow[], isExplained: bool[]): void {
    const instance = this.instance;
    const schedule = this.schedule;
    let facts: Fact[] = [];
    for (let i = 0; i < instance.conjuncts.length; i++) {
      const conjunct = instance.conjuncts[i];
      if (!conjunct.isRecognised) facts.push(new Fact(conjunct.form, conjunct, Certainty.Equivalent));
    }
    schedule.objectives = instance.objectives.slice();
    facts = this.restateFlags(facts, oneHots);
    const queues = new Queues(instance, rows, isExplained);
    facts = queues.apply(facts);
    schedule.queues = queues.all;
    facts = new Cases(oneHots).apply(facts);
    const ranks = new Ranks(rows);
    facts = ranks.apply(facts);
    const orientations = new Orientations();
    facts = orientations.apply(facts, instance.objectives);
    const definitions = new Definitions(facts, instance.finds.cells.length);
    facts = this.define(definitions, oneHots);
    schedule.definitions = definitions.all.concat(orientations.definitions).concat(ranks.definitions).concat(
      schedule.definitions,
    );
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
  private findContenders(reading: Reading): void {
    const tasks = this.tasks;
    const form = reading.fact.form;
    if (reading.pattern == Pattern.JointOrder) {
      for (let side = 0; side < 2; side++) {
        const orders = nodeOf(form).arg(side);
        for (let i = 0; i < widthAs(Kind.And, orders) && hasKind(orders, Kind.And); i++) {
          this.addEnds(partAs(Kind.And, orders, i));
        }
      }
    } else if (reading.pattern == Pattern.Disjunction) {
      tasks.add(reading.earlier);
      tasks.add(reading.later);
    } else if (reading.pattern == Pattern.Stated) {
      const intervals = reading.intervals;
      for (let i = 0; intervals !== null && i < intervals.length; i++) {
        if (intervals[i].cell !== null) tasks.add(intervals[i].cell!);
      }
    } else if (reading.pattern != Pattern.Opaque) {
      const load = loadOf(reading.fact);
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

  private meetInContention(reading: Reading): void {
    if (reading.pattern == Pattern.Disjunction) this.meet(reading.fact.form, reading.earlier, reading.later);
    const intervals = reading.intervals;
    for (let i = 0; intervals !== null && i < intervals.length; i++) {
      const interval = intervals[i];
      const cell = interval.cell;
      const parts = [interval.guard, interval.start, interval.length, interval.demand];
      for (let j = 0; j < parts.length && cell !== null; j++) this.meet(parts[j], cell, cell);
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
  private findFollowers(reading: Reading, isContended: bool): void {
    const tasks = this.tasks;
    const fact = reading.fact;
    const order = reading.forth;
    const earlier = reading.earlier;
    const later = reading.later;
    if (!isContended && (order != fact.form || !nodeOf(order).constant && nodeOf(order).count == 2)) return;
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

  /** All but the disjunctions between tasks, which are most of the facts and cannot rule an option out. */
  private factsOnOptions(): Fact[] {
    const facts: Fact[] = [];
    for (let i = 0; i < this.readings.length; i++) {
      const reading = this.readings[i];
      if (reading.pattern != Pattern.Disjunction || this.tasks.of(reading.earlier) === null) facts.push(reading.fact);
    }
    return facts;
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
    for (let i = 0; i < this.readings.length; i++) {
      const reading = this.readings[i];
      if (!reading.fact.isUsed && reading.pattern != Pattern.Opaque) reading.fact.isUsed = this.read(reading, graph);
    }
    tightenLatest(schedule.tasks);
    const resources = new Resources(tasks);
    for (let i = 0; i < this.loads.length; i++) resources.add(this.loads[i]);
    resources.finish();
    const exclusives = new Exclusives(graph, schedule);
    exclusives.cover();
    this.noteReplaced(graph, exclusives);
    for (let i = 0; i < resources.replaced.length; i++) resources.replaced[i].isReplaced = true;
    this.turnUnaryResources();
  }

  /** A disjunction that the graph took is replaced unless one of its edges is not. It may have none. */
  private noteReplaced(graph: Disjunctions, exclusives: Exclusives): void {
    for (let i = 0; i < graph.taken.length; i++) graph.taken[i].isReplaced = true;
    for (let i = 0; i < graph.facts.length; i++) {
      if (!exclusives.isCovered[i]) graph.facts[i].isUsed = false;
      if (!exclusives.isReplaced[i]) graph.facts[i].isReplaced = false;
    }
  }

  private read(reading: Reading, graph: Disjunctions): bool {
    const fact = reading.fact;
    const form = fact.form;
    const pattern = reading.pattern;
    if (pattern == Pattern.Disjunction) {
      return graph.add(fact, form, reading.forth, reading.back, reading.escapes(this.escapes));
    }
    if (pattern == Pattern.Order && addPrecedence(this.tasks, fact, reading.forth, reading.escapes(this.escapes))) {
      return true;
    }
    if (pattern == Pattern.JointOrder) return this.readJointOrder(fact, graph);
    if (pattern == Pattern.Stated) return reading.intervals !== null && addStated(this.tasks, fact, reading.intervals!);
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
