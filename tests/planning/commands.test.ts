/** Re-planning on the command line, where docs/planning.md does not show it. */
import { expect, test } from "bun:test";
import { GECODE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const PICK =
  "given most : int\nfind s : set (size 2) of int(1..5)\nsuch that forAll i in s . i <= most\nmaximising sum(s)";

test("a start that the run replaces is not lost, even where there is no new solution", () => {
  const here = workspace({ "a.essence": PICK, "p.param": "letting most be 5" });
  here.ok(`solve a.essence p.param ${GECODE}`);
  here.write("p.param", "letting most be 1");
  const said = here.ok(`solve a.essence p.param --start-from=a-p.solution ${GECODE}`);
  expect(said).toContain("No solutions found.");
  expect(here.read(/kept in (\S+)/.exec(said)![1])).toContain("{4, 5}");
});

test("a mistake in added statements is shown in their file, wherever it is met", () => {
  const here = workspace({
    "a.essence": PICK,
    "p.param": "letting most be 5",
    "more.essence": "$ a comment\nwhere most < 3",
  });
  expect(here.refused(`solve a.essence p.param --with=more.essence ${GECODE}`)).toMatch(
    /on line 2\s+--> more.essence:2:7/,
  );
});

test("a score is a table in which no name is a formula", () => {
  const here = workspace({
    "a.essence": "find x : int(1..9)\nsuch that\n$ @risky\nx < 3\nminimising -x",
    "x.json": '{"x": 4}',
  });
  expect(here.ok("score a.essence x.json --format=csv").split("\n").slice(1, 3)).toEqual([
    "violation,'@risky,a.essence,4,x < 3,,4,3,",
    "cost,'-x,a.essence,5,,,,,-4",
  ]);
  expect(JSON.parse(here.ok("score a.essence x.json --format=json"))).toMatchObject({
    valid: false,
    violations: [{ line: 4, left: 4, operator: "<", right: 3 }],
    costs: [{ name: "-x", value: -4 }],
  });
});

test.each(["chuffed", "gecode", "cp-sat", "portfolio"])("%s gives nothing worse than a valid start", (solver) => {
  const here = workspace({ "a.essence": PICK, "p.param": "letting most be 5", "start": "letting s be {3, 5}" });
  const said = here.ok(`solve a.essence p.param --start-from=start --solver=${solver} --backend=embedded`);
  expect(said).toMatch(/The start is valid. Its objective is 8.[^]*Optimal solution found. Objective value: 9/);
  expect(here.json("a-p.stats.json").history[0]).toMatchObject({ objective: ["8"], foundBy: "start" });
});
