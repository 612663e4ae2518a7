/** The finds that help successors to spell routes: where routes begin, the place before each, and each one's vehicle. */
import { expandRanges, inRanges, positionIn } from "../../value/ranges";
import { countOf, item, UNDEFINED, Value } from "../../value/value";
import { placeOfKey } from "../normal/collections";
import { Collection } from "../normal/form";
import { asFlags, asRow, cellAt, findOf, flagAt, hasScalarKeys, put } from "./cells";
import { brokenAmong, DEPOT, SOME_RULES, View } from "./encoding";
import { Facts } from "./facts";
import { Token, tokenOf } from "./pieces";
import { Role } from "./scan";
import { Successors } from "./successors";

function slotOf(row: Collection | null, place: Value): i32 {
  return row === null || place == UNDEFINED ? -1 : placeOfKey(row, place);
}

export class Beside {
  /** Flags of the stops that come first. */
  firsts: Collection | null = null;
  /** The first stop of each vehicle. */
  heads: Collection | null = null;
  previous: Collection | null = null;
  labels: Collection | null = null;
  /** What the labels call each vehicle. */
  names: Value = 0;

  get isEmpty(): bool {
    return this.firsts === null && this.previous === null && !this.tellsVehiclesApart;
  }

  get saysWhatIsFirst(): bool {
    return this.firsts !== null || this.heads !== null || this.previous !== null;
  }

  get tellsVehiclesApart(): bool {
    return this.heads !== null || this.labels !== null;
  }

  takeRoles(roles: Role[]): void {
    const all = [this.firsts, this.heads, this.previous, this.labels];
    for (let i = 0; i < all.length; i++) if (all[i] !== null) roles[findOf(all[i]!.form)] = Role.Companion;
  }

  vehiclesFor(stops: i32): i32 {
    return this.heads !== null ? this.heads!.members.length : this.labels !== null ? countOf(this.names) : stops;
  }

  vehicleOf(place: Value, otherwise: i32): i32 {
    if (this.labels === null || this.heads !== null) return otherwise;
    const label = cellAt(this.labels!, slotOf(this.labels, place));
    return <i32> positionIn(label.ranges, label.value);
  }

  /** Sets the cells at both ends of an arc, and names them to the view. Gives the token of the head's predecessor. */
  show(view: View, vehicle: i32, tail: i32, from: Value, head: i32, to: Value): Token {
    const tailLabel = this.label(from, vehicle);
    const headLabel = this.label(to, vehicle);
    view.tail(tail == DEPOT ? 0 : this.flag(from, false), tailLabel);
    view.head(head == DEPOT ? 0 : this.flag(to, tail == DEPOT), headLabel);
    return this.close(from, to);
  }

  /** For a place that is on no route. */
  rest(place: Value, idle: Value): void {
    this.flag(place, false);
    this.close(idle, place);
    const slot = slotOf(this.labels, place);
    if (slot >= 0) put(this.labels!, slot, cellAt(this.labels!, slot).low);
  }

  lay(vehicle: i32, from: Value, to: Value, isFirst: bool, isLast: bool): void {
    this.label(from, vehicle);
    this.label(to, vehicle);
    this.close(from, to);
    if (!isLast) this.flag(to, isFirst);
    if (isFirst && this.heads !== null) put(this.heads!, vehicle, isLast && !this.heads!.isWhole ? UNDEFINED : to);
  }

  /** Sets the predecessor of a place. */
  close(from: Value, to: Value): Token {
    const slot = slotOf(this.previous, to);
    if (slot < 0) return 0;
    put(this.previous!, slot, from);
    return tokenOf(cellAt(this.previous!, slot));
  }

  private flag(place: Value, isFirst: bool): Token {
    const slot = slotOf(this.firsts, place);
    if (slot < 0) return 0;
    flagAt(this.firsts!, slot).value = i64(isFirst);
    return tokenOf(flagAt(this.firsts!, slot));
  }

  private label(place: Value, vehicle: i32): Token {
    const slot = slotOf(this.labels, place);
    if (slot < 0) return 0;
    put(this.labels!, slot, item(this.names, min(vehicle, countOf(this.names) - 1)));
    return tokenOf(cellAt(this.labels!, slot));
  }
}

function isKeyedByStops(collection: Collection, stops: Value[]): bool {
  for (let i = 0; i < stops.length; i++) {
    if (!hasScalarKeys(collection) || slotOf(collection, stops[i]) < 0) return false;
  }
  return true;
}

/** Whether the find has one value all along a route. */
function isLabel(successors: Successors, row: Collection): bool {
  const stops = successors.stops;
  const tail = cellAt(row, slotOf(row, stops[0]));
  const head = cellAt(row, slotOf(row, stops[1]));
  const facts = new Facts(successors.instance, successors.roles).gather(successors.show(0, 0, 1).across);
  const isSame = facts.has(tail.number, head.number, 0) && facts.has(head.number, tail.number, 0);
  return isSame && tail.high - tail.low < stops.length - 1;
}

/** Whether the rules on a find and the successors hold better when it is what `trial` says than when it is all alike. */
function isBorneOut(successors: Successors, trial: Beside, collection: Collection, mustAllHold: bool): bool {
  const find = findOf(collection.form);
  const plain = successors.beside;
  const vehicles = successors.vehicles;
  const areAlike = successors.areAlike;
  const without = successors.rules(SOME_RULES);
  successors.roles[find] = Role.Companion;
  successors.beside = trial;
  if (trial.heads !== null) {
    successors.vehicles = collection.members.length;
    successors.areAlike = false;
  }
  const rules = successors.rules(SOME_RULES);
  const plan = successors.spread();
  successors.lay(plan);
  const broken = brokenAmong(rules);
  const isClean = !mustAllHold || broken == brokenAmong(without);
  for (let i = 0; i < collection.members.length; i++) {
    if (trial.firsts !== null) flagAt(collection, i).value = 1;
    else put(collection, i, successors.stops[plan[0][1]]);
  }
  const isBetter = broken < brokenAmong(rules);
  successors.roles[find] = Role.Follower;
  successors.beside = plain;
  successors.vehicles = vehicles;
  successors.areAlike = areAlike;
  return isClean && isBetter;
}

/** For successors that have been studied with nothing beside them. */
export function findBeside(successors: Successors): Beside {
  const beside = new Beside();
  const forms = successors.instance.finds.forms;
  const stops = successors.stops;
  const hasNoStarts = !successors.starts.length;
  for (let find = 0; find < forms.length; find++) {
    if (find == successors.find) continue;
    const trial = new Beside();
    const flags = trial.firsts = asFlags(forms[find]);
    if (flags !== null && hasNoStarts && isKeyedByStops(flags, stops) && isBorneOut(successors, trial, flags, true)) {
      beside.firsts = flags;
      continue;
    }
    trial.firsts = null;
    const row = asRow(forms[find]);
    if (row === null) continue;
    const ranges = cellAt(row, 0).ranges;
    const isByStop = isKeyedByStops(row, stops);
    if (isByStop && isLabel(successors, row)) {
      beside.labels = row;
      beside.names = expandRanges(ranges);
    } else if (inRanges(ranges, stops[0]) && inRanges(ranges, stops[stops.length - 1])) {
      trial.previous = row;
      if (isByStop && isBorneOut(successors, trial, row, true)) beside.previous = row;
      else if (hasNoStarts && row.members.length <= stops.length) {
        trial.previous = null;
        trial.heads = row;
        if (isBorneOut(successors, trial, row, isByStop)) beside.heads = row;
      }
    }
  }
  return beside;
}
