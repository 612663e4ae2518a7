/** One order of all the stops, and beside it what cuts that into routes: flags, or a vehicle for each stop or position. */
import { expandRanges, positionIn } from "../../value/ranges";
import { countOf, item, UNDEFINED, Value } from "../../value/value";
import { placeOfKey } from "../normal/collections";
import { Cell, Collection } from "../normal/form";
import { Instance } from "../normal/instance";
import {
  asFlags,
  asRow,
  cellAt,
  FEWEST_PLACES,
  findOf,
  flagAt,
  hasScalarKeys,
  heldAt,
  keyAt,
  placesOf,
  put,
} from "./cells";
import { amountOf, DEPOT, emptyPlan, Encoding, Plan, View } from "./encoding";
import { Lineup } from "./lineup";
import { Token, tokenOf } from "./pieces";
import { Role } from "./scan";

/** How many sets of four stops are tried, to tell a sum of two ends from a distance. */
const TRIALS = 8;

abstract class CutOrder extends Lineup {
  constructor(instance: Instance, find: i32, row: Collection, protected beside: Collection) {
    super(instance, find, [row]);
    this.roles[findOf(beside.form)] = Role.Companion;
  }

  prepare(): void {
    this.cutAndFindPins();
    this.isCyclic = false;
    this.openers[0] = this.closers[0] = UNDEFINED;
    this.nameStopsBut([]);
  }

  /** Whether neighbours pay for the way between them, but only if there is no cut there. */
  fits(): bool {
    return this.isLocal && this.paysForArcs(false) && !this.paysForArcs(true);
  }

  show(vehicle: i32, tail: i32, head: i32): View {
    const middle = this.middle;
    const last = this.positions - 1;
    if (tail == DEPOT) this.mark(-1, DEPOT, vehicle, 0, head, vehicle);
    else if (head == DEPOT) this.mark(last, tail, vehicle, -1, DEPOT, vehicle);
    else this.mark(middle - 1, tail, vehicle, middle, head, vehicle);
    return this.showIn(0, tail, head);
  }

  lay(plan: Plan): void {
    let position = -1;
    let previous = DEPOT;
    let driver = 0;
    for (let v = 0; v < plan.length; v++) {
      for (let i = 0; i < plan[v].length; i++) {
        this.mark(position, previous, driver, position + 1, plan[v][i], v);
        put(this.rows[0], ++position, this.stops[previous = plan[v][i]]);
        driver = v;
      }
    }
    this.mark(position, previous, driver, -1, DEPOT, driver);
  }

  protected trace(): Plan {
    const plan = emptyPlan(this.vehicles);
    for (let i = 0, v = 0; i < this.positions; i++) {
      const stop = this.stopCalled(heldAt(this.rows[0], i));
      plan[v = this.vehicleAt(i, stop, v)].push(stop);
    }
    return plan;
  }

  /** Sets the companion for two neighbours, each a position (-1 outside the row), a stop and a vehicle. */
  protected abstract mark(from: i32, tail: i32, tailVehicle: i32, to: i32, head: i32, headVehicle: i32): void;

  protected abstract vehicleAt(position: i32, stop: i32, previous: i32): i32;

  private paysForArcs(isCut: bool): bool {
    const count = this.stops.length;
    for (let i = 0; i < TRIALS; i++) {
      const a = i % count;
      const b = (i + 1) % count;
      const c = (i + 2) % count;
      const d = (i + 3) % count;
      if (this.amount(a, b, isCut) + this.amount(c, d, isCut) != this.amount(a, d, isCut) + this.amount(c, b, isCut)) {
        return true;
      }
    }
    return false;
  }

  private amount(tail: i32, head: i32, isCut: bool): f64 {
    this.mark(this.middle - 1, tail, 0, this.middle, head, i32(isCut));
    const across = this.showIn(0, tail, head).across;
    let amount: f64 = 0;
    for (let i = 0; i < this.pieces.objectives.length; i++) amount += amountOf(across, this.pieces.objectives[i]);
    return amount;
  }
}

