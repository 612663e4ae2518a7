/** Joins equations that each hold under one option, and differ only in their constants, as `end = start + duration` does. */
import { inRanges, sizeOfRanges } from "../../value/ranges";
import { Certainty } from "../finding";
import { cellOf, Form, hasKind, Kind, nodeOf } from "../normal/form";
import { addTerm, addTermsOf, beginSum, finishComparison } from "../normal/linear";
import { not } from "../normal/logic";
import { isSame } from "../normal/same";
import { isFlagCell, OneHot } from "../rows";
import { Fact } from "./schedule";

/** The equations under the options of one choice. */
class Split {
  facts: Fact[] = [];
  equations: Form[] = [];
  /** For each, that its option is not taken. */
  escapes: Form[] = [];
  /** The options that have one, or are ruled out. */
  options: Set<i64> = new Set();

  constructor(public choice: i32, public optionCount: i64) {}
}

export class Cases {
  /** By the number of a flag, its row, if one of the row must be set. */
  private rows: Map<i32, OneHot> = new Map();
  /** By the choice, and the first cell of the equation. */
  private splits: Map<i64, Split> = new Map();
  private excluded: Map<i32, i64[]> = new Map();
  /** Set by `isEscape`: the number of the choice's first cell, the option, and how many it has. */
  private choice: i32 = 0;
  private option: i64 = 0;
  private optionCount: i64 = 0;

  constructor(rows: OneHot[]) {
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0; j < rows[i].flags.length && !rows[i].isOptional; j++) {
        this.rows.set(rows[i].flags[j].number, rows[i]);
      }
    }
  }

  /** Gives the facts with one equation in place of each set of them that covers every option. */
  apply(facts: Fact[]): Fact[] {
    for (let i = 0; i < facts.length; i++) this.note(facts[i]);
    const splits = this.splits.values();
    const joined: Fact[] = [];
    for (let i = 0; i < splits.length; i++) if (this.isWhole(splits[i])) joined.push(join(splits[i]));
    if (!joined.length) return facts;
    for (let i = 0; i < facts.length; i++) if (!facts[i].isUsed) joined.push(facts[i]);
    return joined;
  }

  /** Whether a literal says that a choice does not take one option. */
  private isEscape(literal: Form): bool {
    if (hasKind(literal, Kind.Not) && isFlagCell(nodeOf(literal).arg(0))) {
      const flag = cellOf(nodeOf(literal).arg(0));
      if (!this.rows.has(flag.number)) return false;
      const flags = this.rows.get(flag.number).flags;
      this.choice = flags[0].number;
      this.option = flag.number;
      this.optionCount = flags.length;
      return true;
    }
    if (!hasKind(literal, Kind.Unequal) || nodeOf(literal).count != 1) return false;
    const test = nodeOf(literal);
    if (!hasKind(test.arg(0), Kind.Cell) || abs(test.weight(0)) != 1) return false;
    const cell = cellOf(test.arg(0));
    this.choice = cell.number;
    this.option = -test.constant * test.weight(0);
    this.optionCount = sizeOfRanges(cell.ranges);
    return cell.number >= 0 && inRanges(cell.ranges, this.option);
  }

  private note(fact: Fact): void {
    if (this.isEscape(fact.form)) {
      if (!this.excluded.has(this.choice)) this.excluded.set(this.choice, []);
      this.excluded.get(this.choice).push(this.option);
    }
    if (!hasKind(fact.form, Kind.Or) || nodeOf(fact.form).count != 2) return;
    const side = i32(hasKind(nodeOf(fact.form).arg(1), Kind.Equal));
    const equation = nodeOf(fact.form).arg(side);
    if (!hasKind(equation, Kind.Equal) || !hasKind(nodeOf(equation).arg(0), Kind.Cell)) return;
    if (!this.isEscape(nodeOf(fact.form).arg(1 - side))) return;
    const key = <i64> this.choice << 32 | <u32> cellOf(nodeOf(equation).arg(0)).number;
    if (!this.splits.has(key)) this.splits.set(key, new Split(this.choice, this.optionCount));
    const split = this.splits.get(key);
    if (split.options.has(this.option) || split.facts.length && !isSame(split.equations[0], equation, true)) return;
    split.options.add(this.option);
    split.facts.push(fact);
    split.equations.push(equation);
    split.escapes.push(nodeOf(fact.form).arg(1 - side));
  }

  private isWhole(split: Split): bool {
    const excluded = this.excluded.has(split.choice) ? this.excluded.get(split.choice) : new Array<i64>();
    for (let i = 0; i < excluded.length; i++) split.options.add(excluded[i]);
    return split.options.size == split.optionCount;
  }
}

function join(split: Split): Fact {
  const first = nodeOf(split.equations[0]);
  const start = beginSum();
  let certainty = Certainty.Implied;
  addTermsOf(first);
  addTerm(-first.constant);
  for (let i = 0; i < split.facts.length; i++) {
    addTerm(not(split.escapes[i]), nodeOf(split.equations[i]).constant);
    split.facts[i].isUsed = split.facts[i].conjunct.isRecognised = true;
    certainty = max(certainty, split.facts[i].certainty);
  }
  return new Fact(finishComparison(Kind.Equal, start, first.holdsIfUndefined), split.facts[0].conjunct, certainty);
}
