/** What an engine is: a search that has a thread to itself, flattening included, and talks through a link. */
import type { Allowance } from "../../core/allowance.ts";
import type { InputFile, Source } from "../../syntax/source.ts";
import type { Found, Incumbent, Outcome, SolveJob } from "../route.ts";

/** Plain data, since it crosses to the thread. */
export interface EngineJob
  extends Pick<SolveJob, "model" | "parameters" | "stem" | "solutions" | "optimising" | "searchControl" | "counting"> {
  /** The Essence specification and its parameter file, for an engine that needs no model. */
  readonly specification: Source;
  readonly essenceParameters?: InputFile;
  readonly maximising: boolean;
  /** The words of `--solver-options`. */
  readonly options: readonly string[];
  readonly seed?: number;
  /** Which copy of this engine it is, from 0. Each should search in its own way. */
  readonly copy: number;
  /** Whether other engines or copies may work on the same job. */
  readonly inCompany: boolean;
  /** Whether each improvement is wanted. If not, an engine may skip those that it betters at once. */
  readonly everyImprovement: boolean;
  /** An engine that would need more memory than this fails with TooLarge or OutOfMemory. */
  readonly allowance?: Allowance;
}

/** Every call is synchronous, so it can be made from inside a solver's callback or one of its imports. */
export interface Link {
  /** Says that flattening, or whatever else comes before the search, is over. */
  searching(): void;
  /** When optimising, each must be better than this engine's last. Blocks while too many are unread. */
  solution(form: Found["form"], bytes: Uint8Array): void;
  /**
   * No solution has a better value of the model's objective than this. One that is only the end of the objective's range
   * can end a search, but would tell the user nothing.
   */
  bound(value: bigint, isOnlyRange?: boolean): void;
  /** A line for the log. */
  note(message: string): void;
  /** The best solution, if another engine found it since the last call. */
  news(): Incumbent | undefined;
  /**
   * To be called every few milliseconds, and costs next to nothing. Blocks while other engines have the cores. Once it
   * gives false, the engine has a moment to report its best solution and return before its thread is ended.
   */
  proceed(): boolean;
  /** Milliseconds, less those spent blocked in `proceed`. */
  now(): number;
}

/**
 * Only an exact engine may end an optimisation as `complete`, which says that nothing is better than the best of what it
 * reported and what `news` told it. A failure is thrown.
 */
export type Engine = (job: EngineJob, link: Link) => Promise<Outcome>;

/** A thread runs one job after another, so a module may keep what it has compiled. */
export interface EngineModule {
  readonly run: Engine;
  /** Does ahead of a job whatever it would wait for. A thread that `isLasting` is likely to have many jobs. */
  prepare?(isLasting: boolean): unknown;
}
