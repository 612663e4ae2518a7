/** Tells the forms that say something simple of items: that one has a value, two are alike, or a class is used. */
import { Op } from "../../generated/op";
import { search } from "../../value/order";
import { positionIn } from "../../value/ranges";
import { countOf, isBox, item, UNDEFINED } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import { cellOf, collectionOf, Form, hasKind, isConstant, Kind, Node, nodeOf } from "../normal/form";
import { Items, USAGE } from "./items";

export const NONE = -1;

/** A literal is twice an option, and one more if it says that the option is not taken. */
function negated(literal: i32): i32 {
  return literal == NONE ? NONE : literal ^ 1;
}

export class Atoms {
  /** Set by `likeness`. */
  first: i32 = 0;
  second: i32 = 0;
  /** Set by `occupancy`: how many items it asks about. */
  asked: i32 = 0;

  constructor(private items: Items) {}

  /** The literal that a form is, or NONE. To be in the part in hand is to have the value 0. */
  literal(form: Form): i32 {
    if (isConstant(form)) return NONE;
    const node = nodeOf(form);
    switch (node.kind) {
      case Kind.Cell:
        return this.literalOfFlag(form);
      case Kind.Not:
        return negated(this.literal(node.arg(0)));
      case Kind.Sum:
        return node.count == 1 && node.constant == 1 && node.weight(0) == -1
          ? negated(this.literal(node.arg(0)))
          : NONE;
      case Kind.Equal:
        return this.literalOfTest(node, 0);
      case Kind.Unequal:
        return negated(this.literalOfTest(node, 0));
      case Kind.And:
        if (node.count != 2 || !hasKind(node.arg(1), Kind.Equal)) return NONE;
        return this.literalOfTest(nodeOf(node.arg(1)), node.arg(0));
      default:
        return NONE;
    }
  }

  /** 1 if a form says that the main items `first` and `second` have the same value, -1 if that they differ, or 0. */
  likeness(form: Form): i32 {
    if (isConstant(form)) return 0;
    const node = nodeOf(form);
    if (node.kind == Kind.Not) return -this.likeness(node.arg(0));
    if (node.kind == Kind.Equal || node.kind == Kind.Unequal) {
      if (node.count != 2 || node.constant || node.weight(0) != -node.weight(1)) return 0;
      return this.pair(this.mainItem(node.arg(0)), this.mainItem(node.arg(1)), node.kind == Kind.Equal);
    }
    if (isApplicationOf(form, Op.Together) || isApplicationOf(form, Op.Apart)) {
      const set = node.arg(0);
      if (!isConstant(set) || set == UNDEFINED || countOf(set) != 2) return 0;
      const first = this.element(item(set, 0), node.arg(1));
      return this.pair(first, this.element(item(set, 1), node.arg(1)), isApplicationOf(form, Op.Together));
    }
    if (node.kind != Kind.Apply || node.count != 2 || !isApplicationOf(node.arg(1), Op.Party)) return 0;
    const partition = nodeOf(node.arg(1)).arg(1);
    const second = this.element(nodeOf(node.arg(1)).arg(0), partition);
    if (isApplicationOf(form, Op.In)) return this.pair(this.element(node.arg(0), partition), second, true);
    const isEqual = isApplicationOf(form, Op.Eq);
    if (!isEqual && !isApplicationOf(form, Op.Neq) || !isApplicationOf(node.arg(0), Op.Party)) return 0;
    if (nodeOf(node.arg(0)).arg(1) != partition) return 0;
    return this.pair(this.element(nodeOf(node.arg(0)).arg(0), partition), second, isEqual);
  }

  /** Twice a class if a form says that it is used, one more if that it is not; or NONE. */
  usage(form: Form): i32 {
    if (hasKind(form, Kind.Not)) return negated(this.usage(nodeOf(form).arg(0)));
    if (hasKind(form, Kind.Cell) && this.items.ownerOf(cellOf(form)) == USAGE) {
      return 2 * this.items.places[cellOf(form).number];
    }
    if (isApplicationOf(form, Op.In) && this.isUsedSet(nodeOf(form).arg(1))) return this.usageOf(nodeOf(form));
    const usage = this.occupancy(form);
    return this.asked == this.items.mainCount && this.asked > 1 ? usage : NONE;
  }

  /** As `usage`, but the form may ask about only some of the main items. */
  occupancy(form: Form): i32 {
    this.asked = 1;
    const literal = this.literal(form);
    if (literal != NONE) return this.classLiteral(literal);
    if (isConstant(form) || !nodeOf(form).count || nodeOf(form).hasPartialSide) return NONE;
    const node = nodeOf(form);
    const kind = node.kind;
    const isLinear = kind == Kind.AtMost || kind == Kind.Equal || kind == Kind.Unequal;
    if (!isLinear && kind != Kind.Or && kind != Kind.And && kind != Kind.Max) return NONE;
    const each = this.classLiteral(this.literal(node.arg(0)));
    if (each == NONE || (each & 1) != i32(kind == Kind.And)) return NONE;
    for (let i = 0; i < node.count; i++) {
      if (this.classLiteral(this.literal(node.arg(i))) != each) return NONE;
      if (!isLinear) continue;
      // Any one member must tip the comparison.
      if (node.weight(i) > 0 != node.weight(0) > 0) return NONE;
      if (kind == Kind.AtMost ? node.constant > 0 == node.constant + node.weight(i) > 0 : node.constant != 0) {
        return NONE;
      }
    }
    this.asked = node.count;
    return kind == Kind.Equal || kind == Kind.AtMost && node.constant <= 0 ? each ^ 1 : each;
  }

