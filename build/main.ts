/** The build. `--debug` skips optimisation of the core. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { buildCore } from "./core.ts";
import { buildExecutable } from "./executable.ts";
import { filesUnder, OUT, ROOT, write } from "./files.ts";
import { buildEmbeddedSolvers } from "./minizinc.ts";

/** Cached models are keyed on this, since two builds of one version may model differently. */
function writeBuildId(): void {
  const hash = createHash("sha256").update(readFileSync(join(OUT, "core.wasm")));
  for (const path of filesUnder(join(ROOT, "src/ts"), ".ts")) hash.update(readFileSync(path));
  write(join(OUT, "build-id.txt"), hash.digest("hex"));
}

try {
  await buildCore(process.argv.includes("--debug"));
  await buildEmbeddedSolvers();
  writeBuildId();
  buildExecutable();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
