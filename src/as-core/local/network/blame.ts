/** Finds a cell to move: walks down from a node that should change, always to an input that could bring that about. */
import { below, coin } from "../random";
import { allowedOf, tallyOf } from "./census";
import { Forest } from "./forest";
import { asCell, asCensus, asPicker, Cell, Census, clamp, isBit, isConstant, Kind, Node, nodeOf } from "./node";
import { isTouched, spend } from "./propagate";

/** By how much the node in hand should change; 0 where any other value may do. After `blame`, for the cell. */
export let wish: i64 = 0;

/** If not 0, only a cell that should go this way is wanted, and one that has gone so may go further. */
let direction: i32 = 0;

/** Whether the walk keeps away from what the move has changed, wherever it can. */
let seeksRival = false;

function canPush(node: Node, by: i64): bool {
  if (node.kind == Kind.Element) {
    const picked = asPicker(node).option(node.total);
    return !isConstant(picked) && canPush(nodeOf(picked), by);
  }
  if (node.kind == Kind.Constant || isBit(node.form) || (by > 0 ? node.value >= node.high : node.value <= node.low)) {
    return false;
  }
  return node.kind == Kind.Cell
    ? asCell(node).holder !== null && by * direction > 0
    : by != 0 && node.kind != Kind.Table;
}

function canChange(node: Node, by: i64): bool {
  if (direction) return canPush(node, by);
  if (node.kind == Kind.Cell && (isTouched(node) || asCell(node).holder === null) || node.kind == Kind.Constant) {
    return false;
  }
  // What the move has changed is not changed back, or a repair would only undo it.
  if (node.kind == Kind.Case && isTouched(node.input(0)) && node.input(0).kind == Kind.Cell) return false;
  return by > 0 ? node.value < node.high : by == 0 || node.value > node.low;
}

/** Rounds away from 0. */
function share(change: i64, weight: i64): i64 {
  if (!change || weight == 1) return change;
  const size = (abs(change) + abs(weight) - 1) / abs(weight);
  return change < 0 == weight < 0 ? size : -size;
}

/** Whether changing this input could do what is wished of the node. If so, sets the wish for the input. */
function suits(node: Node, i: i32, change: i64): bool {
  const input = node.input(i);
  const weight = node.weight(i);
  wish = 0;
  if (node.kind <= Kind.Mix) wish = share(change, weight);
  else if (node.kind == Kind.Extreme) {
    if (change * weight <= 0 && input.value != node.value) return false;
    wish = change ? node.value + change - input.value : 0;
  } else if (node instanceof Census && change < 0) {
    const census = asCensus(node);
    if (weight < 0 || !input.value || tallyOf(census, input.value) <= allowedOf(census)) return false;
    if (input.kind == Kind.Product && coin()) wish = -input.value;
    else if (node.kind == Kind.Surplus) wish = wanting(census) - input.value;
  }
  return canChange(input, wish);
}

/** A value of which a Surplus could take more, or 0. */
function wanting(node: Census): i64 {
  for (let tried = 0, i = below(node.count); tried < node.count; tried++, i = (i + 1) % node.count) {
    const value = node.input(i).value;
    if (node.weight(i) < 0 && value != 0 && tallyOf(node, value) < 0) return value;
  }
  return 0;
}

/** An input that suits, and that the move has left alone. */
function untouchedInput(node: Node, change: i64): Node | null {
  const count = node.count;
  const tallies = node.kind == Kind.Repeats ? asCensus(node).tallies : 0;
  for (let tried = 0, i = below(count); tried < count; tried++, i = i + 1 == count ? 0 : i + 1) {
    const input = node.input(i);
    if (tallies != 0 && load<i64>(tallies + (<usize> input.value << 3)) < 2) continue;
    if (isTouched(input) || !suits(node, i, change)) continue;
    spend(tried >> 3);
    return input;
  }
  spend(count >> 3);
  return null;
}

