/** Reads expressions from the command line, such as the property that `--why-not` asks about. */
import { printType } from "../check/types.ts";
import type { Expression, ExpressionOf } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { parseRuleExpression } from "../syntax/parser.ts";
import { freeNames } from "../check/references.ts";
import { type Evaluator, expressionOf } from "./evaluator.ts";
import { type Thing, thingOf } from "./things.ts";

/**
 * Unlike a constraint, an expression on the command line may name the members of given and unnamed types, as a solution
 * does. This gives a list of one member, under clauses that declare those which it names.
 */
export function declaringMembers(evaluator: Evaluator, property: Expression): ExpressionOf<"comprehension"> {
  const { fresh, specification: { globals, enums } } = evaluator;
  const undeclared = new Set([...freeNames(property)].filter((name) => !globals.has(name)));
  const clauses = [...enums.values()].filter(({ members }) => !members).flatMap(({ domain }) => {
    const all = `[${fresh} | ${fresh} : ${printType(domain.type)}]`;
    const members = evaluator.list(all) as string[];
    return members.flatMap((name, i) => undeclared.has(name) ? [`letting ${printName(name)} be ${all}[${i + 1}]`] : []);
  });
  const around = expressionOf(`[true | ${[...clauses, "true"].join(", ")}]`) as ExpressionOf<"comprehension">;
  return { ...around, body: property };
}

export function propertyOf(evaluator: Evaluator, text: string): Thing {
  const property = parseRuleExpression({ name: "--why-not", text });
  const around = declaringMembers(evaluator, property);
  // As a condition it must be a Boolean, and a mistake points into the user's text.
  const condition = { ...property, kind: "condition", condition: property } as const;
  evaluator.requireCondition(
    { ...around, body: expressionOf("true"), clauses: [...around.clauses, condition] },
    "the property",
  );
  return thingOf("constraint", around);
}
