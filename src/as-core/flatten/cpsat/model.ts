/** A CpModelProto being written. A variable is declared when it is first mentioned. */
import { Value } from "../../value/value";
import { holds } from "../network/domain";
import { isNegated, isVariable, Node, nodeOf, resolve } from "../network/node";
import { refuseUnlessInRange } from "../range";
import { ConstraintField, LinearField, ModelField, VariableField } from "./fields";
import { Message } from "./message";

/** What a model is made of, from which `ts/solvers/cpsat/settings.ts` chooses how to search. */
export class Census {
  variables: i32 = 0;
  /** Literals in clauses. */
  literals: i32 = 0;
  /** Terms in linear constraints that always hold, and in those that have an enforcement literal. */
  terms: i32 = 0;
  enforcedTerms: i32 = 0;
  arcs: i32 = 0;
  /** Operands of all other constraints. */
  operands: i32 = 0;
}

export class CpModel {
  variables: Message = new Message();
  /** The constraints, and whatever else is not a variable. */
  out: Message = new Message();
  census: Census = new Census();
  /** How many have begun. Intervals are named by position, so whatever the host adds must come after these. */
  constraints: i32 = 0;
  private truth: i32 = -1;
  private outer: usize = 0;
  private inner: usize = 0;

  /** Changes whenever a section has had to grow, and so may have moved. */
  capacity(): usize {
    return this.variables.bytes.capacity + this.out.bytes.capacity;
  }

  /** A new variable. With a node, it has that node's holes. */
  addVariable(low: i64, high: i64, node: Node | null = null): i32 {
    const out = this.variables;
    const variable = out.open(ModelField.Variables);
    const domain = out.open(VariableField.Domain);
    out.entry(low);
    for (let value = low + 1; node && node.bits && value < high; value++) {
      if (holds(node, value)) continue;
      if (holds(node, value - 1)) out.entry(value - 1);
      if (holds(node, value + 1)) out.entry(value + 1);
    }
    out.entry(high);
    out.close(domain);
    out.close(variable);
    return this.census.variables++;
  }

  /** The index of a resolved variable, or of the variable under a literal. */
  index(variable: Value): i32 {
    const node = nodeOf(variable);
    if (!node.name) {
      refuseUnlessInRange(node.low, node);
      refuseUnlessInRange(node.high, node);
      node.name = this.addVariable(node.low, node.high, node) + 1;
    }
    return node.name - 1;
  }

  /** CP-SAT negates a literal by taking the complement of its index, and has no constants. */
  literal(value: Value): i32 {
    value = resolve(value);
    if (isVariable(value)) return isNegated(value) ? ~this.index(value) : this.index(value);
    if (this.truth < 0) this.truth = this.addVariable(1, 1);
    return value ? this.truth : ~this.truth;
  }

  literals(field: i32, values: Value[]): void {
    const list = this.out.open(field);
    for (let i = 0; i < values.length; i++) this.out.entry(this.literal(unchecked(values[i])));
    this.out.close(list);
  }

  /** A LinearExpressionProto for `sign * value + offset`. */
  expression(field: i32, value: Value, sign: i64 = 1, offset: i64 = 0): void {
    value = resolve(value);
    const expression = this.out.open(field);
    if (isVariable(value)) {
      this.out.integer(LinearField.Vars, this.index(value));
      this.out.integer(LinearField.Coeffs, isNegated(value) ? -sign : sign);
      if (isNegated(value)) offset += sign;
    } else offset += sign * value;
    if (offset) this.out.integer(LinearField.Offset, offset);
    this.out.close(expression);
  }

  expressions(field: i32, values: Value[], sign: i64 = 1): void {
    for (let i = 0; i < values.length; i++) this.expression(field, unchecked(values[i]), sign);
    this.census.operands += values.length;
  }

  /** Starts a constraint that holds if a literal, which is not false, does. `end` follows its fields. */
  begin(kind: ConstraintField, condition: Value = 1): void {
    this.constraints++;
    this.outer = this.out.open(ModelField.Constraints);
    if (isVariable(condition)) this.out.integer(ConstraintField.EnforcementLiteral, this.literal(condition));
    this.inner = this.out.open(kind);
  }

  end(): void {
    this.out.close(this.inner);
    this.out.close(this.outer);
  }
}
