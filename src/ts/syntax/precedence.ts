/** How tightly each operator binds, for the parser and the printer. */
import { type BinaryOperator, type ChainOperator, COMPARISONS } from "./ast.ts";

export const LEVEL = {
  quantifier: 0,
  implication: 1,
  disjunction: 2,
  conjunction: 3,
  comparison: 4,
  membership: 5,
  sum: 6,
  product: 7,
  prefix: 8,
  power: 9,
  postfix: 10,
} as const;

export const INFIX_LEVELS: ReadonlyMap<string, number> = new Map<BinaryOperator | ChainOperator, number>([
  ["->", LEVEL.implication],
  ["<->", LEVEL.implication],
  ["\\/", LEVEL.disjunction],
  ["/\\", LEVEL.conjunction],
  ...COMPARISONS.map((operator) => [operator, LEVEL.comparison] as const),
  ["in", LEVEL.membership],
  ["+", LEVEL.sum],
  ["-", LEVEL.sum],
  ["union", LEVEL.sum],
  ["*", LEVEL.product],
  ["/", LEVEL.product],
  ["%", LEVEL.product],
  ["intersect", LEVEL.product],
  ["**", LEVEL.power],
]);

export function groupsLeft(level: number): boolean {
  return level === LEVEL.disjunction || level === LEVEL.conjunction || level === LEVEL.sum || level === LEVEL.product;
}
