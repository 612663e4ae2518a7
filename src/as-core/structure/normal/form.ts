/**
 * Normal forms: expressions over the scalar parts of finds, with the data put in. A form is a Value where nothing is
 * unknown, and otherwise a tagged address of a node. Booleans are the integers 0 and 1.
 */
import { Op } from "../../generated/op";
import { Term } from "../../term/arena";
import { INT_LIMIT, UNDEFINED, Value } from "../../value/value";

export type Form = i64;

export const FALSE: Form = 0;
export const TRUE: Form = 1;
/** A bound this far out says nothing. */
export const UNBOUNDED: i64 = 1 << 60;
/** Lettings can share a part so often that no walk over it would end. Such a form is opaque. */
const LARGEST_TREE = 1 << 22;

export enum Kind {
  Cell,
  Collection,
  /** A constant plus weighted arguments, none of which is itself a Sum. */
  Sum,
  /** Such a sum, compared with zero. */
  AtMost,
  Equal,
  Unequal,
  And,
  Or,
  /** Of a Boolean that is none of the five kinds above. */
  Not,
  /** A minimum is the negated maximum of the negations. */
  Max,
  Product,
  /** The second argument where the first holds, and otherwise 0, even if the second is undefined. */
  Guarded,
  /** Any other operator. */
  Apply,
  /** What has no normal form. It may read anything. */
  Opaque,
}

/** Its arguments follow it in memory, and after them the weights of a linear one. */
export class Node {
  low: i64 = 0;
  high: i64 = 0;
  /** Of a linear node. */
  constant: i64 = 0;
  count: i32 = 0;
  /** The number of nodes in it, counting a shared one each time. */
  size: i32 = 1;
  /** For whoever is merging or listing nodes. It means something only if that list has this node there. */
  slot: i32 = 0;
  /** Of an Apply: its operator, on variables that stand for the arguments. */
  operator: Term = 0;
  private kindByte: u8 = 0;
  /** Whether it can be undefined. A Boolean never is. */
  isPartial: bool = false;
  /** Of a comparison: whether an argument can be undefined, and what the comparison is then. */
  hasPartialSide: bool = false;
  holdsIfUndefined: bool = false;
  /** Whether any part of it is. */
  isOpaque: bool = false;

  /** @inline */
  get kind(): Kind {
    return this.kindByte;
  }

  set kind(kind: Kind) {
    this.kindByte = <u8> kind;
  }

  /** @inline */
  get form(): Form {
    return UNDEFINED | <i64> changetype<usize>(this);
  }

  /** @inline */
  arg(i: i32): Form {
    return load<Form>(changetype<usize>(this) + (<usize> i << 3), offsetof<Node>() + 7 & ~7);
  }

  /** @inline */
  weight(i: i32): i64 {
    return this.arg(this.count + i);
  }

  setArg(i: i32, form: Form): void {
    store<Form>(changetype<usize>(this) + (<usize> i << 3), form, offsetof<Node>() + 7 & ~7);
    this.include(form);
  }

  setWeight(i: i32, weight: i64): void {
    store<i64>(changetype<usize>(this) + (<usize> (this.count + i) << 3), weight, offsetof<Node>() + 7 & ~7);
  }

  include(part: Form): void {
    if (isConstant(part)) return;
    this.size = min(this.size + nodeOf(part).size, LARGEST_TREE);
    if (nodeOf(part).isOpaque || this.size == LARGEST_TREE) this.isOpaque = true;
  }
}

/** One integer or Boolean of a find, or a quantified moment that is left rolled up. */
export class Cell extends Node {
  /** What `valueOf` takes it to hold. */
  value: i64;
  /** What `restate` puts in its place, or itself. */
  substitute: Form;
  /** Whether it is a flag that a conjunct has said is never set. */
  isDenied: bool = false;

  /** `number` counts the cells of an instance from 0. `find` counts the finds, and is -1 for a moment. */
  constructor(public number: i32, public find: i32, public ranges: Value, low: i64, high: i64) {
    super();
    this.value = this.low = low;
    this.high = high;
    this.substitute = this.form;
  }
}

