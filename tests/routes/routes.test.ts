/** Routes are found however they are written, and their search is as good as brute force. ROUTE_SEEDS=50 tries more. */
import { expect, test } from "bun:test";
import { Core } from "../../src/ts/core/core.ts";
import { check } from "../../src/ts/library.ts";
import { analyseInstance } from "../../src/ts/pipeline/structure.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { loadProblem } from "../random/oracle.ts";
import { optimumOf } from "./optimum.ts";
import { type Instance, makeInstance, PHRASINGS, specificationOf } from "./phrasings.ts";

const SEEDS = Number(process.env.ROUTE_SEEDS ?? 1);
/** Less than the general search ever waits for, so that what is found is the specialist's own. */
const WORK = 400_000;

function instanceOf(n: number, seed: number): Instance {
  let state = 7919 * seed;
  return makeInstance(n, (below) => (state = state * 48_271 % 2_147_483_647) % below, seed % 2 === 0);
}

function search(specification: string, work: number): { specialists: readonly string[]; objective?: number[] } {
  const core = new Core("local");
  try {
    const problem = loadProblem(specification, "", core);
    const local = new LocalSearch(problem, 1);
    local.run(work);
    if (!local.hasNews || !local.take()) return { specialists: local.specialists };
    problem.validate();
    return { specialists: local.specialists, objective: problem.objective()?.map(Number) };
  } finally {
    core.close();
  }
}

const optima = new Map<string, number[] | undefined>();

for (const phrasing of PHRASINGS) {
  test(`${phrasing.problem}, as ${phrasing.name}`, () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const instance = instanceOf(6, seed);
      const key = `${phrasing.problem} ${seed}`;
      if (!optima.has(key)) optima.set(key, optimumOf(phrasing.problem, instance));
      const { specialists, objective } = search(specificationOf(phrasing, instance), 5 * WORK);
      expect(specialists).toContain("routes");
      expect({ seed, objective }).toEqual({ seed, objective: optima.get(key) });
    }
  });
}

test("every phrasing of a larger fleet has its first routes from the tables", () => {
  const instance = instanceOf(24, 3);
  for (const phrasing of PHRASINGS.filter(({ problem }) => /^(deliveries|time windows|pickups)/.test(problem))) {
    const { objective } = search(specificationOf(phrasing, instance), 1);
    expect([phrasing.name, objective?.length]).toEqual([phrasing.name, 1]);
  }
});

test.each([["both ways alike", 0], ["dearer one way", 1]])("a long tour of a ring, %s, goes round it", (_, extra) => {
  const ring = `letting at be [(i * 37) % 101 | i : int(1..101)]
    letting ahead be [[(at[b] - at[a]) % 101 | b : int(1..101)] | a : int(1..101)]
    letting d be [[min([ahead[a, b], (1 + ${extra}) * ahead[b, a]]) | b : int(1..101)] | a : int(1..101)]
    find t : sequence (size 101, injective) of int(1..101)
    minimising sum i : int(1..101) . d[t(i), t(i % 101 + 1)]`;
  expect(search(ring, WORK).objective).toEqual([101]);
});

test("times are derived, and the route has its line and its size", () => {
  const instance = instanceOf(12, 1);
  const specification = specificationOf(PHRASINGS.find(({ problem }) => problem === "time windows")!, instance);
  const line = specification.split("\n").findIndex((text) => text.startsWith("find routes")) + 1;
  const { structures } = analyseInstance(check(specification));
  expect(structures.filter(({ kind }) => kind === "route")).toEqual([{ kind: "route", line, size: 12 }]);
  expect(structures.map(({ kind }) => kind)).toContain("derived");
});

test.each([
  ["a linear assignment", "find to : function (bijective) P --> P\nminimising sum i : P . d[i, to(i)]"],
  [
    "a quadratic assignment",
    "find at : function (bijective) P --> P\nminimising sum i, j : P . q[i] * q[j] * d[at(i), at(j)]",
  ],
  [
    "a linear ordering",
    "find at : function (bijective) P --> P\nminimising sum i, j : P . toInt(at(i) < at(j)) * d[i, j]",
  ],
  [
    "a tree with depths",
    `find parent : function (total) C --> P
    find depth : function (total) P --> P
    such that forAll c : C . depth(c) = depth(parent(c)) + 1
    minimising sum c : C . d[c, parent(c)]`,
  ],
  [
    "a tree of arcs",
    `find x : matrix indexed by [P, P] of bool
    find depth : matrix indexed by [P] of P
    such that forAll c : C . 1 = sum i : P . toInt(x[i, c]), forAll i, j : P . x[i, j] -> depth[j] > depth[i]
    minimising sum i, j : P . toInt(x[i, j]) * d[i, j]`,
  ],
  [
    "a roster that pays for changes",
    `find shift : matrix indexed by [V, C] of int(0..3)
    such that forAll day : C . forAll s : int(1..2) . exists v : V . shift[v, day] = s
    minimising sum v : V . sum day : int(2..n) . d[shift[v, day - 1], shift[v, day]]`,
  ],
  [
    "bins as sequences",
    `find bins : set (maxSize n) of sequence (minSize 1, maxSize n) of C
    such that allDiff([c | b <- bins, (_, c) <- b]), n = sum b in bins . |b|,
      forAll b in bins . cap >= sum (_, c) in b . q[c]
    minimising |bins|`,
  ],
])("%s is no route", (_, text) => {
  const { structures } = analyseInstance(check(specificationOf({ text }, instanceOf(10, 1))));
  expect(structures.map(({ kind }) => kind)).not.toContain("route");
});
