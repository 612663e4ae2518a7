/** The searches for assignments, covers and sites. `ASSIGNMENT_SEEDS=50` tries more random instances of each kind. */
import { expect, test } from "bun:test";
import process from "node:process";
import { Core } from "../../src/ts/core/core.ts";
import type { Problem } from "../../src/ts/pipeline/problem.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { bruteForce, loadProblem } from "../random/oracle.ts";
import { ANNEALING, caseOf, INTERCHANGE, KIND_NAMES, TABU, WEIGHTING } from "./phrasings.ts";

const SEEDS = Number(process.env.ASSIGNMENT_SEEDS ?? 1);
const METHODS = [ANNEALING, INTERCHANGE, TABU, WEIGHTING];
const TURN = 100_000;

function withProblem<T>(specification: string, part: "local" | "solving", use: (problem: Problem) => T): T {
  const core = new Core(part);
  try {
    return use(loadProblem(specification, "", core));
  } finally {
    core.close();
  }
}

/** Searches until the objective is as wanted, or for that many turns. The evaluator must refuse nothing. */
function solve(specification: string, wanted: number | undefined, turns: number) {
  return withProblem(specification, "local", (problem) => {
    const search = new LocalSearch(problem, 1);
    let objective: number | undefined;
    for (let turn = 0; turn < turns && (objective === undefined || objective !== wanted); turn++) {
      search.run(TURN);
      if (!search.hasNews) continue;
      expect(search.take(), specification).toBe(true);
      problem.validate();
      objective = Number(problem.objective()?.[0] ?? 0);
    }
    return { method: search.specialists.find((name) => METHODS.includes(name)), objective };
  });
}

test.each(KIND_NAMES)("every phrasing of %s gets its method, which finds what brute force does", (kind) => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { phrasings, method } = caseOf(kind, seed);
    const all = withProblem(phrasings[0], "solving", bruteForce)!.map(({ objective }) => Number(objective[0]));
    const best = phrasings[0].includes("maximising") ? Math.max : Math.min;
    const objective = all.length > 0 ? all.reduce((a, b) => best(a, b)) : undefined;
    for (const phrasing of phrasings) expect(solve(phrasing, objective, 20), phrasing).toEqual({ method, objective });
  }
});

test.each([
  [
    "a partition",
    `find bins : partition from I
    such that forAll bin in parts(bins) . 150 >= sum i in bin . size[i]
    minimising |parts(bins)|`,
  ],
  [
    "a function",
    `find bin : function (total) I --> I
    such that forAll b : I . 150 >= sum i : I . size[i] * toInt(b = bin(i))
    minimising |range(bin)|`,
  ],
])("two thousand items in %s are packed in the first turn", (_, bins) => {
  const data = "letting I be domain int(1..2000)\nletting size be [20 + (i * i * 31) % 81 | i : I]\n";
  const { method, objective } = solve(data + bins, undefined, 1);
  expect(method).toBe(TABU);
  expect(objective).toBeLessThan(900);
});

test("a hidden colouring is found", () => {
  const specification = `letting V be domain int(1..90)
    find colour : function (total) V --> V
    such that forAll a, b : V, a < b /\\ a % 5 != b % 5 /\\ (a * a * 7 + b * b * b + a * b) % 11 < 3 . colour(a) != colour(b)
    such that allDiff([colour(a) | a : int(1..5)])
    minimising |range(colour)|`;
  expect(solve(specification, 5, 400)).toEqual({ method: TABU, objective: 5 });
});

test.each([
  [
    "a side constraint on each part",
    `find bins : partition from int(1..12)
    such that forAll bin in parts(bins) . 26 >= sum i in bin . i
    such that forAll bin in parts(bins) . |toSet([i % 3 | i <- bin])| <= 1
    minimising |parts(bins)|`,
    TABU,
    4,
  ],
  [
    "a cover in which each row names its column",
    `find by : function (total) int(0..29) --> int(0..29)
    such that forAll r : int(0..29) . (by(r) - r) % 30 <= 2, !(0 in range(by) /\\ 3 in range(by))
    minimising sum c in range(by) . 2 + toInt(c % 3 != 0)`,
    WEIGHTING,
    24,
  ],
  [
    "bins as a set of sets",
    `find bins : set of set of int(1..12)
    such that forAll i : int(1..12) . exists bin in bins . i in bin, forAll bin in bins . 26 >= sum i in bin . i
    minimising |bins|`,
    TABU,
    3,
  ],
  [
    "an independent set",
    `find s : set of int(0..20)
    such that forAll i : int(0..20) . !(i in s /\\ (i + 1) % 21 in s)
    maximising |s|`,
    WEIGHTING,
    10,
  ],
  [
    "frequencies that keep their distance",
    `find f : matrix indexed by [int(1..6)] of int(1..40)
    such that forAll a, b : int(1..6), a < b . |f[a] - f[b]| > 2
    minimising max(f)`,
    TABU,
    16,
  ],
  [
    "sites with capacities",
    `find site : function (total) int(1..12) --> int(1..6)
    such that forAll s : int(1..6) . |preImage(site, s)| <= 4
    minimising (sum s in range(site) . 100 + s) + sum c : int(1..12) . toInt(site(c) <= 3) * 2`,
    ANNEALING,
    315,
  ],
  [
    "open sites with capacities",
    `find site : function (total) int(1..12) --> int(1..6)
    find open : set of int(1..6)
    such that open = range(site), forAll s in open . |preImage(site, s)| <= 4
    minimising (sum s in open . 100 + s) + sum c : int(1..12) . toInt(site(c) <= 3) * 2`,
    ANNEALING,
    315,
  ],
])("it solves %s", (_, specification, method, objective) => {
  expect(solve(specification, objective, 20)).toEqual({ method, objective });
});

