/** Evaluates forms while some cells are still open, and reads off the linear bounds that a condition puts on those. */
import { image } from "../../eval/functions";
import { elementAt } from "../../eval/matrices";
import { Op } from "../../generated/op";
import { opOf } from "../../term/arena";
import { item, Shape, shapeOf, UNDEFINED, Value } from "../../value/value";
import { evaluateOperator, isSelection } from "../normal/apply";
import { NO_FORM, placeOfKey } from "../normal/collections";
import {
  Cell,
  cellOf,
  Collection,
  collectionOf,
  Form,
  hasKind,
  isConstant,
  isFlag,
  Kind,
  Node,
  nodeOf,
} from "../normal/form";
import { holds, times } from "../normal/linear";
import { not } from "../normal/logic";
import { valueOf } from "../normal/value";

/** The value of whatever depends on an open cell. */
export const OPEN: Value = NO_FORM;

export abstract class PartialEvaluator {
  /** By the number of a cell. One that is not open holds its `value`. */
  isOpen: StaticArray<bool>;
  /** The linear form in hand. */
  protected cells: Cell[] = [];
  protected weights: i64[] = [];
  protected constant: i64 = 0;
  /** Which argument stands for an open maximum in it, and how many that has. */
  private choice: i32 = 0;
  private choices: i32 = 0;
  /** The open guards of the members that it reads. */
  private needed: Form[] = [];

  /** A linear form may have `widest` cells. Its lists never grow, since callers give back what evaluation allocates. */
  constructor(cellCount: i32, private widest: i32) {
    this.isOpen = new StaticArray<bool>(cellCount);
    this.cells = new Array<Cell>(widest);
    this.weights = new Array<i64>(widest);
    this.needed = new Array<Form>(widest);
    this.needed.length = 0;
  }

  /** The linear form in hand, which has a cell, must be at most zero. */
  protected abstract atMostZero(): void;

  protected abstract contradiction(): void;

  /** The linear form in hand must not be zero. */
  protected notZero(): void {}

  /** An open Boolean Apply must hold. */
  protected demandApplied(_node: Node): void {}

  /** Or OPEN. It may allocate. */
  value(form: Form): Value {
    if (isConstant(form)) return form;
    const node = nodeOf(form);
    switch (node.kind) {
      case Kind.Cell:
        return cellOf(form).number < 0 || unchecked(this.isOpen[cellOf(form).number]) ? OPEN : cellOf(form).value;
      case Kind.Sum:
        return this.sum(node);
      case Kind.AtMost:
      case Kind.Equal:
      case Kind.Unequal: {
        const sum = this.sum(node);
        return sum == OPEN ? OPEN : i64(sum == UNDEFINED ? node.holdsIfUndefined : holds(node.kind, sum));
      }
      case Kind.And:
      case Kind.Or:
        return this.connective(node, i64(node.kind == Kind.Or));
      case Kind.Not: {
        const operand = this.value(node.arg(0));
        return operand == OPEN ? OPEN : operand ^ 1;
      }
      case Kind.Max:
        return this.greatest(node);
      case Kind.Guarded:
      case Kind.Product: {
        const left = this.value(node.arg(0));
        if (left == 0 && (node.kind == Kind.Guarded || !node.isPartial)) return 0;
        const right = this.value(node.arg(1));
        if (left == OPEN || right == OPEN) return OPEN;
        return left == UNDEFINED || right == UNDEFINED ? UNDEFINED : times(left, right);
      }
      case Kind.Collection:
        return this.isFixed(collectionOf(form)) ? valueOf(form) : OPEN;
      case Kind.Apply: {
        const value = this.applied(node);
        return value == UNDEFINED && !node.isPartial ? 0 : value;
      }
      default:
        return OPEN;
    }
  }

