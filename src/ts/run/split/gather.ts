/**
 * Makes the results of a whole from those of its parts. It is an ordinary run whose solver replays what the parts found,
 * so whatever a search does to its solutions, such as dropping those that count as one, holds across the parts.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InternalError } from "../../errors.ts";
import type { Route, Solutions, SolveJob } from "../../solvers/route.ts";
import { performAlone } from "../batch.ts";
import type { Log } from "../log.ts";
import { type Settings, stemFor } from "../plan.ts";
import type { Setups } from "../setups.ts";
import { solutionsIn } from "../solution-files.ts";
import type { PartStats } from "../stats.ts";
import { addedUp, CUTOFF } from "./part-route.ts";
import type { Standing, Whole } from "./whole.ts";

function replaying(route: Route, whole: Whole, standings: readonly Standing[]): Route {
  const { maximising, keepsSolutions } = whole.purpose;
  const ended = standings.flatMap(({ task, stats }) => stats ? [{ task, stats }] : []);

  async function* solve(job: SolveJob): Solutions {
    const [first] = ended;
    if (first) job.onSolver?.({ solver: first.stats.solver, backend: first.stats.backend as Route["backend"] });
    const wanted = job.solutions === "all" ? Infinity : job.solutions;
    let found = 0;
    if (maximising !== undefined) {
      const bytes = whole.board.read(maximising);
      if (bytes) yield { form: "essence", bytes };
      found = Number(bytes !== undefined);
    } else if (job.counting) {
      found = Math.min(wanted, ended.reduce((sum, { stats }) => sum + (stats.solutions ?? 0), 0));
      yield { form: "count", bytes: new TextEncoder().encode(String(found)) };
    } else {
      if (!keepsSolutions) throw new InternalError("the parts kept no solutions, but the whole needs to see them");
      for (const { task, stats } of ended) {
        if (!stats.solutions || found >= wanted) continue;
        const path = join(whole.directory, `${stemFor(task, task.models[0])}.eprime-solutions`);
        if (!existsSync(path)) throw new InternalError(`${path} has gone`);
        for (const bytes of solutionsIn(path)) if (found++ < wanted) yield { form: "eprime", bytes };
        found = Math.min(found, wanted);
      }
    }
    const isComplete = whole.isDecided(standings);
    const { [CUTOFF]: _, ...totals } = addedUp(ended.map(({ stats }) => stats.savilerowInfo));
    const own = { SolverSatisfiable: found > 0, SolverSolutionsFound: found, SolverTimeOut: !isComplete };
    const statistics = Object.fromEntries(Object.entries(own).map(([name, value]) => [name, String(Number(value))]));
    return { status: isComplete ? "complete" : "stopped", statistics: { ...totals, ...statistics } };
  }

  return { ...route, translation: undefined, solve };
}

function summaryOf({ piece: { name }, stats }: Standing, isDecided: boolean): PartStats {
  const status = stats?.status === "OK" ? "OK" : isDecided ? "NotNeeded" : stats?.status ?? "Lost";
  const nodes = stats?.savilerowInfo.SolverNodes;
  return {
    name,
    status,
    seconds: stats?.totalTime,
    solutions: stats?.solutions,
    nodes: nodes ? Number(nodes) : undefined,
  };
}

/** Gives the exit code. */
export function gather(
  setups: Setups,
  whole: Whole,
  standings: readonly Standing[],
  labelled: boolean,
  log: Log,
): Promise<number> {
  const { settings, route } = setups.of(whole.task);
  const isDecided = whole.isDecided(standings);
  const gathered = { cut: whole.cut.id, parts: standings.map((standing) => summaryOf(standing, isDecided)) };
  // The limits were for the parts, and what an earlier gathering had stays until it is beaten.
  const own: Settings = { ...settings, gathered, limitTimePerRun: undefined, resume: true, modelIsFree: false };
  return performAlone({ settings: own, route: replaying(route, whole, standings) }, whole.task, labelled, log);
}
