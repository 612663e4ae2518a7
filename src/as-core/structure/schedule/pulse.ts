/** A task's flags in a time-indexed model: one for each moment at which it may start, in each of its modes. */
import * as mk from "../../generated/make";
import { Term } from "../../term/arena";
import { fresh } from "../../term/variables";
import { range } from "../../value/ranges";
import { newMatrix, setItem } from "../../value/value";
import { apply, operatorOf } from "../normal/apply";
import { Cell, FALSE, Form, Kind, TRUE } from "../normal/form";
import { addTerm, beginSum, compare, finishSum, plus, product } from "../normal/linear";
import { both, either, not } from "../normal/logic";
import { OneHot } from "../rows";
import { Definition } from "./schedule";

/** A mode's values start here, so that it is never taken for a flag. */
const FIRST_MODE = 2;

let lookUp: Term = 0;

/** The flags of one mode, in the order of time. */
export class Line {
  flags: Cell[] = [];
  isAllowed: StaticArray<bool>;
  /** That the task has this mode. */
  isChosen: Form = TRUE;
  /** The terms that the sum in hand has on it: their moments and weights. */
  moments: i32[] = [];
  weights: i64[] = [];

  constructor(public pulse: Pulse, length: i32) {
    this.isAllowed = new StaticArray<bool>(length);
  }

  /** That one of its flags from `first` to `last` is set. */
  within(first: i64, last: i64): Form {
    const time = this.pulse.time.form;
    return both(this.isChosen, both(compare(Kind.AtMost, first, time), compare(Kind.AtMost, time, last)));
  }

  /** Whether the terms in hand have one weight, and leave no gap. */
  get isWindow(): bool {
    const moments = this.moments;
    for (let i = 1; i < moments.length; i++) {
      if (this.weights[i] != this.weights[0] || moments[i] - moments[i - 1] != moments[1] - moments[0]) return false;
    }
    return moments.length < 2 || abs(moments[1] - moments[0]) == 1;
  }

  /** The weight in hand of each moment. */
  table(): i64[] {
    const table = new Array<i64>(this.flags.length);
    for (let i = 0; i < this.moments.length; i++) table[this.moments[i]] = this.weights[i];
    return table;
  }

  /** What keeps the time to the flags that may be set. */
  addLimits(limits: Form[]): void {
    const time = this.pulse.time.form;
    const first = this.isAllowed.indexOf(true);
    const last = this.isAllowed.lastIndexOf(true);
    const escape = not(this.isChosen);
    limits.push(either(escape, first < 0 ? FALSE : compare(Kind.AtMost, first, time)));
    if (first >= 0) limits.push(either(escape, compare(Kind.AtMost, time, last)));
    for (let at = first + 1; at < last; at++) {
      if (!this.isAllowed[at]) limits.push(either(escape, compare(Kind.Unequal, time, at)));
    }
  }
}

export class Pulse {
  lines: Line[] = [];
  /** Cells that no find holds. The time counts moments from 0. A task that may be absent has a last mode for that. */
  time: Cell = changetype<Cell>(0);
  mode: Cell | null = null;
  /** Whether the sum in hand reads it. */
  isRead: bool = false;

  constructor(public row: OneHot) {}

  /** Makes its cells, numbered on from `first`, and adds them to the list. */
  addCells(cells: Cell[], first: i32): void {
    const find = this.row.flags[0].find;
    const last = this.lines[0].flags.length - 1;
    cells.push(this.time = new Cell(first + cells.length, find, range(0, last), 0, last));
    const lastMode = FIRST_MODE + this.lines.length - i32(!this.row.isOptional);
    if (lastMode == FIRST_MODE) return;
    const mode = this.mode = new Cell(first + cells.length, find, range(FIRST_MODE, lastMode), FIRST_MODE, lastMode);
    cells.push(mode);
    for (let k = 0; k < this.lines.length; k++) this.lines[k].isChosen = compare(Kind.Equal, mode.form, FIRST_MODE + k);
  }

