/** `--events` in the process that the client started: passes on the whole lines of the one that works, and adds the end. */
import { constants } from "node:os";
import type { Readable } from "node:stream";
import { diagnosticToJson, type JsonDiagnostic } from "../../diagnostics/render.ts";
import type { Diagnostic } from "../../errors.ts";
import { fromJson } from "../../pipeline/plain-values.ts";
import { COMMAND_LIMIT, SIGNALS } from "../stop.ts";
import { print } from "../streams.ts";
import { TIMED_OUT } from "../supervisor.ts";
import { type Aside, eventLine, isEvent, type RunEnd, type Status } from "./lines.ts";

/** Several runs end with the first of these that any of them has. */
const PRECEDENCE: readonly Status[] = ["error", "stopped", "unsatisfiable", "satisfied", "optimal"];

export class EventStream {
  private readonly runs: RunEnd[] = [];
  private readonly errors: JsonDiagnostic[] = [];
  private planned = Infinity;
  /** Help is no stream, and has no end. */
  private isOpen = false;

  open(): this {
    this.isOpen = true;
    return this;
  }

  fail(diagnostics: readonly Diagnostic[]): void {
    this.open().errors.push(...diagnostics.filter(({ severity }) => severity === "error").map(diagnosticToJson));
  }

  /** Gives what went wrong in writing, if anything did, once the source has ended. `stop` must end that. */
  async relay(source: Readable, stop: () => void): Promise<unknown> {
    let [partial, failure] = ["", undefined as unknown];
    for await (const text of source.setEncoding("utf8") as AsyncIterable<string>) {
      const lines = text.split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop()!;
      try {
        for (const line of lines) if (!isEvent(line)) this.note(fromJson(line) as Aside);
        if (!failure) print(lines.filter(isEvent).map((line) => `${line}\n`).join(""));
      } catch (error) {
        failure ??= error;
        stop();
      }
    }
    return failure;
  }

  /** Takes the command's exit code. */
  end(code: number): void {
    if (!this.isOpen) return;
    const { runs, errors } = this;
    const signal = Object.entries(constants.signals).find(([, number]) => number === code - 128)?.[0];
    const stoppedBy = code === TIMED_OUT || code === 0
      ? COMMAND_LIMIT
      : signal && signal in SIGNALS
      ? signal
      : undefined;
    const death = code === 0 || stoppedBy ? undefined : `the work ended with ${signal ?? `exit code ${code}`}`;
    const message = errors[0]?.message ?? runs.find((run) => run.message)?.message ?? death;
    const statuses = runs.map((run) => run.status);
    if (message !== undefined) statuses.push("error");
    if (runs.length < this.planned) statuses.push("stopped");
    const status = PRECEDENCE.find((each) => statuses.includes(each)) ?? "stopped";
    const [only] = this.planned === 1 ? runs : [];
    print(eventLine("end", {
      status,
      solutions: runs.reduce((sum, run) => sum + run.solutions, 0),
      objective: only?.objective ?? null,
      bound: only?.bound ?? null,
      gap: only?.gap ?? null,
      ...status === "stopped" &&
        { stoppedBy: runs.length < this.planned ? stoppedBy : runs.findLast((run) => run.stoppedBy)?.stoppedBy },
      ...status === "error" && { message, errors },
      runs,
    }));
  }

  private note(aside: Aside): void {
    if ("planned" in aside) this.planned = aside.planned;
    else if ("ended" in aside) this.runs.push(aside.ended);
    else this.errors.push(aside.error);
  }
}
