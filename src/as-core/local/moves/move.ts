/** What every move has: a name, the holders that it applies to, and a way to pick its arguments and set cells. */
import { Cell } from "../network/node";
import { Holder } from "../state/holder";
import { Partition } from "../state/partition";
import { Row } from "../state/row";
import { Scalar } from "../state/scalar";

export const enum Trait {
  /** It changes little, so it shows the units in which costs change, and a few nudges may mend what it breaks. */
  Small = 1,
  /** It may change an integer that others have to make way for. */
  Displacing = 2,
  /** It is made only where blame leads. */
  OnlyAimed = 4,
  /** It is made only at random. */
  NeverAimed = 8,
  /** It is an Excursion. */
  Compound = 16,
  /** It can be extended to whatever it comes into conflict with. */
  Chained = 32,
}

export abstract class Move {
  constructor(public name: string, private traits: Trait) {}

  /** @inline */
  has(trait: Trait): bool {
    return (this.traits & trait) != 0;
  }

  /** The answer is the same for every holder of a family. */
  abstract appliesTo(holder: Holder): bool;

  /** Sets cells. `at` is a place that the move should involve, or -1. After false, whatever was set has to be undone. */
  abstract make(holder: Holder, at: i32): bool;

  /** As `make`, in the nearest holder around a blamed cell that the move applies to. */
  makeAround(cell: Cell): bool {
    let holder = cell.holder!;
    let place = cell.place;
    while (!this.appliesTo(holder)) {
      if (holder.parent === null) return false;
      place = holder.place;
      holder = holder.parent!;
    }
    return holder.isLive() && this.make(holder, place);
  }

  /** For a chained move that has just been made: makes it at this cell too. False if that cannot be done. */
  extend(_rival: Cell): bool {
    return false;
  }
}

/** @inline */
export function asRow(holder: Holder): Row {
  return changetype<Row>(holder);
}

/** @inline */
export function asScalar(holder: Holder): Scalar {
  return changetype<Scalar>(holder);
}

/** @inline */
export function asPartition(holder: Holder): Partition {
  return changetype<Partition>(holder);
}

/** The place that a move was asked to involve if that is in use, or any in use if it was asked for none; or -1. */
export function placeInUse(row: Row, at: i32): i32 {
  return at < 0 ? row.anyPlace(true) : row.has(at) ? at : -1;
}
