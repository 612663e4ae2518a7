/** Which ways the constraints and the objective would have each node go. What is pressed one way only can be computed. */
import { Form, isConstant, Kind, Node, nodeOf } from "../network/node";

export const DOWN: u8 = 1;
export const UP: u8 = 2;
export const BOTH: u8 = 3;

/** The pressure, turned round if the sign is negative. */
export function turned(pressure: u8, sign: i64): u8 {
  return sign < 0 && pressure != BOTH ? pressure ^ BOTH : pressure;
}

function onInput(node: Node, i: i32): u8 {
  const pressure = node.pressure;
  switch (node.kind) {
    case Kind.Defined:
    case Kind.Sum:
    case Kind.Excess:
      return turned(pressure, node.weight(i));
    case Kind.All:
    case Kind.NotPositive:
      return turned(pressure, -node.weight(i));
    case Kind.Extreme:
      return pressure;
    case Kind.Element:
      return i ? pressure : BOTH;
    case Kind.Product: {
      const other = node.input(1 - i);
      return other.low >= 0 ? pressure : other.high <= 0 ? turned(pressure, -1) : BOTH;
    }
    case Kind.Div:
      return !i && node.input(1).low > 0 ? pressure : BOTH;
    default:
      return BOTH;
  }
}

export class Press {
  private pending: Node[] = [];

  /** Presses a scalar, and all that it depends on. */
  apply(scalar: Form, pressure: u8): void {
    if (!isConstant(scalar)) this.add(nodeOf(scalar), pressure);
    while (this.pending.length) {
      const node = this.pending.pop();
      for (let i = 0; i < node.count; i++) this.add(node.input(i), onInput(node, i));
    }
  }

  private add(node: Node, pressure: u8): void {
    if ((node.pressure | pressure) == node.pressure) return;
    node.pressure |= pressure;
    this.pending.push(node);
  }
}
