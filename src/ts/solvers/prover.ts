/** Chooses the route for work that asks many small questions, and needs "no" for an answer. */
import { UserError, userError } from "../errors.ts";
import { canProve } from "./engines/abilities.ts";
import { LINEUP } from "./portfolio/lineup.ts";
import {
  chooseRoute,
  type Found,
  type Outcome,
  type Route,
  type RouteRequest,
  type Solutions,
  type SolveJob,
} from "./route.ts";

/** The embedded engines unless another is asked for, since Savile Row would start Java for each question. */
export function chooseProver(request: Partial<RouteRequest>): Route {
  const { backend = "auto", solver, savilerowOptions = [], solverOptions = [] } = request;
  if (!canProve(solver)) {
    throw userError(`${solver} cannot prove that there is no solution`, undefined, "leave out --solver");
  }
  const isFree = backend === "auto" && solver === undefined && savilerowOptions.length === 0;
  const settled = { ...request, backend: isFree ? "embedded" : backend, savilerowOptions, solverOptions } as const;
  const route = chooseRoute(settled);
  return isFree && route.solver === "portfolio"
    ? learning(route, () => chooseRoute({ ...settled, solver: LINEUP.partner, threads: 1 }))
    : route;
}

/** The portfolio's opener has about this long to itself, so a job that took longer was beyond it. */
const OPENER_MS = 600;
/** How long the partner has alone, as a multiple of the portfolio's time for the job that was beyond the opener. */
const PARTNER_SHARE = 2;

/**
 * The questions about one problem are alike. Once one has been beyond the portfolio's opener, as counting is, each goes
 * first to its partner, for as long as that answers them.
 */
function learning(portfolio: Route, makePartner: () => Route): Route {
  let partner: Route | undefined;
  let turnMs = 0;
  async function alone(job: SolveJob): Promise<{ found: (Found | Uint8Array)[]; outcome: Outcome } | undefined> {
    const limit = AbortSignal.timeout(Math.ceil(turnMs));
    const found: (Found | Uint8Array)[] = [];
    try {
      const solutions = (partner ??= makePartner()).solve({
        ...job,
        signal: AbortSignal.any([limit, job.signal ?? limit]),
      });
      let next;
      while (!(next = await solutions.next()).done) found.push(next.value);
      if (next.value.status === "complete" || job.signal?.aborted) return { found, outcome: next.value };
    } catch (error) {
      // The portfolio will have another engine, or say what is wrong.
      if (!(error instanceof UserError)) throw error;
    }
  }
  return {
    ...portfolio,
    close() {
      portfolio.close();
      partner?.close();
    },
    async *solve(job: SolveJob): Solutions {
      const wasTried = turnMs > 0 && !job.essence?.untranslatable;
      const answer = wasTried ? await alone(job) : undefined;
      if (answer) {
        yield* answer.found;
        return answer.outcome;
      }
      const began = performance.now();
      try {
        return yield* portfolio.solve(job);
      } finally {
        const ms = performance.now() - began;
        turnMs = !wasTried && ms > OPENER_MS ? PARTNER_SHARE * ms : 0;
      }
    },
  };
}
