/** A collection as a row of places, each of which may hold an item: every type but scalars and partitions. */
import { Op } from "../../generated/op";
import { UNDEFINED, Value } from "../../value/value";
import { Cell } from "../network/node";
import { setCell, spend } from "../network/propagate";
import { below, coin, smallish } from "../random";
import { loadRow, randomiseRow } from "./filling";
import { Family, held, Holder } from "./holder";
import { Plan, Style } from "./plan";
import { swapItems } from "./reorder";
import { Scalar } from "./scalar";

export class Row extends Holder {
  items: Holder[] = [];
  /** Whether each place is in use, and how many are. There are no flags if all always are. */
  flags: Cell[] = [];
  counter: Cell | null = null;
  /** Whether moves keep its scalars different. */
  injective: bool = false;

  constructor(family: Family, public plan: Plan) {
    super(family);
  }

  get size(): i32 {
    const counter = this.counter;
    return counter === null ? this.plan.places : <i32> counter.total;
  }

  /** Whether each key may or may not have an item. */
  get isOptional(): bool {
    return this.plan.style == Style.Keyed && this.counter !== null;
  }

  /** Whether it matters which place an item is in. */
  get hasOrder(): bool {
    return this.plan.style == Style.Sequence || this.plan.style == Style.Keyed && this.items.length > 0;
  }

  get usesEveryValue(): bool {
    return this.injective && this.plan.least == this.scalarAt(0).count;
  }

  has(place: i32): bool {
    if (this.counter !== null) return unchecked(this.flags[place]).total != 0;
    return this.plan.op != Op.DVariant || !place || this.scalarAt(0).value == place - 1;
  }

  scalarAt(place: i32): Scalar {
    return changetype<Scalar>(unchecked(this.items[place]));
  }

  /** A place in use, other than `except`, whose scalar has the value; or -1. */
  placeOf(value: i64, except: i32): i32 {
    const cells = this.plan.cells;
    const first = this.items[0].first;
    const end = this.plan.style == Style.Sequence ? this.size : this.plan.places;
    spend(end >> 3);
    for (let i = 0; i < end; i++) {
      if (held(unchecked(cells[first + i])) == value && i != except && this.has(i)) return i;
    }
    return -1;
  }

  /** False if it should be injective and is not. */
  isSound(): bool {
    if (!this.injective) return true;
    const end = this.plan.style == Style.Sequence ? this.size : this.plan.places;
    this.plan.sightings++;
    for (let i = 0; i < end; i++) if (this.has(i) && !this.isNew(this.scalarAt(i).value)) return false;
    return true;
  }

  isCramped(): bool {
    return this.plan.limited && this.size == this.plan.most;
  }

  /** Whether its items are scalars that stand in an order, with no gaps. */
  get isLine(): bool {
    const style = this.plan.style;
    return (style == Style.Sequence || style == Style.Keyed && !this.isOptional) && this.hasScalars;
  }

  get hasScalars(): bool {
    return this.items.length > 0 && this.items[0] instanceof Scalar;
  }

  labelCount(): i32 {
    return this.plan.places;
  }

  labelAt(place: i32): i64 {
    return this.has(place) ? this.scalarAt(place).value : UNDEFINED;
  }

  anyLabel(): i64 {
    return this.scalarAt(0).anyValue();
  }

  relabel(place: i32, label: i64): bool {
    return this.scalarAt(place).assign(label);
  }

  /** Another of the first `count` places, and most often a close one. */
  near(place: i32, count: i32): i32 {
    const step = <i32> smallish(max(count >> 1, 1));
    return (place + (coin() ? step : count - step)) % count;
  }

  /** A place that is, or is not, in use; or -1. */
  anyPlace(used: bool): i32 {
    const places = this.plan.places;
    const size = this.size;
    if (used ? !size : size == places) return -1;
    if (this.plan.style == Style.Sequence) return used ? below(size) : size;
    let place = below(places);
    for (let tries = 1; this.has(place) != used; tries++) {
      if (!(tries & 3)) spend(1);
      place = below(places);
    }
    return place;
  }

  /** Puts a place in or out of use, whatever the bounds on the size. */
  use(place: i32, used: bool): void {
    if (this.counter === null || this.has(place) == used) return;
    setCell(this.flags[place], i64(used));
    setCell(this.counter!, this.size + (used ? 1 : -1));
  }

  /** For a sequence or a bag: uses just the first places. */
  resize(size: i32): void {
    if (this.counter === null) return;
    const prefix = this.plan.style == Style.Sequence;
    const end = prefix ? max(size, this.size) : this.plan.places;
    for (let i = prefix ? min(size, this.size) : 0; i < end; i++) setCell(this.flags[i], i64(i < size));
    setCell(this.counter!, size);
  }

  /** Gives a free place a random item. If the row is full, another item has to go. */
  add(place: i32): bool {
    if (place < 0) return false;
    if (this.size == this.plan.most && !this.drop(this.anyPlace(true))) return false;
    this.fill(place);
    return true;
  }

  /** If the row would be too small, another place gets a random item. */
  remove(place: i32): bool {
    if (place < 0 || this.counter === null) return false;
    if (this.size > this.plan.least) return this.drop(place);
    return this.plan.style == Style.Keyed && this.exchange(place, this.anyPlace(false));
  }

  load(value: Value): bool {
    return loadRow(this, value);
  }

  randomise(): void {
    randomiseRow(this);
  }

  nudge(cell: Cell, wish: i64): bool {
    if (!this.isLive()) return false;
    const place = cell.place;
    if (place < 0 ? wish > 0 || !wish && coin() : !this.has(place)) {
      return this.isOptional && place >= 0 ? this.add(place) : this.insert(-1);
    }
    return this.remove(place < 0 || this.plan.style == Style.Sequence && coin() ? this.anyPlace(true) : place);
  }

  /** Adds a random item, at that place if it is not -1 and can be done. */
  insert(at: i32): bool {
    if (this.size == this.plan.most) return false;
    const isSequence = this.plan.style == Style.Sequence;
    const place = at >= 0 && !isSequence && !this.has(at) ? at : this.anyPlace(false);
    this.fill(place);
    if (isSequence) {
      for (let i = place, to = at >= 0 ? at : below(place + 1); i > to; i--) {
        swapItems(this, i, i - 1);
      }
    }
    return true;
  }

  private fill(place: i32): void {
    if (this.injective) {
      const scalar = this.scalarAt(place);
      this.isSound();
      let value = scalar.anyValue();
      while (!this.isNew(value)) value = scalar.anyValue();
      setCell(scalar.cell, value);
    } else if (this.items.length) this.items[place].randomise();
    this.use(place, true);
  }

  /** Whatever the bounds on the size. */
  drop(place: i32): bool {
    if (place < 0) return false;
    if (this.plan.style == Style.Sequence) { for (; place + 1 < this.size; place++) swapItems(this, place, place + 1); }
    this.use(place, false);
    return true;
  }

  /** The item goes from one key to another. */
  exchange(from: i32, to: i32): bool {
    if (from < 0 || to < 0) return false;
    if (this.items.length) swapItems(this, from, to);
    setCell(this.flags[from], 0);
    setCell(this.flags[to], 1);
    return true;
  }

  /** Notes the value, and says whether this sighting is its first. */
  isNew(value: i64): bool {
    const seen = this.plan.seen!;
    const at = <i32> (value - this.scalarAt(0).cell.low);
    if (seen[at] == this.plan.sightings) return false;
    seen[at] = this.plan.sightings;
    return true;
  }
}
