/**
 * Finds the grids in the finds. Matrices, functions, relations and their nestings give the same axes, and bits of which
 * the constraints allow at most one become one entry. Each field of a table of tuples is a grid of its own.
 */
import { Op } from "../../generated/op";
import { equal } from "../../value/order";
import { countOf, isBox, item, Shape, shapeOf } from "../../value/value";
import { asPartition, asRow, asScalar } from "../moves/move";
import { asCell, Cell, Form, hasKind, Kind, Node, nodeOf } from "../network/node";
import { Holder } from "../state/holder";
import { Partition } from "../state/partition";
import { Style } from "../state/plan";
import { Row } from "../state/row";
import { Scalar } from "../state/scalar";
import { BitEntry, ChoiceEntry, KeyEntry, PartEntry, ScalarEntry } from "./entry";
import { Grid } from "./grid";

/** With fewer entries, the plain moves soon try everything. */
const FEWEST_ENTRIES = 4;
/** A set of axes is a mask, and each pair of them has moves of its own. */
const MOST_AXES = 5;

/** `conjuncts` are all that a solution has to meet. */
export function findGrids(finds: Holder[], conjuncts: Form[]): Grid[] {
  const plain: Grid[] = [];
  for (let i = 0; i < finds.length; i++) descend(finds[i], [finds[i]], [], plain);
  const grids: Grid[] = [];
  for (let i = 0; i < plain.length; i++) {
    const before = grids.length;
    if (plain[i].mayBeEmpty && plain[i].valueCount == 1) addChoices(plain[i], conjuncts, grids);
    if (grids.length == before) grids.push(plain[i]);
  }
  return grids;
}

/** The places of a row, as one length for each field of its keys. */
function lengthsOf(row: Row): i32[] {
  const universe = row.plan.keys;
  if (universe === null || !isBox(universe.keys[0]) || shapeOf(universe.keys[0]) != Shape.Tuple) {
    return [row.plan.places];
  }
  const keys = universe.keys;
  const lengths: i32[] = [];
  for (let field = 0, block = keys.length; field < countOf(keys[0]); field++) {
    let stride = 1;
    while (stride < block && equal(item(keys[stride], field), item(keys[0], field))) stride++;
    lengths.push(block / stride);
    block = stride;
  }
  return lengths;
}

/** `holders` are of one family, and lie on axes of these lengths. */
function descend(find: Holder, holders: Holder[], lengths: i32[], grids: Grid[]): void {
  const first = holders[0];
  if (first instanceof Scalar) return addGrid(ofScalars(find, holders), lengths, grids);
  if (first instanceof Partition) {
    if (holders.length > 1 || !asPartition(first).isFlexible) return;
    return addGrid(ofPartition(find, asPartition(first)), [asPartition(first).labels.length], grids);
  }
  const row = asRow(first);
  const plan = row.plan;
  if (!plan.places || row.injective || plan.op == Op.DVariant || plan.op == Op.DPermutation) return;
  if (plan.style == Style.Fields) {
    for (let field = 0; field < plan.places; field++) {
      const fields: Holder[] = [];
      for (let i = 0; i < holders.length; i++) fields.push(asRow(holders[i]).items[field]);
      descend(find, fields, lengths, grids);
    }
  } else if (row.counter === null && row.items.length > 0) {
    const items: Holder[] = [];
    for (let i = 0; i < holders.length; i++) {
      for (let place = 0; place < plan.places; place++) items.push(asRow(holders[i]).items[place]);
    }
    descend(find, items, lengths.concat(lengthsOf(row)), grids);
  } else if (row.isOptional && (row.hasScalars || !row.items.length)) {
    addGrid(ofKeys(find, holders), lengths.concat(lengthsOf(row)), grids);
  }
}

function ofScalars(find: Holder, scalars: Holder[]): Grid {
  const grid = new Grid(find);
  const first = asScalar(scalars[0]);
  grid.mayBeEmpty = first.cell.low == 0 && first.cell.high == 1;
  grid.valueCount = grid.mayBeEmpty ? 1 : first.count;
  let searched = 0;
  for (let i = 0; i < scalars.length && first.count > 1; i++) {
    const scalar = asScalar(scalars[i]);
    searched += i32(scalar.cell.kind == Kind.Cell);
    if (grid.mayBeEmpty) grid.entries.push(new BitEntry(scalar));
    else grid.entries.push(new ScalarEntry(scalar));
  }
  if (searched * 2 < scalars.length) grid.entries.length = 0;
  return grid;
}

