/** The nodes of the network that a specification is compiled to. Each holds an integer, computed from its inputs. */
import { INT_LIMIT, isBox, UNDEFINED } from "../../value/value";
import { Fallback } from "../compile/fallback";
import { Holder } from "../state/holder";
import { Constraint } from "./constraint";

/** What a term is compiled to: a constant Value, UNDEFINED, or the tagged address of a Node, Group or Choice. */
export type Form = i64;

export const enum Tag {
  Node,
  Group,
  Choice,
}

/** The bound of an integer of which nothing is known. */
export const WIDE: i64 = INT_LIMIT - 1;

/** Up to `Mix`, a node's value is a function of its total: the bias plus a weighted sum of the inputs. */
export const enum Kind {
  /** A Cell that moves set. */
  Cell,
  /** A Cell that is computed: the total, held within the cell's bounds. */
  Defined,
  Sum,
  IsZero,
  /** An IsZero of one input, which finds it in a table by value. */
  Case,
  /** A conjunction: the total counts the false literals. A weight of 1 marks a negated input. */
  All,
  NotPositive,
  /** The total, or 0 if that is negative. */
  Excess,
  Abs,
  /** A Picker whose options are constants: the one at that position. */
  Table,
  /** A Finder: the position of the total, or -1. */
  Lookup,
  /** A hash. */
  Mix,
  Constant,
  Product,
  Div,
  Mod,
  Pow,
  /** The greatest of the weighted inputs, times their one weight; so with a weight of -1, the least input. */
  Extreme,
  /** A Picker: the option at the position that the first input gives. The other inputs' weights are their positions. */
  Element,
  /** A Census: how many inputs, other than 0, repeat an earlier one. */
  Repeats,
  /** A Census: by how many the inputs outnumber those of negative weight, summed over the values other than 0. */
  Surplus,
  /** A Forest: a hash of the depths in it. */
  Forest,
  /** The entry at its weight among the depths of the Forest that is its input. */
  Depth,
  /** A Delegate: what the evaluator says. */
  Evaluated,
}

/** An edge is a node and a weight. */
export const EDGE: usize = 16;

/** @inline */
export function nodeAt(edge: usize): Node {
  return changetype<Node>(load<usize>(edge));
}

/** @inline */
export function weightAt(edge: usize): i64 {
  return load<i64>(edge, 8);
}

export function setEdge(edge: usize, node: Node, weight: i64): void {
  store<u64>(edge, changetype<usize>(node));
  store<i64>(edge, weight, 8);
}

let made = 0;

/** What propagation touches comes first, to share a cache line. */
export class Node {
  value: i64 = 0;
  /** The running summary of what has come in, from which `value` is worked out when its turn comes. */
  total: i64 = 0;
  private kindCode: u8;
  /** The signs of the total at which its value may be other than 0: a bit each for negative, zero and positive. */
  wakesAt: u8 = 7;
  /** The move in which it was last put on the trail. */
  stamp: u32 = 0;
  /** The next in its queue, or 0 if it is in none. */
  next: usize = 0;
  /** Above that of every input; -1 until it is linked. */
  level: i32 = -1;
  readers: usize = 0;
  readersEnd: usize = 0;
  /** The Case that reads each value from `low` to `high`, or 0. */
  cases: usize = 0;
  /** The one whose violation it is. */
  constraint: Constraint | null = null;
  /** For a Boolean: it only says whether something is there. Taking that away is the last way to mend a constraint on it. */
  isSwitch: bool = false;
  /** Which ways the constraints and the objective would have it go; see `derived/pressure.ts`. */
  pressure: u8 = 0;
  /** How many nodes test it for a value, up to the most that this can count. */
  tests: u16 = 0;
  count: i32 = 0;
  inputs: usize = 0;
  id: i32 = ++made;
  low: i64;
  high: i64;
  bias: i64 = 0;
  /** Its position among the inputs of the draft, if it is one. */
  draftPlace: i32 = 0;
  /** The last traversal to reach it; see `nextTraversal`. */
  visit: i32 = 0;

  constructor(kind: Kind, low: i64, high: i64) {
    this.kindCode = <u8> kind;
    this.low = low;
    this.high = high;
  }

