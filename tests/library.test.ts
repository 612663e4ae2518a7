/** The library's edges. Its ordinary use is in docs/library.md, whose examples are run too. */
import { expect, test } from "bun:test";
import type { Bounded, Diagnostic, Solution, Values } from "../src/ts/mod.ts";
import { check, generateModels, loadModel, solve, UserError, validate } from "../src/ts/mod.ts";
import { CROWD, PICK } from "./support/problems.ts";

const solver = "gecode";

test("integers too long for a number go in and come out exactly", () => {
  const big = 2n ** 60n + 1n;
  const specification = check("given n : int\nfind x : int(n..n + 1)\nfind y : int(1..2)\nmaximising x");
  const { values, objective } = validate(specification, { x: big + 1n, y: 2 }, { n: big });
  expect([values, objective]).toEqual([{ x: big + 1n, y: 2 }, [big + 1n]]);
  expect(() => validate(specification, { x: big + 2n, y: 2 }, { n: big })).toThrow(UserError);
});

test("up to isomorphism there is one solution of each class, with its automorphisms", async () => {
  const graphs = check("letting V be new type of size 3 find edges : set of set (size 2) of V");
  const found = await Array.fromAsync(solve(graphs, { solver, upToIsomorphism: true }));
  expect(found.map(({ automorphisms }) => automorphisms).sort()).toEqual([2n, 2n, 6n, 6n]);
  await expect(Array.fromAsync(solve(check(PICK), { upToIsomorphism: true }))).rejects.toThrow("no unnamed type");
});

test("one model serves several searches at once", async () => {
  const [{ text }] = generateModels(check(PICK));
  const model = loadModel(text);
  const all = (n: number) =>
    Array.fromAsync(solve(model, { solver, parameters: { n }, solutions: "all", validate: true }));
  expect((await Promise.all([all(2), all(5), all(0)])).map((found) => found.length)).toEqual([2, 5, 0]);
});

test("an optimisation improves until it is optimal", async () => {
  const found = await Array.fromAsync(solve(check(CROWD), { solver, parameters: "letting n be 3" }));
  expect(found.at(-1)!.objective).toEqual([6n]);
});

test("a signal ends a search that would not, after the solutions found so far", async () => {
  const stop = new AbortController();
  const found: Solution[] = [];
  const search = async (): Promise<void> => {
    for await (const solution of solve(check(CROWD), { solver, parameters: { n: 14 }, signal: stop.signal })) {
      found.push(solution);
      stop.abort(new Error("enough"));
    }
  };
  await expect(search()).rejects.toThrow("enough");
  expect(found.length).toBeGreaterThan(0);
});

const ENDLESS = check("find bits : matrix indexed by [int(1..60)] of bool");

test.each([
  [PICK, 2, { conclusion: "satisfied", solutions: 1 }],
  [PICK, 0, { conclusion: "unsatisfiable", solutions: 0 }],
  [CROWD, 3, { conclusion: "optimal", objective: [6n], bound: 6, gap: 0 }],
])("the outcome says how the search ended: %#", async (text, n, outcome) => {
  const search = solve(check(text), { parameters: { n }, timeLimit: 1e9 });
  await Array.fromAsync(search);
  expect(search.outcome).toMatchObject({ status: "complete", ...outcome });
});

test("a time limit ends the loop without throwing, and so does leaving it", async () => {
  const [limited, left] = [0.1, undefined].map((timeLimit) => solve(ENDLESS, { solver, solutions: "all", timeLimit }));
  await Array.fromAsync(limited);
  for await (const _ of left) break;
  expect(limited.outcome).toMatchObject({ conclusion: "stopped", stoppedBy: "timeLimit" });
  expect(left.outcome).toMatchObject({ conclusion: "stopped", stoppedBy: "caller", solutions: 1 });
  await expect(solve(ENDLESS, { timeLimit: -1 }).next()).rejects.toThrow("`timeLimit` takes");
});

test("a bound comes with its gap, and never passes the optimum", async () => {
  const bounds: Bounded[] = [];
  const options = { solver: "cp-sat", threads: 1, parameters: { n: 4 }, onBound: (each: Bounded) => bounds.push(each) };
  await Array.fromAsync(solve(check(CROWD), options));
  expect(bounds.at(-1)).toEqual({ bound: 10, gap: 0 });
  expect(bounds.filter(({ bound }) => bound! > 10)).toEqual([]);
});

test("a burst of calls is answered, each with its own solution, though no iterator is finished", async () => {
  const specification = check("given n : int find x : int(0..99) such that x = n");
  const numbers = [...Array(12).keys()];
  const firsts = await Promise.all(numbers.map((n) => solve(specification, { solver, parameters: { n } }).next()));
  expect(firsts.map(({ value }) => (value as Solution).values.x)).toEqual(numbers);
});

test("JSON.stringify takes a solution and its parts, and what it writes reads back", async () => {
  const big = 2n ** 60n + 1n;
  const specification = check("given n : int\nfind x : (int(n..n), bool)\nminimising (x[1], toInt(x[2]))");
  const checked = validate(specification, { x: [big, false] }, { n: big });
  expect(JSON.parse(JSON.stringify({ ...checked }))).toMatchObject({ objective: [String(big), 0] });
  expect(validate(specification, JSON.stringify(checked.values), { n: big })).toEqual(checked);
  const found = await Array.fromAsync(solve(check(CROWD), { solver, parameters: { n: 3 } }));
  expect(JSON.parse(JSON.stringify(found)).at(-1).objective).toEqual([6]);
});

test("an unknown option is warned of by the name of the right one, and so is data that is ignored", async () => {
  const said: string[] = [];
  const onWarning = ({ message, hint }: Diagnostic) => said.push(hint ?? message);
  const options = { limitTime: 9, numberOfSolutions: 2, sover: solver, parameters: { n: 1, spare: 2 }, onWarning };
  expect(await Array.fromAsync(solve(check(PICK), options))).toHaveLength(1);
  expect(said.join("\n")).toMatch(/`timeLimit`.*\n.*`solutions`.*\n.*`solver`.*\n.*no given `spare`/);
});

test.each([
  ["matrix indexed by [int(0..1)] of record {dur : int(1..)}", [{ dur: 1 }, { dur: 0 }], "g[1].dur"],
  ["matrix indexed by [int(1..2)] of record {dur : int(1..)}", [{ dur: 1 }, { dur: "[" }], "g[2].dur"],
  ["matrix indexed by [int(1..2)] of record {dur : int(1..)}", [{ dur: 1 }, {}], "g[2]"],
  ["matrix indexed by [E, bool] of int", [[1, 2], [3, 4.5]], "g[b][true]"],
  ["matrix indexed by [int(k..k + 1)] of int", [1, null], "g[#2]"],
  ["function E --> sequence of (int, bool)", { b: [[1, true], [2, 3]] }, "g(b)(2)[2]"],
  ["set of record {dur : int(1..)}", [{ dur: 5 }, { dur: 0 }], "g[#2].dur"],
])("a mistake in the data of %s names its path", (domain, g, path) => {
  const specification = check(`letting E be new type enum {a, b} given k : int given g : ${domain}`);
  expect(() => validate(specification, {}, { k: 5, g } as Values)).toThrow(`\`${path}\``);
});
