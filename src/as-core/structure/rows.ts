/** Rows of flags of which at most one is set, and lists of cells that are all different. */
import { Op } from "../generated/op";
import { isApplicationOf } from "./normal/apply";
import { Cell, cellOf, Collection, collectionOf, Form, hasKind, isFlag, Kind, Node, nodeOf } from "./normal/form";
import { Conjunct, Instance } from "./normal/instance";

/** The flags say which value an item takes. */
export class OneHot {
  flags: Cell[] = [];
  /** Whether none may be set. */
  isOptional: bool = false;
  /** A flag that says whether one is set, if the row is tied to one. */
  presence: Cell | null = null;

  constructor(public conjunct: Conjunct) {}
}

export function isFlagCell(form: Form): bool {
  return hasKind(form, Kind.Cell) && isFlag(form) && cellOf(form).find >= 0;
}

function oneHotOf(conjunct: Conjunct, node: Node): OneHot | null {
  let positive = 0;
  for (let i = 0; i < node.count; i++) {
    if (!isFlagCell(node.arg(i)) || abs(node.weight(i)) != 1) return null;
    positive += i32(node.weight(i) > 0);
  }
  const sign = node.kind == Kind.Equal && (2 * positive < node.count || !positive) ? -1 : 1;
  const tied = sign > 0 ? node.count - positive : positive;
  if (tied > 1 || node.constant * sign != tied - 1 || tied && node.kind != Kind.Equal) return null;
  const row = new OneHot(conjunct);
  row.isOptional = tied > 0 || node.kind == Kind.AtMost;
  for (let i = 0; i < node.count; i++) {
    if (node.weight(i) == sign) row.flags.push(cellOf(node.arg(i)));
    else row.presence = cellOf(node.arg(i));
  }
  return row;
}

/** No two share a flag. Rows that must have one set come first. */
export function findOneHots(instance: Instance): OneHot[] {
  const rows: OneHot[] = [];
  const isTaken = new StaticArray<bool>(instance.finds.cells.length);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < instance.conjuncts.length; i++) {
      const conjunct = instance.conjuncts[i];
      if (!hasKind(conjunct.form, pass ? Kind.AtMost : Kind.Equal)) continue;
      const row = oneHotOf(conjunct, nodeOf(conjunct.form));
      let isFree = row !== null;
      for (let j = 0; isFree && j < row!.flags.length; j++) isFree = !isTaken[row!.flags[j].number];
      if (!isFree) continue;
      for (let j = 0; j < row!.flags.length; j++) isTaken[row!.flags[j].number] = true;
      rows.push(row!);
    }
  }
  return rows;
}

/**
 * The rows that are the choices of items: between them they have every flag of their find. One that only limits some
 * flags is a constraint, and so is a pair that may both be clear.
 */
export function choicesAmong(rows: OneHot[], instance: Instance): OneHot[] {
  const cells = instance.finds.cells;
  const uncovered = new Array<i32>(instance.variables.length);
  for (let i = 0; i < cells.length; i++) uncovered[cells[i].find]++;
  const candidates: OneHot[] = [];
  for (let i = 0; i < rows.length; i++) {
    const flags = rows[i].flags;
    if (rows[i].presence !== null || flags.length <= (rows[i].isOptional ? 2 : 0)) continue;
    for (let j = 0; j < flags.length; j++) uncovered[flags[j].find]--;
    candidates.push(rows[i]);
  }
  const choices: OneHot[] = [];
  for (let i = 0; i < candidates.length; i++) if (!uncovered[candidates[i].flags[0].find]) choices.push(candidates[i]);
  return choices;
}

/** Cells that all differ, in the order in which they are stored. */
export class DistinctRow {
  cells: Cell[] = [];

  /** Either may be null: the stored collection that has just these cells, and the `allDiff`. */
  constructor(public collection: Collection | null, public conjunct: Conjunct | null) {}
}

function distinctRowOf(list: Collection, conjunct: Conjunct | null): DistinctRow | null {
  const row = new DistinctRow(list.isStored ? list : null, conjunct);
  if (!list.isWhole || !list.members.length) return null;
  for (let i = 0; i < list.members.length; i++) {
    if (!hasKind(list.members[i], Kind.Cell)) return null;
    if (i && cellOf(list.members[i]).number <= row.cells[i - 1].number) return null;
    row.cells.push(cellOf(list.members[i]));
  }
  return row;
}

/** From attributes and from `allDiff` alike. */
export function findDistinctRows(instance: Instance): DistinctRow[] {
  const rows: DistinctRow[] = [];
  const collections = instance.finds.collections;
  for (let i = 0; i < collections.length; i++) {
    const row = collections[i].isInjective ? distinctRowOf(collections[i], null) : null;
    if (row !== null) rows.push(row);
  }
  for (let i = 0; i < instance.conjuncts.length; i++) {
    const form = instance.conjuncts[i].form;
    if (!isApplicationOf(form, Op.AllDiff) || !hasKind(nodeOf(form).arg(0), Kind.Collection)) continue;
    const row = distinctRowOf(collectionOf(nodeOf(form).arg(0)), instance.conjuncts[i]);
    if (row !== null) rows.push(row);
  }
  return rows;
}
