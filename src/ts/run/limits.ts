/**
 * Enforces the `--runsolver-*` limits. Each task is a process of its own, so that what it uses can be told apart, and
 * so that it can be ended in the middle of anything, on any route, without harm to the others.
 */
import { spawn } from "node:child_process";
import { writeFile } from "node:fs";
import { constants } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { userError } from "../errors.ts";
import { copyResults } from "./copies.ts";
import { DEADLINE_VARIABLE } from "./deadline.ts";
import { makeDirectory, remove, uniqueSuffix, writeWhole } from "./files.ts";
import { Journal, RECORDS } from "./journal.ts";
import { counted, type Log } from "./log.ts";
import { Meter, type Usage } from "./meter.ts";
import { copyStem, STATS } from "./names.ts";
import { type Settings, stemFor, type Task } from "./plan.ts";
import { carriesOn } from "./resume.ts";
import { ownCommand } from "./self.ts";
import type { Setups } from "./setups.ts";
import { isNeedless } from "./split/board.ts";
import { printPlan } from "./slurm/plan-file.ts";
import { circumstances, printStats, readStats, stamped, type Stats, writeInfo } from "./stats.ts";
import { COMMAND_LIMIT, LIMIT_FILE_VARIABLE, LIMIT_SIGNAL, Stop } from "./stop.ts";
import { worseCode } from "./summary.ts";

const POLL_MS = 40;
/** How long a process has to save what it has found. */
const GRACE_MS = 4000;
/** One that goes on growing gets no such time. */
const MEMORY_SLACK = 1.1;

interface Breach {
  readonly status: "TimeOut" | "MemOut";
  readonly limit: string;
}

interface Ending {
  readonly code: number;
  readonly seconds: number;
  readonly peak: Usage;
  readonly breach?: Breach;
}

function breachOf(settings: Settings, { cpu, memory }: Usage, seconds: number): Breach | undefined {
  const { runsolverCpuTimeLimit: mostCpu, runsolverWallTimeLimit: longest, runsolverMemoryLimit: megabytes } = settings;
  if (megabytes && memory > 1024 * megabytes) return { status: "MemOut", limit: `memory limit of ${megabytes} MB` };
  if (mostCpu && cpu > mostCpu) return { status: "TimeOut", limit: `CPU time limit of ${mostCpu} s` };
  return longest && seconds > longest ? { status: "TimeOut", limit: `wall time limit of ${longest} s` } : undefined;
}

