/** What a fact is to a schedule. Each is read once, since there can be one for every pair of tasks. */
import { Cell, Form, isOpaque, Kind } from "../normal/form";
import { partAs, widthAs } from "../normal/logic";
import { earlierOf, isJointOrder, isOrder, laterOf } from "./clauses";
import { Fact } from "./schedule";
import { Interval, intervalsOf, isStated } from "./stated";

export enum Pattern {
  /** One order, perhaps with escapes. */
  Order,
  /** Two tasks come in one order or the other, perhaps with escapes. */
  Disjunction,
  JointOrder,
  /** A `cumulative` or `disjunctive`. */
  Stated,
  Other,
  Opaque,
}

export class Reading {
  pattern: Pattern = Pattern.Other;
  /** Of an Order or a Disjunction: its first order and that one's two times; and the opposite order, or 0. */
  forth: Form = 0;
  back: Form = 0;
  earlier: Cell = changetype<Cell>(0);
  later: Cell = changetype<Cell>(0);
  /** Of a Stated one whose lists line up. */
  intervals: Interval[] | null = null;

  constructor(public fact: Fact) {
    const form = fact.form;
    if (isOpaque(form)) this.pattern = Pattern.Opaque;
    else if (isStated(form)) {
      this.pattern = Pattern.Stated;
      this.intervals = intervalsOf(form);
    } else {
      this.readOrders(form);
      if (this.pattern != Pattern.Disjunction && isJointOrder(form)) this.pattern = Pattern.JointOrder;
    }
  }

  /** Fills a list with the disjuncts that excuse the orders. */
  escapes(into: Form[]): Form[] {
    const form = this.fact.form;
    into.length = 0;
    for (let i = 0; i < widthAs(Kind.Or, form); i++) {
      const literal = partAs(Kind.Or, form, i);
      if (literal != this.forth && literal != this.back) into.push(literal);
    }
    return into;
  }

  private readOrders(form: Form): void {
    let count = 0;
    for (let i = 0; i < widthAs(Kind.Or, form) && count <= 2; i++) {
      const literal = partAs(Kind.Or, form, i);
      if (!isOrder(literal)) continue;
      if (count++) this.back = literal;
      else this.forth = literal;
    }
    if (!count || count > 2) return;
    this.earlier = earlierOf(this.forth);
    this.later = laterOf(this.forth);
    if (count == 1) this.pattern = Pattern.Order;
    else if (earlierOf(this.back) == this.later && laterOf(this.back) == this.earlier) {
      this.pattern = Pattern.Disjunction;
    }
  }
}
