/** The native route with stand-in solvers: every way in which one can end, and the end of its process tree. */
import { spawn } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { expect, test } from "bun:test";
import type { SolveJob } from "../../src/ts/solvers/route.ts";
import { collect, eventually, isRunning, route, Sandbox } from "./support.ts";

const sandbox = new Sandbox();
const MODEL = "such that true";
const SOLUTION = "echo ----------";
const WITH_CHILD = `sleep 600 & echo $$ $! > "$here/pids"; ${SOLUTION}; wait`;

function solve(script: string, settings: Partial<SolveJob> = {}, stopAfter?: number) {
  return collect(route({ solver: sandbox.program("solver", script) }), sandbox.job(MODEL, settings), stopAfter);
}

async function treeEnds(): Promise<void> {
  const pids = sandbox.read("pids").trim().split(" ").map(Number);
  expect(pids).toHaveLength(2);
  await eventually(() => !pids.some(isRunning));
}

test.each([
  ["echo =====UNSATISFIABLE=====", "complete", 0],
  [`${SOLUTION}; echo ==========`, "complete", 1],
  ["printf -- '----------\\r\\n==========\\r\\n'", "complete", 1],
  ["printf =====UNSATISFIABLE=====", "complete", 0],
  ["echo =====UNKNOWN=====", "stopped", 0],
  [SOLUTION, "stopped", 1],
  [`${SOLUTION}; echo "terminate called after throwing 'std::bad_alloc'" >&2; exit 134`, "out-of-memory", 1],
  ["kill -9 $$", "out-of-memory", 0],
])("%s", async (script, status, count) => {
  const result = await solve(script);
  expect([result.status, result.solutions.length]).toEqual([status, count]);
});

test.each([
  ["exit 0", "it gave no answer"],
  ["echo =====ERROR=====", "=====ERROR====="],
  ["echo 'licence expired' >&2; exit 3", "(exit code 3): licence expired"],
  ["echo =====UNSATISFIABLE=====; exit 1", "(exit code 1)"],
  [`${SOLUTION}; kill -SEGV $$`, "(signal SIGSEGV)"],
])("%s is a failure", async (script, message) => {
  await expect(solve(script)).rejects.toThrow(message);
  expect(readdirSync(sandbox.path("out"))).toEqual(["run.log"]);
});

test("a solver that knows only -a is ended after enough solutions", async () => {
  const { solutions, status } = await solve("yes -- ----------", { solutions: 3 });
  expect([solutions.length, status]).toEqual([3, "complete"]);
});

test("options arrive as arguments, unexpanded", async () => {
  const solver = sandbox.program("solver", `printf '%s\\n' "$@" > "$here/args"; echo ==========`);
  await collect(route({ solver, solverOptions: ["-x 'a b'", "$HOME;*"] }), sandbox.job(MODEL));
  expect(sandbox.read("args").split("\n").slice(0, -2)).toEqual(["-a", "-x", "a b", "$HOME;*"]);
});

test("Chuffed searches freely only without search control", async () => {
  const solver = sandbox.program("fzn-chuffed", `echo "$@" > "$here/args"; echo ==========`);
  for (const searchControl of [false, true]) {
    await collect(route({ solver }), sandbox.job(MODEL, { solutions: 1, searchControl }));
    expect(sandbox.read("args").includes(" -f ")).toBe(!searchControl);
  }
});

test("a stop ends the solver's children too", async () => {
  const { status, solutions } = await solve(`trap '' INT TERM; ${WITH_CHILD}`, {}, 1);
  expect([status, solutions.length]).toEqual(["stopped", 1]);
  await treeEnds();
});

test("a consumer that leaves early ends the solver", async () => {
  for await (const _ of route({ solver: sandbox.program("solver", WITH_CHILD) }).solve(sandbox.job(MODEL))) break;
  await treeEnds();
  expect(readdirSync(sandbox.path("out"))).toEqual([]);
});

test("a job that is stopped beforehand starts nothing", async () => {
  expect((await solve(WITH_CHILD, { signal: AbortSignal.abort() })).status).toBe("stopped");
  expect(existsSync(sandbox.path("pids"))).toBe(false);
});

test("a solver does not outlive a parent that is killed outright", async () => {
  const module = fileURLToPath(new URL("../../src/ts/solvers/process.ts", import.meta.url));
  const code = `const { launch } = await import(process.argv[1]); launch(process.argv[2], []); console.log("started")`;
  const parent = spawn(process.execPath, ["-e", code, module, sandbox.program("solver", WITH_CHILD)]);
  await new Promise((resolve) => parent.stdout.once("data", resolve));
  await eventually(() => existsSync(sandbox.path("pids")) && sandbox.read("pids").endsWith("\n"));
  parent.kill("SIGKILL");
  await treeEnds();
});
