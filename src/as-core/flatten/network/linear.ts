/** Linear forms. As a flat value, one that is more than a constant, variable or literal is a Tuple box. */
import { boxOf, countOf, isBox, item, Shape, Value } from "../../value/value";
import { boundTimes, exact, exactTimes, highPlus, lowPlus } from "./interval";
import { isConstant, isNegated, isVariable, Node, nodeOf, not, operandAt, resolve, sortValues } from "./node";

export class Linear {
  /** As in a node: the constant, then each variable and its weight. */
  parts: Value[] = new Array<Value>(1);

  get constant(): i64 {
    return unchecked(this.parts[0]);
  }

  set constant(value: i64) {
    unchecked(this.parts[0] = exact(value));
  }

  get size(): i32 {
    return this.parts.length >> 1;
  }

  variable(index: i32): Value {
    return unchecked(this.parts[2 * index + 1]);
  }

  weight(index: i32): i64 {
    return unchecked(this.parts[2 * index + 2]);
  }

  add(value: Value, weight: i64 = 1): Linear {
    if (isBox(value)) {
      this.add(item(value, 0), weight);
      for (let i = 1; i < countOf(value); i += 2) this.add(item(value, i), exactTimes(item(value, i + 1), weight));
      return this;
    }
    value = resolve(value);
    if (!isVariable(value)) this.constant += exactTimes(value, weight);
    else if (isNegated(value)) this.add(1, weight).add(not(value), -weight);
    else {
      this.parts.push(value);
      this.parts.push(weight);
    }
    return this;
  }

  /** Orders the variables by age, merges repeats and drops weights of zero. */
  normalise(): Linear {
    const size = this.size;
    let ordered = true;
    for (let i = 0; i < size && ordered; i++) {
      ordered = this.weight(i) != 0 && (i == 0 || this.variable(i - 1) < this.variable(i));
    }
    if (ordered) return this;
    // A key is the node's address above the term's position.
    const keys = new Array<i64>(size);
    for (let i = 0; i < size; i++) unchecked(keys[i] = <i64> <u32> this.variable(i) << 30 | i);
    sortValues(keys);
    const merged: Value[] = [this.constant];
    for (let i = 0; i < size;) {
      const address = keys[i] >> 30;
      let weight: i64 = 0;
      for (; i < size && keys[i] >> 30 == address; i++) {
        weight = exact(weight + this.weight(<i32> keys[i] & 0x3fffffff));
      }
      if (!weight) continue;
      merged.push(i64.MIN_VALUE | address);
      merged.push(weight);
    }
    this.parts = merged;
    return this;
  }

  negate(): Linear {
    for (let i = 0; i < this.parts.length; i += 2) unchecked(this.parts[i] = -this.parts[i]);
    return this;
  }

  /** Divides the weights, which the divisor must divide, and leaves the constant. */
  divideWeights(divisor: i64): void {
    for (let i = 2; i < this.parts.length; i += 2) unchecked(this.parts[i] /= divisor);
  }

  low(): i64 {
    let low = this.constant;
    for (let i = 0; i < this.size; i++) low = lowPlus(low, leastOf(this.variable(i), this.weight(i)));
    return low;
  }

  high(): i64 {
    let high = this.constant;
    for (let i = 0; i < this.size; i++) high = highPlus(high, -leastOf(this.variable(i), -this.weight(i)));
    return high;
  }

  /** How many of the variables are not Booleans. */
  integers(): i32 {
    let count = 0;
    for (let i = 0; i < this.size; i++) count += i32(!nodeOf(this.variable(i)).isBoolean);
    return count;
  }

  /** Whether it is one variable minus another. */
  isDifference(): bool {
    return this.size == 2 && !this.constant && abs(this.weight(0)) == 1 && this.weight(1) == -this.weight(0);
  }

  toValue(): Value {
    if (!this.normalise().size) return this.constant;
    if (this.size == 1) {
      if (this.constant == 0 && this.weight(0) == 1) return this.variable(0);
      if (this.constant == 1 && this.weight(0) == -1 && !this.integers()) return not(this.variable(0));
    }
    return boxOf(Shape.Tuple, this.parts);
  }
}

/** The least that a weighted variable can be. */
export function leastOf(variable: Value, weight: i64): i64 {
  return boundTimes(weight, weight > 0 ? nodeOf(variable).low : nodeOf(variable).high);
}

export function linearOf(value: Value): Linear {
  return new Linear().add(value).normalise();
}

/** The linear form that a node is defined by, as it stands now. */
export function formOf(node: Node): Linear {
  const form = new Linear().add(operandAt(node, 0));
  for (let i = 1; i < node.count; i += 2) form.add(operandAt(node, i), operandAt(node, i + 1));
  return form.normalise();
}

/** `a + weight * b`. */
export function plus(a: Value, b: Value, weight: i64 = 1): Value {
  return new Linear().add(a).add(b, weight).toValue();
}

export function scaled(value: Value, weight: i64): Value {
  return plus(0, value, weight);
}

/** What any scalar is now known to be. */
export function current(value: Value): Value {
  return isBox(value) ? plus(value, 0) : resolve(value);
}

export function lowOf(value: Value): i64 {
  if (isBox(value)) return linearOf(value).low();
  value = resolve(value);
  return isVariable(value) ? nodeOf(value).low : value;
}

export function highOf(value: Value): i64 {
  if (isBox(value)) return linearOf(value).high();
  value = resolve(value);
  return isVariable(value) ? nodeOf(value).high : value;
}

export function isLiteral(value: Value): bool {
  return isVariable(value) ? nodeOf(value).isBoolean : value == 0 || value == 1;
}

export function allLiterals(values: Value[]): bool {
  for (let i = 0; i < values.length; i++) if (!isLiteral(values[i])) return false;
  return true;
}

export function allConstants(values: Value[]): bool {
  for (let i = 0; i < values.length; i++) if (!isConstant(unchecked(values[i]))) return false;
  return true;
}
