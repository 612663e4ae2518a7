/** What a command says while it works: messages by level, diagnostics, and one live line on a terminal. */
import process from "node:process";
import { diagnosticToJson, renderDiagnostic } from "../diagnostics/render.ts";
import { type Diagnostic, InternalError, UserError } from "../errors.ts";
import { limitBehind } from "../solvers/ulimits.ts";
import type { Events } from "./events/source.ts";
import { ClosedPipe, print, STDERR, STDOUT, terminal } from "./streams.ts";

/** Each says all that those before it say. */
export const LOG_LEVELS = ["lognone", "logwarn", "loginfo", "logfollow", "logdebug", "logdebugverbose"] as const;
export type LogLevel = typeof LOG_LEVELS[number];

const ERASE_LINE = "\r\x1b[K";

export class Log {
  /** With `--events`, in the process that does the work. */
  events: Events | undefined;
  private readonly level: number;
  private readonly json: boolean;
  private liveLineShown = false;

  constructor(level: LogLevel = "loginfo", diagnostics: "text" | "json" = "text") {
    this.level = LOG_LEVELS.indexOf(level);
    this.json = diagnostics === "json";
  }

  shows(level: LogLevel): boolean {
    return this.level >= LOG_LEVELS.indexOf(level);
  }

  say(message: string, level: LogLevel = "loginfo"): void {
    if (this.shows(level)) this.write(`${message}\n`);
  }

  /** Writes whatever the level, in place of the live line. */
  write(content: string | Uint8Array, stream = STDOUT): void {
    this.clearLiveLine();
    print(content, stream);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      this.events?.diagnostic(diagnostic);
      if (diagnostic.severity === "warning" && !this.shows("logwarn")) continue;
      const text = this.json
        ? JSON.stringify(diagnosticToJson(diagnostic))
        : renderDiagnostic(diagnostic, !process.env.NO_COLOR && terminal(STDERR) !== undefined);
      this.write(`${text.trimEnd()}\n`, STDERR);
    }
  }

  warn(message: string, hint?: string): void {
    this.report([{ severity: "warning", message, hint }]);
  }

  /** Reports what was thrown, and gives the exit code that it calls for. */
  failure(error: unknown): number {
    this.report(this.diagnosticsOf(error));
    return limitBehind(error) || error instanceof UserError ? 2 : 1;
  }

  diagnosticsOf(error: unknown): readonly Diagnostic[] {
    if (error instanceof ClosedPipe) throw error;
    const limit = limitBehind(error);
    if (limit || error instanceof UserError) return limit ? [limit] : (error as UserError).diagnostics;
    const detail = error instanceof Error ? (this.shows("logdebug") ? error.stack : error.message) : error;
    return [{
      severity: "error",
      message: `internal error: ${detail}`,
      span: error instanceof InternalError ? error.span : undefined,
      hint: "this is a fault in Conjure; please report it, with the files and the output of --log-level=logdebug",
    }];
  }

  /** Keeps a line up to date on a terminal. The result redraws it, and `end` takes it away. */
  liveLine(describe: () => string): { refresh(): void; end(): void } {
    const screen = this.shows("loginfo") ? terminal(STDERR) : undefined;
    const refresh = (): void => {
      if (!screen) return;
      print(ERASE_LINE + describe().slice(0, (screen.columns || 80) - 1), STDERR);
      this.liveLineShown = true;
    };
    const timer = screen && setInterval(refresh, 100);
    return {
      refresh,
      end: () => {
        clearInterval(timer);
        this.clearLiveLine();
      },
    };
  }

  private clearLiveLine(): void {
    if (this.liveLineShown) print(ERASE_LINE, STDERR);
    this.liveLineShown = false;
  }
}

export function counted(count: number | bigint, noun: string): string {
  return `${count} ${noun}${count == 1 ? "" : "s"}`;
}
