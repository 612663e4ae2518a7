/** Writes what an opening has opened as a small CpModelProto. */
import { writeNode } from "../cpsat/constraints";
import { HintField, ModelField } from "../cpsat/fields";
import { Message } from "../cpsat/message";
import { CpModel } from "../cpsat/model";
import { Kind } from "../network/node";
import { isWritten } from "../network/uses";
import { BINDING, Opening, WRITTEN } from "./opening";
import { keepsItsCase, writeResource } from "./orders";

/** Whatever reads a node names it, and only a named or a binding node is written. */
export function writeOpened(model: CpModel, opening: Opening, keepsOrders: bool): void {
  const nodes = opening.graph.nodes;
  const opened = opening.trail.slice<i32[]>(0, opening.touched);
  opened.sort();
  for (let i = opened.length - 1; keepsOrders && i >= 0; i--) {
    const node = nodes[opened[i]];
    const isClause = node.kind == Kind.Or && !node.alias && node.low == 1 && opening.has(opened[i], BINDING);
    if (isClause && keepsItsCase(opening, node)) opening.flag(opened[i], WRITTEN);
  }
  // A node that has been replaced by a newer one can name that after its turn.
  for (let isDone = false; !isDone;) {
    isDone = true;
    for (let i = opened.length - 1; i >= 0; i--) {
      const index = unchecked(opened[i]);
      const node = unchecked(nodes[index]);
      if (opening.has(index, WRITTEN) || !isWritten(node) || !node.name && !opening.has(index, BINDING)) continue;
      opening.flag(index, WRITTEN);
      isDone = false;
      if (node.kind == Kind.NoOverlap || node.kind == Kind.Cumulative) writeResource(model, opening, node, keepsOrders);
      else writeNode(model, node);
    }
  }
}

/** The solution in hand, as a hint for the variables that have been written. */
export function hintOf(opening: Opening): Message {
  const out = new Message();
  const hint = out.open(ModelField.SolutionHint);
  for (let field = HintField.Vars; field <= HintField.Values; field++) {
    const list = out.open(field);
    for (let i = 0; i < opening.touched; i++) {
      const index = opening.trail[i];
      const name = opening.graph.nodes[index].name;
      if (name) out.entry(field == HintField.Vars ? <i64> (name - 1) : opening.values[index]);
    }
    out.close(list);
  }
  out.close(hint);
  return out;
}
