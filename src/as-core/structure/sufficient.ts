/** Rows that ask for at least one flag where a second could do no good, and so are the choices of items. */
import { Domain } from "../eval/domain";
import { Op } from "../generated/op";
import { CoverRow } from "./covers";
import { cellOf, Form, hasKind, Kind, nodeOf } from "./normal/form";
import { Instance } from "./normal/instance";
import { Monotonicity } from "./normal/monotone";
import { Pull } from "./normal/pulls";
import { isFlagCell, OneHot } from "./rows";

/** The rows of one find. They are its choices only if they have each of its cells once. */
class Rows {
  count: i32 = 0;
  cells: i32 = 0;
  columns: i32 = 0;
  areChoices: bool = true;
}

/** Whether its attributes may call for more members than these. */
function needsMore(domain: Domain, members: i32): bool {
  if (domain.op == Op.DInt) return false;
  if (domain.op == Op.DMatrix || domain.op == Op.DFunction) return needsMore(domain.element, 0);
  return domain.op != Op.DSet && domain.op != Op.DRelation || domain.minSize > members;
}

function rowsOfEachFind(covers: CoverRow[], instance: Instance): Rows[] {
  const cells = instance.finds.cells;
  const finds = instance.finds.domains.map<Rows>(() => new Rows());
  const isCovered = new StaticArray<bool>(cells.length);
  for (let i = 0; i < cells.length; i++) finds[cells[i].find].cells++;
  for (let i = 0; i < covers.length; i++) {
    const columns = covers[i].columns;
    const rows = finds[columns[0].find];
    rows.count++;
    rows.columns += columns.length;
    for (let j = 0; j < columns.length; j++) {
      const column = columns[j];
      if (isCovered[column.number] || column.find != columns[0].find) {
        rows.areChoices = finds[column.find].areChoices = false;
      }
      isCovered[column.number] = true;
    }
  }
  for (let i = 0; i < finds.length; i++) {
    const rows = finds[i];
    const count = rows.count;
    if (count < 2 || rows.columns != rows.cells || needsMore(instance.finds.domains[i], count)) rows.areChoices = false;
  }
  return finds;
}

/** Whether it says that a find has as many flags set as it has rows. */
function countsRows(form: Form, finds: Rows[]): bool {
  if (!hasKind(form, Kind.Equal) || !isFlagCell(nodeOf(form).arg(0))) return false;
  const node = nodeOf(form);
  const find = cellOf(node.arg(0)).find;
  for (let i = 1; i < node.count; i++) {
    if (!isFlagCell(node.arg(i)) || cellOf(node.arg(i)).find != find || node.weight(i) != node.weight(0)) return false;
  }
  return node.count == finds[find].cells && node.constant == -node.weight(0) * finds[find].count;
}

/** Rules out each find that another constraint or an objective could want more flags of. */
function keepMonotone(finds: Rows[], covers: CoverRow[], instance: Instance): void {
  const cells = instance.finds.cells;
  const monotonicity = new Monotonicity(cells.length);
  for (let i = 0, next = 0; i < instance.conjuncts.length; i++) {
    const conjunct = instance.conjuncts[i];
    if (next < covers.length && covers[next].conjunct == conjunct) next++;
    else if (!countsRows(conjunct.form, finds)) monotonicity.pull(conjunct.form, Pull.Up);
  }
  for (let i = 0; i < instance.objectives.length; i++) monotonicity.pull(instance.objectives[i], Pull.Down);
  monotonicity.finish();
  for (let i = 0; i < cells.length; i++) {
    if (monotonicity.isUnknown || monotonicity.isRaised[i]) finds[cells[i].find].areChoices = false;
  }
}

/** `covers` are in the order of their conjuncts. Such rows take the place of any other one-hot rows of their find. */
export function withSufficientRows(oneHots: OneHot[], covers: CoverRow[], instance: Instance): OneHot[] {
  if (!covers.length) return oneHots;
  const finds = rowsOfEachFind(covers, instance);
  if (!finds.some((rows: Rows) => rows.areChoices)) return oneHots;
  keepMonotone(finds, covers, instance);
  const choices: OneHot[] = [];
  for (let i = 0; i < covers.length; i++) {
    if (!finds[covers[i].columns[0].find].areChoices) continue;
    const row = new OneHot(covers[i].conjunct);
    row.flags = covers[i].columns;
    choices.push(row);
  }
  for (let i = 0; i < oneHots.length; i++) {
    const flags = oneHots[i].flags;
    let isApart = true;
    for (let j = 0; j < flags.length; j++) if (finds[flags[j].find].areChoices) isApart = false;
    if (isApart) choices.push(oneHots[i]);
  }
  return choices;
}
