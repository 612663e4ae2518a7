/** A domain with its bounds and attributes evaluated, ready to be checked, counted or enumerated. */
import { bug } from "../base/failure";
import * as mk from "../generated/make";
import { Attribute as AttributeNode } from "../generated/nodes";
import { Op } from "../generated/op";
import { arg, arity, opOf, Term, textValue } from "../term/arena";
import { INT_LIMIT, UNDEFINED, Value } from "../value/value";
import { evaluate, evaluateIn } from "./evaluate";

/** What an attribute with a number bounds. */
export enum Measure {
  /** Members, pairs, parts or moved points. */
  Size,
  /** Occurrences of a member of a multiset, or members of a part. */
  Share,
}

/** What bare attributes ask for, as bits. */
export enum Property {
  Total = 1,
  Injective = 2,
  Surjective = 4,
  Regular = 8,
  Reflexive = 16,
  Irreflexive = 32,
  Coreflexive = 64,
  Symmetric = 128,
  AntiSymmetric = 256,
  Transitive = 512,
  Connex = 1024,
  Euclidean = 2048,
  LeftTotal = 4096,
  RightTotal = 8192,
}

export class Attribute {
  measure: Measure = Measure.Size;
  least: i64 = 0;
  most: i64 = INT_LIMIT;
  properties: i32 = 0;

  /** `amount` is UNDEFINED for a bare attribute. */
  constructor(public name: string, public amount: Value, owner: Op) {
    if (amount == UNDEFINED) this.properties = propertiesOf(name, owner);
    else {
      if (name.endsWith("Occur") || name.endsWith("artSize")) this.measure = Measure.Share;
      if (!name.startsWith("max")) this.least = amount;
      if (!name.startsWith("min")) this.most = amount;
    }
  }
}

function propertiesOf(name: string, owner: Op): i32 {
  const preOrder = Property.Reflexive | Property.Transitive;
  if (name == "total") return owner == Op.DRelation ? Property.Reflexive | Property.Connex : Property.Total;
  if (name == "injective") return Property.Injective;
  if (name == "surjective") return Property.Surjective;
  if (name == "bijective") return Property.Injective | Property.Surjective;
  if (name == "regular") return Property.Regular;
  if (name == "reflexive") return Property.Reflexive;
  if (name == "irreflexive") return Property.Irreflexive;
  if (name == "coreflexive") return Property.Coreflexive;
  if (name == "symmetric") return Property.Symmetric;
  if (name == "antiSymmetric") return Property.AntiSymmetric;
  if (name == "aSymmetric") return Property.AntiSymmetric | Property.Irreflexive;
  if (name == "transitive") return Property.Transitive;
  if (name == "connex") return Property.Connex;
  if (name == "Euclidean") return Property.Euclidean;
  if (name == "serial" || name == "leftTotal") return Property.LeftTotal;
  if (name == "rightTotal") return Property.RightTotal;
  if (name == "preOrder") return preOrder;
  if (name == "equivalence") return preOrder | Property.Symmetric;
  if (name == "partialOrder") return preOrder | Property.AntiSymmetric;
  if (name == "weakOrder") return preOrder | Property.Connex;
  if (name == "linearOrder") return preOrder | Property.AntiSymmetric | Property.Connex;
  if (name == "strictPartialOrder") return Property.Irreflexive | Property.Transitive;
  return <i32> bug(`there is no attribute ${name}`);
}

export class Domain {
  /** Of integers and Booleans, which both have the operator DInt here. */
  ranges: Value = 0;
  /** The inner domains, in the order of the term's arguments. */
  parts: Domain[] = [];
  attributes: Attribute[] = [];
  /** What all the attributes ask for together. */
  properties: i32 = 0;
  minSize: i64 = 0;
  maxSize: i64 = INT_LIMIT;
  minShare: i64 = 1;
  maxShare: i64 = INT_LIMIT;
  /** The number of values, once it has been asked for. */
  size: i64 = -1;

  constructor(public op: Op, public term: Term) {}

  /** Of members, elements or images. */
  get element(): Domain {
    return this.parts[this.parts.length - 1];
  }

  has(properties: i32): bool {
    return (this.properties & properties) != 0;
  }

  /** False if the attribute's number is undefined. */
  add(term: Term): bool {
    const bare = AttributeNode.value(term) == mk.None;
    const amount = bare ? UNDEFINED : evaluateIn(term, AttributeNode.value(term));
    if (amount == UNDEFINED && !bare) return false;
    const attribute = new Attribute(textValue(AttributeNode.name(term)), amount, this.op);
    this.attributes.push(attribute);
    this.properties |= attribute.properties;
    if (attribute.measure == Measure.Size) {
      this.minSize = max(this.minSize, attribute.least);
      this.maxSize = min(this.maxSize, attribute.most);
    } else {
      this.minShare = max(this.minShare, attribute.least);
      this.maxShare = min(this.maxShare, attribute.most);
    }
    return true;
  }
}

/** The partitions among the values of a set of sets. */
export function partitionsAmong(sets: Domain): Domain {
  const inner = sets.element;
  const partitions = new Domain(Op.DPartition, sets.term);
  partitions.parts = inner.parts;
  partitions.attributes = sets.attributes.concat(inner.attributes);
  partitions.minSize = sets.minSize;
  partitions.maxSize = sets.maxSize;
  partitions.minShare = max(inner.minSize, 1);
  partitions.maxShare = inner.maxSize;
  return partitions;
}

/** Null if a bound or an attribute is undefined. */
export function resolve(term: Term): Domain | null {
  const op = opOf(term);
  if (op == Op.DBool || op == Op.DInt || op == Op.DIntOf) {
    const scalars = new Domain(Op.DInt, term);
    scalars.ranges = evaluate(term);
    return scalars.ranges == UNDEFINED ? null : scalars;
  }
  const domain = new Domain(op, term);
  for (let i = 0; i < arity(term); i++) {
    const part = arg(term, i);
    if (opOf(part) == Op.Attributes) {
      for (let j = 0; j < arity(part); j++) if (!domain.add(arg(part, j))) return null;
    } else {
      const inner = resolve(part);
      if (inner === null) return null;
      domain.parts.push(inner);
    }
  }
  return domain;
}
