/** The build. `--debug` skips optimisation of the core. */
import process from "node:process";
import { buildCore } from "./core.ts";

try {
  await buildCore(process.argv.includes("--debug"));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
