/** Tells which tasks have been done already, by an earlier command with the same inputs. */
import { join } from "node:path";
import { digestOf } from "../digest.ts";
import { canProve } from "../solvers/engines/abilities.ts";
import type { Route } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import { copyResults, hasCopies } from "./copies.ts";
import { earlierFiles, instanceKey } from "./earlier.ts";
import { reusableFiles } from "./journal.ts";
import { counted, type Log } from "./log.ts";
import { copyStem, STATS, stemOf } from "./names.ts";
import type { Settings, Task } from "./plan.ts";
import { readStats, type Stats } from "./stats.ts";
import { contentsAt } from "./tables.ts";

const DECISIVE = [
  "numberOfSolutions",
  "validateSolutions",
  "solutionsInOneFile",
  "outputFormat",
  "savilerowOptions",
  "solverOptions",
] as const;

/** Identifies everything that decides a run's results. */
export function runKey(
  settings: Settings,
  route: Pick<Route, "backend" | "solver">,
  model: InputFile,
  parameters: Uint8Array | undefined,
): string {
  const files = [digestOf(model.bytes), digestOf(parameters ?? "")];
  // These add nothing at their defaults, so that the keys in older journals still match.
  const { allOptima, pareto, printSolutions = true } = settings;
  const listing = allOptima || pareto || !printSolutions ? [allOptima, pareto, printSolutions] : [];
  const seed = !canProve(route.solver) && settings.seed !== undefined ? [settings.seed] : [];
  const decisive = [...DECISIVE.map((name) => settings[name]), ...listing, ...seed];
  return digestOf(JSON.stringify([files, route.backend, route.solver, decisive]));
}

/** Whether a run is to keep solutions that an earlier one left, until it does better. */
export function carriesOn(settings: Settings, route: Route, model: InputFile, { parameters }: Task): boolean {
  if (!settings.resume) return false;
  const bytes = contentsAt(parameters, settings.tables);
  const header = { key: runKey(settings, route, model, bytes), instance: instanceKey(model, bytes) };
  return earlierFiles(settings.outputDirectory, stemOf(model.name, parameters), header).length > 0;
}

/** The statistics of the same run, if it has been done: to its end, or for as long as it would be allowed now. */
function finishedRun(settings: Settings, route: Route, model: InputFile, task: Task): Stats | undefined {
  const { parameters, replaces } = task;
  const stem = stemOf(model.name, parameters);
  const stats = readStats(join(settings.outputDirectory, stem + STATS));
  if (stats && replaces?.includes(stats.timestamp)) return undefined;
  if (stats?.status !== "OK" && (stats?.timeLimit ?? 0) < (settings.limitTimePerRun || Infinity)) return undefined;
  const bytes = contentsAt(parameters, settings.tables);
  // The default of release 3.0.0 was Chuffed alone, and what that finished is still finished.
  const wasDefault = !settings.solver && route.solver === "portfolio" && stats?.status === "OK";
  const routes = wasDefault ? [route, { ...route, solver: "chuffed" }] : [route];
  const keys = routes.map((route) => runKey(settings, route, model, bytes));
  return keys.some((key) => reusableFiles(settings.outputDirectory, stem, key)) ? stats : undefined;
}

/** Gives the tasks that are left. The others get their copies, if they were stopped just short of those. */
export async function resume(settings: Settings, route: Route, tasks: readonly Task[], log: Log): Promise<Task[]> {
  const left: Task[] = [];
  for (const task of tasks) {
    const runs = task.models.map((model) => finishedRun(settings, route, model, task));
    const winner = runs.findIndex((stats) => stats?.status === "OK");
    const target = copyStem(settings.specification, task.parameters);
    // A race is over once any of its models has finished, or all have used up their time.
    if (winner < 0 && runs.includes(undefined)) left.push(task);
    else if (task.copy && !hasCopies(target)) {
      await copyResults(
        settings.outputDirectory,
        stemOf(task.models[Math.max(winner, 0)].name, task.parameters),
        target,
        log,
      );
    }
  }
  if (left.length < tasks.length) {
    log.say(`Skipping ${counted(tasks.length - left.length, "finished run")} of ${tasks.length}.`);
  }
  return left;
}
