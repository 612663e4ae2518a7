/** Times whole processes. */
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";

export interface Job {
  readonly name: string;
  /** Files to write first, by name. */
  readonly files?: () => Record<string, string>;
  /** Commands to run before timing. */
  readonly prepare?: readonly (readonly string[])[];
  /** Writes into `out`, which is emptied before every run. */
  readonly args: readonly string[];
  /** Flags that only our executable has. */
  readonly ours?: readonly string[];
  /** Turns the time into a rate: a number of things, or the size of a file. */
  readonly per?: { readonly count: number; readonly unit: string } | { readonly file: string };
  /** Reads what the last run left in the folder, for a job that is judged by that and not by a rate. */
  readonly answer?: (folder: string) => string;
}

export interface Measurement {
  readonly seconds: number;
  readonly peakBytes: number;
  readonly processorSeconds: number;
}

const MOST_RUNS = 15;
const ENOUGH_SECONDS = 1;

export function run(command: readonly string[], folder: string): Measurement {
  const start = performance.now();
  const { exitCode, stderr, resourceUsage } = Bun.spawnSync([...command], { cwd: folder, stdout: "ignore" });
  const seconds = (performance.now() - start) / 1000;
  if (exitCode !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
  return { seconds, peakBytes: resourceUsage.maxRSS, processorSeconds: Number(resourceUsage.cpuTime.total) / 1e6 };
}

/** The median of several runs. */
export function measure(command: readonly string[], folder: string): Measurement {
  const runs: Measurement[] = [];
  while (runs.length < MOST_RUNS && runs.reduce((sum, { seconds }) => sum + seconds, 0) < ENOUGH_SECONDS) {
    rmSync(join(folder, "out"), { recursive: true, force: true });
    mkdirSync(join(folder, "out"));
    runs.push(run(command, folder));
  }
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}
