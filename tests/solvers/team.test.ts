/** The portfolio's tactics, with scripted engines in place of threads, and the sharing of cores. */
import { Buffer } from "node:buffer";
import { expect, test } from "bun:test";
import type { Report } from "../../src/ts/solvers/engines/protocol.ts";
import { Team } from "../../src/ts/solvers/engines/team.ts";
import type { EngineThreads } from "../../src/ts/solvers/engines/threads.ts";
import { PortfolioCoach } from "../../src/ts/solvers/portfolio/coach.ts";
import { Shares } from "../../src/ts/solvers/portfolio/shares.ts";
import type { Found, SolveJob } from "../../src/ts/solvers/route.ts";

const solution = (value: number): Report => ({ kind: "solution", form: "essence", bytes: Buffer.from(`${value}`) });
const ended = (status: "complete" | "stopped"): Report => ({ kind: "ended", outcome: { status, statistics: {} } });
const OUT_OF_MEMORY: Report = { kind: "failed", failure: { blame: "memory" } };
const OUT_OF_RANGE: Report = {
  kind: "failed",
  failure: { blame: "range", diagnostics: [{ severity: "error", message: "too wide" }] },
};

/** Minimises. Each engine gives its reports at once, except those `afterNews`. A negative solution is invalid. */
async function play(
  scripts: Record<string, Report[]>,
  afterNews: Record<string, Report[]> = {},
  stopAt?: number,
  lastNote?: RegExp,
) {
  const seen = {
    started: [] as string[],
    told: [] as string[],
    notes: [] as string[],
    found: [] as string[],
    bounds: [] as (bigint | undefined)[],
  };
  const threads = {
    start(engine: string, _: unknown, send: (report: Report) => void) {
      const say = (reports: Report[] = []) => reports.forEach((report) => setTimeout(() => send(report)));
      seen.started.push(engine);
      say([{ kind: "loaded" }, { kind: "searching" }, ...scripts[engine] ?? []]);
      return {
        tell: ({ objective }) => (seen.told.push(`${engine} ${objective}`), say(afterNews[engine])),
        stop: () => say([ended("stopped")]),
        acknowledge() {},
        setPaused() {},
        isResting: () => false,
      };
    },
  } as unknown as EngineThreads;
  const stop = new AbortController();
  const assess = ({ bytes }: Found) => {
    if (Number(`${bytes}`) < 0) throw new Error("it breaks a constraint");
    return { objective: [BigInt(`${bytes}`)], essence: bytes };
  };
  const job = {
    solutions: 1,
    optimising: true,
    signal: stop.signal,
    essence: { specification: { name: "", text: "" }, maximising: false, assess },
    onNote: (note: string) => (seen.notes.push(note), lastNote?.test(note) && stop.abort()),
    onBound: (bound?: bigint) => seen.bounds.push(bound),
  } as unknown as SolveJob;
  const team = new Team(threads, job, { options: [], inCompany: true });
  team.add("chuffed");
  const stream = team.solutions(new PortfolioCoach(job, () => 2));
  for (;;) {
    const step = await stream.next();
    if (step.done) return { ...seen, status: step.value.status };
    const { finder, bytes } = step.value as Found;
    if (seen.found.push(`${finder} ${bytes}`) === stopAt) stop.abort();
  }
}

test("no one joins a Chuffed that finishes at once", async () => {
  expect(await play({ chuffed: [solution(5), ended("complete")] }))
    .toMatchObject({ started: ["chuffed"], found: ["chuffed 5"], status: "complete" });
});

test("the others join a Chuffed that does not, hear of the best, and a bound that meets it is a proof", async () => {
  const result = await play({
    "chuffed": [solution(9)],
    "or-tools": [{ kind: "bound", value: 4n }],
    "local-search": [solution(12), solution(4)],
  });
  expect(result).toMatchObject({ found: ["chuffed 9", "local-search 4"], status: "complete", notes: [] });
  expect(result.told).toEqual(["or-tools 9", "local-search 9", "chuffed 4", "or-tools 4"]);
});

