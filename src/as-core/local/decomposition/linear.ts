/** A node's total with its inner sums opened out, so that equal totals look alike however they were nested. */
import { Kind, Node, times } from "../network/node";
import { Lines, NO_LINE, rowCountedBy } from "./lines";

export class Part {
  /** A test counts any value but 0 as 1. */
  constructor(public node: Node, public weight: i64, public isTest: bool = false) {}

  /** What it adds when the node has that value. */
  at(value: i64): i64 {
    return times(this.weight, this.isTest ? i64(value != 0) : value);
  }

  get low(): i64 {
    return this.at(this.weight > 0 ? this.node.low : this.node.high);
  }

  get high(): i64 {
    return this.at(this.weight > 0 ? this.node.high : this.node.low);
  }

  /** Equal for parts that differ only in weight. */
  get key(): i32 {
    return 2 * this.node.id + i32(this.isTest);
  }
}

/** Whether its value is its total. That of a defined cell is, unless its bounds may cut the total off. */
export function isLinear(node: Node): bool {
  if (node.kind != Kind.Defined) return node.kind == Kind.Sum;
  let low = node.bias;
  let high = node.bias;
  for (let i = 0; i < node.count; i++) {
    const weight = node.weight(i);
    low += times(weight, weight > 0 ? node.input(i).low : node.input(i).high);
    high += times(weight, weight > 0 ? node.input(i).high : node.input(i).low);
  }
  return low >= node.low && high <= node.high;
}

/** Whether it is 0 just when one of its inputs is, as the violation of a disjunction is. */
export function isDisjunction(node: Node): bool {
  if (node.kind != Kind.Product && (node.kind != Kind.Extreme || node.weight(0) > 0)) return false;
  for (let i = 0; i < node.count; i++) if (node.input(i).low < 0) return false;
  return true;
}

export class Linear {
  /** In the order of their nodes, each of which comes once. */
  parts: Part[] = [];
  bias: i64 = 0;

  private constructor(private lines: Lines) {}

  static ofValue(lines: Lines, node: Node): Linear {
    const linear = new Linear(lines);
    linear.add(node, 1);
    return linear.settle();
  }

  static ofTotal(lines: Lines, node: Node): Linear {
    const linear = new Linear(lines);
    linear.addTotal(node, 1);
    return linear.settle();
  }

  /** How many ways of a disjunction hold. */
  static ofAlternatives(lines: Lines, node: Node): Linear {
    const linear = new Linear(lines);
    linear.addAlternatives(node);
    return linear.settle();
  }

  private addAlternatives(node: Node): void {
    if (node.kind == Kind.All) return this.addTotal(node, 1);
    if (isDisjunction(node)) {
      for (let i = 0; i < node.count; i++) this.addAlternatives(node.input(i));
    } else if (this.lines.lineOf(node) == NO_LINE) this.bias += i64(!node.value);
    else {
      this.bias++;
      this.parts.push(new Part(node, -1, true));
    }
  }

  private add(node: Node, weight: i64): void {
    const row = rowCountedBy(node);
    if (this.lines.lineOf(node) == NO_LINE) this.bias += times(weight, node.value);
    else if (row !== null) { for (let i = 0; i < row.flags.length; i++) this.add(row.flags[i], weight); }
    else if (isLinear(node)) this.addTotal(node, weight);
    else this.parts.push(new Part(node, weight));
  }

  private addTotal(node: Node, weight: i64): void {
    this.bias += times(weight, node.bias);
    for (let i = 0; i < node.count; i++) this.add(node.input(i), times(weight, node.weight(i)));
  }

  private settle(): Linear {
    const parts = this.parts.sort((a: Part, b: Part) => a.key - b.key);
    let count = 0;
    for (let i = 0; i < parts.length; i++) {
      if (count && parts[count - 1].key == parts[i].key) parts[count - 1].weight += parts[i].weight;
      else parts[count++] = parts[i];
      if (!parts[count - 1].weight) count--;
    }
    parts.length = count;
    return this;
  }
}