function anyInput(node: Node, change: i64): Node | null {
  const untouched = seeksRival ? untouchedInput(node, change) : changetype<Node | null>(0);
  if (untouched !== null) return untouched;
  const count = node.count;
  // A few draws come first, since a scan favours whatever follows a long run of unsuitable inputs.
  for (let tries = min(count >> 1, 8); tries; tries--) {
    const i = below(count);
    if (suits(node, i, change)) return node.input(i);
  }
  for (let tried = 0, i = below(count); tried < count; tried++, i = i + 1 == count ? 0 : i + 1) {
    if (!suits(node, i, change)) continue;
    spend(tried >> 1);
    return node.input(i);
  }
  spend(count >> 1);
  return null;
}

function factorOf(node: Node, change: i64): Node | null {
  let first = node.input(below(2));
  let second = first == node.input(0) ? node.input(1) : node.input(0);
  const target = node.value + change;
  if (isBit(second.form) || !second.value && !isBit(first.form)) {
    const other = first;
    first = second;
    second = other;
  }
  if (isBit(first.form)) {
    // Setting a cell that is not in use brings it into use, so the guard follows.
    const follows = second.kind == Kind.Cell && change != 0 && !asCell(second).holder!.isLive();
    const switches = first.value
      ? !canChange(second, change) || (change && target < second.low) || !below(4)
      : !follows;
    if (switches && canChange(first, 0)) {
      wish = 1 - 2 * first.value;
      return first;
    }
    wish = change ? target - second.value : 0;
    return (first.value || follows) && canChange(second, 0) ? second : null;
  }
  wish = second.value ? share(change, second.value) : 0;
  return canChange(first, wish) ? first : null;
}

function culpritOf(node: Node): Node | null {
  const change = wish;
  switch (node.kind) {
    case Kind.Defined:
      return anyInput(node, change ? node.value + change - node.total : 0);
    case Kind.Sum:
      return anyInput(node, change);
    case Kind.Case:
      wish = node.value ? 0 : -node.bias - node.input(0).value;
      return canChange(node.input(0), 0) ? node.input(0) : null;
    case Kind.IsZero:
      return anyInput(node, -node.total);
    case Kind.All:
      return anyInput(node, node.total ? -1 : 1);
    case Kind.NotPositive:
      return anyInput(node, node.value - node.total);
    case Kind.Excess:
      return anyInput(node, change ? max(node.value + change, 0) - node.total : 0);
    case Kind.Abs:
      return anyInput(node, (node.total < 0 || !node.total && coin() ? -1 : 1) * max(change, -node.value));
    case Kind.Product:
      return factorOf(node, change);
    case Kind.Extreme:
    case Kind.Repeats:
    case Kind.Surplus:
      return anyInput(node, change);
    case Kind.Depth: {
      const link = changetype<Forest>(node.input(0)).anyLink();
      wish = 0;
      return isConstant(link) || !canChange(nodeOf(link), 0) ? changetype<Node | null>(0) : nodeOf(link);
    }
    case Kind.Element: {
      const picked = asPicker(node).option(node.total);
      if (!isConstant(picked) && (direction != 0 || coin()) && canChange(nodeOf(picked), change)) return nodeOf(picked);
      wish = 0;
      if (canChange(node.input(0), 0)) return node.input(0);
      wish = change;
      return !isConstant(picked) && canChange(nodeOf(picked), change) ? nodeOf(picked) : null;
    }
    default:
      return anyInput(node, 0);
  }
}

/** A cell that the move has not changed, or with a direction one to push that way. Null if the walk finds none. */
export function blame(start: Node, change: i64, towards: i32 = 0): Cell | null {
  direction = towards;
  wish = change;
  let node: Node | null = start;
  while (node !== null && node.kind != Kind.Cell) {
    spend(2);
    if (wish && node.kind != Kind.Sum) wish = clamp(wish, node.low - node.value, node.high - node.value);
    node = culpritOf(node);
  }
  return changetype<Cell | null>(node);
}

/** A cell with which the move has come into conflict, in a violation that it has made worse. */
export function rivalIn(violation: Node): Cell | null {
  seeksRival = true;
  const cell = blame(violation, -1);
  seeksRival = false;
  return cell;
}
