/** Spells out a bound on a cell that another picks, as in `power[parent[v]] >= cost`: one bound for each option. */
import { extreme } from "../network/arithmetic";
import { draft } from "../network/draft";
import { finishNotPositive, literalOf, not, same, some } from "../network/logic";
import { asPicker, Form, hasKind, isConstant, Kind, Node, nodeOf, Picker } from "../network/node";
import { Clause } from "./bounds";

export class PickedBound {
  /** `literal` is the comparison's place in the clause, and `place` is the picker's among its inputs. */
  constructor(public clause: Clause, private literal: i32, private place: i32) {}

  get picker(): Picker {
    return asPicker(this.clause.literals[this.literal].node.input(this.place));
  }

  /** Together these are equivalent to the constraint. */
  forOption(option: i32): Form {
    const literals = this.clause.literals;
    const picker = this.picker;
    const position = picker.input(0).form;
    // A position out of range counts as the nearest.
    const nearest = extreme([extreme([position, 0], 1), picker.optionCount - 1], -1);
    const ways = [not(same(nearest, option))];
    for (let i = 0; i < literals.length; i++) {
      if (i != this.literal) ways.push(not(literalOf(nodeOf(this.clause.conjunct).input(0), i)));
    }
    const comparison = literals[this.literal].node;
    draft.begin(comparison.bias);
    for (let k = 0; k < comparison.count; k++) {
      draft.add(
        k == this.place ? picker.option(option) : this.given(option, comparison.input(k)),
        comparison.weight(k),
      );
    }
    const holds = finishNotPositive();
    ways.push(literals[this.literal].wanted ? holds : not(holds));
    return some(ways);
  }

  /** A table that the picking cell indexes too, such as of costs, is a constant once the option is known. */
  private given(option: i32, input: Node): Form {
    const position = this.picker.input(0);
    const isShifted = position.kind == Kind.Sum && position.count == 1 && position.weight(0) == 1;
    if (input.kind != Kind.Table || input.count != 1) return input.form;
    if (input.input(0) != (isShifted ? position.input(0) : position)) return input.form;
    if (!option && position.low < 0 || option == this.picker.optionCount - 1 && position.high > option) {
      return input.form;
    }
    return asPicker(input).option(input.bias + input.weight(0) * (option - (isShifted ? position.bias : 0)));
  }
}

/** Only from below, and not by one of the same cells, as the depths of a tree or the times of a route are. */
export function pickedBoundOf(conjunct: Form): PickedBound | null {
  if (isConstant(conjunct)) return null;
  const clause = new Clause(conjunct);
  for (let i = 0; i < clause.literals.length; i++) {
    const literal = clause.literals[i];
    for (let k = 0; literal.node.kind == Kind.NotPositive && k < literal.node.count; k++) {
      const input = literal.node.input(k);
      if (input.kind != Kind.Element || literal.node.weight(k) * literal.sign > 0) continue;
      if (picksOtherCells(asPicker(input), literal.node)) return new PickedBound(clause, i, k);
    }
  }
  return null;
}

function picksOtherCells(picker: Picker, comparison: Node): bool {
  for (let k = 0; k < comparison.count; k++) {
    const input = comparison.input(k);
    if (input.form != picker.form && input.kind == Kind.Element && asPicker(input).options == picker.options) {
      return false;
    }
  }
  for (let i = 0; i < picker.optionCount; i++) {
    if (!hasKind(picker.option(i), Kind.Cell)) return false;
    for (let k = 0; k < comparison.count; k++) if (comparison.input(k).form == picker.option(i)) return false;
  }
  return picker.optionCount > 1;
}
