/** Says how a run ended. */
import { join } from "node:path";
import { conventions } from "../conventions.ts";
import { classTable, explainHint } from "./listing.ts";
import type { Log } from "./log.ts";
import type { Run } from "./run.ts";
import { partVerdict, runLabel, runVerdict } from "./summary.ts";

const LONGEST_SHOWN_SOLUTION = 4000;

export interface Occasion {
  /** Whether it is the command's only task, whose solution is then shown. */
  readonly isAlone: boolean;
  readonly isLabelled: boolean;
  readonly copies: readonly string[];
}

/** Gives the exit code that the run calls for. */
export function announce(run: Run, { isAlone, isLabelled, copies }: Occasion, log: Log): number {
  const { settings } = run;
  const { solutions = 0, status, savilerowInfo } = run.stats;
  const code = run.error ? log.failure(run.error) : status === "MemOut" ? 2 : 0;
  log.events?.ended(run);
  if (settings.part) {
    log.say(`${runLabel(run)}: ${partVerdict(run)}`, code !== 0 ? "logwarn" : isAlone ? "loginfo" : "logfollow");
    return code;
  }
  const last = run.lastSolution;
  if (conventions.showsSolution && isAlone && solutions === 1 && last && last.length <= LONGEST_SHOWN_SOLUTION) {
    log.say(`\n${new TextDecoder().decode(last).replace(/^language .*/, "").trim()}\n`);
  }
  if (isAlone && run.stats.classes?.length) log.say(classTable(run.stats.classes));
  if (isLabelled) log.say(`${runLabel(run)}: ${runVerdict(run, settings)}`, code === 0 ? "loginfo" : "logwarn");
  else if (!run.error) log.say(runVerdict(run, settings), status === "OK" ? "loginfo" : "logwarn");
  const hint = status === "OK" && solutions === 0 && explainHint(settings, run.parameters);
  if (hint) log.say(hint);
  log.say(`Statistics: ${JSON.stringify(savilerowInfo)}`, "logdebug");
  if (!isAlone || !last && copies.length === 0) return code;
  if (copies.length === 0) log.say(`Saved as: ${join(settings.outputDirectory, run.stem)}*`);
  else log.say(`Copied to: ${copies.length > 3 ? `${copies[0]} ... ${copies.at(-1)}` : copies.join(", ")}`);
  return code;
}
