/** Each recogniser that works on the network fires, on several phrasings. `random.test.ts` checks what they mean. */
import { expect, test } from "bun:test";
import { flatten } from "../../src/ts/pipeline/flatten.ts";
import { flatZincOf } from "./solve.ts";

const row = (size: number, values = `1..${size}`) => `find x : matrix indexed by [int(1..${size})] of int(${values})\n`;
const table = (size: number) => `letting d be [[(7 * i + j * j) % 23 | j : int(1..${size})] | i : int(1..${size})]\n`;
const SIX = `${table(6)}${row(6)}letting w be [3, 5, 2, 4, 4, 1]\n`;

test.each([
  ["gecode_circuit", "allDiff(x) minimising d[x[6], x[1]] + sum i : int(2..6) . d[x[i - 1], x[i]]"],
  ["gecode_circuit", "allDiff(x), x[1] = 1 minimising sum i : int(1..6) . d[x[i], x[i % 6 + 1]]"],
  ["gecode_circuit", "allDiff(x), (sum i : int(1..5) . |(x[i] - x[i + 1])|) >= 14"],
  ["gecode_circuit", "allDiff(x), forAll i : int(1..5) . d[x[i], x[i + 1]] > 5"],
  ["all_different_int", "forAll i, j : int(1..6), i < j . x[i] != x[j]"],
  ["all_different_int", "forAll i, j : int(1..6) . i != j -> !(x[i] + i = x[j] + j)"],
  ["count", "(sum i : int(1..6) . toInt(x[i] = 3)) = 2"],
  ["count", "4 - sum([toInt(3 = v) | v <- x]) = 2"],
  ["gecode_precede", "x[1] <= 1, forAll i : int(2..6) . x[i] <= 1 + max([x[j] | j : int(1..i - 1)])"],
  ["gecode_precede", "x[1] = 1, forAll i : int(1..5) . max([x[j] | j : int(1..i)]) > x[i + 1] - 2"],
  ["gecode_bin_packing_load", "forAll b : int(1..6) . (sum i : int(1..6) . w[i] * toInt(x[i] = b)) <= 7"],
  ["gecode_bin_packing_load", "and([8 > sum([toInt(b = x[i]) * w[i] | i : int(1..6)]) | b : int(1..6)])"],
])("%s comes of %s", (global, constraints) => {
  expect(flatZincOf(`${SIX}such that ${constraints}`)).toContain(`constraint ${global}(`);
});

test("a tour of many towns is still a tour", () => {
  const legs = "d[x[600], x[1]] + sum i : int(2..600) . d[x[i - 1], x[i]]";
  expect(flatZincOf(`${table(600)}${row(600)}such that allDiff(x) minimising ${legs}`)).toContain("gecode_circuit(");
});

test("a tour that is too large for its arcs says so", () => {
  const text = `${row(2600)}such that allDiff(x) minimising sum i : int(2..2600) . |(x[i - 1] - x[i])|`;
  expect(flatten({ name: "model.eprime", text }, undefined, "gecode").remarks.notes).toEqual([
    "A sequence of 2600 values is too large for Gecode to be given it as a tour, so it may be slow.",
  ]);
});
