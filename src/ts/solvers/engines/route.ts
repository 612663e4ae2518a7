/** The route to one embedded engine. */
import { userError } from "../../errors.ts";
import { threadsOfJob } from "../cores.ts";
import { Shares } from "../portfolio/shares.ts";
import type { Route, RouteRequest, Solutions, SolveJob } from "../route.ts";
import { type Abilities, type EngineId, ENGINES } from "./abilities.ts";
import { embeddedOptions } from "./native-flags.ts";
import { STARTER, STARTING } from "./starter.ts";
import { type Coach, Team } from "./team.ts";
import { EngineThreads } from "./threads.ts";

/** Has the copies of the first member take turns, while other searches in the process have some of their cores. */
function takingTurns(cores: () => number, coach?: Coach): Coach {
  const shares = new Shares();
  let lastTurn = performance.now();
  return {
    review(team) {
      coach?.review(team);
      const now = performance.now();
      const live = team.copiesOf(team.members[0].engine).filter(({ stage }) => stage !== "ended");
      shares.deal(new Map(live.map(({ working }) => [working, 1])), cores(), now - lastTurn);
      lastTurn = now;
    },
  };
}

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
      const cores = (): number => threadsOfJob(threads, job.jobsAtOnce);
      const copies = diversifies && flattens && wantsOne ? cores() : 1;
      const isStarted = Boolean(onlyImproves && job.essence && !job.start && !job.isPart);
      const team = new Team(workers, job, { options, seed: request.seed, inCompany: copies > 1 || isStarted });
      for (let copy = 0; copy < copies; copy++) team.add(engine);
      if (isStarted) team.add(STARTER, undefined, []);
      const coach = isStarted ? STARTING : undefined;
      return yield* team.solutions(copies > 1 ? takingTurns(cores, coach) : coach);
    },
  };
}
