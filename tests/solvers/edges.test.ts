/** The embedded solvers at the edges of what they take: large numbers, many aims, seeds and the system's limits. */
import { spawnSync } from "node:child_process";
import process from "node:process";
import { afterAll, expect, test } from "bun:test";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { OutOfRange, TooLarge } from "../../src/ts/errors.ts";
import { searchFor } from "../../src/ts/explain/listing.ts";
import { modelOf } from "../../src/ts/explain/trials.ts";
import { engineRoute } from "../../src/ts/solvers/engines/route.ts";
import { EngineThreads } from "../../src/ts/solvers/engines/threads.ts";
import { guardedOptions } from "../../src/ts/solvers/large-numbers.ts";
import type { Route } from "../../src/ts/solvers/route.ts";
import { limitBehind } from "../../src/ts/solvers/ulimits.ts";
import { largeCase, tryLargeCase } from "../random/large-numbers.ts";
import { CONJURE, workspaces } from "../support/workspace.ts";
import { route } from "./support.ts";

const workspace = workspaces();
const cpSat = route({ solver: "cp-sat", backend: "embedded", threads: 1 });
const portfolio = route({ backend: "embedded", threads: 2 });
const gecode = route({ solver: "gecode", backend: "embedded" });
afterAll(() => [cpSat, portfolio, gecode].forEach((each) => each.close()));

async function solve(text: string, by: Route, solutions: number | "all" = 1) {
  const model = modelOf(checkSpecification({ name: "spec.essence", text }));
  const search = (await searchFor(model, by, {}))(undefined);
  const objectives: string[] = [];
  for await (const _ of search.run(by, { solutions, validate: true })) objectives.push(`${model.problem.objective()}`);
  return { ...search.outcome!, found: search.found, objectives, best: objectives.at(-1), finder: search.finder };
}

test.each([
  [
    `find a, b, c, waived, other : bool
     such that toInt(waived) + toInt(other) <= 1,
       !waived -> 900000011 * toInt(a) + 800000003 * toInt(b) + 700000001 * toInt(c) <= 1600000002,
       toInt(a) + 2 * toInt(b) + 3 * toInt(c) <= 6 + toInt(other)
     maximising 5 * toInt(a) + 4 * toInt(b) + 3 * toInt(c) - toInt(waived)`,
    "11",
  ],
  [
    `find k : int(1..3) find p, q : int(0..30000000000)
     such that max([p, q]) != 4000000000 * k, p + q = 41000000000 maximising k`,
    "3",
  ],
])("CP-SAT's optimum is right beyond 2^31 (%#)", async (text, best) => {
  expect(await solve(text, cpSat)).toMatchObject({ best, status: "complete" });
});

test("random specifications with large constants agree with brute force", async () => {
  const verdicts = [];
  for (let seed = 280; seed < 300; seed++) verdicts.push(await tryLargeCase(largeCase(seed), cpSat));
  expect(verdicts.filter((verdict) => !/^(agreed|too large|too slow)$/.test(verdict))).toEqual([]);
  expect(verdicts.filter((verdict) => verdict === "agreed").length).toBeGreaterThan(10);
});

test("a bound that was rounded in floating point is not taken as exact", async () => {
  expect(await tryLargeCase(largeCase(1147), cpSat, 30)).toBe("agreed");
});

test("a find that no engine can hold is refused where it is declared, and not by running out of memory", async () => {
  const text = "find grid : matrix indexed by [int(1..90000), int(1..90000)] of int(1..3)";
  const error = await solve(text, portfolio).catch((error) => error);
  expect([error instanceof TooLarge, error.diagnostics[0].span.source.name]).toEqual([true, "spec.essence"]);
});

test("a native OR-Tools is guarded where there are large numbers, and keeps the user's parameters", () => {
  const [small, large] = ["var 0..99: x;", "var 0..99999: x;"].map((text) => [new TextEncoder().encode(text)]);
  const [first, second] = ["presolve_inclusion_work_limit:0", "auto_detect_greater_than_at_least_one_of:false"];
  expect(guardedOptions(["-p", "2"], small)).toEqual(["-p", "2"]);
  expect(guardedOptions([], large)).toEqual([`--params=${first},${second}`]);
  expect(guardedOptions(["--params", "a:1", "-f"], large)).toEqual(["--params", `a:1,${first},${second}`, "-f"]);
  expect(guardedOptions([`--params=${first}`], large)).toEqual([`--params=${first},${second}`]);
});

