/** The bytes of a request and of its reply. `ts/core/wire.ts` is the other side. */
import { Bytes } from "./bytes";

/** Bytes that someone else owns. */
export class Slice {
  constructor(public start: usize, public length: usize) {}
}

export function sliceOf(text: string): Slice {
  const bytes = String.UTF8.encode(text);
  return new Slice(changetype<usize>(bytes), bytes.byteLength);
}

export function textOf(pieces: Slice[]): string {
  const whole = new Bytes();
  for (let i = 0; i < pieces.length; i++) whole.copy(pieces[i].start, pieces[i].length);
  return whole.toString();
}

export class Request {
  constructor(private at: usize, private end: usize) {}

  int(): i32 {
    this.at += 4;
    return load<i32>(this.at - 4);
  }

  long(): i64 {
    this.at += 8;
    return load<i64>(this.at - 8);
  }

  bool(): bool {
    return this.int() != 0;
  }

  ints(): i32[] {
    const values = new Array<i32>(this.int());
    for (let i = 0; i < values.length; i++) values[i] = this.int();
    return values;
  }

  bytes(): Slice {
    const length = <usize> this.int();
    this.at += length;
    return new Slice(this.at - length, length);
  }

  text(): string {
    const bytes = this.bytes();
    return String.UTF8.decodeUnsafe(bytes.start, bytes.length);
  }
}

export class Reply {
  out: Bytes = new Bytes();

  int(value: i32): void {
    store<i32>(this.out.room(4), value);
    this.out.length += 4;
  }

  long(value: i64): void {
    store<i64>(this.out.room(8), value);
    this.out.length += 8;
  }

  bool(value: bool): void {
    this.int(value ? 1 : 0);
  }

  /** Starts a run of bytes that the caller writes straight to `out`, and ends with `close`. */
  open(): usize {
    this.int(0);
    return this.out.length;
  }

  close(opened: usize): void {
    store<u32>(this.out.start + opened - 4, <u32> (this.out.length - opened));
  }

  text(value: string): void {
    const opened = this.open();
    this.out.text(value);
    this.close(opened);
  }

  /** The (pointer, length) pair that the canonical ABI returns for a list. */
  finish(): usize {
    const pair = memory.data(8, 4);
    store<usize>(pair, this.out.start);
    store<usize>(pair, this.out.length, 4);
    return pair;
  }
}
