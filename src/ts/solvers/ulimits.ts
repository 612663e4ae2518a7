/** The limits that `ulimit` sets on address space and on threads, which clusters often do. Only Linux tells them. */
import { readFileSync } from "node:fs";
import { type Diagnostic, OutOfMemory } from "../errors.ts";

function numberIn(path: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(path, "latin1"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** In bytes. */
export function addressSpaceLimit(): number {
  return numberIn("/proc/self/limits", /^Max address space +(\d+)/m);
}

export function addressSpaceLeft(): number {
  const limit = addressSpaceLimit();
  return limit === Infinity ? limit : limit - 1024 * numberIn("/proc/self/status", /^VmSize:\s+(\d+)/m);
}

/** No runtime has a class for these failures. The codes are Node's, and the words are Bun's. */
const NO_THREAD = /^(EAGAIN|ERR_WORKER_INIT_FAILED) |Failed to spawn worker thread/;
const NO_MEMORY = /^\S* (RangeError|Error): (WebAssembly.*)?([Oo]ut of memory|.*could not allocate memory)/;

/** What to say in place of a failure that one of these limits is behind. */
export function limitBehind(error: unknown): Diagnostic | undefined {
  if (!(error instanceof Error)) return undefined;
  const text = `${(error as { code?: string }).code ?? ""} ${error.name}: ${error.message}`;
  if (NO_THREAD.test(text) && !/^EAGAIN .*\b(read|write)\b/.test(text)) {
    const limit = numberIn("/proc/self/limits", /^Max processes +(\d+)/m);
    const cause = limit < Infinity
      ? `\`ulimit -u\` allows ${limit}, counting all of this user's`
      : "the system has no more";
    const hint = "raise the limit, or lower --threads and --jobs";
    return { severity: "error", message: `a thread or process could not be started: ${cause}`, hint };
  }
  const limit = error instanceof OutOfMemory || NO_MEMORY.test(text) ? addressSpaceLimit() : Infinity;
  if (limit === Infinity) return undefined;
  const message = `out of memory: \`ulimit -v\` allows ${(limit / 2 ** 30).toFixed(1)} GB of address space`;
  return { severity: "error", message, hint: "that counts what is only reserved, so raise it well above what is used" };
}
