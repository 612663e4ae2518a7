/** Checks an expression and elaborates it into a core term, by handing each form to its module. */
import { intTerm, term } from "../core/term.ts";
import type { Expression, ExpressionOf, Name } from "../syntax/ast.ts";
import type { Span } from "../syntax/source.ts";
import { checkComprehension, checkLocals, checkQuantifier } from "./binders.ts";
import { checkCall } from "./calls.ts";
import { boolean, type Context, integer, type Operand, type Typed } from "./context.ts";
import { asDomain, checkDomain, checkFiniteDomain } from "./domains.ts";
import { checkBinary, checkChain } from "./infix.ts";
import { valuesOfDomain } from "./lists.ts";
import { checkLiteral } from "./literals.ts";
import { checkApplication, checkIndexing } from "./selection.ts";
import { arithmeticType, BOOL, intType, isOpen, listOf, memberType } from "./types.ts";

const TRUTH_VALUES = ["true", "false"];

export function checkExpression(context: Context, expression: Expression): Operand {
  let checked: Typed;
  // As `attempt`, without a closure for every node.
  try {
    checked = elaborate(context, expression);
  } catch (error) {
    checked = context.recover(error);
  }
  context.resolution?.checked(context, expression, checked);
  const { term, type, domain } = checked;
  return { term, type, domain, span: expression };
}

function elaborate(context: Context, expression: Expression): Typed {
  switch (expression.kind) {
    case "int":
      return { term: intTerm(expression.value, expression), type: intType(expression.tag) };
    case "bool":
      return boolean(expression.value ? "True" : "False", [], expression);
    case "name":
      return checkName(context, expression);
    case "unary":
      return checkUnary(context, expression);
    case "binary":
      return checkBinary(context, expression);
    case "chain":
      return checkChain(context, expression);
    case "call":
      return checkCall(context, expression);
    case "apply":
      return checkApplication(context, checkExpression(context, expression.target), expression.args, expression);
    case "index":
      return checkIndexing(context, expression);
    case "collection":
    case "function":
    case "record":
    case "matrix":
      return checkLiteral(context, expression);
    case "comprehension":
      return checkComprehension(context, expression);
    case "quantifier":
      return checkQuantifier(context, expression);
    case "locals":
      return checkLocals(context, expression);
    case "typed": {
      const value = checkExpression(context, expression.value);
      const { type } = checkDomain(context, expression.domain);
      return { term: context.expect(value, type, "the annotated value"), type, domain: value.domain };
    }
    case "quotedDomain": {
      const { term: domain, type } = checkFiniteDomain(context, expression.domain, "a domain used as a list");
      return { term: term("ToMatrix", [valuesOfDomain(domain, type)], expression), type: listOf(type) };
    }
    case "wildcard":
    case "meta":
      return context.fail("`_` belongs in a pattern, or in a projection such as `r(_, 1)`", expression);
  }
}

function checkName(context: Context, name: Name): Typed {
  const binding = context.use(name, TRUTH_VALUES);
  if (binding.kind === "generic") {
    return context.expanding(name, () => checkExpression(context, binding.expression), binding.scope);
  }
  if (binding.kind === "domain") {
    const hint = `\`i : ${name.name}\` ranges over a domain, and in backticks it is the list of its values`;
    context.fail(`\`${name.name}\` is a domain, but a value is needed here`, name, hint);
  }
  const { term: { op, args, payload }, type, domain } = binding.value;
  return op === "Var" || op === "Int" ? { term: { op, args, payload, span: name }, type, domain } : binding.value;
}

function checkUnary(context: Context, expression: ExpressionOf<"unary">): Typed {
  const { operator } = expression;
  const domain = operator === "bars" && asDomain(context, expression.operand);
  if (domain) return integer("DomainSize", [checkFiniteDomain(context, domain, "a counted domain").term], expression);
  if (operator === "-" && expression.operand.kind === "int") {
    return { term: intTerm(-expression.operand.value, expression), type: intType(expression.operand.tag) };
  }
  const operand = checkExpression(context, expression.operand);
  const number = arithmeticType([operand]);
  switch (operator) {
    case "-":
      return integer("Negate", [context.require(operand, number, "the operand of `-`")], expression, number);
    case "!": {
      const hint = operand.type.op === "TBool"
        ? undefined
        : "`!` binds tightly: to negate a comparison, write `!(a = b)`";
      return boolean("Not", [context.expect(operand, BOOL, "the operand of `!`", hint)], expression);
    }
    case "factorial":
      return integer("Factorial", [context.expect(operand, number, "the operand of a factorial")], expression, number);
    case "bars":
      return bars(context, operand, expression);
  }
}

/** For a member of an empty literal, only later uses tell a size from an absolute value, so the choice is read late. */
function bars(context: Context, operand: Operand, span: Span): Typed {
  const check = () => {
    if (memberType(operand.type) || operand.type.op === "TInt") return;
    context.mismatch(operand, "an integer or a collection", "the operand of `|...|`");
  };
  const op = () => memberType(operand.type) ? "Card" : "Abs";
  if (!isOpen(operand.type)) {
    check();
    return integer(op(), [operand.term], span, arithmeticType([operand]));
  }
  context.postponed.push(check);
  return {
    term: {
      get op() {
        return op();
      },
      args: [operand.term],
      span,
    },
    type: arithmeticType([operand]),
  };
}
