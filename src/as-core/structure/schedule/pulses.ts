/**
 * Time-indexed models, which have a flag for each task and moment that is set where it starts. Their facts are restated
 * with a time and a mode for each task. That only steers a search: a solver that proves is well served by the flags.
 */
import { mark, release } from "../../base/memory";
import { UNDEFINED } from "../../value/value";
import { Certainty } from "../finding";
import { FlagGrid } from "../flag-grid";
import {
  Cell,
  cellOf,
  FALSE,
  Form,
  hasKind,
  isConstant,
  isLinear,
  isOpaque,
  Kind,
  Node,
  nodeOf,
  TRUE,
} from "../normal/form";
import { Conjunct, Instance } from "../normal/instance";
import { addTerm, beginSum, finishComparison, finishSum } from "../normal/linear";
import { partAs, widthAs } from "../normal/logic";
import { Reads } from "../normal/reads";
import { Assumptions, rebuilt, restate } from "../normal/restate";
import { valueOf } from "../normal/value";
import { isFlagCell, OneHot } from "../rows";
import { loadLike, Profiles } from "./profiles";
import { Line, Pulse } from "./pulse";
import { Definition, Fact } from "./schedule";

const FEWEST_MOMENTS = 4;
/** At how many times of each task the objective is looked at, to see that a later one never pays. */
const SAMPLED_TIMES = 16;

/** Whether a form bounds a sum of flags from above, as a capacity does. */
function isLimitOnFlags(form: Form): bool {
  if (!hasKind(form, Kind.AtMost)) return false;
  const node = nodeOf(form);
  for (let i = 0; i < node.count; i++) if (node.weight(i) <= 0 || !isFlagCell(node.arg(i))) return false;
  return true;
}

/** The moment on which the terms of a bounded sum hang, if each is a conjunction; or null. */
function momentIn(form: Form): Cell | null {
  if (!hasKind(form, Kind.AtMost)) return null;
  const node = nodeOf(form);
  for (let i = 0; i < node.count; i++) if (!hasKind(node.arg(i), Kind.And)) return null;
  const cells = new Reads().of(node.arg(0)).cells;
  for (let i = 0; i < cells.length; i++) if (cells[i].number < 0) return cells[i];
  return null;
}

/** Reads the flags of one find as pulses. */
class Reader {
  pulses: Pulse[] = [];
  /** The facts that are left, restated; and the objectives. */
  facts: Fact[] = [];
  objectives: Form[] = [];
  cells: Cell[] = [];
  /** For each flag of the grid, or null for one that is no task's, and so is never set. */
  lines: StaticArray<Line | null>;
  private rows: Set<Conjunct> = new Set();
  private stride: i32;
  private length: i32;
  /** Whether what was last restated asks if a task starts at certain times. */
  private hasWindow: bool = false;

  constructor(private instance: Instance, private grid: FlagGrid, axis: i32) {
    this.lines = new StaticArray<Line | null>(grid.flags.length);
    this.stride = grid.strideOf(axis);
    this.length = grid.axes[axis].length;
  }

  /** False if another row has some flags of the same line. */
  addRow(row: OneHot): bool {
    const pulse = new Pulse(row);
    for (let i = 0; i < row.flags.length; i++) {
      const index = this.indexOf(row.flags[i].form);
      if (index < 0) return false;
      if (this.lines[index] === null) this.addLine(pulse, index - this.momentOf(index) * this.stride);
      if (this.lines[index]!.pulse != pulse) return false;
      this.lines[index]!.isAllowed[this.momentOf(index)] = true;
    }
    pulse.addCells(this.cells, this.instance.finds.cells.length);
    this.pulses.push(pulse);
    this.rows.add(row.conjunct);
    return true;
  }

