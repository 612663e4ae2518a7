/** A cursor over the bytes of a file of values, with the tokens that Essence and JSON share. */
import { Bytes } from "../base/bytes";
import { Slice } from "../base/wire";
import { Collector } from "../value/build";
import { countOf, INT_LIMIT, setItem, UNDEFINED, Value } from "../value/value";
import { endOfWord, isDigit, spells } from "./names";

export const enum Char {
  Newline = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Dollar = 0x24,
  OpenRound = 0x28,
  CloseRound = 0x29,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Equals = 0x3d,
  OpenSquare = 0x5b,
  Backslash = 0x5c,
  CloseSquare = 0x5d,
  Backtick = 0x60,
  OpenCurly = 0x7b,
  CloseCurly = 0x7d,
}

/** Stands for the end of the file. */
export const NO_CHAR = -1;

export function isOpener(char: i32): bool {
  return char == Char.OpenRound || char == Char.OpenSquare || char == Char.OpenCurly;
}

function isCloser(char: i32): bool {
  return char == Char.CloseRound || char == Char.CloseSquare || char == Char.CloseCurly;
}

export class Scanner {
  at: usize;
  readonly start: usize;
  readonly end: usize;
  /** The last name read, without quotes or escapes. */
  nameStart: usize = 0;
  nameLength: usize = 0;
  private unescaped: Bytes = new Bytes();

  constructor(file: Slice) {
    this.at = this.start = file.start;
    this.end = file.start + file.length;
  }

  /**
   * Moves past blanks and comments, and gives the byte there.
   * @inline
   */
  peek(): i32 {
    const char = <i32> load<u8>(this.at);
    return char > Char.Dollar && this.at < this.end ? char : this.peekPastBlanks();
  }

  private peekPastBlanks(): i32 {
    for (let at = this.at; at < this.end; at++) {
      const char = <i32> load<u8>(at);
      if (char == Char.Dollar) at = this.endOfLine(at) - 1;
      else if (char != Char.Space && <u32> (char - 9) > 4) {
        this.at = at;
        return char;
      }
    }
    this.at = this.end;
    return NO_CHAR;
  }

  endOfLine(at: usize): usize {
    while (at < this.end && load<u8>(at) != Char.Newline && load<u8>(at) != Char.Return) at++;
    return at;
  }

  /** @inline */
  accept(char: i32): bool {
    const found = this.peek() == char;
    this.at += usize(found);
    return found;
  }

  acceptSymbol(symbol: string): bool {
    this.peek();
    const found = this.at + symbol.length <= this.end && spells(this.at, symbol.length, symbol);
    if (found) this.at += symbol.length;
    return found;
  }

  atWord(word: string): bool {
    this.peek();
    return spells(this.at, endOfWord(this.at, this.end) - this.at, word);
  }

  acceptWord(word: string): bool {
    return this.atWord(word) && this.acceptSymbol(word);
  }

  /** UNDEFINED, without moving, unless an integer of ours is next. */
  integer(): Value {
    const negative = this.peek() == Char.Minus;
    const first = this.at + usize(negative);
    const end = this.end;
    let at = first;
    let value: u64 = 0;
    for (; at < end && isDigit(load<u8>(at)); at++) value = value * 10 + (load<u8>(at) & 15);
    if (at == first || at - first > 19 || value >= <u64> INT_LIMIT) return UNDEFINED;
    this.at = at;
    return negative ? -<i64> value : <i64> value;
  }

  /**
   * Takes small integers for as long as a comma follows each at once, until `into` holds `most` or is full. Most of
   * a large file goes through this loop. Says whether it took any.
   */
  integers(into: Collector, most: i32): bool {
    const box = into.box;
    const before = into.count;
    const last = this.end - 10;
    let at = this.at;
    let count = before;
    for (most = min(most, countOf(box)); count < most && at < last; count++) {
      const first = at + usize(load<u8>(at) == Char.Space);
      // Eight bytes at once: find the first that is no digit, then combine the digits in pairs, fours and eights.
      const digits = load<u64>(first) ^ 0x3030303030303030;
      const length = <usize> ctz((digits + 0x0606060606060606 | digits) & 0xf0f0f0f0f0f0f0f0) >> 3;
      if (!length || load<u8>(first + length) != Char.Comma) break;
      let value = digits << <u64> (64 - 8 * length);
      value = (value * 10 + (value >> 8)) & 0x00ff00ff00ff00ff;
      value = (value * 100 + (value >> 16)) & 0x0000ffff0000ffff;
      setItem(box, count, (value * 10000 + (value >> 32)) & 0xffffffff);
      at = first + length + 1;
    }
    this.at = at;
    into.count = count;
    return count > before;
  }

