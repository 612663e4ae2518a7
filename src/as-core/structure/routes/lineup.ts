/** What routes that are written position by position have in common: rows of cells, perhaps with a depot at an end. */
import { UNDEFINED, Value } from "../../value/value";
import { Cell, Collection, Form } from "../normal/form";
import { Instance } from "../normal/instance";
import { cellAt, keyAt, placesOf, put } from "./cells";
import { DEPOT, Encoding, View } from "./encoding";
import { OPEN } from "./partial";
import { Token, tokenOf } from "./pieces";

/** A depot and three stops. */
const TRIED_POSITIONS = 4;

export abstract class Lineup extends Encoding {
  /** For each row, the depot that stands in its first position and in its last, or UNDEFINED. */
  protected openers: Value[] = [];
  protected closers: Value[] = [];
  protected places: Value[];
  /** Whether the last position leads back to the first. */
  protected isCyclic: bool = false;
  /** What filled the rows in the last trial. */
  private lastRest: Value = OPEN;

  constructor(instance: Instance, find: i32, protected rows: Collection[]) {
    super(instance, find);
    this.places = placesOf(cellAt(rows[0], 0));
    this.positions = this.pieces.length = rows[0].members.length;
    for (let r = 0; r < rows.length; r++) {
      this.pieces.scan.noteRow(rows[r]);
      for (let i = 0; i < this.positions; i++) this.pieces.positions[cellAt(rows[r], i).number] = i;
    }
  }

  /** Whether what it pays for is neighbours. A quadratic assignment pays for all pairs. */
  get isLocal(): bool {
    return 2 * this.pieces.farTerms <= this.pieces.nearTerms;
  }

  /** Whether a condition on these cells could tell one trial from another: it reads the first row, near its start. */
  isTried(cells: Cell[]): bool {
    const first = cellAt(this.rows[0], 0).number;
    const reach = min(this.positions, TRIED_POSITIONS);
    let count = 0;
    for (let i = 0; i < cells.length; i++) {
      const position = this.pieces.positions[cells[i].number];
      count += i32(
        position >= 0 && position < reach && cells[i].number >= first &&
          cells[i].number <= cellAt(this.rows[0], reach - 1).number,
      );
    }
    return count > 1;
  }

  /** Whether a trial sets all that a condition reads of the routes. */
  canTry(_form: Form): bool {
    return true;
  }

  /** Sets a route of up to three stops, and on a second vehicle one of `other`. A DEPOT is left out. */
  layTrial(a: i32, b: i32, c: i32, other: i32): void {
    const stops = [a, b, c].filter((stop: i32) => stop != DEPOT);
    let spare = 0;
    while (stops.includes(spare) || spare == other) spare++;
    const rest = this.mayOmit || spare >= this.stops.length ? this.restOf(0) : this.stops[spare];
    const sizes = this.pieces.sizes;
    for (let i = 0; i < sizes.length; i++) {
      sizes[i].value = sizes[i].high > 1 && other == DEPOT ? 1 : min(sizes[i].high, 2);
    }
    // Trials differ only in how the first two rows begin.
    const isAlike = this.lastRest == rest;
    const rows = isAlike ? min(this.rows.length, 2) : this.rows.length;
    const positions = isAlike ? min(this.positions, TRIED_POSITIONS + 1) : this.positions;
    this.lastRest = rest;
    for (let r = 0; r < rows; r++) {
      const names = this.namesOf(r, !r ? stops : r == 1 && other != DEPOT ? [other] : []);
      const isCounted = this.pieces.lengths.length > 0;
      if (isCounted) this.pieces.lengths[r].value = min(names.length, this.positions);
      const filled = isCounted ? min(names.length, positions) : positions;
      for (let i = 0; i < filled; i++) {
        put(this.rows[r], i, i < names.length ? names[i] : rest);
      }
    }
  }

  /** What stands in a row after its route. */
  protected restOf(_r: i32): Value {
    return this.places[0];
  }

  /** How many positions of a row its depots take. */
  protected get pinned(): i32 {
    return i32(this.openers[0] != UNDEFINED) + i32(this.closers[0] != UNDEFINED);
  }

