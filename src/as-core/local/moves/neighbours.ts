/** The moves that bring an item next to one on its neighbour list, which may be in another row. */
import { below, coin } from "../random";
import { Holder } from "../state/holder";
import { reverse, shift, splice, swapAcross, swapItems } from "../state/reorder";
import { Row } from "../state/row";
import { asRow, Move, placeInUse, Trait } from "./move";
import { stretchFrom } from "./passing";

/** The most items that are shifted within a row, as in Or-opt. */
const LONGEST_SHIFTED = 3;

abstract class Joining extends Move {
  constructor(name: string) {
    super(name + " to a neighbour", Trait.Small);
  }

  appliesTo(holder: Holder): bool {
    return holder.family.neighbours !== null;
  }

  make(holder: Holder, at: i32): bool {
    const a = asRow(holder);
    const i = placeInUse(a, at);
    if (i < 0) return false;
    const other = a.family.neighbours!.anyOf(a.scalarAt(i));
    if (other === null) return false;
    const b = other.parent!;
    const j = other.place;
    if (a == b) return abs(i - j) > 1 && this.within(a, i, j);
    return a.counter === null ? swapBeside(a, i, b, j) : this.across(a, i, b, j);
  }

  protected abstract within(row: Row, i: i32, j: i32): bool;

  /** Of two rows whose sizes may vary. */
  protected abstract across(a: Row, i: i32, b: Row, j: i32): bool;
}

/** The place before or after this one, or -1. */
function beside(row: Row, place: i32): i32 {
  const other = coin() ? place + 1 : place - 1;
  return other < row.size ? other : -1;
}

function swapBeside(a: Row, i: i32, b: Row, j: i32): bool {
  const to = beside(b, j);
  if (to < 0) return false;
  swapAcross(a, i, b, to);
  return a.isSound() && b.isSound();
}

export class SwapToNeighbour extends Joining {
  constructor() {
    super("swap");
  }

  protected within(row: Row, i: i32, j: i32): bool {
    const to = beside(row, j);
    if (to >= 0) swapItems(row, i, to);
    return to >= 0;
  }

  protected across(a: Row, i: i32, b: Row, j: i32): bool {
    const to = beside(b, j);
    return to >= 0 && splice(a, i, stretchFrom(a, i), b, to, stretchFrom(b, to));
  }
}

export class ReverseToNeighbour extends Joining {
  constructor() {
    super("reverse");
  }

  protected within(row: Row, i: i32, j: i32): bool {
    const moved = i32(coin());
    reverse(row, min(i, j) + moved, max(i, j) - 1 + moved);
    return true;
  }

  protected across(a: Row, i: i32, b: Row, j: i32): bool {
    if (coin()) {
      reverse(b, 0, b.size - 1);
      j = b.size - 1 - j;
    }
    const from = i + i32(coin());
    const to = from == i ? j + 1 : j;
    return splice(a, from, a.size - from, b, to, b.size - to, false);
  }
}

export class ShiftToNeighbour extends Joining {
  constructor() {
    super("shift");
  }

  protected within(row: Row, i: i32, j: i32): bool {
    const to = coin() ? j : i < j ? j - 1 : j + 1;
    shift(row, i, to, min(1 + below(LONGEST_SHIFTED), abs(i - to)));
    return true;
  }

  protected across(a: Row, i: i32, b: Row, j: i32): bool {
    return splice(a, i, stretchFrom(a, i), b, j + i32(coin()), 0);
  }
}
