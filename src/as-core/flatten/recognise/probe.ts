/** Asks what a constraint comes to once one variable has a value. */
import { UNDEFINED, Value } from "../../value/value";
import { holds } from "../network/domain";
import { canEvaluate, Evaluation } from "../network/evaluate";
import { Linear } from "../network/linear";
import { isVariable, Kind, Node, nodeOf, operandAt, resolve } from "../network/node";

/** Enough for a look-up by an index that is shifted and clamped. */
const DEEPEST = 5;
/** A node with more operands than this is not about one variable. */
export const WIDEST = 9;

export class Probe extends Evaluation {
  variable: Value = 0;
  value: i64 = 0;
  private depth: i32 = 0;

  /** UNDEFINED where the variable does not decide it. */
  valueOf(operand: Value): Value {
    operand = resolve(operand);
    if (!isVariable(operand)) return operand;
    if (operand == this.variable) return this.value;
    const node = nodeOf(operand);
    if (
      this.depth == DEEPEST || node.entailed || node.count > WIDEST || node.kind == Kind.Table || !canEvaluate(node)
    ) {
      return UNDEFINED;
    }
    this.depth++;
    const value = this.compute(node);
    this.depth--;
    return value == UNDEFINED || !holds(node, value) ? UNDEFINED : value ^ (operand & 1);
  }

  /** The form of a comparison, with each element that the variable picks in the place of its Element. */
  formOf(comparison: Node): Linear {
    const form = new Linear().add(operandAt(comparison, 0));
    for (let i = 1; i < comparison.count; i += 2) {
      form.add(this.simplified(operandAt(comparison, i)), operandAt(comparison, i + 1));
    }
    return form.normalise();
  }

  /** Its value if the variable decides that, or else the element that the variable picks, or else itself. */
  simplified(operand: Value): Value {
    const value = this.valueOf(operand);
    if (value != UNDEFINED) return value;
    const node = nodeOf(operand);
    const position = node.kind == Kind.Element && !node.isBoolean ? this.valueOf(operandAt(node, 0)) : UNDEFINED;
    return position == UNDEFINED ? operand : operandAt(nodeOf(operandAt(node, 1)), <i32> position - 1);
  }
}
