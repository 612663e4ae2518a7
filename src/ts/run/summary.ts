/** The words for a run, while it goes and once it has ended. */
import { basename } from "node:path";
import process from "node:process";
import { objectiveText } from "../pipeline/plain-values.ts";
import { readIfPresent } from "./files.ts";
import { listingVerdict } from "./listing.ts";
import { counted } from "./log.ts";
import type { Settings } from "./plan.ts";
import type { Run } from "./run.ts";
import { LIMIT_FILE_VARIABLE, LIMIT_SIGNAL } from "./stop.ts";

const BAR_WIDTH = 20;

export function runLabel({ model, parameters }: Run): string {
  return basename(model.name) + (parameters === undefined ? "" : ` on ${parameters}`);
}

function boundText({ bound, gap }: Run): string {
  return `${bound} (gap ${(100 * gap!).toFixed(gap! < 0.001 ? 3 : 1)}%)`;
}

export function runProgress(run: Run): string {
  const { stage, seconds, found, objective, finder, bound } = run;
  const best = objective && `best ${objectiveText(objective)}${finder ? ` by ${finder}` : ""}`;
  const bounded = bound === undefined ? "" : `, bound ${boundText(run)}`;
  return `${stage}, ${seconds.toFixed(1)} s, ${best ?? counted(found, "solution")}${bounded}`;
}

export function progressBar(done: number, total: number): string {
  return `[${"#".repeat(Math.floor(BAR_WIDTH * done / total)).padEnd(BAR_WIDTH, ".")}] ${done}/${total}`;
}

function whyStopped({ stats, stoppedBy }: Run): string {
  if (stats.status === "MemOut") return "The solver ran out of memory";
  if (stoppedBy === undefined) {
    const options = [...stats.savilerowOptions, ...stats.solverOptions].join(" ");
    return options
      ? `The solver stopped at the limit in its options (${options})`
      : "The solver stopped short of a proof";
  }
  if (stoppedBy === "time limit") return `Timed out at the time limit${stats.timeLimit ? " of the run" : ""}`;
  const file = stoppedBy === LIMIT_SIGNAL && process.env[LIMIT_FILE_VARIABLE];
  const limit = file && readIfPresent(file);
  return limit ? `Stopped at the ${limit}` : `Interrupted by ${stoppedBy}`;
}

export function runVerdict(run: Run, { pareto = false }: Settings): string {
  const { status, solutions = 0, objective } = run.stats;
  if (run.error) return "Failed.";
  if (run.stats.front?.length) return listingVerdict(run.stats, pareto, status === "OK" ? undefined : whyStopped(run));
  if (status === "OK") {
    if (solutions === 0) return "No solutions found.";
    return objective
      ? `Optimal solution found. Objective value: ${objectiveText(objective)}`
      : `Found ${counted(solutions, "solution")}.`;
  }
  if (solutions === 0) return `${whyStopped(run)} before any solution was found. There may still be one.`;
  if (!objective) return `${whyStopped(run)} after ${counted(solutions, "solution")}. There may be more.`;
  const bound = run.bound === undefined ? "" : ` Bound: ${boundText(run)}.`;
  return `${whyStopped(run)}. The best solution so far is kept, not proven optimal.${bound} Objective value: ${
    objectiveText(objective)
  }`;
}
