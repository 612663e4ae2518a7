/** Tours and routes that are written as successors get a circuit or routes, which rule out no solution. */
import { expect, test } from "bun:test";
import { cellsOf, cpSatGlobalsOf, flatZincOf, hasGecode, solveOnCpSat, solveOnGecode } from "./solve.ts";

const matrix = (name: string, indices: string, values: string) =>
  `find ${name} : matrix indexed by [int(${indices})] of int(${values})\n`;
const DATA = `letting d be [[(3 * i + j * j) % 5 + 1 | j : int(0..5); int(0..5)] | i : int(0..5); int(0..5)]
  letting w be [1, 2, 1, 1, 2]\n`;
const TOUR = `${DATA}${matrix("next", "1..5", "1..5")}${matrix("at", "1..5", "1..5")}such that allDiff(next),`;
const ROUTES = `${DATA}${matrix("next", "1..4", "0..4")}${matrix("load", "1..4", "1..3")}
  such that alldifferent_except(next, 0),`;
const EACH = "forAll c : int(1..5) .";

const CASES: [name: string, global: string | undefined, text: string][] = [
  ["positions", "circuit", `${TOUR} at[1] = 1, ${EACH} next[c] != 1 -> at[next[c]] = at[c] + 1`],
  ["positions that fall", "circuit", `${TOUR} ${EACH} c = 3 \\/ at[next[c]] < at[c]`],
  ["a clause for each arc", "circuit", `${TOUR} forAll i, j : int(1..5), j > 1 . next[i] = j -> at[j] - at[i] >= 1`],
  ["a fixed arc", "circuit", `${TOUR} next[2] = 4, ${EACH} next[c] = 1 \\/ at[c] + 1 <= at[next[c]]`],
  [
    "towns that may be left out",
    "circuit",
    `${TOUR} ${EACH} next[c] = c -> at[c] = 1, ${EACH} next[c] != c /\\ next[c] != 1 -> at[next[c]] = at[c] + 1`,
  ],
  [
    "a budget",
    "circuit",
    `${TOUR} (sum c : int(1..5) . d[c, next[c]]) <= 14, ${EACH} next[c] != 5 -> at[next[c]] > at[c]`,
  ],
  ["copies of the depot", "routes", `${TOUR} at[4] = 2, at[5] = 3, ${EACH} next[c] <= 3 -> at[next[c]] = at[c] + w[c]`],
  ["loads", "routes", `${ROUTES} forAll c : int(1..4) . next[c] != 0 -> load[next[c]] = load[c] + w[next[c]]`],
  [
    "times",
    "routes",
    `${ROUTES} (sum c : int(1..4) . d[c, next[c]]) <= 11,
      forAll c : int(1..4) . next[c] > 0 -> load[c] + w[c] * d[c, next[c]] / 3 + 1 <= load[next[c]]`,
  ],
  [
    "an amount that need not grow",
    undefined,
    `${ROUTES} forAll c : int(1..4) . next[c] > 0 -> load[c] <= load[next[c]]`,
  ],
  [
    "an excuse",
    undefined,
    `${ROUTES} forAll c : int(1..4) . next[c] = 0 \\/ load[1] + load[2] = 2 \\/ load[c] < load[next[c]]`,
  ],
  [
    "routes that may merge",
    undefined,
    `${
      ROUTES.replace("alldifferent_except(next, 0),", "")
    } forAll c : int(1..4) . next[c] > 0 -> load[c] < load[next[c]]`,
  ],
];

test.each(CASES)("%s: %s", (_, global, text) => {
  expect(cpSatGlobalsOf({ name: "model.eprime", text }).globals).toEqual(global ? [global] : []);
});

// The standard target has no globals, so nothing is recognised for it.
test.skipIf(!hasGecode).each(CASES.filter(([, global]) => global))("%s keeps its solutions", async (_, __, text) => {
  const expected = solveOnGecode(text, "standard").map(cellsOf).sort();
  expect(expected.length).toBeGreaterThan(0);
  expect((await solveOnCpSat(text)).map(cellsOf).sort()).toEqual(expected);
  expect(solveOnGecode(text).map(cellsOf).sort()).toEqual(expected);
});

test("Gecode gets a tour as a circuit", () => {
  expect(flatZincOf(CASES[0][2])).toContain("gecode_circuit(");
});
