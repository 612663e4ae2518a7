/** Judges the values that a schedule has put in its cells: their cost, and how far the side constraints are from true. */
import { mark, release } from "../../../base/memory";
import { Form, isConstant, Kind, nodeOf } from "../../../structure/normal/form";
import { sumOf, valueOf } from "../../../structure/normal/value";
import { Definition } from "../../../structure/schedule/schedule";
import { UNDEFINED, Value } from "../../../value/value";

/** In the one number that guides a search, each objective counts this much less than the one before. */
const LESSER_AIM = 1e-4;

function violationOf(form: Form): f64 {
  if (isConstant(form)) return <f64> (form ^ 1);
  const node = nodeOf(form);
  if (node.kind == Kind.AtMost || node.kind == Kind.Equal) {
    const sum = sumOf(node);
    if (sum != UNDEFINED) return <f64> (node.kind == Kind.Equal ? abs(sum) : max(sum, 0));
  } else if (node.kind == Kind.And || node.kind == Kind.Or) {
    let violation = violationOf(node.arg(0));
    for (let i = 1; i < node.count && (node.kind == Kind.And || violation > 0); i++) {
      const part = violationOf(node.arg(i));
      violation = node.kind == Kind.And ? violation + part : min(violation, part);
    }
    return violation;
  }
  return <f64> (valueOf(form) ^ 1);
}

export class Scorer {
  /** From the last call of `score`. */
  violation: f64 = 0;
  cost: f64 = 0;
  objectives: i64[];
  /** The work of one call. */
  work: i32 = 0;

  constructor(private definitions: Definition[], private aims: Form[], private sideConstraints: Form[]) {
    this.objectives = new Array<i64>(aims.length);
    for (let i = 0; i < aims.length; i++) this.work += sizeOf(aims[i]);
    for (let i = 0; i < sideConstraints.length; i++) this.work += sizeOf(sideConstraints[i]);
  }

  /** Gives the defined cells their values. One that is undefined keeps its last. */
  define(): void {
    for (let i = 0; i < this.definitions.length; i++) {
      const value = valueOf(this.definitions[i].form);
      if (value != UNDEFINED) this.definitions[i].cell.value = value;
    }
  }

  score(): void {
    const start = mark();
    let violation: f64 = 0;
    let cost: f64 = 0;
    for (let i = 0; i < this.sideConstraints.length; i++) violation += violationOf(unchecked(this.sideConstraints[i]));
    for (let i = this.aims.length - 1; i >= 0; i--) {
      const value = valueOf(this.aims[i]);
      if (value == UNDEFINED) violation++;
      this.objectives[i] = value == UNDEFINED ? 0 : value;
      cost = cost * LESSER_AIM + <f64> this.objectives[i];
    }
    this.violation = violation;
    this.cost = cost;
    release(start);
  }
}

function sizeOf(form: Form): i32 {
  return isConstant(form) ? 0 : nodeOf(form).size;
}

export function valuesOf(finds: Form[]): Value[] {
  const values = new Array<Value>(finds.length);
  for (let i = 0; i < values.length; i++) values[i] = valueOf(finds[i]);
  return values;
}
