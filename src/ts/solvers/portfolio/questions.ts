/**
 * The portfolio for many questions about one problem. Where the answer is "no" because of a count, clause learning takes
 * exponential time and the linear relaxation next to none. So the two race for each question, and once the relaxation
 * has won it has the head start.
 */
import { UserError } from "../../errors.ts";
import type { Found, Outcome, Route, Solutions, SolveJob } from "../route.ts";

/** From the end of the leader's flattening. The portfolio's is short, since its opener settles a small question at once. */
const HEAD_START_MS = { portfolio: 200, relaxation: 1500 };
/** A relaxation that has lost this many races and won none is no use for this problem. */
const MOST_LOSSES = 2;

type Runner = keyof typeof HEAD_START_MS;

interface Answer {
  readonly found: readonly (Found | Uint8Array)[];
  readonly outcome: Outcome;
}

async function answerOf(route: Route, job: SolveJob): Promise<Answer> {
  const solutions = route.solve(job);
  const found: (Found | Uint8Array)[] = [];
  let next;
  while (!(next = await solutions.next()).done) found.push(next.value);
  return { found, outcome: next.value };
}

export function withRelaxation(portfolio: Route, makeRelaxation: () => Route): Route {
  let relaxation: Route | undefined;
  let leader: Runner = "portfolio";
  let [wins, losses] = [0, 0];

  /** They share the cores as two jobs do. Only the portfolio's failures count, since it has the other's engine too. */
  function race(job: SolveJob): Promise<Answer> {
    const over = new AbortController();
    const signal = job.signal ? AbortSignal.any([job.signal, over.signal]) : over.signal;
    const started = new Set<Runner>();
    let timer: ReturnType<typeof setTimeout> | undefined;
    return new Promise<Answer>((resolve, reject) => {
      const start = async (runner: Runner): Promise<void> => {
        if (over.signal.aborted || started.size === started.add(runner).size) return;
        const other = runner === "portfolio" ? "relaxation" : "portfolio";
        const onStage = (stage: string): void => {
          if (stage === "solving" && !signal.aborted) timer ??= setTimeout(start, HEAD_START_MS[runner], other);
        };
        try {
          const route = runner === "portfolio" ? portfolio : relaxation ??= makeRelaxation();
          const answer = await answerOf(route, { ...job, signal, onStage, jobsAtOnce: 2 });
          if (over.signal.aborted) return;
          const isComplete = answer.outcome.status === "complete";
          if (!isComplete && runner === "relaxation" && !signal.aborted) return void start(other);
          if (isComplete && runner === "relaxation") [leader, wins] = [runner, wins + 1];
          else if (isComplete && started.has(other) && wins === 0) losses++;
          over.abort();
          resolve(answer);
        } catch (error) {
          if (runner === "relaxation" && error instanceof UserError) return void start(other);
          reject(error);
        }
      };
      start(leader);
    }).finally(() => {
      clearTimeout(timer);
      over.abort();
    });
  }

  return {
    ...portfolio,
    close() {
      portfolio.close();
      relaxation?.close();
    },
    async *solve(job: SolveJob): Solutions {
      // An optimisation must give its solutions as they come, and there the portfolio starts with the relaxation anyway.
      if (job.optimising || losses >= MOST_LOSSES || job.essence?.untranslatable) return yield* portfolio.solve(job);
      const { found, outcome } = await race(job);
      yield* found;
      return outcome;
    },
  };
}
