/** Puts expressions in place of derived finds, such as a total cost or a makespan, so that only decisions are left. */
import { sizeOfRanges } from "../../value/ranges";
import { Derived } from "../derived";
import { Cell, cellOf, Form, hasKind, isOpaque, Kind, nodeOf, TRUE } from "../normal/form";
import { Conjunct, Instance } from "../normal/instance";
import { compare, guarded, maximum, plus, solvedFor, unitTermOf } from "../normal/linear";
import { not } from "../normal/logic";
import { Reads } from "../normal/reads";
import { Assumptions, restate } from "../normal/restate";

/** The same for the cells of one find that share a domain, as do those of one field of its records. */
function fieldOf(cell: Cell): i64 {
  return <i64> cell.find << 32 | <u32> cell.ranges;
}

function count(counts: Map<i64, i32>, key: i64, change: i32): void {
  counts.set(key, (counts.has(key) ? counts.get(key) : 0) + change);
}

export class Definitions {
  cells: Cell[] = [];
  /** The conjuncts that they make true. */
  settled: Set<Conjunct> = new Set();
  /** That each stays in its domain. The side from which the objective pulls a cell away is left to `ceiling`. */
  bounds: Form[] = [];
  /** The most that the objective may be. */
  ceiling: f64 = Infinity;
  private assumptions: Assumptions = new Assumptions();
  private reads: Reads = new Reads();

  /** They are in force for `restate` until they are withdrawn. */
  constructor(private instance: Instance, derived: Derived[]) {
    const undefinedCells = new Map<i64, i32>();
    const cells = instance.finds.cells;
    for (let i = 0; i < cells.length; i++) count(undefinedCells, fieldOf(cells[i]), 1);
    for (let i = 0; i < derived.length; i++) count(undefinedCells, fieldOf(derived[i].cell), -1);
    for (let i = 0; i < derived.length; i++) {
      if (!undefinedCells.get(fieldOf(derived[i].cell))) this.equate(derived[i].cell, derived[i].conjunct);
    }
    if (instance.objectives.length) this.pullOn(restate(instance.objectives[0]));
  }

  withdraw(): void {
    this.assumptions.withdraw();
  }

  private equate(cell: Cell, conjunct: Conjunct): void {
    if (!hasKind(conjunct.form, Kind.Equal) || nodeOf(conjunct.form).holdsIfUndefined) return;
    const place = unitTermOf(nodeOf(conjunct.form), cell.form);
    if (place >= 0 && this.define(cell, restate(solvedFor(nodeOf(conjunct.form), place)))) this.settled.add(conjunct);
  }

  private pullOn(objective: Form): void {
    if (hasKind(objective, Kind.Cell)) return this.press(cellOf(objective), 1);
    if (!hasKind(objective, Kind.Sum)) return;
    const sum = nodeOf(objective);
    for (let i = 0; i < sum.count; i++) {
      if (hasKind(sum.arg(i), Kind.Cell)) this.press(cellOf(sum.arg(i)), sum.weight(i) > 0 ? 1 : -1);
    }
  }

  /** A scalar find that the objective presses down, or up if `sign` is -1, rests on the tightest of its bounds. */
  private press(cell: Cell, sign: i64): void {
    if (cell.find < 0 || this.instance.finds.forms[cell.find] != cell.form) return;
    const end = sign > 0 ? cell.low : -cell.high;
    const bounds: Form[] = [end];
    const sources: Conjunct[] = [];
    const conjuncts = this.instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) {
      let form = conjuncts[i].form;
      let guard = TRUE;
      if (hasKind(form, Kind.Or) && nodeOf(form).count == 2) {
        guard = not(nodeOf(form).arg(0));
        form = nodeOf(form).arg(1);
      }
      if (!hasKind(form, Kind.AtMost) || nodeOf(form).holdsIfUndefined) continue;
      const place = unitTermOf(nodeOf(form), cell.form);
      if (place < 0 || nodeOf(form).weight(place) != -sign) continue;
      bounds.push(plus(end, guarded(restate(guard), plus(-end, restate(solvedFor(nodeOf(form), place)), sign))));
      sources.push(conjuncts[i]);
    }
    if (!sources.length || !this.define(cell, plus(0, maximum(bounds), sign))) return;
    for (let i = 0; i < sources.length; i++) this.settled.add(sources[i]);
  }

  private define(cell: Cell, form: Form): bool {
    const hasGaps = cell.high - cell.low >= sizeOfRanges(cell.ranges);
    if (hasGaps || isOpaque(form) || this.reads.of(form).expanded().has(cell)) return false;
    this.assumptions.assume(cell, form);
    this.cells.push(cell);
    const pull = this.pullOf(cell);
    if (pull) this.ceiling = <f64> (pull > 0 ? cell.high : -cell.low);
    else this.bounds.push(compare(Kind.AtMost, form, cell.high));
    // An objective's best end is nearly always out of reach, and is as costly to judge as the objective.
    if (!pull) this.bounds.push(compare(Kind.AtMost, cell.low, form));
    return true;
  }

  /** 1 if the cell is the objective, -1 if its negation is, and otherwise 0. */
  private pullOf(cell: Cell): i64 {
    if (!this.instance.objectives.length) return 0;
    const objective = this.instance.objectives[0];
    if (!hasKind(objective, Kind.Sum)) return i64(objective == cell.form);
    const sum = nodeOf(objective);
    return sum.count == 1 && !sum.constant && unitTermOf(sum, cell.form) == 0 ? sum.weight(0) : 0;
  }
}
