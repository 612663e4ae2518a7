/**
 * Submits tasks to Slurm, and waits for them if asked. Earlier results stay until the task that replaces them starts.
 */
import { join, resolve } from "node:path";
import { digestOf } from "../../digest.ts";
import { userError } from "../../errors.ts";
import { quoted, splitWords } from "../../solvers/words.ts";
import { counted, type Log } from "../log.ts";
import { STATS } from "../names.ts";
import { type Settings, stemFor, type Task } from "../plan.ts";
import { runKey } from "../resume.ts";
import type { Setup, Setups } from "../setups.ts";
import { isNeedless } from "../split/board.ts";
import { readStats, type Stats } from "../stats.ts";
import { contentsAt } from "../tables.ts";
import { progressBar } from "../summary.ts";
import { nextSlice, type Slice, writePlan } from "./arrays.ts";
import { clusterIn, isQueueFull, largestArray, roomInQueue, sbatch, tasksInQueue } from "./client.ts";
import { type JobArray, recordArray, stillQueued } from "./queued.ts";

export interface Submission {
  readonly sbatchOptions: readonly string[];
  readonly limitTime?: number;
  readonly dryRun: boolean;
  readonly wait: boolean;
  readonly resume: boolean;
}

const LONGEST_PAUSE_MS = 30_000;
const MOST_FAILED_QUERIES = 10;
const NOT_NEEDED = "not needed";

function statsOf({ settings }: Setup, task: Task): Stats[] {
  return task.models.flatMap((model) => readStats(join(settings.outputDirectory, stemFor(task, model) + STATS)) ?? []);
}

/** A node with other solvers installed must not choose differently. Every node has the embedded ones. */
function choiceOf({ settings, route }: Setup): Pick<Settings, "backend" | "solver"> {
  return {
    backend: route.backend,
    solver: settings.solver ?? (route.backend === "embedded" ? undefined : route.solver),
  };
}

function identityOf({ settings, route }: Setup, task: Task): string {
  const bytes = task.part ? undefined : contentsAt(task.parameters, settings.tables);
  return digestOf(
    JSON.stringify(task.models.map((model) => [stemFor(task, model), runKey(settings, route, model, bytes)])),
  );
}

/** Hands a plan's tasks to Slurm, as many at a time as it takes. */
class Feeder {
  readonly arrays: JobArray[] = [];
  /** How many of the tasks Slurm has taken. */
  submitted = 0;
  private readonly work: readonly string[];
  private readonly cluster: string | undefined;
  private readonly largest: number;
  private readonly directory: string;
  private readonly argumentsFor: (slice: Slice) => string[];
  private readonly log: Log;

  constructor(directory: string, work: string[], cluster: string | undefined, plan: Feeder["argumentsFor"], log: Log) {
    this.directory = directory;
    this.work = work;
    this.cluster = cluster;
    this.largest = largestArray(cluster);
    this.argumentsFor = plan;
    this.log = log;
  }

  get left(): number {
    return this.work.length - this.submitted;
  }

  /** Prints the commands in place of running them. */
  rehearse(pack: boolean): void {
    let room = pack ? Math.max(1, roomInQueue(this.cluster)) : Infinity;
    while (this.left > 0) {
      const slice = nextSlice(this.submitted, this.work.length, this.largest, room, pack);
      this.log.write(`sbatch ${this.argumentsFor(slice).map(quoted).join(" ")}\n`);
      this.submitted += Math.min(slice.size * slice.each, this.left);
      room -= slice.size;
    }
  }

  /** Submits what there is room for. With `pack`, each job does as many tasks as it takes for all to fit. */
  feed(pack: boolean): void {
    // The room is an estimate, and only sbatch can say that there is none.
    for (let room = Math.max(1, roomInQueue(this.cluster)); this.left > 0 && room > 0;) {
      const slice = nextSlice(this.submitted, this.work.length, this.largest, room, pack);
      const answer = sbatch(this.argumentsFor(slice));
      if (typeof answer !== "string") {
        this.accept({ ...answer, work: Array.from({ length: slice.size }, () => this.take(slice.each)) }, slice);
        room -= slice.size;
      } else if (isQueueFull(answer) && (slice.size > 1 || /Submit/.test(answer) || this.arrays.length > 0)) {
        room = Math.floor(slice.size / 2);
      } else throw userError(`Slurm did not take the job: ${answer}`, undefined, "--resume submits what is missing");
    }
  }

  private take(count: number): string[] {
    return this.work.slice(this.submitted, this.submitted += Math.min(count, this.left));
  }

