/** The moves that pass items between two rows of one domain. A row in a bag may be opened or closed on the way. */
import { below, coin, smallish } from "../random";
import { anyLive, Holder } from "../state/holder";
import { Style } from "../state/plan";
import { reverse, settle, splice, swapAcross } from "../state/reorder";
import { Row } from "../state/row";
import { asRow, Move, Trait } from "./move";

/** The most items in a stretch that is given or traded. Longer ones seldom fit. */
const LONGEST_STRETCH = 4;
/** One gift in this many opens a new row. */
const NEW_ROW_ODDS = 8;
/** Draws for a key to trade back, before giving up. */
const MOST_DRAWS = 4;

export function stretchFrom(row: Row, place: i32): i32 {
  return coin() ? 1 : <i32> smallish(min(row.size - place, LONGEST_STRETCH));
}

/** A row of the same bag that is not in use, if the bag has room; or else any of the family that is. */
function spareBeside(row: Row): Holder | null {
  const parent = row.parent;
  if (parent === null || parent.plan.style != Style.Bag || parent.size == parent.plan.most) {
    return anyLive(row.family.members);
  }
  return parent.items[parent.anyPlace(false)];
}

function giveKey(from: Row, to: Row, key: i32): void {
  swapAcross(from, key, to, key);
  from.use(key, false);
  to.use(key, true);
}

/** Picks a second row, and a place in use in one of the two. */
abstract class Passing extends Move {
  constructor(name: string, traits: Trait, private resizes: bool, private needsOrder: bool) {
    super(name, traits);
  }

  appliesTo(holder: Holder): bool {
    if (!(holder instanceof Row) || holder.family.cousins.length < 2) return false;
    const plan = asRow(holder).plan;
    if (this.resizes && plan.least == plan.most || this.needsOrder && plan.style != Style.Sequence) return false;
    return plan.style != Style.Fields && plan.places > 0;
  }

  make(holder: Holder, at: i32): bool {
    const a = asRow(holder);
    const other = this.opensRow() ? spareBeside(a) : anyLive(coin() ? a.family.members : a.family.cousins);
    if (other === null || other == a) return false;
    const b = asRow(other);
    if (!b.isLive()) {
      b.parent!.use(b.place, true);
      b.resize(0);
    }
    if (at >= 0 && a.isOptional && !a.has(at)) return b.has(at) && this.pass(b, at, a);
    const i = at >= 0 && a.has(at) ? at : a.anyPlace(true);
    return i >= 0 && this.pass(a, i, b);
  }

  protected opensRow(): bool {
    return false;
  }

  protected abstract pass(a: Row, i: i32, b: Row): bool;
}

export class Give extends Passing {
  constructor() {
    super("give", Trait.Small, true, false);
  }

  protected opensRow(): bool {
    return !below(NEW_ROW_ODDS);
  }

  protected pass(a: Row, i: i32, b: Row): bool {
    if (a.plan.style == Style.Sequence) return splice(a, i, stretchFrom(a, i), b, below(b.size + 1), 0);
    const j = a.isOptional ? i : b.anyPlace(false);
    if (j < 0 || b.has(j)) return false;
    swapAcross(a, i, b, j);
    a.use(i, false);
    b.use(j, true);
    return settle(a) && settle(b);
  }
}

export class Trade extends Passing {
  constructor() {
    super("trade", Trait.Small, false, false);
  }

  protected pass(a: Row, i: i32, b: Row): bool {
    if (a.plan.style == Style.Sequence) return tradeStretches(a, i, b);
    if (a.isOptional) return tradeKeys(a, i, b);
    const j = a.plan.style == Style.Keyed && coin() ? i : b.anyPlace(true);
    if (j < 0) return false;
    swapAcross(a, i, b, j);
    return settle(a) && settle(b);
  }
}

function tradeStretches(a: Row, i: i32, b: Row): bool {
  const fixed = a.counter === null;
  const j = fixed && coin() ? i : below(b.size);
  return j < b.size && splice(a, i, fixed ? 1 : stretchFrom(a, i), b, j, fixed ? 1 : stretchFrom(b, j));
}

function tradeKeys(a: Row, key: i32, b: Row): bool {
  if (b.has(key)) return false;
  let back = coin() ? b.near(key, b.plan.places) : -1;
  if (back < 0 || !b.has(back)) back = b.anyPlace(true);
  for (let tries = 0; back >= 0 && a.has(back) && tries < MOST_DRAWS; tries++) back = b.anyPlace(true);
  if (back < 0 || a.has(back)) return false;
  giveKey(b, a, back);
  giveKey(a, b, key);
  return settle(a) && settle(b);
}

/** Two sequences exchange their ends. On routes, this is 2-opt*. */
export class Cross extends Passing {
  constructor() {
    super("cross", Trait.Small, false, true);
  }

  protected pass(a: Row, i: i32, b: Row): bool {
    const fixed = a.counter === null;
    const j = fixed ? i : below(b.size + 1);
    if (!fixed && coin()) reverse(b, 0, b.size - 1);
    return splice(a, i, a.size - i, b, j, b.size - j, false);
  }
}

export class Merge extends Passing {
  constructor() {
    super("merge", 0, true, true);
  }

  protected pass(a: Row, _i: i32, b: Row): bool {
    return splice(a, 0, a.size, b, coin() ? 0 : b.size, 0);
  }
}

export class Split extends Passing {
  constructor() {
    super("split", 0, true, true);
  }

  protected opensRow(): bool {
    return true;
  }

  protected pass(a: Row, i: i32, b: Row): bool {
    return splice(a, i, a.size - i, b, b.size, 0);
  }
}
