/** Derived finds: cells whose best value follows from the others. */
import { Cell, cellOf, Form, hasKind, isComparison, isConstant, Kind, Node, nodeOf } from "./normal/form";
import { Conjunct, Instance } from "./normal/instance";
import { Reads } from "./normal/reads";

/** Which ways a cell can move without harm, as bits. */
const MAY_FALL = 1;
const MAY_RISE = 2;

export class Derived {
  /** The conjunct equates the cell with an expression, or is one of those that bound it against the objective's pull. */
  constructor(public cell: Cell, public conjunct: Conjunct) {}
}

/** The term of a comparison that is a cell of unit weight, of a find that nothing else in it reads; the last such. */
function termOnItsOwn(node: Node, reads: Reads): i32 {
  let found = -1;
  for (let i = 0; i < node.count; i++) {
    if (!hasKind(node.arg(i), Kind.Cell) || abs(node.weight(i)) != 1) continue;
    const find = cellOf(node.arg(i)).find;
    if (found >= 0 && find < cellOf(node.arg(found)).find) continue;
    let sharers = 0;
    for (let j = 0; j < reads.cells.length && sharers < 2; j++) sharers += i32(reads.cells[j].find == find);
    if (sharers == 1) found = i;
  }
  return found;
}

/** An equation whose cell is alone on its side, as in `t[p] = max(...) + d`, defines it even among its own kind. */
function termAlone(node: Node): i32 {
  let found = -1;
  for (let i = 0; i < node.count; i++) {
    if (!hasKind(node.arg(i), Kind.Cell)) continue;
    if (found >= 0 || abs(node.weight(i)) != 1) return -1;
    found = i;
  }
  return found;
}

function notePulls(form: Form, sign: i64, pulls: StaticArray<u8>): void {
  if (hasKind(form, Kind.Cell)) pulls[cellOf(form).number] |= <u8> (sign > 0 ? MAY_FALL : MAY_RISE);
  else if (hasKind(form, Kind.Sum)) {
    const sum = nodeOf(form);
    for (let i = 0; i < sum.count; i++) notePulls(sum.arg(i), sum.weight(i) > 0 ? sign : -sign, pulls);
  }
}

export function findDerived(instance: Instance): Derived[] {
  const count = instance.finds.cells.length;
  const pulls = new StaticArray<u8>(count);
  for (let i = 0; i < instance.objectives.length; i++) notePulls(instance.objectives[i], 1, pulls);
  const isDerived = new StaticArray<bool>(count);
  const derived: Derived[] = [];
  const reads = new Reads();
  for (let i = 0; i < instance.conjuncts.length; i++) {
    const conjunct = instance.conjuncts[i];
    if (isConstant(conjunct.form) || nodeOf(conjunct.form).isOpaque) continue;
    const node = nodeOf(conjunct.form);
    if (!isComparison(node.kind) || node.kind == Kind.Unequal || node.count < 2) continue;
    let term = termOnItsOwn(node, reads.of(node.form));
    if (term < 0 && node.kind == Kind.Equal) term = termAlone(node);
    if (term < 0) continue;
    const cell = cellOf(node.arg(term));
    if (cell.find < 0 || isDerived[cell.number]) continue;
    if (node.kind == Kind.AtMost && pulls[cell.number] != (node.weight(term) < 0 ? MAY_FALL : MAY_RISE)) continue;
    isDerived[cell.number] = true;
    derived.push(new Derived(cell, conjunct));
  }
  return derived;
}
