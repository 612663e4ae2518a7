/** What the native and embedded routes share: a FlatZinc solver's flags, and the reading of what it prints. */
import { decodeText } from "../formats/text.ts";
import { type FlatModel, type FlatOptions, flatten } from "../pipeline/flatten.ts";
import { type FlatTarget, type Target, TARGETS } from "../pipeline/targets.ts";
import { Ascent } from "./ascent.ts";
import { allSolvers } from "./catalogue.ts";
import { solverFailure } from "./files.ts";
import { describeExit, type Exit, ranOutOfMemory } from "./exit.ts";
import { guardedOptions } from "./large-numbers.ts";
import type { Outcome, SolveJob } from "./route.ts";
import { shuffleConstraints } from "./shuffle.ts";
import { Turns } from "./turns.ts";

export type FlatJob =
  & Pick<
    SolveJob,
    "model" | "parameters" | "stem" | "solutions" | "optimising" | "searchControl" | "counting"
  >
  & { readonly seed?: number };

export interface Flattened {
  readonly model: FlatModel;
  readonly target: FlatTarget;
  readonly seconds: number;
}

/** One run of the solver. */
export interface Attempt {
  readonly flatZinc: Uint8Array;
  readonly args: readonly string[];
  /** How long it may go without a solution before `abandon` is to be called. */
  readonly patienceMs?: number;
}

const SOLUTION_END = "----------";
const SEARCH_ENDS = ["==========", "=====UNSATISFIABLE====="];
/** The second is OR-Tools'. */
const GAVE_UP = ["=====UNKNOWN=====", "%% TIMEOUT"];
const STATISTICS: Readonly<Record<string, string>> = {
  nodes: "SolverNodes",
  failures: "SolverFailures",
  solveTime: "SolverSolveTime",
};
const REFUTATION = "constraint int_le(1,zero);\nsolve satisfy;\n";
const KEPT_LINES = 200;
/** A larger model takes longer to start again, so it is let creep for one more solution for each so many bytes. */
const [CREEPING_SOLUTIONS, BYTES_FOR_ANOTHER] = [256, 1000];
const LEAST_PATIENCE_MS = 1000;
/** Solvers read a seed as 32 bits, and Chuffed takes 0 to mean the time. */
const LARGEST_SEED = 2 ** 31 - 1;

function standardFlags({ flags }: Target, job: FlatJob): string[] {
  const single = !job.optimising && job.solutions === 1;
  const counted = !job.optimising && job.solutions !== "all" && flags?.count;
  const free = !job.searchControl && (single || job.optimising) && flags?.free;
  const seed = job.seed === undefined ? undefined : (job.seed % LARGEST_SEED + LARGEST_SEED) % LARGEST_SEED + 1;
  return [
    ...flags?.always ?? [],
    // Every solver whose flags are known takes this one, and heeds the last.
    ...flags && seed ? ["-r", String(seed)] : [],
    ...counted ? [counted, String(job.solutions)] : single ? [] : ["-a"],
    ...free ? [free] : [],
  ];
}

export function flatOptions(job: FlatJob): FlatOptions {
  return { enumerating: !job.optimising && job.solutions !== 1 };
}

export function flattenJob(job: FlatJob, target: FlatTarget): Flattened {
  const start = performance.now();
  const model = flatten(decodeText(job.model), job.parameters, target, flatOptions(job));
  return { model, target, seconds: (performance.now() - start) / 1000 };
}

/** One job. It may take several runs of the solver: `begin`, `read` for each line, then `end`. */
export class FlatZincSearch {
  /** Whether the present run has served its purpose, and is to be ended at once. */
  isCut = false;
  private readonly solver: string;
  private readonly job: FlatJob;
  private readonly model: FlatModel;
  private readonly args: readonly string[];
  private readonly wanted: number;
  private readonly ascent: Ascent | undefined;
  private readonly turns: Turns | undefined;
  private readonly now: () => number;
  private readonly flattenSeconds: number;
  private readonly started: number;
  private readonly reported: Record<string, string> = {};
  private found = 0;
  private tallied = 0;
  private run = { started: 0, found: 0, block: [] as string[], remarks: [] as string[], verdict: "" };

  constructor(
    solver: string,
    { model, target, seconds }: Flattened,
    job: FlatJob,
    options: readonly string[],
    now: () => number = () => performance.now(),
  ) {
    this.model = model;
    this.solver = solver;
    this.job = job;
    this.now = now;
    this.started = this.run.started = now();
    this.flattenSeconds = Math.round(1000 * seconds) / 1000;
    const { flags }: Target = TARGETS[target];
    const failsOnLargeNumbers = allSolvers().find(({ name }) => name === target)?.failsOnLargeNumbers;
    const guarded = failsOnLargeNumbers ? guardedOptions(options, [model.flatZinc]) : options;
    this.args = [...standardFlags(TARGETS[target], job), ...guarded];
    this.wanted = job.optimising || job.solutions === "all" ? Infinity : job.solutions;
    const { objective, flatZinc, inOrder } = this.model;
    if (job.seed !== undefined && !this.isRefuted) {
      for (const text of [flatZinc, inOrder]) if (text) shuffleConstraints(text, job.seed);
    }
    // Limits among the user's options are meant for one run.
    if (objective && job.solutions !== "all" && options.length === 0) {
      this.ascent = new Ascent(objective, CREEPING_SOLUTIONS + Math.floor(flatZinc.length / BYTES_FOR_ANOTHER));
    }
    if (inOrder && flags?.failures && options.length === 0) this.turns = new Turns([inOrder, flatZinc], flags.failures);
  }

