/** Flows that are written by position: an order of the jobs, and times for whichever job is in each position. */
import { expandRanges } from "../../value/ranges";
import { item, UNDEFINED } from "../../value/value";
import { Certainty, Findings, StructureKind } from "../finding";
import { Cell, cellOf, Form, hasKind, isOpaque, Kind, nodeOf } from "../normal/form";
import { Instance } from "../normal/instance";
import { partAs, widthAs } from "../normal/logic";
import { Reads } from "../normal/reads";
import { sumOf } from "../normal/value";
import { DistinctRow } from "../rows";
import { halfOf, timeOf } from "../schedule/clauses";
import { isPermutation } from "../schedule/queues";
import { Fact, NO_LAG } from "../schedule/schedule";
import { Flow, isTooLarge } from "./flow";

/** A find may be both injective and under `allDiff`. */
const MOST_ORDERS = 2;
const ABSENT = i32.MIN_VALUE;

/** `later >= earlier + lag`, where the lag reads only the order. There may be no earlier time. */
class Bound {
  earlier: Cell | null = null;
  later: Cell = changetype<Cell>(0);
  /** The least and greatest position of the order that it reads. */
  first: i32 = i32.MAX_VALUE;
  last: i32 = i32.MIN_VALUE;

  constructor(public form: Form, public fact: i32) {}
}

/** Which index of a find of times is the position: its first or its last, perhaps with a row before the first job. */
class Axes {
  stageCount: i32 = 0;
  private firstStage: i32[] = [];

  constructor(private firstCell: i32[], private jobCount: i32, private isFirst: bool, private spare: i32) {
    for (let find = 0; find + 1 < firstCell.length; find++) this.firstStage.push(ABSENT);
  }

  private stagesOf(find: i32): i32 {
    const width = this.firstCell[find + 1] - this.firstCell[find];
    return width % (this.jobCount + this.spare) ? 0 : width / (this.jobCount + this.spare);
  }

  positionOf(cell: Cell): i32 {
    const stages = this.stagesOf(cell.find);
    const at = cell.number - this.firstCell[cell.find];
    return !stages ? ABSENT : (this.isFirst ? at / stages : at % (this.jobCount + this.spare)) - this.spare;
  }

  stageOf(cell: Cell): i32 {
    const stages = this.stagesOf(cell.find);
    if (this.firstStage[cell.find] == ABSENT) this.firstStage[cell.find] = (this.stageCount += stages) - stages;
    const at = cell.number - this.firstCell[cell.find];
    return this.firstStage[cell.find] + (this.isFirst ? at % stages : at / (this.jobCount + this.spare));
  }

  fits(bound: Bound): bool {
    const position = this.positionOf(bound.later);
    const before = bound.earlier === null ? position : this.positionOf(bound.earlier!);
    if (position < 0 || before == ABSENT || before != position && before != position - 1) return false;
    return bound.first >= before && bound.last <= position;
  }

  isBetween(bound: Bound): bool {
    return this.fits(bound) && bound.earlier !== null && this.positionOf(bound.earlier!) < this.positionOf(bound.later);
  }
}

class Recogniser {
  private facts: Fact[] = [];
  private bounds: Bound[] = [];
  private reads: Reads = new Reads();

  constructor(private instance: Instance, private row: DistinctRow) {}

