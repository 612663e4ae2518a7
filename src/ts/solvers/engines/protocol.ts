/** What passes between an engine's thread and the thread that runs it. */
import type { MessagePort } from "node:worker_threads";
import type { EmbeddedAssets } from "../../assets.ts";
import { type Diagnostic, InternalError, OutOfMemory, OutOfRange, TooLarge, UserError } from "../../errors.ts";
import type { Span } from "../../syntax/source.ts";
import type { Found, Outcome } from "../route.ts";
import type { EngineJob } from "./engine.ts";

export interface WorkerData {
  readonly engine: string;
  readonly isLasting: boolean;
  readonly assets: EmbeddedAssets;
}

export interface Assignment {
  readonly job: EngineJob;
  /** A busy thread gets no events, so it is steered through shared memory, which has the slots below. */
  readonly control: Int32Array;
  /** Whether other searches are under way in a program that has its own work to do. */
  readonly isCrowded: boolean;
  /** Brings the incumbents. */
  readonly news: MessagePort;
}

/**
 * The order in force; whether the engine is obeying a pause; how many solutions have been sent and not read; how many
 * incumbents have been sent.
 */
export const [ORDER, RESTING, UNREAD, NEWS_COUNT, SLOTS] = [0, 1, 2, 3, 4];
export const [RUN, PAUSE, STOP] = [0, 1, 2];

export type Report =
  | { readonly kind: "loaded" | "searching" }
  | { readonly kind: "solution"; readonly form: Found["form"]; readonly bytes: Uint8Array }
  | { readonly kind: "bound"; readonly value: bigint; readonly isOnlyRange?: boolean }
  | { readonly kind: "note"; readonly message: string }
  | { readonly kind: "ended"; readonly outcome: Outcome }
  | { readonly kind: "failed"; readonly failure: Failure };

export class VoidProof extends UserError {
  constructor() {
    const message = "a solution is better than the solver had proved possible, so its proof is void";
    super([{ severity: "error", message, hint: "this is a fault in the solver; another --solver may not have it" }]);
  }
}

/** An error as data, since cloning one loses its class. */
export type Failure =
  | { readonly blame: "memory" }
  | { readonly blame: "user" | "range" | "size"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly blame: "ourselves"; readonly message: string; readonly span?: Span };

export function failureOf(error: unknown): Failure {
  if (error instanceof OutOfMemory) return { blame: "memory" };
  if (error instanceof OutOfRange) return { blame: "range", diagnostics: error.diagnostics };
  if (error instanceof TooLarge) return { blame: "size", diagnostics: error.diagnostics };
  if (error instanceof UserError) return { blame: "user", diagnostics: error.diagnostics };
  const message = error instanceof Error ? error.message : String(error);
  // A JavaScript engine has no class for these, so its words are all that there is to go by.
  if (/out of memory|allocation failed|memory limit/i.test(message)) return { blame: "memory" };
  return { blame: "ourselves", message, span: error instanceof InternalError ? error.span : undefined };
}

export function errorOf(failure: Failure): Error {
  if (failure.blame === "memory") return new OutOfMemory();
  if (failure.blame === "ourselves") return new InternalError(failure.message, failure.span);
  return new ({ user: UserError, range: OutOfRange, size: TooLarge })[failure.blame](failure.diagnostics);
}
