/** The solutions of a generated specification are exactly the valid instances. */
import { expect, test } from "bun:test";
import { Model } from "../../src/ts/pipeline/model.ts";
import { readInput } from "../../src/ts/run/files.ts";
import { GECODE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();

// Each count is worked out from the givens, for n = 1 and then n = 2.
test.each([
  ["given k : int(n..2 * n) where k != 3", 2 + 2],
  ["given s : set (size n) of int(1..n + 1)", 2 + 3],
  ["given f : function (total, bijective) int(1..n) --> int(1..n)", 1 + 2],
  ["letting D be domain int(1..n) given m : matrix indexed by [D, D] of bool where m[1, n], or(flatten(m))", 1 + 8],
  ["given r : relation (equivalence) of (int(1..n) * int(1..n))", 1 + 2],
  ["given q : sequence (maxSize n) of (bool, int(n))", 3 + 7],
  ["given v : variant {a : int(1..n), b : bool}", 3 + 4],
  ["given p : permutation of int(1..n + 1)", 2 + 6],
  ["given p : partition (regular, maxNumParts n) from int(1..2 * n)", 1 + 4],
  ["given k : int where 0 < k, k <= n", 1 + 2],
  ["given k : int(n..)", 2 + 1, "--MAXINT=2"],
  ["given E new type enum given e : E", 2 + 2, "--MAXINT=2"],
])("%s", (givens, count, bounds = "") => {
  const here = workspace({ "a.essence": `given n : int(1..2) ${givens} find x : int(1..n)` });
  here.ok(`parameter-generator a.essence --essence-out=g.essence ${bounds}`);
  here.ok(`solve g.essence ${GECODE} --number-of-solutions=all -o instances --copy-solutions=off`);
  const instances = here.list("instances", ".solution");
  expect(instances).toHaveLength(count);
  here.ok("modelling a.essence -ac");
  const model = new Model(readInput(here.path("conjure-output/model000001.eprime")));
  for (const instance of instances) {
    expect(model.translateParameters(readInput(here.path(`instances/${instance}`))).warnings).toEqual([]);
  }
  here.ok(`translate-parameter --eprime=conjure-output/model000001.eprime --essence-param=instances/${instances[0]}`);
});

test("endless instances are refused, naming the given", () => {
  const here = workspace({ "a.essence": "given n : int(1..3)\ngiven weights : set of int(n..)" });
  expect(here.refused("parameter-generator a.essence")).toMatch(
    /`weights` has infinitely many values[^]*a\.essence:2[^]*--MAXINT/,
  );
});
