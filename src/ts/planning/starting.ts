/** Has a route go on from a solution, so that whatever the solver does, the result is no worse. */
import { isBetter } from "../solvers/engines/team.ts";
import type { Found, Route, Solutions, SolveJob } from "../solvers/route.ts";

/** What the statistics name as the finder of a solution that was given. */
export const START = "start";

/** The solution is the text of a valid `.solution`. It is given first, and engines hear of it as of another's. */
export async function* solveFrom(route: Route, job: SolveJob, solution: Found): Solutions {
  const { assess, maximising } = job.essence!;
  const start = assess(solution);
  const text = new TextDecoder().decode(start.essence);
  let best = start.objective;
  let isMatched = false;
  yield solution;
  const satisfied = { SolverSatisfiable: "1" };
  if (!job.optimising && job.solutions === 1) return { status: "complete", statistics: satisfied };
  if (job.signal?.aborted) return { status: "stopped", statistics: satisfied };
  const outcome = yield* filtered(route.solve({ ...job, start: job.optimising ? start : undefined }), (found) => {
    const { objective, essence } = assess(found);
    if (!job.optimising) return new TextDecoder().decode(essence) !== text;
    isMatched ||= !isBetter(start.objective, objective, maximising);
    const isNews = isBetter(objective, best, maximising);
    if (isNews) best = objective;
    return isNews;
  });
  // A solver that never heard of the start has searched everything, so it must have met one as good.
  const isVoid = job.optimising && outcome.status === "complete" && !outcome.heard && !isMatched &&
    !Array.isArray(job.aims);
  if (isVoid) job.onNote?.("The solver's proof is void, since the start is valid and beats it.");
  return {
    ...outcome,
    status: isVoid ? "stopped" : outcome.status,
    statistics: { ...outcome.statistics, ...satisfied },
  };
}

/** Shows each solution to `passes`, and gives those that it lets by. */
export async function* filtered(solutions: Solutions, passes: (found: Found) => boolean): Solutions {
  try {
    for (;;) {
      const next = await solutions.next();
      if (next.done) return next.value;
      const found: Found = "form" in next.value ? next.value : { form: "eprime", bytes: next.value };
      if (passes(found)) yield found;
    }
  } finally {
    await solutions.return({ status: "stopped", statistics: {} });
  }
}

/** The route, with another way to do the jobs that are about this text. A listing's jobs are about others. */
export function diverted(route: Route, text: string, solve: (job: SolveJob) => Solutions): Route {
  const isOwn = (job: SolveJob): boolean => job.essence?.specification.text === text && !job.counting;
  return { ...route, solve: (job) => isOwn(job) ? solve(job) : route.solve(job) };
}

export function startingFrom(route: Route, text: string, bytes: Uint8Array): Route {
  return diverted(route, text, (job) => solveFrom(route, job, { form: "essence", bytes, finder: START }));
}
