/**
 * Counts with whichever of two engines is quicker on the job. Plain search wins where solutions are plentiful, and
 * learning where the work is in refuting. Both go through the tree in one order, so their counts measure their progress.
 */
import { InternalError } from "../../errors.ts";
import type { Outcome, Route, Solutions, SolveJob } from "../route.ts";

export interface Rules {
  /** How long each engine searches before it is judged. */
  readonly trialMs: number;
  /** With this many solutions in its trial, the first engine is not worth challenging. */
  readonly plenty: number;
}

const RULES: Rules = { trialMs: 1000, plenty: 1000 };
/** With a core for each, an engine goes on unless the other has counted this many times as much. */
const CLEAR_LEAD = 2;

/** One engine's count. */
class Tally {
  count = 0;
  /** The count at the end of its trial. */
  score: number | undefined;
  outcome: Outcome | undefined;
  failure: unknown;
  isDropped = false;
  solver: Pick<Route, "solver" | "backend">;
  readonly ended: Promise<void>;
  private readonly controller = new AbortController();

  constructor(route: Route, job: SolveJob, trialMs: number, changed: () => void) {
    this.solver = route;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const solutions = route.solve({
      ...job,
      signal: job.signal ? AbortSignal.any([job.signal, this.controller.signal]) : this.controller.signal,
      onSolver: (solver) => this.solver = solver,
      onStage: (stage) => {
        job.onStage?.(stage);
        if (stage === "solving") timer ??= setTimeout(() => (this.score = this.count, changed()), trialMs);
      },
    });
    this.ended = this.follow(solutions, changed).catch((error) => void (this.failure = error)).finally(() => {
      clearTimeout(timer);
      changed();
    });
  }

  get isRunning(): boolean {
    return !this.outcome && this.failure === undefined;
  }

  drop(): void {
    this.isDropped = true;
    this.controller.abort();
  }

  private async follow(solutions: Solutions, changed: () => void): Promise<void> {
    let next;
    while (!(next = await solutions.next()).done) {
      const found = next.value;
      this.count += "form" in found && found.form === "count" ? Number(new TextDecoder().decode(found.bytes)) : 1;
      changed();
    }
    this.outcome = next.value;
  }
}

/** Drops the slower, if that is clear or only one may run. Where neither has found anything, learning is the better bet. */
function judge(plain: Tally, learning: Tally, cores: number): void {
  if (plain.score === undefined || learning.score === undefined) return;
  if (![plain, learning].every((tally) => tally.isRunning && !tally.isDropped)) return;
  const lead = cores > 1 ? CLEAR_LEAD : 1;
  if (plain.score > lead * learning.score) learning.drop();
  else if (cores === 1 || learning.score > lead * plain.score) plain.drop();
}

/** Takes a job that is `counting`. */
export async function* countQuickest(
  job: SolveJob,
  plain: Route,
  learning: Route,
  cores: number,
  rules = RULES,
): Solutions {
  let [hasChanged, wake, given] = [false, (): void => {}, 0];
  const start = (route: Route) => new Tally(route, job, rules.trialMs, () => (hasChanged = true, wake()));
  const first = start(plain);
  const tallies = [first];
  try {
    for (;;) {
      if (!hasChanged) await new Promise<void>((resolve) => wake = resolve);
      hasChanged = false;
      const winner = tallies.find(({ outcome }) => outcome?.status === "complete");
      const isWorthChallenging = !first.isRunning || (first.score ?? Infinity) < rules.plenty;
      if (tallies.length === 2) judge(first, tallies[1], cores);
      else if (!winner && isWorthChallenging && !job.signal?.aborted) tallies.push(start(learning));
      const isOver = winner !== undefined || !tallies.some(({ isRunning }) => isRunning);
      const most = Math.max(...tallies.map(({ count }) => count));
      if (winner && winner.count < most) throw new InternalError("two engines disagree on the number of solutions");
      if (most > given) yield { form: "count", bytes: new TextEncoder().encode(String(most - given)) };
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
