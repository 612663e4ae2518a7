/** A growing run of bytes: replies, generated files, columns of numbers. */

export class Bytes {
  start: usize;
  length: usize = 0;
  capacity: usize;

  constructor(capacity: usize = 256) {
    this.start = heap.alloc(capacity);
    this.capacity = capacity;
  }

  /** Makes room for `size` more bytes and returns where they go. The caller adds to `length`. */
  room(size: usize): usize {
    if (this.length + size > this.capacity) {
      this.capacity = max(this.length + size, this.capacity + (this.capacity >> 1));
      this.start = heap.realloc(this.start, this.capacity);
    }
    return this.start + this.length;
  }

  byte(value: i32): void {
    store<u8>(this.room(1), <u8> value);
    this.length++;
  }

  copy(from: usize, size: usize): void {
    memory.copy(this.room(size), from, size);
    this.length += size;
  }

  /** As UTF-8. */
  text(value: string): void {
    const at = this.room(<usize> value.length * 3);
    this.length += String.UTF8.encodeUnsafe(changetype<usize>(value), value.length, at);
  }

  decimal(value: i64): void {
    this.length = writeDecimal(this.room(LONGEST_DECIMAL), value) - this.start;
  }

  toString(): string {
    return String.UTF8.decodeUnsafe(this.start, this.length);
  }
}

export const LONGEST_DECIMAL: usize = 20;

/** Gives the end of the number. Up to eight bytes are overwritten however short it is. @inline */
export function writeDecimal(at: usize, value: i64): usize {
  if (<u64> value >= 100_000_000) return writeLongDecimal(at, value);
  // The digits are split into fours, twos and ones, side by side in one word.
  const high = <u64> value * 109951163 >> 40;
  const fours = high | <u64> value - high * 10_000 << 32;
  const hundreds = fours * 10486 >> 20 & 0x7f_0000_007f;
  const twos = hundreds | fours - hundreds * 100 << 16;
  const tens = twos * 103 >> 10 & 0x000f_000f_000f_000f;
  const digits = tens | twos - tens * 10 << 8;
  const zeros = ctz(digits | 1 << 56) & 56;
  store<u64>(at, (digits | 0x3030_3030_3030_3030) >> zeros);
  return at + 8 - (<usize> zeros >> 3);
}

function writeLongDecimal(at: usize, value: i64): usize {
  if (value < 0) store<u8>(at++, 0x2d);
  let rest = <u64> abs(value);
  for (let bound: u64 = 10; rest >= bound && bound <= 1_000_000_000_000_000_000; bound *= 10) at++;
  const end = at + 1;
  do {
    store<u8>(at--, <u8> (0x30 + rest % 10));
    rest /= 10;
  } while (rest);
  return end;
}
