/** How far a condition is from holding, by the evaluator, under the values that the finds are bound to. */
import { evaluate, evaluateIn } from "../../eval/evaluate";
import { pour, Sink } from "../../eval/lists";
import * as mk from "../../generated/make";
import { AnyBinary, AnyFold } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { arg, opOf, Term } from "../../term/arena";
import { typeOf } from "../../term/typing";
import { UNDEFINED, Value } from "../../value/value";

/** Adds up the degrees of a conjunction, or takes the least of a disjunction's. */
class Degrees extends Sink {
  degree: f64;

  constructor(private isConjunction: bool) {
    super();
    this.degree = isConjunction ? 0 : Infinity;
  }

  accept(member: Value): bool {
    return this.add(member ? 0 : 1);
  }

  override acceptTerm(list: Term, index: i32): bool {
    return this.add(degreeOfViolation(arg(list, index)));
  }

  private add(degree: f64): bool {
    this.degree = this.isConjunction ? this.degree + degree : min(this.degree, degree);
    this.settled = !this.isConjunction && this.degree == 0;
    return true;
  }
}

/** 0 just if it holds, and otherwise at least 1. */
export function degreeOfViolation(condition: Term): f64 {
  const op = opOf(condition);
  if (op == Op.And || op == Op.Or) {
    const degrees = new Degrees(op == Op.And);
    const isDefined = pour(AnyFold.list(condition), degrees);
    return isDefined && degrees.degree < Infinity ? degrees.degree : 1;
  }
  if (op == Op.Imply) {
    return evaluateIn(condition, AnyBinary.left(condition)) ? degreeOfViolation(AnyBinary.right(condition)) : 0;
  }
  if (op != Op.Leq && op != Op.Lt && op != Op.Eq || typeOf(AnyBinary.left(condition)) != mk.TInt) {
    return evaluate(condition) ? 0 : 1;
  }
  const left = evaluateIn(condition, AnyBinary.left(condition));
  const right = evaluateIn(condition, AnyBinary.right(condition));
  if (left == UNDEFINED || right == UNDEFINED) return 1;
  return <f64> (op == Op.Eq ? abs(left - right) : max(left - right + i64(op == Op.Lt), 0));
}
