/** Carries out a list of tasks on this machine, some at once, and says how each ended. */
import { join } from "node:path";
import { conventions } from "../conventions.ts";
import type { Route } from "../solvers/route.ts";
import { copyResults, removeCopies } from "./copies.ts";
import { timeIsUp } from "./deadline.ts";
import { Journal } from "./journal.ts";
import { explainHint } from "./listing.ts";
import { counted, type Log } from "./log.ts";
import { copyStem } from "./names.ts";
import type { Settings, Task } from "./plan.ts";
import { carriesOn } from "./resume.ts";
import { type Context, Run } from "./run.ts";
import { solutionPrinter } from "./solution-files.ts";
import { Stop } from "./stop.ts";
import { progressBar, runLabel, runProgress, runVerdict } from "./summary.ts";

const LONGEST_SHOWN_SOLUTION = 4000;

/** Works through the items with at most `width` under way. After a failure no more are started. */
async function inParallel<T>(items: readonly T[], width: number, work: (item: T) => Promise<void>): Promise<void> {
  const queue = [...items].reverse();
  const lanes = Array.from({ length: Math.min(width, queue.length) }, async () => {
    try {
      while (queue.length > 0) await work(queue.pop()!);
    } finally {
      queue.length = 0;
    }
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}

/** Of runs that did not finish, the one that got furthest. */
function furthest(runs: readonly Run[]): Run {
  const isAhead = (a: Run, b: Run): boolean => {
    if (!a.objective || !b.objective) return a.found > b.found || Boolean(b.error) && !a.error;
    const at = a.objective.findIndex((value, i) => value !== b.objective![i]);
    return at >= 0 && a.objective[at] > b.objective[at] === a.maximising;
  };
  return runs.reduce((best, run) => isAhead(run, best) ? run : best);
}

class Batch {
  private readonly context: Context;
  private readonly tasks: readonly Task[];
  private readonly stop: Stop;
  private readonly endLiveLine: () => void;
  private readonly active = new Set<Run>();
  private done = 0;
  private failed = 0;
  private exitCode = 0;

  constructor(context: Omit<Context, "beforeBlocking">, tasks: readonly Task[]) {
    const live = context.log.liveLine(() => this.progress());
    this.tasks = tasks;
    this.stop = new Stop();
    this.stop.signal.addEventListener("abort", () => this.stopAll());
    this.endLiveLine = live.end;
    this.context = {
      ...context,
      beforeBlocking: () => {
        live.refresh();
        // Dying at once is only safe while no other run has a solver going.
        if (this.active.size === 1) this.stop.beforeBlocking();
      },
    };
  }

  async run(): Promise<number> {
    const { settings, log } = this.context;
    const racing = this.tasks.some((task) => task.models.length > 1);
    try {
      await inParallel(this.tasks, racing ? 1 : settings.jobs ?? 1, (task) =>
        this.perform(task).catch((error) => {
          this.stopAll();
          throw error;
        }));
    } finally {
      this.endLiveLine();
      this.stop.close();
    }
    const left = this.tasks.length - this.done;
    if (this.tasks.length > 1) {
      log.say(`${counted(this.done, "run")} in ${settings.outputDirectory}, ${this.failed} failed.`);
    }
    if (left > 0) {
      log.warn(
        `stopped by ${this.stop.reason ?? "time limit"} with ${counted(left, "run")} not started`,
        "--resume goes on from here",
      );
    }
    return this.stop.exitCode || this.exitCode;
  }

  private get stopping(): boolean {
    return this.stop.signal.aborted || timeIsUp();
  }

  private stopAll(): void {
    for (const run of this.active) run.stop(this.stop.reason);
  }

  private progress(): string {
    const [oldest] = this.active;
    const current = oldest ? runProgress(oldest) : "";
    if (this.tasks.length === 1 && this.active.size <= 1) return current;
    return `${progressBar(this.done, this.tasks.length)}, ${this.failed} failed, ${this.active.size} running: ${
      oldest?.stem ?? ""
    } ${current}`;
  }

  private async perform(task: Task): Promise<void> {
    if (this.stopping) return;
    const { settings, route, log } = this.context;
    const target = task.copy ? copyStem(settings.specification, task.parameters) : undefined;
    if (target && !task.models.some((model) => carriesOn(settings, route, model, task))) removeCopies(target, log);
    const run = await this.race(task);
    const copies = target && run.recorded ? await copyResults(settings.outputDirectory, run.stem, target, log) : [];
    this.done++;
    this.announce(run, copies, this.tasks.length > 1 || task.models.length > 1);
  }

  /** The first of the task's models to finish. Often there is only one. */
  private async race({ models, parameters }: Task): Promise<Run> {
    const { jobs, outputDirectory } = this.context.settings;
    const runs = models.map((model) => new Run(this.context, model, parameters));
    const started: Run[] = [];
    let winner: Run | undefined;
    await inParallel(runs, jobs ?? runs.length, async (run) => {
      if (winner || started.length > 0 && this.stopping) return;
      started.push(run);
      this.active.add(run);
      await run.perform();
      this.active.delete(run);
      if (winner || run.stats.status !== "OK") return;
      winner = run;
      for (const other of runs) other.stop();
    });
    // A model that fails is worth knowing of even when another wins.
    const losers = runs.filter((run) => run !== winner && !run.error);
    if (winner) {
      for (const run of losers) Journal.discard(outputDirectory, run.stem);
      for (const run of started) {
        if (run.error) this.context.log.warn(`${runLabel(run)} failed: ${(run.error as Error).message}`);
      }
    }
    return winner ?? furthest(started);
  }

  private announce(run: Run, copies: readonly string[], labelled: boolean): void {
    const { log, settings } = this.context;
    const { solutions = 0, status, savilerowInfo } = run.stats;
    const code = run.error ? log.failure(run.error) : status === "MemOut" ? 2 : 0;
    if (code !== 0) this.failed++;
    // A fault of ours outranks the user's.
    this.exitCode = this.exitCode === 1 ? 1 : code || this.exitCode;
    const last = run.lastSolution;
    if (
      conventions.showsSolution && this.tasks.length === 1 && solutions === 1 && last &&
      last.length <= LONGEST_SHOWN_SOLUTION
    ) {
      log.say(`\n${new TextDecoder().decode(last).replace(/^language .*/, "").trim()}\n`);
    }
    if (labelled) log.say(`${runLabel(run)}: ${runVerdict(run, settings)}`, code === 0 ? "loginfo" : "logwarn");
    else if (!run.error) log.say(runVerdict(run, settings), status === "OK" ? "loginfo" : "logwarn");
    const hint = status === "OK" && solutions === 0 && explainHint(settings, run.parameters);
    if (hint) log.say(hint);
    log.say(`Statistics: ${JSON.stringify(savilerowInfo)}`, "logdebug");
    if (this.tasks.length > 1 || !last && copies.length === 0) return;
    if (copies.length === 0) log.say(`Saved as: ${join(settings.outputDirectory, run.stem)}*`);
    else log.say(`Copied to: ${copies.length > 3 ? `${copies[0]} ... ${copies.at(-1)}` : copies.join(", ")}`);
  }
}

/** Gives the exit code. */
export async function performTasks(
  settings: Settings,
  route: Route,
  tasks: readonly Task[],
  log: Log,
): Promise<number> {
  const { runsolverCpuTimeLimit, runsolverWallTimeLimit, runsolverMemoryLimit, meteredAmong } = settings;
  if (!meteredAmong && (runsolverCpuTimeLimit || runsolverWallTimeLimit || runsolverMemoryLimit)) {
    return await new (await import("./limits.ts")).LimitedBatch(settings, route, tasks, log).run();
  }
  const printer = await solutionPrinter(settings.outputFormat, settings.lineWidth);
  const widest = tasks.reduce((most, task) => Math.max(most, task.models.length), 1);
  const jobsAtOnce = widest > 1
    ? Math.min(settings.jobs ?? widest, widest)
    : meteredAmong ?? Math.min(settings.jobs ?? 1, tasks.length);
  return await new Batch({ settings, route, printer, log, jobsAtOnce, idleModels: new Map() }, tasks).run();
}
