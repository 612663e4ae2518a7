/**
 * The specialist for flows. For a makespan it is iterated greedy (Ruiz and Stützle 2007): take a few jobs out, put each
 * back in its best place, and then do so for every job until none gains. Anything else is annealed.
 */
import { Flow } from "../../../structure/flow/flow";
import { Cell, Form, isConstant, isOpaque } from "../../../structure/normal/form";
import { Instance } from "../../../structure/normal/instance";
import { loadCells } from "../../../structure/normal/load";
import { Reads } from "../../../structure/normal/reads";
import { Assumptions, restate } from "../../../structure/normal/restate";
import { valueOf } from "../../../structure/normal/value";
import { Judgeable } from "../../../structure/schedule/account";
import { Queue } from "../../../structure/schedule/schedule";
import { Value } from "../../../value/value";
import { below, coin, fraction, smallish } from "../../random";
import { isOffsetOf, partsOfMaximum } from "../exits";
import { copyInto } from "../arrays";
import { writeQueues } from "../queues";
import { Scorer, valuesOf } from "../scorer";
import { Thermostat } from "../thermostat";
import { Specialist } from "../specialist";
import { Line, word } from "./line";
import { Sequence } from "./sequence";

/** How many jobs iterated greedy takes out, and its temperature as a share of the mean lag between jobs. */
const DESTRUCTION = 4;
const HEAT = 0.04;
/** The moves in the first round of annealing, for each job. */
const FIRST_ROUND = 50;
/** What a unit of violation costs, as a share of the first order's cost. */
const PRICE = 0.01;

class Order {
  jobs: StaticArray<i32>;
  cost: f64 = Infinity;
  violation: f64 = Infinity;

  constructor(count: i32) {
    this.jobs = new StaticArray<i32>(count);
  }

  set(jobs: StaticArray<i32>, cost: f64, violation: f64): void {
    copyInto(this.jobs, jobs);
    this.cost = cost;
    this.violation = violation;
  }
}

export class FlowSearch extends Specialist {
  private line: Line;
  private sequence: Sequence;
  private scorer: Scorer;
  private best: Order;
  private objectives: i64[];
  /** Where iterated greedy stands, and where annealing does. */
  private greedy: Order;
  private annealed: Order;
  private shuffled: StaticArray<i32>;
  private thermostat: Thermostat;
  private hasSpan: bool = false;
  private temperature: f64 = 0;
  private price: f64 = 1;
  private leastSpan: i64 = i64.MAX_VALUE;
  /** Whether the shortest order so far broke a side constraint. */
  private isHindered: bool = false;
  private turns: i32 = 0;

  constructor(private flow: Flow, private instance: Instance) {
    super("the structure of a flow");
    const count = flow.jobCount;
    const line = new Line(flow);
    this.line = line;
    this.sequence = new Sequence(line, count);
    this.scorer = new Scorer(flow.definitions, flow.objectives, flow.sideConstraints);
    this.best = new Order(count);
    this.objectives = new Array<i64>(flow.objectives.length);
    this.greedy = new Order(count);
    this.annealed = new Order(count);
    this.shuffled = new StaticArray<i32>(count);
    this.thermostat = new Thermostat(FIRST_ROUND * count);
    this.hasSpan = flow.objectives.length > 0 && this.addExits(flow.objectives[0]);
    this.construct();
  }

  static suits(flow: Flow, instance: Instance): bool {
    const judgeable = new Judgeable(instance);
    for (let i = 0; i < flow.objectives.length; i++) if (!judgeable.has(flow.objectives[i])) return false;
    for (let i = 0; i < instance.finds.forms.length; i++) if (isOpaque(instance.finds.forms[i])) return false;
    return true;
  }

  run(work: i64): i64 {
    const sequence = this.sequence;
    const before = sequence.work;
    // Iterated greedy sees only the span, which is enough as long as its best order is the best of all.
    const isGreedy = this.hasSpan &&
      (!this.best.violation && !this.isHindered && this.objectives.length == 1 || !(++this.turns & 3));
    while (sequence.work - before < work) {
      if (isGreedy) this.iterate();
      else this.anneal();
    }
    return sequence.work - before;
  }

  bestValues(): Value[] {
    this.sequence.load(this.best.jobs);
    this.write();
    return valuesOf(this.instance.finds.forms);
  }

