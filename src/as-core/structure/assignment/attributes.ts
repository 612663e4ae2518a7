/** Adds what the domains of the finds ask beyond their cells: sizes, distinct images, images that must be taken. */
import { countValues } from "../../eval/counting";
import { Domain, Property } from "../../eval/domain";
import { Op } from "../../generated/op";
import { valueAt } from "../../value/ranges";
import { imagesOf, membership, sizeOf } from "../normal/collections";
import { Collection, collectionOf, Form, hasKind, Kind } from "../normal/form";
import { compare } from "../normal/linear";
import { Assignment } from "./assignment";
import { Atoms } from "./atoms";
import { Reader } from "./reader";

const OF_FUNCTIONS = Property.Total | Property.Injective | Property.Surjective;

/** False if it asks for something that an assignment cannot hold. */
export function requireDomain(reader: Reader, assignment: Assignment, form: Form, domain: Domain): bool {
  if (!hasKind(form, Kind.Collection)) return true;
  const collection = collectionOf(form);
  const op = domain.op;
  if (op == Op.DPartition) return requireParts(reader, assignment, collection, domain);
  if (domain.properties & ~OF_FUNCTIONS || op == Op.DPermutation && domain.attributes.length) return false;
  if (op == Op.DSet || op == Op.DRelation || op == Op.DFunction) {
    const size = sizeOf(collection);
    if (domain.minSize == domain.maxSize) reader.require(compare(Kind.Equal, size, domain.minSize));
    else {
      reader.require(compare(Kind.AtMost, domain.minSize, size));
      reader.require(compare(Kind.AtMost, size, min(domain.maxSize, collection.members.length)));
    }
    if (op != Op.DFunction) return true;
  }
  if (collection.isInjective && !reader.requireDistinct(form)) return false;
  if (domain.has(Property.Surjective) && !requireImages(reader, assignment, collection, domain.element)) return false;
  for (let i = 0; i < collection.members.length; i++) {
    const inner = op == Op.DTuple ? domain.parts[i] : domain.element;
    if (!requireDomain(reader, assignment, collection.members[i], inner)) return false;
  }
  return true;
}

function requireUsed(reader: Reader, assignment: Assignment, least: i64, most: i64): void {
  const sum = reader.sum.clear();
  for (let value = 0; value < assignment.items.classes; value++) sum.addTerm(assignment.options + value, 1);
  sum.bound(<f64> least, <f64> most);
}

function requireImages(reader: Reader, assignment: Assignment, mapping: Collection, images: Domain): bool {
  if (images.op != Op.DInt) return false;
  const count = countValues(images);
  if (mapping.isWhole && new Atoms(assignment.items).areAllMain(mapping.members)) {
    if (!mapping.isInjective || count != mapping.members.length) requireUsed(reader, assignment, count, count);
    return true;
  }
  const list = imagesOf(mapping);
  for (let i = 0; i < count; i++) reader.require(membership(valueAt(images.ranges, i), list));
  return true;
}

function requireParts(reader: Reader, assignment: Assignment, partition: Collection, domain: Domain): bool {
  if (!new Atoms(assignment.items).areAllMain(partition.members)) return false;
  const count = partition.members.length;
  let least = domain.minShare;
  let most = min(domain.maxShare, count);
  if (domain.has(Property.Regular) && least != most) {
    if (domain.minSize != domain.maxSize || domain.minSize < 1) return false;
    least = max(least, (count + domain.minSize - 1) / domain.minSize);
    most = min(most, count / domain.minSize);
  }
  assignment.usesEveryClass = domain.minSize == assignment.items.classes;
  if (domain.minSize > 1) requireUsed(reader, assignment, domain.minSize, count);
  if (least <= 1 && most == count) return true;
  reader.native += count;
  const items = assignment.items;
  for (let side = 0; side < 2; side++) {
    if (side && least <= 1) continue;
    const sum = reader.sum.clear(true);
    for (let i = 0; i < items.all.length; i++) if (items.all[i].isMain) sum.addTerm(i * items.stride, 1);
    sum.bound(side ? <f64> least : -Infinity, side ? Infinity : <f64> most);
  }
  return true;
}
