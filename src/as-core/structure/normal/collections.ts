/** Operators on collections whose members are known one by one. Each gives NO_FORM where it cannot do better than Apply. */
import { keep, Lifetime } from "../../base/memory";
import { Op } from "../../generated/op";
import { Collector, setOf } from "../../value/build";
import { placesMatching } from "../../value/matching";
import { search } from "../../value/order";
import { positionIn } from "../../value/ranges";
import { boxOf, countOf, INT_LIMIT, isBox, item, Shape, UNDEFINED, Value } from "../../value/value";
import { Collection, collectionOf, FALSE, Form, hasKind, isConstant, Kind, TRUE } from "./form";
import { addTerm, beginSum, compare, finishSum } from "./linear";
import { both, connectAll, not } from "./logic";

/** Neither a value nor a node. */
export const NO_FORM: Form = -INT_LIMIT;

export function tupleOf(fields: Form[]): Form {
  let isKnown = true;
  for (let i = 0; i < fields.length; i++) {
    if (fields[i] == UNDEFINED) return UNDEFINED;
    if (!isConstant(fields[i])) isKnown = false;
  }
  if (isKnown) return boxOf(Shape.Tuple, fields);
  const tuple = new Collection(Op.TTuple);
  for (let i = 0; i < fields.length; i++) tuple.push(TRUE, fields[i]);
  return tuple.form;
}

/** Where a key, index, position or field is among the members, or -1. */
export function placeOfKey(collection: Collection, key: Value): i32 {
  if (collection.indices) return <i32> positionIn(collection.indices, key);
  const keys = collection.keys;
  // A recogniser may guess that keys are integers, where they are tuples.
  if (keys) return countOf(keys) && isBox(item(keys, 0)) == isBox(key) ? search(keys, key) : -1;
  const place = collection.sort == Op.TTuple ? key : key - 1;
  return place >= 0 && place < collection.members.length ? <i32> place : -1;
}

export function isKeyedSet(collection: Collection): bool {
  return collection.keys != 0 && (collection.sort == Op.TSet || collection.sort == Op.TRelation);
}

/** The member as a generator gives it. */
export function generated(collection: Collection, i: i32): Form {
  if (collection.sort == Op.TSequence) return tupleOf([i + 1, collection.members[i]]);
  return collection.sort == Op.TFunction
    ? tupleOf([item(collection.keys, i), collection.members[i]])
    : collection.members[i];
}

export function hasPlainMembers(collection: Collection): bool {
  return collection.sort != Op.TPartition && collection.sort != Op.TPermutation && !collection.isPartial;
}

/** Collects a set whose possible members are constants that come in order. */
class Subset {
  private set: Collection = new Collection(Op.TSet);
  private keys: Collector = new Collector();

  add(guard: Form, key: Value): void {
    if (guard == FALSE) return;
    this.set.push(guard, key);
    this.keys.push(key);
  }

  finish(): Collection {
    this.set.keys = this.keys.finish(Shape.Sequence);
    return this.set;
  }
}

function keyAt(mapping: Collection, i: i32): Value {
  return mapping.keys ? item(mapping.keys, i) : i + 1;
}

export function definedOf(mapping: Collection): Form {
  if (mapping.arguments === null) {
    const subset = new Subset();
    for (let i = 0; i < mapping.guards.length; i++) subset.add(mapping.guards[i], keyAt(mapping, i));
    mapping.arguments = subset.finish();
    keep(Lifetime.Job);
  }
  return mapping.arguments!.form;
}

export function preImageOf(mapping: Collection, image: Form): Form {
  const subset = new Subset();
  for (let i = 0; i < mapping.guards.length; i++) {
    subset.add(both(mapping.guards[i], compare(Kind.Equal, mapping.members[i], image)), keyAt(mapping, i));
  }
  return subset.finish().form;
}