  adopt(values: Value[]): void {
    const flow = this.flow;
    const jobs = this.shuffled;
    for (let i = 0; i < values.length; i++) loadCells(this.instance.finds.forms[i], values[i]);
    const keys = new StaticArray<i64>(flow.jobCount);
    for (let job = 0; job < flow.jobCount; job++) {
      if (flow.order.length) keys[flow.names.indexOf(flow.order[job].value)] = job;
      else for (let s = 0; s < flow.stageCount; s++) keys[job] += flow.cells[job * flow.stageCount + s]!.value;
    }
    sortBy(jobs, keys);
    this.sequence.load(jobs);
    const version = this.version;
    this.score();
    if (this.version == version) return;
    this.greedy.set(jobs, <f64> this.sequence.span(), 0);
    this.annealed.set(jobs, this.best.cost, this.best.violation);
  }

  /** The longest jobs are put in first (Nawaz, Enscore and Ham 1983). */
  private construct(): void {
    const flow = this.flow;
    const count = flow.jobCount;
    const lengths = new StaticArray<i64>(count);
    for (let i = 0; i < flow.between.length; i++) {
      const lags = flow.between[i].lags;
      for (let job = 0; job < count; job++) {
        const other = i32(!job);
        lengths[job] -= max(lags[job * count + other], 0) + max(lags[other * count + job], 0);
      }
    }
    for (let job = 0; job < count; job++) {
      this.temperature -= HEAT * <f64> lengths[job] / (2 * count * max(flow.between.length, 1));
    }
    sortBy(this.shuffled, lengths);
    if (this.hasSpan) { for (let i = 0; i < count; i++) this.sequence.insertBest(this.shuffled[i]); }
    else this.sequence.load(this.shuffled.reverse());
    this.score();
    this.price = max(PRICE * abs(this.best.cost), 1);
    this.greedy.set(this.best.jobs, <f64> this.sequence.span(), 0);
    this.annealed.set(this.best.jobs, this.best.cost, this.best.violation);
  }

  private iterate(): void {
    const sequence = this.sequence;
    const shuffled = this.shuffled;
    const count = shuffled.length;
    const removed = min(DESTRUCTION, count - 1);
    sequence.load(this.greedy.jobs);
    for (let i = 0; i < removed; i++) shuffled[i] = sequence.remove(below(sequence.length));
    let span: i64 = 0;
    for (let i = 0; i < removed; i++) span = sequence.insertBest(shuffled[i]);
    for (let i = 0; i < count; i++) {
      const other = below(i + 1);
      shuffled[i] = shuffled[other];
      shuffled[other] = i;
    }
    for (let idle = 0, at = 0; idle < count; idle++, at = (at + 1) % count) {
      const shorter = sequence.insertBest(sequence.remove(sequence.jobs.indexOf(shuffled[at])));
      if (shorter < span) idle = 0;
      span = shorter;
      this.moves++;
    }
    if (<f64> span - this.greedy.cost <= -this.temperature * Math.log(fraction())) {
      this.greedy.set(sequence.jobs, <f64> span, 0);
    }
    if (span >= this.leastSpan && !this.isHindered) return;
    const version = this.version;
    this.score();
    if (span < this.leastSpan) this.isHindered = this.scorer.violation > 0;
    if (span < this.leastSpan || this.version > version) {
      this.annealed.set(sequence.jobs, this.scorer.cost, this.scorer.violation);
    }
    this.leastSpan = min(span, this.leastSpan);
  }

  private anneal(): void {
    const sequence = this.sequence;
    const current = this.annealed;
    const count = current.jobs.length;
    const from = below(count);
    const to = (from + (coin() ? <i32> smallish(count - 1) : count - <i32> smallish(count - 1))) % count;
    this.moves++;
    sequence.load(current.jobs);
    sequence.insert(to, sequence.remove(from));
    // Taking the job that stood there back to the first place makes it a swap.
    if (coin()) sequence.insert(from, sequence.remove(to > from ? to - 1 : to + 1));
    this.score();
    const scorer = this.scorer;
    if (this.thermostat.accepts(scorer.cost - current.cost + this.price * (scorer.violation - current.violation))) {
      current.set(sequence.jobs, scorer.cost, scorer.violation);
    }
    if (!this.thermostat.advance()) return;
    if (current.violation > 0) this.price *= 2;
    current.set(this.best.jobs, this.best.cost, this.best.violation);
  }

