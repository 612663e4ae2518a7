/**
 * Reads runs of list entries that hold only scalars and tuples of them, as most of a large file does. It is one loop
 * that calls next to nothing, because each hot function runs slowly until the engine has compiled it.
 */
import { Bytes } from "../base/bytes";
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { arg, arity, lastArg, opOf, Term } from "../term/arena";
import { Collector } from "../value/build";
import { countOf, itemsAt, placeBox, Shape, Value } from "../value/value";
import { FALSE_LETTERS, isDigit, isLetter, Members, membersOf, TRUE_LETTERS } from "./names";
import { Char, Scanner } from "./scanner";

/** A step is one of these or a Char, and then a word: a tuple's number of fields, or the Members of a name. */
const enum Step {
  Integer = 0x100,
  Boolean,
  Member,
  Arrow,
}

const STEP_SIZE: usize = 8;
/** No token that is read here is longer, but for a name. */
const LOOKAHEAD: usize = 24;
const SLAB: usize = 1 << 14;

/** `-->` as a little-endian number. */
const ARROW: u32 = 0x3e_2d_2d;

export class FlatEntries {
  private steps: Bytes = new Bytes();
  /** The items that an entry adds to its list. */
  private stride: i32 = 1;
  /** Tuples are cut from slabs, and so cannot be resized. */
  private slab: usize = 0;
  private slabEnd: usize = 0;

  /** Null unless the entries of such a list are flat. JSON shares only the syntax of integers. */
  static of(list: Term, json: bool): FlatEntries | null {
    const op = opOf(list);
    if (op == Op.TPartition || op == Op.TPermutation) return null;
    if (json && (op == Op.TFunction || lastArg(list) != mk.TInt)) return null;
    const entries = new FlatEntries();
    if (op == Op.TFunction) {
      if (!entries.addItem(arg(list, 0))) return null;
      entries.add(Step.Arrow);
      entries.stride = 2;
    }
    if (!entries.addItem(lastArg(list))) return null;
    entries.add(Char.Comma);
    return entries;
  }

  private add(step: i32, detail: usize = 0): void {
    store<u64>(this.steps.room(STEP_SIZE), <u64> detail << 32 | step);
    this.steps.length += STEP_SIZE;
  }

  private addItem(type: Term): bool {
    if (opOf(type) != Op.TTuple) return this.addScalar(type);
    for (let i = 0; i < arity(type); i++) {
      this.add(i ? Char.Comma : Char.OpenRound, arity(type));
      if (!this.addScalar(arg(type, i))) return false;
    }
    this.add(Char.CloseRound);
    return arity(type) > 1 && arity(type) < <i32> SLAB >> 3;
  }

  private addScalar(type: Term): bool {
    if (opOf(type) != Op.TEnum) {
      this.add(type == mk.TInt ? Step.Integer : Step.Boolean);
      return type == mk.TInt || type == mk.TBool;
    }
    const members = membersOf(arg(type, 0));
    this.add(Step.Member, changetype<usize>(members));
    return members !== null && !members.hasKeyword;
  }

  /**
   * Takes whole entries, each up to its comma or to `closer`, until `into` holds `most` items or is full. Whatever is
   * unusual is left to the caller. Says whether it took any.
   */
  take(scanner: Scanner, closer: i32, into: Collector, most: i32): bool {
    const firstStep = this.steps.start;
    const lastStep = firstStep + this.steps.length - STEP_SIZE;
    const items = itemsAt(into.box);
    const full = items + (<usize> (min(most, countOf(into.box)) - this.stride) << 3);
    const end = scanner.end - LOOKAHEAD;
    // These three stand after the last whole entry.
    let entry = scanner.at;
    let kept = items + (<usize> into.count << 3);
    let slab = this.slab;
    let at = entry;
    let target = kept;
    let outer = kept;
    let tuple = slab;
    for (let step = firstStep; at < end && kept <= full;) {
      const char = <i32> load<u8>(at);
      const wanted = load<i32>(step);
      if (char == Char.Space || <u32> (char - 9) <= 4) {
        at++;
        continue;
      }
      if (step == lastStep) {
        if (char != Char.Comma && char != closer) break;
        entry = at += usize(char == Char.Comma);
        kept = target;
        slab = tuple;
        step = firstStep;
        continue;
      }
      if (wanted == Step.Integer) {
        const first = at + usize(char == Char.Minus);
        // Eight bytes at once: find the first that is no digit, then combine the digits in pairs, fours and eights.
        let value = load<u64>(first) ^ 0x3030303030303030;
        const length = <usize> ctz((value + 0x0606060606060606 | value) & 0xf0f0f0f0f0f0f0f0) >> 3;
        if (!length) break;
        value <<= <u64> (64 - 8 * length);
        value = (value * 10 + (value >> 8)) & 0x00ff00ff00ff00ff;
        value = (value * 100 + (value >> 16)) & 0x0000ffff0000ffff;
        value = (value * 10000 + (value >> 32)) & 0xffffffff;
        at = first + length;
        while (length == 8 && at < first + 18 && isDigit(load<u8>(at))) value = value * 10 + (load<u8>(at++) & 15);
        store<Value>(target, char == Char.Minus ? -value : value);
        target += 8;
      } else if (wanted == char) {
        at++;
        if (char == Char.OpenRound) {
          const fields = load<u32>(step, 4);
          if (tuple + (fields << 3) >= this.slabEnd) this.slabEnd = (slab = tuple = heap.alloc(SLAB)) + SLAB;
          store<Value>(target, placeBox(tuple, Shape.Tuple, fields));
          outer = target + 8;
          target = itemsAt(tuple);
        } else if (char == Char.CloseRound) {
          tuple = target;
          target = outer;
        }
      } else if (wanted == Step.Arrow) {
        if ((load<u32>(at) & 0xff_ffff) != ARROW) break;
        at += 3;
      } else {
        let value = 0;
        const start = at;
        if (wanted == Step.Member && !isDigit(char)) {
          while (at < end && (isLetter(load<u8>(at)) || isDigit(load<u8>(at)) || load<u8>(at) == Char.Underscore)) at++;
          if (at == start || !(value = load<Members>(step, 4).numberOf(start, at - start))) break;
        } else {
          value = i32(<u64> load<u32>(at) == TRUE_LETTERS);
          if (wanted != Step.Boolean || !value && (load<u64>(at) & 0xff_ffff_ffff) != FALSE_LETTERS) break;
          at += 5 - value;
        }
        store<Value>(target, value);
        target += 8;
      }
      step += STEP_SIZE;
    }
    const took = entry != scanner.at;
    scanner.at = entry;
    into.count = <i32> ((kept - items) >> 3);
    this.slab = slab;
    return took;
  }
}
