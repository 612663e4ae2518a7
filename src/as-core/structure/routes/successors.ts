/**
 * Routes as the place that comes after each. Predecessors are the same with every route turned round. A route ends at
 * a place that has no successor, at a depot or at a copy of one; how it begins is in `beside.ts`.
 */
import { Op } from "../../generated/op";
import { UNDEFINED, Value } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import { placeOfKey } from "../normal/collections";
import { Collection, isOpaque } from "../normal/form";
import { Instance } from "../normal/instance";
import { Beside, findBeside } from "./beside";
import { asRow, cellAt, FEWEST_PLACES, findOf, heldAt, keyAt, placesOf, put } from "./cells";
import { brokenAmong, DEPOT, emptyPlan, Encoding, Plan, SOME_RULES, View } from "./encoding";
import { Facts } from "./facts";
import { tokenOf, tokenOfName, tokenOfValue } from "./pieces";

export class Successors extends Encoding {
  /** For each vehicle, the place that it leaves from. Empty if no cell of the row says where a route begins. */
  starts: Value[] = [];
  /** For each vehicle, or one for all. UNDEFINED ends a route in a partial function. */
  ends: Value[] = [];
  /** What a stop on no route has for a successor, if not itself. */
  private idle: Value[] = [];
  /** Where each stop is in the row. */
  private slots: i32[] = [];
  /** Where pieces ask whether anything leads to a stop: the one stop that may lead to another, or DEPOT. */
  private leader: i32 = DEPOT;
  private isLaid: bool = true;

  constructor(instance: Instance, find: i32, private row: Collection, public beside: Beside) {
    super(instance, find);
    beside.takeRoles(this.roles);
    this.pieces.isFiledByValue = true;
    this.pieces.isFiledByName = !beside.saysWhatIsFirst;
    this.pieces.scan.noteRow(row);
    if (beside.heads !== null) this.pieces.scan.noteRow(beside.heads!);
  }

  study(): bool {
    const row = this.row;
    const values = placesOf(cellAt(row, 0));
    const places: Value[] = [];
    const terminals: Value[] = [];
    for (let i = 0; i < values.length; i++) (placeOfKey(row, values[i]) < 0 ? terminals : places).push(values[i]);
    if (places.length < FEWEST_PLACES || 2 * places.length < max(values.length, row.members.length)) return false;
    if (!row.isWhole) terminals.push(UNDEFINED);
    this.pieces.cut();
    this.nameSlots(places, []);
    if (!this.isChained()) return false;
    for (let i = 0; i < row.members.length; i++) if (!places.includes(keyAt(row, i))) this.starts.push(keyAt(row, i));
    this.findDepots(terminals);
    this.nameSlots(places, this.starts.concat(this.ends));
    if (this.stops.length < 2) return false;
    this.vehicles = this.starts.length ? this.starts.length : this.beside.vehiclesFor(this.stops.length);
    this.areAlike = !this.starts.length && !this.beside.tellsVehiclesApart;
    this.mayOmit = this.idle.length > 0 || this.linksOn(0, 0, new Facts(this.instance, this.roles)) >= 0;
    return this.hasArcAmounts();
  }