function ofKeys(find: Holder, rows: Holder[]): Grid {
  const grid = new Grid(find);
  const first = asRow(rows[0]);
  grid.mayBeEmpty = true;
  grid.valueCount = first.items.length ? first.scalarAt(0).count : 1;
  grid.isSized = first.plan.least > 0 || first.plan.most < first.plan.places;
  for (let i = 0; i < rows.length; i++) {
    for (let place = 0; place < first.plan.places; place++) grid.entries.push(new KeyEntry(asRow(rows[i]), place));
  }
  return grid;
}

function ofPartition(find: Holder, partition: Partition): Grid {
  const grid = new Grid(find);
  grid.valueCount = partition.sizes.length;
  for (let i = 0; i < partition.labels.length; i++) grid.entries.push(new PartEntry(partition, i));
  return grid;
}

function addGrid(grid: Grid, lengths: i32[], grids: Grid[]): void {
  if (grid.entries.length >= FEWEST_ENTRIES && lengths.length <= MOST_AXES) grids.push(grid.finish(lengths));
}

/** The node whose inputs the conjunct allows at most one of, if it does. */
function limitedToOne(conjunct: Form): Node | null {
  if (!hasKind(conjunct, Kind.NotPositive) && !hasKind(conjunct, Kind.IsZero) || nodeOf(conjunct).bias != -1) {
    return null;
  }
  let node = nodeOf(conjunct);
  if (node.count == 1 && node.weight(0) == 1 && node.input(0).kind == Kind.Sum && !node.input(0).bias) {
    node = node.input(0);
  }
  for (let i = 0; i < node.count; i++) if (node.weight(i) != 1 || !(node.input(i) instanceof Cell)) return null;
  return node;
}

/** The mask of the axes on which these inputs differ, if they are all the points that differ only on those; or 0. */
function axesSpanned(grid: Grid, bits: Node): i32 {
  const first = grid.pointOf(asCell(bits.input(0)));
  let mask = 0;
  for (let i = 0; i < bits.count; i++) {
    const point = grid.pointOf(asCell(bits.input(i)));
    if (point < 0) return 0;
    for (let k = 0; k < grid.axes.length; k++) {
      if (grid.axes[k].coordinate(point) != grid.axes[k].coordinate(first)) mask |= 1 << k;
    }
  }
  return pointsOn(grid, mask) == bits.count ? mask : 0;
}

function pointsOn(grid: Grid, mask: i32): i32 {
  let points = 1;
  for (let k = 0; k < grid.axes.length; k++) if (mask >> k & 1) points *= grid.axes[k].length;
  return points;
}

/** Adds a grid for each set of axes along which, at most points of the others, at most one bit is set. */
function addChoices(bits: Grid, conjuncts: Form[], grids: Grid[]): void {
  const masks = 1 << bits.axes.length;
  const limited = new StaticArray<i32>(masks);
  const exact = new StaticArray<i32>(masks);
  for (let i = 0; i < conjuncts.length; i++) {
    const node = limitedToOne(conjuncts[i]);
    const mask = node === null ? 0 : axesSpanned(bits, node);
    limited[mask]++;
    exact[mask] += i32(hasKind(conjuncts[i], Kind.IsZero));
  }
  for (let mask = 1; mask < masks - 1; mask++) {
    const choices = bits.entries.length / pointsOn(bits, mask);
    if (limited[mask] * 2 > choices) grids.push(ofChoices(bits, mask, exact[mask] < choices));
  }
}

function ofChoices(bits: Grid, mask: i32, mayBeEmpty: bool): Grid {
  const grid = new Grid(bits.find);
  grid.valueCount = pointsOn(bits, mask);
  grid.mayBeEmpty = mayBeEmpty;
  grid.isSized = bits.isSized;
  for (let i = bits.entries.length / <i32> grid.valueCount; i; i--) grid.entries.push(new ChoiceEntry());
  const lengths: i32[] = [];
  for (let k = 0; k < bits.axes.length; k++) if (!(mask >> k & 1)) lengths.push(bits.axes[k].length);
  for (let point = 0; point < bits.entries.length; point++) {
    let choice = 0;
    for (let k = 0; k < bits.axes.length; k++) {
      if (!(mask >> k & 1)) choice = choice * bits.axes[k].length + bits.axes[k].coordinate(point);
    }
    changetype<ChoiceEntry>(grid.entries[choice]).add(bits.entries[point]);
  }
  return grid.finish(lengths);
}
