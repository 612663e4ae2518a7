/** Judges the values that a schedule has put in its cells: their cost, and how far the side constraints are from true. */
import { mark, release } from "../../base/memory";
import { Form, isConstant, nodeOf } from "../../structure/normal/form";
import { valueOf } from "../../structure/normal/value";
import { Definition } from "../../structure/schedule/schedule";
import { UNDEFINED, Value } from "../../value/value";
import { violationOf } from "./violation";

/** In the one number that guides a search, each objective counts this much less than the one before. */
const LESSER_AIM = 1e-4;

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
