/** The library's edges. Its ordinary use is in docs/library.md, whose examples are run too. */
import { expect, test } from "bun:test";
import { check, generateModels, loadModel, type Solution, solve, UserError, validate } from "../src/ts/mod.ts";
import { CROWD, PICK } from "./support/problems.ts";

const solver = "gecode";

test("integers too long for a number go in and come out exactly", () => {
  const big = 2n ** 60n + 1n;
  const specification = check("given n : int\nfind x : int(n..n + 1)\nfind y : int(1..2)\nmaximising x");
  const { values, objective } = validate(specification, { x: big + 1n, y: 2 }, { n: big });
  expect([values, objective]).toEqual([{ x: big + 1n, y: 2 }, [big + 1n]]);
  expect(() => validate(specification, { x: big + 2n, y: 2 }, { n: big })).toThrow(UserError);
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
