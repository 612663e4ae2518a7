/** Puts the values of finds into their cells, which is the reverse of `valueOf`. */
import { image } from "../../eval/functions";
import { Op } from "../../generated/op";
import { search } from "../../value/order";
import { countOf, item, UNDEFINED, Value } from "../../value/value";
import { cellOf, Collection, collectionOf, Form, hasKind, Kind } from "./form";

function setFlag(guard: Form, isSet: bool): void {
  if (hasKind(guard, Kind.Cell)) cellOf(guard).value = i64(isSet);
}

/** A sample takes only its first members. A cell that the value does not use keeps what it has. */
export function loadCells(form: Form, value: Value): void {
  if (hasKind(form, Kind.Cell)) cellOf(form).value = value;
  if (!hasKind(form, Kind.Collection)) return;
  const collection = collectionOf(form);
  const sort = collection.sort;
  if (sort == Op.TPartition) return loadPartition(collection, value);
  if (hasKind(collection.length, Kind.Cell)) {
    cellOf(collection.length).value = min(countOf(value), collection.members.length);
  }
  for (let i = 0; i < collection.members.length; i++) {
    const key = collection.keys ? item(collection.keys, i) : 0;
    if (sort == Op.TFunction || sort == Op.TPermutation) {
      const member = image(value, key, sort == Op.TPermutation ? key : UNDEFINED);
      setFlag(collection.guards[i], member != UNDEFINED);
      if (member != UNDEFINED) loadCells(collection.members[i], member);
    } else if (collection.keys && sort != Op.TMatrix) setFlag(collection.guards[i], search(value, key) >= 0);
    else if (i < countOf(value)) loadCells(collection.members[i], item(value, i));
  }
}

/** The parts may be those of a set of sets, which can outnumber the labels. */
function loadPartition(labelled: Collection, parts: Value): void {
  for (let i = 0; i < countOf(parts); i++) {
    for (let j = 0; j < countOf(item(parts, i)); j++) {
      cellOf(labelled.members[search(labelled.keys, item(item(parts, i), j))]).value = min(
        i + 1,
        labelled.members.length,
      );
    }
  }
}