/** An open column is UNDEFINED. */
export function projectionOf(relation: Collection, columns: Value[]): Form {
  const subset = new Subset();
  const places = placesMatching(relation.members, columns);
  for (let i = 0; i < places.length; i++) {
    const tuple = relation.members[places[i]];
    const open: Value[] = [];
    for (let c = 0; c < columns.length; c++) if (columns[c] == UNDEFINED) open.push(item(tuple, c));
    subset.add(relation.guards[places[i]], boxOf(Shape.Tuple, open));
  }
  return subset.finish().form;
}

export function intersectionOf(set: Collection, other: Value): Form {
  const subset = new Subset();
  for (let i = 0; i < countOf(other); i++) subset.add(membership(item(other, i), set), item(other, i));
  return subset.finish().form;
}

/** Of two sets that have keys. */
export function commonTo(set: Collection, other: Collection): Form {
  const subset = new Subset();
  for (let i = 0; i < set.guards.length; i++) {
    subset.add(both(set.guards[i], membership(item(set.keys, i), other)), item(set.keys, i));
  }
  return subset.finish().form;
}

export function inclusionIn(set: Collection, other: Value): Form {
  const absences: Form[] = [];
  for (let i = 0; i < set.guards.length; i++) {
    if (search(other, item(set.keys, i)) < 0) absences.push(not(set.guards[i]));
  }
  return connectAll(Kind.And, absences);
}

/** That a set with keys has every member of a known one. */
export function containmentOf(other: Value, set: Collection): Form {
  const presences = new Array<Form>(countOf(other));
  for (let i = 0; i < presences.length; i++) presences[i] = membership(item(other, i), set);
  return connectAll(Kind.And, presences);
}

/** The set of the members of a list, if each is a constant. */
export function setOfConstants(list: Collection): Form {
  const members = list.members;
  for (let i = 0; i < members.length; i++) if (!isConstant(members[i])) return NO_FORM;
  const keys = setOf(members);
  const reasons = new Array<Form[]>(countOf(keys));
  for (let i = 0; i < reasons.length; i++) reasons[i] = [];
  for (let i = 0; i < members.length; i++) reasons[search(keys, members[i])].push(list.guards[i]);
  const subset = new Subset();
  for (let i = 0; i < reasons.length; i++) subset.add(connectAll(Kind.Or, reasons[i]), item(keys, i));
  return subset.finish().form;
}

/** The images of a function or sequence, each as often as it is one. */
export function imagesOf(mapping: Collection): Collection {
  const list = new Collection(Op.TList);
  for (let i = 0; i < mapping.members.length; i++) list.push(mapping.guards[i], mapping.members[i]);
  return list;
}

export function membership(value: Form, collection: Collection): Form {
  if (isKeyedSet(collection)) {
    if (!isConstant(value)) return NO_FORM;
    const place = placeOfKey(collection, value);
    return place < 0 ? FALSE : collection.guards[place];
  }
  const isPlainList = collection.sort == Op.TMatrix || collection.sort == Op.TList;
  if (!isPlainList || !isConstant(value) || isBox(value) || collection.isPartial) return NO_FORM;
  const tests = new Array<Form>(collection.members.length);
  for (let i = 0; i < tests.length; i++) {
    tests[i] = both(collection.guards[i], compare(Kind.Equal, collection.members[i], value));
  }
  return connectAll(Kind.Or, tests);
}

export function sizeOf(collection: Collection): Form {
  if (collection.length != UNDEFINED) return collection.length;
  if (!hasPlainMembers(collection)) return NO_FORM;
  const start = beginSum();
  for (let i = 0; i < collection.guards.length; i++) addTerm(collection.guards[i]);
  return finishSum(start);
}

/** The collection that a form is, if its members can be taken one by one. */
export function asPlain(form: Form): Collection | null {
  return hasKind(form, Kind.Collection) && hasPlainMembers(collectionOf(form)) ? collectionOf(form) : null;
}
