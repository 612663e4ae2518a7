/** The finds that local search computes. With nothing else to search, its first state is then the optimum. */
import { expect, test } from "bun:test";
import { Core } from "../../src/ts/core/core.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { bruteForce, loadProblem } from "../random/oracle.ts";
import { audit, reaches, withProblem } from "./support.ts";

const FIXED = "find x : matrix indexed by [int(1..40)] of int(0..1000) such that forAll i : int(1..40) . x[i] = 10 * i";
const row = (name: string, cells: string) => `find ${name} : matrix indexed by [int(1..40)] of ${cells}`;

test.each([
  [
    "a shortfall and an excess",
    `${row("under, over", "int(0..1000)")} such that forAll i : int(1..40) . x[i] + under[i] - over[i] = 200
    minimising sum i : int(1..40) . 3 * under[i] + over[i]`,
    3 * 1900 + 2100,
  ],
  [
    "one slack",
    `${row("s", "int(0..1000)")} such that forAll i : int(1..40) . x[i] + s[i] = 400 minimising sum(s)`,
    7800,
  ],
  ["a greatest end", "find top : int(0..100000) such that forAll i : int(1..40) . top >= x[i] + i minimising top", 440],
  ["a least share", "find low : int(0..100000) such that forAll i : int(1..40) . 3 * low < x[i] maximising low", 3],
  [
    "an indicator with a large factor",
    `${row("boxes", "int(0..99)")} such that forAll i : int(1..40) . x[i] <= 100 * boxes[i] minimising sum(boxes)`,
    100,
  ],
  [
    "an implied flag",
    `${row("late", "bool")} such that forAll i : int(1..40) . x[i] > 250 -> late[i]
    minimising sum i : int(1..40) . toInt(late[i])`,
    15,
  ],
  [
    "a chain of bounds, under a defined total",
    `${row("t", "int(0..100000)")} find total : int(0..900000)
    such that t[1] >= 1, total = sum(t), forAll i : int(2..40) . t[i - 1] + 2 <= t[i] minimising total`,
    1600,
  ],
])("it computes %s", (_, rest, optimum) => {
  expect(reaches(`${FIXED}\n${rest}`, optimum, 0)).toBe(true);
});

/** The nodes would like to form a ring, so one has to give way. */
const tree = (nodes: number, link: string) =>
  `letting Node be domain int(1..${nodes})
  find parent : function (total) Node --> Node
  find depth : matrix indexed by [Node] of int(0..${2 * nodes})
  such that parent(1) = 1, forAll v : Node, v > 1 . ${link}
  minimising sum v : Node, v > 1 . toInt(parent(v) != 2 + (v - 1) % (${nodes} - 1))`;

test.each([
  "depth[v] > depth[parent(v)]",
  "depth[parent(v)] + 1 = depth[v]",
  "(parent(v) != v) /\\ (parent(v) != 1 -> depth[v] >= depth[parent(v)] + 1)",
])("it computes the depths of a tree from %s", (link) => {
  expect(audit(tree(9, link), 400)).toBeUndefined();
  expect(reaches(tree(30, link), 1, 150_000)).toBe(true);
});

test.each([
  ["a slack that the objective rewards", "a + u - v = 2 maximising u + v - a"],
  ["a bound on what is also held up", "u >= a, u + v >= 5, a >= 1 minimising 3 * u + 2 * v"],
  ["bounds in a circle", "u >= v, v >= u, u + a >= 4 minimising u + 2 * v + 4 * a"],
  ["a bound that the domain cannot meet", "u >= 2 * a - 1 maximising 5 * a - u"],
  ["a bound on what must differ", "u >= a, u != v, v <= 0 minimising u + a"],
  ["a bound under a negative factor", "u >= a minimising u * (v - 2)"],
  ["a bound on what another picks", "[u, v; int(0..1)][a % 2] >= 3 - a / 2, u + a >= 2 minimising 2 * u + 3 * v + a"],
  ["a guarded bound on what another picks", "a < 4 -> [u, v; int(1..2)][a] > a minimising 2 * u + v + 4 * (a / 4)"],
  ["a slack that has a bound of its own", "a + u - v = 2, u >= 3 minimising u + v + a"],
])("it keeps the optimum with %s", (_, rest) => {
  const specification = `find a, u, v : int(0..4) such that ${rest}`;
  const core = new Core();
  const values = bruteForce(loadProblem(specification, "", core))!.map(({ objective }) => Number(objective[0]));
  core.close();
  expect(audit(specification, 100)).toBeUndefined();
  expect(reaches(specification, rest.includes("maximising") ? Math.max(...values) : Math.min(...values), 20_000)).toBe(
    true,
  );
});

test("it goes back to searching them when more solutions are wanted", () => {
  const solutions = withProblem("find a : int(1..1) find top : int(1..4) such that top > a", "", (problem) => {
    const search = new LocalSearch(problem, 0);
    const seen = new Set<string>();
    for (let tries = 0; tries < 60; tries++, search.run(1e4)) {
      if (search.hasNews && search.take()) seen.add(String(problem.printSolution("plain", 80)));
    }
    return seen;
  });
  expect(solutions.size).toBe(3);
});