  /** Whether two stops may not have the same successor, as they may have the same parent in a tree. */
  isInjective(): bool {
    if (this.row.isInjective || this.beside.previous !== null) return true;
    const conjuncts = this.instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) if (isApplicationOf(conjuncts[i].form, Op.Inverse)) return true;
    const route = this.spread()[0];
    return route.length > 2 && this.mindsSuccessor(route[0], this.stops[route[2]]);
  }

  /** Routes between copies of a depot either close one by one, or join into one round. */
  override choose(variant: i32): void {
    const count = this.starts.length;
    for (let v = 0; this.variants > 1 && v < count; v++) this.ends[v] = this.starts[(v + 1 - variant) % count];
  }

  override describesStops(find: i32): bool {
    return this.beside.labels !== null && findOf(this.beside.labels!.form) == find;
  }

  show(vehicle: i32, tail: i32, head: i32): View {
    const beside = this.beside;
    const v = min(vehicle, this.vehicles - 1);
    const from = tail == DEPOT ? this.startOf(v) : unchecked(this.stops[tail]);
    const to = head == DEPOT ? this.endOf(v) : unchecked(this.stops[head]);
    const row = tail != DEPOT || this.starts.length ? this.row : beside.heads;
    const slot = tail != DEPOT ? unchecked(this.slots[tail]) : this.starts.length ? placeOfKey(this.row, from) : v;
    const previous = beside.isEmpty ? 0 : beside.show(this.view, v, tail, from, head, to);
    if (this.pieces.hasNameTokens && this.ends.length && !this.starts.length) this.isolate(v, tail, head);
    if (row === null) return this.view.arc(0, 0, previous);
    put(row, slot, to);
    const cell = cellAt(row, slot);
    return this.view.arc(tokenOf(cell), this.pieces.hasValueTokens ? tokenOfValue(cell, to) : 0, previous);
  }

  lay(plan: Plan): void {
    const row = this.row;
    this.isLaid = true;
    for (let i = 0; i < row.members.length; i++) {
      const pin = this.pieces.pinOf(cellAt(row, i));
      const idle = this.idle.length ? this.idle[0] : keyAt(row, i);
      put(row, i, pin != UNDEFINED ? pin : idle);
      this.beside.rest(keyAt(row, i), idle);
    }
    for (let v = plan.length - 1; v >= 0; v--) {
      const route = plan[v];
      let from = this.startOf(v);
      for (let i = 0; i <= route.length; i++) {
        const to = i < route.length ? this.stops[route[i]] : this.endOf(v);
        const slot = from == UNDEFINED ? -1 : placeOfKey(row, from);
        if (slot >= 0 && (route.length || this.starts.length)) put(row, slot, to);
        if (route.length || !this.areAlike) this.beside.lay(v, from, to, !i, i == route.length);
        from = to;
      }
    }
    for (let v = 0; v < this.ends.length && this.starts.length; v++) {
      const end = this.ends[v];
      const slot = end == UNDEFINED || this.starts.includes(end) ? -1 : placeOfKey(row, end);
      if (slot >= 0) this.beside.close(end, heldAt(row, slot));
    }
  }

  protected trace(): Plan {
    const count = this.stops.length;
    const plan = emptyPlan(this.vehicles);
    const isReached = new StaticArray<bool>(count);
    for (let stop = 0; stop < count; stop++) if (this.after(stop) != DEPOT) isReached[this.after(stop)] = true;
    for (let v = 0, next = 0; v < this.vehicles; v++) {
      let stop = DEPOT;
      if (this.starts.length) stop = this.stopCalled(heldAt(this.row, placeOfKey(this.row, this.starts[v])));
      else if (this.beside.heads !== null) stop = this.stopCalled(heldAt(this.beside.heads!, v));
      else {
        while (next < count && isReached[next]) next++;
        if (next < count) stop = next++;
      }
      if (stop == DEPOT) continue;
      const route = plan[this.starts.length ? v : this.beside.vehicleOf(this.stops[stop], v)];
      for (; stop != DEPOT && route.length < count; stop = this.after(stop)) route.push(stop);
    }
    return plan;
  }

  /** Sends every other stop straight home, and adds the pieces that name the head to the view. */
  private isolate(vehicle: i32, tail: i32, head: i32): void {
    for (let i = 0; this.isLaid && i < this.row.members.length; i++) put(this.row, i, this.endOf(vehicle));
    if (!this.isLaid && this.leader != DEPOT) put(this.row, this.slots[this.leader], this.endOf(vehicle));
    this.isLaid = false;
    this.leader = tail;
    this.view.nameHead(head == DEPOT ? 0 : tokenOfName(this.stops[head]));
  }

  private after(stop: i32): i32 {
    return this.stopCalled(heldAt(this.row, this.slots[stop]));
  }

  private startOf(vehicle: i32): Value {
    return this.starts.length ? this.starts[vehicle] : this.endOf(vehicle);
  }

  private endOf(vehicle: i32): Value {
    return this.ends[vehicle % this.ends.length];
  }

  private nameSlots(places: Value[], depots: Value[]): void {
    this.nameStops(places, depots);
    this.slots = new Array<i32>(this.stops.length);
    for (let i = 0; i < this.slots.length; i++) this.slots[i] = placeOfKey(this.row, this.stops[i]);
  }

  /** Whether some follower goes from place to place, without which nothing rules out separate loops. */
  private isChained(): bool {
    const scan = this.pieces.scan;
    const conjuncts = this.instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) {
      if (isOpaque(conjuncts[i].form)) continue;
      scan.of(conjuncts[i].form);
      if (scan.isWide && scan.followers.length == 2 && scan.followers[0].find == scan.followers[1].find) return true;
      const isLink = scan.looksUp || scan.followers.length > 1;
      for (let j = 0; isLink && j < min(scan.spelling.length, 2); j++) if (scan.isOrder(scan.spelling[j])) return true;
    }
    return false;
  }

  private findDepots(terminals: Value[]): void {
    const breaks = this.breaksInChains();
    const facts = new Facts(this.instance, this.roles);
    for (let stop = 0; stop < this.stops.length; stop++) {
      const pin = this.pieces.pinOf(cellAt(this.row, this.slots[stop]));
      if (pin == UNDEFINED) continue;
      const next = this.stopCalled(pin);
      if (next != DEPOT && !breaks.includes(pin) && this.linksOn(stop, next, facts) >= this.usualLinks) continue;
      this.ends.push(this.stops[stop]);
      if (next != DEPOT && !breaks.includes(pin)) breaks.push(pin);
    }
    if (this.ends.length) {
      for (let stop = 0; stop < this.stops.length; stop++) {
        const place = this.stops[stop];
        if (breaks.includes(place) && !this.ends.includes(place)) this.starts.push(place);
      }
    } else if (terminals.length && (this.starts.length || !breaks.length)) this.ends = terminals;
    else {
      this.idle = terminals;
      this.closeAt(breaks.length ? breaks : [this.stops[0]]);
    }
  }

  /** For depots that are places like any other. */
  private closeAt(depots: Value[]): void {
    this.starts = depots;
    this.ends = depots.slice();
    if (depots.length > 1) this.variants = 2;
    this.choose(0);
    this.nameSlots(this.stops, depots);
    if (depots.length > 1 || this.stops.length < 2 || this.idle.length || this.row.isInjective) return;
    if (!this.mindsSuccessor(this.spread()[0][0], depots[0], true)) this.starts = [];
  }

  /** Whether more rules are broken once the first stop of a route that has them all goes on to this place. */
  private mindsSuccessor(stop: i32, place: Value, isOfDepot: bool = false): bool {
    const rules = this.rules(SOME_RULES);
    this.lay(this.spread());
    const broken = brokenAmong(rules);
    put(this.row, this.slots[stop], place);
    return brokenAmong(rules) > broken || isOfDepot && !rules.length;
  }
}

export function asSuccessors(instance: Instance, find: i32): Encoding | null {
  const row = asRow(instance.finds.forms[find]);
  if (row === null) return null;
  let successors = new Successors(instance, find, row, new Beside());
  if (!successors.study()) return null;
  const beside = findBeside(successors);
  if (!beside.isEmpty) {
    successors = new Successors(instance, find, row, beside);
    if (!successors.study()) return null;
  }
  return successors.isInjective() ? successors : null;
}
