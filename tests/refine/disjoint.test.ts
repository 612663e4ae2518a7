/** Sets of disjoint sequences, which the general random specifications seldom make, against brute force. */
import { afterAll, expect, test } from "bun:test";
import fc from "fast-check";
import process from "node:process";
import { runTrial, STRATEGIES } from "../random/trial.ts";
import { route as routeFor } from "../solvers/support.ts";
import { compactModel } from "./support.ts";

const route = routeFor({ solver: "gecode" });
afterAll(() => route.close());

const DISJOINT = [
  "allDiff([x | r <- plan, (_, x) <- r])",
  "allDiff([r(i) | r <- plan, i : int(1..|r|)])",
  "allDiff(flatten([[x | (_, x) <- r] | r <- plan]))",
  "forAll {a, b} subsetEq plan . |range(a) intersect range(b)| = 0",
  "forAll a, b in plan, a != b . range(a) intersect range(b) = {}",
  "forAll x : D . (sum r in plan . toInt(x in range(r))) = 1",
];

const one = fc.constantFrom;
const template = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
const stop = template`r(${one("i", "i", "i - 1", "i + 1", "i - 2", "1", "|r|", "i % |r| + 1")})`;
const positions = template`i : int(${one(0, 1, 1, 2, 2)}..${
  one("|r|)", "|r| - 1)", "|r| + 1)", "3), i <= |r|", "2), i < |r|", "3), i + 1 <= |r|", "3), i != |r|")
}`;
const members = template`(i, x) <- r${one("", ", i > 1", ", i > 2", ", i < |r|", ", i + 2 <= |r|", ", x > 1")}`;
const perRoute = fc.oneof(
  template`sum([${stop} * x + i | ${members}])`,
  template`sum([catchUndef(${stop}, 4) - x | ${members}])`,
  template`toInt(${one("forAll", "exists")} (i, x) in r . ${one("i > 1", "i < |r|", "true")} -> ${stop} < x)`,
  template`(sum m in r . m[2] * catchUndef(r(m[1] - 1), 2))`,
  template`sum([${stop} * ${stop} + i | ${positions}])`,
  template`(r(1) + 2 * sum([catchUndef(${stop}, 4) | ${positions}]))`,
  template`max([${stop} - ${stop} | ${positions}])`,
  template`toInt(${one("forAll", "exists")} ${positions} . ${stop} < ${stop})`,
  template`toInt(forAll i : int(2..3) . i <= |r| -> ${stop} != ${stop} + 1)`,
  template`catchUndef([${stop} | ${positions}][2], 0)`,
  one("|r|", "(sum (i, x) in r . i * x)", "toInt(1 in range(r))", "toInt(r = sequence(2, 1))"),
);
const constraint = fc.oneof(
  template`(sum r in plan . ${perRoute}) % 3 != 1`,
  template`${one("forAll", "exists")} r in plan . ${perRoute} ${one("<", ">=")} ${one(1, 3)}`,
  template`maximising sum r in plan . ${perRoute}`,
).map((text) => text.startsWith("maximising") ? text : `such that ${text}`);
const specification = template`letting D be domain ${one("int(1..3)", "int(1..3)", "int(-1, 1..2)", "int(1..0)")}
find plan : set (${one("maxSize 2", "size 2", "minSize 1, maxSize 3")})
  of sequence (injective, ${one("maxSize 3", "minSize 1, maxSize 3", "maxSize 2", "size 1")}) of D
such that ${one(...DISJOINT)}
${constraint}`;

test("random routes agree with brute force", async () => {
  const numRuns = Number(process.env.DISJOINT_RUNS ?? 25);
  const strategies = one("compact", ...STRATEGIES);
  await fc.assert(
    fc.asyncProperty(specification, strategies, fc.nat(99), async (specification, strategy, seed) => {
      expect(await runTrial({ specification, parameters: "", strategy, seed }, route)).toEqual({ status: "agreed" });
    }),
    { numRuns, seed: 1 },
  );
});

const planWith = (attributes, constraint) =>
  compactModel(`letting D be domain int(1..9)
    find plan : set of sequence (${attributes}) of D such that ${constraint}`).body;

test.each(DISJOINT)("%s makes the plan chains", (constraint) => {
  expect(planWith("injective, maxSize 9", constraint)).toContain("plan_DisjointChains_Previous");
});

test("a constraint that allows a repeat does not", () => {
  expect(planWith("maxSize 9", DISJOINT[3])).not.toContain("DisjointChains");
  expect(planWith("injective, maxSize 9", `|plan| = 1 \\/ ${DISJOINT[0]}`)).not.toContain("DisjointChains");
  expect(planWith("maxSize 9", "allDiff([x | r <- plan, (i, x) <- r, i > 1])")).not.toContain("DisjointChains");
});

test.each([
  "sum i : int(2..|r|) . far[r(i - 1), r(i)]",
  "sum([far[r(i - 1), x] | (i, x) <- r, i > 1])",
  "sum([far[x, r(i + 1)] | (i, x) <- r, i < |r|])",
])("each leg of %s is counted once, from the stop before", (legs) => {
  const { body } = compactModel(`given n : int(1..)
    given far : matrix indexed by [int(1..n), int(1..n)] of int(0..)
    find plan : set of sequence (maxSize n) of int(1..n) such that ${DISJOINT[0]}
    minimising sum r in plan . ${legs}`);
  const objective = /minimising[^]*?such that/.exec(body)[0];
  expect(objective).toContain("far[plan_DisjointChains_Previous[q1], q1]");
  expect(objective).not.toContain("q2");
});
