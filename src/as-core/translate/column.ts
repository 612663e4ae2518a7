/** The cells of one Essence' variable, in row-major order: written out as a literal, or read back from one. */
import { Bytes } from "../base/bytes";
import { sizeOfRanges } from "../value/ranges";
import { Collector } from "../value/build";
import { countOf, item, Value } from "../value/value";

export function rangesText(ranges: Value): string {
  const parts: string[] = [];
  for (let i = 0; i < countOf(ranges); i += 2) {
    parts.push(
      item(ranges, i) == item(ranges, i + 1) ? `${item(ranges, i)}` : `${item(ranges, i)}..${item(ranges, i + 1)}`,
    );
  }
  return `int(${parts.length ? parts.join(", ") : "1..0"})`;
}

const INDENT = "\n    ";
/** What a cell can add to a line that had room for more. */
const WIDEST_CELL = 12;

export class Column {
  /** What was read. */
  cells: Collector | null = null;
  cursor: i32 = 0;
  /** What is being written. */
  private out: Bytes | null = null;
  private sizes: i32[] = [];
  private closers: string[] = [];
  private written: i32[] = [];
  private leftInRow: i32 = 0;
  private width: usize = 0;
  private wrapAt: usize = 0;

  constructor(public name: string, public dimensions: Value[], public isBool: bool) {}

  get count(): i64 {
    let count: i64 = 1;
    for (let d = 0; d < this.dimensions.length; d++) count *= sizeOfRanges(this.dimensions[d]);
    return count;
  }

  get isWriting(): bool {
    return this.out !== null;
  }

  /** Starts the `letting` that `write` goes on with. */
  open(width: i32): Bytes {
    const out = new Bytes(<usize> min<i64>(this.count * (this.isBool ? 8 : 5) + 256, 1 << 29));
    this.out = out;
    this.width = max(width - WIDEST_CELL, 1);
    this.wrapAt = this.width;
    for (let d = 0; d < this.dimensions.length; d++) {
      const ranges = this.dimensions[d];
      this.sizes.push(<i32> sizeOfRanges(ranges));
      this.written.push(0);
      this.closers.push(countOf(ranges) == 2 && item(ranges, 0) == 1 ? "]" : `; ${rangesText(ranges)}]`);
    }
    out.text(`letting ${this.name} be `);
    if (this.count) out.text("[".repeat(this.dimensions.length));
    else this.writeEmpty(out, 0);
    this.leftInRow = this.sizes.length ? this.sizes[this.sizes.length - 1] : 1;
    return out;
  }

  write(value: Value): void {
    const out = changetype<Bytes>(this.out);
    if (!this.isBool) out.decimal(value);
    else {
      store<u64>(out.room(8), value ? TRUE : FALSE);
      out.length += value ? 4 : 5;
    }
    if (--this.leftInRow == 0) this.endRow(out);
    else this.separate(out);
  }

  private separate(out: Bytes): void {
    out.byte(0x2c);
    if (out.length < this.wrapAt) out.byte(0x20);
    else {
      out.text(INDENT);
      this.wrapAt = out.length + this.width - INDENT.length;
    }
  }

  private endRow(out: Bytes): void {
    const last = this.sizes.length - 1;
    if (last < 0) return;
    out.text(this.closers[last]);
    let d = last - 1;
    for (; d >= 0 && ++this.written[d] == this.sizes[d]; d--) {
      this.written[d] = 0;
      out.text(this.closers[d]);
    }
    if (d < 0) return;
    this.separate(out);
    for (; d < last; d++) out.byte(0x5b);
    this.leftInRow = this.sizes[last];
  }

  /** Savile Row cannot tell the dimensions of `[]`, so it is given its domain. */
  private writeEmpty(out: Bytes, from: i32): void {
    if (!this.sizes[from]) {
      const indices: string[] = [];
      for (let d = from; d < this.dimensions.length; d++) indices.push(rangesText(this.dimensions[d]));
      out.text("([] : `matrix indexed by [" + indices.join(", ") + "] of " + (this.isBool ? "bool`)" : "int`)"));
      return;
    }
    for (let i = 0; i < this.sizes[from]; i++) {
      out.text(i ? `,${INDENT}` : "[");
      this.writeEmpty(out, from + 1);
    }
    out.text(this.closers[from]);
  }
}

/** The letters of the two words, as little-endian numbers. */
const TRUE: u64 = 0x65_75_72_74;
const FALSE: u64 = 0x65_73_6c_61_66;
