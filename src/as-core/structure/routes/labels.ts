/** A vehicle for each stop, beside a sequence for each vehicle. It says again which route has the stop. */
import { equal } from "../../value/order";
import { expandRanges } from "../../value/ranges";
import { item, UNDEFINED, Value } from "../../value/value";
import { placeOfKey } from "../normal/collections";
import { Collection, Form } from "../normal/form";
import { Instance } from "../normal/instance";
import { Reads } from "../normal/reads";
import { asRow, cellAt, findOf } from "./cells";
import { Token, tokenOf } from "./pieces";

function hasFind(reads: Reads, find: i32): bool {
  for (let i = 0; i < reads.cells.length; i++) if (reads.cells[i].find == find) return true;
  for (let i = 0; i < reads.collections.length; i++) if (findOf(reads.collections[i].form) == find) return true;
  return false;
}

export class Labels {
  private reads: Reads = new Reads();

  /** `vehicles` has the name of each. */
  constructor(public find: i32, public row: Collection, private vehicles: Value) {}

  /** Gives the token of the place's cell, or 0 if it has none, as a depot may not. */
  put(place: Value, vehicle: i32): Token {
    const slot = place == UNDEFINED ? -1 : placeOfKey(this.row, place);
    if (slot < 0) return 0;
    cellAt(this.row, slot).value = item(this.vehicles, vehicle);
    return tokenOf(cellAt(this.row, slot));
  }

  areReadBy(form: Form): bool {
    return hasFind(this.reads.of(form), this.find);
  }

  areTiedTo(instance: Instance, routes: i32): bool {
    const conjuncts = instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) {
      if (this.areReadBy(conjuncts[i].form) && hasFind(this.reads, routes)) return true;
    }
    return false;
  }
}

/** `fleet` is the find with the sequences, whose members are among `places`. */
export function findLabels(instance: Instance, fleet: Collection, places: Value[]): Labels | null {
  const forms = instance.finds.forms;
  for (let find = 0; find < forms.length && fleet.keys; find++) {
    const row = asRow(forms[find]);
    if (row === null || !row.isWhole || abs(row.members.length - places.length) > 1) continue;
    const label = cellAt(row, 0);
    if (placeOfKey(row, places[places.length >> 1]) < 0 || label.high - label.low >= places.length) continue;
    if (!equal(expandRanges(label.ranges), fleet.keys)) continue;
    const labels = new Labels(find, row, fleet.keys);
    if (labels.areTiedTo(instance, findOf(fleet.form))) return labels;
  }
  return null;
}
