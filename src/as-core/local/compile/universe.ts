/** Ascending constants, among which a form can be found: the keys of a mapping, or what a set may hold. */
import { equal, search } from "../../value/order";
import { expandRanges, range } from "../../value/ranges";
import { boxOf, countOf, isBox, item, Shape, shapeOf, Value } from "../../value/value";
import { element, plus } from "../network/arithmetic";
import { draft } from "../network/draft";
import { and, atMost, between } from "../network/logic";
import { Form, isConstant } from "../network/node";
import { open } from "./choice";
import { context } from "./context";
import { hashOf } from "./equality";

/** After `positionOf`: whether the form is one of the keys. */
export let located: Form = 0;

export class Universe {
  private box: Value;
  /** Where the keys are integers, or tuples of them, that fill much of a grid: its bounds, field by field. */
  private lows: i64[] = [];
  private highs: i64[] = [];
  /** For each point of a grid with gaps: the position of its key, and whether it has one. */
  private positions: Form[] = [];
  private present: Form[] = [];
  private byHash: Map<i64, i32> | null = null;

  constructor(public keys: Form[]) {
    this.box = boxOf(Shape.Set, keys);
  }

  equals(other: Universe | null): bool {
    return other !== null && (other == this || equal(this.box, other.box));
  }

  /** -1 if it is no key. */
  indexOf(value: Value): i32 {
    return search(this.box, value);
  }

  /** From 0. Sets `located`. */
  positionOf(form: Form): Form {
    if (isConstant(form) || !this.keys.length) {
      const at = this.keys.length ? this.indexOf(form) : -1;
      located = i64(at >= 0);
      return max(at, 0);
    }
    if (!this.lows.length && this.byHash === null) this.index();
    if (this.byHash !== null) {
      const hash = hashOf(form);
      const last = this.keys.length - 1;
      const at = draft.begin().add(hash).settle().finishFinder(this.byHash!, last);
      located = atMost(0, at);
      return at;
    }
    const fields = isBox(this.keys[0]) ? open(form).members : [form];
    let point: Form = 0;
    let inside: Form = 1;
    for (let i = 0; i < fields.length; i++) {
      inside = and(inside, between(fields[i], this.lows[i], this.highs[i]));
      point = plus(plus(fields[i], -this.lows[i]), point, this.highs[i] - this.lows[i] + 1);
    }
    located = this.present.length ? and(inside, element(this.present, point, 0, 1, true)) : inside;
    return this.present.length ? element(this.positions, point, 0, this.keys.length - 1, true) : point;
  }

  private index(): void {
    const keys = this.keys;
    const points = this.measureGrid();
    if (points > <f64> keys.length * 16 + 65536) {
      const byHash = new Map<i64, i32>();
      for (let i = 0; i < keys.length; i++) byHash.set(hashOf(keys[i]), i);
      this.byHash = byHash;
    } else if (points > keys.length) {
      this.positions = new Array<Form>(<i32> points);
      this.present = new Array<Form>(<i32> points);
      for (let i = 0; i < keys.length; i++) {
        let point: i64 = 0;
        for (let k = 0; k < this.lows.length; k++) {
          point = point * (this.highs[k] - this.lows[k] + 1) + fieldOf(keys[i], k) - this.lows[k];
        }
        this.positions[<i32> point] = i;
        this.present[<i32> point] = 1;
      }
    }
  }

  /** How many points it has; infinitely many if the keys lie on none. */
  private measureGrid(): f64 {
    const first = this.keys[0];
    if (isBox(first) && (shapeOf(first) != Shape.Tuple || !countOf(first))) return Infinity;
    let points: f64 = 1;
    const fields = isBox(first) ? countOf(first) : 1;
    for (let k = 0; k < fields; k++) {
      let low = fieldOf(first, k);
      let high = low;
      if (isBox(low)) return Infinity;
      for (let i = 1; i < this.keys.length; i++) {
        low = min(low, fieldOf(this.keys[i], k));
        high = max(high, fieldOf(this.keys[i], k));
      }
      this.lows.push(low);
      this.highs.push(high);
      points *= <f64> (high - low + 1);
    }
    return points;
  }
}

function fieldOf(key: Value, field: i32): Value {
  return isBox(key) ? item(key, field) : key;
}

/** Every `stride`th item of a box from `first`. */
export function itemsOf(box: Value, first: i32 = 0, stride: i32 = 1): Form[] {
  const items = new Array<Form>(countOf(box) / stride);
  for (let i = 0; i < items.length; i++) items[i] = item(box, first + i * stride);
  return items;
}

export function universeOfRanges(ranges: Value): Universe {
  if (countOf(ranges) == 2 && abs(item(ranges, 0)) < 1 << 30) {
    return interval(<i32> item(ranges, 0), <i32> (item(ranges, 1) - item(ranges, 0)) + 1);
  }
  return new Universe(itemsOf(expandRanges(ranges)));
}

export function interval(first: i32, count: i32): Universe {
  const key = <i64> first << 32 | <i64> count;
  const known = context.intervals;
  if (!known.has(key)) known.set(key, new Universe(itemsOf(expandRanges(range(first, <i64> first + count - 1)))));
  return known.get(key);
}
