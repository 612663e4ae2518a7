/** `--solver=local-search` as a user meets it. */
import { expect, test } from "bun:test";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const LOCAL = "--solver=local-search";
const MOVES = "--solver-options=--moves=20000";

test("it says at the start how it ends, and calls nothing optimal", () => {
  const here = workspace().withExamples();
  const { code, stdout, stderr } = here.run(`solve knapsack.essence knapsack.param ${LOCAL} ${MOVES}`);
  expect(code).toBe(0);
  expect(stdout + stderr).toContain("Local search runs until 20000 moves, the time limit or Ctrl-C");
  expect(stdout + stderr).not.toContain("Optimal");
  expect(here.json("knapsack-knapsack.stats.json")).toMatchObject({ status: "TimeOut", objective: ["51"] });
});

test("it never says that there is no solution", () => {
  const here = workspace({ "none.essence": "find x, y : int(1..9) such that x < y, y < x" });
  const { stdout, stderr } = here.run(`solve none.essence ${LOCAL} ${MOVES}`);
  expect(stdout + stderr).not.toContain("No solutions found");
  expect(here.json("conjure-output/model000001.stats.json").status).toBe("TimeOut");
});

test("a seed and a limit on moves give the same solution again", () => {
  const here = workspace({
    "a.essence": "find f : function (total) int(1..200) --> int(1..1000) " +
      "minimising sum i : int(1..198) . (f(i) * f(i + 1) + f(i + 2)) % 97",
  });
  const [first, again, other] = [3, 3, 4].map((seed) => {
    here.ok(`solve a.essence ${LOCAL} ${MOVES} --seed=${seed}`);
    return here.read("a.solution");
  });
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test("an instance too large to flatten is still answered by the default", () => {
  const here = workspace({
    "a.essence": "given n : int find s : set of (int(1..n), int(1..n)) such that |s| = 3, forAll (a, b) in s . a < b",
    "a.param": "letting n be 100000",
  });
  here.ok("solve a.essence a.param --backend=embedded --validate-solutions");
  expect(here.read("a-a.solution")).toMatch(/letting s be \{(\(\d+, \d+\),?\s*){3}\}/);
});

test("an option that it does not have is refused", () => {
  const here = workspace().withExamples();
  expect(here.refused(`solve queens.essence queens.param ${LOCAL} --solver-options=-f`)).toContain("--moves=");
});

test("it names a statement that it leaves to the evaluator, once", () => {
  const here = workspace({
    "a.essence": "find a, b : mset (size 3) of int(1..5)\nsuch that a != b\nsuch that |a union b| = 4",
  });
  const { stdout, stderr } = here.run(`solve a.essence ${LOCAL} ${MOVES}`);
  expect((stdout + stderr).match(/leaves some of line \d+ of a.essence/g)).toEqual([
    "leaves some of line 3 of a.essence",
  ]);
});
