/** Time limits and signals end the work, and keep what it had found. */
import { expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { CROWD, size } from "../support/problems.ts";
import { GECODE, until, type Workspace, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const crowd = () => workspace({ "crowd.essence": CROWD, "hard.param": size(14), "easy.param": size(3) });
const SOLVE = `solve crowd.essence hard.param ${GECODE}`;
const BEST = "conjure-output/model000001-hard-solution000001.solution";
/** Takes the evaluator days. */
const ENDLESS = "forAll i, j, k : int(1..50000) . (i * j + k) % 7 < 7";

const statusOf = (here: Workspace, name: string): string =>
  here.json(`conjure-output/model000001-${name}.stats.json`).status;

function processes(): { pid: number; parent: number }[] {
  const table = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "stat="], { encoding: "utf8" }).stdout ?? "";
  return [...table.matchAll(/(\d+) +(\d+) +[^Z ]/g)].map(([, pid, parent]) => ({ pid: +pid, parent: +parent }));
}

function descendants(root: number): number[] {
  return processes().filter(({ parent }) => parent === root).flatMap(({ pid }) => [pid, ...descendants(pid)]);
}

test.each([["SIGINT", 130, ""], ["SIGTERM", 143, ""], ["SIGTERM", 143, "--limit-time=1000"]] as const)(
  "%s ends every process and keeps the best solution (exit code %d) %s",
  async (signal, code, flag) => {
    const here = crowd();
    const running = here.start(`${SOLVE} ${flag}`);
    await until("there is a solution", () => here.has(BEST));
    const family = descendants(running.pid);
    running.kill(signal);
    const result = await running.ended;
    expect(result.code).toBe(code);
    expect(result.stdout).toContain("not proven optimal");
    expect(statusOf(here, "hard")).toBe("TimeOut");
    here.ok("validate-solution --essence=crowd.essence --param=hard.param --solution=crowd-hard.solution");
    expect(processes().filter(({ pid }) => family.includes(pid))).toEqual([]);
  },
);

test("a time limit is recorded, is never called unsatisfiability, and leaves the later runs undone", () => {
  const here = crowd();
  const { code, stdout, stderr } = here.run(`solve crowd.essence hard.param easy.param ${GECODE} --limit-time=2`);
  expect(code).toBe(0);
  expect(stdout).toContain("Timed out");
  expect(stdout).not.toContain("No solutions found");
  expect(stderr).toContain("1 run not started");
  expect(statusOf(here, "hard")).toBe("TimeOut");
});

test("a time limit ends work that is inside the core", () => {
  const here = workspace({
    "slow.essence": `given n : int\nwhere ${ENDLESS}\nfind x : bool\n`,
    "p.param": size(1),
    "s.solution": "letting x be true",
  });
  for (
    const command of [
      "validate-solution --essence=slow.essence --param=p.param --solution=s.solution",
      "solve slow.essence p.param",
    ]
  ) {
    const { code, stderr } = here.run(`${command} --limit-time=2`);
    expect([code, stderr]).toEqual([124, expect.stringContaining("timed out")]);
  }
  expect(statusOf(here, "p")).toBe("TimeOut");
});

test("a signal ends work that is inside the core", async () => {
  const here = workspace({ "slow.essence": `given n : int\nwhere ${ENDLESS}\nfind x : bool\n`, "p.param": size(1) });
  const running = here.start("solve slow.essence p.param");
  await until("the run has begun", () => here.has("conjure-output/.conjure/model000001-p.files"));
  const again = setInterval(() => running.kill("SIGINT"), 200);
  expect((await running.ended.finally(() => clearInterval(again))).code).toBeNull();
});

test("modelling keeps the models that it made in its time", () => {
  const uses = Array.from({ length: 30 }, (_, i) => `${i} in s`).join(" \\/ ");
  const here = workspace({ "many.essence": `find s : set of int(0..40)\nsuch that ${uses}\n` });
  const { code, stderr } = here.run("modelling -ax many.essence --limit-time=1");
  expect([code, stderr]).toEqual([0, expect.stringContaining("timed out")]);
  expect(here.has("conjure-output/model000001.eprime")).toBe(true);
});
