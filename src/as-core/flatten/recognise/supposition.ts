/** Asks what a node comes to once a few cells of a sequence have values, and its length lies between two bounds. */
import { UNDEFINED, Value } from "../../value/value";
import { holds } from "../network/domain";
import { canEvaluate, Evaluation } from "../network/evaluate";
import { FALSE, isVariable, Kind, Node, nodeOf, operandAt, resolve, TRUE } from "../network/node";
import { WIDEST } from "./probe";

/** Enough for a guarded sum of look-ups, by a cell that the length picks. */
export const DEEPEST_SUPPOSED = 10;

export class Supposition extends Evaluation {
  /** Whether some node has come to a value outside its domain, so that no solution is as supposed. */
  isImpossible: bool = false;
  private length: Value = 0;
  private shortest: i64 = 0;
  private longest: i64 = 0;
  private first: Value = 0;
  private firstValue: i64 = 0;
  private second: Value = 0;
  private secondValue: i64 = 0;
  private depth: i32 = 0;

  ofLength(length: Value, shortest: i64, longest: i64): Supposition {
    this.length = length;
    this.shortest = shortest;
    this.longest = longest;
    return this.ofCells(0, 0, 0, 0);
  }

  ofCells(first: Value, firstValue: i64, second: Value, secondValue: i64): Supposition {
    this.first = first;
    this.firstValue = firstValue;
    this.second = second;
    this.secondValue = secondValue;
    this.isImpossible = false;
    return this;
  }

  /** UNDEFINED where what is supposed does not decide it. */
  valueOf(operand: Value): Value {
    operand = resolve(operand);
    if (!isVariable(operand)) return operand;
    if (operand == this.first) return this.firstValue;
    if (operand == this.second) return this.secondValue;
    if (operand == this.length) return this.shortest == this.longest ? this.shortest : UNDEFINED;
    const node = nodeOf(operand);
    if (this.depth == DEEPEST_SUPPOSED || node.entailed || node.count > WIDEST || node.kind == Kind.Table) {
      return UNDEFINED;
    }
    if (!canEvaluate(node)) return UNDEFINED;
    this.depth++;
    const value = this.derive(node);
    this.depth--;
    if (value == UNDEFINED) return value;
    if (holds(node, value)) return value ^ (operand & 1);
    this.isImpossible = true;
    return UNDEFINED;
  }

  private derive(node: Node): Value {
    if (node.kind == Kind.Times && this.valueOf(operandAt(node, 0)) == 0) return 0;
    for (let i = 0; node.kind == Kind.And && i < node.count; i++) {
      if (this.valueOf(operandAt(node, i)) == FALSE) return FALSE;
    }
    for (let i = 0; node.kind == Kind.Or && i < node.count; i++) {
      if (this.valueOf(operandAt(node, i)) == TRUE) return TRUE;
    }
    const testsLength = node.kind == Kind.AtMost && node.count == 3 && resolve(operandAt(node, 1)) == this.length;
    if (!testsLength || operandAt(node, 2) != 1) return this.compute(node);
    const bound = -operandAt(node, 0);
    return this.longest <= bound ? TRUE : this.shortest > bound ? FALSE : UNDEFINED;
  }
}
