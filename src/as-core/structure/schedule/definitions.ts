/** Finds the cells that equations define, such as ends and durations, and puts their definitions in their place. */
import { countOf, item } from "../../value/value";
import {
  Cell,
  cellOf,
  Form,
  hasKind,
  highOf,
  isComparison,
  isConstant,
  isFlag,
  Kind,
  Node,
  nodeOf,
  TRUE,
} from "../normal/form";
import { compare, solvedFor } from "../normal/linear";
import { partAs, widthAs } from "../normal/logic";
import { Reads } from "../normal/reads";
import { Assumptions, restate } from "../normal/restate";
import { isOptionalCell, partOfOptional } from "../normal/optional";
import { isOrder, laterOf } from "./clauses";
import { Definition, Fact } from "./schedule";

/** A definition may add this many nodes to each fact that reads its cell, or this many in all. */
const SMALL_DEFINITION = 64;
const MOST_ADDED_NODES: i64 = 200_000;

export class Definitions {
  all: Definition[] = [];
  private assumptions: Assumptions = new Assumptions();
  private reads: Reads = new Reads();
  /** For each cell: how many facts read it, and whether some disjunction has a task start at it. */
  private readers: StaticArray<i32>;
  private isStart: StaticArray<bool>;

  constructor(private facts: Fact[], cellCount: i32) {
    this.readers = new StaticArray<i32>(cellCount);
    this.isStart = new StaticArray<bool>(cellCount);
  }

  /** Takes definitions that no fact states. */
  assume(definitions: Definition[]): void {
    for (let i = 0; i < definitions.length; i++) this.define(definitions[i].cell, definitions[i].form);
  }

  /** Gives the facts with the definitions put in, and does the same for the objectives in place. */
  apply(objectives: Form[]): Fact[] {
    const facts = this.facts;
    for (let i = 0; i < facts.length; i++) this.survey(facts[i].form);
    // A duration is defined before the end that adds it to a start.
    const count = facts.length;
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < count; i++) if (hasKind(facts[i].form, Kind.Equal)) this.tryEquation(facts[i], pass == 0);
    }
    if (!this.all.length) return facts;
    const restated: Fact[] = [];
    for (let i = 0; i < facts.length; i++) {
      const fact = facts[i];
      const form = restate(fact.form);
      for (let j = 0; j < widthAs(Kind.And, form) && form != TRUE; j++) {
        restated.push(form == fact.form ? fact : fact.saying(partAs(Kind.And, form, j)));
      }
    }
    for (let i = 0; i < objectives.length; i++) objectives[i] = restate(objectives[i]);
    for (let i = 0; i < this.all.length; i++) this.all[i].form = restate(this.all[i].form);
    this.assumptions.withdraw();
    return restated;
  }

  private survey(form: Form): void {
    const cells = this.reads.of(form).cells;
    for (let i = 0; i < cells.length; i++) if (cells[i].find >= 0) this.readers[cells[i].number]++;
    if (hasKind(form, Kind.Cell)) this.define(cellOf(form), TRUE);
    else if (hasKind(form, Kind.Or)) {
      for (let i = 0; i < nodeOf(form).count; i++) {
        const literal = nodeOf(form).arg(i);
        if (isOrder(literal) && laterOf(literal).find >= 0) this.isStart[laterOf(literal).number] = true;
      }
    } else if (!isConstant(form) && isComparison(nodeOf(form).kind) && !nodeOf(form).holdsIfUndefined) {
      // A comparison that must hold has its partial functions defined.
      for (let i = 0; i < nodeOf(form).count; i++) {
        const atom = nodeOf(form).arg(i);
        if (isOptionalCell(atom) && hasKind(partOfOptional(atom, true), Kind.Cell)) {
          this.define(cellOf(partOfOptional(atom, true)), TRUE);
        }
      }
    }
  }

  private define(cell: Cell, form: Form): void {
    if (cell.substitute != cell.form || cell.find < 0) return;
    this.assumptions.assume(cell, form);
    this.all.push(new Definition(cell, form));
  }

  private isFree(atom: Form): bool {
    if (!hasKind(atom, Kind.Cell)) return false;
    const cell = cellOf(atom);
    return cell.find >= 0 && !this.isStart[cell.number] && countOf(cell.ranges) == 2;
  }

  /** The term to define: the only cell, or else one that is alone on its side of the equation. */
  private termToDefine(node: Node, onlyCell: bool): i32 {
    let cells = 0;
    let positive = i32(node.constant > 0);
    let negative = i32(node.constant < 0);
    for (let i = 0; i < node.count; i++) {
      cells += i32(hasKind(node.arg(i), Kind.Cell));
      if (node.weight(i) > 0) positive++;
      else negative++;
    }
    if (node.count < 2 || onlyCell && cells > 1) return -1;
    let found = -1;
    for (let i = 0; i < node.count; i++) {
      if (!this.isFree(node.arg(i)) || abs(node.weight(i)) != 1 || cells > 1 && isFlag(node.arg(i))) continue;
      if (cells > 1 && (node.weight(i) > 0 ? positive : negative) > 1 && !isLastOfItsSide(node, i)) continue;
      if (found < 0 || (node.weight(i) > 0 ? positive : negative) == 1) found = i;
    }
    return found;
  }

  private tryEquation(fact: Fact, onlyCell: bool): void {
    const equation = restate(fact.form);
    if (!hasKind(equation, Kind.Equal) || nodeOf(equation).holdsIfUndefined) return;
    const node = nodeOf(equation);
    const term = this.termToDefine(node, onlyCell);
    if (term < 0) return;
    const cell = cellOf(node.arg(term));
    if (node.size > SMALL_DEFINITION && <i64> node.size * this.readers[cell.number] > MOST_ADDED_NODES) return;
    if (
      node.size > SMALL_DEFINITION &&
      node.size > 2 * nodeOf(fact.form).size + SMALL_DEFINITION * nodeOf(fact.form).count
    ) return;
    const form = solvedFor(node, term);
    if (!this.reads.of(form).isPlain || this.reads.has(cell)) return;
    this.define(cell, form);
    fact.conjunct.isRecognised = true;
    // What is left of the equation says that the definition is defined, and within the cell's domain.
    fact.form = compare(Kind.AtMost, item(cell.ranges, 0), form);
    if (highOf(form) > cell.high) {
      this.facts.push(fact.saying(compare(Kind.AtMost, form, cell.high)));
    }
  }
}

/** As `end` is in `end - start = 3 + gain - loss`: of two cells, the one that the constant is added to the other to give. */
function isLastOfItsSide(node: Node, term: i32): bool {
  for (let i = 0; i < node.count; i++) {
    if (
      i != term && hasKind(node.arg(i), Kind.Cell) && !isFlag(node.arg(i)) &&
      node.weight(i) > 0 == node.weight(term) > 0
    ) {
      return false;
    }
  }
  return node.constant > 0 != node.weight(term) > 0;
}
