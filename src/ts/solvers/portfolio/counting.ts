/**
 * Counts with whichever of two engines is quicker on the job. Plain search wins where solutions are plentiful, and
 * learning where the work is in refuting. Both go through the tree in one order, so their counts measure their progress.
 */
import process from "node:process";
import { InternalError } from "../../errors.ts";
import type { Found, Outcome, Route, Solutions, SolveJob } from "../route.ts";

export interface Rules {
  /** How long the first engine searches alone, and how often the two are compared from then on. */
  readonly roundMs: number;
  /** With this many solutions in its first round, the first engine is not worth challenging. */
  readonly plenty: number;
  /** Fewer solutions than this say more of luck, or of a slow start on a busy machine, than of speed. */
  readonly evidence: number;
  /** How many rounds two engines may share one core. */
  readonly sharedRounds: number;
  /** Milliseconds. */
  clock(): number;
}

/** Processor time, since on a busy machine many seconds can pass before an engine has even started. A browser has none. */
function processorMs(): number {
  const usage = process.cpuUsage?.();
  return usage ? usage.user / 1000 : performance.now();
}

const RULES: Rules = { roundMs: 1000, plenty: 1000, evidence: 50, sharedRounds: 8, clock: processorMs };
const CLEAR_LEAD = 2;
/** A core that is kept busy yields a little less processor time than real time. */
const BUSY_SHARE = 0.8;
/** A learning solver counts fastest at first and slows down all the way, so only so large a lead of its will last. */
const LASTING_LEAD = 10;

/** One engine's count. */
class Tally {
  count = 0;
  /** How many rounds it has searched for. */
  rounds = 0;
  outcome: Outcome | undefined;
  failure: unknown;
  isDropped = false;
  solver: Pick<Route, "solver" | "backend">;
  readonly ended: Promise<void>;
  private readonly controller = new AbortController();
  /** Where more than the number is wanted: a solution to pass on, until which the engine's next is not asked for. */
  private waiting: { found: Uint8Array | Found; goOn(): void } | undefined;

  constructor(route: Route, job: SolveJob, { roundMs, clock }: Rules, changed: () => void) {
    this.solver = route;
    let timer: ReturnType<typeof setInterval> | undefined;
    const solutions = route.solve({
      ...job,
      signal: job.signal ? AbortSignal.any([job.signal, this.controller.signal]) : this.controller.signal,
      onSolver: (solver) => this.solver = solver,
      onStage: (stage) => {
        job.onStage?.(stage);
        if (stage !== "solving") return;
        let last = clock();
        timer ??= setInterval(() => {
          if (clock() - last < BUSY_SHARE * roundMs) return;
          [last, this.rounds] = [clock(), this.rounds + 1];
          changed();
        }, roundMs);
      },
    });
    this.ended = this.follow(solutions, !job.counting, changed).catch((error) => void (this.failure = error)).finally(
      () => {
        clearInterval(timer);
        changed();
      },
    );
  }

  get isRunning(): boolean {
    return !this.outcome && this.failure === undefined;
  }

  drop(): void {
    this.isDropped = true;
    this.controller.abort();
    this.take();
  }

  /** The solution that is waiting, if there is one. */
  take(): (Uint8Array | Found)[] {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.goOn();
    return waiting ? [waiting.found] : [];
  }

  private async follow(solutions: Solutions, passesOn: boolean, changed: () => void): Promise<void> {
    let next;
    while (!(next = await solutions.next()).done) {
      const found = next.value;
      this.count += "form" in found && found.form === "count" ? Number(new TextDecoder().decode(found.bytes)) : 1;
      changed();
      if (passesOn && !this.isDropped) await new Promise<void>((goOn) => this.waiting = { found, goOn });
    }
    this.outcome = next.value;
  }
}

/**
 * Drops an engine that is clearly behind, by its count for each round that it has had. One core is shared only for so
 * long, and if there is still no evidence then, the work is in refuting, where learning is the better bet.
 */
function judge(plain: Tally, learning: Tally, cores: number, { evidence, plenty, sharedRounds }: Rules): void {
  if (learning.rounds === 0 || ![plain, learning].every((tally) => tally.isRunning && !tally.isDropped)) return;
  const [plainRate, learningRate] = [plain, learning].map(({ count, rounds }) => count / rounds);
  const isLate = learning.rounds >= sharedRounds;
  const mustChoose = cores === 1 && isLate;
  const isFarBehind = learningRate > LASTING_LEAD * plainRate;
  const isGoodEnough = (mustChoose || plain.count >= plenty) && !isFarBehind;
  if (plain.count >= evidence && (isGoodEnough || plainRate > CLEAR_LEAD * learningRate)) learning.drop();
  else if (mustChoose || isLate && isFarBehind && learning.count >= evidence) plain.drop();
}

/** Takes a job that is `counting` or `sifted`. */
export async function* countQuickest(
  job: SolveJob,
  plain: Route,
  learning: Route,
  cores: number,
  rules = RULES,
): Solutions {
  let [hasChanged, wake, given] = [false, (): void => {}, 0];
  const start = (route: Route) => new Tally(route, job, rules, () => (hasChanged = true, wake()));
  let headStart = 0;
  const first = start(plain);
  const tallies = [first];
  try {
    for (;;) {
      if (!hasChanged) await new Promise<void>((resolve) => wake = resolve);
      hasChanged = false;
      // An engine may finish just as it is dropped, but its last solutions were not passed on.
      const winner = tallies.find(({ outcome, isDropped }) =>
        outcome?.status === "complete" && (job.counting || !isDropped)
      );
      if (first.rounds === 0) headStart = first.count;
      const isWorthChallenging = !first.isRunning || first.rounds > 0 && headStart < rules.plenty;
      if (tallies.length === 2) judge(first, tallies[1], cores, rules);
      else if (!winner && isWorthChallenging && !job.signal?.aborted) tallies.push(start(learning));
      const isOver = winner !== undefined || !tallies.some(({ isRunning }) => isRunning);
      const most = Math.max(...tallies.map(({ count }) => count));
      if (winner && winner.count < most) throw new InternalError("two engines disagree on the number of solutions");
      if (!job.counting) yield* tallies.flatMap((tally) => tally.take());
      else if (most > given) yield { form: "count", bytes: new TextEncoder().encode(String(most - given)) };
      given = most;
      if (!isOver) continue;
      const last = winner ?? tallies.findLast(({ isDropped }) => !isDropped)!;
      job.onSolver?.(last.solver);
      if (!last.outcome) throw last.failure;
      return last.outcome;
    }
  } finally {
    for (const tally of tallies) tally.drop();
    await Promise.all(tallies.map(({ ended }) => ended));
  }
}