  /** Adds the terms in hand to the innermost sum, as forms of its cells, and forgets them. Says if they were windows. */
  addTerms(): bool {
    const lines = this.lines;
    let areWindows = true;
    for (let k = 0; k < lines.length; k++) areWindows = areWindows && lines[k].isWindow;
    if (!areWindows && !this.addAsMultipleOfTime()) this.addAsLookUps();
    let isCut = false;
    for (let k = 0; k < lines.length; k++) {
      const moments = lines[k].moments;
      if (areWindows && moments.length) {
        const last = moments[moments.length - 1];
        addTerm(lines[k].within(min(moments[0], last), max(moments[0], last)), lines[k].weights[0]);
        isCut = isCut || moments.length < lines[k].flags.length;
      }
      moments.length = lines[k].weights.length = 0;
    }
    this.isRead = false;
    return isCut;
  }

  /** Each flag in terms of its cells. */
  addDefinitions(definitions: Definition[]): void {
    for (let k = 0; k < this.lines.length; k++) {
      const line = this.lines[k];
      for (let at = 0; at < line.flags.length; at++) {
        definitions.push(new Definition(line.flags[at], both(line.isChosen, compare(Kind.Equal, this.time.form, at))));
      }
    }
  }

  /** Its cells in terms of the flags. */
  addInverses(inverses: Definition[]): void {
    const lines = this.lines;
    for (let isMode = 0; isMode <= i32(this.mode !== null); isMode++) {
      const start = beginSum();
      if (isMode) addTerm(FIRST_MODE + lines.length);
      for (let k = 0; k < lines.length; k++) {
        const flags = lines[k].flags;
        for (let at = 0; at < flags.length; at++) addTerm(flags[at].form, isMode ? k - lines.length : at);
      }
      inverses.push(new Definition(isMode ? this.mode! : this.time, finishSum(start)));
    }
  }

  /** As in `sum t . (t + duration) * x[t]`. False if the weights do not rise evenly, and alike in every mode. */
  private addAsMultipleOfTime(): bool {
    const tables = this.lines.map<i64[]>((line: Line): i64[] => line.table());
    const slope = this.slopeOf(tables);
    const offsets = new Array<i64>(tables.length);
    for (let k = 0; k < tables.length; k++) {
      const isAllowed = this.lines[k].isAllowed;
      const first = max(isAllowed.indexOf(true), 0);
      offsets[k] = tables[k][first] - slope * first;
      for (let at = first; at < isAllowed.length; at++) {
        if (isAllowed[at] && tables[k][at] != offsets[k] + slope * at) return false;
      }
    }
    const isPresent = this.row.isOptional ? compare(Kind.Unequal, this.mode!.form, this.mode!.high) : TRUE;
    addTerm(product(isPresent, plus(offsets[0], this.time.form, slope)));
    for (let k = 1; k < tables.length; k++) addTerm(this.lines[k].isChosen, offsets[k] - offsets[0]);
    return true;
  }

  private slopeOf(tables: i64[][]): i64 {
    for (let k = 0; k < tables.length; k++) {
      const isAllowed = this.lines[k].isAllowed;
      for (let at = 1; at < isAllowed.length; at++) {
        if (isAllowed[at - 1] && isAllowed[at]) return tables[k][at] - tables[k][at - 1];
      }
    }
    return 0;
  }

  private addAsLookUps(): void {
    if (!lookUp) lookUp = operatorOf(mk.Index(fresh(mk.TMatrix(mk.TInt, mk.TInt)), fresh(mk.TInt)));
    for (let k = 0; k < this.lines.length; k++) {
      const table = this.lines[k].table();
      const matrix = newMatrix(this.time.ranges, table.length);
      for (let at = 0; at < table.length; at++) setItem(matrix, at, table[at]);
      addTerm(product(this.lines[k].isChosen, apply(lookUp, [matrix, this.time.form])));
    }
  }
}
