/** Trees of parents. Each instance has an optimum that can be worked out. */
import { expect, test } from "bun:test";
import { audit, reaches } from "./support.ts";

/**
 * Points on a line, one apart, in a scrambled order, with the root at one end. A parent pays for its farthest child: 3
 * for a distance of up to 4, and 2 for each unit beyond. So the best tree takes steps of 4, and costs 3 for each.
 */
const line = (nodes: number) =>
  `letting n be ${nodes} letting N be domain int(1..n)
  letting at be [((v - 1) * 17) % n | v : N]
  letting cost be [[3 + 2 * max([0, |at[p] - at[v]| - 4]) | v : N] | p : N]
  find d : matrix indexed by [N] of int(0..n)`;
const MATRIX = "find up : matrix indexed by [N] of N such that up[1] = 1";
const DEAREST = "minimising sum p : N . max([cost[p, v] * toInt(up[v] = p) | v : int(2..n)])";
const POWER = "find power : matrix indexed by [N] of int(0..200)";
const PLAIN = `${MATRIX}, forAll v : int(2..n) . d[v] > d[up[v]] ${DEAREST}`;

const WORDINGS = {
  "a matrix of parents": PLAIN,
  "depths that are equal to a sum": `${MATRIX}, d[1] = 0, forAll v : int(2..n) . d[v] = d[up[v]] + 1 ${DEAREST}`,
  "0 for the root's parent": `find up : matrix indexed by [N] of int(0..n) ${POWER}
    such that forAll v : N . (up[v] = 0 <-> v = 1) /\\ (up[v] != 0 -> d[v] > d[up[v]]),
    forAll p, v : N . up[v] = p -> power[p] >= cost[p, v] minimising sum(power)`,
  "a partial function": `find up : function N --> N
    such that forAll v : N . v in defined(up) <-> v != 1, forAll (v, p) in up . d[v] > d[p]
    minimising sum p : N . max([cost[p, v] * toInt(q = p) | (v, q) <- up])`,
  "a power that the parent picks": `${POWER} ${MATRIX},
    forAll v : int(2..n) . d[v] > d[up[v]] /\\ power[up[v]] >= cost[up[v], v] minimising sum(power)`,
};

test.each(Object.entries(WORDINGS))("it finds the best ranges with %s", (_, wording) => {
  expect(audit(`${line(9)} ${wording}`, 200)).toBeUndefined();
  expect(reaches(`${line(61)} ${wording}`, 15 * 3, 60_000)).toBe(true);
});

test.each([
  // Twelve steps of 4, and 12 units more.
  ["depth", "forAll v : N . d[v] <= 12", 12 * 3 + 12 * 2],
  // Twenty parents are needed.
  ["children", "forAll p : N . (sum v : int(2..n) . toInt(up[v] = p)) <= 3", 20 * 3],
])("it finds the best ranges under a limit on %s", (_, limit, optimum) => {
  expect(reaches(`${line(61)} ${PLAIN} such that ${limit}`, optimum, 100_000)).toBe(true);
});

test("it finds a least spanning tree in which no vertex has two children", () => {
  const specification = `${line(61)} ${MATRIX}, forAll v : int(2..n) . d[v] > d[up[v]],
    forAll p : N . (sum v : int(2..n) . toInt(up[v] = p)) <= 1
    minimising sum v : int(2..n) . |at[up[v]] - at[v]|`;
  expect(reaches(specification, 60, 200_000)).toBe(true);
});

test("it finds a least spanning tree of two hops", () => {
  const [nodes, far] = [30, 100];
  const specification = `${line(nodes)} ${MATRIX}, d[1] = 0, forAll v : int(2..n) . d[v] > d[up[v]] /\\ d[v] <= 2
    minimising sum v : int(2..n) . |at[up[v]] - at[v]| + ${far} * toInt(up[v] = 1)`;
  const places = Array.from({ length: nodes - 1 }, (_, i) => i + 1);
  const withHubs = (hubs: number[]): number =>
    places.reduce(
      (sum, at) => sum + (hubs.includes(at) ? at + far : Math.min(...hubs.map((h) => Math.abs(h - at)))),
      0,
    );
  // A third hub would cost more than it could save.
  const optimum = Math.min(...places.flatMap((one) => places.map((other) => withHubs([one, other]))));
  expect(reaches(specification, optimum, 100_000)).toBe(true);
});
