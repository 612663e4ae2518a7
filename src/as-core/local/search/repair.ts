/** Follows a move with changes to single cells, each to mend a constraint that the move has made worse. */
import { Move } from "../moves/move";
import { blame, rivalIn, wish } from "../network/blame";
import { Cell } from "../network/node";
import * as network from "../network/propagate";
import { below, coin } from "../random";

export enum Repair {
  None,
  /** A few, of any cells that the move has left alone. */
  Nudges,
  /** Many, of integers, and all up or all down: what has to come after a task is put off with it. */
  Pushes,
  /** The move itself, made again at each cell that it conflicts with. */
  Chain,
}

/** A longer chain of nudges almost never ends in a move that is kept. */
const MOST_NUDGES = 8;
/** A longer Kempe chain has most of two periods in it, and changes little but their order. */
const MOST_LINKS = 8;
const MOST_PUSHES = network.MOST_ROUNDS - 2;

let rounds = 0;
let direction = 0;
/** The place on the trail where the next push looks first. */
let cursor = 0;

export function beginRepair(): void {
  rounds = 0;
}

/** Changes one more cell, and leaves it to be propagated. False if it is done. */
export function repair(kind: Repair, move: Move | null = null): bool {
  if (kind == Repair.None) return false;
  if (kind == Repair.Chain) return rounds++ < MOST_LINKS && extend(move!);
  if (kind == Repair.Nudges) return rounds++ < MOST_NUDGES && nudgeAny();
  if (!rounds) {
    direction = coin() ? 1 : -1;
    cursor = 0;
  }
  return rounds++ < MOST_PUSHES && pushNext();
}

/** Does what the last blame wished of the cell. */
function nudge(cell: Cell | null): bool {
  return cell !== null && cell.holder!.nudge(cell, wish);
}

/** @inline */
function isWorse(i: i32): bool {
  const node = network.touchedNode(i);
  return node.constraint !== null && node.value > network.valueBefore(i);
}

function mend(i: i32, towards: i32): bool {
  const violation = network.touchedNode(i);
  return nudge(blame(violation, network.valueBefore(i) - violation.value, towards));
}

function nudgeAny(): bool {
  let chosen = -1;
  const count = network.touchedCount();
  for (let i = 0, seen = 0; i < count; i++) if (isWorse(i) && !below(++seen)) chosen = i;
  network.spend(count >> 3);
  return chosen >= 0 && mend(chosen, 0);
}

/** The place on the trail of the last constraint that the move has made worse, or -1. */
export function anyWorse(): i32 {
  let i = network.touchedCount() - 1;
  while (i >= 0 && !isWorse(i)) i--;
  network.spend(network.touchedCount() - i >> 3);
  return i;
}

function extend(move: Move): bool {
  const i = anyWorse();
  if (i < 0) return false;
  const rival = rivalIn(network.touchedNode(i));
  return rival !== null && move.extend(rival);
}

function pushNext(): bool {
  const count = network.touchedCount();
  let passed = 0;
  for (; passed < count; passed++, cursor++) {
    if (cursor >= count) cursor = 0;
    if (isWorse(cursor)) break;
  }
  network.spend(passed >> 3);
  return passed < count && mend(cursor, direction);
}
