/** `conjure playground`. */
import { statSync } from "node:fs";
import { basename } from "node:path";
import { UserError, userError } from "../../errors.ts";
import { readSource } from "../../formats/read.ts";
import { MOST_BYTES, type Work } from "../../playground/work.ts";
import { readInput } from "../../run/files.ts";
import { Stop } from "../../run/stop.ts";
import { errorCode } from "../../system-errors.ts";
import type { Run } from "../command.ts";
import { servePlayground } from "../playground-server.ts";

/** A browser keeps drafts for each port apart, so the same one is taken whenever it is free. */
const USUAL_PORT = 8377;
const LAST_PORT = 65535;

function textOf(path: string): string {
  const file = readInput(path);
  if (file.bytes.length <= MOST_BYTES) return readSource(file).text;
  throw userError(`${path} is too large for the playground's editor`, undefined, "`conjure solve` takes it");
}

function workOf([path, parameterPath]: readonly string[]): Work | undefined {
  if (path === undefined) return undefined;
  const [specification, parameters] = [textOf(path), parameterPath === undefined ? "" : textOf(parameterPath)];
  const files = { specification: basename(path), parameters: parameterPath && basename(parameterPath) };
  return { title: basename(path), specification, parameters, choices: [], files };
}

export const run: Run<"playground"> = async (paths, { port }, log) => {
  if (port !== undefined && port > LAST_PORT) throw userError(`--port takes a number up to ${LAST_PORT}, not ${port}`);
  let work = workOf(paths);
  // A reload shows what another editor has saved since. A pipe can be read only once, and a file may have gone.
  const opened = (): Work | undefined => {
    try {
      if (paths.every((path) => statSync(path, { throwIfNoEntry: false })?.isFile())) work = workOf(paths);
    } catch (error) {
      if (error instanceof UserError) log.report(error.diagnostics);
    }
    return work;
  };
  const { server, url } = await servePlayground(port ?? USUAL_PORT, opened).catch((error) => {
    if (port === undefined) return servePlayground(0, opened);
    const why = errorCode(error) === "EADDRINUSE" ? "it is in use" : error.message;
    throw userError(`cannot listen on port ${port}: ${why}`, undefined, "--port=0 takes any that is free");
  });
  const stop = new Stop();
  log.write(`The playground is at ${url}\n`);
  log.say("Open that in a browser. Ctrl-C stops serving it.");
  await new Promise((resolve) => stop.signal.addEventListener("abort", resolve));
  stop.close();
  server.close();
  return stop.exitCode;
};
