/** `solve --slurm`, on a real Slurm where one can be started. */
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CROWD, PICK, size } from "../support/problems.ts";
import { GECODE, until, workspaces } from "../support/workspace.ts";
import { Cluster, MAX_ARRAY_SIZE, whyNoCluster } from "./cluster.ts";

const workspace = workspaces();
const obstacle = await whyNoCluster();

describe.skipIf(obstacle !== undefined)(`on a cluster${obstacle ? ` (${obstacle})` : ""}`, () => {
  let cluster: Cluster;
  beforeAll(() => (cluster = new Cluster()).start());
  afterAll(() => cluster.stop());
  const onCluster = (files: Record<string, string>) => {
    const here = workspace(files);
    here.env.SLURM_CONF = cluster.configuration;
    return here;
  };

  test("runs go out in arrays that the cluster allows, whatever the files are called", () => {
    const odd = `it's "100%A" $(touch planted)`;
    const sizes = [1, 2, 3, 4];
    const here = onCluster({
      "pick.essence": PICK,
      ...Object.fromEntries(sizes.map((n) => [`${odd}/${odd} ${n}.param`, size(n)])),
    });
    const out = `${odd}/out`;
    const output = here.ok([
      "solve",
      "pick.essence",
      odd,
      GECODE,
      "-o",
      out,
      "--number-of-solutions=all",
      "--slurm",
      "--wait",
      "--sbatch-options=--comment 'two words'",
    ]);
    expect(output.match(/Submitted job array/g)).toHaveLength(Math.ceil(sizes.length / MAX_ARRAY_SIZE));
    expect(output).toContain("4 tasks ended: 4 OK.");
    expect(sizes.map((n) => here.json(`${out}/model000001-${odd} ${n}.stats.json`).solutions)).toEqual(sizes);
    expect(here.list(`${out}/slurm`, ".log")).toHaveLength(4);
    expect(cluster.call("scontrol", "show", "job")).toContain("Comment=two words");
    expect(here.has("planted")).toBe(false);
  });

  test("a cancelled task keeps its best solution, and only it is submitted again", async () => {
    const here = onCluster({ "crowd.essence": CROWD, "easy.param": size(3), "hard.param": size(14) });
    const command = `solve crowd.essence easy.param hard.param ${GECODE} --slurm`;
    const [, id] = /job array (\d+)/.exec(here.ok(command))!;
    const best = "conjure-output/model000001-hard-solution000001.solution";
    await until("both have a solution", () => here.has(best) && here.has("crowd-easy.solution"));
    cluster.call("scancel", `${id}_1`);
    await until("the queue is empty", () => cluster.call("squeue", "--noheader") === "");
    expect(here.json("conjure-output/model000001-hard.stats.json").status).toBe("TimeOut");
    here.ok(`validate-solution --essence=crowd.essence --param=hard.param --solution=${best}`);

    const easy = here.read("conjure-output/model000001-easy.stats.json");
    const output = here.ok(`${command} --resume --wait --limit-time=1`);
    expect(output).toContain("Submitting 1 task,");
    expect(output).toContain("1 TimeOut");
    expect(here.read("conjure-output/model000001-easy.stats.json")).toBe(easy);
  });

  test("the parts of a search are tasks, and the last to end gathers them, once a lost one has been done", async () => {
    const here = onCluster({ "pick.essence": PICK, "p.param": size(9) });
    const command = `solve pick.essence p.param ${GECODE} --number-of-solutions=all --split=3 --slurm`;
    const [, id] = /job array (\d+)/.exec(here.ok(`${command} --sbatch-options=--hold`))!;
    cluster.call("scancel", `${id}_1`);
    cluster.call("scontrol", "release", id);
    await until("the queue is empty", () => cluster.call("squeue", "--noheader") === "");
    expect(here.list("conjure-output", ".stats.json")).toEqual([]);
    expect(here.ok(`${command} --resume`)).toMatch(/part 0002\.[^]*Submitting 1 task,/);
    await until("the queue is empty", () => cluster.call("squeue", "--noheader") === "");
    expect(here.json("pick-p.stats.json")).toMatchObject({ status: "OK", solutions: 9 });
    expect(new Set(here.list(".", ".solution").map((name) => here.read(name))).size).toBe(9);
  });

  test("a failed task shows in the exit code, and so does a refused submission", () => {
    const here = onCluster({ "pick.essence": PICK, "bad.param": size(7) });
    expect(here.refused(`solve pick.essence bad.param ${GECODE} --slurm --wait`)).toContain("not every task finished");
    expect(here.refused(`solve pick.essence bad.param ${GECODE} --slurm --sbatch-options=--partition=none`)).toContain(
      "partition",
    );
  });
});

describe("without a cluster", () => {
  const withoutSlurm = () => {
    const here = workspace({ "pick.essence": PICK, "a.param": size(2), "b.param": size(3) });
    here.env.PATH = "";
    return here;
  };

  test("a dry run prints the submission, whose tasks can be run by hand", () => {
    const here = withoutSlurm();
    const output = here.ok("solve pick.essence a.param b.param --slurm --dry-run --jobs=5 --sbatch-options=--mem=4G");
    expect(output).toMatch(/^sbatch .* --mem=4G --array=0-1%5 .*plan-1\.sh 1$/m);
    expect(here.list()).toEqual(["model000001.eprime", "slurm"]);
    here.ok("task conjure-output/slurm/plan-1.json 2");
    expect(here.list(".", ".solution")).toEqual(["pick-b.solution"]);
    expect(here.refused("task conjure-output/slurm/plan-1.json 3")).toContain("tasks 1 to 2");
    here.write("conjure-output/model000001.eprime", "changed");
    expect(here.refused("task conjure-output/slurm/plan-1.json 1")).toContain("has changed since");
  });

  test("submitting says what is missing", () => {
    expect(withoutSlurm().refused("solve pick.essence a.param --slurm")).toContain("`sbatch` is not on PATH");
  });

  test("a plan in version 1 of the format is still read", () => {
    const here = withoutSlurm();
    const plan = readFileSync(new URL("../fixtures/run/plan-1.json", import.meta.url), "utf8");
    here.write("plan.json", plan);
    here.write("stand-in.eprime", "not a model\n");
    here.run("task plan.json 1");
    expect(here.json("out/stand-in-a.stats.json")).toMatchObject({
      essence: "pick.essence",
      essenceParams: ["a.param"],
    });
    here.write("plan.json", plan.replace('"version":1', '"version":3'));
    expect(here.refused("task plan.json 1")).toContain("version 3");
  });
});
