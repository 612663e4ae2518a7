/**
 * The flat model: one hash-consed node for each variable, holding its domain and its definition. A definition is a
 * total function of other nodes, so an unused node can be dropped, and a constraint is a Boolean node fixed to true.
 *
 * A flat value extends the evaluator's Value with references to nodes. A literal is 0, 1 or a reference to a Boolean
 * node, whose lowest bit negates it.
 */
import { pin } from "../../base/memory";
import { Kind } from "../../generated/kinds";
import { Term } from "../../term/arena";
import { INT_LIMIT, Value } from "../../value/value";

export const FALSE: Value = 0;
export const TRUE: Value = 1;

/**
 * `ts/core/globals.ts` lists the kinds, and gives the operands of each global constraint. Of the others:
 * - A Decision is a cell of a find, or a variable that a global constraint determines from those.
 * - An Array is no variable, but a list of values that constraints share. Its bounds are the least and greatest of them.
 * - AtMost and Equal say whether a linear form is at most zero, or is zero; a Sum is one. A linear form is the operands
 *   `constant, variable, weight, variable, weight...`.
 * - Divide and Modulo are of a dividend that is not negative and a positive divisor.
 * - An Element has a position from 1, which is always in range, and an Array.
 */
export { isGlobal, Kind } from "../../generated/kinds";

/** Whether the arguments are a linear form. */
export function isLinear(kind: Kind): bool {
  return kind == Kind.AtMost || kind == Kind.Equal || kind == Kind.Sum;
}

/** Lives in chunks that outlast every region, with its arguments after it. */
export class Node {
  /** Bounds of `INT_LIMIT` and its negation are infinite. */
  low: i64;
  high: i64;
  /** The variable or literal that this one equals, or 0. */
  alias: Value;
  /** The address of a set of bits for the values that remain, or 0 if there are no holes. */
  bits: usize;
  kind: Kind;
  count: i32;
  hash: u32;
  sameBucket: usize;
  older: usize;
  nextPending: usize;
  /** The expression or find that messages blame. */
  origin: Term;
  /** How many nodes are older. */
  index: i32;
  /** From 1, once a writer mentions it. */
  name: i32;
  isBoolean: bool;
  /** It says something that its definition does not, so it is written even if nothing uses it. */
  required: bool;
  /** Domains and aliases already say all that its definition does. */
  entailed: bool;
  /** Which of a Boolean's views, such as its negation, a writer has declared. */
  views: u8;
  /** What `markUses` found. */
  uses: u8;
}

export class Network {
  newest: usize = 0;
  size: i32 = 0;
  /** Set once the constraints are known to have no solution. Domains are never emptied. */
  failed: bool = false;
  /** Counts the changes to domains. */
  changes: i32 = 0;
  origin: Term = 0;
}

export const network = new Network();

const ARGS_AT: usize = (offsetof<Node>() + 7) & ~7;
const CHUNK: usize = 1 << 18;

let next: usize = 0;
let limit: usize = 0;
let buckets = new StaticArray<usize>(1024);

/** Zeroed memory that no region frees. Later blocks have higher addresses. */
export function lasting(size: usize): usize {
  if (next + size > limit) {
    const chunk = max(size, CHUNK);
    next = heap.alloc(chunk);
    limit = next + chunk;
    memory.fill(next, 0, chunk);
    pin();
  }
  next += size;
  return next - size;
}

/** @inline */
export function isVariable(value: Value): bool {
  return value <= -INT_LIMIT;
}

/** @inline */
export function isConstant(value: Value): bool {
  return value > -INT_LIMIT && value < INT_LIMIT;
}

/** @inline */
export function not(literal: Value): Value {
  return literal ^ 1;
}

/** @inline */
export function isNegated(literal: Value): bool {
  return (literal & 1) != 0;
}

/** @inline */
export function nodeOf(variable: Value): Node {
  return changetype<Node>(<usize> variable & ~1);
}

/** Older nodes have smaller references. @inline */
export function referenceTo(node: Node): Value {
  return i64.MIN_VALUE | <i64> changetype<usize>(node);
}

/** @inline */
export function operandAt(node: Node, index: i32): Value {
  return load<Value>(changetype<usize>(node) + (<usize> index << 3), ARGS_AT);
}

export function operandsOf(node: Node): Value[] {
  const operands = new Array<Value>(node.count);
  memory.copy(operands.dataStart, changetype<usize>(node) + ARGS_AT, <usize> node.count << 3);
  return operands;
}