  /** Whether a form bounds a sum over the items in one class, and holds if there are none. */
  isCapacityOf(form: Form, value: i32): bool {
    if (!hasKind(form, Kind.AtMost) || nodeOf(form).constant > 0) return false;
    const node = nodeOf(form);
    for (let i = 0; i < node.count; i++) if (this.classLiteral(this.literal(node.arg(i))) != 2 * value) return false;
    return true;
  }

  /** Whether a form is the set of the values of all the main items, or of the parts that they form. */
  isUsedSet(form: Form): bool {
    const isRange = isApplicationOf(form, Op.RangeOf);
    if (!isRange && !isApplicationOf(form, Op.ToSet) && !isApplicationOf(form, Op.Parts)) return false;
    if (!hasKind(nodeOf(form).arg(0), Kind.Collection)) return false;
    const list = collectionOf(nodeOf(form).arg(0));
    return list.isWhole && this.areAllMain(list.members);
  }

  areAllMain(forms: Form[]): bool {
    if (forms.length != this.items.mainCount) return false;
    for (let i = 0, last = NONE; i < forms.length; i++) {
      const next = this.mainItem(forms[i]);
      if (next <= last) return false;
      last = next;
    }
    return true;
  }

  /** The main item whose value a form is, or NONE. */
  mainItem(form: Form): i32 {
    const owner = hasKind(form, Kind.Cell) ? this.items.ownerOf(cellOf(form)) : NONE;
    if (owner < 0) return NONE;
    const it = this.items.all[owner];
    return it.isMain && it.cell !== null && it.presence === null ? owner : NONE;
  }

  /** Of `value in range(f)`. */
  private usageOf(membership: Node): i32 {
    const value = membership.arg(0);
    const set = membership.arg(1);
    if (!isConstant(value) || value == UNDEFINED || isApplicationOf(set, Op.Parts)) return NONE;
    const place = <i32> positionIn(cellOf(collectionOf(nodeOf(set).arg(0)).members[0]).ranges, value);
    return place < 0 || isBox(value) ? NONE : 2 * place;
  }

  private classLiteral(literal: i32): i32 {
    if (literal == NONE || !this.items.all[(literal >> 1) / this.items.stride].isMain) return NONE;
    return (literal >> 1) % this.items.stride << 1 | literal & 1;
  }

  private pair(first: i32, second: i32, areSame: bool): i32 {
    this.first = first;
    this.second = second;
    return first == NONE || second == NONE || first == second ? 0 : areSame ? 1 : -1;
  }

  private element(key: Form, partition: Form): i32 {
    if (!isConstant(key) || key == UNDEFINED || !hasKind(partition, Kind.Collection)) return NONE;
    const place = search(collectionOf(partition).keys, key);
    return place < 0 ? NONE : this.mainItem(collectionOf(partition).members[place]);
  }

  private literalOfFlag(form: Form): i32 {
    const cell = cellOf(form);
    const owner = this.items.ownerOf(cell);
    if (owner < 0) return NONE;
    const it = this.items.all[owner];
    const first = owner * this.items.stride;
    if (it.cell === null) return 2 * (first + this.items.places[cell.number]);
    if (it.presence === cell) return 2 * (first + it.count - 1) + 1;
    return it.presence === null && cell.low == 0 && cell.high == 1 ? 2 * (first + 1) : NONE;
  }

  /** `guard` is the flag that a partial function's image must be read under, or 0. */
  private literalOfTest(node: Node, guard: Form): i32 {
    const at = i32(node.count == 2 && node.arg(0) == this.items.part.form);
    const isOfPart = node.count == 2 && node.arg(1 - at) == this.items.part.form && !node.constant &&
      node.weight(0) == -node.weight(1);
    if (node.count != 1 && !isOfPart || !hasKind(node.arg(at), Kind.Cell) || abs(node.weight(0)) != 1) return NONE;
    const cell = cellOf(node.arg(at));
    const owner = this.items.ownerOf(cell);
    if (owner < 0) return NONE;
    const it = this.items.all[owner];
    if (it.cell !== cell || guard != (it.presence === null ? 0 : it.presence!.form)) return NONE;
    const value = isOfPart ? 0 : <i32> positionIn(cell.ranges, -node.constant * node.weight(0));
    return value < 0 || value >= it.count ? NONE : 2 * (owner * this.items.stride + value);
  }
}
