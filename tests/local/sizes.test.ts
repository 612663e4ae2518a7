/** Local search on collections that are large, or compared whole. */
import { expect, test } from "bun:test";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { audit, best, reaches, withProblem } from "./support.ts";

/** The sizes pair up to fill a bin. */
const items = (count: number) =>
  `letting Item be domain int(1..${count})
letting size be [50 + (1 - 2 * (i % 2)) * (((i - 1) / 2) % 40) | i : Item]`;

const PACKINGS = {
  "a partition": `find bins : partition from Item
    such that forAll b in parts(bins) . (sum i in b . size[i]) <= 100
    minimising |parts(bins)|`,
  "a set of sets with each item once": `find bins : set of set (minSize 1) of Item
    such that forAll b in bins . sum([size[i] | i <- b]) <= 100, forAll i : Item . (sum b in bins . toInt(i in b)) = 1
    minimising |bins|`,
  "a set of sets that covers the items": `find bins : set of set (maxSize 9) of Item
    such that forAll b in bins . 100 >= sum i in b . size[i], forAll i : Item . exists b in bins . i in b
    minimising |bins|`,
};

test.each(Object.entries(PACKINGS))("it packs items in %s before its first move", (_, packing) => {
  expect(reaches(`${items(600)}\n${packing}`, 300, 0)).toBe(true);
  expect(audit(`${items(100)}\n${packing}`, 40)).toBeUndefined();
});

test("a large set of sets may still overlap", () => {
  const { text } = best(
    `find s : set (size 2) of set of int(1..100) such that forAll i : int(1..100) . (sum b in s . toInt(i in b)) >= 1 + toInt(i = 7)`,
    100_000,
  );
  expect(text).not.toBe("");
});

test("thousands of projections of a large relation are not left to the evaluator", () => {
  const specification = `letting N be domain int(1..30)
    find x : relation of (N * N * N)
    such that forAll a, b : N . |x(a, b, _)| = 1 /\\ |x(a, _, b)| = 1 /\\ |x(_, a, b)| = 1`;
  expect(withProblem(specification, "", (problem) => new LocalSearch(problem, 0, true).delegated)).toEqual([]);
});

test("a table of ten million distances is not left to the evaluator", () => {
  const specification = `given D : matrix indexed by [int(1..3200), int(1..3200)] of int
    find t : sequence (size 3200, injective) of int(1..3200)
    minimising sum i : int(2..3200) . D[t(i - 1), t(i)]`;
  const row = `[${Array.from({ length: 3200 }, (_, i) => i % 10)}]`;
  const parameters = `letting D be [${Array(3200).fill(row)}]`;
  expect(withProblem(specification, parameters, (problem) => new LocalSearch(problem, 0, true).delegated)).toEqual([]);
});

test.each([
  "find a, b, c : mset (minSize 30, maxSize 60) of int(1..150) such that a = b, b = c",
  "find a, b : mset (size 20) of int(1..1000000000) such that a = b",
  "find a : mset (size 20) of int(1..200) find b : mset (size 30) of int(1..200) such that a subset b",
  "find a, b : mset (size 12) of (int(1..6), bool) such that a = b",
  "find a, b : set (size 20) of int(1..5000) such that a = b",
])("it matches the members in %s", (specification) => {
  expect(audit(specification, 100)).toBeUndefined();
  expect(best(specification, 200_000).text).not.toBe("");
});
