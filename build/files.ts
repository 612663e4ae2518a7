/** Where the build reads and writes. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
export const CORE = join(ROOT, "src/as-core");
export const GENERATED = join(CORE, "generated");
export const OUT = join(ROOT, "build/out");

export function filesUnder(directory: string, ending: string): string[] {
  const names = readdirSync(directory, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(ending)).sort().map((name) => join(directory, name));
}

export function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Runs a slow step unless it last ran on the same inputs. */
export async function unlessCurrent(step: string, inputs: string, run: () => Promise<void> | void): Promise<void> {
  const stamp = join(OUT, `${step}.stamp`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === inputs) return;
  // A step that is cut short must not pass for current with its earlier inputs.
  rmSync(stamp, { force: true });
  await run();
  write(stamp, inputs);
}
