/** The moves that change which members one collection has. */
import { below } from "../random";
import { Holder } from "../state/holder";
import { Partition } from "../state/partition";
import { Row } from "../state/row";
import { asPartition, asRow, Move, placeInUse, Trait } from "./move";

/** One exchange in this many tries a key close by, which often differs in one field only. */
const NEARBY_ODDS = 4;
/** A whole find with more cells than this is never the better for starting again. */
const LARGEST_RENEWED = 16;

function variesInSize(holder: Holder): bool {
  return holder instanceof Row && asRow(holder).plan.least < asRow(holder).plan.most;
}

export class Add extends Move {
  constructor() {
    super("add", Trait.Small);
  }

  appliesTo(holder: Holder): bool {
    return variesInSize(holder);
  }

  make(holder: Holder, at: i32): bool {
    return asRow(holder).insert(at);
  }
}

export class Remove extends Move {
  constructor() {
    super("remove", Trait.Small);
  }

  appliesTo(holder: Holder): bool {
    return variesInSize(holder);
  }

  make(holder: Holder, at: i32): bool {
    const row = asRow(holder);
    return row.size > row.plan.least && row.drop(placeInUse(row, at));
  }
}

/** Removes one member and adds another. */
export class Exchange extends Move {
  constructor() {
    super("exchange", Trait.Small);
  }

  appliesTo(holder: Holder): bool {
    return holder instanceof Row && asRow(holder).isOptional;
  }

  make(holder: Holder, at: i32): bool {
    const row = asRow(holder);
    if (at >= 0 && !row.has(at)) return row.exchange(row.anyPlace(true), at);
    const from = placeInUse(row, at);
    if (from < 0) return false;
    const close = row.near(from, row.plan.places);
    return row.exchange(from, !below(NEARBY_ODDS) && !row.has(close) ? close : row.anyPlace(false));
  }
}

/** Starts a collection again from a random value. */
export class Renew extends Move {
  constructor() {
    super("renew", Trait.NeverAimed);
  }

  appliesTo(holder: Holder): bool {
    if (holder instanceof Row) return holder.parent !== null || holder.width <= LARGEST_RENEWED;
    if (!(holder instanceof Partition)) return false;
    const partition = asPartition(holder);
    // No other move changes the number of parts that have to be of one size.
    return partition.sizes.length > 1 &&
      (holder.parent !== null || partition.regular || partition.labels.length <= LARGEST_RENEWED);
  }

  make(holder: Holder, _at: i32): bool {
    holder.randomise();
    return true;
  }
}
