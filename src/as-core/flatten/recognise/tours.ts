/** Recognises a row of different values that is read by neighbouring positions, and hands it to `Tour`. */
import { mark, release } from "../../base/memory";
import { UNDEFINED, Value } from "../../value/value";
import { unfolded } from "../network/arithmetic";
import { greatestOfAll, leastOfAll } from "../network/decompositions";
import { canBe, NARROW } from "../network/domain";
import { repeats, scopeOf } from "../network/globals";
import { highOf, linearOf, lowOf } from "../network/linear";
import {
  isPosted,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  nodesByAge,
  operandAt,
  resolve,
  resolveAll,
  sortValues,
} from "../network/node";
import { Search } from "../search";
import { NOWHERE, Sequence } from "./sequence";
import { planTour, Tour } from "./tour";
import { agrees, Group } from "./weights";

const SHORTEST = 4;
/** Bounds the nodes that are looked at for all rows. */
const MOST_VISITS: i64 = 20_000_000;

/** Where an entry of the form `toInt(position <= length) * ...` gets the length from, or 0. */
function lengthIn(entry: Value): Value {
  const form = linearOf(unfolded(entry));
  for (let i = 0; i < form.size; i++) {
    const node = nodeOf(form.variable(i));
    const guard = node.kind == Kind.Times ? resolve(operandAt(node, 0)) : form.variable(i);
    if (isVariable(guard) && nodeOf(guard).kind == Kind.AtMost && nodeOf(guard).count == 3) {
      return resolve(operandAt(nodeOf(guard), 1));
    }
  }
  return 0;
}

/** The first Decision that a value is plainly made from, other than through a Boolean, or 0. */
function cellIn(value: Value): Value {
  value = resolve(value);
  if (!isVariable(value) || nodeOf(value).isBoolean) return 0;
  const node = nodeOf(value);
  if (node.kind == Kind.Decision) return value;
  for (let i = 0; i < node.count && (node.kind == Kind.Times || node.kind == Kind.Sum); i++) {
    const operand = operandAt(node, i);
    const isOlder = isVariable(operand) && (resolve(operand) & ~1) < value;
    const cell = isOlder ? cellIn(operand) : 0;
    if (cell) return cell;
  }
  return 0;
}

function holdsSameValues(a: Value[], b: Value[]): bool {
  if (a.length != b.length) return false;
  sortValues(a);
  sortValues(b);
  for (let i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
  return true;
}

/** The one value that the conditions leave to each cell that is beyond the length, or UNDEFINED. */
function paddingOf(sequence: Sequence): Value {
  let padding = UNDEFINED;
  for (let cell = <i32> lowOf(sequence.length); cell < sequence.cells.length; cell++) {
    if (!sequence.isOpen(cell)) return UNDEFINED;
    const group = new Group();
    for (let i = 0; i < sequence.conditions.length; i++) {
      if (sequence.placeOfDefinition(sequence.conditions[i], 0) == 2 * cell) {
        group.conditions.push(sequence.conditions[i]);
      }
    }
    let options = 0;
    for (let i = 0; i < sequence.depot; i++) {
      const value = sequence.values[i];
      sequence.hold(cell, value, false);
      if (!canBe(sequence.cells[cell], value) || group.valueIn(sequence)) continue;
      if (padding != UNDEFINED && padding != value) return UNDEFINED;
      padding = value;
      options++;
    }
    if (!options) return UNDEFINED;
  }
  return padding;
}

/** Whether each entry is its cell plus one constant, and is the exception just where the cell is beyond the length. */
function exceptsOnlyPadding(sequence: Sequence, entries: Value[], exception: Value): bool {
  const shifts = [UNDEFINED];
  for (let cell = 0; cell < entries.length; cell++) {
    const place = sequence.placeOf(entries[cell]);
    if (place != NOWHERE && place != 2 * cell) return false;
    if (cell >= sequence.cells.length) {
      if (entries[cell] != exception) return false;
      continue;
    }
    for (let vertex = 0; vertex <= sequence.depot; vertex++) {
      if (!sequence.put(cell, vertex)) continue;
      const value = sequence.valueOf(entries[cell]);
      if (value == UNDEFINED || (value == exception) != (vertex == sequence.depot)) return false;
      if (vertex != sequence.depot && !agrees(shifts, 0, value - sequence.values[vertex])) return false;
    }
  }
  return true;
}

function isWalkable(cells: Value[]): bool {
  const open: Value[] = [];
  for (let i = 0; i < cells.length; i++) {
    if (!isVariable(cells[i])) continue;
    if (nodeOf(cells[i]).kind != Kind.Decision || nodeOf(cells[i]).entailed) return false;
    open.push(cells[i]);
  }
  if (cells.length < SHORTEST || open.length < SHORTEST - 1 || repeats(cells)) return false;
  // A walk that visits few of very many values would get far more arcs than it has cells.
  return greatestOfAll(cells) - max(NARROW - 1, 2 * cells.length) < leastOfAll(cells);
}

/** The row as a sequence, if the node says exactly that its values differ. */
function sequenceOf(row: Value[], node: Node): Sequence | null {
  const scope = scopeOf(node);
  let cells = resolveAll(row.slice());
  let length = <Value> cells.length;
  if (node.kind == Kind.AllDifferent) {
    return holdsSameValues(scope, cells.slice()) && isWalkable(cells)
      ? new Sequence(cells, length, nodesByAge())
      : null;
  }
  for (let i = 0; i < scope.length && !isVariable(length); i++) if (lengthIn(scope[i])) length = lengthIn(scope[i]);
  if (lowOf(length) < 0 || highOf(length) > scope.length || scope.length > cells.length) return null;
  cells = cells.slice(0, <i32> highOf(length));
  if (!isWalkable(cells) || isVariable(length) && cells.includes(length)) return null;
  const sequence = new Sequence(cells, length, nodesByAge());
  if (isVariable(length) && (sequence.padding = paddingOf(sequence)) == UNDEFINED) return null;
  return exceptsOnlyPadding(sequence, scope, operandAt(node, 1)) ? sequence : null;
}

/** Gives the tours that it made. */
export function recogniseTours(rows: Value[][], search: Search): Tour[] {
  const tours: Tour[] = [];
  const rowOf = new Map<Value, i32>();
  const nodes = nodesByAge();
  let visitsLeft = MOST_VISITS;
  for (let i = 0; i < nodes.length && visitsLeft > 0 && !network.failed; i++) {
    const node = unchecked(nodes[i]);
    if (node.kind != Kind.AllDifferent && node.kind != Kind.AllDifferentExcept || !isPosted(node)) continue;
    // The map is filled when it is first needed. Where rows share a cell, the earliest has it.
    for (let row = rowOf.size ? -1 : rows.length - 1; row >= 0; row--) {
      for (let cell = 0; cell < rows[row].length; cell++) rowOf.set(resolve(rows[row][cell]), row);
    }
    const scope = scopeOf(node);
    let cell: Value = 0;
    for (let j = 0; j < scope.length && !cell; j++) cell = cellIn(scope[j]);
    if (!cell || !rowOf.has(cell)) continue;
    const region = mark();
    const sequence = sequenceOf(rows[rowOf.get(cell)], node);
    const tour = sequence ? planTour(sequence, node) : null;
    if (sequence) visitsLeft -= nodes.length;
    if (!tour) release(region);
    else {
      tour.build(search);
      tours.push(tour);
    }
  }
  return tours;
}
