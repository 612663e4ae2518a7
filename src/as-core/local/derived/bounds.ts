/** Reads a constraint as a bound on one cell: `makespan >= end`, `works -> weekend`, `load <= 100 * open`. */
import { plus, product, quotient } from "../network/arithmetic";
import { draft, finishSum } from "../network/draft";
import { all, isNegation, literalOf } from "../network/logic";
import { asCell, Cell, Form, isConstant, Kind, Node, nodeOf } from "../network/node";
import { DOWN, Press, turned, UP } from "./pressure";

/** Of several cells that could meet a comparison, it bounds one that can do this many times as much as any other. */
const DOMINANCE = 2.0;
/** A longer clause is a choice among many, and no rule for one. */
const MOST_LITERALS = 8;

/** One way for a constraint to hold: a node that has to be true, or false. */
class Literal {
  constructor(public node: Node, public wanted: bool) {}

  /** For a comparison: 1 if its total has to be low, and -1 if high. */
  get sign(): i64 {
    return this.wanted ? 1 : -1;
  }
}

/** A constraint as literals of which one has to hold. */
export class Clause {
  literals: Literal[] = [];

  constructor(public conjunct: Form) {
    const node = nodeOf(conjunct);
    const denied = isNegation(node) ? node.input(0) : node;
    if (denied == node || denied.kind != Kind.All || denied.count > MOST_LITERALS) {
      this.literals.push(new Literal(denied, denied == node));
    } else {for (let i = 0; i < denied.count; i++) {
        this.literals.push(new Literal(denied.input(i), denied.weight(i) > 0));
      }}
  }

  /** The bound on the one cell that can meet it by going up (1) or down (-1), if there is just one. */
  bound(direction: i64): Bound | null {
    let found: Bound | null = null;
    for (let i = 0; i < this.literals.length; i++) {
      const literal = this.literals[i];
      const node = literal.node;
      let widest = 0.0;
      let second = 0.0;
      let cell = node;
      if (node.kind == Kind.Cell && literal.sign == direction) widest = 1;
      for (let k = 0; node.kind == Kind.NotPositive && k < node.count; k++) {
        const input = node.input(k);
        const reach = <f64> (-node.weight(k) * literal.sign * direction) * <f64> (input.high - input.low);
        if (input.kind != Kind.Cell || reach <= second) continue;
        second = min(reach, widest);
        if (reach > widest) cell = input;
        widest = max(reach, widest);
      }
      if (!widest) continue;
      if (found !== null || widest < second * DOMINANCE) return null;
      found = new Bound(this, i, asCell(cell), direction);
    }
    return found;
  }

  /** Presses all that it reads, except a cell where it bounds that. */
  press(press: Press, lower: Bound | null, upper: Bound | null): void {
    for (let i = 0; i < this.literals.length; i++) {
      const literal = this.literals[i];
      const node = literal.node;
      if (node.kind != Kind.NotPositive) {
        if (!isOn(lower, i, node) && !isOn(upper, i, node)) press.apply(node.form, turned(UP, literal.sign));
        continue;
      }
      for (let k = 0; k < node.count; k++) {
        if (isOn(lower, i, node.input(k)) || isOn(upper, i, node.input(k))) continue;
        press.apply(node.input(k).form, turned(DOWN, node.weight(k) * literal.sign));
      }
    }
  }
}

function isOn(bound: Bound | null, literal: i32, node: Node): bool {
  return bound !== null && bound.literal == literal && changetype<Node>(bound.cell) == node;
}

/** Where its condition holds, `direction * cell` is at least its limit. */
export class Bound {
  /** The one before it on the same cell, in the same direction. */
  previous: Bound | null = null;

  constructor(public clause: Clause, public literal: i32, public cell: Cell, public direction: i64) {}

  /** That no other literal holds. */
  condition(): Form {
    const literals = this.clause.literals;
    const others: Form[] = [];
    for (let i = 0; i < literals.length; i++) {
      if (i != this.literal) others.push(literalOf(nodeOf(this.clause.conjunct).input(0), i));
    }
    return all(others);
  }

  limit(): Form {
    const literal = this.clause.literals[this.literal];
    const node = literal.node;
    if (node.kind != Kind.NotPositive) return i64(literal.wanted);
    let weight: i64 = 1;
    draft.begin(node.bias * literal.sign + i64(!literal.wanted));
    for (let k = 0; k < node.count; k++) {
      if (node.input(k) == changetype<Node>(this.cell)) weight = abs(node.weight(k));
      else draft.append(node.input(k), node.weight(k) * literal.sign);
    }
    const rest = finishSum();
    return weight == 1 ? rest : quotient(plus(rest, weight - 1), weight);
  }

  /** The least that `direction * cell` can be, as far as this bound goes. */
  least(): Form {
    const condition = this.condition();
    const limit = this.limit();
    const floor = this.direction > 0 ? this.cell.low : -this.cell.high;
    return isConstant(condition) && condition != 0 ? limit : plus(floor, product(condition, plus(limit, -floor)));
  }
}