  private accept(array: JobArray, { each }: Slice): void {
    this.arrays.push(array);
    this.log.say(`Submitted job array ${array.id}${array.cluster ? ` on ${array.cluster}` : ""}`);
    recordArray(this.directory, array);
    if (each === 1) return;
    this.log.warn(
      `the cluster limits how many jobs you may submit, so each job of array ${array.id} does up to ${each} runs in turn`,
      "Slurm's --time must cover them all; with --wait, each run is a job, submitted as room is made",
    );
  }
}

async function waitFor(
  earlier: readonly JobArray[],
  feeder: Feeder | undefined,
  total: number,
  log: Log,
): Promise<void> {
  let left = total;
  const live = log.liveLine(() => `${progressBar(Math.max(0, total - left), total)} waiting for Slurm`);
  try {
    for (let pause = 250, failures = 0; left > 0; pause = Math.min(1.2 * pause, LONGEST_PAUSE_MS)) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      if (feeder?.left) feeder.feed(false);
      const answer = tasksInQueue([...earlier, ...feeder?.arrays ?? []]);
      if (typeof answer !== "string") [left, failures] = [[...answer.values()].flat().length + (feeder?.left ?? 0), 0];
      else if (++failures === MOST_FAILED_QUERIES) throw userError(`cannot follow the jobs, which go on: ${answer}`);
    }
  } finally {
    live.end();
  }
}

/** Gives the exit code. */
function summarise(setups: Setups, tasks: readonly Task[], log: Log): number {
  const counts = new Map<string, number>();
  for (const task of tasks) {
    const statuses = statsOf(setups.of(task), task).filter(({ timestamp }) => !task.replaces?.includes(timestamp))
      .map(({ status }) => status);
    const status = statuses.includes("OK")
      ? "OK"
      : task.part && isNeedless(task.part)
      ? NOT_NEEDED
      : statuses[0] ?? "without a result";
    counts.set(status, (counts.get(status) ?? 0) + 1);
  }
  log.say(
    `${counted(tasks.length, "task")} ended: ${[...counts].map(([status, count]) => `${count} ${status}`).join(", ")}.`,
  );
  const failures = [...counts.keys()].filter((status) => status !== "OK" && status !== NOT_NEEDED);
  if (failures.length === 0) return 0;
  log.warn(
    `not every task finished; their logs are in ${join(setups.settings.outputDirectory, "slurm")}`,
    "--resume submits those again",
  );
  return failures.every((status) => status === "TimeOut" || status === "Interrupted") ? 0 : 2;
}

export async function submit(
  setups: Setups,
  planned: readonly Task[],
  { sbatchOptions, limitTime, dryRun, wait, resume }: Submission,
  log: Log,
): Promise<number> {
  const { settings } = setups;
  const directory = resolve(settings.outputDirectory, "slurm");
  const options = sbatchOptions.flatMap((text) => splitWords(text, "--sbatch-options"));
  const tasks = planned.map((task) => ({
    ...task,
    replaces: statsOf(setups.of(task), task).map((stats) => stats.timestamp),
  }));
  const queued = resume ? stillQueued(directory) : { arrays: [], work: new Set<string>() };
  const fresh = tasks.map((task) => ({ task, identity: identityOf(setups.of(task), task) }))
    .filter(({ identity }) => !queued.work.has(identity));
  if (fresh.length < tasks.length) {
    log.say(`Skipping ${counted(tasks.length - fresh.length, "run")} still in the queue.`);
  }
  let feeder: Feeder | undefined;
  if (fresh.length > 0) {
    const descriptions = new Set(fresh.map(({ task }) => setups.of(task).route.description));
    const pinned = fresh.map(({ task }) => ({
      ...task,
      variant: task.variant && { ...task.variant, ...choiceOf(setups.of(task)) },
    }));
    const plan = writePlan(
      directory,
      { ...settings, ...choiceOf(setups.of(fresh[0].task)) },
      pinned,
      options,
      limitTime,
    );
    feeder = new Feeder(directory, fresh.map(({ identity }) => identity), clusterIn(options), plan, log);
    if (dryRun) feeder.rehearse(!wait);
    else {
      log.say(`Submitting ${counted(fresh.length, "task")}, to be solved with ${[...descriptions].join(" and ")}`);
      feeder.feed(!wait);
    }
  }
  if (!wait && feeder?.left) {
    const message = `the queue has no room for more of your jobs, so ${counted(feeder.left, "task")} did not go in`;
    throw userError(message, undefined, "--resume submits what is missing, and --wait does so as room is made");
  }
  if (dryRun || !wait) return 0;
  await waitFor(queued.arrays, feeder, tasks.length, log);
  return summarise(setups, tasks, log);
}