test("an engine that fails drops out in one line, and another proves what local search found", async () => {
  const result = await play({ "chuffed": [OUT_OF_MEMORY], "local-search": [solution(3)] }, {
    "or-tools": [ended("complete")],
  });
  expect(result).toMatchObject({
    found: ["local-search 3"],
    status: "complete",
    notes: ["chuffed drops out: it ran out of memory"],
  });
});

test("local search alone answers, and proves nothing", async () => {
  const scripts = { "chuffed": [OUT_OF_RANGE], "or-tools": [OUT_OF_RANGE], "local-search": [solution(3)] };
  const { found, status, notes } = await play(scripts, {}, 1);
  expect([found, status]).toEqual([["local-search 3"], "stopped"]);
  expect(notes.join("\n")).toMatch(/^chuffed drops out: too wide\ncp-sat drops out: .*\nOnly local search is left/);
});

test("an engine that proves nothing is not believed when it claims a proof or a bound", async () => {
  const scripts = { "local-search": [solution(3), { kind: "bound", value: 3n } as Report, ended("complete")] };
  const afterNews = { "chuffed": [solution(2), ended("complete")] };
  expect(await play(scripts, afterNews)).toMatchObject({ found: ["local-search 3", "chuffed 2"], status: "complete" });
});

const VOID = "drops out: a solution is better than the solver had proved possible, so its proof is void";

test("a solution that beats an engine's bound takes that bound back, and is not called optimal", async () => {
  const scripts = { "or-tools": [{ kind: "bound", value: 6n } as Report], "local-search": [solution(4)] };
  const result = await play({ ...scripts, "chuffed": [OUT_OF_MEMORY] }, {}, 1);
  expect(result).toMatchObject({ found: ["local-search 4"], status: "stopped", bounds: [6n, undefined] });
});

test.each([[[7n]], [[]]])("a proof about %p is void once there is a better solution", async (heard) => {
  const proof: Report = { kind: "ended", outcome: { status: "complete", statistics: {}, heard } };
  const scripts = { "chuffed": [OUT_OF_MEMORY], "local-search": [solution(4)] };
  const { found, notes } = await play(scripts, { "or-tools": [proof] }, Infinity, /Only local/);
  expect(found).toEqual(["local-search 4"]);
  expect(notes).toContain(`cp-sat ${VOID}`);
});

test("a bound that is only the objective's range is not shown, and still ends the search", async () => {
  const range: Report = { kind: "bound", value: 2n, isOnlyRange: true };
  const scripts = { "chuffed": [range, { kind: "bound", value: 2n } as Report, solution(5), solution(2)] };
  expect(await play(scripts)).toMatchObject({ bounds: [], status: "complete" });
});

test("a solution that the evaluator refuses is never given, and its engine drops out", async () => {
  const scripts = { "local-search": [solution(-1), solution(7)] };
  const { found, notes } = await play(scripts, { "chuffed": [ended("complete")] });
  expect(found).toEqual(["local-search 7"]);
  expect(notes).toEqual(["local-search drops out: it breaks a constraint"]);
});

test("when every engine has failed, so has the job", async () => {
  const scripts = { "chuffed": [OUT_OF_RANGE], "or-tools": [OUT_OF_RANGE], "local-search": [OUT_OF_MEMORY] };
  await expect(play(scripts)).rejects.toThrow("too wide");
});

test.each([
  [2, [2, 1, 1], [], [100, 50, 50]],
  [2, [9, 1, 1], [], [100, 50, 50]],
  [1, [2, 1, 1], [], [50, 25, 25]],
  [3, [9, 1, 1], [], [100, 100, 100]],
  [2, [1, 1, 1], [0], [100, 50, 50]],
])("%d cores go by the weights %j, when %j cannot be paused", (cores, weights, deaf, expected) => {
  const runners = weights.map((_, i) => {
    let paused = false;
    return { turns: 0, setPaused: (value: boolean) => paused = value, isResting: () => paused && !deaf.includes(i) };
  });
  const shares = new Shares();
  for (let turn = 0; turn < 1000; turn++) {
    shares.deal(new Map(runners.map((runner, i) => [runner, weights[i]])), cores, 100);
    for (const runner of runners) runner.turns += Number(!runner.isResting());
  }
  runners.forEach(({ turns }, i) => expect(Math.abs(turns / 10 - expected[i])).toBeLessThan(5));
});
