/** How far a condition in normal form is from holding, under the values that its cells hold. */
import { Form, isConstant, Kind, nodeOf } from "../../structure/normal/form";
import { sumOf, valueOf } from "../../structure/normal/value";
import { UNDEFINED } from "../../value/value";

/** 0 just if it holds. With `isDamped`, each comparison counts the root of its excess, for when its unit is unknown. */
export function violationOf(form: Form, isDamped: bool = false): f64 {
  if (isConstant(form)) return f64(!form);
  const node = nodeOf(form);
  if (node.kind == Kind.And || node.kind == Kind.Or) {
    let violation = violationOf(node.arg(0), isDamped);
    for (let i = 1; i < node.count && (node.kind == Kind.And || violation > 0); i++) {
      const part = violationOf(node.arg(i), isDamped);
      violation = node.kind == Kind.And ? violation + part : min(violation, part);
    }
    return violation;
  }
  if (node.kind != Kind.AtMost && node.kind != Kind.Equal) return f64(!valueOf(form));
  const sum = sumOf(node);
  if (sum == UNDEFINED) return f64(!node.holdsIfUndefined);
  const excess = <f64> (node.kind == Kind.Equal ? abs(sum) : max(sum, 0));
  return isDamped ? sqrt(excess) : excess;
}