  /** Reports what must follow if the condition is to hold. What is not linear is passed over. */
  demand(form: Form): void {
    if (isConstant(form)) {
      if (form != 1) this.contradiction();
      return;
    }
    const node = nodeOf(form);
    const kind = node.kind;
    if (kind == Kind.And) { for (let i = 0; i < node.count; i++) this.demand(node.arg(i)); }
    else if (kind == Kind.Or) this.demandOne(node);
    else if (kind == Kind.AtMost || kind == Kind.Equal || kind == Kind.Unequal) this.demandComparison(node);
    else {
      const value = this.value(form);
      if (value != OPEN) this.demand(value);
      else if (kind == Kind.Not) this.demandFlag(node.arg(0), false);
      else this.demandFlag(form, true);
    }
  }

  /** What a selection or a choice comes to, if its key or its condition is known. Otherwise the form itself. */
  protected reduced(form: Form, isDemanded: bool = false): Form {
    if (!hasKind(form, Kind.Apply)) return form;
    const node = nodeOf(form);
    const op = opOf(node.operator);
    if (op == Op.If) {
      const condition = this.value(node.arg(0));
      return condition == OPEN ? form : this.reduced(node.arg(condition ? 1 : 2), isDemanded);
    }
    if (op == Op.CatchUndef) {
      const tried = this.reduced(node.arg(0));
      return tried == UNDEFINED ? node.arg(1) : isConstant(tried) || !nodeOf(tried).isPartial ? tried : form;
    }
    if (!isSelection(op)) return form;
    const key = this.value(node.arg(1));
    if (key == OPEN) return form;
    const from = this.reduced(node.arg(0), isDemanded);
    if (from == UNDEFINED || key == UNDEFINED) return UNDEFINED;
    if (isConstant(from)) {
      if (op == Op.Index) return elementAt(from, key, UNDEFINED);
      if (op == Op.Image) return image(from, key, shapeOf(from) == Shape.Permutation ? key : UNDEFINED);
      return shapeOf(from) == Shape.Tuple ? item(from, <i32> key) : form;
    }
    if (!hasKind(from, Kind.Collection) || collectionOf(from).sort == Op.TList) return form;
    const collection = collectionOf(from);
    const place = placeOfKey(collection, key);
    if (place < 0) return collection.sort == Op.TPermutation ? key : UNDEFINED;
    const guard = this.value(collection.guards[place]);
    if (guard == OPEN) {
      if (!isDemanded || this.needed.length == this.widest) return form;
      this.needed.push(collection.guards[place]);
    }
    return guard ? collection.members[place] : UNDEFINED;
  }

  private sum(node: Node): Value {
    let sum = node.constant;
    let isOpen = false;
    for (let i = 0; i < node.count; i++) {
      const value = this.value(node.arg(i));
      if (value == UNDEFINED) return UNDEFINED;
      if (value == OPEN) isOpen = true;
      else sum += value * node.weight(i);
    }
    return isOpen ? OPEN : sum;
  }

  private connective(node: Node, decisive: Value): Value {
    let result = decisive ^ 1;
    for (let i = 0; i < node.count; i++) {
      const value = this.value(node.arg(i));
      if (value == decisive) return decisive;
      if (value == OPEN) result = OPEN;
    }
    return result;
  }

  private greatest(node: Node): Value {
    let greatest = UNDEFINED;
    for (let i = 0; i < node.count; i++) {
      const value = this.value(node.arg(i));
      if (value == OPEN || value == UNDEFINED) return value;
      greatest = max(greatest, value);
    }
    return greatest;
  }

  private isFixed(collection: Collection): bool {
    for (let i = 0; i < collection.members.length; i++) {
      const guard = this.value(collection.guards[i]);
      if (guard == OPEN || guard && this.value(collection.members[i]) == OPEN) return false;
    }
    return true;
  }

  private applied(node: Node): Value {
    const reduced = this.reduced(node.form);
    if (reduced != node.form) return this.value(reduced);
    const values = heap.alloc(<usize> node.count << 3);
    // A key comes last, and is quicker to find open than its collection.
    for (let i = node.count - 1; i >= 0; i--) {
      const value = this.value(node.arg(i));
      if (value == OPEN) return OPEN;
      store<Value>(values + (<usize> i << 3), value);
    }
    return evaluateOperator(node.operator, values);
  }

  private demandOne(node: Node): void {
    let last = -1;
    for (let i = 0; i < node.count; i++) {
      const value = this.value(node.arg(i));
      if (value == 0) continue;
      if (value != OPEN || last >= 0) return;
      last = i;
    }
    this.demand(last < 0 ? 0 : node.arg(last));
  }