  /** Reads a bare word as the name. */
  word(): bool {
    this.peek();
    this.nameStart = this.at;
    this.at = endOfWord(this.at, this.end);
    this.nameLength = this.at - this.nameStart;
    return this.nameLength > 0;
  }

  /** Reads text in double quotes as the name. Only JSON has escapes other than those of a quote and a backslash. */
  quoted(json: bool): bool {
    if (this.peek() != Char.Quote) return false;
    const close = this.closingQuote(this.at);
    if (close == this.end) return false;
    const name = this.unescaped;
    name.length = 0;
    for (let at = this.at + 1; at < close; at++) {
      let char = <i32> load<u8>(at);
      if (char < Char.Space) return false;
      if (char == Char.Backslash) {
        char = load<u8>(++at);
        if (json && char == 0x75) {
          at = this.unicodeEscapes(at - 1, close) - 1;
          if (at > close) return false;
          continue;
        }
        if (char != Char.Quote && char != Char.Backslash && !(json && char == 0x2f)) return false;
      }
      name.byte(char);
    }
    this.nameStart = name.start;
    this.nameLength = name.length;
    this.at = close + 1;
    return true;
  }

  /** Decodes a run of `\uXXXX`, in which surrogates pair up. Gives its end, or 0 if one is malformed or unprintable. */
  private unicodeEscapes(at: usize, close: usize): usize {
    let units = "";
    for (; load<u16>(at) == 0x755c; at += 6) {
      const digits = at + 6 > close ? "" : String.UTF8.decodeUnsafe(at + 2, 4).toLowerCase();
      const unit = I32.parseInt(digits, 16);
      if (unit < Char.Space || unit.toString(16).padStart(4, "0") != digits) return 0;
      units += String.fromCharCode(unit);
    }
    this.unescaped.text(units);
    return at;
  }

  private closingQuote(opening: usize): usize {
    let at = opening + 1;
    while (at < this.end && load<u8>(at) != Char.Quote) at += load<u8>(at) == Char.Backslash ? 2 : 1;
    return min(at, this.end);
  }

  get name(): string {
    return String.UTF8.decodeUnsafe(this.nameStart, this.nameLength);
  }

  /** Moves to the bracket that closes the list that the cursor is in, or to the end. Gives the list's commas on the way. */
  skipToCloser(): i32 {
    let commas = 0;
    let depth = 0;
    let at = this.at;
    for (const end = this.end; at < end; at++) {
      // Sixteen bytes at once, up to the first in `!` to `)` or beyond `Z`, where brackets, quotes and `$` lie.
      for (let passed = 16; passed == 16 && at + 16 < end; at += passed) {
        const chunk = v128.load(at);
        const low = v128.and(i8x16.gt_u(chunk, i8x16.splat(0x20)), i8x16.lt_u(chunk, i8x16.splat(0x2a)));
        const stops = i8x16.bitmask(v128.or(low, i8x16.gt_u(chunk, i8x16.splat(0x5a))));
        passed = ctz(stops | 0x10000);
        if (!depth) commas += popcnt(i8x16.bitmask(i8x16.eq(chunk, i8x16.splat(0x2c))) & (1 << passed) - 1);
      }
      const char = <i32> load<u8>(at);
      if (char == Char.Comma) commas += i32(depth == 0);
      else if (isOpener(char)) depth++;
      else if (isCloser(char) && --depth < 0) break;
      else if (char == Char.Quote) at = this.closingQuote(at);
      else if (char == Char.Dollar) at = this.endOfLine(at);
    }
    this.at = min(at, this.end);
    return commas;
  }

  /** Moves past one literal without reading it: an integer, a name, a bracketed list, or a word and then a list. */
  skipLiteral(json: bool): bool {
    if (this.integer() != UNDEFINED || this.quoted(json)) return true;
    const named = this.word();
    const after = this.at;
    if (!isOpener(this.peek())) {
      this.at = after;
      return named;
    }
    this.at++;
    this.skipToCloser();
    return this.at < this.end && this.accept(this.peek());
  }
}
