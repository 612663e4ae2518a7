/** The solves of one job: gives each its parameters and its clock, and adds up what they did. */
import { writeSync } from "node:fs";
import { OutOfMemory, userError } from "../../errors.ts";
import type { Link } from "../engines/engine.ts";
import type { Outcome } from "../route.ts";
import type { Parameters, Schema } from "./parameters.ts";
import { fieldsOf } from "./protobuf.ts";
import { LONGEST_SECONDS, type Runtime } from "./runtime.ts";
import type { Attempt } from "./settings.ts";

/** A CpSolverStatus, in the order of its numbers. */
const STATUSES = ["unknown", "invalid", "feasible", "infeasible", "optimal"] as const;
/** Fields of a CpSolverResponse. */
const [STATUS, OBJECTIVE, BOUND, CONFLICTS, BRANCHES, INFO] = [1, 3, 4, 11, 12, 20];
const STANDARD_ERROR = 2;
/** Only its log tells when the solver has presolved and loaded the model. */
export const SEARCH_STARTS = /^Starting subsolver/m;
const decoder = new TextDecoder();

/** No gap is allowed, since it is judged in floating point, where two large integers can be equal. */
const ALWAYS: Parameters = { num_workers: 1, catch_sigint_signal: false, absolute_gap_limit: 0 };

export interface Watcher {
  solution(values: BigInt64Array): void;
  bound?(bound: number): void;
  /** Asked very often, with how long the solve took to set up and has searched since. True ends the solve. */
  hasHadEnough(now: number, searchedMs: number, setUpMs: number): boolean;
}

/** `exhausted`: nothing is left to find. `limited`: by a parameter. `interrupted`: by the watcher or the link. */
export type Ending = "exhausted" | "limited" | "interrupted";

export class Solver {
  /** Whether the job is over, by an order or by the user's time limit. */
  isStopped = false;
  private conflicts = 0;
  private branches = 0;
  private readonly runtime: Runtime;
  private readonly schema: Schema;
  private readonly link: Link;
  private readonly chosen: Parameters;
  private readonly started: number;

  /** What the user has `chosen` overrides all other parameters. */
  constructor(runtime: Runtime, schema: Schema, link: Link, chosen: Parameters) {
    this.runtime = runtime;
    this.schema = schema;
    this.link = link;
    this.chosen = chosen;
    this.started = link.now();
  }

  solve(attempt: Attempt, additions: readonly Uint8Array[], watcher: Watcher): Ending {
    const { link, chosen } = this;
    const deadline = this.started + 1000 * Number(chosen.max_time_in_seconds ?? Infinity);
    const logging = { log_search_progress: attempt.patienceMs < Infinity };
    const parameters = this.schema.encode({
      ...ALWAYS,
      ...logging,
      ...attempt.parameters,
      ...chosen,
      max_time_in_seconds: LONGEST_SECONDS,
    });
    const started = link.now();
    let searchingSince: number | undefined;
    let interrupted = false;
    const response = fieldsOf(this.guarded(() =>
      this.runtime.solve([...attempt.pieces, ...additions], parameters, {
        solution: (values) => watcher.solution(values),
        bound: (bound) => void (interrupted || watcher.bound?.(bound)),
        log(bytes) {
          if (/^(true|1)$/i.test(String(chosen.log_search_progress))) writeSync(STANDARD_ERROR, bytes);
          if (searchingSince === undefined && SEARCH_STARTS.test(decoder.decode(bytes))) searchingSince = link.now();
        },
        now: () => {
          this.isStopped ||= !link.proceed();
          const now = link.now();
          this.isStopped ||= now >= deadline;
          interrupted ||= this.isStopped ||
            watcher.hasHadEnough(now, now - (searchingSince ?? now), (searchingSince ?? now) - started);
          return interrupted ? undefined : now;
        },
      })
    ));
    this.conflicts += Number(response.get(CONFLICTS) ?? 0);
    this.branches += Number(response.get(BRANCHES) ?? 0);
    const status = STATUSES[Number(response.get(STATUS) ?? 0)];
    if (status === "invalid") {
      const reason = decoder.decode(response.get(INFO) as Uint8Array).split("\n")[0];
      throw userError(`CP-SAT refused the model or its parameters: ${reason.slice(0, 300)}`);
    }
    // Whatever it concludes while it is being cut short is not relied on.
    if (interrupted) return "interrupted";
    // It calls a solution optimal that is merely within a gap that the user allows.
    const hasGap = ("relative_gap_limit" in chosen || "absolute_gap_limit" in chosen) &&
      response.get(OBJECTIVE) !== response.get(BOUND);
    return status === "infeasible" || (status === "optimal" && !hasGap) ? "exhausted" : "limited";
  }

  statistics(): Outcome["statistics"] {
    return { SolverNodes: String(this.branches), SolverFailures: String(this.conflicts) };
  }

  private guarded(solve: () => Uint8Array): Uint8Array {
    try {
      return solve();
    } catch (error) {
      throw this.runtime.isFull ? new OutOfMemory() : error;
    }
  }
}
