/** Carries changes of cells through the network, level by level, and takes them back if the move is not kept. */
import { divide, modulo } from "../../eval/arithmetic";
import { UNDEFINED } from "../../value/value";
import { mixed, raised } from "./arithmetic";
import { recount } from "./census";
import { Forest } from "./forest";
import {
  asCensus,
  asPicker,
  Census,
  clamp,
  Delegate,
  EDGE,
  Finder,
  Kind,
  Node,
  nodeAt,
  times,
  valueOf,
  weightAt,
} from "./node";

/** The most times that one move may call `propagate`. */
export const MOST_ROUNDS = 64;
const END_OF_QUEUE: usize = 1;
/** An entry of the trail is a node with its old value and total. */
const ENTRY: usize = 24;

/** Counts what the search has done, in units of about one node. It stands in for time, so that runs repeat. */
export let work: i64 = 0;
/** Holds the `penalty`. A snapshot of the core has only integers among its globals. */
const PENALTY = memory.data(8, 8);

let move: u32 = 1;
/** The first node of each level's queue. */
let queues: usize = 0;
let queued = 0;
let trail: usize = 0;
let trailEnd: usize = 0;
/** Addresses outside nodes, each with the word that it held. */
let words: usize = 0;
let wordsEnd: usize = 0;

/** The most that any network has needed, so that several can take turns with one set of buffers. */
let mostNodes = 0;
let mostLevels = 0;
let mostCounted = 0;

export function preparePropagation(nodes: i32, levels: i32, counted: i32): void {
  mostNodes = max(mostNodes, nodes);
  mostLevels = max(mostLevels, levels);
  mostCounted = max(mostCounted, counted);
  queues = heap.alloc(<usize> mostLevels << 2);
  for (let i = 0; i < mostLevels; i++) store<usize>(queues + (<usize> i << 2), END_OF_QUEUE);
  trail = trailEnd = heap.alloc(<usize> mostNodes * ENTRY);
  words = wordsEnd = heap.alloc(<usize> mostCounted * 32 * MOST_ROUNDS);
  queued = 0;
  store<f64>(PENALTY, 0);
}

/** What the move has added to the cost of all the violations. */
export function penalty(): f64 {
  return load<f64>(PENALTY);
}

export function spend(amount: i32): void {
  work += amount;
}

/** Comes before any change to the node. @inline */
function remember(node: Node): void {
  if (node.stamp == move) return;
  node.stamp = move;
  const entry = trailEnd;
  store<usize>(entry, changetype<usize>(node));
  store<i64>(entry, node.value, 8);
  store<i64>(entry, node.total, 16);
  trailEnd = entry + ENTRY;
}

/** It is in no queue yet. @inline */
function enqueue(node: Node): void {
  const queue = queues + (<usize> node.level << 2);
  node.next = load<usize>(queue);
  store<usize>(queue, changetype<usize>(node));
  queued++;
}

/** @inline */
function touch(node: Node): void {
  if (node.next) return;
  remember(node);
  enqueue(node);
}

/** A cell's `total` is what it has been set to, and its `value` follows in `propagate`. A defined cell is left alone. */
export function setCell(cell: Node, value: i64): void {
  if (cell.total == value || cell.kind != Kind.Cell) return;
  touch(cell);
  cell.total = value;
}

export function isTouched(node: Node): bool {
  return node.stamp == move;
}

export function touchedCount(): i32 {
  return <i32> ((trailEnd - trail) / ENTRY);
}

/** @inline */
export function touchedNode(i: i32): Node {
  return changetype<Node>(load<usize>(trail + <usize> i * ENTRY));
}

/** The value of a touched node before the move. @inline */
export function valueBefore(i: i32): i64 {
  return load<i64>(trail + <usize> i * ENTRY, 8);
}

