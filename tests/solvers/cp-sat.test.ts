/** The embedded CP-SAT, as a user meets it. */
import { expect, test } from "bun:test";
import { until, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const SOLVE = ["solve", "spec.essence", "--solver=cp-sat", "--validate-solutions"];
const STATS = "conjure-output/model000001.stats.json";

/** Short rulers come at once, and the proof of the shortest in no test's lifetime. */
const RULER = `
  find marks : matrix indexed by [int(1..16)] of int(0..600)
  minimising marks[16]
  such that forAll i : int(2..16) . marks[i - 1] < marks[i],
    allDiff([marks[j] - marks[i] | i, j : int(1..16), i < j])`;

/** The values of each solution, in the order found, and what `stats.json` says. */
function solve(specification: string, ...flags: string[]) {
  const here = workspace({ "spec.essence": specification });
  here.ok([...SOLVE, ...flags]);
  const solutions = here.list("conjure-output", ".solution").map((name) =>
    [...here.read(`conjure-output/${name}`).matchAll(/^letting \w+ be (.*)/gm)].map(([, value]) => value).join(" ")
  );
  return { solutions, stats: here.json(STATS) };
}

test("every solution of every kind of constraint comes once", () => {
  const { solutions } = solve(
    `find x, y, z : int(-4..-2, 0..4)
     such that allDiff([x, y, z]), table([x, y], [[1, 2], [-3, 4], [4, 3], [0, 1], [2, 2], [-2, 3]]),
       (x * z > y) \\/ (|z| = max([x, y, 1]) /\\ z % y != 1) \\/ [x, y, z, 3][y] = min([x, z]) / y + 3`,
    "--number-of-solutions=all",
  );
  const expected = [[1, 2], [-3, 4], [4, 3], [0, 1], [-2, 3]].flatMap(([x, y]) =>
    [-4, -3, -2, 0, 1, 2, 3, 4].filter((z) =>
      z !== x && z !== y &&
      (x * z > y || (Math.abs(z) === Math.max(x, y, 1) && (z % y + y) % y !== 1) ||
        [x, y, z, 3][y - 1] === Math.floor(Math.min(x, z) / y) + 3)
    ).map((z) => `${x} ${y} ${z}`)
  );
  expect(solutions.sort()).toEqual(expected.sort());
});

test("a model with nothing left to decide has its one solution", () => {
  expect(solve("find x : int(1..3) such that x > 2").solutions).toEqual(["3"]);
});

test("it stops at the number of solutions asked for", () => {
  const { solutions, stats } = solve("find x, y : int(1..1000000) such that x != y", "--number-of-solutions=7");
  expect([solutions.length, new Set(solutions).size, stats.status]).toEqual([7, 7, "OK"]);
});

test("an optimum is exact where floating point is not", () => {
  const { solutions, stats } = solve(`
    find x : int(2 ** 55..2 ** 55 + 9)
    find y : int(1..3)
    maximising x
    such that x + y * y <= 2 ** 55 + 8`);
  expect([solutions.at(-1), stats.status]).toEqual([`${2n ** 55n + 7n} 1`, "OK"]);
});

test("`branching on` decides which solution comes first", () => {
  const { solutions } = solve("find x, y, z : int(1..9) branching on [z, x, y] such that x + y + z = 14, x != 4");
  expect(solutions).toEqual(["5 8 1"]);
});

test("several threads agree on an optimum", () => {
  const { solutions, stats } = solve(RULER.replaceAll("16", "7"), "--threads=3");
  expect([/(\d+); int/.exec(solutions.at(-1)!)![1], stats.status]).toEqual(["25", "OK"]);
});

test("a search that a parameter cuts short is not called complete", () => {
  for (const option of ["stop_after_first_solution:true", "--params=relative_gap_limit=0.99"]) {
    const { solutions, stats } = solve(RULER.replaceAll("16", "12"), "--threads=1", `--solver-options=${option}`);
    expect([solutions.length > 0, stats.status]).toEqual([true, "TimeOut"]);
  }
});

test.each([
  ["linearisation_level=2", "did you mean `linearization_level`?"],
  ["search_branching=sideways", "AUTOMATIC_SEARCH, FIXED_SEARCH"],
  ["num_workers:8", "--threads"],
  ["-f", "`-f` is not one"],
])("the option %s is refused", (option, message) => {
  const here = workspace({ "spec.essence": "find x : bool" });
  expect(here.refused([...SOLVE, `--solver-options=${option}`])).toContain(message);
});

test("Ctrl-C keeps the best solution, and its bound", async () => {
  const here = workspace({ "spec.essence": RULER });
  const running = here.start([...SOLVE, "--threads=1", "--events=json"]);
  const isTold = (event: string) => new RegExp(`"event": ?"${event}"`).test(running.output.stdout);
  await until("there is a solution and a bound", () => isTold("solution") && isTold("bound"));
  running.kill("SIGINT");
  expect((await running.ended).code).toBe(130);
  here.ok("validate-solution --essence=spec.essence --solution=spec.solution");
  const { status, bound } = here.json(STATS);
  expect(status).toBe("TimeOut");
  expect(Number(bound)).toBeWithin(15, 178);
});
