/** Readies the nodes that matter for propagation. The rest, which compiling made along the way, are never computed. */
import { EDGE, Kind, Node, setEdge } from "./node";
import { initialise, preparePropagation } from "./propagate";

/** With fewer tests for equality than this, a node tells them all of every change. */
const FEWEST_CASES = 4;
/** And likewise if it has more values than this for each test, since the table would be mostly empty. */
const SPARSEST_CASES = 32;

/** All that the wanted nodes depend on, each after its inputs, with its level. */
function inOrder(wanted: Node[]): Node[] {
  const order: Node[] = [];
  const pending = wanted.slice().reverse();
  while (pending.length) {
    const height = pending.length;
    const node = pending[height - 1];
    let level = 0;
    for (let i = 0; i < node.count && node.level < 0; i++) {
      if (node.input(i).level < 0) pending.push(node.input(i));
      level = max(level, node.input(i).level + 1);
    }
    if (pending.length > height) continue;
    pending.pop();
    if (node.level >= 0) continue;
    node.level = level;
    order.push(node);
  }
  return order;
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

/** Gives the linked nodes, each after its inputs, with their values for the cells as they are. */
export function link(wanted: Node[]): Node[] {
  const nodes = inOrder(wanted);
  indexCases(nodes);
  let levels = 1;
  let counted = 0;
  let bytes: usize = 0;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    levels = max(levels, node.level + 1);
    if (node.kind == Kind.Repeats) counted += node.count;
    if (node.kind == Kind.Case) continue;
    for (let j = 0; j < node.count; j++) node.input(j).readersEnd += EDGE;
    bytes += <usize> node.count * EDGE;
  }
  preparePropagation(nodes.length, levels, counted);
  for (let i = 0, next = heap.alloc(bytes); i < nodes.length; i++) {
    const node = nodes[i];
    node.readers = next;
    next += node.readersEnd;
    node.readersEnd = node.readers;
    for (let j = 0; j < node.count && node.kind != Kind.Case; j++) {
      setEdge(node.input(j).readersEnd, node, node.weight(j));
      node.input(j).readersEnd += EDGE;
    }
    initialise(node);
  }
  return nodes;
}
