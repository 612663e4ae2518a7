/** The portfolio: Chuffed, CP-SAT, local search and neighbourhood search on one job. What they cannot share is Chuffed's alone. */
import { threadsOfJob } from "../cores.ts";
import { engineRoute } from "../engines/route.ts";
import { Team } from "../engines/team.ts";
import { EngineThreads } from "../engines/threads.ts";
import { withWiderRanges } from "../ranges.ts";
import type { Goal, Route, RouteRequest, Solutions, SolveJob } from "../route.ts";
import { ONLY_LOCAL_SEARCH, PortfolioCoach } from "./coach.ts";
import { LINEUP, WIDER } from "./lineup.ts";

/** Chuffed, or where the model's integers are beyond it, an embedded solver that has the range. */
export function chuffedOrWider(options: readonly string[], request: RouteRequest, workers?: EngineThreads): Route {
  const wider = WIDER.map((engine) => () => engineRoute(engine, [], request));
  return withWiderRanges(engineRoute(LINEUP.opener, options, request, workers), wider);
}

/** Only the number is wanted, or repeats are dropped, so two engines may go through the solutions side by side. */
function isPlainCount({ counting, sifted, optimising, solutions }: Goal): boolean {
  return Boolean(counting || sifted) && !optimising && solutions !== 1;
}

export function portfolioRoute(request: RouteRequest): Route {
  const workers = new EngineThreads();
  const alone = chuffedOrWider([], request, workers);
  // With no objective, a search order says which solution is wanted, unless the portfolio was asked for by name.
  const suits = ({ solutions, searchControl, optimising }: Goal): boolean =>
    solutions === 1 && (optimising || !searchControl || request.solver !== undefined);
  const description = "the portfolio (embedded: chuffed, then cp-sat and local-search too)";

  let counter: Route | undefined;

  async function* solve(job: SolveJob): Solutions {
    const untranslatable = job.essence?.untranslatable;
    if (!job.essence || !suits(job)) {
      if (untranslatable) throw untranslatable;
      if (isPlainCount(job)) {
        const { countQuickest } = await import("./counting.ts");
        const cores = threadsOfJob(request.threads, job.jobsAtOnce);
        return yield* countQuickest(job, counter ??= engineRoute(LINEUP.counter, [], request), alone, cores);
      }
      job.onSolver?.(alone);
      return yield* alone.solve(job);
    }
    const team = new Team(workers, job, { options: [], seed: request.seed, inCompany: true });
    if (untranslatable) job.onNote?.(`chuffed and cp-sat drop out: ${untranslatable.message}\n${ONLY_LOCAL_SEARCH}`);
    const coach = new PortfolioCoach(job, () => threadsOfJob(request.threads, job.jobsAtOnce));
    coach.enlist(team, untranslatable ? LINEUP.finder : LINEUP.opener);
    return yield* team.solutions(coach);
  }

  return {
    backend: "embedded",
    solver: "portfolio",
    description,
    describe(goal) {
      if (suits(goal)) return goal.isPart ? "the portfolio (embedded: chuffed, then cp-sat too)" : description;
      return isPlainCount(goal) ? "gecode or chuffed, whichever counts faster (embedded)" : alone.description;
    },
    translation: "optional",
    warmUp: alone.warmUp,
    close() {
      alone.close();
      counter?.close();
    },
    solve,
  };
}

const LONG_RUN_MS = 10_000;

/** Has the first run that goes on for long say what else there is. */
export function mentioningPortfolio(route: Route, afterMs: number = LONG_RUN_MS): Route {
  let mentioned = false;
  return {
    ...route,
    async *solve(job: SolveJob): Solutions {
      const timer = setTimeout(() => {
        if (!mentioned) {
          job.onNote?.("This is taking a while. --solver=portfolio is often far quicker on large instances.");
        }
        mentioned = true;
      }, afterMs);
      try {
        return yield* route.solve(job);
      } finally {
        clearTimeout(timer);
      }
    },
  };
}