  private demandFlag(form: Form, holds: bool): void {
    const flag = this.reduced(form);
    if (hasKind(flag, Kind.Cell) && cellOf(flag).number >= 0) {
      this.begin(i64(holds));
      this.add(flag, holds ? -1 : 1);
      this.emit();
    } else if (flag != form) this.demand(holds ? flag : not(flag));
    else if (holds && hasKind(flag, Kind.Apply)) this.demandApplied(nodeOf(flag));
  }

  private demandComparison(node: Node): void {
    if (node.kind == Kind.Unequal) {
      if (this.linearise(node, 1, 0) && !this.choices && this.cells.length) this.notZero();
      else this.demandOfFlag(node);
    } else {
      const isBelow = this.bound(node, 1);
      if (!(node.kind == Kind.Equal && this.bound(node, -1)) && !isBelow) this.demandOfFlag(node);
    }
  }

  /** False if that side of the comparison is not linear. */
  private bound(node: Node, sign: i64): bool {
    for (let choice = 0, choices = 1; choice < choices; choice++) {
      if (!this.linearise(node, sign, choice)) return false;
      choices = this.choices;
      this.emit();
    }
    while (this.needed.length && !node.holdsIfUndefined) this.demand(this.needed.pop());
    return true;
  }

  /** For a comparison that is decided, or would be by one Boolean in it. */
  private demandOfFlag(node: Node): void {
    let rest = node.constant;
    let open = -1;
    for (let i = 0; i < node.count; i++) {
      const value = this.value(node.arg(i));
      if (value == UNDEFINED) return this.demand(i64(node.holdsIfUndefined));
      if (value != OPEN) rest += value * node.weight(i);
      else if (open >= 0 || !isFlag(node.arg(i))) return;
      else open = i;
    }
    const ifFalse = holds(node.kind, rest);
    if (open < 0 || ifFalse == holds(node.kind, rest + node.weight(open))) this.demand(i64(ifFalse));
    else this.demand(ifFalse ? not(node.arg(open)) : node.arg(open));
  }

  private emit(): void {
    if (this.cells.length) this.atMostZero();
    else if (this.constant > 0) this.contradiction();
  }

  private begin(constant: i64): void {
    this.cells.length = this.weights.length = 0;
    this.constant = constant;
  }

  private linearise(node: Node, sign: i64, choice: i32): bool {
    this.begin(0);
    this.choice = choice;
    this.choices = this.needed.length = 0;
    return this.addTerms(node, sign);
  }

  private addTerms(node: Node, weight: i64): bool {
    this.constant += node.constant * weight;
    for (let i = 0; i < node.count; i++) if (!this.add(node.arg(i), node.weight(i) * weight)) return false;
    return true;
  }

  private add(term: Form, weight: i64): bool {
    const form = this.reduced(term, true);
    if (hasKind(form, Kind.Sum)) return this.addTerms(nodeOf(form), weight);
    const value = this.value(form);
    if (value == UNDEFINED) return false;
    if (value != OPEN) {
      this.constant += value * weight;
      return true;
    }
    const node = nodeOf(form);
    switch (node.kind) {
      case Kind.Cell:
        if (this.cells.length == this.widest) return false;
        this.cells.push(cellOf(form));
        this.weights.push(weight);
        return cellOf(form).number >= 0;
      case Kind.Max:
        if (weight < 0 || this.choices) return false;
        this.choices = node.count;
        return this.add(node.arg(this.choice), weight);
      case Kind.Guarded:
      case Kind.Product:
        for (let known = 0; known < 2; known++) {
          const factor = this.value(node.arg(known));
          if (factor != OPEN) return factor != UNDEFINED && (!factor || this.add(node.arg(1 - known), weight * factor));
        }
        return false;
      default:
        return false;
    }
  }
}

/** Rounds towards minus infinity. The divisor is positive. */
export function floorDivide(a: i64, b: i64): i64 {
  return b == 1 ? a : a / b - i64(a % b < 0);
}
