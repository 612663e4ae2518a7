/** Readies the nodes that matter for propagation. The rest, which compiling made along the way, are never computed. */
import { Census, EDGE, Kind, Node, nodeAt, setEdge } from "./node";
import { initialise, preparePropagation } from "./propagate";

/** With fewer tests for equality than this, a node tells them all of every change. */
const FEWEST_CASES = 4;
/** And likewise if it has more values than this for each test, since the table would be mostly empty. */
const SPARSEST_CASES = 32;
/** With fewer late readers than this, a relay costs more than it saves. */
const FEWEST_RELAYED = 4;

export class Linked {
  /** The violations are on the first `earlyLevels`, and no costly node is on the first `cheapLevels`. */
  constructor(public nodes: Node[], public earlyLevels: i32, public cheapLevels: i32) {}
}

/** Adds all that the wanted nodes depend on, each after its inputs, with a level from `lowest` up. Gives the next level. */
function addInOrder(wanted: Node[], lowest: i32, order: Node[]): i32 {
  let levels = lowest;
  const pending = wanted.slice().reverse();
  while (pending.length) {
    const height = pending.length;
    const node = pending[height - 1];
    let level = node.count ? lowest : 0;
    for (let i = 0; i < node.count && node.level < 0; i++) {
      if (node.input(i).level < 0) pending.push(node.input(i));
      level = max(level, node.input(i).level + 1);
    }
    if (pending.length > height) continue;
    pending.pop();
    if (node.level >= 0) continue;
    node.level = level;
    levels = max(levels, level + 1);
    order.push(node);
  }
  return levels;
}

/** Raises the nodes that start afresh at every change, and all that read them, to that level or above. Gives the next. */
function putCostlyLast(nodes: Node[], lowest: i32): i32 {
  let levels = lowest;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (node.kind == Kind.Forest || node.kind == Kind.Evaluated) node.level = lowest;
    for (let j = 0; j < node.count; j++) node.level = max(node.level, node.input(j).level + 1);
    levels = max(levels, node.level + 1);
  }
  return levels;
}

function testsValue(node: Node): bool {
  return node.kind == Kind.IsZero && node.count == 1 && node.weight(0) == 1;
}

/** Lets a node find the two tests that a change concerns, however many values are tested for. */
function indexCases(nodes: Node[]): void {
  for (let i = 0; i < nodes.length; i++) {
    if (testsValue(nodes[i]) && nodes[i].input(0).tests < u16.MAX_VALUE) nodes[i].input(0).tests++;
  }
  for (let i = 0; i < nodes.length; i++) {
    const test = nodes[i];
    if (!testsValue(test)) continue;
    const source = test.input(0);
    if (<i32> source.tests < FEWEST_CASES || source.high - source.low > <i64> source.tests * SPARSEST_CASES) continue;
    if (!source.cases) source.cases = changetype<usize>(new StaticArray<usize>(<i32> (source.high - source.low) + 1));
    store<usize>(source.cases + (<usize> (-test.bias - source.low) << 2), changetype<usize>(test));
    test.kind = Kind.Case;
  }
}

function signsThatWake(kind: Kind): u8 {
  if (kind == Kind.All || kind == Kind.IsZero) return 0b010;
  return kind == Kind.NotPositive ? 0b011 : kind == Kind.Excess ? 0b100 : 0b111;
}

/**
 * Gives the linked nodes, each after its inputs, with their values for the cells as they are. The violations come
 * before all else, since they are reason enough to refuse most moves.
 */
export function link(violations: Node[], wanted: Node[]): Linked {
  const nodes: Node[] = [];
  const earlyLevels = addInOrder(violations, 1, nodes);
  const cheapLevels = addInOrder(wanted, earlyLevels + 1, nodes);
  const levels = putCostlyLast(nodes, cheapLevels);
  indexCases(nodes);
  let counted = 0;
  let bytes: usize = 0;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    node.wakesAt = signsThatWake(node.kind);
    if (node instanceof Census) counted += node.count;
    if (node.kind == Kind.Case) continue;
    for (let j = 0; j < node.count; j++) node.input(j).readersEnd += EDGE;
    bytes += <usize> node.count * EDGE;
  }
  let relays = 0;
  for (let i = 0; i < nodes.length; i++) relays += i32(mayHaveRelay(nodes[i], earlyLevels));
  preparePropagation(nodes.length + relays, levels, counted);
  for (let i = 0, next = heap.alloc(bytes + relays * EDGE); i < nodes.length; i++) {
    const node = nodes[i];
    node.readers = next;
    next += node.readersEnd + (mayHaveRelay(node, earlyLevels) ? EDGE : 0);
    node.readersEnd = node.readers;
    for (let j = 0; j < node.count && node.kind != Kind.Case; j++) {
      setEdge(node.input(j).readersEnd, node, node.weight(j));
      node.input(j).readersEnd += EDGE;
    }
    initialise(node);
  }
  for (let i = 0, count = nodes.length; i < count && earlyLevels > 1; i++) {
    if (nodes[i].level < earlyLevels) addRelay(nodes[i], earlyLevels, nodes);
  }
  return new Linked(nodes, earlyLevels, cheapLevels);
}

/** Comes while the node's readers are being counted, from address 0. */
function mayHaveRelay(node: Node, earlyLevels: i32): bool {
  return node.level < earlyLevels && node.readersEnd >= <usize> FEWEST_RELAYED * EDGE;
}

/** Hands a node's late readers over to a copy of it, so that a move which is refused early never reaches them. */
function addRelay(node: Node, level: i32, nodes: Node[]): void {
  let late = node.readersEnd;
  while (late > node.readers && nodeAt(late - EDGE).level > level) late -= EDGE;
  const bytes = node.readersEnd - late;
  if (bytes < <usize> FEWEST_RELAYED * EDGE) return;
  const relay = new Node(Kind.Sum, node.low, node.high);
  relay.level = level;
  relay.value = relay.total = node.value;
  relay.readers = late + EDGE;
  relay.readersEnd = node.readersEnd + EDGE;
  memory.copy(relay.readers, late, bytes);
  setEdge(late, relay, 1);
  node.readersEnd = late + EDGE;
  nodes.push(relay);
}
