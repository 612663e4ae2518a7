/** What passes between the thread that calls the library and a worker that does one call at a time. */
import type { Diagnostic } from "../errors.ts";
import type { Explanation, Progress } from "../explain/mod.ts";
import type { Failure } from "../solvers/engines/protocol.ts";
import type { Outcome } from "../solvers/route.ts";
import type { Source } from "../syntax/source.ts";
import type { ExplainOptions, PlannedSolution, SolveOptions } from "./options.ts";

/** A specification, or the `.eprime` file of one of its models. */
export interface Subject {
  readonly source: Source;
  readonly isModel: boolean;
}

export type Request =
  | { readonly kind: "solve"; readonly subject: Subject; readonly options: SolveOptions }
  | { readonly kind: "explain"; readonly source: Source; readonly options: ExplainOptions };

export type Order =
  | Request
  | { readonly kind: "stop" }
  | { readonly kind: "read"; readonly weight: number }
  | { readonly kind: "share"; readonly place: number; readonly searches: number };

/** The last news of a call. One that is `cut` had its worker ended, or never had one. */
export type Ending =
  | { readonly kind: "solved"; readonly outcome: Outcome }
  | { readonly kind: "explained"; readonly explanation: Explanation }
  | { readonly kind: "invalid"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "failed"; readonly failure: Failure }
  | { readonly kind: "cut" };

export type News =
  | { readonly kind: "solution"; readonly solution: PlannedSolution }
  | { readonly kind: "bound"; readonly bound: bigint | undefined; readonly maximising: boolean }
  | { readonly kind: "note"; readonly message: string }
  | { readonly kind: "warning"; readonly warning: Diagnostic }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "end"; readonly ending: Ending };

/** A worker, as its caller sees it on any platform. */
export interface Thread {
  post(order: Order): void;
  /** Whether it keeps the process alive. At first it does not. */
  hold(isHeld: boolean): void;
  /** Whether a new one would see another environment, and so perhaps other solvers. */
  isOutdated(): boolean;
  end(): void;
}

/** A worker sends no more while this weight of solutions is unread, so the caller has few to take in at a time. */
export const MOST_UNREAD = 2 ** 18;
const LEAST_WEIGHT = 2 ** 11;

export function weightOf({ text }: PlannedSolution): number {
  return Math.max(LEAST_WEIGHT, text.length);
}
