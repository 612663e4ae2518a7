/** The bounds that a node's definition gives it, from those of its operands. They meet where the operands are fixed. */
import { INT_LIMIT } from "../../value/value";
import { boundTimes, highPlus, lowPlus } from "../network/interval";
import { highOf, lowOf } from "../network/linear";
import { Kind, Node, nodeOf, operandAt } from "../network/node";

export class Bounds {
  low: i64 = 0;
  high: i64 = 0;

  /** Not for a global constraint. */
  of(node: Node): void {
    const a = operandAt(node, 0);
    switch (node.kind) {
      case Kind.Or:
      case Kind.Max:
        return this.ofExtreme(node, true);
      case Kind.And:
      case Kind.Min:
        return this.ofExtreme(node, false);
      case Kind.Sum:
        return this.ofForm(node);
      case Kind.AtMost:
        this.ofForm(node);
        return this.set(i64(this.high <= 0), i64(this.low <= 0));
      case Kind.Equal:
        this.ofForm(node);
        return this.set(i64(this.low == 0 && this.high == 0), i64(this.low <= 0 && this.high >= 0));
      case Kind.Times:
        return this.ofProduct(lowOf(a), highOf(a), lowOf(operandAt(node, 1)), highOf(operandAt(node, 1)));
      case Kind.Divide:
        return this.set(lowOf(a) / highOf(operandAt(node, 1)), highOf(a) / lowOf(operandAt(node, 1)));
      case Kind.Modulo: {
        const most = highOf(operandAt(node, 1));
        if (lowOf(a) == highOf(a) && lowOf(operandAt(node, 1)) == most) {
          return this.set(lowOf(a) % most, lowOf(a) % most);
        }
        return this.set(0, min(highOf(a), most - 1));
      }
      case Kind.Abs:
        return this.set(max(0, max(lowOf(a), -highOf(a))), max(-lowOf(a), highOf(a)));
      case Kind.Element:
        return this.ofEntries(nodeOf(operandAt(node, 1)), <i32> lowOf(a), <i32> highOf(a));
    }
    unreachable();
  }

  private set(low: i64, high: i64): void {
    this.low = low;
    this.high = high;
  }

  private ofExtreme(node: Node, isMax: bool): void {
    let low = isMax ? -INT_LIMIT : INT_LIMIT;
    let high = low;
    for (let i = 0; i < node.count; i++) {
      const operand = operandAt(node, i);
      low = isMax ? max(low, lowOf(operand)) : min(low, lowOf(operand));
      high = isMax ? max(high, highOf(operand)) : min(high, highOf(operand));
    }
    this.set(low, high);
  }

  private ofForm(node: Node): void {
    let low = operandAt(node, 0);
    let high = low;
    for (let i = 1; i < node.count; i += 2) {
      const least = boundTimes(operandAt(node, i + 1), lowOf(operandAt(node, i)));
      const most = boundTimes(operandAt(node, i + 1), highOf(operandAt(node, i)));
      low = lowPlus(low, min(least, most));
      high = highPlus(high, max(least, most));
    }
    this.set(low, high);
  }

  private ofProduct(lowA: i64, highA: i64, lowB: i64, highB: i64): void {
    const p = boundTimes(lowA, lowB);
    const q = boundTimes(lowA, highB);
    const r = boundTimes(highA, lowB);
    const s = boundTimes(highA, highB);
    this.set(min(min(p, q), min(r, s)), max(max(p, q), max(r, s)));
  }

  private ofEntries(array: Node, first: i32, last: i32): void {
    let low = INT_LIMIT;
    let high = -INT_LIMIT;
    for (let i = first - 1; i < last; i++) {
      low = min(low, lowOf(operandAt(array, i)));
      high = max(high, highOf(operandAt(array, i)));
    }
    this.set(low, high);
  }
}