  get bound(): bigint | undefined {
    return this.ascent?.bound;
  }

  /** Whether flattening has shown that there is no solution. */
  get isRefuted(): boolean {
    const { flatZinc } = this.model;
    return new TextDecoder().decode(flatZinc.subarray(-REFUTATION.length)) === REFUTATION;
  }

  /** Undefined if the best solution is known to be optimal. */
  begin(): Attempt | undefined {
    if (this.ascent?.isAtTop) return undefined;
    const last = this.now() - this.run.started;
    this.run = { started: this.now(), found: 0, block: [], remarks: [], verdict: "" };
    this.isCut = false;
    const turn = this.turns?.next();
    if (turn) return { flatZinc: turn.flatZinc, args: [...this.args, ...turn.args] };
    const flatZinc = this.ascent?.begin() ?? this.model.flatZinc;
    const patienceMs = this.ascent?.isLeaping ? Math.ceil(Math.max(LEAST_PATIENCE_MS, 2 * last)) : undefined;
    return { flatZinc, args: this.args, patienceMs };
  }

  /** Cuts the run if it is still trying for its leap. */
  abandon(): void {
    if (this.isCut || !this.ascent?.isLeaping) return;
    this.ascent.giveUpLeap();
    this.isCut = true;
  }

  /** Takes note of another engine's solution. Gives whether a new run could make use of it. */
  learn(objective: bigint): boolean {
    return this.ascent?.reach(objective) ?? false;
  }

  /** Gives the `.eprime-solution` that this line completes, if any. */
  read(line: string): Uint8Array | undefined {
    const { run } = this;
    if (line === SOLUTION_END) return this.solution(run.block.splice(0).join(""));
    if (line.startsWith("=====") || GAVE_UP.includes(line)) run.verdict = line;
    else if (line.startsWith("%")) {
      const [, name, value] = /^%%%mzn-stat:? (\w+)=(.*)/.exec(line) ?? [];
      if (Object.hasOwn(STATISTICS, name)) this.reported[STATISTICS[name]] = value;
      else if (!name && run.remarks.length < KEPT_LINES) run.remarks.push(`${line}\n`);
    } else if (line !== "") run.block.push(`${line}\n`);
  }

  /** When counting: the solutions read since the last call, as the bytes of a `count`, if there were any. */
  tally(): Uint8Array | undefined {
    if (!this.job.counting || this.found === this.tallied) return undefined;
    const count = this.found - this.tallied;
    this.tallied = this.found;
    return new TextEncoder().encode(String(count));
  }

  /** How the job has ended, or undefined if it needs another run. A run that we ended has no exit. */
  end(exit: Exit | undefined): Outcome | undefined {
    const { verdict, block, remarks, found } = this.run;
    const finished = this.found === this.wanted || SEARCH_ENDS.includes(verdict);
    if (finished && (!exit || exit.code === 0)) {
      return this.ascent?.isLeaping ? void this.ascent.fallShort() : this.outcome("complete");
    }
    if (!exit) return undefined;
    if (exit.code === 0 && GAVE_UP.includes(verdict) && this.turns?.isOver(this.reported.SolverFailures)) {
      return undefined;
    }
    // The solver reached a limit of its own, set through its options.
    if (exit.code === 0 && (GAVE_UP.includes(verdict) || (!verdict && found > 0))) return this.outcome("stopped");
    if (ranOutOfMemory(exit)) return this.outcome("out-of-memory");
    const log = [exit.errors, ...block, verdict && `${verdict}\n`, ...remarks].join("");
    const reason = /^[^%\s].*/m.exec(log)?.[0].slice(0, 300) ?? "it gave no answer";
    throw solverFailure(this.job, `${this.solver} failed (${describeExit(exit.code)}): ${reason}`, log);
  }

  outcome(status: Outcome["status"]): Outcome {
    const seconds = String(Math.round(this.now() - this.started) / 1000);
    const statistics = {
      SavileRowTotalTime: String(this.flattenSeconds),
      SolverTotalTime: seconds,
      SolverSolveTime: seconds,
      SolverSatisfiable: this.found > 0 ? "1" : "0",
      SolverSolutionsFound: String(this.found),
      SolverTimeOut: status === "stopped" ? "1" : "0",
      ...this.reported,
    };
    return { status, statistics };
  }

  private solution(block: string): Uint8Array | undefined {
    const { ascent, model, args } = this;
    const bytes = this.job.counting ? undefined : model.readSolution(block);
    this.run.found++;
    // A solver that was told how many to find goes on to give its statistics.
    if (++this.found === this.wanted && args.includes("-a")) this.isCut = true;
    if (this.found > this.wanted) {
      this.found--;
      this.isCut = true;
      return undefined;
    }
    if (!ascent) return bytes;
    const value = model.objective!.read(block);
    if (ascent.creeps(value)) this.isCut = true;
    return ascent.reach(value) ? bytes : undefined;
  }
}
