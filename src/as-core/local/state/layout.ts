/** Lays the finds out as holders and cells, and gives each holder the form by which constraints read it. */
import { countValues } from "../../eval/counting";
import { Domain, partitionsAmong, Property } from "../../eval/domain";
import { enumerate } from "../../eval/enumeration";
import { Op } from "../../generated/op";
import { Term } from "../../term/arena";
import { range } from "../../value/ranges";
import { countOf, INT_LIMIT, isBox, item, Shape, Value } from "../../value/value";
import { fieldOf, Options } from "../compile/choice";
import { listOf, repeatsIn } from "../compile/collections";
import { context } from "../compile/context";
import { Group, groupOf, tupleOf } from "../compile/group";
import { interval, itemsOf, Universe, universeOfRanges } from "../compile/universe";
import { and, atMost, implies, not, same } from "../network/logic";
import { Cell, Form, hasKind, Kind, nodeOf, times } from "../network/node";
import { otherAttributes } from "./attributes";
import { Family, Holder } from "./holder";
import { Load, Partition } from "./partition";
import { Plan, Style } from "./plan";
import { Row } from "./row";
import { Scalar } from "./scalar";

/** A collection starts with room for this many more items than it must have. */
const FIRST_ROOM = 24;
/** A set or partial function has a place for every key if there are few, or it may use a fair share of them. */
const FEW_KEYS = 32;
const MOST_KEYS = 1 << 18;
const SPARSEST = 8;
const WIDEST_INJECTION = 1 << 22;
/** A set of sets over fewer values can be searched as it is, overlaps and all. */
const FEWEST_NARROWED = 100;
const MOST_PLACES = 1 << 26;

/** What outlasts one layout: how much room each domain gets. */
export class Allowance {
  /** Whether to list a set's members wherever a place for each possible one would take more room. */
  frugal: bool = false;
  /** Whether to compute the cells whose best values follow from the others, which leaves some solutions out. */
  derives: bool = true;
  /** Whether a partition may have room for every part, until it turns out that each part needs a node for each value. */
  roomy: bool = true;
  /** Whether a large set of sets may be searched as a partition, if it has to cover its values. */
  narrows: bool = true;
  private rooms: Map<Term, i64> = new Map();

  roomFor(domain: Term): i64 {
    return this.rooms.has(domain) ? this.rooms.get(domain) : FIRST_ROOM;
  }

  widen(domain: Term, least: i64 = 0): void {
    this.rooms.set(domain, max(this.roomFor(domain) * 2, least));
  }
}

/** The number of values, or INT_LIMIT where counting them could take long. */
function roughCount(domain: Domain): i64 {
  if (domain.op != Op.DInt && domain.op != Op.DTuple) return INT_LIMIT;
  for (let i = 0; i < domain.parts.length; i++) if (roughCount(domain.parts[i]) == INT_LIMIT) return INT_LIMIT;
  return countValues(domain);
}

function universeOf(domain: Domain): Universe {
  return domain.op == Op.DInt ? universeOfRanges(domain.ranges) : new Universe(itemsOf(enumerate(domain)));
}

/** A domain in one place of a find. */
class Site {
  family: Family = new Family();
  inner: Site[] = [];
  universe: Universe | null = null;
  isFind: bool = false;

  constructor(public domain: Domain) {}

  part(i: i32, domain: Domain): Site {
    if (i == this.inner.length) this.inner.push(new Site(domain));
    return this.inner[i];
  }
}

export class Layout {
  cells: Cell[] = [];
  families: Family[] = [];
  /** The families whose domains allow more than they have room for, with those domains. */
  limited: Family[] = [];
  limitedDomains: Term[] = [];
  /** What the domains ask for that moves do not see to. */
  requirements: Form[] = [];
  /** Whether `frugal` would make a difference. */
  lavish: bool = false;
  /** Whether `roomy` and `narrows` have. The second is the number of values that have to be covered. */
  isRoomy: bool = false;
  narrowed: i32 = 0;
  private plans: Map<Term, Plan> = new Map();
  private cousins: Map<Term, Holder[]> = new Map();

  constructor(private allowance: Allowance) {}

  add(domain: Domain): Holder {
    const narrow = this.allowance.narrows ? asPartition(domain) : changetype<Domain | null>(0);
    if (narrow !== null) this.narrowed += <i32> roughCount(narrow.element);
    const site = new Site(narrow !== null ? narrow : domain);
    site.isFind = true;
    return this.holder(site, 1);
  }

