/** Grids of solvers and seeds, and what a report makes of them. */
import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { plotFiles, report } from "../../src/ts/run/report/mod.ts";
import { gatherRows } from "../../src/ts/run/report/rows.ts";
import { CROWD, PICK, size } from "../support/problems.ts";
import { GECODE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();

describe("a grid", () => {
  const GRID = "solve pick.essence a.param --compare-solvers=gecode,chuffed --repeat=2";
  const pick = () => workspace({ "pick.essence": PICK, "a.param": size(2) });

  test("is done once, by shards, by the tasks of one submission, and by --resume", () => {
    const here = pick();
    const names = () => here.list("conjure-output", ".stats.json").map((name) => name.slice(14, -11));
    here.ok(`${GRID} --shard=1/2`);
    expect(names()).toEqual(["gecode-seed1", "gecode-seed2"]);
    expect(here.ok(`${GRID} --resume --slurm --dry-run`)).toMatch(/^sbatch .* --array=0-1 /m);
    here.ok("task conjure-output/slurm/plan-1.json 2");
    expect(here.json("conjure-output/model000001-a-chuffed-seed2.stats.json")).toMatchObject({
      solver: "chuffed",
      seed: 2,
    });
    expect(here.ok(`${GRID} --resume`)).toContain("Skipping 3 finished runs of 4");
    expect(names()).toHaveLength(4);
    expect(here.json("pick-a.stats.json")).toMatchObject({ solver: "gecode", seed: 1 });
  });

  test.each([
    ["--compare-solvers=gecode --solver=chuffed", "takes the place of --solver"],
    ["--compare-solvers=gecode,chuffed --solver-options=-f", "for one solver"],
    ["--compare-solvers=gecode,gecode", "two solvers called gecode"],
    ["--compare-solvers=gecode,nonesuch", "unknown solver nonesuch"],
  ])("%s is refused before anything is done", (flags, reason) => {
    const here = pick();
    expect(here.refused(`solve pick.essence a.param ${flags}`)).toContain(reason);
    expect(here.has("conjure-output")).toBe(false);
  });

  test("a run that the command's limit cuts short is no timeout of its own", () => {
    const here = workspace({ "crowd.essence": CROWD, "p.param": size(14) });
    here.run(`solve crowd.essence p.param ${GECODE} --limit-time=2 --limit-time-per-run=60`);
    expect(here.json("conjure-output/model000001-p.stats.json")).toMatchObject({
      status: "Interrupted",
      stoppedBy: "time limit of the command",
      timeAllowed: 60,
    });
  });
});

describe("a report", () => {
  const STORED = JSON.parse(readFileSync(new URL("../fixtures/run/stats-1.json", import.meta.url), "utf8"));

  function rowsOf(runs: readonly object[], files: Record<string, string> = {}) {
    const stats = runs.map((
      run,
      i,
    ) => [`${i}.stats.json`, JSON.stringify({ ...STORED, objective: undefined, ...run })]);
    return gatherRows(
      [workspace({ ...Object.fromEntries(stats), ...files }).directory],
      (file) => expect(file).toBe(""),
    );
  }

  /** A run for each seed. A time of 10 is the limit. */
  const seeds = (solver: string, instance: string, times: number[], more: (i: number) => object = () => ({})) =>
    times.map((totalTime, i) => ({
      ...{ solver, essenceParams: [instance], seed: i + 1, totalTime, timeAllowed: 10, modelDigest: "d" },
      ...{ status: totalTime < 10 ? "OK" : "TimeOut", ...more(i) },
    }));

  const STUDY = [
    ...seeds("fast", "a", [1, 3, 2]),
    ...seeds("fast", "b", [4, 10, 4]),
    ...seeds("fast", "only_fast", [9, 9, 9]),
    ...seeds("slow", "a", [5, 5, 8]),
    ...seeds("slow", "b", [10, 7, 10]),
    ...seeds("slow", "c", [1], () => ({ status: "Interrupted" })),
    ...seeds("slow", "d", [1], () => ({ status: "TimeOut", stoppedBy: "SIGINT" })),
  ];

  test("takes medians over seeds, counts instances, and scores on those that all were given", () => {
    const rows = rowsOf(STUDY);
    expect(report(rows, "csv", "times")).toBe(
      "instance,fast,slow\na,2.000,5.000\nb,4.000 (2/3),TimeOut (1/3)\nonly_fast,9.000,-\n",
    );
    // PAR2 is the mean of (1 + 3 + 2) / 3 and (4 + 20 + 4) / 3; and of 6 and 47 / 3.
    expect(report(rows, "csv", "summary").split("\n").slice(1, 3)).toEqual([
      "fast,3,3,9,8,3.000,5.667",
      "slow,2,1,6,4,-,10.833",
    ]);
    expect(report(rows, "table")).toMatch(
      /slow \(native\): 1 of 2 finished[^]*over the 2 instances[^]*2 interrupted runs/,
    );
    expect(JSON.parse(report(rows, "json")).runs.slice(0, 3).map(({ seed }) => seed)).toEqual([1, 2, 3]);
  });

  test("gives gaps to the best found, whichever way the objective goes", () => {
    const found = (maximising: boolean, values: (number | undefined)[]) => (i: number) =>
      values[i] === undefined ? {} : { maximising, objective: [String(values[i])] };
    const rows = rowsOf([
      ...seeds("one", "least", [10, 10, 10], found(false, [100, 110, 130])),
      ...seeds("two", "least", [10, 10, 10], found(false, [105, undefined, undefined])),
      ...seeds("one", "most", [10], found(true, [-30])),
      ...seeds("two", "most", [10], found(true, [-20])),
    ]);
    expect(report(rows, "csv", "gaps")).toBe("instance,one,two\nleast,10.00%,none\nmost,50.00%,0.00%\n");
  });

  test("tells models apart by their content, and reads that from the model where the statistics lack it", () => {
    const run = (model: string, modelDigest?: string) => ({ model: `${model}.eprime`, modelDigest });
    const names = (...given: Parameters<typeof rowsOf>) =>
      rowsOf(...given).map(({ configuration }) => configuration.split(",")[0]);
    expect(names([run("m2", "aaaaaaaa"), run("m2", "bbbbbbbb"), run("m3", "aaaaaaaa")])).toEqual([
      "m2#aaaaaa",
      "m2#bbbbbb",
      "m2#aaaaaa",
    ]);
    expect(names([run("m1"), run("m2")], { "m1.eprime": "find x : bool\n$ one\n", "m2.eprime": "find x : bool\n" }))
      .toEqual(["m1", "m1"]);
  });

  test("keeps names as text in LaTeX and in SVG", () => {
    const history = [{ seconds: 1, objective: ["5"] }];
    const rows = rowsOf([
      ...seeds("<a&b>", "[x]_50%\\input", [1], () => ({ objective: ["5"], history })),
      ...seeds("z", "[x]_50%\\input", [2]),
    ]);
    expect(report(rows, "latex", "times")).toContain(
      "{[}x]\\_50\\%\\textbackslash{}input & \\textbf{1.000} & 2.000 \\\\",
    );
    const files = plotFiles(rows);
    expect([...files.keys()]).toEqual(["cactus.svg", "0.svg"]);
    expect(files.get("cactus.svg")).toMatch(/^<svg xmlns=[^]*>&#60;a&#38;b&#62;</);
    expect([...files.values()].join("")).not.toMatch(/NaN|<a&/);
  });
});
