/** The words for a run, while it goes and once it has ended. */
import { basename } from "node:path";
import { objectiveText } from "../pipeline/plain-values.ts";
import { listingVerdict } from "./listing.ts";
import { counted } from "./log.ts";
import type { Settings } from "./plan.ts";
import type { Run } from "./run.ts";
import type { PartStats } from "./stats.ts";

const BAR_WIDTH = 20;
const MOST_LISTED = 20;

export function runLabel({ model, parameters, variant, settings: { part } }: Run): string {
  const details = [
    parameters !== undefined && ` on ${parameters}`,
    variant && `, ${variant.label}`,
    part && `, part ${part.name}`,
  ];
  return basename(model.name) + details.filter(Boolean).join("");
}

/** As in `parts 0003, 0007`. */
export function listed(noun: string, names: readonly string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return `${noun}${names.length === 1 ? "" : "s"} ${names.slice(0, MOST_LISTED).join(", ")}${more}`;
}

/** Of two exit codes. A fault of ours outranks the user's. */
export function worseCode(first: number, second: number): number {
  return first === 1 || first > 128 ? first : second || first;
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

function unfinished(parts: readonly PartStats[]): string {
  const left = parts.filter(({ status }) => status !== "OK");
  const names = listed("part", left.map(({ name, status }) => `${name} (${status})`));
  return `Not finished: ${names}. --resume goes on with ${left.length === 1 ? "it" : "those"}.\n` +
    `Stopped with ${parts.length - left.length} of ${counted(parts.length, "part")} done`;
}

function whyStopped({ stats, stoppedBy }: Run): string {
  if (stats.parts) return unfinished(stats.parts);
  if (stats.status === "MemOut") return "The solver ran out of memory";
  if (stoppedBy === undefined) {
    const options = [...stats.savilerowOptions, ...stats.solverOptions].join(" ");
    return options
      ? `The solver stopped at the limit in its options (${options})`
      : "The solver stopped short of a proof";
  }
  if (stoppedBy === "time limit") return `Timed out at the time limit${stats.timeLimit ? " of the run" : ""}`;
  return stats.stoppedBy === stoppedBy ? `Interrupted by ${stoppedBy}` : `Stopped at the ${stats.stoppedBy}`;
}

/** In words that no program can take for a verdict on the whole. */
export function partVerdict({ error, stats: { status, solutions = 0, objective, totalTime, stoppedBy } }: Run): string {
  if (error) return "failed.";
  const ending = status === "OK" ? "finished" : `stopped${stoppedBy ? ` (${stoppedBy})` : ""}`;
  return `${ending} after ${totalTime} s, with ${
    objective ? `a best of ${objectiveText(objective)}` : counted(solutions, "solution")
  }.`;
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