  /** Comes before any move, while all the values are in the first part. */
  addLoad(partition: Partition, weights: i64[]): Load {
    const load = new Load(weights);
    let low: i64 = 0;
    let high: i64 = 0;
    for (let i = 0; i < weights.length; i++) {
      low += min(weights[i], 0);
      high += max(weights[i], 0);
    }
    for (let k = 0; k < partition.sizes.length; k++) {
      load.totals.push(this.counter(partition, low, high, k ? 0 : low + high));
      partition.parts.set(load.totals[k].index, k);
    }
    partition.loads.push(load);
    return load;
  }

  /** Leaves a row's injectivity to a constraint, so that its cells may be defined. */
  loosen(row: Row): void {
    row.injective = false;
    this.requireDistinct(groupOf(row.form).guards, groupOf(row.form).members, 1);
  }

  private require(live: Form, condition: Form): void {
    if (condition != 1) this.requirements.push(implies(live, condition));
  }

  private requireDistinct(guards: Form[], members: Form[], live: Form): void {
    if (guards.length > 1) this.require(live, atMost(repeatsIn(listOf(guards, members)), 0));
  }

  private cell(owner: Holder | null, place: i32, low: i64, high: i64, value: i64): Cell {
    const cell = new Cell(low, high, value);
    cell.holder = owner;
    cell.place = place;
    cell.index = this.cells.push(cell) - 1;
    return cell;
  }

  private counter(owner: Holder, low: i64, high: i64, value: i64): Cell {
    const cell = this.cell(owner, -1, low, high, value);
    cell.counts = true;
    return cell;
  }

  /** `live` says whether the holder is part of the find's value. */
  private holder(site: Site, live: Form): Holder {
    const domain = site.domain;
    const family = site.family;
    const first = this.cells.length;
    const holder: Holder = domain.op == Op.DInt
      ? this.scalar(family, domain.ranges, live)
      : domain.op == Op.DPartition
      ? <Holder> this.partition(site)
      : <Holder> this.row(site, live);
    holder.first = first;
    holder.width = this.cells.length - first;
    if (!family.members.length) {
      this.families.push(family);
      if (domain.term && !this.cousins.has(domain.term)) this.cousins.set(domain.term, family.cousins);
      if (domain.term) family.cousins = this.cousins.get(domain.term);
    }
    family.members.push(holder);
    family.cousins.push(holder);
    if (domain.attributes.length) this.require(live, otherAttributes(domain, holder.form));
    return holder;
  }

  private scalar(family: Family, values: Value, live: Form): Holder {
    this.require(live, i64(countOf(values) > 0));
    const ranges = countOf(values) ? values : range(0, 0);
    const low = item(ranges, 0);
    const cell = this.cell(null, -1, low, item(ranges, countOf(ranges) - 1), low);
    const scalar = new Scalar(family, cell, ranges);
    cell.holder = scalar;
    scalar.form = cell.low == cell.high ? low : cell.form;
    return scalar;
  }

  private noteLimited(site: Site): void {
    if (site.family.members.length) return;
    this.limited.push(site.family);
    this.limitedDomains.push(site.domain.term);
  }

  private partition(site: Site): Partition {
    const domain = site.domain;
    if (site.universe === null) site.universe = universeOf(domain.element);
    const values = site.universe!;
    const count = <i64> values.keys.length;
    const partition = new Partition(site.family, values);
    const most = max(min(domain.maxSize, count / domain.minShare), min(count, 1));
    const largest = max(min(domain.maxShare, count), 1);
    const fewest = min(max(domain.minSize, (count + largest - 1) / largest), most);
    const sparing = min(most, fewest + 2 * this.allowance.roomFor(domain.term));
    const room = <i32> (site.isFind && this.allowance.roomy ? most : sparing);
    if (room > sparing) this.isRoomy = true;
    partition.fewestParts = <i32> fewest;
    partition.smallest = <i32> min(domain.minShare, largest);
    partition.largest = <i32> largest;
    partition.regular = domain.has(Property.Regular);
    partition.limited = room < most;
    if (room < most) this.noteLimited(site);
    const labels = new Group(Shape.Function).over(values);
    for (let i = 0; i < count; i++) {
      partition.labels.push(this.cell(partition, i, 0, room - 1, 0));
      labels.push(1, room > 1 ? partition.labels[i].form : 0);
    }
    const parts = new Group(Shape.Set);
    parts.labels = labels;
    if (site.isFind) parts.partition = partition;
    parts.ordered = room < 2;
    for (let k = 0; k < room; k++) {
      const part = new Group(Shape.Set).over(values);
      part.part = k;
      if (site.isFind) part.partition = partition;
      else for (let i = 0; i < count; i++) part.guards.push(same(labels.members[i], k));
      partition.sizes.push(this.counter(partition, 0, count, k ? 0 : count));
      partition.parts.set(partition.sizes[k].index, k);
      part.count = partition.sizes[k].form;
      const isUsed = atMost(1, part.count);
      if (hasKind(isUsed, Kind.NotPositive)) nodeOf(isUsed).isSwitch = true;
      parts.push(isUsed, part.form);
    }
    partition.form = parts.form;
    return partition;
  }