  /** Whether they make a schedule: there is a resource, little else is about single moments, and earlier is no worse. */
  read(facts: Fact[]): bool {
    const limits: Fact[] = [];
    const others: Fact[] = [];
    const loads: Fact[] = [];
    const settled: Conjunct[] = [];
    for (let i = 0; i < facts.length; i++) {
      const fact = facts[i];
      if (this.rows.has(fact.conjunct) || this.forbids(fact.form)) settled.push(fact.conjunct);
      else if (isLimitOnFlags(fact.form)) this.restateInto(limits, fact);
      else if (!this.restateAsLoad(loads, fact)) others.push(fact);
    }
    const profiles = new Profiles(limits);
    if (!profiles.loads.length && !loads.length) return false;
    const mostTangled = (profiles.covered.size + loads.length * this.length) / 2;
    let tangled = limits.length - profiles.covered.size;
    const rest: Fact[] = [];
    for (let i = 0; i < others.length && tangled <= mostTangled; i++) tangled += i32(this.restateInto(rest, others[i]));
    if (tangled > mostTangled) return false;
    const objectives = this.instance.objectives;
    for (let i = 0; i < objectives.length; i++) this.objectives.push(this.restated(objectives[i]));
    if (objectives.length && !this.isRegular(this.objectives[0])) return false;
    for (let i = 0; i < settled.length; i++) settled[i].isRecognised = true;
    this.facts = profiles.apply(limits).concat(loads).concat(rest);
    for (let i = 0; i < this.pulses.length; i++) this.addLimitsOf(this.pulses[i]);
    return true;
  }

  private addLine(pulse: Pulse, first: i32): void {
    const line = new Line(pulse, this.length);
    for (let at = 0; at < this.length; at++) {
      line.flags.push(this.grid.flags[first + at * this.stride]);
      this.lines[first + at * this.stride] = line;
    }
    pulse.lines.push(line);
  }

  /** Among the flags of the grid, or -1. */
  private indexOf(form: Form): i32 {
    const flags = this.grid.flags;
    return hasKind(form, Kind.Cell) && cellOf(form).find == flags[0].find ? cellOf(form).number - flags[0].number : -1;
  }

  private momentOf(index: i32): i32 {
    return index / this.stride % this.length;
  }

  /** Takes note of a fact that clears one flag. */
  private forbids(form: Form): bool {
    const index = hasKind(form, Kind.Not) ? this.indexOf(nodeOf(form).arg(0)) : -1;
    if (index >= 0 && this.lines[index] !== null) this.lines[index]!.isAllowed[this.momentOf(index)] = false;
    return index >= 0;
  }

  private addLimitsOf(pulse: Pulse): void {
    const limits: Form[] = [];
    for (let k = 0; k < pulse.lines.length; k++) pulse.lines[k].addLimits(limits);
    for (let i = 0; i < limits.length; i++) {
      if (limits[i] != TRUE) this.facts.push(new Fact(limits[i], pulse.row.conjunct, Certainty.Implied));
    }
  }

  /** A limit whose loop over moments was left rolled up is read off the middle one. False if the fact is no such limit. */
  private restateAsLoad(loads: Fact[], fact: Fact): bool {
    const moment = momentIn(fact.form);
    if (moment === null) return false;
    const assumptions = new Assumptions();
    assumptions.assume(moment, (moment.low + moment.high) / 2);
    const limit = restate(fact.form);
    assumptions.withdraw();
    const load = isLimitOnFlags(limit) ? loadLike(fact.saying(this.restated(limit))) : changetype<Fact | null>(0);
    if (load !== null) loads.push(load);
    return load !== null;
  }

  /** Says whether it has a window. */
  private restateInto(facts: Fact[], fact: Fact): bool {
    this.hasWindow = false;
    const form = this.restated(fact.form);
    for (let i = 0; i < widthAs(Kind.And, form) && form != TRUE; i++) {
      facts.push(fact.saying(partAs(Kind.And, form, i), Certainty.Implied));
    }
    return this.hasWindow;
  }

  private restated(form: Form): Form {
    if (isConstant(form) || isOpaque(form) || hasKind(form, Kind.Collection)) return form;
    const node = nodeOf(form);
    if (node.kind == Kind.Cell) return this.indexOf(form) < 0 ? form : this.restatedFlag(this.indexOf(form));
    if (isLinear(node.kind)) return this.restatedSum(node);
    const args = new Array<Form>(node.count);
    for (let i = 0; i < args.length; i++) args[i] = this.restated(node.arg(i));
    return rebuilt(node, args);
  }

  private restatedFlag(index: i32): Form {
    const line = this.lines[index];
    this.hasWindow = true;
    return line === null ? FALSE : line.within(this.momentOf(index), this.momentOf(index));
  }

