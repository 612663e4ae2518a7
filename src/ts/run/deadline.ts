/** The working process's side of `--limit-time`: when the time is up, and what it tells its supervisor. */
import process from "node:process";
import { writeAll } from "./streams.ts";

export const DEADLINE_VARIABLE = "CONJURE_DEADLINE";
export const SUPERVISOR_DESCRIPTOR = 3;

/** That it has noticed the time and is winding up; or a file to write if it is killed, withdrawn by leaving out the text. */
export type Notice = { readonly stopping: true } | { readonly path: string; readonly text?: string };

/** In milliseconds since the epoch, if this process is supervised. Infinity if that is only for its events. */
export function deadline(): number | undefined {
  return Number(process.env[DEADLINE_VARIABLE]) || undefined;
}

export function timeIsUp(): boolean {
  return Date.now() >= (deadline() ?? Infinity);
}

export function tellSupervisor(notice: Notice): void {
  try {
    if (deadline()) writeAll(SUPERVISOR_DESCRIPTOR, `${JSON.stringify(notice)}\n`);
  } catch {
    // The supervisor has been killed. The work is still good without it.
  }
}
