/** Runs one command line, and turns the way it ends into an exit code. */
import { deadline } from "../run/deadline.ts";
import { Log } from "../run/log.ts";
import { ClosedPipe } from "../run/streams.ts";
import { LOADERS, type Run } from "./command.ts";
import { parseCommandLine } from "./parser.ts";
import type { Options } from "./table/commands.ts";

/** What a shell reports for a process that SIGPIPE ended. */
const CLOSED_PIPE = 141;
/** The commands that start engines. */
const SOLVING: readonly string[] = ["solve", "explain"];

async function runReportingFailure(words: readonly string[]): Promise<number> {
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
    if (options.limitTime && !invocation.options.slurm && !deadline()) {
      const { supervise } = await import("../run/supervisor.ts");
      return await supervise(words, options.limitTime, log);
    }
    const { run } = await LOADERS[invocation.name]();
    return await (run as Run<"type-check">)(invocation.operands, options, log) ?? 0;
  } catch (error) {
    return log.failure(error);
  }
}

export async function dispatch(words: readonly string[]): Promise<number> {
  try {
    return await runReportingFailure(words);
  } catch (error) {
    if (error instanceof ClosedPipe) return CLOSED_PIPE;
    throw error;
  }
}
