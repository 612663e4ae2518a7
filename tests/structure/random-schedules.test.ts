/** Schedules that are written in many ways, against brute force. SCHEDULES says how many, and SCHEDULE_SEED the first. */
import { expect, test } from "bun:test";
import process from "node:process";
import { Core } from "../../src/ts/core/core.ts";
import { check, solve } from "../../src/ts/library.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { hasGecode } from "../random/gecode.ts";
import { loadProblem } from "../random/oracle.ts";
import { makeSchedule } from "./schedule-maker.ts";

const FIRST = Number(process.env.SCHEDULE_SEED ?? 0);
const SEEDS = Array.from({ length: Number(process.env.SCHEDULES ?? 60) }, (_, i) => FIRST + i);
const SOLVER = process.env.SCHEDULE_SOLVER ?? "gecode";
const MOST_MOVES = 300_000;
/** Listing more solutions than this shows nothing new. */
const MOST_LISTED = 1500;
const SCHEDULES = SEEDS.map((seed) => ({ seed, ...makeSchedule(seed) }));

test("local search reaches the optimum, and the evaluator accepts nearly all that its specialists find", () => {
  let specialised = 0;
  // A near miss may leave a constraint that the specialist cannot judge.
  const refused = new Set();
  for (const { seed, text, optimum } of SCHEDULES) {
    const core = new Core("local");
    const problem = loadProblem(text, "", core);
    const search = new LocalSearch(problem, seed);
    let best: number | undefined;
    specialised += search.specialists.length;
    do {
      search.run(50_000, MOST_MOVES);
      if (!search.hasNews) continue;
      if (!search.take()) {
        refused.add(seed);
        continue;
      }
      problem.validate();
      best = Number(problem.objective() ?? 0);
    } while (best !== optimum && search.moves < MOST_MOVES);
    core.close();
    expect(best, `seed ${seed}\n${text}`).toBe(optimum);
  }
  expect(refused.size, `seeds ${[...refused]}`).toBeLessThan(0.02 * SEEDS.length);
  expect(specialised).toBeGreaterThan(0.7 * SEEDS.length);
}, 1e6);

test.skipIf(SOLVER === "gecode" && !hasGecode)("an exact solver agrees (needs fzn-gecode)", async () => {
  for (const { seed, text, optimum, count, hasObjective } of SCHEDULES) {
    const lists = !hasObjective && count !== undefined && count <= MOST_LISTED;
    const costs = [];
    for await (
      const { objective } of solve(check(text), { solver: SOLVER, solutions: lists ? "all" : 1, validate: true })
    ) {
      costs.push(Number(objective ?? 0));
    }
    expect(lists ? costs.length : costs.at(-1), `seed ${seed}\n${text}`).toBe(lists ? count : optimum);
  }
}, 1e6);
