/** Numbers hashes in the order in which they come. It allocates nothing after it is made. */
import { scramble } from "../random";

export class Numbering {
  count: i32 = 0;
  private keys: StaticArray<u64>;
  /** One more than the number in each slot, and the slot of each number. */
  private numbers: StaticArray<i32>;
  private slots: StaticArray<i32>;

  /** It is for the caller to stop at `room` numbers. */
  constructor(public room: i32) {
    this.keys = new StaticArray<u64>(room);
    this.slots = new StaticArray<i32>(room);
    this.numbers = new StaticArray<i32>(2 << 32 - clz(room - 1));
  }

  /** A new key gets `count`, which then grows. */
  numberOf(key: u64): i32 {
    const numbers = this.numbers;
    const mask = numbers.length - 1;
    let slot = <i32> scramble(key) & mask;
    for (; unchecked(numbers[slot]); slot = slot + 1 & mask) {
      const number = unchecked(numbers[slot]) - 1;
      if (unchecked(this.keys[number]) == key) return number;
    }
    this.keys[this.count] = key;
    unchecked(this.slots[this.count] = slot);
    unchecked(numbers[slot] = ++this.count);
    return this.count - 1;
  }

  clear(): void {
    while (this.count) unchecked(this.numbers[this.slots[--this.count]] = 0);
  }
}