  private restatedSum(node: Node): Form {
    const start = beginSum();
    addTerm(node.constant);
    for (let i = 0; i < node.count; i++) {
      if (this.indexOf(node.arg(i)) < 0) addTerm(this.restated(node.arg(i)), node.weight(i));
    }
    const read: Pulse[] = [];
    for (let i = 0; i < node.count; i++) {
      const index = this.indexOf(node.arg(i));
      if (index < 0 || this.lines[index] === null) continue;
      const line = this.lines[index]!;
      line.moments.push(this.momentOf(index));
      line.weights.push(node.weight(i));
      if (!line.pulse.isRead) read.push(line.pulse);
      line.pulse.isRead = true;
    }
    for (let i = 0; i < read.length; i++) if (read[i].addTerms()) this.hasWindow = true;
    return node.kind == Kind.Sum ? finishSum(start) : finishComparison(node.kind, start, node.holdsIfUndefined);
  }

  /** A schedule's tasks start as early as they can, which is no use if some times are just cheaper than others. */
  private isRegular(objective: Form): bool {
    if (isOpaque(objective)) return false;
    for (let i = 0; i < this.pulses.length; i++) {
      const time = this.pulses[i].time;
      const isAllowed = this.pulses[i].lines[0].isAllowed;
      let last = UNDEFINED;
      for (let at = 0; at < this.length; at += max(this.length / SAMPLED_TIMES, 1)) {
        if (!isAllowed[at]) continue;
        time.value = at;
        const cost = valueOf(objective);
        if (cost < last) return false;
        last = cost;
      }
      time.value = 0;
    }
    return true;
  }
}

/** The longest along which the row's flags differ, or -1. */
function axisOfTime(grid: FlagGrid, row: OneHot): i32 {
  let found = -1;
  for (let axis = 0; axis < grid.axes.length; axis++) {
    const length = grid.axes[axis].length;
    if (length < FEWEST_MOMENTS || found >= 0 && length < grid.axes[found].length) continue;
    const first = grid.coordinateOf(row.flags[0], axis);
    for (let i = 1; i < row.flags.length; i++) if (grid.coordinateOf(row.flags[i], axis) != first) found = axis;
  }
  return found;
}

export class Pulses {
  /** Of each flag by the cells that stand for them, and of those by the flags. */
  definitions: Definition[] = [];
  inverses: Definition[] = [];

  constructor(private instance: Instance, private rows: OneHot[]) {}

  /** Gives the facts restated for the first find that is such a model, and does the same for the objectives in place. */
  apply(facts: Fact[], objectives: Form[]): Fact[] {
    for (let find = 0; find < this.instance.variables.length && this.rows.length; find++) {
      const start = mark();
      const grid = new FlagGrid();
      const reader = this.readerOf(find, grid);
      if (reader !== null && reader.read(facts)) {
        this.adopt(reader, grid, objectives);
        return reader.facts;
      }
      release(start);
    }
    return facts;
  }

  private readerOf(find: i32, grid: FlagGrid): Reader | null {
    const rows: OneHot[] = [];
    for (let i = 0; i < this.rows.length; i++) {
      const row = this.rows[i];
      // Where tasks must be done, a row that may be clear is a moment of a machine.
      const isTask = row.presence === null && (!rows.length || row.isOptional == rows[0].isOptional);
      if (isTask && row.flags.length > 0 && row.flags[0].find == find) rows.push(row);
    }
    if (rows.length < 2 || !grid.add(this.instance.finds.forms[find], 0)) return null;
    const axis = axisOfTime(grid, rows[0]);
    if (axis < 0) return null;
    const reader = new Reader(this.instance, grid, axis);
    for (let i = 0; i < rows.length; i++) if (!reader.addRow(rows[i])) return null;
    return reader;
  }

  private adopt(reader: Reader, grid: FlagGrid, objectives: Form[]): void {
    for (let i = 0; i < reader.cells.length; i++) this.instance.finds.cells.push(reader.cells[i]);
    for (let i = 0; i < objectives.length; i++) objectives[i] = reader.objectives[i];
    for (let i = 0; i < reader.pulses.length; i++) {
      reader.pulses[i].addDefinitions(this.definitions);
      reader.pulses[i].addInverses(this.inverses);
    }
    for (let i = 0; i < grid.flags.length; i++) {
      if (reader.lines[i] === null) this.definitions.push(new Definition(grid.flags[i], FALSE));
    }
  }
}
