/** Covers: rows that each need one of their columns. */
import { Cell, cellOf, Form, hasKind, Kind, nodeOf } from "./normal/form";
import { Conjunct, Instance } from "./normal/instance";
import { isFlagCell } from "./rows";

export class CoverRow {
  columns: Cell[] = [];

  constructor(public conjunct: Conjunct) {}
}

/** Whether a form says that at least one of some flags is set. */
function asksForOne(form: Form): bool {
  if (!hasKind(form, Kind.Or) && !hasKind(form, Kind.AtMost) && !hasKind(form, Kind.Unequal)) return false;
  const node = nodeOf(form);
  for (let i = 0; i < node.count; i++) {
    if (!isFlagCell(node.arg(i))) return false;
    if (node.kind == Kind.AtMost && node.constant + node.weight(i) > 0) return false;
    if (node.kind == Kind.Unequal && (node.constant != 0 || node.weight(i) > 0 != node.weight(0) > 0)) return false;
  }
  return node.kind != Kind.AtMost || node.constant > 0;
}

/** Among the conjuncts that nothing accounts for yet. */
export function findCovers(instance: Instance): CoverRow[] {
  const rows: CoverRow[] = [];
  for (let i = 0; i < instance.conjuncts.length; i++) {
    const conjunct = instance.conjuncts[i];
    if (conjunct.isRecognised || !asksForOne(conjunct.form)) continue;
    const row = new CoverRow(conjunct);
    const node = nodeOf(conjunct.form);
    for (let j = 0; j < node.count; j++) row.columns.push(cellOf(node.arg(j)));
    rows.push(row);
  }
  return rows;
}
