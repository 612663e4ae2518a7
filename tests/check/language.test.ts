/** Every example of docs/language.md is true, and the page names every built-in function and attribute. */
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { builtinNames } from "../../src/ts/check/calls.ts";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Problem } from "../../src/ts/pipeline/problem.ts";

const page = readFileSync(join(import.meta.dirname, "../../docs/language.md"), "utf8");
const [opening, declarations] = [...page.matchAll(/```essence\n([^]*?)```/g)].map(([, text]) => text);
const examples = [...page.matchAll(/\| Example +\|\n.*\n((?:\|.*\n)+)/g)]
  .flatMap(([, rows]) => rows.trimEnd().split("\n"))
  .map((row) => /\| (`+)((?:(?! \| ).)*)\1 +\|$/.exec(row)![2].replaceAll("\\|", "|"));

function holds(text: string): boolean {
  const problem = new Problem(checkSpecification({ name: "example", text }));
  try {
    problem.setParameters();
    return true;
  } catch (error) {
    if (/break the `where` condition/.test(`${error}`)) return false;
    throw error;
  }
}

test("the opening specification is well typed", () => {
  expect(checkSpecification({ name: "opening", text: opening }).finds).toHaveLength(1);
  expect(examples.length).toBeGreaterThan(60);
});

test.each(examples)("%s", (example) => {
  expect([example, `!(${example})`].map((each) => holds(`${declarations} where ${each}`))).toEqual([true, false]);
});

test("nothing built in is missing from the page", () => {
  const derived = ["maxNumParts", "minPartSize", "maxPartSize"];
  expect(builtinNames().filter((name) => !derived.includes(name) && !new RegExp(`\`${name}[(\`]`).test(page))).toEqual(
    [],
  );
});

test.each([
  ["an empty letting has a type at each use", "letting e be [] where sum(e) = 0, and(e), e != [{1}]"],
  ["empty literals take their neighbours' types", "where |{{}, {(1, true)}}| = 2, function() != function(true --> {})"],
  ["a variant's fields come from all its uses", "where [variant {b = 1}, variant {a = true}][1][b] = 1"],
  [
    "a variant literal can precede its type",
    "letting v be variant {b = 1} where exists w : variant {a : bool, b : int(1)} . w = v",
  ],
  ["a member of an empty literal is typed by all its uses", "where forAll s in {} . |s| > 1 /\\ 1 in s"],
  ["an empty set does not hide a function", "letting range be {} where range(function()) = range"],
  ["a relation takes a whole tuple, and bare rows", "where relation((1, 2))((1, 2)), relation(1, 2)(2)"],
  ["locals may be lettings, and give a number", "where {k + x @ letting k be 5 find x : int(2..3)} = 7"],
  [
    "the least value is found inside any domain",
    "where (sum v : variant {a : (bool, matrix indexed by [bool] of int(2..3), set of bool), b : bool} . toInt(dontCare(v))) = 1",
  ],
  ["records compare by name", "where record {b = 1, a = 2} = record {a = 2, b = 1}"],
  ["a variable can share a function's name", "letting max, size be 2 where max([max, 1]) = size"],
  ["a declared function hides a built-in one", "letting pred be function(1 --> 9) where pred(1) = 9"],
  ["an inner name hides an outer one", "letting i be 5 where (sum i : int(1..i) . i) = 3 * i"],
  ["a letting is not captured", "letting k be 1 letting e be ([], k) where forAll k : int(2) . e[2] = 1"],
  ["a set pattern skips other sizes", "where [a + b | {a, b} <- {{1}, {2, 3}, {4, 5, 6}}] = [5]"],
  ["a domain mixes ranges and sets", "where [i | i : int({7, 1}, 3..4)] = [1, 3, 4, 7]"],
  ["an open index domain grows to fit", "where [i | i : int(1..2); int(5..)][6] = 2"],
  ["a whole slice keeps its indices", "where [[1], [2]; int(0..1)][.., 1] = [1, 2; int(0..1)]"],
  ["a constant letting picks a field", "letting two be 1 + 1 where (1, true)[two]"],
  ["a list of conditions is their conjunction", "where [[true], [1 < 2]]"],
  ["a declared permutation is defined throughout", "where forAll p : permutation of int(1..3) . |defined(p)| = 3"],
  ["an attribute finds a part's domain", "where (sum t : (bool, function bool --> bool) . toInt(total(t[2]))) = 8"],
  [
    "a permutation moves only its own type",
    "letting E be new type enum {a, b} where transform([permutation((a, b))], [(1, a)]) = [(1, b)]",
  ],
  ["mixed chains group to the left", "where 100 / 5 * 2 % 7 - 1 - 1 = 3, {1} union {2} - {1} union {3} = {2, 3}"],
])("%s", (_, text) => expect(holds(text)).toBe(true));
