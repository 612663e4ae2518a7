/** `--resume` keeps what an unfinished run had found until it is beaten. A scripted solver stands in for a real one. */
import { expect, test } from "bun:test";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { generateModels } from "../../src/ts/modelling/models.ts";
import { Log } from "../../src/ts/run/log.ts";
import type { Settings } from "../../src/ts/run/plan.ts";
import { Run } from "../../src/ts/run/run.ts";
import { solutionPrinter } from "../../src/ts/run/solution-files.ts";
import type { Route } from "../../src/ts/solvers/route.ts";
import { CROWD, size } from "../support/problems.ts";
import { GECODE, until, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const encoded = (text: string) => new TextEncoder().encode(text);

function scripted(objective: string, flags: Partial<Settings> = {}) {
  const here = workspace();
  const [{ text }] = generateModels(
    checkSpecification({ name: "x.essence", text: `find x : int(0..99)\n${objective}` }),
    {
      strategyA: "c",
    },
  );
  /** The values of `x` that are on the disk. */
  const shown = () =>
    here.list(".").filter((name) => /\.solutions?$/.test(name))
      .flatMap((name) => [...here.read(name).matchAll(/x be (\d+)/g)].map(([, value]) => +value));
  /** Gives the statistics, and what was on the disk before each solution and after the last. */
  async function solve(values: number[], status: "complete" | "stopped", solver = "one") {
    const seen: number[][] = [];
    const route: Route = {
      ...{ backend: "embedded", solver, description: solver, warmUp() {}, close() {} },
      async *solve() {
        for (const value of values) {
          seen.push(shown());
          yield { form: "essence", bytes: encoded(`letting x be ${value}`) };
        }
        seen.push(shown());
        return { status, statistics: {} };
      },
    };
    const settings: Settings = {
      ...{ specification: "x.essence", outputDirectory: here.directory, backend: "auto", resume: true },
      ...{ numberOfSolutions: 1, validateSolutions: false, solutionsInOneFile: false, outputFormat: "plain" },
      ...{ lineWidth: 80, useExistingModels: [], savilerowOptions: [], solverOptions: [], ...flags },
    };
    const printer = await solutionPrinter("plain", 80);
    const log = new Log("lognone");
    const context = { settings, route, printer, log, jobsAtOnce: 1, idleModels: new Map(), beforeBlocking() {} };
    const run = new Run(context, { name: "m.eprime", bytes: encoded(text) }, {});
    await run.perform();
    expect(run.error).toBeUndefined();
    return { ...run.stats, seen };
  }
  return { solve, shown };
}

test.each([false, true])(
  "the best solution is on the disk at every step (one file: %p)",
  async (solutionsInOneFile) => {
    const { solve, shown } = scripted("minimising x", { solutionsInOneFile });
    await solve([50, 20], "stopped");
    expect(await solve([], "stopped")).toMatchObject({ status: "TimeOut", objective: ["20"], solutions: 1 });
    expect(await solve([60, 30], "stopped", "other")).toMatchObject({ objective: ["20"], seen: [[20], [20], [20]] });
    expect(await solve([40, 10, 5], "stopped")).toMatchObject({ objective: ["5"], seen: [[20], [20], [10], [5]] });
    expect(await solve([9], "complete")).toMatchObject({ status: "TimeOut", objective: ["5"] });
    expect(await solve([5], "complete")).toMatchObject({ status: "OK", objective: ["5"], solutions: 1 });
    expect(shown()).toEqual([5]);
  },
);

test("improving solutions are replaced as a whole", async () => {
  const { solve, shown } = scripted("maximising x", { numberOfSolutions: "all" });
  await solve([1, 2, 3], "stopped");
  expect(await solve([0, 7], "stopped")).toMatchObject({ solutions: 2, seen: [[1, 2, 3], [1, 2, 3], [3, 7]] });
  expect(shown()).toEqual([3, 7]);
});

test.each([false, true])("a listing stays until a longer one is made (one file: %p)", async (solutionsInOneFile) => {
  const { solve, shown } = scripted("", { numberOfSolutions: "all", solutionsInOneFile });
  await solve([1, 2, 3], "stopped");
  expect([(await solve([9, 8], "stopped")).solutions, shown()]).toEqual([3, [1, 2, 3]]);
  const { solutions, seen } = await solve([9, 8, 7, 6], "stopped");
  expect([solutions, shown(), Math.min(...seen.map((values) => values.length))]).toEqual([4, [9, 8, 7, 6], 3]);
});

test("the solution and its copy outlive `kill -9` of the resumed run, but not a change of the parameters", async () => {
  const here = workspace({ "crowd.essence": CROWD, "p.param": size(14) });
  const solve = `solve crowd.essence p.param ${GECODE} --backend=embedded`;
  const files = ["conjure-output/model000001-p-solution000001.solution", "crowd-p.solution"];
  const first = here.start(solve);
  await until("there is a solution", () => here.has(files[0]));
  first.kill("SIGINT");
  await first.ended;
  const record = () => here.read("conjure-output/.conjure/model000001-p.files");
  const before = record().split("\n")[0];
  const second = here.start(`${solve} --resume`);
  await until("the run has begun again", () => !record().startsWith(before));
  second.kill("SIGKILL");
  await second.ended;
  expect(files.map((file) => here.has(file))).toEqual([true, true]);
  here.write("p.param", size(0));
  here.refused(`${solve} --resume`);
  expect(files.map((file) => here.has(file))).toEqual([false, false]);
});

test("a run that is stopped says at which limit", () => {
  const here = workspace({ "crowd.essence": CROWD, "p.param": size(14) });
  const { stdout } = here.run(`solve crowd.essence p.param ${GECODE} --runsolver-wall-time-limit=1`);
  expect(stdout).toMatch(/(Stopped at|reached) the wall time limit of 1 s/);
  expect(stdout).not.toMatch(/a limit|SIGUSR2/);
});
