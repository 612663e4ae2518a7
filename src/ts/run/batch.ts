/** Carries out a list of tasks on this machine, some at once, and says how each ended. */
import type { Route } from "../solvers/route.ts";
import { announce } from "./announce.ts";
import { copyResults, removeCopies } from "./copies.ts";
import { timeIsUp } from "./deadline.ts";
import { Journal } from "./journal.ts";
import { counted, type Log } from "./log.ts";
import { copyStem } from "./names.ts";
import type { Part, Task } from "./plan.ts";
import { carriesOn } from "./resume.ts";
import { type Context, Run } from "./run.ts";
import type { Setup, Setups } from "./setups.ts";
import { solutionPrinter } from "./solution-files.ts";
import { Stop } from "./stop.ts";
import { progressBar, runLabel, runProgress, worseCode } from "./summary.ts";

type Shared = Omit<Context, keyof Setup>;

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

async function copiesOf({ recorded, stem, settings }: Run, { copy, parameters }: Task, log: Log): Promise<string[]> {
  if (!copy || !recorded) return [];
  return await copyResults(settings.outputDirectory, stem, copyStem(settings.specification, parameters), log);
}

class Batch {
  private readonly setups: Setups;
  private readonly context: Shared;
  private readonly tasksOfRoute = new Map<Route, number>();
  private readonly tasks: readonly Task[];
  private readonly stop: Stop;
  private readonly endLiveLine: () => void;
  private readonly active = new Set<Run>();
  private done = 0;
  private failed = 0;
  private exitCode = 0;

  constructor(setups: Setups, context: Omit<Shared, "beforeBlocking">, tasks: readonly Task[]) {
    const live = context.log.liveLine(() => this.progress());
    this.setups = setups;
    this.tasks = tasks;
    for (const { route } of tasks.map((task) => setups.of(task))) {
      this.tasksOfRoute.set(route, (this.tasksOfRoute.get(route) ?? 0) + 1);
    }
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
    const [{ settings }, { log }] = [this.setups, this.context];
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
      log.say(
        `${
          counted(this.done, this.tasks[0].part ? "part" : "run")
        } in ${settings.outputDirectory}, ${this.failed} failed.`,
      );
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
    const setup = this.setups.of(task);
    if (task.part) await this.performPart(setup, task, task.part);
    else {
      const { specification } = setup.settings;
      if (task.copy && !task.models.some((model) => carriesOn(setup, task, model))) {
        removeCopies(copyStem(specification, task.parameters), this.context.log);
      }
      await this.conclude(await this.race(setup, task), task);
    }
    this.done++;
    // A route keeps threads, and an experiment may have hundreds of routes.
    const left = this.tasksOfRoute.get(setup.route)! - 1;
    this.tasksOfRoute.set(setup.route, left);
    if (left === 0 && this.tasksOfRoute.size > 1) setup.route.close();
  }

  private async performPart({ settings, route }: Setup, task: Task, part: Part): Promise<void> {
    const [{ Board, isNeedless }, { partRoute }] = await Promise.all([
      import("./split/board.ts"),
      import("./split/part-route.ts"),
    ]);
    // The process that meters this one has asked already, and awaits its statistics.
    if (!settings.meteredAmong && isNeedless(part)) return;
    const run = await this.race({ settings, route: partRoute(route, part) }, task);
    if (part.enough) new Board(part).setCount(part.name, run.stats.status === "OK" ? run.stats.solutions! : 0);
    await this.conclude(run, task);
  }

  private async conclude(run: Run, task: Task): Promise<void> {
    const { log } = this.context;
    const isAlone = this.tasks.length === 1;
    const copies = await copiesOf(run, task, log);
    const code = announce(run, { isAlone, isLabelled: !isAlone || task.models.length > 1, copies }, log);
    if (code !== 0) this.failed++;
    this.exitCode = worseCode(this.exitCode, code);
  }

  /** The first of the task's models to finish. Often there is only one. */
  private async race(setup: Setup, task: Task): Promise<Run> {
    const { jobs, outputDirectory } = setup.settings;
    const context = { ...this.context, ...setup, isLate: this.done > 0 };
    const runs = task.models.map((model) => new Run(context, model, task));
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
}

/** One run, outside any batch, and even if the command's time is up. Gives the exit code. */
export async function performAlone(
  { settings, route }: Setup,
  task: Task,
  isLabelled: boolean,
  log: Log,
): Promise<number> {
  const printer = await solutionPrinter(settings.outputFormat, settings.lineWidth);
  const context = { settings, route, printer, log, jobsAtOnce: 1, idleModels: new Map(), beforeBlocking() {} };
  const run = new Run(context, task.models[0], task);
  await run.perform();
  return announce(run, { isAlone: !isLabelled, isLabelled, copies: await copiesOf(run, task, log) }, log);
}

/** Gives the exit code. */
export async function performTasks(setups: Setups, tasks: readonly Task[], log: Log): Promise<number> {
  const { settings } = setups;
  const { runsolverCpuTimeLimit, runsolverWallTimeLimit, runsolverMemoryLimit, meteredAmong } = settings;
  if (!meteredAmong && (runsolverCpuTimeLimit || runsolverWallTimeLimit || runsolverMemoryLimit)) {
    return await new (await import("./limits.ts")).LimitedBatch(setups, tasks, log).run();
  }
  const printer = await solutionPrinter(settings.outputFormat, settings.lineWidth);
  const widest = tasks.reduce((most, task) => Math.max(most, task.models.length), 1);
  const jobsAtOnce = widest > 1
    ? Math.min(settings.jobs ?? widest, widest)
    : meteredAmong ?? Math.min(settings.jobs ?? 1, tasks.length);
  return await new Batch(setups, { printer, log, jobsAtOnce, idleModels: new Map() }, tasks).run();
}
