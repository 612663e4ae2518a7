/** Reads lettings of literals in Essence or Essence'. It gives up on anything else, which the full parser then takes. */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { arg, arity, boundValue, nameOf, opOf, Term } from "../term/arena";
import { Collector } from "../value/build";
import { appendRange, sizeOfRanges } from "../value/ranges";
import { countOf, isBox, item, setIndices, Shape, UNDEFINED, Value } from "../value/value";
import { Place } from "./locator";
import { isDigit, isKeyword } from "./names";
import { Reader } from "./reader";
import { Char, NO_CHAR } from "./scanner";

/** The word that opens a literal of this type, such as `mset`. */
export function keywordOf(op: Op): string {
  switch (op) {
    case Op.TTuple:
      return "tuple";
    case Op.TRecord:
      return "record";
    case Op.TVariant:
      return "variant";
    case Op.TMSet:
      return "mset";
    case Op.TFunction:
      return "function";
    case Op.TSequence:
      return "sequence";
    case Op.TRelation:
      return "relation";
    case Op.TPartition:
      return "partition";
    case Op.TPermutation:
      return "permutation";
    default:
      return "";
  }
}

export class EssenceReader extends Reader {
  protected definitions(): bool {
    if (this.acceptWord("language") && !this.languageLine()) return this.giveUp();
    while (this.peek() != NO_CHAR) {
      if (!this.acceptWord("letting")) return this.giveUp();
      do {
        this.peek();
        const start = this.at;
        if (!this.readName()) return this.giveUp();
        const place = new Place(start, this.at);
        if (!this.acceptWord("be") && !this.accept(Char.Equals)) return this.giveUp();
        if (!this.define(this.name, place)) return this.giveUp();
      } while (this.accept(Char.Comma) && this.peek() != NO_CHAR && !this.atWord("letting"));
    }
    return true;
  }

  private languageLine(): bool {
    if (!this.word() || !this.name.toLowerCase().startsWith("essence") || !isDigit(this.peek())) return false;
    while (this.integer() != UNDEFINED && this.acceptSymbol("."));
    return true;
  }

  private giveUp(): bool {
    this.reject("", this.at);
    return false;
  }

  protected expected(_what: string): Value {
    return this.reject("", this.at);
  }

  protected repeated(_message: string, _start: usize): bool {
    return this.giveUp();
  }

  protected readName(): bool {
    return this.quoted(false) || this.word() && !isKeyword(this.nameStart, this.nameLength);
  }

  protected openEnumeration(): i32 {
    const declares = this.acceptWord("new") && this.acceptWord("type") && this.acceptWord("enum");
    return declares && this.accept(Char.OpenCurly) ? Char.CloseCurly : 0;
  }

  protected skipValue(): bool {
    if (this.acceptWord("new") && !(this.acceptWord("type") && this.atWord("enum"))) return false;
    return this.skipLiteral(false);
  }

  protected literal(type: Term): Value {
    const op = opOf(type);
    const next = this.peek();
    const start = this.at;
    if (next == Char.OpenRound) {
      this.at++;
      if (op != Op.TTuple) return this.annotated(type);
      return arity(type) > 1 ? this.tuple(type, Char.CloseRound) : this.expected("a tuple");
    }
    if (op == Op.TInt || op == Op.TBool || op == Op.TEnum) return this.scalar(type);
    if (op == Op.TMatrix) return this.expect(Char.OpenSquare) ? this.matrix(type) : UNDEFINED;
    if (op == Op.TSet) return this.expect(Char.OpenCurly) ? this.collection(type, Char.CloseCurly, start) : UNDEFINED;
    if (!this.acceptWord(keywordOf(op))) return this.expected("a keyword");
    if (op == Op.TRecord || op == Op.TVariant) return this.labelled(type, Char.Equals);
    if (!this.expect(Char.OpenRound)) return UNDEFINED;
    return op == Op.TTuple ? this.tuple(type, Char.CloseRound) : this.collection(type, Char.CloseRound, start);
  }

  /** An empty literal with its type, or a negative integer, in brackets. */
  private annotated(type: Term): Value {
    if (this.peek() == Char.OpenRound) return this.expected("a literal");
    const value = this.literal(type);
    if (isBox(value) && !countOf(value) && this.accept(Char.Colon) && this.accept(Char.Backtick)) {
      while (this.peek() != NO_CHAR && !this.accept(Char.Backtick)) this.at++;
    }
    return value != UNDEFINED && this.expect(Char.CloseRound) ? value : UNDEFINED;
  }

  protected isEssenceList(_type: Term, _shape: Shape): bool {
    return true;
  }

  protected entry(type: Term, _closer: i32, into: Collector): bool {
    switch (opOf(type)) {
      case Op.TMatrix:
        return this.push(into, arg(type, 1));
      case Op.TFunction:
        return this.push(into, arg(type, 0)) && this.acceptSymbol("-->") && this.push(into, arg(type, 1), 1);
      case Op.TPartition:
        return this.push(into, mk.TSet(arg(type, 0)));
      case Op.TPermutation:
        return this.accept(Char.OpenRound) && this.cycle(arg(type, 0), Char.CloseRound, into);
      default:
        return this.push(into, arg(type, 0));
    }
  }

  private matrix(type: Term): Value {
    const matrix = this.entries(type, Char.CloseSquare, Shape.Matrix);
    if (matrix == UNDEFINED) return UNDEFINED;
    if (this.accept(Char.CloseSquare)) return this.unindexed(matrix);
    const indices = this.accept(Char.Semicolon) ? this.indexDomain(arg(type, 0)) : UNDEFINED;
    if (indices == UNDEFINED || !this.accept(Char.CloseSquare)) return this.expected("an index domain");
    return sizeOfRanges(indices) == countOf(matrix) ? setIndices(matrix, indices) : this.expected("more elements");
  }

  private indexDomain(type: Term): Value {
    if (opOf(type) == Op.TBool) return this.acceptWord("bool") ? this.sharedRange(0, 1) : UNDEFINED;
    if (opOf(type) == Op.TInt ? !this.acceptWord("int") : !this.readName() || this.name != nameOf(arg(type, 0))) {
      return UNDEFINED;
    }
    if (!this.accept(Char.OpenRound)) {
      return opOf(type) == Op.TInt ? UNDEFINED : this.sharedRange(1, boundValue(arg(type, 0)));
    }
    let bounds: Collector | null = null;
    do {
      const low = this.scalar(type);
      const high = this.acceptSymbol("..") ? this.scalar(type) : low;
      if (low == UNDEFINED || high == UNDEFINED) return UNDEFINED;
      if (bounds === null) {
        if (this.accept(Char.CloseRound)) return this.sharedRange(low, high);
        bounds = new Collector();
      }
      if (bounds.count && low < item(bounds.box, bounds.count - 2)) return UNDEFINED;
      appendRange(bounds, low, high);
    } while (this.accept(Char.Comma));
    return this.accept(Char.CloseRound) ? bounds.finish(Shape.Ranges) : UNDEFINED;
  }
}
