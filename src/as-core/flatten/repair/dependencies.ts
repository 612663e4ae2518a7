/**
 * Which nodes of the finished network read which. Nodes are known here by their `index`. A *source* is a variable that
 * no definition gives, such as a cell of a find: the sources of a solution decide all the rest.
 */
import { Value } from "../../value/value";
import { isVariable, Kind, Node, nodeOf, nodesByAge, operandAt, referenceTo, resolve } from "../network/node";
import { isWritten } from "../network/uses";

export const NONE = -1;

/** A list of nodes for each node, in one array. */
export class Adjacency {
  starts: StaticArray<i32>;
  entries: StaticArray<i32> = new StaticArray<i32>(0);

  constructor(nodes: i32) {
    this.starts = new StaticArray<i32>(nodes + 2);
  }

  count(node: i32): i32 {
    return unchecked(this.starts[node + 1] - this.starts[node]);
  }

  at(node: i32, place: i32): i32 {
    return unchecked(this.entries[this.starts[node] + place]);
  }

  /** Every entry is added twice: before `allocate` to count it, and after to store it. */
  add(node: i32, entry: i32): void {
    if (this.entries.length) this.entries[this.starts[node + 1]++] = entry;
    else this.starts[node + 2]++;
  }

  allocate(): void {
    for (let i = 2; i < this.starts.length; i++) this.starts[i] += this.starts[i - 1];
    this.entries = new StaticArray<i32>(this.starts[this.starts.length - 1] + 1);
  }
}

/** The node under a variable or literal, through its aliases, even while it is fixed. NONE for a constant. */
export function indexUnder(value: Value): i32 {
  if (!isVariable(value)) return NONE;
  let node = nodeOf(value);
  while (node.alias) node = nodeOf(node.alias);
  return node.index;
}

export class Dependencies {
  nodes: Node[];
  /** The bounds that flattening left. The nodes' own follow the solution in hand. */
  lows: StaticArray<i64>;
  highs: StaticArray<i64>;
  /** A node's variable in the whole model, or NONE; and the other way round. */
  variables: StaticArray<i32>;
  byVariable: StaticArray<i32>;
  /** An Array stands between its entries and the nodes that read it. */
  readers: Adjacency;
  operands: Adjacency;

  /** Takes over the names that writing the whole model gave. */
  constructor(variableCount: i32) {
    const nodes = nodesByAge();
    const size = nodes.length;
    this.nodes = nodes;
    this.lows = new StaticArray<i64>(size);
    this.highs = new StaticArray<i64>(size);
    this.variables = new StaticArray<i32>(size);
    this.byVariable = new StaticArray<i32>(variableCount).fill(NONE);
    this.readers = new Adjacency(size);
    this.operands = new Adjacency(size);
    for (let i = 0; i < size; i++) {
      const node = nodes[i];
      this.lows[i] = node.low;
      this.highs[i] = node.high;
      this.variables[i] = node.name - 1;
      if (node.name) this.byVariable[node.name - 1] = i;
      node.name = 0;
    }
    this.connect();
    this.readers.allocate();
    this.operands.allocate();
    this.connect();
  }

  isSource(index: i32): bool {
    return unchecked(this.variables[index]) != NONE && !isWritten(unchecked(this.nodes[index]));
  }

  /** Whether it is a constraint, and no variable. */
  isPosted(index: i32): bool {
    return unchecked(this.lows[index] == this.highs[index]);
  }

  private connect(): void {
    for (let i = 0; i < this.nodes.length; i++) {
      const node = this.nodes[i];
      if (!isWritten(node) && !(node.kind == Kind.Array && node.uses)) continue;
      for (let k = 0; k < node.count; k++) this.link(i, operandAt(node, k));
      // A definition that has been merged with another variable is a constraint on that variable.
      if (node.alias) this.link(i, referenceTo(node));
    }
  }

  private link(reader: i32, operand: Value): void {
    if (!isVariable(operand)) return;
    if (nodeOf(operand).kind != Kind.Array && !isVariable(resolve(operand))) return;
    this.readers.add(indexUnder(operand), reader);
    this.operands.add(reader, indexUnder(operand));
  }
}