  /** @inline */
  get kind(): Kind {
    return this.kindCode;
  }

  set kind(kind: Kind) {
    this.kindCode = <u8> kind;
  }

  get form(): Form {
    return tagged(Tag.Node, changetype<usize>(this));
  }

  /** @inline */
  input(i: i32): Node {
    return nodeAt(this.inputs + <usize> i * EDGE);
  }

  /** @inline */
  weight(i: i32): i64 {
    return weightAt(this.inputs + <usize> i * EDGE);
  }
}

/** A part of the state. */
export class Cell extends Node {
  /** Null for one that steers the search, and is no part of a find. */
  holder: Holder | null = null;
  /** The place that it speaks of in its holder, or -1 if it speaks of the whole. */
  place: i32 = -1;
  /** Its position among the cells of the layout. */
  index: i32 = -1;
  /** Whether it counts the members of something. */
  counts: bool = false;
  /** For the image of a key that may have none: the cell that says whether it has. */
  gate: Cell | null = null;

  constructor(low: i64, high: i64, value: i64) {
    super(Kind.Cell, low, high);
    this.value = this.total = value;
  }
}

export class Picker extends Node {
  /** The address of the Forms that it picks from, and how many there are. */
  options: usize = 0;
  optionCount: i32 = 0;

  /** A position out of range counts as the nearest. @inline */
  option(position: i64): Form {
    return load<Form>(this.options + (<usize> clamp(position, 0, this.optionCount - 1) << 3));
  }
}

export class Finder extends Node {
  positions: Map<i64, i32> | null = null;
}

/** Knows how often each value occurs among its inputs. */
export class Census extends Node {
  /** If the values lie close together, they are all below this, and `tallies` is the address of a count for each. */
  span: i32 = 0;
  tallies: usize = 0;
  /** If not, the address of the value of each input, as last counted. */
  counted: usize = 0;
}

export class Delegate extends Node {
  fallback: Fallback | null = null;
}

/** @inline */
export function asCell(node: Node): Cell {
  return changetype<Cell>(node);
}

/** @inline */
export function asPicker(node: Node): Picker {
  return changetype<Picker>(node);
}

/** @inline */
export function asCensus(node: Node): Census {
  return changetype<Census>(node);
}

let traversals = 0;

/** A number that no node has as its `visit`. */
export function nextTraversal(): i32 {
  return ++traversals;
}

export function tagged(tag: Tag, address: usize): Form {
  return UNDEFINED + (<i64> tag << 32) + <i64> address;
}

export function hasTag(form: Form, tag: Tag): bool {
  return form != UNDEFINED && <u64> (form - UNDEFINED) >> 32 == <u64> tag;
}

/** @inline */
export function isConstant(form: Form): bool {
  return form > -INT_LIMIT;
}

export function isNode(form: Form): bool {
  return hasTag(form, Tag.Node);
}

export function isScalar(form: Form): bool {
  return isConstant(form) ? !isBox(form) : isNode(form);
}

/** @inline */
export function nodeOf(form: Form): Node {
  return changetype<Node>(<usize> form);
}

export function hasKind(form: Form, kind: Kind): bool {
  return isNode(form) && nodeOf(form).kind == kind;
}

export function lowOf(scalar: Form): i64 {
  return isConstant(scalar) ? scalar : nodeOf(scalar).low;
}

export function highOf(scalar: Form): i64 {
  return isConstant(scalar) ? scalar : nodeOf(scalar).high;
}

export function isBit(scalar: Form): bool {
  return lowOf(scalar) >= 0 && highOf(scalar) <= 1;
}

/** @inline */
export function valueOf(scalar: Form): i64 {
  return isConstant(scalar) ? scalar : nodeOf(scalar).value;
}

/** @inline */
export function clamp(x: i64, low: i64, high: i64): i64 {
  return min(max(x, low), high);
}

/** An overflow stops at the limit here. It is for the evaluator to report, if a solution has one. */
export function times(a: i64, b: i64): i64 {
  const estimate = <f64> a * <f64> b;
  return abs(estimate) < 9e18 ? clamp(a * b, -WIDE, WIDE) : estimate < 0 ? -WIDE : WIDE;
}