/** `limitFile` is where the process is told which limit it has reached. */
async function runMetered(
  words: readonly string[],
  limitFile: string,
  settings: Settings,
  stop: Stop,
): Promise<Ending> {
  const [program, ...start] = ownCommand();
  const child = spawn(program, [...start, ...words], {
    stdio: "inherit",
    env: { ...process.env, [DEADLINE_VARIABLE]: "", [LIMIT_FILE_VARIABLE]: limitFile },
  });
  const [meter, started] = [new Meter(child.pid!), performance.now()];
  const seconds = () => (performance.now() - started) / 1000;
  let breach: Breach | undefined;
  let killAt = Infinity;
  const askToStop = () =>
    child.kill(process.platform === "win32" ? "SIGKILL" : stop.exitCode ? "SIGTERM" : LIMIT_SIGNAL);
  const timer = setInterval(() => {
    const usage = meter.sample();
    breach ??= breachOf(settings, usage, seconds());
    if (killAt === Infinity && (breach || stop.reason)) {
      killAt = Date.now() + GRACE_MS;
      // The process must be stopped even if the disk is full.
      writeFile(limitFile, breach?.limit ?? COMMAND_LIMIT, askToStop);
    }
    const isFarOver = usage.memory > MEMORY_SLACK * 1024 * (settings.runsolverMemoryLimit || Infinity);
    if (Date.now() > killAt || isFarOver) child.kill("SIGKILL");
  }, POLL_MS);
  const code = await new Promise<number>((resolve, reject) => {
    child.on("error", reject).on("exit", (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
  }).finally(() => clearInterval(timer));
  return { code, seconds: seconds(), peak: meter.peak, breach };
}

/** Under the names that runsolver gives them. */
function runsolverInfo({ seconds, peak }: Ending, status: Stats["status"]): Record<string, string> {
  return {
    WCTIME: seconds.toFixed(3),
    CPUTIME: peak.cpu.toFixed(2),
    MAXMM: String(peak.memory),
    TIMEOUT: String(status === "TimeOut"),
    MEMOUT: String(status === "MemOut"),
  };
}

export class LimitedBatch {
  private readonly settings: Settings;
  private readonly setups: Setups;
  private readonly tasks: readonly Task[];
  private readonly log: Log;
  private readonly stop = new Stop();
  private exitCode = 0;
  private done = 0;

  constructor(setups: Setups, tasks: readonly Task[], log: Log) {
    [this.settings, this.setups, this.tasks, this.log] = [setups.settings, setups, tasks, log];
  }

  /** Gives the exit code. */
  async run(): Promise<number> {
    const { settings, tasks, log, stop } = this;
    try {
      if (process.platform === "win32" && (settings.runsolverCpuTimeLimit || settings.runsolverMemoryLimit)) {
        throw userError("only --runsolver-wall-time-limit can be enforced on Windows");
      }
      const queue = [...tasks].reverse();
      const width = tasks.some(({ models }) => models.length > 1) ? 1 : Math.min(settings.jobs ?? 1, tasks.length);
      await Promise.all(Array.from({ length: width }, async () => {
        while (queue.length > 0 && !stop.reason) await this.perform(queue.pop()!, width);
      }));
    } finally {
      stop.close();
    }
    if (tasks.length > 1) log.say(`${counted(this.done, "run")} in ${settings.outputDirectory}.`);
    if (this.done < tasks.length) {
      log.warn(
        `stopped by ${stop.reason} with ${counted(tasks.length - this.done, "run")} not started`,
        "--resume goes on from here",
      );
    }
    return stop.exitCode || this.exitCode;
  }

  private statsOf(task: Task, stem: string): Stats | undefined {
    return readStats(join(this.setups.of(task).settings.outputDirectory, stem + STATS));
  }

  private async perform(task: Task, width: number): Promise<void> {
    const { settings, log } = this;
    if (task.part && isNeedless(task.part)) return void this.done++;
    const stems = task.models.map((model) => stemFor(task, model));
    const replaces = stems.flatMap((stem) => this.statsOf(task, stem)?.timestamp ?? []);
    const plan = join(settings.outputDirectory, RECORDS, `${uniqueSuffix()}.plan`);
    makeDirectory(join(settings.outputDirectory, RECORDS));
    writeWhole(plan, printPlan({ ...settings, meteredAmong: width }, [{ ...task, replaces }]));
    const limitFile = resolve(`${plan}.limit`);
    const level = settings.logLevel ?? "loginfo";
    const flags = [
      `--log-level=${this.tasks.length > 1 && level === "loginfo" ? "logwarn" : level}`,
      `--diagnostics=${settings.diagnostics ?? "text"}`,
    ];
    const ending = await runMetered(["task", plan, "1", ...flags], limitFile, settings, this.stop)
      .finally(() => [plan, limitFile].forEach(remove));

    // A race leaves the statistics of its winner, or of all that were still going.
    const fresh = stems.filter((stem) =>
      !replaces.includes(this.statsOf(task, stem)?.timestamp ?? replaces[0]) && this.statsOf(task, stem)
    );
    const ended = fresh.length > 0 ? fresh : stems.slice(0, 1);
    let code = ending.code;
    for (const stem of ended) {
      const { status } = await this.amend(task, stem, ending, fresh.length > 0);
      if (ending.breach && status !== "OK") log.say(`${stem} reached the ${ending.breach.limit}.`, "logwarn");
      else if (this.tasks.length > 1) log.say(`${stem}: ${status}`, task.part ? "logfollow" : "loginfo");
      if (code > 128 || status === "MemOut") code = ["OK", "TimeOut", "Interrupted"].includes(status) ? 0 : 2;
    }
    const chosen = ended.find((stem) => this.statsOf(task, stem)?.status === "OK") ?? ended[0];
    if (task.copy) {
      await copyResults(settings.outputDirectory, chosen, copyStem(settings.specification, task.parameters), log);
    }
    this.done++;
    this.exitCode = worseCode(this.exitCode, code);
  }

  /** Adds what was measured to a run's statistics, or writes them for a process that left none. */
  private async amend(task: Task, stem: string, ending: Ending, hasOwn: boolean): Promise<Stats> {
    const setup = this.setups.of(task);
    const { settings, route } = setup;
    const journal = await Journal.open(settings.outputDirectory, stem);
    try {
      const model = task.models.find((model) => stemFor(task, model) === stem)!;
      const last = this.statsOf(task, stem);
      const own = hasOwn ? last : undefined;
      const isCarriedOn = !own && carriesOn(setup, task, model);
      const kept = journal.reopen(own !== undefined || last === undefined || isCarriedOn);
      const isAtDeadline = !ending.breach && this.stop.reason === "time limit";
      const status = own?.status === "OK"
        ? "OK"
        : isAtDeadline && (own?.status ?? "TimeOut") === "TimeOut"
        ? "Interrupted"
        : ending.breach?.status ?? own?.status ?? (this.stop.reason ? "TimeOut" : "Error");
      const written = own ?? stamped({
        status,
        totalTime: 0,
        solver: route.solver,
        backend: route.backend,
        ...circumstances(settings, model, task.parameters),
        objective: isCarriedOn ? last?.objective : undefined,
        solutions: kept.filter((name) => name.endsWith(".solution")).length,
        savilerowInfo: {},
      });
      const wasCut = ending.code > 128 && status !== "OK";
      const stats: Stats = {
        ...written,
        status,
        totalTime: wasCut ? Number(ending.seconds.toFixed(3)) : written.totalTime,
        savilerowInfo: {
          ...written.savilerowInfo,
          ...wasCut && { [status === "MemOut" ? "SolverMemOut" : "SolverTimeOut"]: "1" },
        },
        stoppedBy: status === "OK"
          ? undefined
          : ending.breach?.limit ?? (isAtDeadline ? COMMAND_LIMIT : written.stoppedBy),
        runsolverInfo: runsolverInfo(ending, status),
      };
      writeInfo(journal, stem, stats);
      journal.write(stem + STATS, printStats(stats));
      return stats;
    } finally {
      journal.close();
    }
  }
}
