/** Routes as sequences of any length: one alone, or a set, matrix or function of them. */
import { Op } from "../../generated/op";
import { recanonicalised } from "../../value/build";
import { image } from "../../eval/functions";
import { boxOf, countOf, item, newMatrix, setItem, Shape, UNDEFINED, Value } from "../../value/value";
import { cellOf, Collection, collectionOf, Form, hasKind, isConstant, Kind } from "../normal/form";
import { Instance } from "../normal/instance";
import { valueOf } from "../normal/value";
import { FEWEST_PLACES, keyAt } from "./cells";
import { DEPOT, emptyPlan, Encoding, Plan, View } from "./encoding";
import { findLabels, Labels } from "./labels";
import { Lineup } from "./lineup";
import { Token } from "./pieces";
import { Role } from "./scan";

function asSequence(form: Form): Collection | null {
  if (!hasKind(form, Kind.Collection)) return null;
  const sequence = collectionOf(form);
  const isVariable = sequence.sort == Op.TSequence && !isConstant(sequence.length);
  return isVariable && sequence.members.length >= FEWEST_PLACES && hasKind(sequence.members[0], Kind.Cell)
    ? sequence
    : null;
}

function namesIn(sequence: Value): Value[] {
  const names = new Array<Value>(countOf(sequence));
  for (let i = 0; i < names.length; i++) names[i] = item(sequence, i);
  return names;
}

class Sequences extends Lineup {
  /** The place between routes, where one sequence holds them all. */
  private separator: Value = UNDEFINED;
  private labels: Labels | null = null;
  /** The vehicle whose arc is shown. */
  private shown: i32 = 0;

  /** `whole` holds the rows, unless there is only one. */
  constructor(instance: Instance, find: i32, rows: Collection[], private whole: Collection | null) {
    super(instance, find, rows);
  }

  study(): bool {
    if (!this.places.length) return false;
    const whole = this.whole;
    const domain = this.instance.finds.domains[this.find];
    const inner = whole === null ? domain : domain.element;
    for (let r = 0; r < this.rows.length; r++) this.pieces.lengths.push(cellOf(this.rows[r].length));
    if (whole !== null && !isConstant(whole.length)) this.pieces.sizes.push(cellOf(whole.length));
    for (let r = 0; whole !== null && whole.keys && r < this.rows.length; r++) {
      if (!isConstant(whole.guards[r])) this.pieces.sizes.push(cellOf(whole.guards[r]));
    }
    if (whole !== null) this.labels = findLabels(this.instance, whole, this.places);
    if (this.labels !== null) this.roles[this.labels!.find] = Role.Companion;
    this.cutAndFindPins();
    this.anchor(this.places[0]);
    const hasRoomForAll = inner.maxSize > this.places.length + 1;
    if (whole === null && hasRoomForAll && !this.rows[0].isInjective && this.openers[0] == this.closers[0]) {
      this.separator = this.openers[0];
    }
    this.nameStopsBut([]);
    const count = this.stops.length;
    this.mayOmit = true;
    if (this.separator != UNDEFINED) this.vehicles = <i32> min(inner.maxSize - count - 1, count);
    else this.longest = <i32> min(inner.maxSize - this.pinned, count);
    if (whole !== null) {
      this.areAlike = !whole.keys;
      this.vehicles = whole.keys ? this.rows.length : <i32> min(domain.maxSize, count);
      const isNeverEmpty = inner.minSize > this.pinned;
      if (!whole.keys) this.fewest = <i32> min(domain.minSize, count) - i32(!isNeverEmpty);
      else if (isNeverEmpty && whole.isWhole) this.fewest = this.vehicles;
    }
    return count > 1 && this.longest > 1 && this.isLocal && this.hasArcAmounts();
  }

  show(vehicle: i32, tail: i32, head: i32): View {
    this.shown = min(vehicle, this.rows.length - 1);
    if (this.separator == UNDEFINED) return this.showIn(this.shown, tail, head);
    const from = tail == DEPOT ? this.separator : this.stops[tail];
    return this.showAt(0, this.middle - 1, from, this.middle, head == DEPOT ? this.separator : this.stops[head]);
  }