  private planFor(domain: Domain): Plan {
    const op = domain.op;
    const plan = new Plan(op, Style.Keyed, this.cells);
    const total = op == Op.DMatrix || op == Op.DPermutation || op == Op.DFunction && domain.has(Property.Total);
    if (op == Op.DTuple || op == Op.DVariant) {
      plan.style = Style.Fields;
      plan.places = plan.least = plan.most = domain.parts.length + i32(op == Op.DVariant);
      return plan;
    }
    if (total) {
      plan.keys = universeOf(domain.parts[0]);
      plan.places = plan.least = plan.most = plan.keys!.keys.length;
      return plan;
    }
    const keys = roughCount(domain.parts[0]);
    let most = domain.maxSize;
    if (op == Op.DMSet) most = min(most, times(keys, domain.maxShare));
    else if (op != Op.DSequence) most = min(most, keys);
    if (domain.has(Property.Injective)) most = min(most, roughCount(domain.element));
    most = max(most, 0);
    const least = min(domain.minSize, most);
    const room = min(min(most, least + this.allowance.roomFor(domain.term)), MOST_PLACES);
    const keyed = op != Op.DMSet && op != Op.DSequence && keys <= MOST_KEYS &&
      (keys <= FEW_KEYS || (this.allowance.frugal ? room : most) * SPARSEST >= keys);
    if (keyed) plan.keys = universeOf(domain.parts[0]);
    else plan.style = op == Op.DSequence ? Style.Sequence : Style.Bag;
    if (keyed && keys > FEW_KEYS && room * SPARSEST < keys) this.lavish = true;
    plan.most = <i32> (keyed ? most : room);
    plan.least = <i32> min(least, plan.most);
    plan.places = keyed ? <i32> keys : plan.most;
    plan.limited = plan.most < most;
    return plan;
  }

  private row(site: Site, live: Form): Row {
    const domain = site.domain;
    const op = domain.op;
    if (!domain.term || !this.plans.has(domain.term)) this.plans.set(domain.term, this.planFor(domain));
    const plan = this.plans.get(domain.term);
    if (plan.limited) this.noteLimited(site);
    const row = new Row(site.family, plan);
    const guards = new Array<Form>(plan.places).fill(1);
    if (plan.least < plan.places) {
      row.counter = this.counter(row, plan.least, plan.most, plan.least);
      for (let i = 0; i < plan.places; i++) {
        row.flags.push(this.cell(row, i, 0, 1, i64(i < plan.least)));
        if (plan.style != Style.Sequence || i >= plan.least) guards[i] = row.flags[i].form;
      }
    }
    const members: Form[] = [];
    const bare = plan.style == Style.Keyed && (op == Op.DSet || op == Op.DRelation);
    for (let i = 0; i < plan.places && !bare; i++) {
      if (op == Op.DVariant && i) guards[i] = same(members[0], i - 1);
      const inner = this.holder(this.siteOfItem(site, plan, i), and(live, guards[i]));
      inner.parent = row;
      inner.place = i;
      if (row.isOptional && inner instanceof Scalar) changetype<Scalar>(inner).cell.gate = row.flags[i];
      row.items.push(inner);
      members.push(inner.form);
    }
    row.form = op == Op.DTuple ? tupleOf(members) : this.groupFor(row, guards, members).form;
    if (op != Op.DPermutation) this.require(live, i64(domain.minSize <= plan.most && domain.maxSize >= plan.least));
    if (!members.length) return row;
    if (plan.style == Style.Sequence && plan.buffer === null) {
      plan.buffer = new StaticArray<i64>(2 * plan.places * row.items[0].width);
    }
    if (plan.style == Style.Bag && op == Op.DFunction) this.requireDistinct(guards, groupOf(row.form).keys, live);
    if (
      op == Op.DPermutation || domain.has(Property.Injective) ||
      plan.style == Style.Bag && op != Op.DMSet && op != Op.DFunction
    ) {
      this.keepDistinct(row, site.inner[0].domain, live);
    }
    return row;
  }

