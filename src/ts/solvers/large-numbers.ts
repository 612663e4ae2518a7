/**
 * Keeps CP-SAT from the reasoning that it gets wrong once a sum passes 2^31. In 9.15, presolve adds up the weights of a
 * conditional sum in 32 bits, and so may drop the condition; and the search for "greater than one of" loses solutions.
 * Either ends in a false proof.
 */

export const FOR_LARGE_NUMBERS = {
  presolve_inclusion_work_limit: 0,
  auto_detect_greater_than_at_least_one_of: false,
} as const;

/** A product of two numbers of four digits is well below 2^31. */
const LARGE_NUMBER = /\d{5}|\*\*/;

/** The options of an `fzn-cp-sat` that is to solve these texts. It heeds only its last `--params`, so those are joined. */
export function guardedOptions(options: readonly string[], texts: readonly (Uint8Array | undefined)[]): string[] {
  if (!texts.some((text) => LARGE_NUMBER.test(new TextDecoder().decode(text)))) return [...options];
  const at = options.findLastIndex((word) => /^--?params(=|$)/.test(word));
  const place = at >= 0 && !options[at].includes("=") ? at + 1 : at;
  const theirs = options[place] ?? "";
  // A parameter that is set twice is an error there.
  const ours = Object.entries(FOR_LARGE_NUMBERS).filter(([name]) => !theirs.includes(name));
  const settings = ours.map(([name, value]) => `${name}:${value}`).join(",");
  if (at < 0) return [...options, `--params=${settings}`];
  const separator = settings === "" || /(^|[=,])\s*$/.test(theirs) ? "" : ",";
  return options.map((word, i) => i === place ? word + separator + settings : word);
}
