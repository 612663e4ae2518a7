/** Any route, kept to one part of a search, and to solutions that beat the best of all the parts. */
import { restricted } from "../../cutting/mod.ts";
import { cutoffIn, valueInModel } from "../../cutting/objective.ts";
import { decodeText } from "../../formats/text.ts";
import { isBetter } from "../../solvers/engines/team.ts";
import type { Found, Outcome, Route, Solutions, SolveJob } from "../../solvers/route.ts";
import type { Part } from "../plan.ts";
import { Board, isNeedless } from "./board.ts";

/** A thousand parts then ask a shared file system for a few thousand listings a second, at worst, and soon far fewer. */
const [FIRST_LOOK_MS, LONGEST_LOOK_MS] = [250, 5000];
/** Starting again costs a flattening and what the solver has learnt, so no attempt is cut shorter than this. */
const LEAST_ATTEMPT_MS = 1000;
/** The statistic in which a part records the objective that it had to beat, since its proof holds only beside that. */
export const CUTOFF = "Cutoff";

const ADDITIVE = ["SavileRowTotalTime", "SolverTotalTime", "SolverSolveTime", "SolverNodes", "SolverFailures"];

/** The statistics of the last of several searches, with the times and nodes of them all. */
export function addedUp(all: readonly Outcome["statistics"][]): Outcome["statistics"] {
  const totals = ADDITIVE.filter((name) => all.some((each) => name in each)).map((name) => [
    name,
    String(Number(all.reduce((sum, each) => sum + (Number(each[name]) || 0), 0).toFixed(3))),
  ]);
  return { ...all.at(-1), ...Object.fromEntries(totals) };
}

/** Solves with further conditions, until the job ends or `isOver`, which is asked less often as time goes on. */
async function* attempt(route: Route, job: SolveJob, conditions: readonly string[], isOver: () => boolean): Solutions {
  const over = new AbortController();
  let failure: unknown;
  let timer: ReturnType<typeof setTimeout>;
  const look = (pause: number): void => {
    timer = setTimeout(() => {
      try {
        if (!isOver()) return look(Math.min(1.2 * pause, LONGEST_LOOK_MS));
      } catch (error) {
        failure = error;
      }
      over.abort();
    }, pause);
  };
  look(FIRST_LOOK_MS);
  try {
    const bytes = new TextEncoder().encode(restricted(decodeText(job.model).text, conditions));
    const signal = job.signal ? AbortSignal.any([job.signal, over.signal]) : over.signal;
    // A bound on one part says nothing of the whole.
    const outcome = yield* route.solve({
      ...job,
      model: { ...job.model, bytes },
      signal,
      isPart: true,
      onBound: undefined,
    });
    if (failure) throw failure;
    return outcome;
  } finally {
    clearTimeout(timer!);
  }
}

/**
 * A solver can be told of another part's solution only by starting it again. Each attempt is first given as long as all
 * those before it, so at most half of the time is lost.
 */
async function* optimise(route: Route, job: SolveJob, part: Part): Solutions {
  const { assess, maximising } = job.essence!;
  const [board, model, start] = [new Board(part), decodeText(job.model), performance.now()];
  const statistics: Outcome["statistics"][] = [];
  // Where aims are solved one at a time, the model's objective is another in each part and at each stage.
  const isComparable = !Array.isArray(job.aims);
  let own: readonly bigint[] | undefined;
  for (let isOutdated = false;; isOutdated = false) {
    const [cutoff, began] = [board.best(maximising), performance.now()];
    const bound = !isComparable || cutoff?.inModel === undefined ? undefined : cutoffIn(model, cutoff.inModel);
    let known = bound ? cutoff!.objective : undefined;
    const solutions = attempt(route, job, [...part.conditions, ...bound ? [bound] : []], () => {
      if (!isComparable || performance.now() - began < Math.max(LEAST_ATTEMPT_MS, began - start)) return false;
      const best = board.best(maximising);
      return isOutdated = best?.inModel !== undefined && (!known || isBetter(best.objective, known, maximising));
    });
    try {
      let next;
      while (!(next = await solutions.next()).done) {
        const found: Found = "form" in next.value ? next.value : { form: "eprime", bytes: next.value };
        const { objective, essence, eprime } = assess(found);
        const inModel = objective.length === 1
          ? objective[0]
          : isComparable && eprime
          ? valueInModel(model, job.parameters, eprime)
          : undefined;
        board.post({ objective, inModel }, essence, maximising);
        known = objective;
        if (own && !isBetter(objective, own, maximising)) continue;
        own = objective;
        yield found;
      }
      statistics.push(next.value.statistics);
      if (next.value.status === "stopped" && isOutdated && !job.signal?.aborted) continue;
      return { ...next.value, statistics: { ...addedUp(statistics), ...known && { [CUTOFF]: known.join(",") } } };
    } finally {
      await solutions.return({ status: "stopped", statistics: {} });
    }
  }
}

export function partRoute(route: Route, part: Part): Route {
  const solve = (job: SolveJob): Solutions =>
    job.optimising ? optimise(route, job, part) : attempt(route, job, part.conditions, () => isNeedless(part));
  return { ...route, translation: undefined, solve };
}
