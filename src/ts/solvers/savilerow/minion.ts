/**
 * Minion's solutions while it is still searching. Savile Row prints none until Minion has ended, so we read the file
 * in which Minion collects them, and have a second Savile Row decode the new lines.
 */
import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { join } from "node:path";
import { writeScratch } from "../files.ts";
import { linesOf } from "../process.ts";
import type { Outcome, SolveJob } from "../route.ts";
import { FILES, runSavileRow, type Setup, solutionIn } from "./command.ts";

const BATCH_FILE = "batch.minion-solutions";
/** Bounds the work between a request to stop and the stop. */
const BATCH_BYTES = 1 << 16;
const NEWLINE = 10;

export class MinionProgress {
  /** Whether Minion has found more than the last batch took. */
  behind = false;
  private offset = 0;
  private readonly setup: Setup;
  private readonly directory: string;
  private readonly optimising: boolean;

  constructor(setup: Setup, directory: string, optimising: boolean) {
    this.setup = setup;
    this.directory = directory;
    this.optimising = optimising;
  }

  /** The next solutions in Minion's order; when optimising, only the best of the new ones. */
  async nextBatch(): Promise<Uint8Array[]> {
    const lines = this.unreadLines();
    if (lines.length === 0) return [];
    writeScratch(join(this.directory, BATCH_FILE), lines);
    const args = ["-mode", "ReadSolution", "-out-aux", FILES.symbols, "-minion-sol-file", BATCH_FILE];
    args.push("-out-solution", "unused", "-solutions-to-stdout-one-line");
    if (!this.optimising) args.push("-all-solutions");
    const decoder = runSavileRow(this.setup, args, { directory: this.directory });
    const solutions: Uint8Array[] = [];
    for await (const printed of linesOf(decoder.output)) solutions.push(...printed.flatMap((l) => solutionIn(l) ?? []));
    // Nothing is lost if this fails: the first Savile Row prints every solution in the end.
    if ((await decoder.exit()).code !== 0) {
      this.behind = false;
      return [];
    }
    this.offset += lines.length;
    return solutions;
  }

  private unreadLines(): Uint8Array {
    this.behind = false;
    const name = readdirSync(this.directory).find((name) => name.startsWith(".MINIONSOLS"));
    let file: number;
    try {
      file = openSync(join(this.directory, name ?? ".MINIONSOLS"), "r");
    } catch {
      // Minion has not started, or Savile Row has finished with the file and removed it.
      return new Uint8Array();
    }
    try {
      const unread = fstatSync(file).size - this.offset;
      for (let size = this.optimising ? unread : BATCH_BYTES;; size *= 2) {
        const bytes = Buffer.alloc(Math.max(0, Math.min(size, unread)));
        const end = bytes.subarray(0, readSync(file, bytes, 0, bytes.length, this.offset)).lastIndexOf(NEWLINE) + 1;
        if (end === 0 && size < unread) continue;
        this.behind = size < unread;
        return bytes.subarray(0, end);
      }
    } finally {
      closeSync(file);
    }
  }
}

/** Minion does not report that it gave up at a limit on nodes or solutions that the user set. */
export function reachedLimit(options: readonly string[], statistics: Outcome["statistics"], job: SolveJob): boolean {
  const reached = (flag: string, count: string): boolean =>
    options.includes(flag) && Number(count) >= Number(options[options.lastIndexOf(flag) + 1]);
  if (!job.optimising && Number(statistics.SolverSolutionsFound) === job.solutions) return false;
  return reached("-nodelimit", statistics.SolverNodes) || reached("-sollimit", statistics.SolverSolutionsFound);
}
