/** Reads an objective as a makespan: the greatest, over some tasks, of the start plus an exit lag. */
import { Op } from "../../generated/op";
import { isApplicationOf } from "../../structure/normal/apply";
import { Cell, Collection, collectionOf, Form, hasKind, Kind, nodeOf } from "../../structure/normal/form";

/** Whatever rises with the greatest of these forms and with nothing else. */
export function partsOfMaximum(objective: Form): Form[] {
  while (hasKind(objective, Kind.Sum) && nodeOf(objective).count == 1 && nodeOf(objective).weight(0) > 0) {
    objective = nodeOf(objective).arg(0);
  }
  const parts = [objective];
  for (let i = 0; i < parts.length; i++) {
    while (hasKind(parts[i], Kind.Max)) {
      const maximum = nodeOf(parts[i]);
      parts[i] = maximum.arg(0);
      for (let j = 1; j < maximum.count; j++) parts.push(maximum.arg(j));
    }
  }
  return parts;
}

/** The list whose greatest member the objective is, if its members have guards. */
export function guardedParts(objective: Form): Collection | null {
  if (!isApplicationOf(objective, Op.Max) || !hasKind(nodeOf(objective).arg(0), Kind.Collection)) return null;
  return collectionOf(nodeOf(objective).arg(0));
}

/** Whether a form is this cell plus terms that do not have it at their top. */
export function isOffsetOf(form: Form, cell: Cell): bool {
  if (!hasKind(form, Kind.Sum)) return form == cell.form;
  for (let i = 0; i < nodeOf(form).count; i++) if (nodeOf(form).arg(i) == cell.form) return nodeOf(form).weight(i) == 1;
  return false;
}
