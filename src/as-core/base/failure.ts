/** Ends a job with a message. WebAssembly has no way back up the stack here, so the host reads it after the trap. */

export enum Blame {
  Nobody,
  User,
  Ourselves,
  /** The solver's integers are too narrow for the user's model. */
  Range,
  /** The instance is too large for this engine. */
  Size,
}

export class Failure {
  blame: Blame = Blame.Nobody;
  message: string = "";
  /** The term at fault, or 0. */
  at: usize = 0;
}

export const failure = new Failure();

function stop(blame: Blame, message: string, at: usize): void {
  failure.blame = blame;
  failure.message = message;
  failure.at = at;
  unreachable();
}

/** A fault in the user's files. Never returns; the result only lets callers write `return fail(...)`. */
export function fail(message: string, at: usize = 0): usize {
  stop(Blame.User, message, at);
  return 0;
}

/** Never returns. */
export function outOfRange(message: string, at: usize): void {
  stop(Blame.Range, message, at);
}

/** Never returns. */
export function tooLarge(message: string, at: usize): void {
  stop(Blame.Size, message, at);
}

/** A fault of ours. Never returns. */
export function bug(message: string, at: usize = 0): usize {
  stop(Blame.Ourselves, message, at);
  return 0;
}

/** Stands in for the standard library's `abort`. */
export function abortJob(message: string | null, file: string | null, line: u32, _column: u32): void {
  const what = message === null ? "assertion failed" : message;
  if (what == "Allocation too large" || what == "Invalid length") {
    tooLarge("this needs more than the core's 4 GB of memory", 0);
  }
  bug(`${what} (${file === null ? "core" : file}:${line})`);
}
