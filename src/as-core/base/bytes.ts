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
    let at = this.room(21);
    if (value < 0) store<u8>(at++, 0x2d);
    let rest = <u64> (value < 0 ? -value : value);
    for (let bound: u64 = 10; rest >= bound && bound <= 1_000_000_000_000_000_000; bound *= 10) at++;
    this.length = at + 1 - this.start;
    do {
      store<u8>(at--, <u8> (0x30 + rest % 10));
      rest /= 10;
    } while (rest);
  }

  toString(): string {
    return String.UTF8.decodeUnsafe(this.start, this.length);
  }
}
