/**
 * The build. `--debug` is quick, and keeps the core's function names. `--bytecode` optimises the core, but compiles
 * nothing ahead of time. The npm package takes `--no-executable`.
 */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { buildCore, CORE_FILES } from "./core.ts";
import { buildCpSat } from "./cp-sat.ts";
import { buildAsBytecode, buildForThisMachine } from "./executable.ts";
import { filesUnder, OUT, ROOT, write } from "./files.ts";
import { buildEmbeddedSolvers } from "./minizinc.ts";
import { writeNotices } from "./notices.ts";
import { buildPlayground } from "./playground.ts";
import { buildWorkers } from "./workers.ts";

const debug = process.argv.includes("--debug");

/** Cached models are keyed on this, since two builds of one version may model differently. */
function writeBuildId(): void {
  const hash = createHash("sha256");
  for (const name of CORE_FILES) hash.update(readFileSync(join(OUT, name)));
  for (const path of filesUnder(join(ROOT, "src/ts"), ".ts")) hash.update(readFileSync(path));
  write(join(OUT, "build-id.txt"), hash.digest("hex"));
}

try {
  await buildCore(debug);
  await buildEmbeddedSolvers();
  await buildCpSat();
  buildWorkers();
  await buildPlayground();
  writeNotices();
  writeBuildId();
  const build = debug || process.argv.includes("--bytecode") ? buildAsBytecode : buildForThisMachine;
  if (!process.argv.includes("--no-executable")) build(join(ROOT, "dist/conjure"));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
