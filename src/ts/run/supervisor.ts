/**
 * Enforces `--limit-time`. No timer can interrupt the core, so the command runs as a second process: that stops by
 * itself where it can, and is killed from here where it cannot. `--events` runs that way too, so that its
 * stream has an end whatever befalls the work.
 */
import { spawn } from "node:child_process";
import { constants } from "node:os";
import process from "node:process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { DEADLINE_VARIABLE, type Notice, SUPERVISOR_DESCRIPTOR } from "./deadline.ts";
import type { EventStream } from "./events/stream.ts";
import { writeWhole } from "./files.ts";
import type { Log } from "./log.ts";
import { ownCommand } from "./self.ts";
import { at, onSignals } from "./stop.ts";

/** As `timeout` exits. */
export const TIMED_OUT = 124;
const TO_NOTICE_MS = 500;
const TO_WIND_UP_MS = 10_000;

export async function supervise(
  words: readonly string[],
  seconds: number,
  log: Log,
  events?: EventStream,
): Promise<number> {
  const deadline = performance.timeOrigin + 1000 * seconds;
  const [program, ...start] = ownCommand();
  const child = spawn(program, [...start, ...words], {
    stdio: ["inherit", events ? "pipe" : "inherit", "inherit", "pipe"],
    env: { ...process.env, [DEADLINE_VARIABLE]: String(deadline) },
  });
  const lastFiles = new Map<string, string | undefined>();
  let killed = false;
  const kill = (): void => {
    killed = true;
    child.kill("SIGKILL");
  };
  let cancelKill = at(deadline + TO_NOTICE_MS, kill);
  createInterface(child.stdio[SUPERVISOR_DESCRIPTOR] as Readable).on("line", (line) => {
    const notice: Notice = JSON.parse(line);
    if ("path" in notice) return lastFiles.set(notice.path, notice.text);
    cancelKill();
    if (deadline < Infinity) cancelKill = at(Date.now() + TO_WIND_UP_MS, kill);
  });
  const restoreSignals = onSignals((signal) => child.kill(signal));
  const relayed = events?.relay(child.stdout!, () => child.kill("SIGTERM"));
  const code = await new Promise<number>((resolve, reject) => {
    child.on("error", reject).on("exit", (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
  });
  cancelKill();
  const failure = await relayed;
  // A second Ctrl-C must not come between the work and the end of the stream.
  if (!events) restoreSignals();
  if (failure) throw failure;
  if (code <= 128) return code;
  for (const [path, text] of lastFiles) if (text !== undefined) writeWhole(path, text);
  if (!killed) return code;
  log.report([{
    severity: "error",
    message: `timed out: the time limit of ${seconds} s passed before the work was done`,
  }]);
  return TIMED_OUT;
}
