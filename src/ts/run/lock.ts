/** Lets one process at a time write a set of files. A lock whose holder has died is taken over. */
import { readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import process from "node:process";
import { attempt, remove, unlessMissing } from "./files.ts";
import { errorCode } from "./streams.ts";

/** Whether a process on another machine is alive can only be told from its touching the lock. */
const HEARTBEAT_MS = 5_000;
const SILENCE_MS = 30_000;
/** A lock has no holder's name for an instant, or for good if the holder was killed just then. */
const NAMELESS_MS = 1_000;

function isAlive(pid: number): boolean {
  try {
    // A killed process that nobody has waited for still takes signals.
    return process.kill(pid, 0) && !/\) Z /.test(unlessMissing(() => readFileSync(`/proc/${pid}/stat`, "utf8")) ?? "");
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function isAbandoned(path: string): boolean {
  const [pid, host] = readFileSync(path, "utf8").split(" ");
  const age = Date.now() - statSync(path).mtimeMs;
  if (host === undefined) return age > NAMELESS_MS;
  return age > SILENCE_MS || host === hostname() && !isAlive(Number(pid));
}

/** Gives the function that releases the lock, or nothing if another process holds it. */
export function tryLock(path: string): (() => void) | undefined {
  const taken = attempt("write", path, () => {
    for (;;) {
      try {
        writeFileSync(path, `${process.pid} ${hostname()}`, { flag: "wx" });
        return true;
      } catch (error) {
        if (errorCode(error) !== "EEXIST") throw error;
        const abandoned = unlessMissing(() => isAbandoned(path));
        if (abandoned === false) return false;
        if (abandoned) remove(path);
      }
    }
  });
  if (!taken) return undefined;
  const heartbeat = setInterval(() => unlessMissing(() => utimesSync(path, new Date(), new Date())), HEARTBEAT_MS);
  return () => {
    clearInterval(heartbeat);
    remove(path);
  };
}

export async function lock(path: string): Promise<() => void> {
  for (let pause = 5;; pause = Math.min(2 * pause, 200)) {
    const release = tryLock(path);
    if (release) return release;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