/** Changes a word outside the nodes, until the move is undone. */
export function setWord(address: usize, value: i64): void {
  store<usize>(wordsEnd, address);
  store<i64>(wordsEnd, load<i64>(address), 8);
  wordsEnd += 16;
  store<i64>(address, value);
}

/** Tells a node whose total is no weighted sum that an input has changed. */
function notify(reader: Node, weight: i64, before: i64, after: i64): void {
  const kind = reader.kind;
  if (kind == Kind.Element && weight >= 0 && weight != reader.total) return;
  if (kind == Kind.Extreme && weight * after <= reader.total && weight * before != reader.total) return;
  touch(reader);
  if (kind == Kind.Repeats || kind == Kind.Surplus) recount(asCensus(reader), weight, before, after);
  else if (kind == Kind.Extreme && reader.total != UNDEFINED) {
    reader.total = weight * after > reader.total ? weight * after : UNDEFINED;
  }
}

/** The value of any node but the commonest. The total of an Extreme is UNDEFINED when it has to be found again. */
function compute(node: Node): i64 {
  switch (node.kind) {
    case Kind.Defined:
      return clamp(node.total, node.low, node.high);
    case Kind.Lookup: {
      const positions = changetype<Finder>(node).positions!;
      return positions.has(node.total) ? positions.get(node.total) : -1;
    }
    case Kind.Mix:
      return mixed(node.total);
    case Kind.Product:
      return times(node.input(0).value, node.input(1).value);
    case Kind.Div:
    case Kind.Mod: {
      const divisor = node.input(1).value;
      if (!divisor) return 0;
      const dividend = clamp(node.input(0).value, node.input(0).low, node.input(0).high);
      return node.kind == Kind.Div ? divide(dividend, divisor) : modulo(dividend, divisor);
    }
    case Kind.Pow:
      return raised(node.input(0).value, node.input(1).value);
    case Kind.Extreme:
      if (node.total == UNDEFINED) {
        let greatest = UNDEFINED;
        for (let i = 0; i < node.count; i++) greatest = max(greatest, node.input(i).value * node.weight(i));
        node.total = greatest;
        work += node.count >> 3;
      }
      return node.total * node.weight(0);
    case Kind.Element:
      node.total = clamp(node.input(0).value, 0, asPicker(node).optionCount - 1);
      return valueOf(asPicker(node).option(node.total));
    case Kind.Forest:
      return changetype<Forest>(node).measure();
    case Kind.Depth:
      return changetype<Forest>(node.input(0)).depths[<i32> node.weight(0)];
    case Kind.Evaluated:
      work += 100 + 4 * node.count;
      return changetype<Delegate>(node).fallback!.evaluate();
    default:
      return node.total;
  }
}

/** @inline */
function valueNow(node: Node): i64 {
  const total = node.total;
  switch (node.kind) {
    case Kind.Cell:
    case Kind.Sum:
      return total;
    case Kind.IsZero:
    case Kind.Case:
    case Kind.All:
      return i64(total == 0);
    case Kind.NotPositive:
      return i64(total <= 0);
    case Kind.Excess:
      return max(total, 0);
    case Kind.Abs:
      return abs(total);
    case Kind.Table:
      return asPicker(node).option(total);
    default:
      return compute(node);
  }
}

/** What the node's value would be with that total, or with its inputs as they are if it has no total. */
export function valueAtTotal(node: Node, total: i64): i64 {
  const actual = node.total;
  node.total = total;
  const value = valueNow(node);
  node.total = actual;
  return value;
}

/** Gives a node its first value, once its inputs have theirs. */
export function initialise(node: Node): void {
  if (node instanceof Census) {
    const census = asCensus(node);
    if (census.span) census.tallies = changetype<usize>(new StaticArray<i64>(census.span));
    else census.counted = changetype<usize>(new StaticArray<i64>(node.count));
    for (let i = 0; i < node.count; i++, wordsEnd = words) {
      if (node.input(i).value) recount(census, node.weight(i), 0, node.input(i).value);
    }
  } else if (node.kind == Kind.Extreme) node.total = UNDEFINED;
  else if (node.kind != Kind.Cell) {
    node.total = node.bias;
    for (let i = 0; i < node.count; i++) node.total += node.input(i).value * node.weight(i);
  }
  node.value = valueNow(node);
}

