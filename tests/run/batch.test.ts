/** Many runs on one machine: --jobs, --resume, --shard and --race. */
import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { CROWD, PAIR, PICK, size } from "../support/problems.ts";
import { GECODE, until, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const instances = (...sizes: number[]) =>
  workspace({ "pick.essence": PICK, ...Object.fromEntries(sizes.map((n) => [`params/${n}.param`, size(n)])) });
const crowd = () => workspace({ "crowd.essence": CROWD, "hard.param": size(14), "easy.param": size(3) });
const SOLVE = `solve pick.essence params ${GECODE} --number-of-solutions=all`;

test("one failure does not stop the rest, and shows in the exit code", () => {
  const here = instances(2, 7, 8, 9);
  here.refused(`${SOLVE} --jobs=3`);
  const results = [2, 7, 8, 9].map((n) => here.json(`conjure-output/model000001-${n}.stats.json`));
  expect(results.map(({ status, solutions }) => `${status} ${solutions}`)).toEqual([
    "OK 2",
    "Invalid 0",
    "OK 8",
    "OK 9",
  ]);
});

test("with two jobs, a run does not wait for the one before it", async () => {
  const here = crowd();
  const running = here.start(`solve crowd.essence hard.param easy.param ${GECODE} -j2`);
  await until("the second run has finished", () => here.has("crowd-easy.solution")).finally(() =>
    running.kill("SIGTERM")
  );
  expect((await running.ended).code).toBe(143);
});

test("--resume redoes what is missing, damaged or changed, and nothing else", () => {
  const here = instances(1, 2, 3, 4);
  here.ok(SOLVE);
  rmSync(here.path("conjure-output/model000001-2-solution000002.solution"));
  rmSync(here.path("pick-1.solution"));
  here.write("params/3.param", size(5));
  here.write("params/6.param", size(6));
  const output = here.ok(`${SOLVE} --resume`);
  expect(output).toContain("Skipping 2 finished runs of 5.");
  expect(output.match(/\d(?=\.param: Found)/g)).toEqual(["2", "3", "6"]);
  expect(here.has("pick-1.solution")).toBe(true);
  expect(here.ok(`${SOLVE} --resume --number-of-solutions=1`)).not.toContain("Skipping");
});

test("a run that used up its own time is resumed only with more", () => {
  const here = crowd();
  const command = `solve crowd.essence hard.param ${GECODE} --resume --limit-time-per-run=`;
  expect(here.ok(`${command}1`)).toContain("Timed out");
  expect(here.ok(`${command}1`)).toContain("Skipping 1 finished run");
  expect(here.ok(`${command}2`)).not.toContain("Skipping");
});

test("shards divide the runs between them", () => {
  const here = instances(1, 2, 3);
  const done = (shard: string) => here.ok(`${SOLVE} --shard=${shard}`) && here.list(undefined, ".stats.json").length;
  expect([done("1/2"), done("2/2")]).toEqual([2, 3]);
  expect(here.refused(`${SOLVE} --shard=3/2`)).toContain("I from 1 to N");
});

test("a race keeps the first model to finish, and stops the others", () => {
  const here = crowd();
  here.ok("modelling -ac crowd.essence");
  const model = here.read("conjure-output/model000001.eprime");
  here.write("quick.eprime", model.replace("such that", "such that forAll q : int(1..n) . seat[q] = q,"));
  const models = "--use-existing-models=model000001.eprime --use-existing-models=quick.eprime";
  expect(here.ok(`solve crowd.essence hard.param ${GECODE} --race ${models}`)).toContain(
    "quick.eprime on hard.param: Optimal",
  );
  expect(here.list().filter((name) => name.startsWith("model"))).toEqual(["model000001.eprime"]);
  expect(here.json("crowd-hard.stats.json")).toMatchObject({ model: "quick.eprime", objective: ["105"] });
});

test("a portfolio is raced", () => {
  const here = workspace({ "pair.essence": PAIR });
  here.ok(`solve pair.essence ${GECODE} --portfolio=3 --race --number-of-solutions=all`);
  expect([".eprime", ".stats.json", ".solution"].map((ending) => here.list(undefined, ending).length)).toEqual([
    3,
    1,
    3,
  ]);
  expect(here.ok(`solve pair.essence ${GECODE} --portfolio=3 --race --number-of-solutions=all --resume`)).toContain(
    "Skipping 1",
  );
});
