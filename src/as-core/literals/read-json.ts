/** Reads a JSON object of values. */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { arg, lastArg, opOf, Term } from "../term/arena";
import { Collector, functionOf, intoFunction, sideOf } from "../value/build";
import { rangesOfSorted } from "../value/ranges";
import { countOf, item, newMatrix, setItem, Shape, UNDEFINED, Value } from "../value/value";
import { Place } from "./locator";
import { isScalar } from "./printer";
import { Reader } from "./reader";
import { Char, isOpener, NO_CHAR } from "./scanner";

export class JsonReader extends Reader {
  protected definitions(): bool {
    if (!this.expect(Char.OpenCurly)) return false;
    while (!this.accept(Char.CloseCurly)) {
      const start = this.at;
      this.subject = "";
      if (!this.readName()) return this.expected("a name in double quotes") != UNDEFINED;
      const place = new Place(start, this.at);
      if (!this.expect(Char.Colon) || !this.define(this.name, place) || !this.separator(Char.CloseCurly)) return false;
    }
    this.subject = "";
    return this.peek() == NO_CHAR || this.expected("the end of the file") != UNDEFINED;
  }

  protected expected(what: string): Value {
    const next = this.peek();
    const start = this.at;
    if (next != NO_CHAR && (isOpener(next) || !this.quoted(true) && !this.word())) {
      // A character, or all of a number.
      do this.at++; while (
        this.at < this.end && ((load<u8>(this.at) & 0xc0) == 0x80 || isNumeric(next) && isNumeric(load<u8>(this.at)))
      );
    }
    const text = String.UTF8.decodeUnsafe(start, this.at - start).substring(0, 40);
    const context = this.subject.length ? `in the value of \`${this.subject}\`, ` : "";
    return this.reject(
      `${context}expected ${what}, found ${next == NO_CHAR ? "the end of the file" : `\`${text}\``}`,
      start,
    );
  }

  protected repeated(message: string, start: usize): bool {
    this.reject(message, start);
    return false;
  }

  protected readName(): bool {
    return this.quoted(true);
  }

  protected openEnumeration(): i32 {
    return this.accept(Char.OpenSquare) ? Char.CloseSquare : 0;
  }

  protected skipValue(): bool {
    if (!isNumeric(this.peek())) return this.skipLiteral(true) || this.expected("a value") != UNDEFINED;
    while (this.at < this.end && isNumeric(load<u8>(this.at))) this.at++;
    return true;
  }

  protected literal(type: Term): Value {
    const op = opOf(type);
    if (op == Op.TInt) return this.wholeNumber();
    if (isScalar(type)) return this.scalar(type);
    if (op == Op.TRecord || op == Op.TVariant) return this.labelled(type, Char.Colon);
    this.peek();
    const start = this.at;
    const keyed = op == Op.TMatrix || op == Op.TFunction && isScalar(arg(type, 0));
    if (keyed && this.accept(Char.OpenCurly)) {
      return op == Op.TMatrix ? this.keyedMatrix(type, start) : this.collection(type, Char.CloseCurly, start);
    }
    // Whoever writes an empty function without its domain cannot know which form it takes.
    if (op == Op.TFunction && this.accept(Char.OpenCurly)) {
      if (this.accept(Char.CloseCurly)) return functionOf([]);
      return this.expected("an array of pairs `[argument, image]`, not an object");
    }
    if (!this.accept(Char.OpenSquare)) return this.expected(keyed ? "an object or an array" : "an array");
    if (op == Op.TTuple) return this.tuple(type, Char.CloseSquare);
    if (op != Op.TMatrix) return this.collection(type, Char.CloseSquare, start);
    const matrix = this.entries(type, Char.CloseSquare, Shape.Matrix);
    return matrix != UNDEFINED && this.expect(Char.CloseSquare) ? this.unindexed(matrix) : UNDEFINED;
  }

  /** Spreadsheets and data frames write 15 as `15.0`. */
  private wholeNumber(): Value {
    const start = this.at;
    const value = this.scalar(mk.TInt);
    if (value == UNDEFINED || this.at == this.end || !isNumeric(load<u8>(this.at))) return value;
    if (load<u8>(this.at) == Char.Point) { do this.at++; while (this.at < this.end && load<u8>(this.at) == Char.Zero); }
    if (this.at == this.end || !isNumeric(load<u8>(this.at))) return value;
    this.at = start;
    return this.expected("a whole number without an exponent");
  }

  private keyedMatrix(type: Term, start: usize): Value {
    const written = this.entries(type, Char.CloseCurly, Shape.Function);
    if (written == UNDEFINED || !this.expect(Char.CloseCurly)) return UNDEFINED;
    const pairs = this.unless(intoFunction(written), "this matrix has two elements at one index", start);
    if (pairs == UNDEFINED) return UNDEFINED;
    const matrix = newMatrix(rangesOfSorted(sideOf(pairs, 0)), countOf(pairs) >> 1);
    for (let i = 0; i < countOf(matrix); i++) setItem(matrix, i, item(pairs, 2 * i + 1));
    return matrix;
  }

  /** Keys are always strings, so integers and Booleans stand in quotes. */
  private key(type: Term, into: Collector): bool {
    const slot = opOf(type) == Op.TMatrix ? 1 : 0;
    if (opOf(arg(type, 0)) == Op.TEnum) return this.push(into, arg(type, 0), slot);
    return this.expect(Char.Quote) && this.push(into, arg(type, 0), slot) && this.expect(Char.Quote);
  }

  /** Only an array of integers is. */
  protected isEssenceList(type: Term, shape: Shape): bool {
    return lastArg(type) == mk.TInt && shape != Shape.Function && opOf(type) != Op.TPartition;
  }

  protected entry(type: Term, closer: i32, into: Collector): bool {
    const op = opOf(type);
    if (closer == Char.CloseCurly) {
      return this.key(type, into) && this.expect(Char.Colon) && this.push(into, arg(type, 1), i32(op == Op.TFunction));
    }
    if (op == Op.TPartition) return this.push(into, mk.TSet(arg(type, 0)));
    if (op == Op.TPermutation) return this.expect(Char.OpenSquare) && this.cycle(arg(type, 0), Char.CloseSquare, into);
    if (op != Op.TFunction) return this.push(into, lastArg(type));
    if (!this.accept(Char.OpenSquare)) return this.expected("a pair `[argument, image]`") != UNDEFINED;
    if (!this.push(into, arg(type, 0)) || !this.expect(Char.Comma) || !this.push(into, arg(type, 1), 1)) return false;
    this.accept(Char.Comma);
    return this.expect(Char.CloseSquare);
  }
}

function isNumeric(char: i32): bool {
  return char > 0 && "0123456789+-.eE".includes(String.fromCharCode(char));
}