  /** The position of the head of an arc that is at neither end. */
  protected get middle(): i32 {
    return this.positions >> 1;
  }

  protected cutAndFindPins(): void {
    const pieces = this.pieces;
    const last = this.positions - 1;
    pieces.cut();
    for (let r = 0; r < this.rows.length; r++) {
      this.openers.push(pieces.pinOf(cellAt(this.rows[r], 0)));
      this.closers.push(pieces.pinOf(cellAt(this.rows[r], last)));
    }
    const closing = pieces.under(tokenOf(cellAt(this.rows[0], 0)) + tokenOf(cellAt(this.rows[0], last)));
    for (let i = 0; closing !== null && i < closing.length; i++) if (pieces.counts(closing[i])) this.isCyclic = true;
  }

  /** A round trip may start anywhere, so one that has no depot is given one. */
  protected anchor(place: Value): void {
    if (this.isCyclic && this.rows.length == 1 && !this.pinned) this.openers[0] = place;
  }

  protected nameStopsBut(depots: Value[]): void {
    this.nameStops(this.places, depots.concat(this.openers).concat(this.closers));
    const last = this.positions - 1;
    this.pieces.keepLimitsOver(i32(this.openers[0] != UNDEFINED), last - i32(this.closers[0] != UNDEFINED));
  }

  /** Shows an arc of a row that holds one route from end to end. */
  protected showIn(r: i32, tail: i32, head: i32): View {
    const last = this.positions - 1;
    const opener = this.openers[r];
    const closer = this.closers[r];
    if (tail == DEPOT) {
      if (opener != UNDEFINED) return this.showAt(r, 0, opener, 1, this.stops[head]);
      return this.showAt(r, this.isCyclic && closer != UNDEFINED ? last : -1, closer, 0, this.stops[head]);
    }
    if (head == DEPOT) {
      if (closer != UNDEFINED) return this.showAt(r, last - 1, this.stops[tail], last, closer);
      return this.showAt(r, last, this.stops[tail], this.isCyclic && opener != UNDEFINED ? 0 : -1, opener);
    }
    return this.showAt(r, this.middle - 1, this.stops[tail], this.middle, this.stops[head]);
  }

  /** A position of -1 is outside the row. */
  protected showAt(r: i32, from: i32, tail: Value, to: i32, head: Value): View {
    const row = this.rows[r];
    const view = this.view;
    if (from >= 0) put(row, from, tail);
    if (to >= 0) put(row, to, head);
    view.tailKey = from < 0 ? UNDEFINED : keyAt(row, from);
    view.headKey = to < 0 ? UNDEFINED : keyAt(row, to);
    view.tail(from < 0 ? 0 : tokenOf(cellAt(row, from)), this.besideToken(from, tail));
    view.head(to < 0 ? 0 : tokenOf(cellAt(row, to)), this.besideToken(to, head));
    return view.arc(this.betweenToken(from, to));
  }

  /** For a companion's cell that goes with one end of the arc, and one that goes with the arc. */
  protected besideToken(_position: i32, _place: Value): Token {
    return 0;
  }

  protected betweenToken(_from: i32, _to: i32): Token {
    return 0;
  }

  /** The names in a row that holds this route and nothing else. */
  protected namesOf(r: i32, route: i32[]): Value[] {
    const names: Value[] = [];
    if (this.openers[r] != UNDEFINED) names.push(this.openers[r]);
    for (let i = 0; i < route.length; i++) names.push(this.stops[route[i]]);
    if (this.closers[r] != UNDEFINED) names.push(this.closers[r]);
    return names;
  }

  /** The stops among the names. A round trip is read from its depot. */
  protected routeOf(r: i32, names: Value[]): i32[] {
    const route: i32[] = [];
    const start = this.isCyclic ? max(names.indexOf(this.openers[r]), 0) : 0;
    for (let i = 0; i < names.length; i++) {
      const stop = this.stopCalled(names[(start + i) % names.length]);
      if (stop != DEPOT) route.push(stop);
    }
    return route;
  }
}