  private siteOfItem(site: Site, plan: Plan, i: i32): Site {
    const domain = site.domain;
    if (plan.style != Style.Fields && site.inner.length) return site.inner[0];
    if (domain.op == Op.DTuple) return site.part(i, domain.parts[i]);
    if (domain.op == Op.DVariant) return site.part(i, i ? domain.parts[i - 1] : positions(domain.parts.length));
    if (domain.op == Op.DPermutation && domain.element.op != Op.DInt) return site.part(0, positions(plan.places));
    if (domain.op != Op.DFunction || plan.style == Style.Keyed) return site.part(0, domain.element);
    const pair = new Domain(Op.DTuple, 0);
    pair.parts = domain.parts;
    return site.part(0, pair);
  }

  private groupFor(row: Row, guards: Form[], members: Form[]): Group {
    const plan = row.plan;
    const op = plan.op;
    const group = new Group(shapeOfValues(op));
    group.guards = op == Op.DVariant ? guards.slice(1) : guards;
    group.keys = group.members = op == Op.DVariant ? members.slice(1) : members;
    if (op == Op.DVariant) return group.over(interval(0, plan.places - 1));
    if (op == Op.DPermutation) {
      const points = plan.keys!.keys;
      const options = new Options(points);
      for (let i = 0; i < points.length; i++) {
        guards[i] = not(same(members[i], isBox(points[i]) ? i : points[i]));
        if (isBox(points[i])) members[i] = options.pick(members[i]);
      }
      group.listsFixed = true;
    } else group.count = plan.least == plan.most ? plan.least : row.counter!.form;
    if (plan.style == Style.Keyed) return group.over(plan.keys!);
    if (plan.style == Style.Sequence) {
      if (plan.least < plan.most) context.positions.set(group.count, guards);
      return group.over(interval(1, plan.places));
    }
    group.ordered = plan.places < 2;
    if (op == Op.DFunction) {
      group.keys = members.map<Form>((pair: Form) => fieldOf(pair, 0));
      group.members = members.map<Form>((pair: Form) => fieldOf(pair, 1));
    }
    return group;
  }

  /** By the moves for scalars, and otherwise by a constraint. */
  private keepDistinct(row: Row, items: Domain, live: Form): void {
    const plan = row.plan;
    const group = groupOf(row.form);
    const span = items.op == Op.DInt ? row.scalarAt(0).cell.high - row.scalarAt(0).cell.low : INT_LIMIT;
    row.injective = span < WIDEST_INJECTION && plan.most <= row.scalarAt(0).count;
    const guards = group.listsFixed ? new Array<Form>(plan.places).fill(1) : group.guards;
    if (!row.injective) this.requireDistinct(guards, group.members, live);
    else if (plan.seen === null) plan.seen = new StaticArray<i32>(<i32> span + 1);
  }
}

/** The partitions among the values of a large set of sets, as a domain; or null for any other domain. */
function asPartition(domain: Domain): Domain | null {
  const inner = domain.op == Op.DSet ? domain.element : domain;
  if (inner.op != Op.DSet) return null;
  const count = roughCount(inner.element);
  if (count < FEWEST_NARROWED || count > MOST_KEYS || times(domain.maxSize, inner.maxSize) < count) return null;
  return partitionsAmong(domain);
}

function positions(count: i32): Domain {
  const domain = new Domain(Op.DInt, 0);
  domain.ranges = range(0, count - 1);
  return domain;
}

function shapeOfValues(op: Op): Shape {
  switch (op) {
    case Op.DVariant:
      return Shape.Variant;
    case Op.DMatrix:
      return Shape.Matrix;
    case Op.DMSet:
      return Shape.MSet;
    case Op.DFunction:
      return Shape.Function;
    case Op.DSequence:
      return Shape.Sequence;
    case Op.DPermutation:
      return Shape.Permutation;
    default:
      return Shape.Set;
  }
}
