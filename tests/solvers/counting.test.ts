/** Which engine counts, with scripted engines in place of real ones. */
import { expect, test } from "bun:test";
import { countQuickest } from "../../src/ts/solvers/portfolio/counting.ts";
import type { Route, SolveJob } from "../../src/ts/solvers/route.ts";

const TOTAL = 100;

/** Gives `early` solutions at once, and the rest after so many milliseconds, unless it is stopped. */
function engine(solver: string, early: number, ms: number, log: string[]): Route {
  const count = (n: number) => ({ form: "count" as const, bytes: new TextEncoder().encode(String(n)) });
  return {
    ...{ backend: "embedded", solver, description: solver, warmUp() {}, close() {} },
    async *solve({ onStage, signal }) {
      log.push(`${solver} starts`);
      if (early < 0) throw new Error("out of range");
      onStage!("solving");
      yield count(early);
      const isStopped = await new Promise((resolve) => {
        const timer = setTimeout(resolve, ms, false);
        signal!.addEventListener("abort", () => (clearTimeout(timer), resolve(true)));
      });
      if (!isStopped) yield count(TOTAL - early);
      return { status: isStopped ? "stopped" : "complete", statistics: {} };
    },
  };
}

const [SOON, LATER] = [150, 60_000];

test.each([
  ["plenty of solutions", 1, [60, SOON], [99, 0], "plain starts, plain wins"],
  ["a lead for plain search", 1, [40, SOON], [1, SOON / 2], "plain starts, learning starts, plain wins"],
  ["no solution yet", 1, [0, SOON / 2], [0, SOON], "plain starts, learning starts, learning wins"],
  ["no solution yet, and a core for each", 2, [0, SOON], [0, LATER], "plain starts, learning starts, plain wins"],
  ["a lead for learning", 2, [1, SOON / 2], [40, SOON], "plain starts, learning starts, learning wins"],
  ["an early lead for learning", 1, [10, SOON], [40, SOON / 2], "plain starts, learning starts, plain wins"],
  ["a failure", 1, [-1, 0], [5, 0], "plain starts, learning starts, learning wins"],
])("with %s, each solution is counted once", async (_, cores, plain, learning, story) => {
  const log: string[] = [];
  const job = { counting: true, onSolver: ({ solver }) => void log.push(`${solver} wins`) } as SolveJob;
  const engines = [
    engine("plain", plain[0], plain[1], log),
    engine("learning", learning[0], learning[1], log),
  ] as const;
  let count = 0;
  for await (
    const found of countQuickest(job, ...engines, cores, {
      roundMs: 2,
      plenty: 50,
      evidence: 5,
      sharedRounds: 3,
      clock: () => performance.now(),
    })
  ) {
    count += Number(new TextDecoder().decode((found as { bytes: Uint8Array }).bytes));
  }
  expect([count, log.join(", ")]).toEqual([TOTAL, story]);
});

test("where repeats are dropped, every solution is passed on, though an engine finishes as it is dropped", async () => {
  const rest = Promise.withResolvers<void>();
  const listing = (solver: string, early: number, pause: (signal: AbortSignal) => Promise<unknown>): Route => ({
    ...engine(solver, 0, 0, []),
    async *solve({ onStage, signal }) {
      onStage!("solving");
      for (let i = 0; i < TOTAL; i++) {
        if (i === early) await pause(signal!);
        yield Uint8Array.of(i);
      }
      if (solver === "learning") setTimeout(rest.resolve);
      return { status: "complete", statistics: {} };
    },
  });
  const plain = listing("plain", 40, () => rest.promise);
  const learning = listing("learning", 1, (signal) => new Promise((resolve) => signal.onabort = resolve));
  const rules = { roundMs: 2, plenty: 50, evidence: 5, sharedRounds: 3, clock: () => performance.now() };
  const seen = new Set<number>();
  for await (const found of countQuickest({ sifted: true } as SolveJob, plain, learning, 1, rules)) seen.add(found[0]);
  expect(seen.size).toBe(TOTAL);
});
