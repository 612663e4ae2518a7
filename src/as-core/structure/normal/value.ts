/** The value of a form when each cell holds its `value`. It may allocate, and the caller releases that. */
import { image } from "../../eval/functions";
import { elementAt } from "../../eval/matrices";
import { Op } from "../../generated/op";
import { opOf } from "../../term/arena";
import { Collector, intoPartition, intoPermutation, intoSet, recanonicalised } from "../../value/build";
import { countOf, item, setIndices, Shape, shapeOf, UNDEFINED, Value } from "../../value/value";
import { evaluateOperator } from "./apply";
import { placeOfKey } from "./collections";
import { cellOf, Collection, collectionOf, Form, hasKind, isConstant, Kind, Node, nodeOf } from "./form";
import { holds, times } from "./linear";

/** @inline */
export function valueOf(form: Form): Value {
  if (isConstant(form)) return form;
  return nodeOf(form).kind == Kind.Cell ? cellOf(form).value : valueOfNode(nodeOf(form));
}

/** The sum in a linear node, or UNDEFINED. */
export function sumOf(node: Node): Value {
  let sum = node.constant;
  for (let i = 0; i < node.count; i++) {
    const value = valueOf(node.arg(i));
    if (value == UNDEFINED) return UNDEFINED;
    sum += value * node.weight(i);
  }
  return sum;
}

/** The node is not opaque. */
function valueOfNode(node: Node): Value {
  switch (node.kind) {
    case Kind.Sum:
      return sumOf(node);
    case Kind.AtMost:
    case Kind.Equal:
    case Kind.Unequal: {
      const sum = sumOf(node);
      return i64(sum == UNDEFINED ? node.holdsIfUndefined : holds(node.kind, sum));
    }
    case Kind.And:
      for (let i = 0; i < node.count; i++) if (!valueOf(node.arg(i))) return 0;
      return 1;
    case Kind.Or:
      for (let i = 0; i < node.count; i++) if (valueOf(node.arg(i))) return 1;
      return 0;
    case Kind.Not:
      return valueOf(node.arg(0)) ^ 1;
    case Kind.Max: {
      let greatest = UNDEFINED;
      for (let i = 0; i < node.count; i++) {
        const value = valueOf(node.arg(i));
        if (value == UNDEFINED) return UNDEFINED;
        greatest = max(greatest, value);
      }
      return greatest;
    }
    case Kind.Guarded:
      return valueOf(node.arg(0)) ? valueOf(node.arg(1)) : 0;
    case Kind.Product: {
      const a = valueOf(node.arg(0));
      const b = valueOf(node.arg(1));
      return a == UNDEFINED || b == UNDEFINED ? UNDEFINED : times(a, b);
    }
    case Kind.Collection:
      return valueOfCollection(collectionOf(node.form));
    case Kind.Apply: {
      const value = applied(node);
      return value == UNDEFINED && !node.isPartial ? 0 : value;
    }
    default:
      return unreachable();
  }
}

/** The stored member that a selection gives now, without building the values that it passes through. Or the form itself. */
function narrowed(form: Form): Form {
  if (!hasKind(form, Kind.Apply)) return form;
  const node = nodeOf(form);
  const op = opOf(node.operator);
  if (op != Op.Index && op != Op.Image && op != Op.Field) return form;
  const from = narrowed(node.arg(0));
  const key = valueOf(node.arg(1));
  if (from == UNDEFINED || key == UNDEFINED) return UNDEFINED;
  if (hasKind(from, Kind.Collection) && collectionOf(from).isStored) {
    const collection = collectionOf(from);
    const place = placeOfKey(collection, key);
    if (place < 0) return collection.sort == Op.TPermutation ? key : UNDEFINED;
    return valueOf(unchecked(collection.guards[place])) ? unchecked(collection.members[place]) : UNDEFINED;
  }
  const value = valueOf(from);
  if (value == UNDEFINED) return UNDEFINED;
  if (op == Op.Index) return elementAt(value, key, UNDEFINED);
  if (op == Op.Image) return image(value, key, shapeOf(value) == Shape.Permutation ? key : UNDEFINED);
  return shapeOf(value) == Shape.Tuple ? item(value, <i32> key) : item(value, 0) == key ? item(value, 1) : UNDEFINED;
}

function applied(node: Node): Value {
  const member = narrowed(node.form);
  if (member != node.form) return valueOf(member);
  const values = heap.alloc(<usize> node.count << 3);
  for (let i = 0; i < node.count; i++) store<Value>(values + (<usize> i << 3), valueOf(node.arg(i)));
  return evaluateOperator(node.operator, values);
}

function shapeOfSort(sort: Op): Shape {
  if (sort == Op.TTuple) return Shape.Tuple;
  if (sort == Op.TMatrix) return Shape.Matrix;
  if (sort == Op.TMSet) return Shape.MSet;
  if (sort == Op.TFunction) return Shape.Function;
  return sort == Op.TSet || sort == Op.TRelation ? Shape.Set : Shape.Sequence;
}

function valueOfCollection(collection: Collection): Value {
  const sort = collection.sort;
  if (collection.contents) return collection.contents;
  if (sort == Op.TPartition) return partitionOf(collection);
  const isMapping = sort == Op.TFunction || sort == Op.TPermutation;
  const items = new Collector(collection.members.length << i32(isMapping));
  for (let i = 0; i < collection.members.length; i++) {
    if (!valueOf(unchecked(collection.guards[i]))) continue;
    const member = valueOf(unchecked(collection.members[i]));
    if (member == UNDEFINED) return UNDEFINED;
    if (isMapping) items.push(item(collection.keys, i));
    items.push(member);
  }
  if (sort == Op.TPermutation) return intoPermutation(items.finish(Shape.Function));
  const box = items.finish(shapeOfSort(sort));
  return sort == Op.TMatrix ? setIndices(box, collection.indices) : recanonicalised(box);
}

function partitionOf(labelled: Collection): Value {
  const count = countOf(labelled.keys);
  const parts = new Array<Collector | null>(count);
  for (let i = 0; i < count; i++) {
    // A recogniser may probe a cell with a value outside its domain.
    const label = <i32> min(max(valueOf(labelled.members[i]), 1), count) - 1;
    if (parts[label] === null) parts[label] = new Collector();
    parts[label]!.push(item(labelled.keys, i));
  }
  const sets = new Collector();
  for (let i = 0; i < count; i++) if (parts[i] !== null) sets.push(intoSet(parts[i]!.finish(Shape.Set)));
  return intoPartition(sets.finish(Shape.Set));
}