test.each([
  ["a reward", "", "(sum (i, v) in x . i) - 9 * toInt(x(1, 1) /\\ x(1, 2))", 2],
  ["a least load", "such that forAll v : V . |x(_, v)| >= 2", "sum (i, v) in x . i", 12],
  ["an implication", "such that forAll v : V . x(1, v) -> x(1, v % 3 + 1)", "sum (i, v) in x . i", 12],
  ["a count", "such that |x| = 5", "sum (i, v) in x . i", 11],
])("items keep room for a second value that %s calls for", (_, constraint, cost, objective) => {
  const specification = `letting I be domain int(1..4)\nletting V be domain int(1..3)
    find x : relation of (I * V)
    such that forAll i : I . exists v : V . x(i, v)
    ${constraint}
    minimising ${cost}`;
  expect(solve(specification, objective, 2).objective).toBe(objective);
});

test.each([
  [
    "arithmetic on the values",
    `find m : matrix indexed by [int(1..9)] of int(1..9)
    such that allDiff(m), forAll r : int(0..2) . m[3 * r + 1] + m[3 * r + 2] + m[3 * r + 3] = 15`,
  ],
  ["a set of sets", "find s : set (size 3) of set (size 2) of int(1..5)\nminimising sum t in s . max(t)"],
  [
    "blocks that cover pairs",
    `find blocks : set of set (maxSize 3) of int(1..7)
    such that forAll a, b : int(1..7), a < b . exists block in blocks . {a, b} subsetEq block
    minimising |blocks|`,
  ],
  [
    "a roster of flags that add up to whether a day is worked",
    `letting N be domain int(1..8)\nletting D be domain int(1..14)\nletting S be domain int(1..6)
    find x : matrix indexed by [N, D, S] of int(0..1)
    find works : matrix indexed by [N, D] of int(0..1)
    such that forAll n : N . forAll d : D . works[n, d] = sum(x[n, d, ..]),
      forAll n : N . forAll d : int(1..11) . 3 >= sum e : int(d..d + 3) . works[n, e],
      forAll n : N . forAll d : int(1..12) . works[n, d] + works[n, d + 2] >= works[n, d + 1]
    minimising sum d : D . sum s : S . sum n : N . toInt(n = s) * (1 - x[n, d, s])`,
  ],
  ["quantities", "find x, y : int(0..100000)\nsuch that x + 2 * y >= 77\nminimising 3 * x + 5 * y"],
  ["a transitive relation", "find r : relation (transitive) of (int(1..4) * int(1..4))\nmaximising |r|"],
  [
    "pairs of parts",
    `find p : partition from int(1..6)
    minimising sum a, b in parts(p) . |a| * |b| * toInt(min(a) < min(b))`,
  ],
])("it leaves %s to the general search", (_, specification) => {
  expect(withProblem(specification, "local", (problem) => new LocalSearch(problem, 1).specialists)).toEqual([]);
});

test.each(KIND_NAMES)("it goes on from another's solution of %s", (kind) => {
  for (const phrasing of caseOf(kind, 1).phrasings.slice(-2)) {
    const first = withProblem(phrasing, "local", (problem) => {
      const search = new LocalSearch(problem, 2);
      search.run(TURN);
      search.take();
      return { bytes: problem.printSolution("plain", 80), objective: problem.objective() };
    });
    withProblem(phrasing, "local", (problem) => {
      const search = new LocalSearch(problem, 3);
      problem.setSolution({ name: "solution", bytes: first.bytes });
      search.adopt();
      search.run(3 * TURN);
      if (!search.hasNews) return;
      expect(search.take()).toBe(true);
      expect(problem.objective()).not.toEqual(first.objective);
    });
  }
});
