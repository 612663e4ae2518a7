/** Tells which tasks have been done already, by an earlier command with the same inputs. */
import { basename, join } from "node:path";
import { digestOf } from "../digest.ts";
import { canProve } from "../solvers/engines/abilities.ts";
import type { Route } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import { copyResults, hasCopies } from "./copies.ts";
import { earlierFiles, instanceKey } from "./earlier.ts";
import { reusableFiles } from "./journal.ts";
import { counted, type Log } from "./log.ts";
import { copyStem, STATS } from "./names.ts";
import { type Settings, stemFor, type Task } from "./plan.ts";
import type { Setup, Setups } from "./setups.ts";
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
  const { part } = settings;
  const files = part ? [part.instance, part.cut, part.conditions] : [digestOf(model.bytes), digestOf(parameters ?? "")];
  // These add nothing at their defaults, so that the keys in older journals still match.
  const { allOptima, pareto, printSolutions = true } = settings;
  const listing = allOptima || pareto || !printSolutions ? [allOptima, pareto, printSolutions] : [];
  const seed = !canProve(route.solver) && settings.seed !== undefined ? [settings.seed] : [];
  const start = settings.startCopy === undefined ? [] : [basename(settings.startCopy), settings.fewestChanges];
  const decisive = [...DECISIVE.map((name) => settings[name]), ...listing, ...seed, ...start];
  if (settings.upToIsomorphism) decisive.push("up to isomorphism");
  return digestOf(JSON.stringify([files, route.backend, route.solver, decisive]));
}

/** Whether a run is to keep solutions that an earlier one left, until it does better. */
export function carriesOn({ settings, route }: Setup, task: Task, model: InputFile): boolean {
  if (!settings.resume) return false;
  const bytes = contentsAt(task.parameters, settings.tables);
  const header = { key: runKey(settings, route, model, bytes), instance: instanceKey(model, bytes) };
  return earlierFiles(settings.outputDirectory, stemFor(task, model), header).length > 0;
}

/** The statistics of the same run, however it ended, if `matters` says so and its files are as it left them. */
export function recordedRun(
  setups: Setups,
  task: Task,
  model: InputFile,
  matters: (stats: Stats) => boolean = () => true,
): Stats | undefined {
  const { settings, route } = setups.of(task);
  const stem = stemFor(task, model);
  const stats = readStats(join(settings.outputDirectory, stem + STATS));
  if (!stats || !matters(stats)) return undefined;
  // Release 3.0.0 recorded neither of these, and its seed reached only the solvers whose keys have it.
  if (stats.modelDigest && stats.seed !== settings.seed) return undefined;
  // A part's cut is for certain parameters, so these need not be read for each of a thousand parts.
  const bytes = task.part ? undefined : contentsAt(task.parameters, settings.tables);
  // The default of release 3.0.0 was Chuffed alone, and what that finished is still finished.
  const wasDefault = !settings.solver && route.solver === "portfolio" && stats.status === "OK";
  const routes = wasDefault ? [route, { ...route, solver: "chuffed" }] : [route];
  const keys = routes.map((route) => runKey(settings, route, model, bytes));
  return keys.some((key) => reusableFiles(settings.outputDirectory, stem, key)) ? stats : undefined;
}

/** The same, if it has been done: to its end, or for as long as it would be allowed now. */
function finishedRun(setups: Setups, task: Task, model: InputFile): Stats | undefined {
  const limit = setups.settings.limitTimePerRun || Infinity;
  return recordedRun(
    setups,
    task,
    model,
    ({ timestamp, status, timeLimit = 0 }) =>
      !task.replaces?.includes(timestamp) && (status === "OK" || timeLimit >= limit),
  );
}

/** Gives the tasks that are left. The others get their copies, if they were stopped just short of those. */
export async function resume(setups: Setups, tasks: readonly Task[], log: Log): Promise<Task[]> {
  const { specification, outputDirectory } = setups.settings;
  const left: Task[] = [];
  for (const task of tasks) {
    const runs = task.models.map((model) => finishedRun(setups, task, model));
    const winner = runs.findIndex((stats) => stats?.status === "OK");
    const target = copyStem(specification, task.parameters);
    // A race is over once any of its models has finished, or all have used up their time.
    if (winner < 0 && runs.includes(undefined)) left.push(task);
    else if (task.copy && !hasCopies(target)) {
      await copyResults(outputDirectory, stemFor(task, task.models[Math.max(winner, 0)]), target, log);
    }
  }
  if (left.length < tasks.length) {
    log.say(`Skipping ${counted(tasks.length - left.length, "finished run")} of ${tasks.length}.`);
  }
  return left;
}
