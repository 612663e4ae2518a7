/** Narrows the bounds of open cells by the conditions on them, and then gives each a value. It never backtracks. */
import { Op } from "../../../generated/op";
import { Cell, collectionOf, Form, hasKind, isConstant, isOpaque, Kind, Node } from "../../../structure/normal/form";
import { Instance } from "../../../structure/normal/instance";
import { times } from "../../../structure/normal/linear";
import { Reads } from "../../../structure/normal/reads";
import { findOf, Loader } from "../../../structure/routes/cells";
import { floorDivide, PartialEvaluator } from "../../../structure/routes/partial";
import { opOf } from "../../../term/arena";
import { intoFunction } from "../../../value/build";
import { inRanges } from "../../../value/ranges";
import { copyAs, countOf, isMapping, item, setItem, Shape, UNDEFINED, Value } from "../../../value/value";

/** A condition on more cells than this waits until the others are at rest, so that it is not gone through each time. */
const NARROW = 4;
/** Conditions that contradict each other in a circle would push bounds along one step at a time. */
const MOST_STEPS_EACH = 400;

class Fixing extends Loader {
  constructor(private bounds: Bounds) {
    super();
  }

  override assign(cell: Cell, value: Value): void {
    if (this.bounds.isOpen[cell.number]) this.bounds.fix(cell, value);
  }
}

export class Bounds extends PartialEvaluator {
  lows: StaticArray<i64>;
  highs: StaticArray<i64>;
  steps: i64 = 0;
  /** For each find, whether its cells must differ; and the values that such cells have taken. */
  private isDistinct: StaticArray<bool>;
  private taken: Set<i64> = new Set();
  private watchers: StaticArray<Array<i32> | null>;
  private isWide: StaticArray<bool>;
  private isWaiting: StaticArray<bool>;
  private narrow: i32[] = [];
  private wide: i32[] = [];

  constructor(private instance: Instance, private conditions: Form[]) {
    super(instance.finds.cells.length, instance.finds.cells.length + 1);
    const cells = instance.finds.cells;
    this.lows = new StaticArray<i64>(cells.length);
    this.highs = new StaticArray<i64>(cells.length);
    this.watchers = new StaticArray<Array<i32> | null>(cells.length);
    this.isDistinct = new StaticArray<bool>(instance.variables.length);
    this.isWide = new StaticArray<bool>(conditions.length);
    this.isWaiting = new StaticArray<bool>(conditions.length);
  }

