/** Prints a table of times for each group of jobs. */
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { Argument, program } from "commander";
import { ROOT } from "../build/files.ts";
import { timeClasses } from "./classes.ts";
import { timeEditor } from "./editor.ts";
import { GROUPS } from "./groups.ts";
import { timeLibrary } from "./library.ts";
import { type Job, measure, type Measurement, run } from "./measure.ts";
import { timeRepairs } from "./repairs.ts";
import { timeSplit } from "./split.ts";
import { timeSwaps } from "./swaps.ts";

/** The groups that time something other than a whole process. */
const TIMERS: Record<string, typeof timeSwaps | typeof timeEditor> = {
  editor: timeEditor,
  swaps: timeSwaps,
  repairs: timeRepairs,
  split: timeSplit,
  classes: timeClasses,
  library: timeLibrary,
};
const NAMES = [...Object.keys(GROUPS), ...Object.keys(TIMERS)];

program.name("scripts/bench").description("Times dist/conjure as whole processes: the median of up to 15 runs.")
  .addArgument(new Argument("[groups...]", "what to time; all by default").choices(NAMES))
  .option("--peer <executable>", "another Conjure to time on the same jobs").parse();
const { peer } = program.opts<{ peer?: string }>();

function time(executable: string, group: string, job: Job, flags: readonly string[]): Measurement & { rate: string } {
  const folder = mkdtempSync(join(tmpdir(), "conjure-bench-"));
  try {
    run([process.execPath, join(ROOT, "bench/inputs.ts"), group, job.name, folder], folder);
    for (const args of job.prepare ?? []) run([executable, ...args], folder);
    const measured = measure([executable, ...job.args, ...flags], folder);
    const { count, unit } = job.per && "file" in job.per
      ? { count: statSync(join(folder, job.per.file)).size / 1e6, unit: "MB" }
      : job.per ?? {};
    return {
      ...measured,
      rate: count ? `${Math.round(count / measured.seconds)} ${unit}/s` : job.answer?.(folder) ?? "",
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function comparedWithPeer(group: string, job: Job, seconds: number): string {
  if (!peer) return "";
  try {
    const theirs = time(resolve(peer), group, job, []);
    if (job.answer) return `(the peer: ${theirs.rate})`;
    return `${(theirs.seconds / seconds).toFixed(1)}x the peer's speed`;
  } catch {
    return "the peer failed";
  }
}

for (const group of program.args.length > 0 ? program.args : NAMES) {
  await TIMERS[group]?.((name, result) => console.log(`${group}/${name}`.padEnd(44) + result));
  for (const job of GROUPS[group] ?? []) {
    const { seconds, peakBytes, rate } = time(join(ROOT, "dist/conjure"), group, job, job.ours ?? []);
    const cells = [`${(seconds * 1000).toFixed(1)} ms`, `${Math.round(peakBytes / 1e6)} MB`, rate];
    console.log(
      `${group}/${job.name}`.padEnd(36) + cells.map((cell) => ` ${cell}`.padStart(18)).join(""),
      comparedWithPeer(group, job, seconds),
    );
  }
}
