/** Reads an Essence' solution. The model tells the shape of each matrix, so only its cells are of interest. */
import { fail } from "../base/failure";
import { Slice } from "../base/wire";
import { Collector } from "../value/build";
import { Column } from "./column";

function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

function isLetter(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26 || byte == 0x5f;
}

const MOST_DIGITS: usize = 18;

class Scanner {
  constructor(public at: usize, private end: usize) {}

  peek(): u32 {
    return this.at < this.end ? load<u8>(this.at) : 0;
  }

  get done(): bool {
    return this.at >= this.end;
  }

  skipPast(byte: u32): void {
    for (this.at++; !this.done && this.peek() != byte;) this.at++;
    this.at++;
  }

  word(): string {
    while (this.peek() - 1 < 0x20) this.at++;
    const start = this.at;
    while (isLetter(this.peek()) || isDigit(this.peek())) this.at++;
    return String.UTF8.decodeUnsafe(start, this.at - start);
  }

  number(): i64 {
    const negative = this.peek() == 0x2d;
    if (negative) this.at++;
    const start = this.at;
    let value: i64 = 0;
    for (; isDigit(this.peek()); this.at++) value = value * 10 + this.peek() - 0x30;
    if (this.at == start || this.at - start > MOST_DIGITS) fail("the solution holds something that is not a number");
    return negative ? -value : value;
  }
}

export function readColumns(bytes: Slice, columns: Map<string, Column>): void {
  const all = columns.values();
  for (let i = 0; i < all.length; i++) all[i].cells = null;
  const scanner = new Scanner(bytes.start, bytes.start + bytes.length);
  let cells = new Collector();
  while (!scanner.done) {
    const byte = scanner.peek();
    if (isDigit(byte) || byte == 0x2d) cells.push(scanner.number());
    else if (byte == 0x24) scanner.skipPast(0x0a);
    else if (byte == 0x60) scanner.skipPast(0x60);
    else if (byte == 0x3b) scanner.skipPast(0x5d);
    else if (!isLetter(byte)) scanner.at++;
    else {
      const word = scanner.word();
      if (word == "true" || word == "false") cells.push(i64(word == "true"));
      else if (word == "letting") {
        const name = scanner.word();
        cells = new Collector();
        if (columns.has(name)) columns.get(name).cells = cells;
      } else if (word != "be" && word != "language" && word != "ESSENCE") {
        fail(`the solution has \`${word}\` where a number, \`true\` or \`false\` should be`);
      }
    }
  }
  for (let i = 0; i < all.length; i++) {
    const column = all[i];
    if (!column.cells) fail(`the solution has no value for \`${column.name}\`, which the model finds`);
    const found = column.cells!.count;
    if (found != column.count) {
      fail(`the solution has ${found} values for \`${column.name}\`, and the model has ${column.count}`);
    }
    column.cursor = 0;
  }
}
