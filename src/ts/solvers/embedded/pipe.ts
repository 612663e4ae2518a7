/**
 * A pipe between threads, as a ring in shared memory. The writer blocks while it is full, and what was written can
 * still be read after the writer has been terminated.
 */

const CAPACITY = 1 << 16;
/** Slots of the header. The two byte counts wrap around, and only their difference matters. */
const [WRITTEN, READ, READER_WAITS] = [0, 1, 2];
const HEADER_BYTES = 16;

export class Pipe {
  readonly memory: SharedArrayBuffer;
  private readonly header: Int32Array;
  private readonly ring: Uint8Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(HEADER_BYTES + CAPACITY)) {
    this.memory = memory;
    this.header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.ring = new Uint8Array(memory, HEADER_BYTES);
  }

  /** Calls `wake` when the reader has found the pipe empty and there is now something in it. */
  write(bytes: Uint8Array, wake: () => void): void {
    while (bytes.length > 0) {
      const [written, read] = [Atomics.load(this.header, WRITTEN), Atomics.load(this.header, READ)];
      const start = written & (CAPACITY - 1);
      const length = Math.min(bytes.length, CAPACITY - ((written - read) | 0), CAPACITY - start);
      if (length === 0) {
        Atomics.wait(this.header, READ, read);
        continue;
      }
      this.ring.set(bytes.subarray(0, length), start);
      bytes = bytes.subarray(length);
      Atomics.add(this.header, WRITTEN, length);
      if (Atomics.exchange(this.header, READER_WAITS, 0)) wake();
    }
  }

  /** Takes some of what is in the pipe: nothing only if it is empty. */
  read(): Uint8Array {
    Atomics.store(this.header, READER_WAITS, 1);
    const [written, read] = [Atomics.load(this.header, WRITTEN), Atomics.load(this.header, READ)];
    const start = read & (CAPACITY - 1);
    const bytes = this.ring.slice(start, start + ((written - read) | 0));
    Atomics.add(this.header, READ, bytes.length);
    Atomics.notify(this.header, READ);
    return bytes;
  }
}
