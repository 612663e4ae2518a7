/** Nodes that hang on one sum, such as the cost of a shortfall does on the staff of a shift, tabulated by that sum. */
import { greatestCommonDivisor } from "../../eval/arithmetic";
import { UNDEFINED } from "../../value/value";
import { asPicker, clamp, Kind, Node, times, WIDE } from "../network/node";
import { valueAtTotal } from "../network/propagate";
import { scramble } from "../random";
import { isLinear, Linear, Part } from "./linear";
import { Lines, MANY_LINES, OUTSIDE } from "./lines";

/** The most values that one measure may have, and the most that all the tables may hold. */
const MOST_VALUES = 1 << 15;
const MOST_TABULATED = 1 << 22;

/** How far down a node is followed to find what divides all its values. */
const GRAIN_DEPTH = 3;

/** A sum of short nodes, in units of its grain, and what each of its values costs. */
export class Measure {
  /** What divides every term of the sum, as 120 does shifts of 480 and 600 minutes. */
  grain: i64 = 0;
  low: i64 = 0;
  high: i64 = 0;
  /** The line of all its parts, or MANY_LINES. */
  line: i32;
  /** From `low` up, and infinite where a constraint is broken. Empty if nothing is asked of it. */
  costs: StaticArray<f64> = new StaticArray<f64>(0);

  constructor(public parts: Part[], lines: Lines) {
    this.line = lines.lineOf(parts[0].node);
    for (let i = 0; i < parts.length; i++) {
      this.grain = greatestCommonDivisor(this.grain, parts[i].at(grainOf(parts[i].node, GRAIN_DEPTH)));
      if (lines.lineOf(parts[i].node) != this.line) this.line = MANY_LINES;
    }
    this.grain = max(this.grain, 1);
    for (let i = 0; i < parts.length; i++) {
      this.low = clamp(this.low + parts[i].low / this.grain, -WIDE, WIDE);
      this.high = clamp(this.high + parts[i].high / this.grain, -WIDE, WIDE);
    }
  }

  get size(): i32 {
    return <i32> (this.high - this.low) + 1;
  }
}

/** The values of a node at each value of a measure. A constant has no measure, and one value. */
export class Curve {
  constructor(public measure: Measure | null, public values: StaticArray<i64>) {}

  at(i: i32): i64 {
    return this.values[this.measure === null ? 0 : i];
  }
}

export class Measures {
  private byParts: Map<u64, Measure> = new Map();
  private curves: Map<i32, Curve | null> = new Map();
  private tabulated: i32 = 0;

  /** A short node reads no more than `reach` positions in a row, all of one line. */
  constructor(private lines: Lines, private reach: i32) {}

  isShort(node: Node): bool {
    return this.lines.lineOf(node) >= 0 && this.lines.lastOf(node) - this.lines.firstOf(node) < this.reach;
  }

  /** Null if it hangs on no one measure. */
  curveOf(linear: Linear): Curve | null {
    const short: Part[] = [];
    const long: Part[] = [];
    const inner: Curve[] = [];
    for (let i = 0; i < linear.parts.length; i++) {
      const part = linear.parts[i];
      if (this.isShort(part.node)) {
        short.push(part);
        continue;
      }
      const curve = isLinear(part.node)
        ? this.curveOf(Linear.ofValue(this.lines, part.node))
        : this.curveOfNode(part.node);
      if (curve === null) return null;
      inner.push(curve);
      long.push(part);
    }
    const scale = commonFactor(short);
    const measure = short.length ? this.measureOf(short, scale) : inner.length ? inner[0].measure : null;
    if (measure === null && short.length || !allHangOn(inner, measure)) return null;
    const curve = this.blank(measure);
    for (let at = 0; curve !== null && at < curve.values.length; at++) {
      let value = linear.bias + (short.length ? times(times(scale, measure!.grain), measure!.low + at) : 0);
      for (let i = 0; i < inner.length; i++) value += long[i].at(inner[i].at(at));
      curve.values[at] = value;
    }
    return curve;
  }

  /** Of a node that is not a sum. */
  curveOfNode(node: Node): Curve | null {
    if (this.lines.lineOf(node) == OUTSIDE || node.kind > Kind.Element) return null;
    if (!this.curves.has(node.id)) {
      this.curves.set(node.id, node.kind <= Kind.Mix ? this.throughTotal(node) : this.throughInputs(node));
    }
    return this.curves.get(node.id);
  }

  private throughTotal(node: Node): Curve | null {
    const curve = this.curveOf(Linear.ofTotal(this.lines, node));
    for (let at = 0; curve !== null && at < curve.values.length; at++) {
      curve.values[at] = valueAtTotal(node, curve.values[at]);
    }
    return curve;
  }

  private throughInputs(node: Node): Curve | null {
    const inputs: Curve[] = [];
    let measure: Measure | null = null;
    for (let i = 0; i < node.count; i++) {
      const input = this.curveOf(Linear.ofValue(this.lines, node.input(i)));
      if (input === null) return null;
      if (measure === null) measure = input.measure;
      inputs.push(input);
      if (input.measure !== null && input.measure != measure) return null;
    }
    const curve = this.blank(measure);
    if (curve === null) return null;
    const saved = new StaticArray<i64>(node.count);
    for (let i = 0; i < node.count; i++) saved[i] = node.input(i).value;
    for (let at = 0; at < curve.values.length; at++) {
      for (let i = 0; i < node.count; i++) node.input(i).value = inputs[i].at(at);
      curve.values[at] = valueAtTotal(node, UNDEFINED);
    }
    for (let i = 0; i < node.count; i++) node.input(i).value = saved[i];
    return curve;
  }

  private blank(measure: Measure | null): Curve | null {
    const size = measure === null ? 1 : measure.size;
    if (this.tabulated + size > MOST_TABULATED) return null;
    this.tabulated += size;
    return new Curve(measure, new StaticArray<i64>(size));
  }

  /** Null if it has too many values. */
  private measureOf(parts: Part[], scale: i64): Measure | null {
    let key: u64 = 0;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i] = new Part(parts[i].node, parts[i].weight / scale, parts[i].isTest);
      key = scramble(scramble(key + <u64> part.key) + <u64> part.weight);
    }
    if (!this.byParts.has(key)) this.byParts.set(key, new Measure(parts, this.lines));
    const measure = this.byParts.get(key);
    return max(measure.high, 0) - min(measure.low, 0) < MOST_VALUES ? measure : null;
  }
}

function grainOf(node: Node, depth: i32): i64 {
  if (depth && node.kind == Kind.Product) {
    return times(grainOf(node.input(0), depth - 1), grainOf(node.input(1), depth - 1));
  }
  if (node.kind != Kind.Table) return 1;
  let grain: i64 = 0;
  for (let i = 0; i < asPicker(node).optionCount; i++) grain = greatestCommonDivisor(grain, asPicker(node).option(i));
  return grain;
}

/** With the sign of the first weight. */
function commonFactor(parts: Part[]): i64 {
  let factor: i64 = 0;
  for (let i = 0; i < parts.length; i++) factor = greatestCommonDivisor(factor, parts[i].weight);
  return parts.length && parts[0].weight < 0 ? -factor : factor;
}

function allHangOn(curves: Curve[], measure: Measure | null): bool {
  for (let i = 0; i < curves.length; i++) if (curves[i].measure !== null && curves[i].measure != measure) return false;
  return true;
}
