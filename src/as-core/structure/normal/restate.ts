/** Normalises a form again with substitutes for some of its cells, which is how a recogniser asks "what if?". */
import { Op } from "../../generated/op";
import { opOf } from "../../term/arena";
import { UNDEFINED } from "../../value/value";
import { apply, isApplicationOf, isSelection } from "./apply";
import { isKeyedSet, membership, placeOfKey } from "./collections";
import {
  Cell,
  cellOf,
  Collection,
  collectionOf,
  FALSE,
  Form,
  hasKind,
  isConstant,
  Kind,
  Node,
  nodeOf,
  TRUE,
} from "./form";
import { addTerm, beginSum, finishComparison, finishSum, guarded, maximum, product } from "./linear";
import { connectAll, not } from "./logic";
import { valueOf } from "./value";

/** Substitutes that are in force until they are withdrawn. A substitute is itself restated, so none may need itself. */
export class Assumptions {
  private cells: Cell[] = [];

  assume(cell: Cell, substitute: Form): void {
    cell.substitute = substitute;
    this.cells.push(cell);
  }

  withdraw(): void {
    while (this.cells.length) {
      const cell = this.cells.pop();
      cell.substitute = cell.form;
    }
  }
}

/** The form itself if nothing in it has a substitute. An opaque form is left as it is. */
export function restate(form: Form): Form {
  if (isConstant(form) || nodeOf(form).isOpaque) return form;
  const node = nodeOf(form);
  const kind = node.kind;
  if (kind == Kind.Cell) return cellOf(form).substitute == form ? form : restate(cellOf(form).substitute);
  if (kind == Kind.Collection) return collectionOf(form).isStored ? form : restateMembers(collectionOf(form));
  const args = restateArguments(node);
  if (kind == Kind.Apply && isSelection(opOf(node.operator))) {
    const from = args === null ? node.arg(0) : args[0];
    const key = args === null ? node.arg(1) : args[1];
    if (hasKind(from, Kind.Collection) && collectionOf(from).isStored && isConstant(key) && key != UNDEFINED) {
      const member = storedMember(collectionOf(from), key, form);
      if (member != form) return member == UNDEFINED && !node.isPartial ? FALSE : member;
    }
  }
  if (args === null) return form;
  if (isApplicationOf(form, Op.In) && isConstant(args[0]) && hasKind(args[1], Kind.Collection)) {
    if (args[0] == UNDEFINED) return FALSE;
    if (isKeyedSet(collectionOf(args[1]))) return restate(membership(args[0], collectionOf(args[1])));
  }
  return rebuilt(node, args);
}

/** A form like the node, with other arguments. */
export function rebuilt(node: Node, args: Form[]): Form {
  const kind = node.kind;
  switch (kind) {
    case Kind.And:
    case Kind.Or:
      return connectAll(kind, args);
    case Kind.Not:
      return not(args[0]);
    case Kind.Max:
      return maximum(args);
    case Kind.Product:
      return product(args[0], args[1]);
    case Kind.Guarded:
      return guarded(args[0], args[1]);
    case Kind.Apply:
      return apply(node.operator, args);
    default: {
      const start = beginSum();
      addTerm(node.constant);
      for (let i = 0; i < node.count; i++) addTerm(unchecked(args[i]), node.weight(i));
      return kind == Kind.Sum ? finishSum(start) : finishComparison(kind, start, node.holdsIfUndefined);
    }
  }
}

/** Null if none changes. */
function restateArguments(node: Node): Form[] | null {
  let args: Form[] | null = null;
  for (let i = 0; i < node.count; i++) {
    const restated = restate(node.arg(i));
    if (args === null) {
      if (restated == node.arg(i)) continue;
      args = new Array<Form>(node.count);
      for (let j = 0; j < i; j++) unchecked(args[j] = node.arg(j));
    }
    unchecked(args[i] = restated);
  }
  return args;
}

/** Gives `otherwise` if it is not known whether there is one. */
function storedMember(collection: Collection, key: Form, otherwise: Form): Form {
  const place = placeOfKey(collection, key);
  if (place < 0) return collection.sort == Op.TPermutation ? key : UNDEFINED;
  const guard = restate(collection.guards[place]);
  return guard == TRUE ? restate(collection.members[place]) : guard == FALSE ? UNDEFINED : otherwise;
}

/** Whether it holds only constants, and cells that have no substitute, of which there is at least one. */
function isUntouched(collection: Collection): bool {
  let cells = 0;
  for (let i = 0; i < collection.members.length; i++) {
    const member = collection.members[i];
    if (collection.guards[i] != TRUE) return false;
    if (isConstant(member)) continue;
    if (!hasKind(member, Kind.Cell) || cellOf(member).substitute != member) return false;
    cells++;
  }
  return cells > 0;
}

function restateMembers(collection: Collection): Form {
  if (isUntouched(collection)) return collection.form;
  const copy = new Collection(collection.sort);
  copy.keys = collection.keys;
  copy.indices = collection.indices;
  let isSame = true;
  let isKnown = true;
  for (let i = 0; i < collection.members.length; i++) {
    const guard = restate(collection.guards[i]);
    const member = guard == FALSE && !collection.keys ? 0 : restate(collection.members[i]);
    copy.push(guard, member);
    if (guard != collection.guards[i] || member != collection.members[i]) isSame = false;
    if (!isConstant(guard) || !isConstant(member)) isKnown = false;
  }
  return isKnown ? valueOf(copy.form) : isSame ? collection.form : copy.form;
}
