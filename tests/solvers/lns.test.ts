/** Neighbourhood search: its parts, on each kind of structure, and the engine as a user meets it. */
import { expect, test } from "bun:test";
import { randomSource } from "../../src/ts/pipeline/random.ts";
import { neighbourhoodsOf } from "../../src/ts/solvers/lns/neighbourhoods.ts";
import { optimisingCase, tryNeighbourhoodSearch, Walkthrough } from "../random/lns-trial.ts";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const list = (count: number, at: (i: number) => unknown) => `[${Array.from({ length: count }, (_, i) => at(i + 1))}]`;

const TASKS = `
  letting T be domain int(1..18)
  letting length be [2 + (t * 7) % 5 | t : T]
  find start : matrix indexed by [T] of int(0..200)`;
const IN_TURN = `letting start be ${list(18, (t) => 7 * (18 - t))}`;
const LATENESS = "minimising sum t : T . max([0, start[t] + length[t] - 3 * t])";

const CASES: Record<string, [specification: string, start: string, neighbourhood: string]> = {
  "a resource, and a makespan that is only bounded": [
    `${TASKS} find finish : int(0..300)
     such that cumulative(start, length, [1 + t % 3 | t : T], 4), forAll t : T . start[t] + length[t] <= finish
     minimising finish`,
    `${IN_TURN} letting finish be 130`,
    "a window of time",
  ],
  "machines with set-up times": [
    `${TASKS} such that forAll a, b : T, a < b /\\ a % 3 = b % 3 .
       start[a] + length[a] + a % 2 <= start[b] \\/ start[b] + length[b] + b % 2 <= start[a] ${LATENESS}`,
    IN_TURN,
    "a window and the next tasks",
  ],
  "a choice of machine": [
    `${TASKS} find on : matrix indexed by [T] of int(1..3)
     such that forAll m : int(1..3) . disjunctive(start, [length[t] * toInt(on[t] = m) | t : T]) ${LATENESS}`,
    `${IN_TURN} letting on be ${list(18, () => 1)}`,
    "a window of time",
  ],
  "a roster with slacks": [
    `find works : matrix indexed by [int(1..8), int(1..10)] of int(0..1)
     find short : matrix indexed by [int(1..10)] of int(0..8)
     such that forAll p : int(1..8) . sum(works[p, ..]) <= 5, forAll d : int(1..10) . sum(works[.., d]) + short[d] >= 5
     minimising sum d : int(1..10) . d * short[d]`,
    `letting works be ${list(8, () => list(10, () => 0))} letting short be ${list(10, () => 5)}`,
    "adjacent slices of [8,10] along 2",
  ],
  "a tour": [
    `find tour : sequence (size 16, injective) of int(1..16)
     letting gap be [[|(a * 7) % 17 - (b * 7) % 17| | b : int(1..16)] | a : int(1..16)]
     minimising gap[tour(16), tour(1)] + sum i : int(2..16) . gap[tour(i - 1), tour(i)]`,
    `letting tour be sequence(${list(16, (i) => i).slice(1, -1)})`,
    "stretches of routes",
  ],
};

test.each(Object.keys(CASES))("%s: parts are small, and repairs keep a solution and improve it", (name) => {
  const [specification, start, wanted] = CASES[name];
  const walk = new Walkthrough(specification, "", start);
  const { repairs, search } = walk;
  const sizeOf = (pieces: readonly Uint8Array[]) => pieces.reduce((sum, piece) => sum + piece.length, 0);
  const neighbourhood = neighbourhoodsOf(repairs, randomSource(1)).find(({ name }) => name === wanted)!;
  const whole = sizeOf(repairs.open({ free: repairs.layout.sources }).pieces);
  expect(sizeOf(repairs.open(neighbourhood.choose(2)).pieces)).toBeLessThan(whole);
  const [first] = walk.objective();
  // Each neighbourhood has the first turns in order, so none of these is the whole.
  for (let turn = 0; turn < 6; turn++) {
    search.step();
    expect(walk.objective()).toEqual([repairs.cost!]);
  }
  expect(repairs.cost).toBeLessThan(first);
  walk.close();
});

test("values that break a constraint are not adopted", () => {
  const [specification] = CASES["a resource, and a makespan that is only bounded"];
  const crowded = `letting start be ${list(18, () => 0)} letting finish be 130`;
  expect(() => new Walkthrough(specification, "", crowded)).toThrow("the model refused a solution");
});

test("random specifications end at their optima", () => {
  const verdicts = Array.from({ length: 20 }, (_, seed) => {
    const { specification, parameters } = optimisingCase(seed);
    return tryNeighbourhoodSearch(specification, parameters, seed);
  });
  expect(verdicts.filter((verdict) => !/^(improved|agreed|skipped)$/.test(verdict))).toEqual([]);
  expect(verdicts).toContain("improved");
});

test("--solver=lns reaches an optimum without calling it one, and needs an objective", () => {
  const finds = "find x : matrix indexed by [int(1..6)] of int(1..9) such that allDiff(x)";
  const here = workspace({ "best.essence": `${finds} minimising sum(x)`, "any.essence": finds });
  expect(here.ok("solve best.essence --solver=lns --threads=1")).toMatch(/not proven optimal\. Objective value: 21\b/);
  expect(here.json("conjure-output/model000001.stats.json")).not.toHaveProperty("bound");
  expect(here.refused("solve any.essence --solver=lns -o other")).toContain("needs an objective");
});
