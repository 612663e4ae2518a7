/** Derived finds: cells whose best value follows from the others. */
import { Cell, cellOf, hasKind, isComparison, isConstant, Kind, Node, nodeOf } from "./normal/form";
import { Conjunct, Instance } from "./normal/instance";
import { Pull, pullsOn } from "./normal/pulls";
import { Reads } from "./normal/reads";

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

export function findDerived(instance: Instance): Derived[] {
  const pulls = pullsOn(instance);
  const isDerived = new StaticArray<bool>(pulls.length);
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
    if (node.kind == Kind.AtMost && pulls[cell.number] != (node.weight(term) < 0 ? Pull.Down : Pull.Up)) continue;
    isDerived[cell.number] = true;
    derived.push(new Derived(cell, conjunct));
  }
  return derived;
}
