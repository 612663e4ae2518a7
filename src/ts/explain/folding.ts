/** Folds the like instances of a constraint into one item, which says what they range over. */
import { printType } from "../check/types.ts";
import { printName } from "../syntax/names.ts";
import type { Item } from "./describe.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Family } from "./things.ts";

/** Fewer instances than this are clearer one by one. */
export const LEAST_FOLDED = 4;
/** In characters. */
const LONGEST_LISTING = 60;

function plural(type: string): string {
  const noun = /^\p{Lu}\p{Ll}+$/u.test(type) ? type.toLowerCase() : undefined;
  if (!noun) return `members of ${type}`;
  if (/[^aeiou]y$/.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(ss|us|x|ch|sh)$/.test(noun) ? `${noun}es` : noun.replace(/s?$/, "s");
}

function listing(texts: readonly string[]): string {
  const isRun = texts.length > 2 && texts.every((text, i) => /^-?\d+$/.test(text) && +text === +texts[0] + i);
  if (isRun) return `${texts[0]}..${texts.at(-1)}`;
  let length = 0;
  const shown = texts.filter((text, i) => (length += text.length + 2) <= LONGEST_LISTING || i === 0);
  return [...shown, ...shown.length < texts.length ? ["..."] : []].join(", ");
}

/** Such as "all 35 nurses", or "3 values of i (2, 5, 7)". */
function range(evaluator: Evaluator, { table, columns }: Family, column: number, texts: readonly string[]): string {
  const type = evaluator.typeOf(table!).args[1].args[column + 1];
  if (type.op !== "TEnum") return `${texts.length} values of ${printName(columns[column])} (${listing(texts)})`;
  const name = printType(type);
  const all = evaluator.value(`|${name}|`);
  return texts.length === all
    ? `all ${all} ${plural(name)}`
    : `${texts.length} of the ${all} ${plural(name)} (${listing(texts)})`;
}

/** The items are instances of the family. What they have in common stays. */
export function folded(evaluator: Evaluator, family: Family, items: readonly Item[]): Item {
  const [first] = items;
  const texts = first.with.map((_, column) => [...new Set(items.map((item) => item.with[column].text))]);
  const ranges = texts.flatMap((each, column) => each.length > 1 ? [range(evaluator, family, column, each)] : []);
  const isProduct = texts.reduce((product, { length }) => product * length, 1) === items.length;
  const isShared = (name: string, text: string): boolean =>
    items.every(({ givens }) => givens.some((given) => given.name === name && given.text === text));
  return {
    ...first,
    with: first.with.filter((_, column) => texts[column].length === 1),
    under: [`for ${isProduct ? "" : `${items.length} combinations of `}${ranges.join(" and ")}`, ...first.under],
    givens: first.givens.filter(({ name, text }) => isShared(name, text)),
    instances: items.map((item) => item.with),
  };
}
