/** Who joins the portfolio, who has the cores and who sits out, on a clock and a memory that the test moves. */
import { afterEach, expect, setSystemTime, spyOn, test } from "bun:test";
import { setAllowance } from "../../src/ts/core/allowance.ts";
import { TooLarge } from "../../src/ts/errors.ts";
import { flatten } from "../../src/ts/pipeline/flatten.ts";
import type { EngineJob } from "../../src/ts/solvers/engines/engine.ts";
import { type Member, Team } from "../../src/ts/solvers/engines/team.ts";
import type { EngineThreads } from "../../src/ts/solvers/engines/threads.ts";
import { PortfolioCoach } from "../../src/ts/solvers/portfolio/coach.ts";
import { Thrift } from "../../src/ts/solvers/portfolio/thrift.ts";
import type { SolveJob } from "../../src/ts/solvers/route.ts";

const MB = 2 ** 20;
let restoreClock = () => {};
afterEach(() => (restoreClock(), setSystemTime(), setAllowance(undefined)));

class Match {
  now = 0;
  megabytes = 100;
  readonly notes: string[] = [];
  readonly jobs: EngineJob[] = [];
  /** How many turns each member has had a core for. */
  readonly turns = new Map<Member, number>();
  readonly team: Team;
  private readonly paused = new Set<unknown>();
  private readonly coach: PortfolioCoach;

  constructor(cores: number, parameterBytes = 0) {
    const clock = spyOn(performance, "now").mockImplementation(() => this.now);
    restoreClock = () => clock.mockRestore();
    setSystemTime(1e6);
    const start = (_: string, job: EngineJob) => {
      this.jobs.push(job);
      const setPaused = (is: boolean) => this.paused[is ? "add" : "delete"](working);
      const working = { tell() {}, stop() {}, setPaused, isResting: (): boolean => this.paused.has(working) };
      return working;
    };
    const job = {
      optimising: true,
      solutions: 1,
      parameters: { bytes: new Uint8Array(parameterBytes) },
      essence: { specification: {} },
      onNote: (note: string) => this.notes.push(note),
    } as unknown as SolveJob;
    this.team = new Team({ start } as unknown as EngineThreads, job, { options: [], inCompany: true });
    this.coach = new PortfolioCoach(job, () => cores, new Thrift(true, () => this.megabytes * MB));
    this.coach.enlist(this.team, "chuffed");
    this.coach.review(this.team);
  }

  get playing(): string[] {
    return this.team.members.filter(({ failure }) => !failure).map(({ engine }) => engine);
  }

  /** Engines get ready in one turn. Those that are `gaining` improve the solution in every turn. */
  play(seconds: number, gaining?: string): this {
    for (let turn = 0; turn < 10 * seconds; turn++) {
      setSystemTime(1e6 + (this.now += 100));
      for (const member of this.team.members) {
        if (member.failure) member.stage = "ended";
        if (member.stage === "loading") {
          Object.assign(member, { stage: "searching", loadedAt: this.now, searchingAt: this.now });
        }
        if (member.stage === "ended") continue;
        if (!member.working.isResting()) this.turns.set(member, (this.turns.get(member) ?? 0) + 1);
        if (member.engine !== gaining) continue;
        member.gains.push({ at: this.now, amount: 1 });
        this.team.best = { objective: [9n], essence: new Uint8Array() };
      }
      this.coach.review(this.team);
    }
    return this;
  }

  /** In cores, over the next ten seconds. */
  share(engine: string, gaining?: string): number {
    this.turns.clear();
    this.play(10, gaining);
    return [...this.turns].reduce((sum, [member, turns]) => sum + (member.engine === engine ? turns / 100 : 0), 0);
  }
}

test("local search starts at once on large parameters, and only then", () => {
  expect(new Match(2).playing).toEqual(["chuffed"]);
  expect(new Match(2, 500_000).playing).toEqual(["chuffed", "local-search"]);
});

test("neighbourhood search joins only once there is a solution", () => {
  const match = new Match(2).play(4);
  expect(match.playing).not.toContain("lns");
  expect(match.play(1, "chuffed").playing).toContain("lns");
});

test("the cores go to whoever gains, and back to the exact engines when nobody does", () => {
  const match = new Match(2).play(5, "local-search");
  expect(match.playing.filter((engine) => engine === "local-search")).toHaveLength(2);
  expect(match.share("local-search", "local-search")).toBeGreaterThan(1.6);
  expect(match.play(20, "lns").share("lns", "lns")).toBeGreaterThan(0.95);
  expect(match.play(60).share("or-tools")).toBeGreaterThan(0.45);
});

test("many cores are filled, mostly by searches, unless memory is short", () => {
  const { playing } = new Match(32).play(1, "chuffed").play(8, "lns");
  expect([playing.length, playing.filter((engine) => engine === "or-tools").length]).toEqual([32, 4]);
  restoreClock();
  const cramped = new Match(32);
  cramped.play(1.8, "chuffed").megabytes = 1e6;
  expect(cramped.play(5, "lns").team.members.length).toBeLessThan(5);
});

test("an idle engine gives up its memory, and comes back with a larger allowance", () => {
  const match = new Match(2).play(5, "local-search");
  match.megabytes = 900;
  match.play(0.2, "local-search").megabytes = 500;
  expect(match.notes).toEqual(["chuffed sits out for now, to spare memory"]);
  expect(match.play(20, "local-search").playing).not.toContain("chuffed");
  expect(match.play(6, "local-search").playing).toContain("chuffed");
  expect(match.jobs.at(-1)!.allowance!.solverBytes).toBeGreaterThan(match.jobs[0].allowance!.solverBytes);
});

test("with no solution in sight, an engine that was refused memory comes back with all that there is", () => {
  const match = new Match(2).play(1);
  match.team.members[0].failure = new TooLarge([{ severity: "error", message: "no room" }]);
  expect(match.play(2).playing).not.toContain("chuffed");
  expect(match.play(5).playing).toContain("chuffed");
  expect(match.jobs.at(-1)!.allowance).toBeUndefined();
});

test("a model that is far beyond its allowance is refused on its estimate", () => {
  // Unrolled, it would have no solution, and take hours.
  const text = `language ESSENCE' 1.0
    find m : matrix indexed by [int(1..999)] of bool
    such that forAll a, b, c, d : int(1..999) . m[a] != m[b] \\/ m[c] != m[d]`;
  setAllowance({ coreBytes: 2000 * MB, solverBytes: Infinity, until: Infinity });
  expect(() => flatten({ name: "m.eprime", text }, undefined, "chuffed")).toThrow(TooLarge);
});

test("flattening stops at its allowance", () => {
  const text = "language ESSENCE' 1.0\nfind m : matrix indexed by [int(1..300), int(1..300)] of int(1..9)";
  setAllowance({ coreBytes: 4 * MB, solverBytes: Infinity, until: Infinity });
  expect(() => flatten({ name: "m.eprime", text }, undefined, "chuffed")).toThrow(TooLarge);
});