test("domains that CP-SAT cannot add up are refused at the widest", async () => {
  const text = "find n : int(0..9)\nfind m : matrix indexed by [int(1..6)] of int(0..2**61 - 9)\nsuch that allDiff(m)";
  const error = await solve(text, cpSat).catch((error) => error);
  expect(error).toBeInstanceOf(OutOfRange);
  expect(text.slice(error.diagnostics[0].span.start)).toMatch(/^(find )?m :/);
});

const AIMS = "find v, w, x, y, z : int(0..90000) such that v + w + x + y + z >= 200000";

test.each<[string, Route, string]>([
  [`${AIMS} minimising (v, w, x, y, z)`, portfolio, "0,0,20000,90000,90000"],
  [`${AIMS} minimising (v, w)`, gecode, "0,0"],
  [`${AIMS}, v + w < 0 minimising (v, w, x, y, z)`, cpSat, "undefined"],
  ["find p, q : int(0..10**12) such that p + 2 * q <= 10**12 + 6 maximising (p, q)", cpSat, "1000000000000,3"],
])("aims that fit in no integer are solved one at a time (%#)", async (text, by, expected) => {
  const { best, status, objectives } = await solve(text, by);
  expect([`${best}`, status, new Set(objectives).size]).toEqual([expected, "complete", objectives.length]);
});

test("the embedded Gecode labels the variables that its search leaves open", async () => {
  const text = `
    letting toll be [[(3 * i + 5 * j + i * j) % 7 - 3 | j : int(1..6)] | i : int(1..6)]
    find path : function (total, injective) int(1..5) --> int(1..6)
    such that (sum i : int(2..5) . toll[path(i - 1), path(i)]) + toll[path(1), path(5)] <= -7`;
  expect((await solve(text, gecode, "all")).found).toBe((await solve(text, cpSat, "all")).found);
});

test("totals that disagree are refuted without a search", async () => {
  const { found, status, statistics } = await solve(
    `find on : matrix indexed by [int(1..24), int(1..5)] of bool
     such that forAll row : int(1..24) . sum([toInt(on[row, c]) | c : int(1..5)]) = 1 + row % 2,
       forAll c : int(1..5) . sum([toInt(on[row, c]) | row : int(1..24)]) = 7`,
    cpSat,
  );
  expect([found, status, Number(statistics.SolverFailures) <= 50]).toEqual([0, "complete", true]);
});

test("with an objective, a heuristic leaves the other engines in", () => {
  expect(portfolio.describe!({ solutions: 1, optimising: true, searchControl: true })).toBe(portfolio.description);
  expect(portfolio.describe!({ solutions: 1, optimising: false, searchControl: true })).toBe("chuffed (embedded)");
});

test("a seed changes Chuffed's search, which otherwise repeats", async () => {
  const queens = `find q : matrix indexed by [int(1..12)] of int(1..12)
    such that allDiff(q), allDiff([q[i] + i | i : int(1..12)]), allDiff([q[i] - i | i : int(1..12)])`;
  const [nodes, threads] = [[] as string[], new EngineThreads()];
  for (const seed of [undefined, undefined, 5]) {
    const chuffed = engineRoute(
      "chuffed",
      [],
      { backend: "embedded", savilerowOptions: [], solverOptions: [], seed },
      threads,
    );
    nodes.push((await solve(queens, chuffed)).statistics.SolverNodes);
  }
  threads.close();
  expect(nodes[0]).toBe(nodes[1]);
  expect(new Set(nodes).size).toBeGreaterThan(1);
});

test.skipIf(process.platform !== "linux")("CP-SAT runs under `ulimit -v`, which is named when it is too low", () => {
  const here = workspace({ "small.essence": "find x : int(1..3) maximising x" });
  const under = (gigabytes: number, file: string) =>
    spawnSync("sh", [
      "-c",
      `ulimit -v ${gigabytes << 20}; exec "$0" solve ${file} --solver=cp-sat --backend=embedded`,
      CONJURE,
    ], {
      cwd: here.path("."),
      encoding: "utf8",
    });
  for (const gigabytes of [8]) expect(under(gigabytes, "small.essence").stdout).toContain("Optimal");
  here.write("large.essence", "find m : matrix indexed by [int(1..4400), int(1..4400)] of int(1..9)");
  expect(under(2, "large.essence").stderr).toContain("`ulimit -v` allows 2.0 GB");
});

test("a thread that cannot start is not called a fault of ours", () => {
  expect(limitBehind(new Error("Failed to spawn worker thread"))?.message).toContain("could not be started");
  expect(limitBehind(Object.assign(new Error("spawn x EAGAIN"), { code: "EAGAIN" }))).toBeDefined();
  expect(limitBehind(new Error("anything else"))).toBeUndefined();
});
