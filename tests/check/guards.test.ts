/** Conditions that mention no find are tested as early as they can be, and that changes no meaning. */
import { expect, test } from "bun:test";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import type { Term, Variable } from "../../src/ts/core/term.ts";
import { solve } from "../../src/ts/library.ts";

const DECLARATIONS = `given n : int given w : matrix indexed by [int(1..3)] of int
  letting D be domain int(1..n) letting Odd be domain int(1..w[n]) find x : matrix indexed by [D] of bool\n`;

/** The variable of each loop, and `?` for each condition of a list, in the order in which they are met. */
function outline({ op, args }: Term): string {
  const head = op === "Each" || op === "For" ? (args[0].payload as Variable).name : op === "When" ? "?" : "";
  return head + args.map(outline).join("");
}

test.each([
  ["forAll a, b, c, d : D . a < b /\\ b < c /\\ c < d -> x[a] \\/ x[d]", "ab?c?d"],
  ["forAll a : D . forAll b : D . forAll c : D . forAll d : D . a < b -> (b < c /\\ x[a] -> x[d])", "ab?c?d"],
  ["forAll a, b, c : D . a >= b \\/ x[c] \\/ !(n > 2 /\\ a > 1)", "?a?b?c"],
  ["forAll a, b, c : D . !(a < b /\\ x[a] /\\ x[c])", "ab?c"],
  ["exists a, b, c : D . x[a] /\\ a < b /\\ x[c]", "ab?c"],
  ["and([a < b -> x[c] | a, b, c : D])", "ab?c"],
  ["sum([toInt(x[c]) | a, b, c : D, a < b /\\ b < c]) = 1", "ab?c?"],
  ["forAll a, b, c : Odd . a < b -> x[c]", "ab?c"],
  ["forAll a, b : D . forAll c : Odd . a < b -> x[c]", "abc"],
  ["forAll a, b, c : D . x[a] /\\ 2 ** a > b -> x[c]", "abc"],
  ["exists a, b, c : D . a < b -> x[c]", "abc"],
])("%s", (constraint, expected) => {
  const { program } = checkSpecification({ name: "spec.essence", text: `${DECLARATIONS}such that ${constraint}` });
  expect(outline(program.args.at(-1)!)).toBe(expected);
});

test.each(["chuffed", "local-search"])(
  "%s goes through ordered indices, and not through all 12 ** 10 tuples",
  async (solver) => {
    const names = [..."abcdefghij"];
    const ordered = names.slice(1).map((name, i) => `${names[i]} < ${name}`).join(" /\\ ");
    const lit = names.map((name) => `lit[${name}]`).join(" /\\ ");
    const text = `find lit : matrix indexed by [int(1..12)] of bool
    such that forAll ${names} : int(1..12) . ${ordered} -> !(${lit}),
      (sum i : int(1..12) . toInt(lit[i])) = 9`;
    const solutions = solve(checkSpecification({ name: "spec.essence", text }), { solver, validate: true });
    expect(await Array.fromAsync(solutions)).toHaveLength(1);
  },
);