/** What a constant, variable or literal is now known to be: a constant, or the last of its aliases. */
export function resolve(value: Value): Value {
  while (isVariable(value)) {
    const node = nodeOf(value);
    if (!node.alias) return node.low == node.high ? node.low ^ (value & 1) : value;
    const parent = nodeOf(node.alias);
    if (parent.alias) node.alias = parent.alias ^ (node.alias & 1);
    value = node.alias ^ (value & 1);
  }
  return value;
}

/** The entries of an argument that is an Array, as they now stand. */
export function entriesOf(node: Node, index: i32): Value[] {
  return resolveAll(operandsOf(nodeOf(operandAt(node, index))));
}

/** In place. */
export function resolveAll(values: Value[]): Value[] {
  for (let i = 0; i < values.length; i++) unchecked(values[i] = resolve(values[i]));
  return values;
}

/** Whether a Boolean node is a constraint that nothing else says. */
export function isPosted(node: Node, truth: Value = TRUE): bool {
  return !node.entailed && resolve(referenceTo(node)) == truth;
}

/** Oldest first, so that a node's place is its `index`. */
export function nodesByAge(): Node[] {
  const nodes = new Array<Node>(network.size);
  for (let at = network.newest; at; at = changetype<Node>(at).older) {
    unchecked(nodes[changetype<Node>(at).index] = changetype<Node>(at));
  }
  return nodes;
}

export function newNode(kind: Kind, count: i32, isBoolean: bool): Node {
  const node = changetype<Node>(lasting(ARGS_AT + (<usize> count << 3)));
  node.kind = kind;
  node.count = count;
  node.isBoolean = isBoolean;
  node.low = isBoolean ? 0 : -INT_LIMIT;
  node.high = isBoolean ? 1 : INT_LIMIT;
  node.origin = network.origin;
  node.index = network.size;
  node.older = network.newest;
  network.newest = changetype<usize>(node);
  if (++network.size > buckets.length) grow();
  return node;
}

export function newDecision(low: i64, high: i64): Value {
  const node = newNode(Kind.Decision, 0, low == 0 && high == 1);
  node.low = low;
  node.high = high;
  return referenceTo(node);
}

function file(node: Node): void {
  const slot = node.hash & (buckets.length - 1);
  node.sameBucket = unchecked(buckets[slot]);
  unchecked(buckets[slot] = changetype<usize>(node));
}

function grow(): void {
  buckets = new StaticArray<usize>(buckets.length * 4);
  pin();
  for (let at = network.newest; at; at = changetype<Node>(at).older) {
    if (changetype<Node>(at).hash) file(changetype<Node>(at));
  }
}

/** The one node with this definition. */
export function intern(kind: Kind, operands: Value[], isBoolean: bool): Node {
  let mixed = <u64> kind + 1;
  for (let i = 0; i < operands.length; i++) {
    mixed = rotl<u64>((mixed ^ unchecked(operands[i])) * 0x1e3779b97f4a7c15, 29);
  }
  const hash = <u32> (mixed * 0x1e3779b97f4a7c15 >> 32) | 1 << 31;
  const size = <usize> operands.length << 3;
  for (let at = unchecked(buckets[hash & (buckets.length - 1)]); at; at = changetype<Node>(at).sameBucket) {
    const found = changetype<Node>(at);
    if (found.hash != hash || found.kind != kind || found.count != operands.length) continue;
    if (found.isBoolean == isBoolean && memory.compare(at + ARGS_AT, operands.dataStart, size) == 0) return found;
  }
  const node = newNode(kind, operands.length, isBoolean);
  memory.copy(changetype<usize>(node) + ARGS_AT, operands.dataStart, size);
  node.hash = hash;
  file(node);
  return node;
}

/** Has the same definition make a new node from now on, so that a node is never its own replacement. */
export function forget(node: Node): void {
  node.hash = 0;
}

export function holdsOnlyConstants(array: Node): bool {
  return !isVariable(array.low);
}

export function arrayOf(values: Value[], ofBooleans: bool): Value {
  const before = network.newest;
  const array = intern(Kind.Array, values, ofBooleans);
  if (network.newest == before) return referenceTo(array);
  array.low = INT_LIMIT;
  array.high = -INT_LIMIT;
  for (let i = 0; i < values.length; i++) {
    array.low = min(array.low, values[i]);
    array.high = max(array.high, values[i]);
  }
  return referenceTo(array);
}

/** Sorts in place. Most lists here are short or already in order. */
export function sortValues(values: Value[]): void {
  for (let i = 1; i < values.length; i++) {
    const value = unchecked(values[i]);
    if (unchecked(values[i - 1]) <= value) continue;
    if (values.length > 24) {
      values.sort();
      return;
    }
    let j = i;
    for (; j > 0 && unchecked(values[j - 1]) > value; j--) unchecked(values[j] = values[j - 1]);
    unchecked(values[j] = value);
  }
}
