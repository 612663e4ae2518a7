/** The two ways a job fails. */
import type { Span } from "./syntax/source.ts";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly span?: Span;
  readonly hint?: string;
}

/** A fault in the user's files or request. The command line exits with code 2. */
export class UserError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
    this.diagnostics = diagnostics;
  }
}

export class OutOfMemory extends UserError {
  constructor() {
    super([{ severity: "error", message: "this needs more than the core's 4 GB of memory" }]);
  }
}

/** The model needs larger integers than its solver has. Another solver may take it. */
export class OutOfRange extends UserError {}

/** The instance is sound, but too large for an engine. Another engine may take it. */
export class TooLarge extends UserError {}

/** A fault of ours. The command line exits with code 1. */
export class InternalError extends Error {
  readonly span: Span | undefined;

  constructor(message: string, span?: Span) {
    super(message);
    this.span = span;
  }
}

export function userError(message: string, span?: Span, hint?: string): UserError {
  return new UserError([{ severity: "error", message, span, hint }]);
}

/** Our nesting limits fit the stack of the executable. Other runtimes have less, and must still refuse in words. */
export function guardingStack<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError && /stack/i.test(error.message)) throw userError(`${file} is nested too deeply`);
    throw error;
  }
}
