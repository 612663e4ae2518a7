/** The moves that change an integer, a Boolean or a member of an enumerated type. */
import { wish } from "../network/blame";
import { Cell } from "../network/node";
import { coin } from "../random";
import { anyLive, Holder } from "../state/holder";
import { FEW_VALUES, Scalar } from "../state/scalar";
import { asScalar, Move, Trait } from "./move";

function isFree(holder: Holder): bool {
  return holder instanceof Scalar && asScalar(holder).isFree;
}

function isWide(holder: Holder): bool {
  return isFree(holder) && asScalar(holder).count > FEW_VALUES;
}

/** Another of its family: any, or one that lies close to it in its row. */
function partnerOf(scalar: Scalar): Scalar | null {
  const other = coin() ? anyLive(scalar.family.members) : beside(scalar);
  return other === scalar ? null : changetype<Scalar | null>(other);
}

function beside(scalar: Scalar): Holder | null {
  const parent = scalar.parent;
  if (parent === null || parent.items[0].family != scalar.family) return null;
  const other = parent.items[parent.near(scalar.place, parent.items.length)];
  return other.family == scalar.family && (parent.isOptional || other.isLive()) ? other : null;
}

/** Does what blame wished of a cell, whatever kind of holder has it. */
export class Nudge extends Move {
  constructor() {
    super("nudge", Trait.Small | Trait.Displacing | Trait.OnlyAimed);
  }

  appliesTo(_holder: Holder): bool {
    return true;
  }

  make(_holder: Holder, _at: i32): bool {
    return false;
  }

  makeAround(cell: Cell): bool {
    return cell.holder!.nudge(cell, wish);
  }
}

export class Change extends Move {
  constructor() {
    super("change", Trait.Small | Trait.Displacing);
  }

  appliesTo(holder: Holder): bool {
    return isFree(holder);
  }

  make(holder: Holder, _at: i32): bool {
    return asScalar(holder).change();
  }
}

export class Step extends Move {
  constructor() {
    super("step", Trait.Small | Trait.Displacing);
  }

  appliesTo(holder: Holder): bool {
    return isWide(holder);
  }

  make(holder: Holder, _at: i32): bool {
    return asScalar(holder).shift(asScalar(holder).anyStep());
  }
}

/** Takes the value of another. */
export class Copy extends Move {
  constructor() {
    super("copy", Trait.Small | Trait.Displacing);
  }

  appliesTo(holder: Holder): bool {
    return isWide(holder) && holder.family.members.length > 1;
  }

  make(holder: Holder, _at: i32): bool {
    const other = partnerOf(asScalar(holder));
    return other !== null && asScalar(holder).assign(other.value);
  }
}

/** Takes an amount from one and gives it to another. One that is not in use counts as 0. */
export class Transfer extends Move {
  constructor() {
    super("transfer", Trait.Small);
  }

  appliesTo(holder: Holder): bool {
    return isWide(holder) && holder.family.members.length > 1;
  }

  make(holder: Holder, _at: i32): bool {
    const giver = asScalar(holder);
    const taker = partnerOf(giver);
    if (taker === null) return false;
    const before = giver.value;
    const parent = giver.parent;
    if (parent !== null && parent.isOptional && before > 0 && coin()) {
      return parent.remove(giver.place) && receive(taker, before);
    }
    return giver.shift(giver.anyStep()) && receive(taker, before - giver.value);
  }
}

function receive(taker: Scalar, amount: i64): bool {
  if (taker.isLive()) return taker.shift(amount);
  return taker.parent!.isOptional && taker.parent!.add(taker.place) && taker.assign(taker.nearest(amount, amount));
}
