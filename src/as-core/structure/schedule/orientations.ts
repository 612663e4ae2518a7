/**
 * Disjunctions that are written as an integer programme has them: a flag says which of two tasks is first, and each of
 * its values implies an order, perhaps through a large coefficient.
 */
import { Certainty } from "../finding";
import { Cell, cellOf, FALSE, Form, hasKind, isComparison, isConstant, Kind, nodeOf, TRUE } from "../normal/form";
import { addTerm, addTermsOf, beginSum, finishComparison } from "../normal/linear";
import { both, either, not, partAs } from "../normal/logic";
import { Reads } from "../normal/reads";
import { isFlagCell } from "../rows";
import { areOpposite, isOrder, laterOf } from "./clauses";
import { Definition, Fact } from "./schedule";

/** The orders that one value of one flag implies. */
class Implication {
  orders: Form = TRUE;
  facts: Fact[] = [];

  constructor(public flag: Cell) {}
}

export class Orientations {
  definitions: Definition[] = [];
  /** By twice the flag's number, plus its value. */
  private implications: Map<i32, Implication> = new Map();
  private added: Fact[] = [];

  /** Gives the facts with a disjunction in place of each pair of implications. */
  apply(facts: Fact[], objectives: Form[]): Fact[] {
    for (let i = 0; i < facts.length; i++) this.note(facts[i]);
    if (!this.implications.size) return facts;
    const keys = this.implications.keys();
    for (let i = 0; i < keys.length; i++) if (keys[i] & 1) this.pair(keys[i], keys[i] - 1);
    for (let i = 0; i < facts.length; i++) {
      const form = facts[i].form;
      if (isOneOfTwo(form) && this.pair(keyOf(nodeOf(form).arg(0), 1), keyOf(nodeOf(form).arg(1), 1))) {
        facts[i].isUsed = true;
      }
    }
    if (this.added.length) this.dropIdle(facts, objectives);
    for (let i = 0; i < facts.length; i++) if (!facts[i].isUsed) this.added.push(facts[i]);
    return this.added;
  }

  /** A flag that does nothing but imply orders need never be set. */
  private dropIdle(facts: Fact[], objectives: Form[]): void {
    const reads = new Reads();
    for (let i = 0; i < objectives.length; i++) reads.and(objectives[i]);
    for (let i = 0; i < facts.length; i++) if (!facts[i].isUsed) reads.and(facts[i].form);
    const keys = this.implications.keys();
    for (let i = 0; i < keys.length && reads.isPlain; i++) {
      const implication = this.implications.get(keys[i]);
      const flag = implication.flag;
      if (!(keys[i] & 1) || implication.facts[0].isUsed || reads.counts[flag.slot] != implication.facts.length) {
        continue;
      }
      for (let j = 0; j < implication.facts.length; j++) implication.facts[j].isUsed = true;
      this.definitions.push(new Definition(flag, FALSE));
    }
  }

  private note(fact: Fact): void {
    if (hasKind(fact.form, Kind.Or) && nodeOf(fact.form).count == 2) {
      for (let i = 0; i < 2; i++) {
        const escape = nodeOf(fact.form).arg(i);
        const isNegated = hasKind(escape, Kind.Not);
        const flag = isNegated ? nodeOf(escape).arg(0) : escape;
        if (isFlagCell(flag) && isOrder(nodeOf(fact.form).arg(1 - i))) {
          this.imply(flag, i32(isNegated), nodeOf(fact.form).arg(1 - i), fact);
        }
      }
    } else if (isOrder(fact.form) && nodeOf(fact.form).count == 3) {
      const node = nodeOf(fact.form);
      const later = laterOf(fact.form);
      for (let i = 0; i < node.count; i++) {
        // A coefficient of half the horizon is no duration.
        if (!isFlagCell(node.arg(i)) || 2 * abs(node.weight(i)) < later.high - later.low) continue;
        const start = beginSum();
        addTermsOf(node, 1, i);
        addTerm(max(node.weight(i), 0));
        const order = finishComparison(Kind.AtMost, start);
        if (isOrder(order)) this.imply(node.arg(i), i32(node.weight(i) > 0), order, fact);
      }
    }
  }

  private imply(flag: Form, value: i32, order: Form, fact: Fact): void {
    const key = keyOf(flag, value);
    if (!this.implications.has(key)) this.implications.set(key, new Implication(cellOf(flag)));
    const implication = this.implications.get(key);
    implication.orders = both(implication.orders, order);
    implication.facts.push(fact);
  }

  /** One of the two literals holds, and the first is a flag that is set. */
  private pair(first: i32, second: i32): bool {
    if (!this.implications.has(first) || !this.implications.has(second)) return false;
    const a = this.implications.get(first);
    const b = this.implications.get(second);
    if (!areOpposite(partAs(Kind.And, a.orders, 0), partAs(Kind.And, b.orders, 0))) return false;
    if (a.facts[0].isUsed || b.facts[0].isUsed) return a.facts[0].isUsed && b.facts[0].isUsed;
    const facts = a.facts.concat(b.facts);
    for (let i = 0; i < facts.length; i++) facts[i].isUsed = facts[i].conjunct.isRecognised = true;
    this.added.push(new Fact(either(a.orders, b.orders), a.facts[0].conjunct, Certainty.Implied));
    this.definitions.push(new Definition(a.flag, a.orders));
    if (b.flag != a.flag) this.definitions.push(new Definition(b.flag, not(a.orders)));
    return true;
  }
}

function keyOf(flag: Form, value: i32): i32 {
  return 2 * cellOf(flag).number + value;
}

/** Whether it asks for at least one of two flags, or for exactly one. */
function isOneOfTwo(form: Form): bool {
  if (isConstant(form) || nodeOf(form).kind != Kind.Or && !isComparison(nodeOf(form).kind)) return false;
  const node = nodeOf(form);
  if (node.count != 2 || !isFlagCell(node.arg(0)) || !isFlagCell(node.arg(1))) return false;
  if (node.kind == Kind.Or) return true;
  if (node.kind == Kind.Unequal) return !node.constant && node.weight(0) == -node.weight(1);
  return node.weight(0) == node.weight(1) && node.constant == -node.weight(0) &&
    (node.kind == Kind.Equal || node.constant > 0);
}