/** The members that a compound value may have, each with a guard that says whether it has it. */
export class Collection extends Node {
  guards: Form[] = [];
  /** The images of a function and the members of anything else. For a partition, a label of each key's part. */
  members: Form[] = [];
  /** The ascending constants by which they are found: indices, arguments, or the possible members of a set. Or 0. */
  keys: Value = 0;
  /** Of a matrix. */
  indices: Value = 0;
  /** Whether it is a find or a part of one, and not a value that an expression builds. */
  isStored: bool = false;
  /** Whether it has room for only the first few members that its domain allows. */
  isSample: bool = false;
  /** Whether its domain or a constraint keeps its members distinct. */
  isInjective: bool = false;
  /** The cell that counts the members of a stored sequence or of a set without keys, or that number itself. */
  length: Form = UNDEFINED;
  /** What `valueOf` takes a sample to hold, or 0. */
  contents: Value = 0;
  /** The set of a function's arguments, once it has been asked for. */
  arguments: Collection | null = null;

  /** `sort` is the operator of its type. */
  constructor(public sort: Op) {
    super();
    this.kind = Kind.Collection;
  }

  push(guard: Form, member: Form): void {
    this.guards.push(guard);
    this.members.push(member);
    if (this.isStored) return;
    this.include(guard);
    this.include(member);
    if (isPartial(member)) this.isPartial = true;
  }

  get isWhole(): bool {
    for (let i = 0; i < this.guards.length; i++) if (unchecked(this.guards[i]) != TRUE) return false;
    return true;
  }
}

export function isLinear(kind: Kind): bool {
  return kind == Kind.Sum || isComparison(kind);
}

export function isComparison(kind: Kind): bool {
  return kind == Kind.AtMost || kind == Kind.Equal || kind == Kind.Unequal;
}

export function newNode(kind: Kind, count: i32, low: i64, high: i64): Node {
  const fixed = offsetof<Node>() + 7 & ~7;
  const address = heap.alloc(fixed + (<usize> count << (isLinear(kind) ? 4 : 3)));
  memory.fill(address, 0, fixed);
  const node = changetype<Node>(address);
  node.kind = kind;
  node.count = count;
  node.size = 1;
  node.low = low;
  node.high = high;
  return node;
}

export function opaque(isBoolean: bool): Form {
  const node = isBoolean ? newNode(Kind.Opaque, 0, 0, 1) : newNode(Kind.Opaque, 0, -UNBOUNDED, UNBOUNDED);
  node.isOpaque = true;
  node.isPartial = !isBoolean;
  return node.form;
}

/** UNDEFINED is one. @inline */
export function isConstant(form: Form): bool {
  return form > -INT_LIMIT || form == UNDEFINED;
}

/** @inline */
export function nodeOf(form: Form): Node {
  return changetype<Node>(<usize> form);
}

/** @inline */
export function cellOf(form: Form): Cell {
  return changetype<Cell>(<usize> form);
}

export function collectionOf(form: Form): Collection {
  return changetype<Collection>(<usize> form);
}

/** @inline */
export function hasKind(form: Form, kind: Kind): bool {
  return !isConstant(form) && nodeOf(form).kind == kind;
}

export function isPartial(form: Form): bool {
  return isConstant(form) ? form == UNDEFINED : nodeOf(form).isPartial;
}

export function isOpaque(form: Form): bool {
  return !isConstant(form) && nodeOf(form).isOpaque;
}

export function lowOf(form: Form): i64 {
  return isConstant(form) ? form : nodeOf(form).low;
}

export function highOf(form: Form): i64 {
  return isConstant(form) ? form : nodeOf(form).high;
}

/** Whether it is always 0 or 1, and so serves as a Boolean. */
export function isFlag(form: Form): bool {
  return !isPartial(form) && lowOf(form) >= 0 && highOf(form) <= 1;
}
