/** Rows of flags of which at most one is set, and lists of cells that are all different. */
import { Op } from "../generated/op";
import { isApplicationOf } from "./normal/apply";
import { Cell, cellOf, Collection, collectionOf, Form, hasKind, isFlag, Kind, Node, nodeOf } from "./normal/form";
import { Conjunct, Instance } from "./normal/instance";

/** A clause of two flags that exclude each other more often says which of two tasks is first. */
const FEWEST_IN_CLAUSE = 3;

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

/** The key of two flags that a clause keeps from both being set, or -1. */
function exclusionOf(form: Form): i64 {
  if (!hasKind(form, Kind.Or) || nodeOf(form).count != 2) return -1;
  const a = nodeOf(form).arg(0);
  const b = nodeOf(form).arg(1);
  if (!hasKind(a, Kind.Not) || !hasKind(b, Kind.Not)) return -1;
  return isFlagCell(nodeOf(a).arg(0)) && isFlagCell(nodeOf(b).arg(0)) ? keyOf(nodeOf(a).arg(0), nodeOf(b).arg(0)) : -1;
}

function keyOf(a: Form, b: Form): i64 {
  return <i64> min(cellOf(a).number, cellOf(b).number) << 32 | max(cellOf(a).number, cellOf(b).number);
}

/** Rows that are written as "in one of the sets" and "no two of the sets meet". */
class Clauses {
  private exclusions: Set<i64> | null = null;

  constructor(private conjuncts: Conjunct[]) {}

  oneHotOf(conjunct: Conjunct, node: Node): OneHot | null {
    if (node.count < FEWEST_IN_CLAUSE) return null;
    for (let i = 0; i < node.count; i++) if (!isFlagCell(node.arg(i))) return null;
    for (let i = 1; i < node.count; i++) {
      for (let j = 0; j < i; j++) if (!this.excludes(keyOf(node.arg(i), node.arg(j)))) return null;
    }
    const row = new OneHot(conjunct);
    for (let i = 0; i < node.count; i++) row.flags.push(cellOf(node.arg(i)));
    return row;
  }

  private excludes(key: i64): bool {
    if (this.exclusions === null) {
      this.exclusions = new Set<i64>();
      for (let i = 0; i < this.conjuncts.length; i++) this.exclusions!.add(exclusionOf(this.conjuncts[i].form));
    }
    return this.exclusions!.has(key);
  }
}

/** No two share a flag. Rows that must have one set come first. */
export function findOneHots(instance: Instance): OneHot[] {
  const rows: OneHot[] = [];
  const isTaken = new StaticArray<bool>(instance.finds.cells.length);
  const clauses = new Clauses(instance.conjuncts);
  const kinds = [Kind.Equal, Kind.Or, Kind.AtMost];
  for (let pass = 0; pass < kinds.length; pass++) {
    for (let i = 0; i < instance.conjuncts.length; i++) {
      const conjunct = instance.conjuncts[i];
      if (!hasKind(conjunct.form, kinds[pass])) continue;
      const node = nodeOf(conjunct.form);
      const row = node.kind == Kind.Or ? clauses.oneHotOf(conjunct, node) : oneHotOf(conjunct, node);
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
