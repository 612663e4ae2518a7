/** The meaning of each operator, as facts about constants. */
import { describe, expect, test } from "bun:test";
import { Core } from "../../src/ts/core/core.ts";
import { bruteForce, loadProblem } from "../random/oracle.ts";

const core = new Core();
const TYPES = "letting E be new type enum {a, b, c}\n";

function holds(condition: string): boolean {
  return bruteForce(loadProblem(`${TYPES}such that ${condition}`, "", core))!.length === 1;
}

/** A fact a line. */
const FACTS = {
  arithmetic: `
    -7 / 2 = -4 /\\ -7 % 2 = 1 /\\ 7 % -2 = -1 /\\ 7 / -2 = -4 /\\ -6 / -3 = 2
    0 ** 0 = 1 /\\ (-2) ** 3 = -8 /\\ 2 ** 61 = 2305843009213693952 /\\ (-1) ** 1000000000001 = -1
    factorial(5) = 120 /\\ factorial(-3) = 1 /\\ |3 - 8| = 5 /\\ toInt(true) = 1
    sum([i | i : int(1..0)]) = 0 /\\ product([2, 3, 4]) = 24 /\\ min({4, 2}) = 2 /\\ max(1, 5) = 5
    succ(a) = b /\\ max(\`E\`) = c /\\ min(\`int(3, 7..9)\`) = 3
    xor([true, true, true]) /\\ !xor([true, true]) /\\ (false -> false) /\\ (false <-> false)`,
  undefinedness: `
    !(1 / 0 = 1) /\\ !(1 / 0 != 1) /\\ !(1 % 0 = 0) /\\ !(2 ** -1 = 0) /\\ !(succ(c) = c) /\\ !(succ(c) != c)
    !(1 in {1, 1 / 0}) /\\ !([1, 1 / 0][1] = 1) /\\ !(min([i | i : int(1..0)]) >= 0)
    [true][2] = false /\\ toInt(function(1 --> true)(2)) = 0
    !(exists i : int(0..1) . exists j : int(1..1 / 0) . true)
    !or([true | i : int(0..1), j : int(1..1 / (1 - i))])
    !and([true | i <- [1, 1 / 0]]) /\\ sum([1 / i | i : int(0..1), i > 0]) = 1
    exists i : int(0..1) . 1 / i = 1
    catchUndef(1 / 0, 7) = 7 /\\ catchUndef(4 / 2, 1 / 0) = 2
    !(|function(1 --> 1, 1 --> 2)| >= 0) /\\ !(|partition({1, 2}, {2})| >= 0) /\\ !(|permutation((1, 2), (2, 3))| >= 0)
    !((variant {l = 1} : \`variant {l : int, r : int}\`)[r] = 1)`,
  generators: `
    [x | x <- mset(2, 1, 2)] = [1, 2, 2] /\\ [x | x <- sequence(5, 4)] = [(1, 5), (2, 4)]
    [(x, y) | {x, y} <- powerSet({1, 2, 3})] = [(1, 2), (1, 3), (2, 3)]
    [i | i : int(5, 1..2, 2..3)] = [1, 2, 3, 5] /\\ [i | i : int({3, 1})] = [1, 3]
    [s | s : set of int(1..2)] = [{1, 2}, {1}, {2}, {}]
    (sum s subsetEq {1, 2, 3} . |s|) = 12 /\\ [y | x : int(1..2), letting y be x * x] = [1, 4]
    {x * x = 9 @ find x : int(1..3)} /\\ {x @ find x : int(1..3) such that x * x = 4} = 2`,
  orders: `
    [1, 2] <lex [1, 2, 0] /\\ [1, 3] >lex [1, 2, 9] /\\ [1] <=lex [1] /\\ !([1] <lex [1])
    {1, 2} .< {1} /\\ {1} .< {2} /\\ mset(1, 1) .< mset(1, 2) /\\ (1, 2) .< (2, 1)
    {1} ~< {1, 2} /\\ {2} ~< {1} /\\ {{2}} ~> {{1}} /\\ sequence(1) ~< sequence(1, 0) /\\ [1, 2] ~< [2, 1]`,
  matrices: `
    [7, 8; int(0..1)][0] = 7 /\\ [7, 8; int(0..1)] != [7, 8] /\\ [7, 8; int(2, 5)][5] = 8 /\\ [7, 8; bool][true] = 8
    [1, 2, 3, 4][2..3] = [2, 3] /\\ [[1, 2], [3, 4]][.., 2] = [2, 4] /\\ flatten([[1], [2, 3]]) = [1, 2, 3]
    elementId([5, 6], 2) = 6 /\\ elementId([5, 6], 3) = 3 /\\ hist([3, 1, 3]) = [(1, 1), (3, 2)]
    allDiff([{1}, {2}]) /\\ !allDiff([1, 2, 1]) /\\ alldifferent_except([0, 0, 1], 0) /\\ !alldifferent_except([1, 1], 0)
    gcc([1, 1, 2], [1, 3], [2, 0]) /\\ atleast([1, 1], [1], [1]) /\\ !atmost([1, 1], [1], [1]) /\\ !gcc([1], [1], [1, 1])
    table([1, 2], [[2, 1], [1, 2]]) /\\ !table([1, 1], [[2, 1], [1, 2]])`,
  schedules: `
    disjunctive([0, 2], [2, 3]) /\\ !disjunctive([0, 1], [2, 3]) /\\ disjunctive([0, 1, 1], [2, 0, -1]) /\\ !disjunctive([0], [1, 1])
    cumulative([0, 2, 1], [2, 2, 2], [2, 2, 1], 3) /\\ !cumulative([0, 1], [2, 2], [2, 2], 3) /\\ cumulative([0], [0], [9], 0)
    !cumulative([0], [0], [0], -1) /\\ !cumulative([0, 0], [2, 1], [3, -2], 2) /\\ cumulative([0, 0], [1, 2], [3, -2], 1)
    !cumulative([0 | i : int(1..8)], [1 | i : int(1..8)], [2 ** 61 | i : int(1..8)], 5) /\\ !disjunctive([1 / 0], [0])`,
  conditionals: `
    if(1 < 2, 3, 1 / 0) = 3 /\\ if(1 > 2, 1 / 0, 4) = 4 /\\ !(if(true, 1 / 0, 4) = 4) /\\ if(1 / 0 = 1, a, b) = b
    if(true, {1}, {}) = {1} /\\ if(false, [1], [2, 3]) = [2, 3] /\\ if(false, false, true)`,
  collections: `
    {1, 2} union {2, 3} = {1, 2, 3} /\\ {1, 2} intersect {2, 3} = {2} /\\ {1, 2} - {2, 3} = {1}
    mset(1, 1, 2) union mset(1, 3) = mset(1, 1, 2, 3) /\\ mset(1, 1) intersect mset(1) = mset(1) /\\ mset(1, 1) - mset(1, 2) = mset(1)
    mset(1) subset mset(1, 1) /\\ !(mset(1, 1) subsetEq mset(1, 2)) /\\ !({1} subset {1}) /\\ freq(mset(1, 1), 1) = 2
    function(1 --> 2) union function(2 --> 2) = function(1 --> 2, 2 --> 2) /\\ !(|function(1 --> 2) union function(1 --> 3)| >= 0)
    relation((1, 2), (1, 3), (2, 2))(1, _) = relation(tuple(2), tuple(3)) /\\ |relation((1, 2), (1, 3), (2, 2))(_, 2)| = 2
    together({1, 2}, partition({1, 2}, {3})) /\\ apart({1, 3}, partition({1, 2}, {3})) /\\ !apart({1, 4}, partition({1}, {3}))
    party(1, partition({1, 2}, {3})) = {1, 2} /\\ |partition({1, 2}, {3})| = 3 /\\ participants(partition({2}, {1})) = {1, 2}`,
  mappings: `
    defined(function(4 --> a, 2 --> a)) = {2, 4} /\\ range(sequence(3, 3)) = {3} /\\ preImage(sequence(3, 1, 3), 3) = {1, 3}
    imageSet(function(1 --> 2), 1) = {2} /\\ restrict(function(1 --> 2, 5 --> 6), \`int(1..4)\`) = function(1 --> 2)
    inverse(function(1 --> a), function(a --> 1)) /\\ !inverse(function(1 --> a, 2 --> a), function(a --> 1))
    sequence(1, 3) subsequence sequence(1, 2, 3) /\\ !(sequence(1, 3) substring sequence(1, 2, 3))
    image(permutation((1, 2)), 3) = 3 /\\ compose(permutation((1, 2)), permutation((2, 3))) = permutation((1, 2, 3))
    permInverse(permutation((1, 2, 3))) = permutation((3, 2, 1))
    transform([permutation((a, b))], ({a}, [1, 2, 3; E], function(a --> 1))) = ({b}, [2, 1, 3; E], function(b --> 1))`,
};

