/** Flows that are written by job: of any two, one is ahead of the other at every stage. */
import { Cell, cellOf, Form, hasKind, Kind, nodeOf } from "../normal/form";
import { Instance } from "../normal/instance";
import { partAs, widthAs } from "../normal/logic";
import { earlierOf, isJointOrder, isOrder, isOrders, laterOf } from "../schedule/clauses";
import { Fact, Schedule } from "../schedule/schedule";
import { Flow, isTooLarge } from "./flow";

/** Whether it says that two pairs of times are in the same order. */
function isAgreement(form: Form): bool {
  if (!hasKind(form, Kind.Equal) || nodeOf(form).count != 2 || nodeOf(form).constant != 0) return false;
  const node = nodeOf(form);
  return node.weight(0) == -node.weight(1) && isOrder(node.arg(0)) && isOrder(node.arg(1));
}

function isPlainOrder(form: Form): bool {
  return isOrder(form) && nodeOf(form).count == 2 && !nodeOf(form).hasPartialSide && earlierOf(form).number >= 0 &&
    laterOf(form).number >= 0;
}

class Recogniser {
  /** By the number of a cell: a forest whose trees are the jobs, or -1 outside them; then each cell's job and stage. */
  private parents: StaticArray<i32>;
  private jobs: StaticArray<i32>;
  private stages: StaticArray<i32>;

  constructor(private instance: Instance, private facts: Fact[]) {
    const count = instance.finds.cells.length;
    this.parents = new StaticArray<i32>(count).fill(-1);
    this.jobs = new StaticArray<i32>(count).fill(-1);
    this.stages = new StaticArray<i32>(count);
  }

  run(schedule: Schedule): Flow | null {
    const facts = this.facts;
    for (let i = 0; i < facts.length; i++) this.link(facts[i].form);
    const flow = this.numberJobs();
    if (flow === null) return null;
    const isUsed = new StaticArray<bool>(facts.length);
    for (let i = 0; i < facts.length; i++) isUsed[i] = this.read(flow, facts[i]);
    flow.queues = schedule.queues;
    flow.definitions = schedule.definitions;
    flow.objectives = schedule.objectives;
    flow.takeRest(facts, isUsed, this.instance);
    return flow;
  }

  private rootOf(cell: i32): i32 {
    if (this.parents[cell] < 0) this.parents[cell] = cell;
    while (this.parents[cell] != cell) cell = this.parents[cell] = this.parents[this.parents[cell]];
    return cell;
  }

  private unite(a: Cell, b: Cell): void {
    if (a.number >= 0 && b.number >= 0) this.parents[this.rootOf(a.number)] = this.rootOf(b.number);
  }

  private link(form: Form): void {
    const isAgreed = isAgreement(form);
    if (!isAgreed && !isJointOrder(form)) return;
    const model = partAs(Kind.And, nodeOf(form).arg(0), 0);
    for (let side = 0; side < 2; side++) {
      const orders = nodeOf(form).arg(side);
      for (let i = 0; i < widthAs(Kind.And, orders); i++) {
        const isReversed = side == 1 && !isAgreed;
        this.unite(earlierOf(partAs(Kind.And, orders, i)), isReversed ? laterOf(model) : earlierOf(model));
        this.unite(laterOf(partAs(Kind.And, orders, i)), isReversed ? earlierOf(model) : laterOf(model));
      }
    }
  }

  /** Null unless there are several jobs, with as many stages each. */
  private numberJobs(): Flow | null {
    const cells = this.instance.finds.cells;
    const sizes: i32[] = [];
    const jobOfRoot = new StaticArray<i32>(cells.length).fill(-1);
    for (let i = 0; i < cells.length; i++) {
      if (this.parents[i] < 0) continue;
      const root = this.rootOf(i);
      if (jobOfRoot[root] < 0) jobOfRoot[root] = sizes.push(0) - 1;
      this.jobs[i] = jobOfRoot[root];
      this.stages[i] = sizes[jobOfRoot[root]]++;
    }
    for (let job = 0; job < sizes.length; job++) if (sizes[job] != sizes[0]) return null;
    if (sizes.length < 2 || isTooLarge(sizes.length, sizes[0])) return null;
    const flow = new Flow(sizes.length, sizes[0]);
    for (let i = 0; i < cells.length; i++) {
      if (this.jobs[i] >= 0) flow.cells[this.jobs[i] * flow.stageCount + this.stages[i]] = cells[i];
    }
    return flow;
  }

  private jobOf(cell: Cell): i32 {
    return cell.number < 0 ? -1 : this.jobs[cell.number];
  }

  /** Whether each of the orders leads from one job to the other. */
  private leads(orders: Form, from: i32, to: i32): bool {
    for (let i = 0; i < widthAs(Kind.And, orders); i++) {
      const order = partAs(Kind.And, orders, i);
      if (!isPlainOrder(order) || this.jobOf(earlierOf(order)) != from || this.jobOf(laterOf(order)) != to) {
        return false;
      }
    }
    return from >= 0 && to >= 0;
  }

  private addArc(flow: Flow, from: Cell, to: Cell, lag: i64, statement: i32): void {
    const isBetween = this.jobOf(from) != this.jobOf(to);
    const lags = flow.arc(isBetween, this.stages[from.number], this.stages[to.number], statement).lags;
    const at = (isBetween ? this.jobOf(from) * flow.jobCount : 0) + this.jobOf(to);
    lags[at] = max(lags[at], lag);
  }

  private addOrders(flow: Flow, orders: Form, fact: Fact): void {
    for (let i = 0; i < widthAs(Kind.And, orders); i++) {
      const order = partAs(Kind.And, orders, i);
      this.addArc(flow, earlierOf(order), laterOf(order), nodeOf(order).constant, fact.conjunct.statement);
    }
  }

  private read(flow: Flow, fact: Fact): bool {
    const form = fact.form;
    if (isAgreement(form)) return true;
    if (
      hasKind(form, Kind.AtMost) && nodeOf(form).count == 1 && nodeOf(form).weight(0) == -1 &&
      hasKind(nodeOf(form).arg(0), Kind.Cell)
    ) {
      const cell = cellOf(nodeOf(form).arg(0));
      if (this.jobOf(cell) < 0) return false;
      const at = this.jobOf(cell) * flow.stageCount + this.stages[cell.number];
      flow.releases[at] = max(flow.releases[at], nodeOf(form).constant);
      return true;
    }
    const sides = widthAs(Kind.Or, form);
    const first = partAs(Kind.Or, form, 0);
    if (sides > 2 || !isOrders(first)) return false;
    const from = this.jobOf(earlierOf(partAs(Kind.And, first, 0)));
    const to = this.jobOf(laterOf(partAs(Kind.And, first, 0)));
    if (from == to != (sides == 1) || !this.leads(first, from, to)) return false;
    if (sides == 2 && !this.leads(nodeOf(form).arg(1), to, from)) return false;
    for (let side = 0; side < sides; side++) this.addOrders(flow, partAs(Kind.Or, form, side), fact);
    return true;
  }
}

/** `facts` are those that the schedule was read from. */
export function findFlowByJob(instance: Instance, schedule: Schedule, facts: Fact[]): Flow | null {
  return new Recogniser(instance, facts).run(schedule);
}