class Flagged extends CutOrder {
  /** Whether a flag is of the position after its cut or the one before, and what it holds where there is a cut. */
  isOfStart: bool = true;
  cut: i64 = 1;

  protected mark(from: i32, _tail: i32, tailVehicle: i32, to: i32, _head: i32, headVehicle: i32): void {
    const flag = this.flagBetween(from, to);
    if (flag !== null) flag.value = from < 0 || to < 0 || tailVehicle != headVehicle ? this.cut : 1 - this.cut;
  }

  protected vehicleAt(position: i32, _stop: i32, previous: i32): i32 {
    const flag = position ? this.flagBetween(position - 1, position) : null;
    return previous + i32(flag !== null && flag.value == this.cut);
  }

  protected override betweenToken(from: i32, to: i32): Token {
    const flag = this.flagBetween(from, to);
    return flag === null ? 0 : tokenOf(flag);
  }

  private flagBetween(from: i32, to: i32): Cell | null {
    const position = this.isOfStart ? to : from;
    const place = position < 0 ? -1 : placeOfKey(this.beside, keyAt(this.rows[0], position));
    return place < 0 ? null : flagAt(this.beside, place);
  }
}

class Labelled extends CutOrder {
  isByStop: bool = false;
  labels: Value = 0;

  override describesStops(find: i32): bool {
    return this.isByStop && this.roles[find] == Role.Companion;
  }

  protected mark(from: i32, tail: i32, tailVehicle: i32, to: i32, head: i32, headVehicle: i32): void {
    if (from >= 0) this.labelOf(from, this.stops[tail]).value = item(this.labels, tailVehicle);
    if (to >= 0) this.labelOf(to, this.stops[head]).value = item(this.labels, headVehicle);
  }

  protected vehicleAt(position: i32, stop: i32, _previous: i32): i32 {
    const label = this.labelOf(position, this.stops[stop]);
    return <i32> positionIn(label.ranges, label.value);
  }

  protected override besideToken(position: i32, place: Value): Token {
    return position < 0 ? 0 : tokenOf(this.labelOf(position, place));
  }

  private labelOf(position: i32, place: Value): Cell {
    return cellAt(this.beside, this.isByStop ? placeOfKey(this.beside, place) : position);
  }
}

function withFlags(instance: Instance, find: i32, row: Collection, flags: Collection): Encoding | null {
  if (abs(flags.members.length - row.members.length) > 1 || !hasScalarKeys(flags)) return null;
  const order = new Flagged(instance, find, row, flags);
  order.prepare();
  order.vehicles = order.stops.length;
  for (let way = 0; way < 4; way++) {
    order.isOfStart = !(way & 1);
    order.cut = i64(way < 2);
    if (order.fits()) return order;
  }
  return null;
}

function withLabels(instance: Instance, find: i32, row: Collection, labels: Collection): Encoding | null {
  const label = cellAt(labels, 0);
  const count = row.members.length;
  if (labels.members.length != count || !labels.isWhole || labels.isInjective) return null;
  if (label.high == label.low || label.high - label.low >= count) return null;
  const order = new Labelled(instance, find, row, labels);
  order.prepare();
  order.labels = expandRanges(label.ranges);
  order.vehicles = countOf(order.labels);
  order.areAlike = false;
  order.isByStop = order.pieces.isLookedUp[label.find];
  for (let i = 0; order.isByStop && i < count; i++) if (placeOfKey(labels, order.stops[i]) < 0) return null;
  return order.fits() ? order : null;
}

export function asCutOrder(instance: Instance, find: i32): Encoding | null {
  const forms = instance.finds.forms;
  const row = asRow(forms[find]);
  if (row === null || !row.isWhole || row.members.length <= FEWEST_PLACES) return null;
  if (placesOf(cellAt(row, 0)).length != row.members.length) return null;
  for (let other = 0; other < forms.length; other++) {
    if (other == find) continue;
    const flags = asFlags(forms[other]);
    const labels = asRow(forms[other]);
    let order: Encoding | null = flags === null ? null : withFlags(instance, find, row, flags);
    if (order === null && labels !== null) order = withLabels(instance, find, row, labels);
    if (order !== null) return order;
  }
  return null;
}
