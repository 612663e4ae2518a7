/** `--split`, against runs that are not split. `SPLIT_RUNS=2000` tries more random specifications. */
import { expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import process from "node:process";
import { checkModel } from "../../src/ts/check/mod.ts";
import { dispatch } from "../../src/ts/cli/dispatch.ts";
import { Core } from "../../src/ts/core/core.ts";
import { restricted } from "../../src/ts/cutting/mod.ts";
import { readCut } from "../../src/ts/run/split/cut-file.ts";
import { render } from "../random/phrase.ts";
import { SpecificationMaker } from "../random/specification.ts";
import { hasGecode } from "../random/gecode.ts";
import { CROWD, size } from "../support/problems.ts";
import { GECODE, until, type Workspace, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const RANDOM_RUNS = Number(process.env.SPLIT_RUNS ?? (hasGecode ? 10 : 3));
const ALL = "--number-of-solutions=all --solutions-in-one-file";
const QUEENS = `given n : int
find q : matrix indexed by [int(1..n)] of int(1..n)
such that allDiff(q), allDiff([q[i] + i | i : int(1..n)]), allDiff([q[i] - i | i : int(1..n)])
`;
const PARTS = "out/model000001-p.parts";
const WHOLE = "out/model000001-p.stats.json";

const problem = (specification: string, parameters = "") =>
  workspace({ "s.essence": specification, "p.param": parameters });

/** In this process, which is far quicker than another. Gives the statistics of the whole, if there are any. */
async function solve(here: Workspace, flags: string, out = "out") {
  const files = [here.path("s.essence"), here.path("p.param"), "-o", here.path(out)];
  const code = await dispatch(["solve", ...files, GECODE, "--log-level=lognone", ...flags.split(" ").filter(Boolean)]);
  const stats = `${out}/model000001-p.stats.json`;
  return { code, ...here.has(stats) && here.json(stats) };
}

const listing = (here: Workspace, out = "out"): string[] =>
  here.read(`${out}/model000001-p.solutions`).split(/\$ Solution: \d+/).slice(1).map((text) => text.trim()).sort();
const timestamps = (here: Workspace) =>
  Object.fromEntries(here.list(PARTS, ".stats.json").map((name) => [name, here.json(`${PARTS}/${name}`).timestamp]));

test("random specifications have the same solutions, or the same optimum, in parts", async () => {
  let cut = 0;
  for (let seed = 1; seed <= RANDOM_RUNS; seed++) {
    const core = new Core();
    const { specification, parameters } = new SpecificationMaker(seed, core).complete();
    core.close();
    const text = render(specification);
    const here = problem(text, parameters);
    const flags = /^(min|max)imising/m.test(text) ? "" : ALL;
    const whole = await solve(here, flags, "whole");
    if (whole.status !== "OK") continue;
    const { status, solutions, objective, parts } = await solve(here, `${flags} --split=${2 + seed % 5}`);
    expect([status, solutions, objective], `seed ${seed}\n${text}`).toEqual(["OK", whole.solutions, whole.objective]);
    if (flags) expect(listing(here), `seed ${seed}\n${text}`).toEqual(listing(here, "whole"));
    cut += Number(parts?.length > 1);
  }
  expect(cut).toBeGreaterThanOrEqual(RANDOM_RUNS / 3);
}, 60_000 + 1000 * RANDOM_RUNS);

test("the parts of a count add up, are balanced, and repeat no work", async () => {
  const here = problem(QUEENS, size(9));
  const count = "--number-of-solutions=all --print-solutions=no";
  const whole = Number((await solve(here, count)).savilerowInfo.SolverNodes);
  const { solutions, parts, savilerowInfo } = await solve(here, `${count} --split=12 --jobs=2`);
  expect([solutions, parts.length]).toEqual([352, 12]);
  expect(Number(savilerowInfo.SolverNodes)).toBeLessThan(1.1 * whole);
  expect(Math.max(...parts.map(({ nodes }) => nodes))).toBeLessThan(whole / 5);
});

test("the first solutions stop the rest", async () => {
  const here = problem(QUEENS, size(8));
  const first = await solve(here, "--split=6");
  expect([first.status, first.solutions, first.parts.at(-1).status]).toEqual(["OK", 1, "NotNeeded"]);
  expect(here.list(PARTS, ".stats.json").length).toBeLessThan(3);
  expect((await solve(here, "--split=6 --number-of-solutions=30 --solutions-in-one-file")).solutions).toBe(30);
  expect(new Set(listing(here)).size).toBe(30);
});

test("solutions that count as one do so across parts", async () => {
  const here = problem("find a : bool\nfind b : int(1..50)\nbranching on [a]\n");
  expect((await solve(here, "--number-of-solutions=all --print-solutions=no --split=6")).solutions).toBe(2);
});

test("a part has to beat the best of the others, and its proof goes if that solution does", async () => {
  const here = problem(CROWD, size(4));
  const { objective, parts } = await solve(here, "--split=4");
  expect([objective, parts.map(({ solutions }) => solutions)]).toEqual([["10"], [1, 0, 0, 0]]);
  for (const name of [`${PARTS}/board`, WHOLE]) rmSync(here.path(name), { recursive: true });
  expect(await solve(here, "--split=4 --resume")).toMatchObject({ status: "OK", objective: ["10"] });
});

test("shards share one cut, and there is no verdict until the last", async () => {
  const here = problem(QUEENS, size(6));
  expect(await solve(here, `${ALL} --split=4 --shard=2/2`)).toEqual({ code: 0 });
  expect(await solve(here, `${ALL} --split=4 --shard=1/2`)).toMatchObject({ status: "OK", solutions: 4 });
});

test("a lost part is named, and is the only one that is done again", async () => {
  const here = problem(QUEENS, size(7));
  await solve(here, `${ALL} --split=4`);
  const [before, all] = [timestamps(here), listing(here)];
  for (const name of [`${PARTS}/part0002.eprime-solutions`, WHOLE]) rmSync(here.path(name));
  expect(here.ok(`solve ${here.path("s.essence")} p.param -o out ${GECODE} ${ALL} --split=4 --resume`))
    .toMatch(/Still to do in model000001-p: part 0002\.[^]*Found 40 solutions/);
  expect(timestamps(here)).toEqual({
    ...before,
    "part0002.stats.json": expect.not.stringMatching(before["part0002.stats.json"]),
  });
  expect(listing(here)).toEqual(all);
});

test("parts that run out of time leave no claim of an optimum, and --resume cuts them again", () => {
  const here = problem(CROWD, size(14));
  const command = `solve s.essence p.param -o out ${GECODE} --split=2 --jobs=4 --limit-time-per-run=1`;
  const output = here.ok(command);
  expect(output).toMatch(/Not finished: parts? 000\d \(TimeOut\)[^]*not proven optimal/);
  expect(here.json(WHOLE).status).toBe("TimeOut");
  expect(here.ok(`${command} --resume`)).toMatch(
    /Part (000\d) of model000001-p ran out of time, and is cut into 2[^]*\1-1/,
  );
  here.ok("validate-solution --essence=s.essence --param=p.param --solution=s-p.solution");
});

test("`kill -9` loses no solution and repeats none", async () => {
  const here = problem(QUEENS, size(9));
  const command = `solve s.essence p.param -o out ${GECODE} ${ALL} --split=16`;
  const running = here.start(command);
  await until("some parts are done", () => here.has(`${PARTS}/part0003.stats.json`));
  running.kill("SIGKILL");
  await running.ended;
  expect(here.ok(`${command} --resume`)).toContain("Found 352 solutions");
  expect(new Set(listing(here)).size).toBe(352);
});

test("a part's model has one `such that`, as Savile Row needs", () => {
  const model = restricted(restricted("find x : int(1..3)\n$ such that\n", ["x > 1"]), ["x <= 2", "true"]);
  expect(model.match(/^such that/gm)).toHaveLength(1);
  expect(checkModel({ name: "m", text: model }).tree.statements.at(-1)).toMatchObject({ conditions: { length: 3 } });
});

test("a cut in version 1 of its format, and a plan in version 2, are still read", () => {
  const stored = (name: string) => readFileSync(new URL(`../fixtures/run/${name}`, import.meta.url), "utf8");
  const here = workspace({
    "cut.json": stored("cut-1.json"),
    "plan.json": stored("plan-2.json"),
    "stand-in.eprime": "not a model\n",
  });
  expect(readCut(here.directory)!.parts[1]).toEqual({ name: "0002", conditions: ["x > 4"], slot: 1 });
  here.write("a.param", size(2));
  here.run("task plan.json 1");
  expect(here.json("out/stand-in-a-seed2.parts/part0002.stats.json")).toMatchObject({ part: "0002", seed: 2 });
});

test("added statements hold in every part", async () => {
  const here = problem(QUEENS, size(6));
  here.write("more.essence", "such that q[1] <= 3");
  expect((await solve(here, `${ALL} --split=3 --with=${here.path("more.essence")}`)).solutions).toBe(2);
});

test("a cut is not used for other parameters", async () => {
  const here = problem(QUEENS, size(6));
  await solve(here, `${ALL} --split=3 --shard=1/3`);
  here.write("p.param", size(5));
  expect((await solve(here, `${ALL} --split=3 --resume`)).solutions).toBe(10);
});

test.each([
  [CROWD, "--race", "--race"],
  [CROWD, "--all-optima", "several searches"],
  [CROWD, "--number-of-solutions=3", "only the best"],
  [CROWD, "--solver=local-search", "finish a part"],
  ["given n : int", "", "has none"],
])("what cannot be split is refused with the reason (%#)", (text, flag, reason) => {
  expect(problem(text, size(3)).refused(`solve s.essence p.param --split=2 ${flag}`)).toContain(reason);
});
