/**
 * A flow: jobs that keep one order throughout, as in a permutation flow shop. Each job has the same row of times, its
 * stages, and each time follows from the job's other times and from those of the job before.
 */
import { Value } from "../../value/value";
import { Cell, cellOf, Form, hasKind, Kind, nodeOf } from "../normal/form";
import { Instance } from "../normal/instance";
import { maximum, solvedFor } from "../normal/linear";
import { Judgeable } from "../schedule/account";
import { Definition, Fact, NO_LAG, Queue } from "../schedule/schedule";

/** The lags between jobs are tabulated for each pair and stage. */
const MOST_LAGS = 8_000_000;

export function isTooLarge(jobCount: i32, stageCount: i32): bool {
  return <i64> jobCount * jobCount * stageCount > MOST_LAGS;
}

/** A stage of one job comes at least a lag after a stage of the same job, or of the job before. */
export class StageArc {
  /** Within a job, one for each job. Between jobs, one for each earlier job and each later one. */
  lags: StaticArray<i64>;

  constructor(public from: i32, public to: i32, count: i32, public statement: i32) {
    this.lags = new StaticArray<i64>(count).fill(NO_LAG);
  }
}

export class Flow {
  within: StageArc[] = [];
  between: StageArc[] = [];
  /** The least time of each stage of each job; and the least if the job is first. */
  releases: StaticArray<i64>;
  openings: StaticArray<i64>;
  /** The cell of each stage of each job or, where there is an `order`, of each position. */
  cells: Array<Cell | null>;
  /** The cell that names the job in each position, and the value that names each job. Both may be empty. */
  order: Cell[] = [];
  names: Value[] = [];
  /** Finds that list the jobs, where the times are by job. */
  queues: Queue[] = [];
  /** The other cells, each after those that it reads. */
  definitions: Definition[] = [];
  objectives: Form[] = [];
  sideConstraints: Form[] = [];

  constructor(public jobCount: i32, public stageCount: i32) {
    this.releases = new StaticArray<i64>(jobCount * stageCount).fill(NO_LAG);
    this.openings = new StaticArray<i64>(jobCount * stageCount).fill(NO_LAG);
    this.cells = new Array<Cell | null>(jobCount * stageCount);
  }

  /** The arc between two stages, which is made if there is none. */
  arc(isBetween: bool, from: i32, to: i32, statement: i32): StageArc {
    const arcs = isBetween ? this.between : this.within;
    for (let i = arcs.length - 1; i >= 0; i--) if (arcs[i].from == from && arcs[i].to == to) return arcs[i];
    arcs.push(new StageArc(from, to, isBetween ? this.jobCount * this.jobCount : this.jobCount, statement));
    return arcs[arcs.length - 1];
  }

  /** Takes the facts that it has not used: lower bounds on cells outside it define those, and the rest are judged. */
  takeRest(facts: Fact[], isUsed: StaticArray<bool>, instance: Instance): void {
    const isOwn = new StaticArray<bool>(instance.finds.cells.length);
    for (let i = 0; i < this.cells.length; i++) if (this.cells[i] !== null) isOwn[this.cells[i]!.number] = true;
    for (let i = 0; i < this.order.length; i++) isOwn[this.order[i].number] = true;
    for (let i = 0; i < this.queues.length; i++) {
      for (let j = 0; j < this.queues[i].cells.length; j++) isOwn[this.queues[i].cells[j].number] = true;
    }
    const judgeable = new Judgeable(instance);
    const floors = new Map<usize, Form[]>();
    for (let i = 0; i < facts.length; i++) {
      const form = facts[i].form;
      if (isUsed[i]) facts[i].conjunct.isRecognised = true;
      if (isUsed[i] || !judgeable.has(form)) continue;
      const term = followerIn(form, isOwn);
      if (term < 0 || hasKind(form, Kind.Equal)) this.sideConstraints.push(form);
      if (term < 0) continue;
      const cell = cellOf(nodeOf(form).arg(term));
      if (!floors.has(changetype<usize>(cell))) floors.set(changetype<usize>(cell), [cell.low]);
      floors.get(changetype<usize>(cell)).push(solvedFor(nodeOf(form), term));
    }
    const keys = floors.keys();
    const followers: Definition[] = [];
    for (let i = 0; i < keys.length; i++) {
      followers.push(new Definition(changetype<Cell>(keys[i]), maximum(floors.get(keys[i]))));
    }
    this.definitions = followers.concat(this.definitions);
  }
}

/** The term of a comparison that it bounds from below or equates, and that is a cell outside the flow; or -1. */
function followerIn(form: Form, isOwn: StaticArray<bool>): i32 {
  if (!hasKind(form, Kind.AtMost) && !hasKind(form, Kind.Equal)) return -1;
  const node = nodeOf(form);
  for (let i = 0; i < node.count; i++) {
    if (!hasKind(node.arg(i), Kind.Cell) || isOwn[cellOf(node.arg(i)).number]) continue;
    if (node.weight(i) == -1 || node.weight(i) == 1 && node.kind == Kind.Equal) return i;
  }
  return -1;
}
