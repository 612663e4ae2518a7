/**
 * Routes in rows of fixed length: a tour, a row for each vehicle that is padded or has a length beside it, or one giant
 * tour in which the depot, or copies of it, stand between the routes.
 */
import { Op } from "../../generated/op";
import { UNDEFINED, Value } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import { Cell, cellOf, Collection, Form, hasKind, isConstant, isOpaque, Kind, nodeOf } from "../normal/form";
import { Instance } from "../normal/instance";
import { Reads } from "../normal/reads";
import { asRow, cellAt, FEWEST_PLACES, heldAt, put, rowsOf } from "./cells";
import { DEPOT, emptyPlan, Encoding, Plan, View } from "./encoding";
import { Lineup } from "./lineup";
import { Role } from "./scan";

class Rows extends Lineup {
  /** What stands where no stop does. UNDEFINED is one for a partial function. */
  private filler: Value = UNDEFINED;
  private isPadded: bool = false;
  /** The copies of the depot in a giant tour. */
  private copies: Value[] = [];

  /** `lengths` has a cell for each row, or is empty. */
  constructor(instance: Instance, find: i32, rows: Collection[], private lengths: Cell[]) {
    super(instance, find, rows);
    if (lengths.length) this.roles[lengths[0].find] = Role.Companion;
    this.pieces.lengths = lengths;
  }

  study(): bool {
    const places = this.places;
    const isSingle = this.rows.length == 1;
    const excepted = this.excepted();
    const isPermutation = isSingle && this.positions == places.length && this.rows[0].isWhole &&
      excepted == UNDEFINED && !this.lengths.length;
    if (!places.length || !isPermutation && !this.isKeptDistinct()) return false;
    this.cutAndFindPins();
    if (isPermutation) this.studyPermutation();
    else this.studyPadding(excepted);
    if (!isSingle) this.vehicles = this.rows.length;
    if (!this.isGiant) this.longest = this.positions - this.pinned;
    this.areAlike = isSingle && !this.copies.length;
    return this.stops.length > 1 && this.longest > 1 && this.isLocal && this.hasArcAmounts();
  }

  show(vehicle: i32, tail: i32, head: i32): View {
    const r = min(vehicle, this.rows.length - 1);
    const middle = this.middle;
    if (tail == DEPOT && this.isGiant) {
      return this.showAt(r, middle - 1, this.before(vehicle), middle, this.stops[head]);
    }
    if (head != DEPOT || !this.isGiant && !this.isPadded) return this.showIn(r, tail, head);
    return this.showAt(
      r,
      middle - 1,
      this.stops[tail],
      middle,
      this.isGiant ? this.before(vehicle + 1) : this.restOf(r),
    );
  }

  lay(plan: Plan): void {
    for (let r = 0; r < this.rows.length; r++) {
      const names = this.isGiant ? this.giantTour(plan) : this.namesOf(r, plan[r]);
      if (this.lengths.length) this.lengths[r].value = names.length;
      for (let i = 0; i < this.positions; i++) put(this.rows[r], i, i < names.length ? names[i] : this.restOf(r));
    }
  }

  protected trace(): Plan {
    const plan = emptyPlan(this.vehicles);
    for (let r = 0; r < this.rows.length; r++) {
      const names = new Array<Value>(this.lengths.length ? <i32> this.lengths[r].value : this.positions);
      for (let i = 0; i < names.length; i++) names[i] = heldAt(this.rows[r], i);
      if (this.isGiant) this.split(names, plan);
      else plan[r] = this.routeOf(r, names);
    }
    return plan;
  }

  private get isGiant(): bool {
    return this.rows.length == 1 && this.vehicles > 1;
  }

  protected override restOf(r: i32): Value {
    return this.closers[r] != UNDEFINED && !this.lengths.length ? this.closers[r] : this.filler;
  }

  /** The depot that a vehicle's route follows in a giant tour. */
  private before(vehicle: i32): Value {
    const count = this.copies.length;
    return count ? this.copies[(vehicle + count - i32(this.openers[0] == UNDEFINED)) % count] : this.filler;
  }

  private studyPermutation(): void {
    this.nameStops(this.places, []);
    const copies = this.breaksInChains();
    this.anchor(copies.length ? copies[0] : this.places[0]);
    const opener = this.openers[0];
    if (opener != UNDEFINED) this.copies.push(opener);
    for (let i = 0; i < copies.length; i++) {
      if (copies[i] != opener && copies[i] != this.closers[0]) this.copies.push(copies[i]);
    }
    this.vehicles = this.copies.length + i32(opener == UNDEFINED);
    if (this.vehicles == 1) this.copies = [];
    this.nameStopsBut(this.copies);
  }

