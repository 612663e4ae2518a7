/** Bundles each worker thread with all that it imports, so that it is one file on every runtime. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { OUT, ROOT } from "./files.ts";

/** By the names of their assets. */
export const WORKER_SOURCES = {
  "engine-worker.js": "src/ts/solvers/engines/worker.ts",
  "heartbeat-worker.js": "src/ts/run/heartbeat-worker.ts",
};

/** The executable has no library. */
const PACKAGE_WORKERS = { "library-worker.js": "src/ts/remote/worker.ts" };

export function buildWorkers(): void {
  for (const [name, source] of Object.entries({ ...WORKER_SOURCES, ...PACKAGE_WORKERS })) {
    // MiniZinc's loader mentions `ws` for sockets, which no solver opens.
    const options = ["--target=node", "--format=esm", "--external=ws", `--outfile=${name}`];
    execFileSync(process.execPath, ["build", join(ROOT, source), ...options], { cwd: OUT });
  }
}
