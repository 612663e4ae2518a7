/** Works out the followers of some routes: the earliest times, the loads, the positions and the costs. */
import { cellOf, Form, hasKind, isConstant, isOpaque, Kind, nodeOf } from "../../../structure/normal/form";
import { Instance } from "../../../structure/normal/instance";
import { valueOf } from "../../../structure/normal/value";
import { UNDEFINED, Value } from "../../../value/value";
import { Bounds } from "./bounds";

/** The work of a turn of a loop while normalising, and of a step of propagation. */
const WORK_OF_STEP = 30;

function notePulls(form: Form, weight: i64, pulls: StaticArray<i8>): void {
  if (hasKind(form, Kind.Cell)) pulls[cellOf(form).number] = weight > 0 ? -1 : 1;
  for (let i = 0; hasKind(form, Kind.Sum) && i < nodeOf(form).count; i++) {
    notePulls(nodeOf(form).arg(i), nodeOf(form).weight(i) > 0 ? weight : -weight, pulls);
  }
}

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
    const pulls = new StaticArray<i8>(cells.length);
    for (let i = instance.objectives.length - 1; i >= 0; i--) notePulls(instance.objectives[i], 1, pulls);
    // A reward is taken while it can be. A cost is settled last, when all that it counts is known.
    for (let pull = 1; pull >= -1; pull--) {
      for (let i = 0; i < cells.length; i++) if (pulls[i] == pull) bounds.decide(cells[i], pull > 0);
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
