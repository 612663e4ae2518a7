/** The bytes of a request to the core and of its reply. `as-core/base/wire.ts` is the other side. */

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Writer {
  private buffer = new Uint8Array(1024);
  private view = new DataView(this.buffer.buffer);
  private length = 0;

  int(value: number): this {
    const at = this.reserve(4);
    this.view.setInt32(at, value, true);
    return this;
  }

  long(value: bigint): this {
    const at = this.reserve(8);
    this.view.setBigInt64(at, value, true);
    return this;
  }

  bool(value: boolean): this {
    return this.int(value ? 1 : 0);
  }

  ints(values: readonly number[]): this {
    this.int(values.length);
    for (const value of values) this.int(value);
    return this;
  }

  bytes(value: Uint8Array): this {
    const at = this.int(value.length).reserve(value.length);
    this.buffer.set(value, at);
    return this;
  }

  text(value: string): this {
    return this.bytes(encoder.encode(value));
  }

  finish(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.length + 1024, this.buffer.length * 2));
      grown.set(this.buffer);
      this.buffer = grown;
      this.view = new DataView(grown.buffer);
    }
    return at;
  }
}

export class Reader {
  private readonly buffer: Uint8Array;
  private readonly view: DataView;
  private at = 0;

  constructor(buffer: Uint8Array) {
    this.buffer = buffer;
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.byteLength);
  }

  int(): number {
    return this.view.getInt32((this.at += 4) - 4, true);
  }

  long(): bigint {
    return this.view.getBigInt64((this.at += 8) - 8, true);
  }

  bool(): boolean {
    return this.int() !== 0;
  }

  bytes(): Uint8Array {
    const length = this.int();
    return this.buffer.subarray(this.at, this.at += length);
  }

  text(): string {
    return decoder.decode(this.bytes());
  }

  /** A count, then that many items. */
  list<T>(item: () => T): T[] {
    return Array.from({ length: this.int() }, item);
  }
}