  run(findings: Findings): Flow | null {
    const conjuncts = this.instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) {
      if (conjuncts[i] != this.row.conjunct) this.note(new Fact(conjuncts[i].form, conjuncts[i], Certainty.Equivalent));
    }
    const axes = this.bestAxes();
    if (axes === null) return null;
    const isUsed = new StaticArray<bool>(this.facts.length).fill(true);
    const hasBounds = new StaticArray<bool>(this.facts.length);
    for (let i = 0; i < this.bounds.length; i++) {
      const bound = this.bounds[i];
      hasBounds[bound.fact] = true;
      if (!axes.fits(bound)) isUsed[bound.fact] = false;
      else if (axes.stageOf(bound.later) >= 0 && bound.earlier !== null) axes.stageOf(bound.earlier!);
    }
    const jobCount = this.row.cells.length;
    if (isTooLarge(jobCount, axes.stageCount)) return null;
    const flow = new Flow(jobCount, axes.stageCount);
    flow.order = this.row.cells;
    flow.objectives = this.instance.objectives;
    const names = expandRanges(flow.order[0].ranges);
    for (let job = 0; job < jobCount; job++) flow.names.push(item(names, job));
    for (let i = 0; i < this.bounds.length; i++) {
      const bound = this.bounds[i];
      if (!axes.fits(bound)) continue;
      if (!this.tabulate(flow, axes, bound)) return null;
      if (bound.earlier !== null) findings.tally(StructureKind.Precedence, this.facts[bound.fact].conjunct.statement);
    }
    for (let i = 0; i < isUsed.length; i++) if (!hasBounds[i]) isUsed[i] = false;
    flow.takeRest(this.facts, isUsed, this.instance);
    return flow;
  }

  private note(fact: Fact): void {
    this.facts.push(fact);
    if (isOpaque(fact.form) || !hasKind(fact.form, Kind.AtMost) && !hasKind(fact.form, Kind.Equal)) return;
    const orders = hasKind(fact.form, Kind.Equal) ? halfOf(nodeOf(fact.form), signOfLag(fact.form)) : fact.form;
    const before = this.bounds.length;
    for (let i = 0; i < widthAs(Kind.And, orders); i++) {
      if (this.addBound(partAs(Kind.And, orders, i))) continue;
      this.bounds.length = before;
      return;
    }
  }

  private positionInOrder(cell: Cell): i32 {
    const cells = this.row.cells;
    const stride = cells[1].number - cells[0].number;
    const at = (cell.number - cells[0].number) / stride;
    return at >= 0 && at < cells.length && cells[at] == cell ? at : -1;
  }

  private addBound(form: Form): bool {
    if (!hasKind(form, Kind.AtMost) || !this.reads.of(form).isPlain) return false;
    const bound = new Bound(form, this.facts.length - 1);
    const node = nodeOf(form);
    let times = 0;
    for (let i = 0; i < node.count; i++) {
      const cell = timeOf(node.arg(i));
      if (cell === null || cell.number < 0 || this.positionInOrder(cell) >= 0) continue;
      if (node.weight(i) == -1 && !changetype<usize>(bound.later)) bound.later = cell;
      else if (node.weight(i) == 1 && bound.earlier === null) bound.earlier = cell;
      else return false;
      times++;
    }
    for (let i = 0; i < this.reads.cells.length; i++) {
      const position = this.positionInOrder(this.reads.cells[i]);
      if (position < 0) times -= this.reads.counts[i];
      else {
        bound.first = min(bound.first, position);
        bound.last = max(bound.last, position);
      }
    }
    if (times || !changetype<usize>(bound.later)) return false;
    this.bounds.push(bound);
    return true;
  }

  /** Those under which most bounds fit, if enough of them lead from one position to the next by the jobs there. */
  private bestAxes(): Axes | null {
    const finds = this.instance.finds;
    const firstCell = new Array<i32>(finds.forms.length + 1);
    for (let i = 0; i < finds.cells.length; i++) firstCell[finds.cells[i].find + 1]++;
    for (let find = 0; find < finds.forms.length; find++) firstCell[find + 1] += firstCell[find];
    let best: Axes | null = null;
    let most = 0;
    for (let way = 0; way < 4; way++) {
      const axes = new Axes(firstCell, this.row.cells.length, !(way & 1), way >> 1);
      let fitting = 0;
      let leading = 0;
      let reading = 0;
      for (let i = 0; i < this.bounds.length; i++) {
        if (!axes.fits(this.bounds[i])) continue;
        fitting++;
        leading += i32(axes.isBetween(this.bounds[i]));
        reading += i32(this.bounds[i].last >= 0);
      }
      if (min(leading, reading) < this.row.cells.length - 1 || fitting <= most) continue;
      best = axes;
      most = fitting;
    }
    return best;
  }

  private place(flow: Flow, axes: Axes, cell: Cell): void {
    const position = axes.positionOf(cell);
    if (position >= 0) flow.cells[position * flow.stageCount + axes.stageOf(cell)] = cell;
  }

  /** The second position stands for all the later ones. False if a lag is undefined for some job. */
  private tabulate(flow: Flow, axes: Axes, bound: Bound): bool {
    const earlier = bound.earlier;
    const position = axes.positionOf(bound.later);
    const to = axes.stageOf(bound.later);
    this.place(flow, axes, bound.later);
    if (earlier !== null) this.place(flow, axes, earlier);
    const isBetween = axes.isBetween(bound);
    if (position > 1 || !position && earlier !== null && !isBetween) return true;
    const statement = this.facts[bound.fact].conjunct.statement;
    let lags = position ? flow.releases : flow.openings;
    if (position && earlier !== null) lags = flow.arc(isBetween, axes.stageOf(earlier), to, statement).lags;
    bound.later.value = 0;
    // The row before the first job holds its least values.
    if (earlier !== null) earlier.value = position ? 0 : earlier.low;
    for (let before = 0, count = isBetween && position ? flow.jobCount : 1; before < count; before++) {
      if (position) flow.order[0].value = flow.names[before];
      for (let job = 0; job < flow.jobCount; job++) {
        flow.order[position].value = flow.names[job];
        const lag = sumOf(nodeOf(bound.form));
        if (lag == UNDEFINED && (job != before || !isBetween)) return false;
        const at = position && earlier !== null ? before * flow.jobCount + job : job * flow.stageCount + to;
        lags[at] = max(lags[at], max(lag, NO_LAG));
      }
    }
    return true;
  }
}

/** The side of an equation on which a time is at least the rest: the one where durations and maxima are added. */
function signOfLag(equation: Form): i64 {
  const node = nodeOf(equation);
  for (let i = 0; i < node.count; i++) if (!hasKind(node.arg(i), Kind.Cell)) return node.weight(i) > 0 ? 1 : -1;
  if (node.count == 1) return -node.weight(0);
  if (node.constant) return node.constant > 0 ? 1 : -1;
  // Of two cells, the one that is stored later follows.
  const last = cellOf(node.arg(0)).number > cellOf(node.arg(1)).number ? 0 : 1;
  return -node.weight(last);
}

export function findFlowByPosition(
  instance: Instance,
  rows: DistinctRow[],
  isExplained: bool[],
  findings: Findings,
): Flow | null {
  for (let i = 0; i < rows.length && rows.length <= MOST_ORDERS; i++) {
    const cells = rows[i].cells;
    if (cells.length < 3 || !isPermutation(rows[i]) || isExplained[cells[0].find]) continue;
    const flow = new Recogniser(instance, rows[i]).run(findings);
    if (flow !== null) return flow;
  }
  return null;
}

/** Each stage that one job holds until the next may have it is a machine. */
export function reportFlow(flow: Flow, findings: Findings, isExplained: bool[]): void {
  for (let i = 0; i < flow.between.length; i++) {
    findings.add(StructureKind.Exclusive, flow.between[i].statement, flow.jobCount);
  }
  for (let i = 0; i < flow.cells.length; i++) if (flow.cells[i] !== null) isExplained[flow.cells[i]!.find] = true;
  isExplained[flow.order[0].find] = true;
}
