/**
 * A partial function may have a time for each way to do a task, of which just one is defined. Those are then one time,
 * and the task has a choice.
 */
import { Op } from "../../generated/op";
import { cellOf, Form, hasKind, Kind } from "../normal/form";
import { Instance } from "../normal/instance";
import { OneHot } from "../rows";
import { Definition } from "./schedule";

/** Has the alternatives share a cell in their finds, and gives each cell that is left out as that one. */
export function shareAlternatives(instance: Instance, rows: OneHot[]): Definition[] {
  const definitions: Definition[] = [];
  const rowOf = new Map<Form, i32>();
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < rows[i].flags.length; j++) rowOf.set(rows[i].flags[j].form, i);
  }
  const collections = instance.finds.collections;
  for (let c = 0; c < collections.length && rows.length; c++) {
    const collection = collections[c];
    if (collection.sort != Op.TFunction) continue;
    const shared = new Map<i32, Form>();
    for (let i = 0; i < collection.members.length; i++) {
      const member = collection.members[i];
      if (!hasKind(member, Kind.Cell) || !rowOf.has(collection.guards[i])) continue;
      const row = rowOf.get(collection.guards[i]);
      if (!shared.has(row)) shared.set(row, member);
      else definitions.push(new Definition(cellOf(member), collection.members[i] = shared.get(row)));
    }
  }
  return definitions;
}
