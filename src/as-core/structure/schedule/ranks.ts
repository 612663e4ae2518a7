/** Disjunctions that are written with ranks: of two tasks, the one whose rank is lower comes first. */
import { Certainty } from "../finding";
import { Form, hasKind, Kind, nodeOf, TRUE } from "../normal/form";
import { addTerm, beginSum, finishSum } from "../normal/linear";
import { both, either, not, partAs } from "../normal/logic";
import { DistinctRow } from "../rows";
import { areOpposite, earlierOf, isOrder, laterOf } from "./clauses";
import { Definition, Fact } from "./schedule";

/** The orders that hold if one rank is below another. */
class Consequences {
  orders: Form = TRUE;
  facts: Fact[] = [];
}

function keyOf(lower: i32, higher: i32): i64 {
  return <i64> lower << 32 | higher;
}

export class Ranks {
  /** Each rank is the count of those that come before it. */
  definitions: Definition[] = [];
  private isRank: Set<i32> = new Set();
  private consequences: Map<i64, Consequences> = new Map();
  private added: Fact[] = [];

  constructor(private rows: DistinctRow[]) {}

  /** Gives the facts with a disjunction in place of the implications from each pair of ranks. */
  apply(facts: Fact[]): Fact[] {
    for (let i = 0; i < this.rows.length; i++) {
      for (let j = 0; j < this.rows[i].cells.length; j++) this.isRank.add(this.rows[i].cells[j].number);
    }
    for (let i = 0; i < facts.length && this.rows.length; i++) this.note(facts[i]);
    for (let i = 0; i < this.rows.length && this.consequences.size; i++) {
      if (this.isTotal(this.rows[i])) this.expand(this.rows[i]);
    }
    if (!this.added.length) return facts;
    for (let i = 0; i < facts.length; i++) if (!facts[i].isUsed) this.added.push(facts[i]);
    return this.added;
  }

  private note(fact: Fact): void {
    if (!hasKind(fact.form, Kind.Or) || nodeOf(fact.form).count != 2) return;
    for (let side = 0; side < 2; side++) {
      const escape = nodeOf(fact.form).arg(side);
      const order = nodeOf(fact.form).arg(1 - side);
      if (!isOrder(escape) || !isOrder(order) || nodeOf(escape).count != 2 || <u64> nodeOf(escape).constant > 1) {
        continue;
      }
      if (!this.isRank.has(earlierOf(escape).number) || !this.isRank.has(laterOf(escape).number)) continue;
      const key = keyOf(laterOf(escape).number, earlierOf(escape).number);
      if (!this.consequences.has(key)) this.consequences.set(key, new Consequences());
      const consequences = this.consequences.get(key);
      consequences.orders = both(consequences.orders, order);
      consequences.facts.push(fact);
      return;
    }
  }

  /** Whether each pair of the row's ranks orders two tasks, one way or the other. */
  private isTotal(row: DistinctRow): bool {
    const cells = row.cells;
    for (let i = 0; i < cells.length; i++) {
      for (let j = 0; j < i; j++) {
        const forth = keyOf(cells[i].number, cells[j].number);
        const back = keyOf(cells[j].number, cells[i].number);
        if (
          !this.consequences.has(forth) || !this.consequences.has(back) || this.consequences.get(forth).facts[0].isUsed
        ) return false;
        const first = partAs(Kind.And, this.consequences.get(forth).orders, 0);
        if (!areOpposite(first, partAs(Kind.And, this.consequences.get(back).orders, 0))) return false;
      }
    }
    return true;
  }

  private expand(row: DistinctRow): void {
    const cells = row.cells;
    if (row.conjunct !== null) row.conjunct!.isRecognised = true;
    for (let i = 0; i < cells.length; i++) {
      const start = beginSum();
      addTerm(cells[i].low);
      for (let j = 0; j < cells.length; j++) {
        if (i == j) continue;
        const ahead = this.consequences.get(keyOf(cells[j].number, cells[i].number));
        const behind = this.consequences.get(keyOf(cells[i].number, cells[j].number));
        addTerm(j < i ? ahead.orders : not(behind.orders));
        for (let k = 0; k < ahead.facts.length; k++) {
          ahead.facts[k].isUsed = ahead.facts[k].conjunct.isRecognised = true;
        }
        if (j < i) {
          this.added.push(new Fact(either(ahead.orders, behind.orders), ahead.facts[0].conjunct, Certainty.Implied));
        }
      }
      this.definitions.push(new Definition(cells[i], finishSum(start)));
    }
  }
}
