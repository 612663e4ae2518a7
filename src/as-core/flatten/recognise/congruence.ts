/** Tells that two legs of a sequence are one expression of different cells, so that only one need be tabulated. */
import { Value } from "../../value/value";
import { holds } from "../network/domain";
import { isNegated, isVariable, Kind, Node, nodeOf, operandAt, referenceTo, resolve } from "../network/node";
import { NOWHERE, Sequence } from "./sequence";
import { Group } from "./weights";

/** Legs that take more steps than this to compare are taken to differ. Shared parts are compared again each time. */
const MOST_STEPS = 2000;

function haveSameDomain(a: Value, b: Value): bool {
  if (!isVariable(a) || !isVariable(b)) return a == b;
  const first = nodeOf(a);
  const second = nodeOf(b);
  if (first.low != second.low || first.high != second.high) return false;
  for (let value = first.low; (first.bits || second.bits) && value < first.high; value++) {
    if (holds(first, value) != holds(second, value)) return false;
  }
  return true;
}

export class Congruence {
  private steps: i32 = 0;

  /** Of the legs that leave two cells. */
  constructor(private sequence: Sequence, private first: i32, private second: i32) {}

  holds(a: Group, b: Group): bool {
    const cells = this.sequence.cells;
    for (let step = 0; step < 2; step++) {
      if (!haveSameDomain(cells[(this.first + step) % cells.length], cells[(this.second + step) % cells.length])) {
        return false;
      }
    }
    if (a.operands.length != b.operands.length || a.conditions.length != b.conditions.length) return false;
    for (let i = 0; i < a.operands.length; i++) {
      if (a.weights[i] != b.weights[i] || !this.ofValues(a.operands[i], b.operands[i])) return false;
    }
    for (let i = 0; i < a.conditions.length; i++) {
      const wantsSame = haveSameDomain(resolve(referenceTo(a.conditions[i])), resolve(referenceTo(b.conditions[i])));
      if (!wantsSame || !this.ofDefinitions(a.conditions[i], b.conditions[i])) return false;
    }
    return true;
  }

  private ofDefinitions(a: Node, b: Node): bool {
    if (a.kind != b.kind || a.count != b.count) return false;
    for (let i = 0; i < a.count; i++) if (!this.ofValues(operandAt(a, i), operandAt(b, i))) return false;
    return true;
  }

  private ofValues(a: Value, b: Value): bool {
    const sequence = this.sequence;
    if (++this.steps > MOST_STEPS) return false;
    if (isVariable(a) && isVariable(b) && nodeOf(a).kind == Kind.Array) {
      return sequence.placeOf(a) == NOWHERE ? a == b : this.ofDefinitions(nodeOf(a), nodeOf(b));
    }
    a = resolve(a);
    b = resolve(b);
    if (!haveSameDomain(a, b)) return false;
    if (!isVariable(a)) return true;
    const place = sequence.placeOf(a);
    const shifted = (place + 2 * (this.second - this.first + sequence.cells.length)) % (2 * sequence.cells.length);
    if (isNegated(a) != isNegated(b) || place < 0 || sequence.placeOf(b) != shifted) return false;
    const first = sequence.definitionOf(nodeOf(a));
    const second = sequence.definitionOf(nodeOf(b));
    if (first && second) return this.ofDefinitions(first, second);
    return !first && !second && nodeOf(a).kind == nodeOf(b).kind;
  }
}
