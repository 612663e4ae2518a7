/** The attributes that moves do not keep, as constraints. */
import { countValues } from "../../eval/counting";
import { Domain, Property } from "../../eval/domain";
import * as mk from "../../generated/make";
import { Op } from "../../generated/op";
import { bind } from "../../term/arena";
import { typeOf } from "../../term/typing";
import { fresh } from "../../term/variables";
import { equal } from "../../value/order";
import { INT_LIMIT, Shape } from "../../value/value";
import { open, sizeOf } from "../compile/choice";
import { distinctCount, frequency, listOf } from "../compile/collections";
import { context } from "../compile/context";
import { fallBack } from "../compile/fallback";
import { Group } from "../compile/group";
import { extreme } from "../network/arithmetic";
import { all, and, atMost, between, implies, not, or, same, some } from "../network/logic";
import { Form } from "../network/node";

const MOST_GROUND = 64;

export function otherAttributes(domain: Domain, form: Form): Form {
  const group = open(form);
  const parts: Form[] = [];
  const op = domain.op;
  if (op == Op.DPartition || op == Op.DPermutation) parts.push(between(group.size, domain.minSize, domain.maxSize));
  if (op == Op.DPartition || op == Op.DMSet) addShares(domain, group, parts);
  if (domain.has(Property.Surjective)) {
    const images = countValues(domain.element);
    const certain = domain.has(Property.Injective) && group.size == images;
    if (!certain) parts.push(atMost(images, distinctCount(listOf(group.guards, group.members))));
  }
  if (op == Op.DRelation && domain.properties) {
    if (group.universe !== null && isSquare(domain)) addBinary(domain, group.guards, parts);
    else {
      const relation = fresh(typeOf(domain.term));
      bind(relation, form);
      parts.push(fallBack(mk.InDomain(relation, domain.term)));
    }
  }
  return all(parts);
}

function addShares(domain: Domain, group: Group, parts: Form[]): void {
  const regular = domain.has(Property.Regular) && domain.minShare != domain.maxShare;
  if (domain.minShare == 1 && domain.maxShare == INT_LIMIT && !regular) return;
  const shares = new Array<Form>(group.length);
  for (let i = 0; i < shares.length; i++) {
    const member = group.members[i];
    shares[i] = group.shape == Shape.MSet ? frequency(group.form, member) : sizeOf(member);
    parts.push(implies(group.guards[i], between(shares[i], domain.minShare, domain.maxShare)));
  }
  if (!regular || !shares.length) return;
  const largest = extreme(shares, 1);
  for (let i = 0; i < shares.length; i++) parts.push(implies(group.guards[i], atMost(largest, shares[i])));
}

/** Whether a relation's two columns have the same values, and few enough to go through every three. */
function isSquare(domain: Domain): bool {
  const first = domain.element.parts[0];
  const second = domain.element.parts[1];
  if (domain.has(Property.Transitive | Property.Euclidean) && countValues(first) > MOST_GROUND) return false;
  return first.term == second.term || first.op == Op.DInt && equal(first.ranges, second.ranges);
}

/** `related` has a Boolean for each pair, row by row. */
function addBinary(domain: Domain, related: Form[], parts: Form[]): void {
  const n = <i32> countValues(domain.element.parts[1]);
  for (let x = 0; x < n && domain.has(Property.LeftTotal); x++) parts.push(some(related.slice(x * n, x * n + n)));
  for (let y = 0; y < n && domain.has(Property.RightTotal); y++) {
    const column: Form[] = [];
    for (let x = 0; x < n; x++) column.push(related[x * n + y]);
    parts.push(some(column));
  }
  if (!domain.has(~(Property.LeftTotal | Property.RightTotal))) return;
  for (let x = 0; x < n; x++) {
    for (let y = 0; y < n && context.proceed(); y++) {
      const forth = related[x * n + y];
      const back = related[y * n + x];
      if (domain.has(x == y ? Property.Irreflexive : Property.Coreflexive)) parts.push(not(forth));
      if (x == y && domain.has(Property.Reflexive)) parts.push(forth);
      if (x < y && domain.has(Property.Symmetric)) parts.push(same(forth, back));
      if (x < y && domain.has(Property.AntiSymmetric)) parts.push(not(and(forth, back)));
      if (x < y && domain.has(Property.Connex)) parts.push(or(forth, back));
      for (let z = 0; z < n && domain.has(Property.Transitive | Property.Euclidean); z++) {
        const onward = related[y * n + z];
        const direct = related[x * n + z];
        if (domain.has(Property.Transitive)) parts.push(implies(and(forth, onward), direct));
        if (domain.has(Property.Euclidean)) parts.push(implies(and(forth, direct), onward));
      }
    }
  }
}
