/** Lists the values of a finite domain, building only those that its size bounds allow. */
import { fail } from "../base/failure";
import { mark, release } from "../base/memory";
import { Op } from "../generated/op";
import { Collector, intoSet } from "../value/build";
import { expandRanges, isOpen, range, sizeOfRanges } from "../value/ranges";
import {
  boxOf,
  countOf,
  INT_LIMIT,
  item,
  newBox,
  resized,
  setIndices,
  setItem,
  Shape,
  twoOf,
  Value,
} from "../value/value";
import { brokenAttribute } from "./attributes";
import { countValues } from "./counting";
import { Domain, Property } from "./domain";

/** An ascending Sequence. */
export function enumerate(domain: Domain): Value {
  if (domain.op == Op.DInt) {
    if (isOpen(domain.ranges)) refuseInfinite(domain);
    return expandRanges(domain.ranges);
  }
  if (domain.op == Op.DTuple || domain.op == Op.DMatrix) return products(domain);
  if (domain.op == Op.DVariant) return variants(domain);
  const search: Search = domain.op == Op.DPartition ? new PartitionSearch(domain) : new MemberSearch(domain);
  search.extend(0);
  const values = intoSet(search.found.finish(Shape.Set));
  return resized(values, Shape.Sequence, countOf(values));
}

function refuseInfinite(domain: Domain): void {
  fail("cannot go through the values of an infinite domain", domain.term);
}

function products(domain: Domain): Value {
  const count = countValues(domain);
  if (count == INT_LIMIT) fail("this domain has too many values to go through", domain.term);
  const values = newBox(Shape.Sequence, count);
  if (!count) return values;
  const matrices = domain.op == Op.DMatrix;
  const columns: Value[] = [];
  for (let i = i32(matrices); i < domain.parts.length; i++) columns.push(enumerate(domain.parts[i]));
  const width = matrices ? sizeOfRanges(domain.parts[0].ranges) : columns.length;
  for (let n = 0; n < count; n++) {
    const value = newBox(matrices ? Shape.Matrix : Shape.Tuple, width);
    for (let i = <i32> width - 1, rest = n; i >= 0; i--) {
      const column = columns[matrices ? 0 : i];
      setItem(value, i, item(column, rest % countOf(column)));
      rest /= countOf(column);
    }
    setItem(values, n, matrices ? setIndices(value, domain.parts[0].ranges) : value);
  }
  return values;
}

function variants(domain: Domain): Value {
  const values = new Collector();
  for (let field = 0; field < domain.parts.length; field++) {
    const inner = enumerate(domain.parts[field]);
    for (let i = 0; i < countOf(inner); i++) values.push(twoOf(Shape.Variant, field, item(inner, i)));
  }
  return values.finish(Shape.Sequence);
}

abstract class Search {
  found: Collector = new Collector();

  constructor(protected domain: Domain) {}

  /** Finds every value that continues the choices made so far, which concern the points before `from`. */
  abstract extend(from: i32): void;

  /** Keeps the value, allocated since `start`, if it has all the attributes. */
  protected offer(start: usize, value: Value): void {
    if (brokenAttribute(this.domain, value) === null) this.found.push(value);
    else release(start);
  }
}

/** Adds members one by one in ascending order: points, or points with their images. */
class MemberSearch extends Search {
  private shape: Shape = Shape.Set;
  private points: Value = 0;
  /** 0 where members are bare points. */
  private images: Value = 0;
  private maxSize: i64 = 0;
  private chosen: Value[] = [];
  private size: i32 = 0;
  /** How often each point, and each image, has been chosen. */
  private pointUses: i32[] = [];
  private imageUses: i32[] = [];

