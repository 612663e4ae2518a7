/** The library as a service uses it. `scripts/check-package` runs this beside the installed package, on each runtime. */
import assert from "node:assert/strict";
import process from "node:process";
import { check, explain, solve, UserError } from "conjure-essence";

const NEXT = check("given n : int find x : int(0..2000) such that x = n + 1");
const ENDLESS = check("find bits : matrix indexed by [int(1..60)] of bool");
const SQUARES = check(`
  find seat : matrix indexed by [int(1..14)] of int(1..16)
  such that forAll i, j : int(1..14), i < j . seat[i] != seat[j]
  minimising sum(seat)`);
const MEGABYTE = 2 ** 20;

async function all(search) {
  const found = [];
  for await (const solution of search) found.push(solution);
  return found;
}

async function next(n) {
  assert.deepEqual((await all(solve(NEXT, { parameters: { n } })))[0].values, { x: n + 1 });
}

/** Processor time, which other processes do not inflate. */
async function costOf(solves) {
  const before = process.cpuUsage().user;
  for (let n = 0; n < solves; n++) await next(n);
  return process.cpuUsage().user - before;
}

// The caller's thread never needs the core.
WebAssembly.Instance = undefined;

const cold = await costOf(1);
await costOf(200);
const settled = process.memoryUsage().rss;
assert.ok(await costOf(800) / 800 < cold / 5, "a later solve reuses what the first compiled");
assert.ok(process.memoryUsage().rss < settled + 150 * MEGABYTE, "memory stays level");
await Promise.all(Array.from({ length: 20 }, (_, n) => next(n)));

const limited = solve(ENDLESS, { solutions: "all", timeLimit: 0.5 });
await all(limited);
assert.deepEqual([limited.outcome.conclusion, limited.outcome.stoppedBy], ["stopped", "timeLimit"]);

await Promise.all([1, 2, 3, 4].map(async (seed) => {
  const stop = new AbortController();
  const search = solve(SQUARES, { seed, solver: "chuffed", signal: stop.signal });
  await assert.rejects(async () => {
    for await (const _ of search) stop.abort();
  }, { name: "AbortError" });
}));

const best = solve(check("find x : int(1..5) maximising x"), { solver: "cp-sat" });
assert.deepEqual(JSON.parse(JSON.stringify((await all(best)).at(-1))).objective, [5]);
assert.deepEqual([best.outcome.conclusion, best.outcome.bound, best.outcome.gap], ["optimal", 5, 0]);

const warned = new Promise((resolve) => process.once("warning", resolve));
await all(solve(NEXT, { parameters: { n: 1 }, limitTime: 60 }));
assert.match((await warned).message, /`limitTime`.*`timeLimit`/);

const shop = check("given op : matrix indexed by [int(1..2)] of record {dur : int(1..)} find x : bool");
await assert.rejects(
  all(solve(shop, { parameters: { op: [{ dur: 1 }, { dur: 0 }] } })),
  (error) => error instanceof UserError && error.message.includes("`op[2].dur`"),
);

assert.equal((await explain(check("find x : int(1..3) such that x > 2, x < 2"))).conflict.length, 2);

// Neither the idle workers nor this search, which nobody awaits, may keep the process alive.
await solve(ENDLESS, { solutions: "all" }).next();
