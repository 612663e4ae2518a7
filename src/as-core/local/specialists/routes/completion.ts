/** Works out the followers of some routes: the earliest times, the loads, the positions and the costs. */
import { Form, isConstant, isOpaque } from "../../../structure/normal/form";
import { Instance } from "../../../structure/normal/instance";
import { Pull, pullsOn } from "../../../structure/normal/pulls";
import { valueOf } from "../../../structure/normal/value";
import { UNDEFINED, Value } from "../../../value/value";
import { Bounds } from "./bounds";

/** The work of a turn of a loop while normalising, and of a step of propagation. */
const WORK_OF_STEP = 30;

export class Completion {
  /** How far the followers lie outside their domains, in all. */
  overflow: f64 = 0;
  work: i64 = 0;

  /** Fills in the values that are UNDEFINED. `isSkipped` marks the statements that read none of those. */
  constructor(values: Value[], isSkipped: bool[]) {
    const instance = Instance.normalise(values, isSkipped);
    const cells = instance.finds.cells;
    const conditions: Form[] = [];
    for (let i = 0; i < instance.conjuncts.length; i++) {
      if (!isConstant(instance.conjuncts[i].form)) conditions.push(instance.conjuncts[i].form);
    }
    const bounds = new Bounds(instance, conditions).start();
    const pulls = pullsOn(instance);
    // A reward is taken while it can be. A cost is settled last, when all that it counts is known.
    for (let pull = Pull.Up; pull >= Pull.Down; pull--) {
      for (let i = 0; i < cells.length; i++) if (pulls[i] == pull) bounds.decide(cells[i], pull == Pull.Up);
    }
    for (let i = 0; i < cells.length; i++) {
      this.overflow += <f64> max(max(cells[i].value - cells[i].high, cells[i].low - cells[i].value), 0);
    }
    for (let i = 0; i < values.length; i++) {
      const form = instance.finds.forms[i];
      if (values[i] == UNDEFINED && !isOpaque(form)) values[i] = valueOf(form);
    }
    let steps = bounds.steps + cells.length;
    for (let i = 0; i < instance.steps.length; i++) steps += instance.steps[i];
    this.work = steps * WORK_OF_STEP;
  }
}
