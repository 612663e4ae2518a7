/** The balance of `--split`: all the solutions of 13 queens, whole and in 64 parts. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../build/files.ts";
import type { Stats } from "../src/ts/run/stats.ts";
import { run } from "./measure.ts";

const [QUEENS, PARTS] = [13, 64];

function count(folder: string, flags: readonly string[]): { stats: Stats; seconds: number } {
  const solve = [join(ROOT, "dist/conjure"), "solve", join(ROOT, "examples/queens.essence"), "q.param", "-o", "out"];
  const counting = ["--number-of-solutions=all", "--print-solutions=no", "--copy-solutions=no", "--threads=1"];
  const { processorSeconds: seconds } = run([...solve, ...counting, ...flags], folder);
  return { stats: JSON.parse(readFileSync(join(folder, "out/model000001-q.stats.json"), "utf8")), seconds };
}

export function timeSplit(report: (name: string, result: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), "conjure-bench-"));
  try {
    writeFileSync(join(folder, "q.param"), `letting n be ${QUEENS}\n`);
    const [whole, split] = [
      count(folder, ["--backend=embedded"]),
      count(folder, ["--backend=embedded", `--split=${PARTS}`]),
    ];
    if (whole.stats.solutions !== split.stats.solutions) throw new Error("the parts do not add up");
    const parts = split.stats.parts!;
    const compare = (name: string, unsplit: number, shares: readonly number[]): void => {
      const total = shares.reduce((sum, share) => sum + share, 0);
      const largest = (100 * Math.max(...shares) / total).toFixed(1);
      report(
        name,
        `${unsplit} whole; ${
          (total / unsplit).toFixed(3)
        } times that in ${parts.length} parts, the largest ${largest}%`,
      );
    };
    compare("nodes", Number(whole.stats.savilerowInfo.SolverNodes), parts.map(({ nodes }) => nodes!));
    compare("seconds of runs", whole.stats.totalTime, parts.map(({ seconds }) => seconds!));
    report(
      "processor seconds",
      `${whole.seconds.toFixed(1)} whole; ${(split.seconds / whole.seconds).toFixed(2)} times that, with the cutting`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