  /** Those on one cell come first, so that a chain is followed once, from its fixed end. */
  start(): Bounds {
    const finds = this.instance.finds;
    for (let i = 0; i < finds.cells.length; i++) {
      this.lows[i] = finds.cells[i].value = finds.cells[i].low;
      this.highs[i] = finds.cells[i].high;
      this.isOpen[i] = this.lows[i] < this.highs[i];
    }
    for (let i = 0; i < finds.forms.length; i++) {
      this.isDistinct[i] = hasKind(finds.forms[i], Kind.Collection) && collectionOf(finds.forms[i]).isInjective;
    }
    const reads = new Reads();
    const counts = new StaticArray<i32>(this.conditions.length);
    for (let i = 0; i < counts.length; i++) {
      const cells = reads.of(this.conditions[i]).expanded().cells;
      counts[i] = cells.length;
      this.isWide[i] = cells.length > NARROW;
      for (let j = 0; j < cells.length; j++) this.watch(cells[j].number, i);
    }
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < counts.length; i++) {
        if (!counts[i] || counts[i] > 1 == !pass || isOpaque(this.conditions[i])) continue;
        this.wake(i);
        if (!this.isWide[i]) this.propagate(false);
      }
    }
    this.propagate(true);
    return this;
  }

  fix(cell: Cell, value: Value): void {
    this.lows[cell.number] = this.highs[cell.number] = value;
    this.changed(cell);
  }

  /** Gives the cell its greatest value or its least, if it is still open. */
  decide(cell: Cell, isHigh: bool): void {
    if (!this.isOpen[cell.number]) return;
    const high = this.highs[cell.number];
    let value = isHigh ? high : this.lows[cell.number];
    for (let i = 0; !isHigh && i < countOf(cell.ranges) && !inRanges(cell.ranges, value); i += 2) {
      value = max(value, item(cell.ranges, i));
    }
    while (this.isDistinct[cell.find] && value < high && this.taken.has(this.keyOf(cell, value))) value++;
    this.fix(cell, value);
    this.propagate(true);
  }

  /** A lone cell that cannot meet the condition is put where it would, so that the excess shows how far off that is. */
  protected atMostZero(): void {
    const cells = this.cells;
    let least = this.constant;
    for (let i = 0; i < cells.length; i++) least += times(this.weights[i], this.nearEnd(i));
    this.steps += cells.length >> 2;
    if (least > 0 && cells.length > 1) return;
    for (let i = 0; i < cells.length; i++) {
      const weight = this.weights[i];
      const number = cells[i].number;
      const room = weight ? floorDivide(-least, abs(weight)) : i64.MAX_VALUE;
      if (room >= this.highs[number] - this.lows[number]) continue;
      if (weight > 0) this.highs[number] = this.lows[number] + room;
      else this.lows[number] = this.highs[number] - room;
      if (room < 0) this.fix(cells[i], weight > 0 ? this.highs[number] : this.lows[number]);
      else this.changed(cells[i]);
    }
  }

  protected contradiction(): void {}

  protected override notZero(): void {
    if (this.cells.length > 1) return;
    const cell = this.cells[0];
    if (this.constant + this.weights[0] * this.lows[cell.number] == 0) this.lows[cell.number]++;
    else if (this.constant + this.weights[0] * this.highs[cell.number] == 0) this.highs[cell.number]--;
    else return;
    this.changed(cell);
  }

  protected override demandApplied(node: Node): void {
    const op = opOf(node.operator);
    if (op == Op.AllDiff && findOf(node.arg(0)) >= 0) this.isDistinct[findOf(node.arg(0))] = true;
    if (op != Op.Eq && op != Op.Inverse) return;
    const side = i32(isConstant(node.arg(1)));
    const known = node.arg(side);
    if (!isConstant(known) || known == UNDEFINED) return;
    const value = op == Op.Eq ? known : turnedRound(known);
    if (value != UNDEFINED) new Fixing(this).load(node.arg(1 - side), value);
  }

  private nearEnd(i: i32): i64 {
    return (this.weights[i] > 0 ? this.lows : this.highs)[this.cells[i].number];
  }

  private keyOf(cell: Cell, value: Value): i64 {
    return value * this.isDistinct.length + cell.find;
  }

  private watch(cell: i32, condition: i32): void {
    if (cell < 0) return;
    if (this.watchers[cell] === null) this.watchers[cell] = [];
    this.watchers[cell]!.push(condition);
  }

  private changed(cell: Cell): void {
    if (this.lows[cell.number] == this.highs[cell.number]) {
      this.isOpen[cell.number] = false;
      cell.value = this.lows[cell.number];
      if (this.isDistinct[cell.find]) this.taken.add(this.keyOf(cell, cell.value));
    }
    const watchers = this.watchers[cell.number];
    for (let i = 0; watchers !== null && i < watchers.length; i++) this.wake(watchers[i]);
  }

  private wake(condition: i32): void {
    if (this.isWaiting[condition]) return;
    this.isWaiting[condition] = true;
    (this.isWide[condition] ? this.wide : this.narrow).push(condition);
  }

  private propagate(isThorough: bool): void {
    const most = <i64> MOST_STEPS_EACH * (this.conditions.length + this.lows.length);
    while ((this.narrow.length || isThorough && this.wide.length) && this.steps++ < most) {
      const condition = this.narrow.length ? this.narrow.pop() : this.wide.pop();
      this.isWaiting[condition] = false;
      this.demand(this.conditions[condition]);
    }
  }
}

/** The inverse of a function, or UNDEFINED. */
function turnedRound(mapping: Value): Value {
  if (!isMapping(mapping)) return UNDEFINED;
  const inverse = copyAs(Shape.Function, mapping);
  for (let i = 0; i < countOf(mapping); i++) setItem(inverse, i, item(mapping, i ^ 1));
  return intoFunction(inverse);
}
