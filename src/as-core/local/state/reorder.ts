/** Moves items among the places of one row, or of two rows of one domain. */
import { Cell } from "../network/node";
import { setCell } from "../network/propagate";
import { coin } from "../random";
import { held } from "./holder";
import { Style } from "./plan";
import { Row } from "./row";

export function swapCells(cells: Cell[], first: i32, second: i32, count: i32): void {
  for (let k = 0; k < count; k++) {
    const a = unchecked(cells[first + k]);
    const b = unchecked(cells[second + k]);
    const value = held(a);
    setCell(a, held(b));
    setCell(b, value);
  }
}

/** Of the items alone, and not of whether their places are in use. */
export function swapItems(row: Row, i: i32, j: i32): void {
  const a = unchecked(row.items[i]);
  swapCells(row.plan.cells, a.first, unchecked(row.items[j]).first, a.width);
}

export function swapAcross(a: Row, i: i32, b: Row, j: i32): void {
  if (a.items.length) swapCells(a.plan.cells, a.items[i].first, b.items[j].first, a.items[i].width);
}

/** Both ends are included. */
export function reverse(row: Row, from: i32, to: i32): void {
  const cells = row.plan.cells;
  const width = row.items[0].width;
  const first = row.items[0].first;
  for (; from < to; from++, to--) swapCells(cells, first + from * width, first + to * width, width);
}

/** Moves a stretch of items that has one end at `from`, sometimes reversing it, so that its far end comes to `to`. */
export function shift(row: Row, from: i32, to: i32, length: i32): void {
  const sign = from < to ? 1 : -1;
  const gap = from + sign * length;
  reverse(row, min(gap, to), max(gap, to));
  if (length > 1 && coin()) reverse(row, min(from, gap - sign), max(from, gap - sign));
  reverse(row, min(from, to), max(from, to));
}

function canSpareOne(row: Row): bool {
  return row.plan.style == Style.Bag && row.size > row.plan.least;
}

/** Whether the row is in its domain. One that has been emptied leaves its bag, if that can spare it. */
export function settle(row: Row): bool {
  const plan = row.plan;
  const parent = row.parent;
  if (!row.size && parent !== null && canSpareOne(parent) && (plan.least > 0 || coin())) {
    // Even a spare row has a size that its domain allows, since the bounds of nodes rely on it.
    row.resize(plan.least);
    parent.use(row.place, false);
    return true;
  }
  return row.size >= plan.least && row.size <= plan.most && row.isSound();
}

/** Exchanges `p` items of one sequence from place `i` for `q` of another from `j`. */
export function splice(a: Row, i: i32, p: i32, b: Row, j: i32, q: i32, mayTurn: bool = true): bool {
  const sizeA = a.size;
  const sizeB = b.size;
  if (sizeA - p + q > a.plan.most || sizeB - q + p > b.plan.most) return false;
  const middle = readItems(a, i, p == q ? p : sizeA - i, 0);
  readItems(b, j, p == q ? q : sizeB - j, middle);
  const width = a.items[0].width;
  writeItems(a, i, q, middle);
  writeItems(b, j, p, 0);
  if (p != q) {
    writeItems(a, i + q, sizeA - i - p, p * width);
    writeItems(b, j + p, sizeB - j - q, middle + q * width);
  }
  a.resize(sizeA - p + q);
  b.resize(sizeB - q + p);
  if (mayTurn && p > 1 && coin()) reverse(b, j, j + p - 1);
  if (mayTurn && q > 1 && coin()) reverse(a, i, i + q - 1);
  return settle(a) && settle(b);
}

/** Copies items to the buffer, and gives where they end there. */
function readItems(row: Row, from: i32, count: i32, at: i32): i32 {
  const width = row.items[0].width;
  const first = row.items[0].first + from * width;
  const buffer = row.plan.buffer!;
  for (let k = 0; k < count * width; k++) buffer[at + k] = held(row.plan.cells[first + k]);
  return at + count * width;
}

function writeItems(row: Row, from: i32, count: i32, at: i32): void {
  const width = row.items[0].width;
  const first = row.items[0].first + from * width;
  const buffer = row.plan.buffer!;
  for (let k = 0; k < count * width; k++) setCell(row.plan.cells[first + k], buffer[at + k]);
}
