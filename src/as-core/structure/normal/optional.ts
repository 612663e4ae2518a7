/** Parts of finds that may be absent, which a normal form reads through the function or sequence that holds them. */
import { Op } from "../../generated/op";
import { isApplicationOf } from "./apply";
import { placeOfKey } from "./collections";
import { collectionOf, Form, hasKind, isConstant, Kind, nodeOf } from "./form";

/** Whether an atom is the image of a constant under a stored partial function. */
export function isOptionalCell(atom: Form): bool {
  if (!isApplicationOf(atom, Op.Image)) return false;
  const node = nodeOf(atom);
  return hasKind(node.arg(0), Kind.Collection) && collectionOf(node.arg(0)).isStored && isConstant(node.arg(1));
}

/** The guard or the member that such an atom selects. */
export function partOfOptional(atom: Form, guard: bool): Form {
  const collection = collectionOf(nodeOf(atom).arg(0));
  const place = placeOfKey(collection, nodeOf(atom).arg(1));
  return guard ? collection.guards[place] : collection.members[place];
}