  override write(plan: Plan): Value[] {
    const values = new Array<Value>(this.roles.length).fill(UNDEFINED);
    values[this.find] = this.whole === null ? this.joined(plan) : this.collected(plan, this.whole!);
    const labels = this.labels;
    if (labels === null) return values;
    for (let stop = 0; stop < this.stops.length; stop++) labels.put(this.stops[stop], 0);
    for (let v = 1; v < plan.length; v++) {
      for (let i = 0; i < plan[v].length; i++) labels.put(this.stops[plan[v][i]], v);
    }
    values[labels.find] = valueOf(labels.row.form);
    return values;
  }

  override describesStops(find: i32): bool {
    return this.roles[find] == Role.Companion;
  }

  override canTry(form: Form): bool {
    return this.labels === null || !this.labels!.areReadBy(form);
  }

  override read(values: Value[]): Plan {
    const value = values[this.find];
    const whole = this.whole;
    if (whole === null) return this.split(namesIn(value));
    const plan = emptyPlan(this.vehicles);
    const isFunction = whole.sort == Op.TFunction;
    for (let v = 0; v < this.vehicles && (isFunction || v < countOf(value)); v++) {
      const sequence = isFunction ? image(value, keyAt(whole, v), UNDEFINED) : item(value, v);
      if (sequence != UNDEFINED) plan[v] = this.routeOf(min(v, this.rows.length - 1), namesIn(sequence));
    }
    return plan;
  }

  /** The cells are only a sample, so values are written and read without them. */
  lay(_plan: Plan): void {
    unreachable();
  }

  protected trace(): Plan {
    return unreachable();
  }

  protected override besideToken(position: i32, place: Value): Token {
    return position < 0 || this.labels === null ? 0 : this.labels!.put(place, this.shown);
  }

  private joined(plan: Plan): Value {
    const names = this.namesOf(0, plan[0]);
    for (let v = 1; v < plan.length; v++) {
      if (!plan[v].length) continue;
      if (names.length == 2) names.pop();
      for (let i = 0; i < plan[v].length; i++) names.push(this.stops[plan[v][i]]);
      names.push(this.separator);
    }
    return boxOf(Shape.Sequence, names);
  }

  private split(names: Value[]): Plan {
    if (this.separator == UNDEFINED) return [this.routeOf(0, names)];
    const plan = emptyPlan(this.vehicles);
    for (let i = 0, v = 0; i < names.length; i++) {
      if (names[i] != this.separator) plan[v].push(this.stopCalled(names[i]));
      else if (plan[v].length && v + 1 < plan.length) v++;
    }
    return plan;
  }

  private collected(plan: Plan, whole: Collection): Value {
    const items: Value[] = [];
    const least = this.instance.finds.domains[this.find].minSize;
    for (let v = 0; v < plan.length; v++) {
      if (!plan[v].length && !(whole.keys && isConstant(whole.guards[v]))) continue;
      if (whole.sort == Op.TFunction) items.push(keyAt(whole, v));
      items.push(boxOf(Shape.Sequence, this.namesOf(min(v, this.rows.length - 1), plan[v])));
    }
    while (!whole.keys && items.length < min(least, plan.length)) {
      items.push(boxOf(Shape.Sequence, this.namesOf(0, [])));
    }
    if (whole.sort == Op.TFunction) return boxOf(Shape.Function, items);
    if (whole.sort != Op.TMatrix) {
      const shape = whole.sort == Op.TSet ? Shape.Set : whole.sort == Op.TMSet ? Shape.MSet : Shape.Sequence;
      return recanonicalised(boxOf(shape, items));
    }
    const matrix = newMatrix(whole.indices, items.length);
    for (let i = 0; i < items.length; i++) setItem(matrix, i, items[i]);
    return matrix;
  }
}

export function asSequences(instance: Instance, find: i32): Encoding | null {
  const form = instance.finds.forms[find];
  if (!hasKind(form, Kind.Collection) || collectionOf(form).sort == Op.TTuple) return null;
  const whole = collectionOf(form);
  const isAlone = asSequence(form) !== null;
  if (!isAlone && (!whole.members.length || asSequence(whole.members[0]) === null)) return null;
  const rows = isAlone ? [whole] : whole.members.map<Collection>((member: Form) => collectionOf(member));
  const sequences = new Sequences(instance, find, rows, isAlone ? null : whole);
  return sequences.study() ? sequences : null;
}
