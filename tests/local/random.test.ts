/** Local search on random specifications: its state against the evaluator, and its answers against brute force. */
import { expect, test } from "bun:test";
import { randomCase, tryLocalSearch } from "../random/local-trial.ts";

const COUNT = 100;

test.each([0, COUNT])("it solves those that have a solution, from seed %d", (first) => {
  const results = Array.from({ length: COUNT }, (_, i) => {
    const { specification, parameters } = randomCase(first + i);
    return { seed: first + i, ...tryLocalSearch(specification, parameters, first + i) };
  });
  expect(results.filter(({ status }) => status === "failed" || status === "missed")).toEqual([]);
  expect(results.filter(({ status }) => status === "optimal").length).toBeGreaterThan(COUNT / 2);
});

test.each([
  [
    "a specialist's guess that breaks an attribute",
    "find f : function (minSize 1) int(1, 7) --> int(-1, 2)\nsuch that !(f(7) >= f(7))",
  ],
  [
    "a look-up of a tuple by an item",
    `find r : relation of (int(-1..0) * int(-1..0))
    find x : int(-1..0)
    such that !([(x, x), (x, 0); int(-1..0)][x] in r)`,
  ],
  [
    "a partition whose label is probed as a time",
    `find p : partition (maxNumParts 1) from int(0..0)
    find x : int(0..2)
    such that !apart(party([x, x][x - 1], catchUndef(p, p)), p)`,
  ],
])("it is not misled by %s", (_, specification) => {
  for (let seed = 1470; seed < 1480; seed++) {
    expect(tryLocalSearch(specification, "", seed)).toEqual({ status: "optimal" });
  }
});