  private studyPadding(excepted: Value): void {
    const places = this.places;
    const isSingle = this.rows.length == 1;
    const opener = this.openers[0];
    this.mayOmit = true;
    if (this.rows[0].isWhole) this.filler = excepted != UNDEFINED ? excepted : opener != UNDEFINED ? opener : places[0];
    // Such a tour names its first place again at the end.
    const isClosed = isSingle && excepted == UNDEFINED && this.positions == places.length + 1 && !this.lengths.length;
    if (isClosed) this.openers[0] = this.closers[0] = this.filler;
    this.isPadded = !isClosed && !this.lengths.length;
    this.nameStopsBut(this.lengths.length && excepted == UNDEFINED && places[0] ? [] : [this.filler]);
    if (isSingle && this.isPadded) this.vehicles = max(this.positions - this.pinned - this.stops.length + 1, 1);
  }

  private giantTour(plan: Plan): Value[] {
    const names: Value[] = [];
    if (this.openers[0] != UNDEFINED) names.push(this.openers[0]);
    for (let v = 0, routes = 0; v < plan.length; v++) {
      if (!plan[v].length && !this.copies.length) continue;
      if (routes++) names.push(this.before(v));
      for (let i = 0; i < plan[v].length; i++) names.push(this.stops[plan[v][i]]);
    }
    return names;
  }

  private split(names: Value[], plan: Plan): void {
    const start = this.isCyclic ? max(names.indexOf(this.openers[0]), 0) : 0;
    for (let i = 0, v = 0; i < names.length; i++) {
      const name = names[(start + i) % names.length];
      if (this.stopCalled(name) != DEPOT) plan[v].push(this.stopCalled(name));
      else if (this.copies.includes(name)) v = this.copies.indexOf(name) + i32(this.openers[0] == UNDEFINED);
      else if (plan[v].length && v + 1 < plan.length) v++;
    }
  }

  /** The value that an `alldifferent_except` of these cells lets repeat, or UNDEFINED. */
  private excepted(): Value {
    const conjuncts = this.instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) {
      const form = conjuncts[i].form;
      if (!isApplicationOf(form, Op.AllDiffExcept) || !isConstant(nodeOf(form).arg(1))) continue;
      if (this.shareRead(form, new Reads()) > 0.5) return nodeOf(form).arg(1);
    }
    return UNDEFINED;
  }

  /** Whether something could keep a place from coming twice. A roster has rows like these, but nothing of that kind. */
  private isKeptDistinct(): bool {
    if (this.rows.length * this.positions < this.places.length - 1 && this.rows.length > 1) return false;
    const conjuncts = this.instance.conjuncts;
    const reads = new Reads();
    let spanning = 0;
    for (let i = 0; i < conjuncts.length; i++) {
      const form = conjuncts[i].form;
      if (isOpaque(form)) return true;
      if (this.shareRead(form, reads) <= 0.5) continue;
      if (hasKind(form, Kind.Apply) || ++spanning >= this.places.length - 2) return true;
    }
    return this.rows.length == 1 && this.rows[0].isInjective;
  }

  private shareRead(form: Form, reads: Reads): f64 {
    const cells = reads.of(form).expanded().cells;
    let count = 0;
    for (let i = 0; i < cells.length; i++) count += i32(cells[i].find == this.find);
    return <f64> count / <f64> (this.rows.length * this.positions);
  }
}

/** The cells of a find that could count the positions in use in each row; or none. */
function lengthsIn(form: Form, rows: Collection[]): Cell[] {
  const row = asRow(form);
  const cells: Cell[] = [];
  if (hasKind(form, Kind.Cell)) cells.push(cellOf(form));
  for (let i = 0; row !== null && i < row.members.length; i++) cells.push(cellAt(row, i));
  return cells.length == rows.length && cells[0].high == rows[0].members.length && cells[0].low <= 2 ? cells : [];
}

export function asRows(instance: Instance, find: i32): Encoding | null {
  const forms = instance.finds.forms;
  const row = asRow(forms[find]);
  const rows = row === null ? rowsOf(forms[find]) : [row];
  if (!rows.length || rows[0].members.length < FEWEST_PLACES) return null;
  const plain = new Rows(instance, find, rows, []);
  if (plain.study()) return plain;
  for (let other = 0; other < forms.length; other++) {
    const lengths = lengthsIn(forms[other], rows);
    if (other == find || !lengths.length) continue;
    const counted = new Rows(instance, find, rows, lengths);
    if (counted.study()) return counted;
  }
  return null;
}
