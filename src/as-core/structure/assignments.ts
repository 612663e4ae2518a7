/** Assignments: finds that give each of their items one value. `assignment/tabulate.ts` puts them in tables. */
import { Op } from "../generated/op";
import { Nearest } from "./assignment/nearest";
import { Findings, StructureKind } from "./finding";
import { isApplicationOf } from "./normal/apply";
import { collectionOf, Form, hasKind, isConstant, Kind, nodeOf } from "./normal/form";
import { Instance } from "./normal/instance";
import { Reads } from "./normal/reads";
import { choicesAmong, isFlagCell, OneHot } from "./rows";

/** How many scalars a function, matrix or partition gives values to, flags aside. */
function itemsOf(form: Form): i32 {
  if (!hasKind(form, Kind.Collection)) return i32(hasKind(form, Kind.Cell) && !isFlagCell(form));
  const collection = collectionOf(form);
  if (collection.isSample || collection.sort == Op.TSet || collection.sort == Op.TRelation) return 0;
  let items = 0;
  for (let i = 0; i < collection.members.length; i++) items += itemsOf(collection.members[i]);
  return items;
}

/** Whether a form reads no more than this many cells, all of which are items'. */
function isOverItems(form: Form, most: i32, hasItems: bool[], reads: Reads): bool {
  if (!reads.of(form).isPlain || reads.cells.length > most) return false;
  for (let i = 0; i < reads.cells.length; i++) {
    if (reads.cells[i].find < 0 || !hasItems[reads.cells[i].find]) return false;
  }
  return true;
}

/** Whether a condition is a conflict of two items, or bounds a sum of what single items add. */
function isTabulated(form: Form, hasItems: bool[], reads: Reads): bool {
  if (isConstant(form)) return false;
  const node = nodeOf(form);
  if (isApplicationOf(form, Op.Apart) || isApplicationOf(form, Op.Together)) return isConstant(node.arg(0));
  if (isOverItems(form, 2, hasItems, reads)) return true;
  if (node.kind != Kind.AtMost && node.kind != Kind.Equal) return false;
  for (let i = 0; i < node.count; i++) {
    const term = node.arg(i);
    if (hasKind(term, Kind.Cell) && !isFlagCell(term) || !isOverItems(term, 1, hasItems, reads)) return false;
  }
  return true;
}

/** `isExplained` says for each find whether another structure accounts for it. */
export function reportAssignments(
  instance: Instance,
  oneHots: OneHot[],
  isExplained: bool[],
  findings: Findings,
): void {
  const rows = choicesAmong(oneHots, instance);
  const hasItems = new Array<bool>(isExplained.length);
  for (let i = 0; i < rows.length; i++) {
    if (isExplained[rows[i].flags[0].find]) continue;
    hasItems[rows[i].flags[0].find] = true;
    rows[i].conjunct.isRecognised = true;
    findings.tally(StructureKind.Assignment, rows[i].conjunct.statement);
  }
  for (let find = 0; find < isExplained.length; find++) {
    const items = isExplained[find] ? 0 : itemsOf(instance.finds.forms[find]);
    if (items > 1) findings.add(StructureKind.Assignment, instance.declarations[find], items);
    if (items > 1) hasItems[find] = true;
  }
  const reads = new Reads();
  for (let i = 0, count = hasItems.includes(true) ? instance.conjuncts.length : 0; i < count; i++) {
    const conjunct = instance.conjuncts[i];
    if (!conjunct.isRecognised) conjunct.isRecognised = isTabulated(conjunct.form, hasItems, reads);
  }
  const nearest = new Nearest();
  for (let i = 0; i < instance.objectives.length; i++) {
    const objective = instance.objectives[i];
    for (let j = 0; hasKind(objective, Kind.Sum) && j < nodeOf(objective).count; j++) {
      if (nearest.read(nodeOf(objective).arg(j))) {
        findings.tally(StructureKind.Assignment, instance.objectiveStatement);
      }
    }
  }
}
