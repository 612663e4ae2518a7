/**
 * Lays the finds out as cells. A collection whose size can vary widely gets room for a sample of its members, which
 * shows what the constraints ask of each without unrolling them for all.
 */
import { countValues } from "../../eval/counting";
import { Domain, Property } from "../../eval/domain";
import { enumerate } from "../../eval/enumeration";
import { Op } from "../../generated/op";
import { range } from "../../value/ranges";
import { countOf, item, Value } from "../../value/value";
import { Cell, Collection, Form, Kind, opaque, TRUE, UNBOUNDED } from "./form";
import { compare } from "./linear";

/** Enough for a depot at each end, a first stop, a last, and one that is neither. */
export const SAMPLED_POSITIONS = 5;
/** Enough to see what is asked of a pair of members. */
const SAMPLED_MEMBERS = 2;
/** In all the finds. A cell takes about a hundred bytes. */
const MOST_CELLS = 400_000;

function hasKeys(domain: Domain): bool {
  if (domain.op == Op.DInt) return true;
  for (let i = 0; i < domain.parts.length; i++) if (!hasKeys(domain.parts[i])) return false;
  return domain.op == Op.DTuple;
}

function isKeyedSet(domain: Domain): bool {
  return (domain.op == Op.DSet || domain.op == Op.DRelation) && hasKeys(domain.element);
}

function roomFor(domain: Domain): i64 {
  if (domain.op != Op.DSequence) return min(domain.maxSize, SAMPLED_MEMBERS);
  const length = fixedLength(domain);
  return length >= 0 ? length : min(domain.maxSize, SAMPLED_POSITIONS);
}

/** Of a sequence, or -1. */
function fixedLength(domain: Domain): i64 {
  if (domain.minSize == domain.maxSize) return domain.minSize;
  const isBijective = domain.has(Property.Injective) && domain.has(Property.Surjective);
  return isBijective && hasKeys(domain.element) ? countValues(domain.element) : -1;
}

/** About how many cells it takes; infinitely many if it cannot be laid out. */
function widthOf(domain: Domain): f64 {
  switch (domain.op) {
    case Op.DInt:
      return countOf(domain.ranges) ? 1 : Infinity;
    case Op.DTuple: {
      let width: f64 = 0;
      for (let i = 0; i < domain.parts.length; i++) width += widthOf(domain.parts[i]);
      return width;
    }
    case Op.DMatrix:
    case Op.DFunction:
      return hasKeys(domain.parts[0]) ? <f64> countValues(domain.parts[0]) * max(widthOf(domain.element), 1) : Infinity;
    case Op.DPartition:
    case Op.DPermutation:
      return hasKeys(domain.element) ? <f64> countValues(domain.element) : Infinity;
    case Op.DSet:
    case Op.DRelation:
    case Op.DMSet:
    case Op.DSequence:
      return isKeyedSet(domain)
        ? <f64> countValues(domain.element)
        : 1 + <f64> roomFor(domain) * max(widthOf(domain.element), 1);
    default:
      return Infinity;
  }
}

export class Finds {
  /** For each find, in the order of their statements. */
  forms: Form[] = [];
  domains: Domain[] = [];
  cells: Cell[] = [];
  /** Every stored collection, each after those that it holds. */
  collections: Collection[] = [];
  private keys: Map<usize, Value> = new Map();
  private flag: Value = range(0, 1);

  add(domain: Domain): Form {
    const form = widthOf(domain) <= <f64> (MOST_CELLS - this.cells.length) ? this.layOut(domain) : opaque(false);
    this.forms.push(form);
    this.domains.push(domain);
    return form;
  }

  /** Adds one whose value is known. */
  fix(domain: Domain, value: Value): Form {
    this.forms.push(value);
    this.domains.push(domain);
    return value;
  }

  /** The values of a domain, in order. */
  keysOf(domain: Domain): Value {
    const key = changetype<usize>(domain);
    if (!this.keys.has(key)) this.keys.set(key, enumerate(domain));
    return this.keys.get(key);
  }

  private newCell(ranges: Value): Form {
    const low = max(item(ranges, 0), -UNBOUNDED);
    const high = min(item(ranges, countOf(ranges) - 1), UNBOUNDED);
    this.cells.push(new Cell(this.cells.length, this.forms.length, ranges, low, high));
    return this.cells[this.cells.length - 1].form;
  }

  private layOut(domain: Domain): Form {
    const op = domain.op;
    if (op == Op.DInt) return this.newCell(domain.ranges);
    const collection = new Collection(sortOfDomain(op));
    collection.isStored = true;
    collection.isInjective = domain.has(Property.Injective) || op == Op.DPermutation;
    if (op == Op.DTuple) {
      for (let i = 0; i < domain.parts.length; i++) collection.push(TRUE, this.layOut(domain.parts[i]));
    } else if (op == Op.DSequence || op == Op.DMSet || op == Op.DSet && !isKeyedSet(domain)) {
      this.list(collection, domain);
    } else if (op == Op.DRelation && !isKeyedSet(domain)) this.list(collection, domain);
    else this.tabulate(collection, domain);
    this.collections.push(collection);
    return collection.form;
  }

  private tabulate(collection: Collection, domain: Domain): void {
    const op = domain.op;
    const keys = collection.keys = this.keysOf(domain.parts[0]);
    const count = countOf(keys);
    if (op == Op.DMatrix) collection.indices = domain.parts[0].ranges;
    const isTotal = op == Op.DMatrix || domain.has(Property.Total) || domain.minSize >= count ||
      domain.has(Property.Surjective) && countValues(domain.element) == count;
    const labels = range(1, count);
    for (let i = 0; i < count; i++) {
      if (op == Op.DPartition) collection.push(TRUE, this.newCell(labels));
      else if (op == Op.DSet || op == Op.DRelation) collection.push(this.newCell(this.flag), item(keys, i));
      else if (op == Op.DPermutation) collection.push(TRUE, this.layOut(domain.element));
      else collection.push(isTotal ? TRUE : this.newCell(this.flag), this.layOut(domain.element));
    }
  }

  private list(collection: Collection, domain: Domain): void {
    const room = roomFor(domain);
    const isFixed = domain.op == Op.DSequence && fixedLength(domain) >= 0;
    collection.isSample = !isFixed && room < domain.maxSize;
    collection.length = isFixed ? room : this.newCell(range(min(domain.minSize, min(room, 1)), room));
    for (let position = 1; position <= room; position++) {
      collection.push(compare(Kind.AtMost, position, collection.length), this.layOut(domain.element));
    }
  }
}

function sortOfDomain(op: Op): Op {
  switch (op) {
    case Op.DTuple:
      return Op.TTuple;
    case Op.DMatrix:
      return Op.TMatrix;
    case Op.DSet:
      return Op.TSet;
    case Op.DMSet:
      return Op.TMSet;
    case Op.DFunction:
      return Op.TFunction;
    case Op.DSequence:
      return Op.TSequence;
    case Op.DRelation:
      return Op.TRelation;
    case Op.DPartition:
      return Op.TPartition;
    default:
      return Op.TPermutation;
  }
}
