/** Assignments: finds that give each of their items one value. */
import { Op } from "../generated/op";
import { Findings, StructureKind } from "./finding";
import { isApplicationOf } from "./normal/apply";
import { Collection, collectionOf, Form, hasKind, Kind, nodeOf } from "./normal/form";
import { Instance } from "./normal/instance";
import { isFlagCell, OneHot } from "./rows";

/** How many scalars a function, matrix or partition gives values to, flags aside. */
function itemsOf(form: Form): i32 {
  if (!hasKind(form, Kind.Collection)) return i32(hasKind(form, Kind.Cell) && !isFlagCell(form));
  const collection = collectionOf(form);
  if (collection.isSample || collection.sort == Op.TSet || collection.sort == Op.TRelation) return 0;
  let items = 0;
  for (let i = 0; i < collection.members.length; i++) items += itemsOf(collection.members[i]);
  return items;
}

/** Whether it is the least of the costs of whichever columns are chosen, so that an item goes to its best one. */
function isNearestChosen(form: Form): bool {
  if (!isApplicationOf(form, Op.Min) || !hasKind(nodeOf(form).arg(0), Kind.Collection)) return false;
  const list: Collection = collectionOf(nodeOf(form).arg(0));
  for (let i = 0; i < list.guards.length; i++) if (!isFlagCell(list.guards[i])) return false;
  return true;
}

/** `isExplained` says for each find whether another structure accounts for it. */
export function reportAssignments(instance: Instance, rows: OneHot[], isExplained: bool[], findings: Findings): void {
  for (let i = 0; i < rows.length; i++) {
    if (isExplained[rows[i].flags[0].find]) continue;
    rows[i].conjunct.isRecognised = true;
    findings.tally(StructureKind.Assignment, rows[i].conjunct.statement);
  }
  for (let find = 0; find < isExplained.length; find++) {
    const items = isExplained[find] ? 0 : itemsOf(instance.finds.forms[find]);
    if (items > 1) findings.add(StructureKind.Assignment, instance.declarations[find], items);
  }
  for (let i = 0; i < instance.objectives.length; i++) {
    const objective = instance.objectives[i];
    for (let j = 0; hasKind(objective, Kind.Sum) && j < nodeOf(objective).count; j++) {
      if (isNearestChosen(nodeOf(objective).arg(j))) {
        findings.tally(StructureKind.Assignment, instance.objectiveStatement);
      }
    }
  }
}
