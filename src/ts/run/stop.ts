/** Why and when a command must end early: its time limit, or a signal. */
import process from "node:process";
import { deadline, tellSupervisor } from "./deadline.ts";
import { readIfPresent } from "./files.ts";

/** With the number that each adds to 128 in an exit code. */
export const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGUSR2: 12, SIGTERM: 15 } as const;
/** What the process that enforces limits sends to one that has reached them. */
export const LIMIT_SIGNAL = "SIGUSR2";
/** Names the file in which that process says which limit it was. */
export const LIMIT_FILE_VARIABLE = "CONJURE_LIMIT_FILE";
export const COMMAND_LIMIT = "time limit of the command";
export type Signal = keyof typeof SIGNALS;
export type StopReason = Signal | "time limit";

/** Which limit it was, once the process that enforces them has sent its signal. */
export function limitReached(): string | undefined {
  const file = process.env[LIMIT_FILE_VARIABLE];
  return file && readIfPresent(file)?.toString();
}

/** Gives the function that restores the signals' usual effect. */
export function onSignals(handle: (signal: Signal) => void): () => void {
  const handlers = (Object.keys(SIGNALS) as Signal[]).map((signal) => [signal, () => handle(signal)] as const);
  for (const [signal, handler] of handlers) process.on(signal, handler);
  return () => handlers.forEach(([signal, handler]) => process.off(signal, handler));
}

/** Calls back at a time since the epoch, if there is one. Gives the function that cancels the call. */
export function at(time: number | undefined, action: () => void): () => void {
  const LONGEST_TIMER = 2 ** 31 - 1;
  if (time === undefined || time === Infinity) return () => {};
  const timer = setTimeout(action, Math.min(time - Date.now(), LONGEST_TIMER));
  return () => clearTimeout(timer);
}

/** Catches signals from its making until `close`, so that solvers are stopped and results kept. */
export class Stop {
  private readonly controller = new AbortController();
  private readonly cancelTimer = at(deadline(), () => this.request("time limit"));
  private restoreSignals = this.catchSignals();
  readonly signal = this.controller.signal;

  get reason(): StopReason | undefined {
    return this.signal.reason;
  }

  get exitCode(): number {
    return this.reason === undefined || this.reason === "time limit" ? 0 : 128 + SIGNALS[this.reason];
  }

  /** A handler cannot run until the work that follows gives way, so for that long a signal ends the process. */
  beforeBlocking(): void {
    this.restoreSignals();
    queueMicrotask(() => {
      this.restoreSignals();
      this.restoreSignals = this.catchSignals();
    });
  }

  close(): void {
    this.cancelTimer();
    this.restoreSignals();
  }

  private catchSignals(): () => void {
    return onSignals((signal) => this.request(signal));
  }

  private request(reason: StopReason): void {
    tellSupervisor({ stopping: true });
    this.controller.abort(reason);
  }
}
