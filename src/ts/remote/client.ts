/** `solve` and `explain` as their caller sees them. All the work is done in a worker, and nothing here needs the core. */
import type { Explanation } from "../explain/mod.ts";
import { type Data, plainInteger, stringifiable, toJson } from "../pipeline/plain-values.ts";
import { InvalidSolution } from "../pipeline/search.ts";
import { boundBeside, conclusionOf, gapBetween } from "../pipeline/standing.ts";
import { errorOf } from "../solvers/engines/protocol.ts";
import type { Outcome } from "../solvers/route.ts";
import type { Source } from "../syntax/source.ts";
import { Call } from "./call.ts";
import type { Ending, Subject } from "./messages.ts";
import {
  type Bounded,
  type CallOptions,
  EXPLAIN_OPTIONS,
  type ExplainOptions,
  type OptionTable,
  type PlannedSolution,
  SOLVE_OPTIONS,
  type SolveOptions,
  type SolveOutcome,
  type Solving,
  warnOfUnknown,
} from "./options.ts";

const STOPPED: Outcome = { status: "stopped", statistics: {} };

/** Stops the search of an iterator that was dropped before its end. */
const dropped = new FinalizationRegistry<Call>((call) => call.stop("caller"));

/** Values go as JSON, which is quicker to copy, and takes objects that cannot be cloned. Bytes go without their buffer. */
function packed(data: Data | undefined): Data | undefined {
  if (data instanceof Uint8Array) return new Uint8Array(data);
  return data === undefined || typeof data === "string" ? data : toJson(data);
}

function forWorker<Options extends CallOptions>(name: string, options: Options, table: OptionTable<Options>): Options {
  const names = Object.keys(table) as (keyof Options & string)[];
  warnOfUnknown(name, options, names);
  const plain = names.filter((key) => table[key] === "there").map((key) => {
    const value = options[key];
    return [key, Array.isArray(value) ? [...value] : value];
  });
  return { ...Object.fromEntries(plain), parameters: packed(options.parameters), start: packed(options.start) };
}

function throwIfFailed(ending: Ending): void {
  if (ending.kind === "invalid") throw new InvalidSolution(ending.diagnostics);
  if (ending.kind === "failed") throw errorOf(ending.failure);
}

/** What the caller has been told of a search so far. */
class Standing {
  solutions = 0;
  objective: readonly bigint[] | undefined;
  model: { readonly bound?: bigint; readonly maximising: boolean } = { maximising: false };

  bounded(modelBound = this.model.bound): Bounded {
    const bound = boundBeside(this.objective, modelBound, this.model.maximising);
    return bound === undefined ? {} : { bound: plainInteger(bound), gap: gapBetween(this.objective![0], bound) };
  }

  outcome(outcome: Outcome, stoppedBy: SolveOutcome["stoppedBy"] = "solver"): SolveOutcome {
    const { solutions, objective } = this;
    const isComplete = outcome.status === "complete";
    return stringifiable({
      ...outcome,
      conclusion: conclusionOf(isComplete, solutions > 0, objective !== undefined),
      ...!isComplete && { stoppedBy: outcome.status === "out-of-memory" ? "memory" : stoppedBy },
      solutions,
      ...objective && { objective, ...this.bounded(isComplete ? objective[0] : undefined) },
    });
  }
}

export function solveInWorker(subject: Subject, options: SolveOptions): Solving {
  const { signal, onNote, onWarning, onBound } = options;
  let outcome: SolveOutcome | undefined;

  async function* solutions(): AsyncGenerator<PlannedSolution, SolveOutcome, void> {
    signal?.throwIfAborted();
    const call = new Call({ kind: "solve", subject, options: forWorker("solve", options, SOLVE_OPTIONS) }, options);
    dropped.register(solving, call, call);
    const standing = new Standing();
    let ending: Ending | undefined;
    let told: Bounded = {};
    const tell = (bounded: Bounded): void => {
      if (bounded.bound !== told.bound || bounded.gap !== told.gap) onBound?.(stringifiable(told = bounded));
    };
    try {
      while (!ending) {
        const news = await call.next();
        if (news.kind === "end") ending = news.ending;
        else if (news.kind === "note") onNote?.(news.message);
        else if (news.kind === "warning") onWarning?.(news.warning);
        else if (news.kind === "bound") standing.model = news;
        else if (news.kind === "solution") {
          [standing.objective, standing.solutions] = [news.solution.objective, standing.solutions + 1];
          yield stringifiable({ ...news.solution, ...standing.bounded() });
        }
        tell(standing.bounded());
      }
      throwIfFailed(ending);
      outcome = standing.outcome(ending.kind === "solved" ? ending.outcome : STOPPED, call.stoppedBy);
      if (outcome.bound !== undefined) tell({ bound: outcome.bound, gap: outcome.gap });
      signal?.throwIfAborted();
      return outcome;
    } finally {
      dropped.unregister(call);
      await call.close();
      if (!ending) outcome = standing.outcome(STOPPED, "caller");
    }
  }

  const solving = Object.defineProperty(solutions(), "outcome", { get: () => outcome }) as Solving;
  return solving;
}

export async function explainInWorker(source: Source, options: ExplainOptions): Promise<Explanation> {
  const call = new Call({ kind: "explain", source, options: forWorker("explain", options, EXPLAIN_OPTIONS) }, options);
  try {
    for (;;) {
      const news = await call.next();
      if (news.kind === "progress") options.onProgress?.(news.progress);
      if (news.kind !== "end") continue;
      throwIfFailed(news.ending);
      if (news.ending.kind !== "explained") return { minimal: false, conflict: [], assumed: [], warnings: [] };
      for (const warning of news.ending.explanation.warnings) options.onWarning?.(warning);
      return news.ending.explanation;
    }
  } finally {
    await call.close();
  }
}
