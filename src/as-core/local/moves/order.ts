/** The moves that change the order of the items in one row. */
import { below, coin, smallish } from "../random";
import { Holder } from "../state/holder";
import { reverse, shift, swapItems } from "../state/reorder";
import { Row } from "../state/row";
import { asRow, Move, placeInUse, Trait } from "./move";

/** The fewest places at which each kind differs from those before it. */
const FEWEST_TO_SWAP = 2;
const FEWEST_FOR_STRETCHES = 4;
const FEWEST_TO_SWAP_NEARBY = 9;
const FEWEST_FOR_STRETCHES_NEARBY = 17;

/** Picks two places: any two, or with `nearby` most often two that lie close together. */
abstract class Reordering extends Move {
  constructor(name: string, traits: Trait, private nearby: bool, private fewest: i32, private takesGaps: bool) {
    super(nearby ? name + " nearby" : name, traits);
  }

  appliesTo(holder: Holder): bool {
    if (!(holder instanceof Row)) return false;
    const row = asRow(holder);
    return row.hasOrder && row.plan.places >= this.fewest && (this.takesGaps || !row.isOptional);
  }

  make(holder: Holder, at: i32): bool {
    const row = asRow(holder);
    const i = placeInUse(row, at);
    const count = row.isOptional ? row.plan.places : row.size;
    if (i < 0 || count < 2) return false;
    this.between(row, i, this.nearby ? row.near(i, count) : (i + 1 + below(count - 1)) % count);
    return true;
  }

  protected abstract between(row: Row, i: i32, j: i32): void;
}

export class Swap extends Reordering {
  constructor(nearby: bool) {
    const traits = nearby ? Trait.Small : Trait.Small | Trait.Displacing;
    super("swap", traits, nearby, nearby ? FEWEST_TO_SWAP_NEARBY : FEWEST_TO_SWAP, true);
  }

  protected between(row: Row, i: i32, j: i32): void {
    if (row.has(j)) swapItems(row, i, j);
    else row.exchange(i, j);
  }
}

/** On a tour, this is 2-opt. */
export class Reverse extends Reordering {
  constructor(nearby: bool) {
    super("reverse", Trait.Small, nearby, nearby ? FEWEST_FOR_STRETCHES_NEARBY : FEWEST_FOR_STRETCHES, false);
  }

  protected between(row: Row, i: i32, j: i32): void {
    reverse(row, min(i, j), max(i, j));
  }
}

/** On a tour, this is Or-opt. */
export class Shift extends Reordering {
  constructor(nearby: bool) {
    super("shift", Trait.Small, nearby, nearby ? FEWEST_FOR_STRETCHES_NEARBY : FEWEST_FOR_STRETCHES, false);
  }

  protected between(row: Row, i: i32, j: i32): void {
    shift(row, i, j, coin() ? 1 : <i32> smallish(abs(i - j)));
  }
}
