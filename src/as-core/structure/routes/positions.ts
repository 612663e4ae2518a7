/** A tour or path that is given by the position of each place in it, and pays for places whose positions are next. */
import { UNDEFINED, Value } from "../../value/value";
import { placeOfKey } from "../normal/collections";
import { Cell, Collection } from "../normal/form";
import { Instance } from "../normal/instance";
import { asRow, cellAt, FEWEST_PLACES, keyAt, placesOf } from "./cells";
import { amountOf, DEPOT, Encoding, Plan, View } from "./encoding";
import { tokenOf } from "./pieces";

/** How many pairs of places are tried, to see which positions pay. */
const TRIALS = 12;

class Positions extends Encoding {
  /** The cell of the place that comes first, if it is always the same. */
  private anchor: Cell | null = null;

  constructor(instance: Instance, find: i32, private row: Collection, private ranks: Value[]) {
    super(instance, find);
  }

  study(): bool {
    const row = this.row;
    const last = row.members.length - 1;
    this.pieces.cut();
    if (!this.pays(1, 2) || this.pays(0, 2) || last > 3 && this.pays(1, last)) return false;
    let anchor = this.pays(last, 0) ? 0 : -1;
    const places: Value[] = [];
    for (let i = 0; i <= last; i++) {
      places.push(keyAt(row, i));
      if (this.pieces.pinOf(cellAt(row, i)) == this.ranks[0]) anchor = i;
    }
    if (anchor >= 0) this.anchor = cellAt(row, anchor);
    this.nameStops(places, [anchor < 0 ? UNDEFINED : places[anchor]]);
    return true;
  }

  override describesStops(find: i32): bool {
    return find == this.find;
  }

  show(_vehicle: i32, tail: i32, head: i32): View {
    const last = this.ranks.length - 1;
    if (tail == DEPOT) return this.showAt(this.anchor, 0, this.cellOfStop(head), i32(this.anchor !== null));
    if (head == DEPOT) return this.showAt(this.cellOfStop(tail), last, this.anchor, 0);
    return this.showAt(this.cellOfStop(tail), last >> 1, this.cellOfStop(head), (last >> 1) + 1);
  }

  lay(plan: Plan): void {
    const first = i32(this.anchor !== null);
    if (first) this.anchor!.value = this.ranks[0];
    for (let i = 0; i < plan[0].length; i++) this.cellOfStop(plan[0][i]).value = this.ranks[first + i];
  }

  protected trace(): Plan {
    const count = this.ranks.length;
    const stops = new Array<i32>(count).fill(DEPOT);
    const start = this.anchor === null ? 0 : this.ranks.indexOf(this.anchor!.value);
    for (let stop = 0; stop < this.stops.length; stop++) {
      stops[(this.ranks.indexOf(this.cellOfStop(stop).value) - start + count) % count] = stop;
    }
    return [stops.filter((stop: i32) => stop != DEPOT)];
  }

  private cellOfStop(stop: i32): Cell {
    return cellAt(this.row, placeOfKey(this.row, this.stops[stop]));
  }

  private showAt(tail: Cell | null, from: i32, head: Cell | null, to: i32): View {
    if (tail !== null) tail.value = this.ranks[from];
    if (head !== null) head.value = this.ranks[to];
    return this.view.tail(tail === null ? 0 : tokenOf(tail)).head(head === null ? 0 : tokenOf(head)).arc();
  }

  /** Whether an objective has something for two places in these positions. */
  private pays(from: i32, to: i32): bool {
    const count = this.row.members.length;
    const objectives = this.pieces.objectives;
    for (let i = 0; i < TRIALS; i++) {
      const across = this.showAt(cellAt(this.row, i % count), from, cellAt(this.row, (i + 1) % count), to).across;
      for (let j = 0; j < objectives.length; j++) if (amountOf(across, objectives[j]) != 0) return true;
    }
    return false;
  }
}

export function asPositions(instance: Instance, find: i32): Encoding | null {
  const row = asRow(instance.finds.forms[find]);
  if (row === null || !row.isWhole || row.members.length <= FEWEST_PLACES) return null;
  const numbers = placesOf(cellAt(row, 0));
  if (numbers.length != row.members.length) return null;
  const positions = new Positions(instance, find, row, numbers);
  return positions.study() ? positions : null;
}
