/** The route to one embedded engine. */
import { userError } from "../../errors.ts";
import { threadsOfJob } from "../cores.ts";
import type { Route, RouteRequest, Solutions, SolveJob } from "../route.ts";
import { type Abilities, type EngineId, ENGINES } from "./abilities.ts";
import { embeddedOptions } from "./native-flags.ts";
import { STARTER, STARTING } from "./starter.ts";
import { Team } from "./team.ts";
import { EngineThreads } from "./threads.ts";

/**
 * An engine that diversifies runs a copy on each thread, where one solution or an optimum is wanted. Local search runs
 * once, so that its seed decides its answer.
 */
export function engineRoute(
  engine: EngineId,
  words: readonly string[],
  request: RouteRequest,
  workers: EngineThreads = new EngineThreads(),
): Route {
  const { options, threads = request.threads } = embeddedOptions(engine, words);
  const { flattens, diversifies, proves, onlyImproves, checkOptions }: Abilities = ENGINES[engine];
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
      if (onlyImproves && !job.optimising) {
        throw userError(`${engine} improves solutions, so it needs an objective`, undefined, "leave out --solver");
      }
      const wantsOne = (job.optimising || job.solutions === 1) && !job.searchControl && job.essence;
      const copies = diversifies && flattens && wantsOne ? threadsOfJob(threads, job.jobsAtOnce) : 1;
      const isStarted = Boolean(onlyImproves && job.essence && !job.start && !job.isPart);
      const team = new Team(workers, job, { options, seed: request.seed, inCompany: copies > 1 || isStarted });
      for (let copy = 0; copy < copies; copy++) team.add(engine);
      if (isStarted) team.add(STARTER, undefined, []);
      return yield* team.solutions(isStarted ? STARTING : undefined);
    },
  };
}
