/** The two containers of these searches, which allocate nothing once they are made. */
import { below } from "../../random";

/** A set of small numbers. */
export class Bag {
  members: StaticArray<i32>;
  count: i32 = 0;
  /** One more than each number's place, or 0. */
  private places: StaticArray<i32>;

  constructor(limit: i32) {
    this.members = new StaticArray<i32>(limit);
    this.places = new StaticArray<i32>(limit);
  }

  /** @inline */
  has(member: i32): bool {
    return unchecked(this.places[member]) != 0;
  }

  /** @inline */
  at(place: i32): i32 {
    return unchecked(this.members[place]);
  }

  any(): i32 {
    return this.at(below(this.count));
  }

  /** @inline */
  set(member: i32, isIn: bool): void {
    if (isIn != this.has(member)) this.toggle(member);
  }

  clear(): void {
    while (this.count) unchecked(this.places[this.members[--this.count]] = 0);
  }

  private toggle(member: i32): void {
    const place = unchecked(this.places[member]);
    if (place) {
      const last = unchecked(this.members[place - 1] = this.members[--this.count]);
      unchecked(this.places[last] = place);
    } else unchecked(this.members[this.count++] = member);
    unchecked(this.places[member] = place ? 0 : this.count);
  }
}

/** For each key, numbers with an amount each, side by side. They are all added twice: to be counted, and then kept. */
export class Lists {
  starts: StaticArray<i32>;
  numbers: StaticArray<i32> = new StaticArray<i32>(0);
  amounts: StaticArray<f64> = new StaticArray<f64>(0);
  private isCounted: bool = false;

  constructor(keys: i32) {
    this.starts = new StaticArray<i32>(keys + 2);
  }

  add(key: i32, number: i32, amount: f64 = 0): void {
    const place = this.starts[key + (this.isCounted ? 1 : 2)]++;
    if (!this.isCounted) return;
    this.numbers[place] = number;
    this.amounts[place] = amount;
  }

  /** Ends a round of adding. */
  close(): void {
    if (this.isCounted) return;
    const starts = this.starts;
    for (let i = 1; i < starts.length; i++) unchecked(starts[i] += starts[i - 1]);
    this.numbers = new StaticArray<i32>(starts[starts.length - 1]);
    this.amounts = new StaticArray<f64>(this.numbers.length);
    this.isCounted = true;
  }

  /** @inline */
  begin(key: i32): i32 {
    return unchecked(this.starts[key]);
  }

  /** @inline */
  end(key: i32): i32 {
    return unchecked(this.starts[key + 1]);
  }

  /** @inline */
  number(place: i32): i32 {
    return unchecked(this.numbers[place]);
  }

  /** @inline */
  amount(place: i32): f64 {
    return unchecked(this.amounts[place]);
  }
}

export function copy<T>(from: StaticArray<T>, to: StaticArray<T>): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), <usize> from.length * sizeof<T>());
}
