/** Runs one command line, and turns the way it ends into an exit code. */
import { deadline } from "../run/deadline.ts";
import type { EventStream } from "../run/events/stream.ts";
import { Log } from "../run/log.ts";
import { ClosedPipe } from "../run/streams.ts";
import { LOADERS, type Run } from "./command.ts";
import { parseCommandLine } from "./parser.ts";
import type { Options } from "./table/commands.ts";

/** What a shell reports for a process that SIGPIPE ended. */
const CLOSED_PIPE = 141;
/** The commands that start engines. */
const SOLVING: readonly string[] = ["solve", "explain"];

/** Told from the bare words, since a mistake among them must end the stream too. */
function asksForEvents([command, ...rest]: readonly string[]): boolean {
  return /^so/.test(command) && rest.some((word) => /^--e/.test(word) && "--events".startsWith(word.split("=")[0]));
}

async function runReportingFailure(words: readonly string[], events?: EventStream): Promise<number> {
  let log = new Log("loginfo", words.includes("--diagnostics=json") ? "json" : "text");
  try {
    const invocation = parseCommandLine(words);
    if ("query" in invocation) {
      (await import("./usage.ts")).answer(invocation);
      return 0;
    }
    // Every command has the general flags, and these are all that `type-check` has.
    const options = invocation.options as Options<"type-check">;
    log = new Log(options.logLevel, options.diagnostics);
    if (SOLVING.includes(invocation.name)) (await import("../run/reserve-less.ts")).reserveLess(words);
    // With --slurm the limit is each task's.
    const limit = !invocation.options.slurm && options.limitTime || Infinity;
    if ((limit < Infinity || invocation.options.events) && !deadline()) {
      const { supervise } = await import("../run/supervisor.ts");
      return await supervise(words, limit, log, invocation.options.events ? events?.open() : undefined);
    }
    if (invocation.options.events) log.events = new (await import("../run/events/source.ts")).Events();
    const { run } = await LOADERS[invocation.name]();
    return await (run as Run<"type-check">)(invocation.operands, options, log) ?? 0;
  } catch (error) {
    events?.fail(log.diagnosticsOf(error));
    return log.failure(error);
  }
}

export async function dispatch(words: readonly string[]): Promise<number> {
  try {
    const isRelay = asksForEvents(words) && !deadline();
    const events = isRelay ? new (await import("../run/events/stream.ts")).EventStream() : undefined;
    const code = await runReportingFailure(words, events);
    events?.end(code);
    return code;
  } catch (error) {
    if (error instanceof ClosedPipe) return CLOSED_PIPE;
    throw error;
  }
}
