/** The interface behind which every solver runs. */
import type { InputFile, Source } from "../syntax/source.ts";

export { chooseRoute } from "./choice.ts";

export const BACKENDS = ["auto", "savilerow", "native", "embedded"] as const;
export type Backend = typeof BACKENDS[number];

export interface RouteRequest {
  readonly backend: Backend;
  /** A solver's name, or the path of a FlatZinc solver. */
  readonly solver?: string;
  /** One string for each use of the flag. Each is split into words as a shell would split it. */
  readonly savilerowOptions: readonly string[];
  readonly solverOptions: readonly string[];
  /** How many cores the embedded engines keep busy. All that the process may use unless given. */
  readonly threads?: number;
  readonly seed?: number;
}

/** A solution, as the text of an `.eprime-solution` or of a `.solution`. The evaluator checks each of the latter. */
export interface Found {
  /** A `count` is a number in decimal, which stands for that many solutions. */
  readonly form: "eprime" | "essence" | "count";
  readonly bytes: Uint8Array;
  /** The engine that found it. */
  readonly finder?: string;
}

/** The best solution so far. */
export interface Incumbent {
  /** The specification's objective. If that is one number, it is the model's objective too. */
  readonly objective: readonly bigint[];
  /** The text of its `.solution`. */
  readonly essence: Uint8Array;
  /** The text of its `.eprime-solution`, if that can be had. It may leave out auxiliary variables. */
  readonly eprime?: Uint8Array;
}

/** The instance in the specification's own terms. */
export interface EssenceInstance {
  readonly specification: Source;
  readonly parameters?: InputFile;
  readonly maximising: boolean;
  /** Why the job has no Essence' parameters, where the route can do without. */
  readonly untranslatable?: Error;
  assess(found: Found): Incumbent;
}

export interface SolveJob {
  /** The `.eprime` file, as text. */
  readonly model: InputFile;
  /** The `.eprime-param` file, as text. */
  readonly parameters?: InputFile;
  /** Without it, the model is its own specification. */
  readonly essence?: EssenceInstance;
  /** A failure's log is this path plus `.log`, or else a temporary file. */
  readonly stem?: string;
  /** Where to make scratch files. A cluster's temporary directory, the default, is often small. */
  readonly scratch?: string;
  /** Does not limit an optimisation, which runs until its last solution is proven optimal. */
  readonly solutions: number | "all";
  readonly optimising: boolean;
  /** If false, only the latest `solutions` improvements are given, a few times a second. */
  readonly everyImprovement?: boolean;
  /** Whether only the number of solutions is wanted, so that a route may give counts in their place. */
  readonly counting?: boolean;
  /** Whether the consumer drops any solution that it has had before, so that a route may give one again. */
  readonly sifted?: boolean;
  /**
   * For a tuple objective. `together`: if the exact engines refuse the model, the job is to fail, since it can be solved
   * one aim at a time. A list: the model holds the first aims at these values, and has the next for its objective.
   */
  readonly aims?: "together" | readonly bigint[];
  /** Whether the model has constraints that the specification lacks, so that only an engine which reads it will do. */
  readonly isPart?: boolean;
  /** When optimising: a solution that is known already. Engines hear of it as if another had found it. */
  readonly start?: Incumbent;
  /** Values of the finds that need not be a solution, for engines to search near. Every solution betters its objective. */
  readonly hint?: Incumbent;
  /** How many jobs share the threads. */
  readonly jobsAtOnce?: number;
  /** Whether the specification has `branching on` or `heuristic`. If not, a solver may choose its own search. */
  readonly searchControl?: boolean;
  /** Stops the solver. Solutions that it had found still arrive, and the outcome is `stopped`. */
  readonly signal?: AbortSignal;
  /** For a lone job on the native route, the thread is busy from `flattening` to the next call. */
  readonly onStage?: (stage: "flattening" | "solving") => void;
  /** No solution has a better value of the model's objective than this. Each is tighter than the last, or else takes it back. */
  readonly onBound?: (bound: bigint | undefined) => void;
  /** Says which solver has the job, where that is not the one that the route is named after. */
  readonly onSolver?: (solver: Pick<Route, "solver" | "backend">) => void;
  /** A line for the log. */
  readonly onNote?: (message: string) => void;
}

export type Goal = Pick<SolveJob, "solutions" | "optimising" | "searchControl" | "counting" | "sifted" | "isPart">;

export interface Outcome {
  /** `complete`: the search ended, or found as many solutions as were asked for. */
  readonly status: "complete" | "stopped" | "out-of-memory";
  /** Under the names of Savile Row's info file, such as `SolverNodes`: the `savilerowInfo` of `stats.json`. */
  readonly statistics: Readonly<Record<string, string>>;
  /** From an exact engine: the objective of the last solution that it heard of from others, or empty. */
  readonly heard?: readonly bigint[];
  /** Only on its route. */
  readonly savileRow?: { readonly version: string; readonly logs: SavileRowLogs };
}

/** The lines that Savile Row printed, but for solutions. */
export interface SavileRowLogs {
  readonly exitCode: number | string;
  readonly stdout: readonly string[];
  readonly stderr: readonly string[];
}

/**
 * Each solution as it is found, where bare bytes are an `.eprime-solution`; when optimising, each is better than the
 * last. The solver waits while the consumer is busy, and ends if the consumer returns early. A solver's failure is
 * thrown as a UserError.
 */
export type Solutions = AsyncGenerator<Uint8Array | Found, Outcome, void>;

export interface Route {
  readonly backend: Exclude<Backend, "auto">;
  readonly solver: string;
  /** Completes "Solving with ...". */
  readonly description: string;
  /** The same, where it depends on what is asked. */
  describe?(goal: Goal): string;
  /** Whether it needs the parameters in Essence'. It does unless this says otherwise. */
  readonly translation?: "optional" | "unused";
  /** Whether it can never say that a solution is optimal, or that there is none. */
  readonly provesNothing?: boolean;
  /** Starts in the background whatever the first job would wait for. */
  warmUp(): void;
  /** Jobs may run one after another or at the same time. */
  solve(job: SolveJob): Solutions;
  /** Releases what is kept between jobs. */
  close(): void;
}
