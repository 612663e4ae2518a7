/** Submits tasks to Slurm as job arrays, and waits for them if asked. */
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { userError } from "../../errors.ts";
import type { Route } from "../../solvers/route.ts";
import { splitWords } from "../../solvers/words.ts";
import { attempt, makeDirectory, writeWhole } from "../files.ts";
import { Journal, RECORDS } from "../journal.ts";
import { counted, type Log } from "../log.ts";
import { STATS, stemOf } from "../names.ts";
import type { Settings, Task } from "../plan.ts";
import { ownCommand } from "../self.ts";
import { readStats } from "../stats.ts";
import { errorCode } from "../streams.ts";
import { progressBar } from "../summary.ts";
import { largestArray, sbatch, tasksInQueue } from "./client.ts";
import { printPlan } from "./plan-file.ts";

export interface Submission {
  readonly sbatchOptions: readonly string[];
  readonly limitTime?: number;
  readonly dryRun: boolean;
  readonly wait: boolean;
}

const LONGEST_PAUSE_MS = 30_000;
const MOST_FAILED_QUERIES = 10;

function quoted(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Claims the first number that no earlier submission has, since those may still be in the queue. */
function claimPlan(directory: string): string {
  for (let number = 1;; number++) {
    const path = join(directory, `plan-${number}.json`);
    try {
      writeFileSync(path, "", { flag: "wx" });
      return path;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}

/** Writes the plan and the script that each job runs. Gives the arguments of each call of sbatch. */
function prepare(settings: Settings, tasks: readonly Task[], { sbatchOptions, limitTime }: Submission): string[][] {
  const directory = resolve(settings.outputDirectory, "slurm");
  if (directory.includes("\\")) throw userError(`Slurm cannot write logs to ${directory}, which has a backslash in it`);
  const extra = sbatchOptions.flatMap((text) => splitWords(text, "--sbatch-options"));
  const size = largestArray();
  makeDirectory(directory);
  const plan = attempt("write to", directory, () => claimPlan(directory));
  writeWhole(plan, printPlan({ ...settings, jobs: undefined }, tasks));
  const script = plan.replace(/json$/, "sh");
  const command = [...ownCommand(), "task", ...limitTime ? [`--limit-time=${limitTime}`] : [], plan];
  writeWhole(script, `#!/bin/sh\nexec ${command.map(quoted).join(" ")} "$(($1 + SLURM_ARRAY_TASK_ID))"\n`);
  return Array.from({ length: Math.ceil(tasks.length / size) }, (_, chunk) => [
    "--parsable",
    "--job-name=conjure",
    `--cpus-per-task=${tasks[0].models.length}`,
    `--output=${join(directory.replaceAll("%", "%%"), "%A_%a.log")}`,
    ...extra,
    `--array=0-${Math.min(size, tasks.length - chunk * size) - 1}${settings.jobs ? `%${settings.jobs}` : ""}`,
    script,
    String(chunk * size + 1),
  ]);
}

async function waitFor(ids: readonly string[], total: number, log: Log): Promise<void> {
  let left = total;
  const live = log.liveLine(() => `${progressBar(total - left, total)} waiting for Slurm`);
  try {
    for (let pause = 250, failures = 0; left > 0; pause = Math.min(1.2 * pause, LONGEST_PAUSE_MS)) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      const answer = tasksInQueue(ids);
      if (typeof answer === "number") [left, failures] = [answer, 0];
      else if (++failures === MOST_FAILED_QUERIES) throw userError(`cannot follow the jobs, which go on: ${answer}`);
    }
  } finally {
    live.end();
  }
}

/** Gives the exit code. */
function summarise({ outputDirectory }: Settings, tasks: readonly Task[], log: Log): number {
  const counts = new Map<string, number>();
  for (const { models, parameters } of tasks) {
    const statuses = models.map(({ name }) =>
      readStats(join(outputDirectory, stemOf(name, parameters) + STATS))?.status
    );
    const status = statuses.includes("OK") ? "OK" : statuses.find(Boolean) ?? "without a result";
    counts.set(status, (counts.get(status) ?? 0) + 1);
  }
  log.say(
    `${counted(tasks.length, "task")} ended: ${[...counts].map(([status, count]) => `${count} ${status}`).join(", ")}.`,
  );
  if (counts.get("OK") === tasks.length) return 0;
  log.warn(
    `not every task finished; their logs are in ${join(outputDirectory, "slurm")}`,
    "--resume submits those again",
  );
  return [...counts.keys()].every((status) => status === "OK" || status === "TimeOut") ? 0 : 2;
}

export async function submit(
  settings: Settings,
  route: Route,
  tasks: readonly Task[],
  submission: Submission,
  log: Log,
): Promise<number> {
  // A node with other solvers installed must not choose differently.
  const calls = prepare(
    { ...settings, backend: route.backend, solver: settings.solver ?? route.solver },
    tasks,
    submission,
  );
  if (submission.dryRun) {
    for (const args of calls) log.write(`sbatch ${args.map(quoted).join(" ")}\n`);
    return 0;
  }
  makeDirectory(join(settings.outputDirectory, RECORDS));
  // Otherwise a task that never starts would seem to have the results of an earlier one.
  for (const { models, parameters } of tasks) {
    for (const { name } of models) Journal.discard(settings.outputDirectory, stemOf(name, parameters));
  }
  log.say(`Submitting ${counted(tasks.length, "task")}, to be solved with ${route.description}`);
  const ids = calls.map((args) => {
    const id = sbatch(args);
    log.say(`Submitted job array ${id}`);
    return id;
  });
  if (!submission.wait) return 0;
  await waitFor(ids, tasks.length, log);
  return summarise(settings, tasks, log);
}
