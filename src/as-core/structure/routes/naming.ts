/** Finds the places that a form names: those that it compares a cell of the order with, or asks a collection about. */
import { Op } from "../../generated/op";
import { isBox, Value } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import { cellOf, collectionOf, Form, hasKind, isConstant, Kind, Node, nodeOf } from "../normal/form";
import { Scan } from "./scan";

/** A depot and two stops. It looks no further once it has more. */
const MOST_NAMES = 3;

/** Whether it compares one cell with a constant. */
export function testsValue(form: Form, kind: Kind): bool {
  if (!hasKind(form, kind)) return false;
  return nodeOf(form).count == 1 && hasKind(nodeOf(form).arg(0), Kind.Cell) && abs(nodeOf(form).weight(0)) == 1;
}

export function valueTested(test: Node): Value {
  return -test.constant * test.weight(0);
}

function addName(name: Form, names: Value[]): void {
  if (isConstant(name) && !isBox(name) && !names.includes(name)) names.push(name);
}

function collect(form: Form, scan: Scan, names: Value[]): void {
  if (isConstant(form) || nodeOf(form).isOpaque || names.length > MOST_NAMES) return;
  const node = nodeOf(form);
  if (testsValue(form, Kind.Equal) || testsValue(form, Kind.Unequal)) {
    if (scan.isOrder(cellOf(node.arg(0))) && cellOf(node.arg(0)).ranges == scan.places) {
      addName(valueTested(node), names);
    }
  } else if (isApplicationOf(form, Op.In)) addName(node.arg(0), names);
  else if (isApplicationOf(form, Op.PreImage)) addName(node.arg(1), names);
  else if (node.kind != Kind.Collection) { for (let i = 0; i < node.count; i++) collect(node.arg(i), scan, names); }
  else if (!collectionOf(form).isStored) {
    const collection = collectionOf(form);
    for (let i = 0; i < collection.members.length; i++) {
      collect(collection.guards[i], scan, names);
      collect(collection.members[i], scan, names);
    }
  }
}

export function namesIn(form: Form, scan: Scan): Value[] {
  const names: Value[] = [];
  collect(form, scan, names);
  return names;
}
