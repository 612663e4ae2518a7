/** An integer, a Boolean, or a member of an enumerated type. */
import { inRanges, positionIn, sizeOfRanges, valueAt } from "../../value/ranges";
import { countOf, item, Value } from "../../value/value";
import { Cell, clamp } from "../network/node";
import { setCell } from "../network/propagate";
import { below, belowLong, coin, smallish } from "../random";
import { Family, held, Holder } from "./holder";

/** With no more values than this, steps and amounts add nothing to plain changes. */
export const FEW_VALUES = 4;

export class Scalar extends Holder {
  count: i64;

  constructor(family: Family, public cell: Cell, public ranges: Value) {
    super(family);
    this.count = sizeOfRanges(ranges);
  }

  get value(): i64 {
    return held(this.cell);
  }

  /** Whether it can change while the rest of its row stays. */
  get isFree(): bool {
    const parent = this.parent;
    return this.count > 1 && (parent === null || !parent.usesEveryValue);
  }

  anyValue(): i64 {
    return valueAt(this.ranges, belowLong(this.count));
  }

  load(value: Value): bool {
    setCell(this.cell, value);
    return true;
  }

  randomise(): void {
    setCell(this.cell, this.anyValue());
  }

  nudge(_cell: Cell, wish: i64): bool {
    if (this.count < 2) return false;
    if (!wish) {
      return this.isLive() && (this.count > FEW_VALUES && !below(4) ? this.shift(this.anyStep()) : this.change());
    }
    const parent = this.parent;
    if (parent !== null && !parent.has(this.place) && !(parent.isOptional && parent.add(this.place))) return false;
    return this.assign(this.nearest(this.cell.value + wish, wish));
  }

  /** In an injective collection, whichever held the value takes this one's. */
  assign(value: i64): bool {
    const parent = this.parent;
    if (parent !== null && parent.injective) {
      const rival = parent.placeOf(value, this.place);
      if (rival >= 0) setCell(parent.scalarAt(rival).cell, this.value);
    }
    setCell(this.cell, value);
    return true;
  }

  change(): bool {
    const position = belowLong(this.count - 1);
    return this.assign(valueAt(this.ranges, position + i64(position >= positionIn(this.ranges, this.value))));
  }

  anyStep(): i64 {
    const step = coin() ? 1 : smallish(this.count - 1);
    return coin() ? step : -step;
  }

  shift(by: i64): bool {
    const value = this.nearest(this.value + by, by);
    return value != this.value && this.assign(value);
  }

  /** The value of the domain that is closest, passing over a gap in the direction given. */
  nearest(wanted: i64, direction: i64): i64 {
    const ranges = this.ranges;
    const value = clamp(wanted, this.cell.low, this.cell.high);
    if (countOf(ranges) == 2 || inRanges(ranges, value)) return value;
    let next = 2;
    while (item(ranges, next) < value) next += 2;
    return item(ranges, direction > 0 ? next : next - 1);
  }
}
