/** Whether a value has an attribute. Its members are known to lie in their own domains. */
import { mark, release } from "../base/memory";
import { Op } from "../generated/op";
import { intoSet, sideOf } from "../value/build";
import { equal, rank, search } from "../value/order";
import { countOf, item, newBox, setItem, Shape, UNDEFINED, Value } from "../value/value";
import { firstTupleFrom, memberCount } from "./collections";
import { countValues } from "./counting";
import { Attribute, Domain, Measure, Property } from "./domain";

const BINARY = ~(Property.Total | Property.Injective | Property.Surjective | Property.Regular);

/** The first attribute of the domain that the value breaks. */
export function brokenAttribute(domain: Domain, value: Value): Attribute | null {
  for (let i = 0; i < domain.attributes.length; i++) {
    if (!hasAttribute(domain, value, domain.attributes[i])) return domain.attributes[i];
  }
  return null;
}

function hasAttribute(domain: Domain, value: Value, attribute: Attribute): bool {
  if (attribute.amount != UNDEFINED) {
    if (attribute.measure == Measure.Share) return firstWrongShare(domain, value, attribute) < 0;
    return memberCount(value) >= attribute.least && memberCount(value) <= attribute.most;
  }
  const start = mark();
  const wanted = attribute.properties;
  const holds = wanted & BINARY ? isSuchRelation(domain, value, wanted) : isSuchCollection(domain, value, wanted);
  release(start);
  return holds;
}

/** The index of the first part, or member of a multiset, that is too large or small, or frequent or rare; or -1. */
export function firstWrongShare(domain: Domain, value: Value, attribute: Attribute): i32 {
  const parts = domain.op == Op.DPartition;
  for (let i = 0; i < countOf(value);) {
    const share = parts ? countOf(item(value, i)) : rank(value, item(value, i), true) - i;
    if (share < attribute.least || share > attribute.most) return i;
    i += parts ? 1 : share;
  }
  return -1;
}

function isSuchCollection(domain: Domain, value: Value, wanted: i32): bool {
  if (wanted & Property.Regular) {
    for (let i = 1; i < countOf(value); i++) if (countOf(item(value, i)) != countOf(item(value, 0))) return false;
    return true;
  }
  if (wanted & Property.Total) return domain.op == Op.DSequence || memberCount(value) == countValues(domain.parts[0]);
  const images = countOf(intoSet(sideOf(value, 1)));
  if (wanted & Property.Injective && images != memberCount(value)) return false;
  return !(wanted & Property.Surjective) || images == countValues(domain.element);
}

/** The position of the pair at which a relation last broke an attribute; past the end if no one pair is to blame. */
export let culprit = 0;

/** The pair that `relates` looks for. */
let probe: Value = 0;

function relates(relation: Value, x: Value, y: Value): bool {
  setItem(probe, 0, x);
  setItem(probe, 1, y);
  return search(relation, probe) >= 0;
}

function distinctInColumn(relation: Value, column: i32): i64 {
  const values = newBox(Shape.Set, countOf(relation));
  for (let i = 0; i < countOf(relation); i++) setItem(values, i, item(item(relation, i), column));
  return countOf(intoSet(values));
}

/** Whether `from` is related to everything that `through` is. */
function inherits(relation: Value, from: Value, through: Value): bool {
  for (let i = firstTupleFrom(relation, through); i < countOf(relation); i++) {
    if (!equal(item(item(relation, i), 0), through)) break;
    if (!relates(relation, from, item(item(relation, i), 1))) return false;
  }
  return true;
}

function groundSize(domain: Domain, column: i32): i64 {
  return countValues(domain.element.parts[column]);
}

function isSuchRelation(domain: Domain, relation: Value, wanted: i32): bool {
  culprit = countOf(relation);
  if (wanted & Property.LeftTotal) return distinctInColumn(relation, 0) == groundSize(domain, 0);
  if (wanted & Property.RightTotal) return distinctInColumn(relation, 1) == groundSize(domain, 1);
  probe = newBox(Shape.Tuple, 2);
  let loops: i64 = 0;
  // Ordered pairs of distinct values that are related one way or the other.
  let linked: i64 = 0;
  for (let i = 0; i < countOf(relation); i++) {
    culprit = i;
    const x = item(item(relation, i), 0);
    const y = item(item(relation, i), 1);
    if (wanted & Property.Transitive && !inherits(relation, x, y)) return false;
    if (wanted & Property.Euclidean && !inherits(relation, y, x)) return false;
    if (wanted & (equal(x, y) ? Property.Irreflexive : Property.Coreflexive)) return false;
    if (equal(x, y)) loops++;
    else if (wanted & (Property.Symmetric | Property.AntiSymmetric | Property.Connex)) {
      const mutual = relates(relation, y, x);
      if (wanted & (mutual ? Property.AntiSymmetric : Property.Symmetric)) return false;
      linked += mutual ? 1 : 2;
    }
  }
  culprit = countOf(relation);
  if (wanted & Property.Reflexive && loops != groundSize(domain, 0)) return false;
  if (!(wanted & Property.Connex)) return true;
  const ground = groundSize(domain, 0);
  return ground <= i32.MAX_VALUE && linked == ground * (ground - 1);
}