  /** Puts the sequence's times in the cells, and gives by how much they exceed their domains. */
  private write(): f64 {
    const flow = this.flow;
    const sequence = this.sequence;
    let excess: f64 = 0;
    sequence.span();
    for (let at = 0; at < flow.jobCount; at++) {
      const job = unchecked(sequence.jobs[at]);
      if (flow.order.length) unchecked(flow.order[at]).value = unchecked(flow.names[job]);
      for (let s = 0, first = (flow.order.length ? at : job) * flow.stageCount; s < flow.stageCount; s++) {
        const cell = unchecked(flow.cells[first + s]);
        if (cell === null) continue;
        cell.value = word(sequence.timesAt(at), s);
        if (cell.value > cell.high) excess += <f64> (cell.value - cell.high);
      }
    }
    this.scorer.define();
    writeQueues(flow.queues, false);
    return excess;
  }

  private score(): void {
    const scorer = this.scorer;
    const best = this.best;
    const excess = this.write();
    scorer.score();
    scorer.violation += excess;
    this.sequence.work += scorer.work + this.flow.cells.length / 2 + 1;
    if (scorer.violation != best.violation ? scorer.violation > best.violation : scorer.cost >= best.cost) return;
    best.set(this.sequence.jobs, scorer.cost, scorer.violation);
    for (let i = 0; i < this.objectives.length; i++) this.objectives[i] = scorer.objectives[i];
    if (!best.violation) this.cost = this.objectives;
    this.version++;
  }

  /** False unless the objective is the greatest of some times, each plus a lag. */
  private addExits(objective: Form): bool {
    const flow = this.flow;
    const places = new Map<i32, i32>();
    for (let i = 0; i < flow.cells.length; i++) if (flow.cells[i] !== null) places.set(flow.cells[i]!.number, i);
    let parts = partsOfMaximum(objective);
    for (let i = 0; i < flow.definitions.length && parts.length == 1; i++) {
      if (flow.definitions[i].cell.form == parts[0]) parts = partsOfMaximum(flow.definitions[i].form);
    }
    if (parts.length == 1 && flow.queues.length == 1) parts = forEachLast(parts[0], flow.queues[0]);
    const reads = new Reads();
    let isTimed = false;
    for (let i = 0; i < parts.length; i++) {
      if (isConstant(parts[i])) continue;
      const cells = reads.of(parts[i]).cells;
      let at = 0;
      while (at < cells.length && !places.has(cells[at].number)) at++;
      if (!reads.isPlain || at == cells.length || !isOffsetOf(parts[i], cells[at])) return false;
      const row = places.get(cells[at].number) / flow.stageCount;
      if (cells.length > 2 || cells.length == 2 && (!flow.order.length || cells[1 - at] != flow.order[row])) {
        return false;
      }
      this.addExit(parts[i], cells[at], row, places.get(cells[at].number) % flow.stageCount);
      isTimed = true;
    }
    return isTimed;
  }

  /** By position, what holds for one is taken to hold for all. */
  private addExit(part: Form, cell: Cell, row: i32, stage: i32): void {
    const flow = this.flow;
    cell.value = 0;
    if (!flow.order.length) return this.line.setExit(row, stage, valueOf(part));
    for (let job = 0; job < flow.jobCount; job++) {
      flow.order[row].value = flow.names[job];
      this.line.setExit(job, stage, valueOf(part));
    }
  }
}

/** The end of whichever job is last is the greatest of what each job's would be. */
function forEachLast(form: Form, queue: Queue): Form[] {
  const parts = new Array<Form>(queue.items.length);
  const assumptions = new Assumptions();
  for (let i = 0; i < parts.length; i++) {
    assumptions.assume(queue.cells[queue.cells.length - 1], queue.items[i]);
    parts[i] = restate(form);
    assumptions.withdraw();
  }
  return parts;
}

function sortBy(jobs: StaticArray<i32>, keys: StaticArray<i64>): void {
  for (let job = 0; job < jobs.length; job++) {
    let at = job;
    for (; at > 0 && keys[jobs[at - 1]] > keys[job]; at--) jobs[at] = jobs[at - 1];
    jobs[at] = job;
  }
}
