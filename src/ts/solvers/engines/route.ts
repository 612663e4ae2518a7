/** The route to one embedded engine. */
import { threadsOfJob } from "../cores.ts";
import type { Route, RouteRequest, Solutions, SolveJob } from "../route.ts";
import { type Abilities, type EngineId, ENGINES } from "./abilities.ts";
import { embeddedOptions } from "./native-flags.ts";
import { Team } from "./team.ts";
import { EngineThreads } from "./threads.ts";

/**
 * An exact engine that diversifies runs a copy on each thread, where one solution or an optimum is wanted. One that
 * proves nothing runs once, so that its seed decides its answer.
 */
export function engineRoute(
  engine: EngineId,
  words: readonly string[],
  request: RouteRequest,
  workers: EngineThreads = new EngineThreads(),
): Route {
  const { options, threads = request.threads } = embeddedOptions(engine, words);
  const { flattens, diversifies, proves, checkOptions }: Abilities = ENGINES[engine];
  checkOptions?.(options);
  return {
    backend: "embedded",
    solver: engine,
    description: `${engine} (embedded)`,
    translation: flattens ? undefined : "unused",
    provesNothing: !proves,
    warmUp: () => void workers.prepare(engine),
    close: () => workers.close(),
    async *solve(job: SolveJob): Solutions {
      const wantsOne = (job.optimising || job.solutions === 1) && !job.searchControl && job.essence;
      const copies = diversifies && proves && wantsOne ? threadsOfJob(threads, job.jobsAtOnce) : 1;
      const team = new Team(workers, job, { options, seed: request.seed, inCompany: copies > 1 });
      for (let copy = 0; copy < copies; copy++) team.add(engine);
      return yield* team.solutions();
    },
  };
}
