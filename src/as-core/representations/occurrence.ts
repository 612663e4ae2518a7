/** A set or relation as one Boolean for each possible member, and a multiset as one count. */
import { Frame } from "../columns/frame";
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { intRange } from "../rewrite/domains";
import { isScalar } from "../rewrite/predicates";
import { int, intValue, opOf, Term } from "../term/arena";
import { elementOf } from "../term/parts";
import { Collector } from "../value/build";
import { countOf, item, Shape, Value } from "../value/value";
import { favoursCells, Field, isGrid, Place, Representation } from "./representation";
import { hasFewMembers, isConstantDomain, knownCells, mostOccurrences, statedSize } from "./sizes";

/** Beyond these many cells, a list of the members is better for a collection that is known to be small. */
const FEW_CELLS: f64 = 1000;
export const MANY_CELLS: f64 = 1_000_000;

/** Whether few enough members are allowed that trying lists of them beats trying a flag for each value. */
function isCheaperToList(domain: Term, cells: f64): bool {
  const size = statedSize(domain);
  if (!size || opOf(size) != Op.Int) return false;
  return !isConstantDomain(elementOf(domain)) || <f64> intValue(size) * (64 - <f64> clz(<i64> cells)) < cells;
}

class Occurrence extends Representation {
  constructor(name: string, rank: i32, private domainOp: Op) {
    super(name, rank, domainOp == Op.DMSet ? Op.Counts : Op.Occurrence);
  }

  applies(domain: Term): bool {
    return opOf(domain) == this.domainOp && isGrid(elementOf(domain));
  }

  merit(domain: Term, place: Place): i32 {
    const members = elementOf(domain);
    const cells = knownCells(members);
    if (place == Place.Quantified) return isCheaperToList(domain, cells) ? -1 : 3;
    if (this.domainOp == Op.DRelation) return cells > MANY_CELLS && statedSize(domain) ? -1 : 3;
    if (place == Place.Variable) {
      if (cells > FEW_CELLS && statedSize(domain)) return -1;
      return favoursCells() && !isScalar(members) && !hasFewMembers(domain) ? 5 : 3;
    }
    return place == Place.Parameter && this.domainOp == Op.DSet && isScalar(members) && cells <= MANY_CELLS ? 5 : -1;
  }

  fields(domain: Term): Field[] {
    const cells = this.domainOp == Op.DMSet ? intRange(int(0), mostOccurrences(domain)) : mk.DBool;
    return [new Field("", elementOf(domain), cells)];
  }

  encode(frame: Frame, value: Value): void {
    const slots = frame.fields[0];
    let next = 0;
    for (let i = 0; i < countOf(value);) {
      const position = slots.positionOf(item(value, i));
      const first = i++;
      while (this.domainOp == Op.DMSet && i < countOf(value) && slots.positionOf(item(value, i)) == position) i++;
      slots.pass(position - next);
      slots.put(i - first);
      next = position + 1;
    }
    slots.pass(slots.count - next);
  }

  decode(frame: Frame): Value {
    const slots = frame.fields[0];
    const members = new Collector();
    for (let i = 0; i < slots.count; i++) for (let n = slots.take(); n > 0; n--) members.push(slots.keyAt(i));
    return members.finish(this.domainOp == Op.DMSet ? Shape.MSet : Shape.Set);
  }
}

export const OCCURRENCE: Representation = new Occurrence("Occurrence", 11, Op.DSet);
export const M_OCCURRENCE: Representation = new Occurrence("MOccurrence", 22, Op.DMSet);
export const RELATION_AS_MATRIX: Representation = new Occurrence("RelationAsMatrix", 50, Op.DRelation);