describe.each(Object.entries(FACTS))("%s", (_, facts) => {
  test.each(facts.trim().split(/\n\s*/))("%s", (fact) => {
    expect([holds(fact), holds(`!(${fact})`)]).toEqual([true, false]);
  });
});

test.each(["2 ** 62", "factorial(21)", "3037000500 * 3037000500", "sum([2 ** 61, 2 ** 61])"])(
  "%s overflows",
  (value) => {
    expect(() => holds(`${value} > 0`)).toThrow(/overflow|62 bits/);
  },
);

/** The counts are those of the combinatorial sequences. */
const SIZES: Record<string, number> = {
  "set (size 2) of int(1..40)": 780,
  "mset (maxSize 3, minOccur 2) of int(1..3)": 7,
  "mset (maxOccur 2) of E": 27,
  "mset (size 3) of int(1..4)": 20,
  "function E --> bool": 27,
  "function (total, surjective) int(1..4) --> E": 36,
  "function (injective, size 2) E --> int(1..4)": 36,
  "function (bijective) E --> bool": 6,
  "sequence (injective) of E": 16,
  "sequence (minSize 1, maxSize 3) of bool": 14,
  "partition from int(1..6)": 203,
  "partition (numParts 3) from int(1..6)": 90,
  "partition (regular) from int(1..6)": 27,
  "partition (maxPartSize 2) from int(1..6)": 76,
  "partition from int(1..0)": 1,
  "permutation of int(1..6)": 720,
  "permutation (numMoved 5) of int(1..5)": 44,
  "relation (transitive) of (E * E)": 171,
  "relation (partialOrder) of (E * E)": 19,
  "relation (strictPartialOrder) of (E * E)": 19,
  "relation (preOrder) of (E * E)": 29,
  "relation (weakOrder) of (E * E)": 13,
  "relation (linearOrder) of (E * E)": 6,
  "relation (equivalence) of (E * E)": 5,
  "relation (Euclidean) of (E * E)": 39,
  "relation (total) of (E * E)": 27,
  "relation (connex) of (E * E)": 216,
  "relation (aSymmetric) of (E * E)": 27,
  "relation (antiSymmetric) of (E * E)": 216,
  "relation (symmetric, irreflexive) of (E * E)": 8,
  "relation (coreflexive) of (E * E)": 8,
  "relation (leftTotal) of (E * bool)": 27,
  "relation (rightTotal) of (E * bool)": 49,
  "matrix indexed by [bool] of variant {l : E, r : tuple (bool, bool)}": 49,
  "matrix indexed by [int(1..0)] of int(1..0)": 1,
};

test.each(Object.entries(SIZES))("%s has %d values, which ascend", (domain, size) => {
  const values = `[x | x : ${domain}]`;
  expect(holds(`|\`${domain}\`| = ${size}, |${values}| = ${size}`)).toBe(true);
  expect(holds(`forAll i : int(2..${size}) . ${values}[i - 1] .< ${values}[i]`)).toBe(true);
});

test("a large domain is counted without being listed", () => {
  expect(holds("|`set (size 30) of int(1..60)`| = 118264581564861424")).toBe(true);
});
