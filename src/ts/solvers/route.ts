/** The interface behind which every solver runs. */
import type { InputFile } from "../syntax/source.ts";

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
}

export interface SolveJob {
  /** The `.eprime` file, as text. */
  readonly model: InputFile;
  /** The `.eprime-param` file, as text. */
  readonly parameters?: InputFile;
  /** A failure's log is this path plus `.log`, or else a temporary file. */
  readonly stem?: string;
  /** Where to make scratch files. A cluster's temporary directory, the default, is often small. */
  readonly scratch?: string;
  /** Does not limit an optimisation, which runs until its last solution is proven optimal. */
  readonly solutions: number | "all";
  readonly optimising: boolean;
  /** Whether the specification has `branching on` or `heuristic`. If not, a solver may choose its own search. */
  readonly searchControl?: boolean;
  /** Stops the solver. Solutions that it had found still arrive, and the outcome is `stopped`. */
  readonly signal?: AbortSignal;
  /** Between `flattening` and the next call the thread is busy, and no other process has been started. */
  readonly onStage?: (stage: "flattening" | "solving") => void;
}

export interface Outcome {
  /** `complete`: the search ended, or found as many solutions as were asked for. */
  readonly status: "complete" | "stopped" | "out-of-memory";
  /** Under the names of Savile Row's info file, such as `SolverNodes`: the `savilerowInfo` of `stats.json`. */
  readonly statistics: Readonly<Record<string, string>>;
}

/**
 * The text of each `.eprime-solution`, as it is found; when optimising, each is better than the last. The solver waits
 * while the consumer is busy, and ends if the consumer returns early. A solver's failure is thrown as a UserError.
 */
export type Solutions = AsyncGenerator<Uint8Array, Outcome, void>;

export interface Route {
  readonly backend: Exclude<Backend, "auto">;
  readonly solver: string;
  /** Completes "Solving with ...". */
  readonly description: string;
  /** Starts in the background whatever the first job would wait for. */
  warmUp(): void;
  /** Jobs may run one after another or at the same time. */
  solve(job: SolveJob): Solutions;
  /** Releases what is kept between jobs. */
  close(): void;
}
