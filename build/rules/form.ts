/** Turns the Essence syntax of a rule into forms: operators by name, whatever notation they were written in. */
import type { Clause, Domain, Expression, Pattern, Range } from "../../src/ts/syntax/ast.ts";
import { parseRuleExpression } from "../../src/ts/syntax/parser.ts";

export type Form =
  /** An operator if the name is capitalised; otherwise a helper or a definition. */
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Form[] }
  | { readonly kind: "meta" | "name"; readonly name: string }
  | { readonly kind: "wildcard" }
  | { readonly kind: "int"; readonly value: bigint }
  | { readonly kind: "comprehension"; readonly body: Form; readonly steps: readonly Step[] };

export type Step =
  | { readonly kind: "each" | "for"; readonly pattern: Pattern; readonly source: Form }
  | { readonly kind: "when"; readonly condition: Form };

/** The metavariable that stands for `..`, the remaining arguments of a pattern. */
export const REST = "rest";

// deno-fmt-ignore
const NOTATION: Readonly<Record<string, string>> = {
  "=": "Eq", "!=": "Neq", "<": "Lt", "<=": "Leq", ".<": "DotLt", ".<=": "DotLeq", "->": "Imply", "<->": "Iff",
  "-": "Minus", "/": "Div", "%": "Mod", "**": "Pow", "!": "Not", bars: "Card", toInt: "ToInt", in: "In",
  union: "Union", intersect: "Intersect", subset: "Subset", subsetEq: "SubsetEq",
  subsequence: "Subsequence", substring: "Substring",
};
const FOLDS: Readonly<Record<string, string>> = { "/\\": "And", "\\/": "Or", "+": "Sum", "*": "Product" };

function call(name: string, ...args: Form[]): Form {
  return { kind: "call", name: Object.hasOwn(NOTATION, name) ? NOTATION[name] : name, args };
}

function infix(operator: string, left: Form, right: Form): Form {
  if (operator === ">" || operator === ">=") return call(operator.replace(">", "<"), right, left);
  return operator in FOLDS ? call(FOLDS[operator], call("List", left, right)) : call(operator, left, right);
}

function domainForm(domain: Domain): Form {
  if (domain.kind === "meta") return domain;
  if (domain.kind === "intDomain") return call("DInt", ...domain.ranges!.map(formOf));
  if (domain.kind === "namedDomain") return call(domain.name.name, ...domain.ranges!.map(formOf));
  throw new Error(`a ${domain.kind} has no meaning in a rule`);
}

function stepOf(clause: Clause): Step {
  if (clause.kind === "condition") return { kind: "when", condition: formOf(clause.condition) };
  if (clause.kind === "let" || clause.patterns.length > 1) throw new Error("a generator in a rule binds one pattern");
  return clause.kind === "over"
    ? { kind: "each", pattern: clause.patterns[0], source: domainForm(clause.domain) }
    : { kind: "for", pattern: clause.patterns[0], source: formOf(clause.collection) };
}

function formOf(node: Expression | Range): Form {
  switch (node.kind) {
    case "meta":
    case "name":
    case "wildcard":
    case "int":
      return node;
    case "bool":
      return { kind: "name", name: node.value ? "True" : "False" };
    case "range":
      return call("Range", formOf(node.low!), formOf(node.high!));
    case "unary":
      return call(node.operator === "-" ? "Negate" : node.operator, formOf(node.operand));
    case "binary":
      return infix(node.operator, formOf(node.left), formOf(node.right));
    case "chain":
      return node.operands.map(formOf).reduce((left, right, i) => infix(node.operators[i - 1], left, right));
    case "call":
      return call(node.callee.name, ...node.args.map(formOf));
    case "index":
      return call("Index", formOf(node.target), formOf(node.indices[0]));
    case "collection":
      return call("Tuple", ...node.members.map(formOf));
    case "matrix":
      return call("List", ...node.members.map(formOf));
    case "comprehension":
      return { kind: "comprehension", body: formOf(node.body), steps: node.clauses.map(stepOf) };
    default:
      throw new Error(`a ${node.kind} has no meaning in a rule`);
  }
}

export function parseForm(text: string): Form {
  return formOf(parseRuleExpression({ name: "rule", text: text.replace(/(?<=\(|, )\.\.\)/g, `&${REST})`) }));
}
