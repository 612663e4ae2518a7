/** What `solve` and `explain` take and give, and the warning for an option that they do not have. */
import { renderDiagnostic } from "../diagnostics/render.ts";
import { nearest } from "../diagnostics/suggest.ts";
import type { Diagnostic } from "../errors.ts";
import type { Inquiry } from "../explain/mod.ts";
import type { Listing } from "../explain/optima.ts";
import type { Solution } from "../pipeline/plain-values.ts";
import type { Conclusion } from "../pipeline/standing.ts";
import type { Change } from "../planning/changes.ts";
import type { PlanOptions } from "../planning/library.ts";
import type { Outcome, RouteRequest } from "../solvers/route.ts";

/** How near to optimal a solution is known to be. Both are missing until an engine has a bound on a single objective. */
export interface Bounded {
  /** No solution has a better objective. It is a `bigint` only if a `number` could not hold it. */
  readonly bound?: number | bigint;
  /** The distance from the objective to the bound, as a share of the objective. */
  readonly gap?: number;
}

export interface PlannedSolution extends Solution, Bounded {
  /** How it differs from the start, if there is one. */
  readonly changes?: readonly Change[];
  /** With `upToIsomorphism`: how many renamings leave it as it is. */
  readonly automorphisms?: bigint;
}

export interface SolveOutcome extends Outcome, Bounded, Pick<Solution, "objective"> {
  readonly conclusion: Conclusion;
  /** `caller`: it left the loop. `solver`: at a limit in its own options, or with nothing more to try. */
  readonly stoppedBy?: "timeLimit" | "signal" | "caller" | "memory" | "solver";
  /** How many were given. */
  readonly solutions: number;
}

export interface Solving extends AsyncGenerator<PlannedSolution, SolveOutcome, void> {
  /** What the generator returns, which `for await` drops. It is set once the loop is over, unless the search failed. */
  readonly outcome: SolveOutcome | undefined;
  return(value?: Outcome | PromiseLike<Outcome>): Promise<IteratorResult<PlannedSolution, SolveOutcome>>;
}

export interface Warned {
  /** Hears of unknown options, which otherwise go to the runtime's warnings, and of data that is ignored. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

export interface CallOptions extends Partial<RouteRequest>, PlanOptions, Warned {
  /** Seconds from the start of the call, after which it ends with what it has, and does not throw. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
}

export interface SolveOptions extends CallOptions, Listing {
  /** Changes as little of the `start` as possible, and only then minds the objective. */
  readonly fewestChanges?: boolean;
  /** Hears what the command line would say along the way, such as whether the start is valid. */
  readonly onNote?: (message: string) => void;
  /** Hears of each change of the bound or the gap, from the first solution on. */
  readonly onBound?: (bounded: Bounded) => void;
  /** 1 unless given. An optimisation gives every improving solution whatever this is, and the last is optimal. */
  readonly solutions?: number | "all";
  readonly validate?: boolean;
  /** Stops the solver. The solutions that it had found are given, and then the signal's reason is thrown. */
  readonly signal?: AbortSignal;
}

export interface ExplainOptions extends CallOptions, Inquiry {}

/** Every option of a function, and whether it is plain data for the worker or is for the calling thread. */
export type OptionTable<Options> = Readonly<Record<keyof Options, "there" | "here">>;

const CALL_OPTIONS: OptionTable<CallOptions> = {
  backend: "there",
  solver: "there",
  savilerowOptions: "there",
  solverOptions: "there",
  threads: "there",
  seed: "there",
  parameters: "there",
  with: "there",
  start: "there",
  timeLimit: "here",
  signal: "here",
  onWarning: "here",
};

export const SOLVE_OPTIONS: OptionTable<SolveOptions> = {
  ...CALL_OPTIONS,
  solutions: "there",
  validate: "there",
  allOptima: "there",
  pareto: "there",
  upToIsomorphism: "there",
  fewestChanges: "there",
  unnamedSymmetryBreaking: "there",
  representationLevels: "there",
  onNote: "here",
  onBound: "here",
};

export const EXPLAIN_OPTIONS: OptionTable<ExplainOptions> = {
  ...CALL_OPTIONS,
  relax: "there",
  keep: "there",
  whyNot: "there",
  onProgress: "here",
};

/** What the command line, and other solvers' libraries, call an option. */
const OTHER_NAMES: Readonly<Record<string, RegExp>> = {
  timeLimit: /time|deadline|seconds/i,
  solutions: /^(n|num|number|all|max|limit).*solutions|^solutions?.*(limit|count)/i,
  validate: /^valid/i,
  parameters: /^(param|data|instance|given)/i,
  start: /^(start|warm|hint)/i,
  threads: /cores|workers|processes|threads/i,
  signal: /abort|cancel/i,
  seed: /seed/i,
};

function warnByDefault(warning: Diagnostic): void {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  if (process?.emitWarning) process.emitWarning(`${warning.message}; ${warning.hint}`, "ConjureWarning");
  else console.warn(renderDiagnostic(warning, false));
}

export function warnOfUnknown(name: string, options: Warned, known: readonly string[]): void {
  for (const key of Object.keys(options).filter((key) => !known.includes(key))) {
    const meant = nearest(key, known) ?? known.find((option) => OTHER_NAMES[option]?.test(key));
    const hint = meant ? `did you mean \`${meant}\`?` : `the options are ${known.join(", ")}`;
    const message = `\`${name}\` has no option \`${key}\`, so it is ignored`;
    (options.onWarning ?? warnByDefault)({ severity: "warning", message, hint });
  }
}
