/**
 * Computes the cells whose best values follow from the others: slacks, indicators, greatest ends and depths. This leaves
 * out solutions, but for each of those it keeps one that is as good.
 */
import { Definitions } from "../definitions";
import { extreme, plus } from "../network/arithmetic";
import { draft, finishSum } from "../network/draft";
import { atMost, between } from "../network/logic";
import { asCell, Cell, Form, hasKind, isConstant, Kind, Node, nodeOf } from "../network/node";
import { Bound, Clause } from "./bounds";
import { PickedBound, pickedBoundOf } from "./picked";
import { BOTH, DOWN, Press, turned, UP } from "./pressure";
import { Trees } from "./trees";

/** Each bound that is spelt out takes several nodes. */
const MOST_SPELT_OUT = 100_000;

/** What the constraints say of one cell directly. Whatever else they say is in its pressure. */
class Uses {
  equations: i32 = 0;
  lower: Bound | null = null;
  upper: Bound | null = null;
}

export class Derivation {
  private uses: Uses[] = [];
  private equations: Form[] = [];
  private trees: Trees;

  constructor(private cells: Cell[], private definitions: Definitions) {
    this.trees = new Trees(definitions);
    for (let i = 0; i < cells.length; i++) this.uses.push(new Uses());
  }

  /** The objectives are to be low. */
  apply(conjuncts: Form[], objectives: Form[]): void {
    const press = new Press();
    for (let i = 0; i < objectives.length; i++) press.apply(objectives[i], DOWN);
    const picked: PickedBound[] = [];
    for (let i = 0; i < conjuncts.length; i++) {
      const conjunct = this.definitions.remainderOf(conjuncts[i]);
      const bound = pickedBoundOf(conjunct);
      if (bound === null) this.survey(conjunct, press);
      else picked.push(bound);
    }
    this.surveyPicked(picked, press);
    for (let i = 0; i < this.equations.length; i++) {
      if (!this.trees.addEquation(this.equations[i])) this.takeUpSlack(this.equations[i]);
    }
    for (let i = 0; i < this.cells.length; i++) {
      const uses = this.uses[i];
      if (!uses.equations && !this.meetBounds(uses.lower)) this.meetBounds(uses.upper);
    }
    const roots = this.trees.roots();
    for (let i = 0; i < roots.length; i++) if (this.maySink(roots[i])) this.definitions.define(roots[i], roots[i].low);
    this.trees.plant();
  }

  private survey(conjunct: Form, press: Press): void {
    if (isConstant(conjunct)) return;
    if (hasKind(conjunct, Kind.IsZero)) {
      const equation = nodeOf(conjunct);
      this.equations.push(conjunct);
      for (let i = 0; i < equation.count; i++) {
        if (equation.input(i).kind == Kind.Cell) this.uses[asCell(equation.input(i)).index].equations++;
        else press.apply(equation.input(i).form, BOTH);
      }
      return;
    }
    const clause = new Clause(conjunct);
    const lower = clause.bound(1);
    const upper = clause.bound(-1);
    clause.press(press, lower, upper);
    if (lower !== null) {
      lower.previous = this.uses[lower.cell.index].lower;
      this.uses[lower.cell.index].lower = lower;
    }
    if (upper !== null) {
      upper.previous = this.uses[upper.cell.index].upper;
      this.uses[upper.cell.index].upper = upper;
    }
  }

  /** The network goes on checking each as it was written, whether or not its cells come to be computed. */
  private surveyPicked(bounds: PickedBound[], press: Press): void {
    let options: i64 = 0;
    for (let i = 0; i < bounds.length; i++) options += bounds[i].picker.optionCount;
    for (let i = 0; i < bounds.length; i++) {
      if (options > MOST_SPELT_OUT) this.survey(bounds[i].clause.conjunct, press);
      else for (let k = 0; k < bounds[i].picker.optionCount; k++) this.survey(bounds[i].forOption(k), press);
    }
  }

  /** Whether nothing is the worse for its being lower, but for that many equations. */
  private maySink(node: Node, equations: i32 = 0): bool {
    if (!this.definitions.isDerivable(node) || node.pressure & UP) return false;
    const uses = this.uses[asCell(node).index];
    return uses.equations == equations && uses.lower === null;
  }

  /** The one input with this weight that only takes up the slack of the equation, if there is just one. */
  private slackOf(equation: Node, weight: i64): Cell | null {
    let found: Cell | null = null;
    for (let i = 0; i < equation.count; i++) {
      if (equation.weight(i) != weight || !this.maySink(equation.input(i), 1)) continue;
      if (found !== null) return null;
      found = asCell(equation.input(i));
    }
    return found;
  }

  /** `rest + under - over = 0`, where one of the two may be missing. */
  private takeUpSlack(conjunct: Form): void {
    const definitions = this.definitions;
    const equation = nodeOf(conjunct);
    const under = this.slackOf(equation, 1);
    const over = this.slackOf(equation, -1);
    if (under === null && over === null || definitions.remainderOf(conjunct) != conjunct) return;
    // A bit that is alone in that is more likely one option of a choice.
    if (under === null && over!.high - over!.low < 2 || over === null && under!.high - under!.low < 2) return;
    draft.begin(equation.bias);
    for (let i = 0; i < equation.count; i++) {
      const input = asCell(equation.input(i));
      if (input !== under && input !== over) draft.append(input, equation.weight(i));
    }
    const rest = finishSum();
    if (under !== null && definitions.reads(rest, under) || over !== null && definitions.reads(rest, over)) return;
    const leastUnder = under === null ? 0 : under.low;
    const leastOver = over === null ? 0 : over.low;
    const mostUnder = under === null ? 0 : under.high;
    const mostOver = over === null ? 0 : over.high;
    if (under !== null) definitions.define(under, plus(leastOver, rest, -1));
    if (over !== null) definitions.define(over, plus(leastUnder, rest));
    definitions.replace(conjunct, between(rest, leastOver - mostUnder, mostOver - leastUnder));
  }

  /** Makes a cell go just as far as these bounds ask, if nothing else would have it go that way. */
  private meetBounds(last: Bound | null): bool {
    if (last === null) return false;
    const definitions = this.definitions;
    const cell = last.cell;
    const direction = last.direction;
    if (!definitions.isDerivable(cell) || cell.pressure & turned(UP, direction)) return false;
    if (direction > 0 && last.previous === null && this.trees.addBound(last)) return true;
    const limits: Form[] = [];
    for (let bound: Bound | null = last; bound !== null; bound = bound.previous) {
      // The cell at its other end may have been derived from it.
      if (definitions.remainderOf(bound.clause.conjunct) != bound.clause.conjunct) return false;
      limits.push(bound.least());
    }
    const value = plus(0, extreme(limits, 1), direction);
    if (definitions.reads(value, cell)) return false;
    definitions.define(cell, value);
    let i = 0;
    for (let bound: Bound | null = last; bound !== null; bound = bound.previous) {
      definitions.replace(bound.clause.conjunct, atMost(limits[i++], direction > 0 ? cell.high : -cell.low));
    }
    return true;
  }
}