  constructor(domain: Domain) {
    super(domain);
    const op = domain.op;
    const elements = enumerate(domain.element);
    const choices = <i64> countOf(elements);
    this.maxSize = domain.maxSize;
    if (!choices || domain.has(Property.Injective)) this.maxSize = min(this.maxSize, choices);
    if (op == Op.DMSet && domain.maxShare < 1 << 31) {
      this.maxSize = min(this.maxSize, max(domain.maxShare, 0) * choices);
    }
    if (op == Op.DMSet || op == Op.DSequence) {
      if (this.maxSize == INT_LIMIT) refuseInfinite(domain);
      this.shape = op == Op.DMSet ? Shape.MSet : Shape.Sequence;
    } else if (op == Op.DFunction) this.shape = Shape.Function;
    else if (op == Op.DPermutation) this.shape = Shape.Permutation;
    if (op == Op.DSequence) this.points = expandRanges(range(1, this.maxSize));
    else this.points = op == Op.DFunction ? enumerate(domain.parts[0]) : elements;
    if (this.shape != Shape.Set && this.shape != Shape.MSet) this.images = elements;
    this.pointUses = new Array<i32>(countOf(this.points));
    this.imageUses = new Array<i32>(countOf(elements));
  }

  extend(from: i32): void {
    const domain = this.domain;
    const count = countOf(this.points);
    const total = domain.op == Op.DFunction && domain.has(Property.Total);
    if (this.size >= domain.minSize && (!total || this.size == count) && this.isClosed(from)) {
      this.offer(mark(), boxOf(this.shape, this.chosen));
    }
    if (this.size >= this.maxSize) return;
    for (let point = from; point < count; point++) {
      if (domain.op != Op.DMSet && this.size + count - point < domain.minSize) return;
      this.size++;
      this.pointUses[point]++;
      if (domain.op != Op.DSequence) this.chosen.push(item(this.points, point));
      if (this.images) this.tryImages(point);
      else this.extend(domain.op == Op.DMSet && this.pointUses[point] < domain.maxShare ? point : point + 1);
      if (domain.op != Op.DSequence) this.chosen.pop();
      this.pointUses[point]--;
      this.size--;
      if (total || domain.op == Op.DSequence || domain.op == Op.DPermutation && this.imageUses[point]) return;
    }
  }

  /** A permutation must move every point that it moves another to. */
  private isClosed(from: i32): bool {
    return this.domain.op != Op.DPermutation || this.imageUses.indexOf(1, from) < 0;
  }

  private tryImages(point: i32): void {
    const permutes = this.domain.op == Op.DPermutation;
    for (let image = 0; image < countOf(this.images); image++) {
      if (this.imageUses[image] && (permutes || this.domain.has(Property.Injective))) continue;
      if (permutes && (image == point || image < point && !this.pointUses[image])) continue;
      this.imageUses[image]++;
      this.chosen.push(item(this.images, image));
      this.extend(point + 1);
      this.chosen.pop();
      this.imageUses[image]--;
    }
  }
}

/** Puts each point in turn into one of the parts so far, or into a new one. */
class PartitionSearch extends Search {
  private points: Value = 0;
  private partOf: i32[] = [];
  private sizes: i32[] = [];
  private parts: i32 = 0;

  constructor(domain: Domain) {
    super(domain);
    this.points = enumerate(domain.element);
    this.partOf = new Array<i32>(countOf(this.points));
    this.sizes = new Array<i32>(countOf(this.points));
  }

  extend(from: i32): void {
    if (from == countOf(this.points)) {
      this.offer(mark(), this.partition());
      return;
    }
    const parts = this.parts;
    if (parts + countOf(this.points) - from < this.domain.minSize) return;
    for (let part = 0; part <= parts && part < this.domain.maxSize; part++) {
      if (this.sizes[part] >= this.domain.maxShare) continue;
      this.partOf[from] = part;
      this.sizes[part]++;
      this.parts = max(parts, part + 1);
      this.extend(from + 1);
      this.sizes[part]--;
    }
    this.parts = parts;
  }

  private partition(): Value {
    const partition = newBox(Shape.Set, this.parts);
    for (let part = 0; part < this.parts; part++) {
      const members = newBox(Shape.Set, this.sizes[part]);
      for (let i = 0, next = 0; i < this.partOf.length; i++) {
        if (this.partOf[i] == part) setItem(members, next++, item(this.points, i));
      }
      setItem(partition, part, members);
    }
    return partition;
  }
}