function setCase(source: Node, value: i64, total: i64): void {
  const address = load<usize>(source.cases + (<usize> (value - source.low) << 2));
  if (!address) return;
  const node = changetype<Node>(address);
  touch(node);
  node.total = total;
}

export function propagate(): void {
  propagateUpTo(mostLevels, Infinity);
}

export function isPropagated(): bool {
  return !queued;
}

/** Only the levels below this one. False if it stopped at a penalty above `most`, and then the move has to be undone. */
export function propagateUpTo(level: i32, most: f64): bool {
  const lastQueue = queues + (<usize> level << 2);
  let done: usize = 0;
  for (let queue = queues; queued && queue < lastQueue; queue += 4) {
    let address = load<usize>(queue);
    store<usize>(queue, END_OF_QUEUE);
    while (address != END_OF_QUEUE) {
      const node = changetype<Node>(address);
      address = node.next;
      node.next = 0;
      queued--;
      done += 3 * EDGE;
      const before = node.value;
      const after = valueNow(node);
      if (after == before) continue;
      node.value = after;
      const change = after - before;
      const constraint = node.constraint;
      if (constraint !== null) {
        store<f64>(PENALTY, penalty() + <f64> change * constraint.weight * constraint.group.price);
        if (penalty() > most) {
          work += done / (4 * EDGE);
          return false;
        }
      }
      const end = node.readersEnd;
      done += (end - node.readers) * 2;
      for (let edge = node.readers; edge < end; edge += EDGE) {
        const reader = nodeAt(edge);
        if (reader.kind <= Kind.Mix) {
          const total = reader.total + change * weightAt(edge);
          if (!reader.next) {
            remember(reader);
            // Most readers are clauses and limits that were 0 and stay so.
            if (reader.value || <u32> reader.wakesAt >> u32(total >= 0) + u32(total > 0) & 1) enqueue(reader);
          }
          reader.total = total;
        } else notify(reader, weightAt(edge), before, after);
      }
      if (node.cases) {
        setCase(node, before, 1);
        setCase(node, after, 0);
      }
    }
  }
  work += done / (4 * EDGE);
  return true;
}

/** Keeps the move, and starts the next. */
export function keepMove(): void {
  trailEnd = trail;
  wordsEnd = words;
  store<f64>(PENALTY, 0);
  move++;
}

/** Whether the stamps are about to repeat, after four billion moves, so that `forgetStamps` is due. */
export function stampsRunOut(): bool {
  return move > 0xf0000000;
}

export function forgetStamps(nodes: Node[]): void {
  for (let i = 0; i < nodes.length; i++) nodes[i].stamp = 0;
  move = 1;
}

/** Every node in a queue is on the trail. */
function emptyQueues(): void {
  const firstQueue = queues;
  for (let entry = trail, end = trailEnd; entry < end; entry += ENTRY) {
    const node = changetype<Node>(load<usize>(entry));
    store<usize>(firstQueue + (<usize> node.level << 2), END_OF_QUEUE);
    node.next = 0;
  }
  queued = 0;
}

/** Takes the move back, however far it has been propagated, and starts the next. */
export function undoMove(): void {
  if (queued) emptyQueues();
  for (let entry = trail, end = trailEnd; entry < end; entry += ENTRY) {
    const node = changetype<Node>(load<usize>(entry));
    node.value = load<i64>(entry, 8);
    node.total = load<i64>(entry, 16);
  }
  for (let word = wordsEnd; word > words; word -= 16) store<i64>(load<usize>(word - 16), load<i64>(word - 8));
  keepMove();
}
