/**
 * The copies of a run's results beside the specification. Their `.stats.json` lists them, so that the next run can
 * remove them even when the output directory is gone. `target` is always their path without the endings.
 */
import { basename, dirname, join } from "node:path";
import { UserError } from "../errors.ts";
import { copyWhole, remove, writeWhole } from "./files.ts";
import { type Entry, isIntact, Journal, readJournal, removeIntact } from "./journal.ts";
import type { Log } from "./log.ts";
import { STATS } from "./names.ts";
import { printStats, readStats } from "./stats.ts";

function listedCopies(target: string): Entry[] | undefined {
  const copies = readStats(target + STATS)?.copies;
  return copies ? Object.entries(copies) : undefined;
}

/** The results are safe in the output directory, so a specification in a read-only place is no failure. */
function warningOfFailure<T>(log: Log, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    log.warn(error.message, "--copy-solutions=off keeps the results in the output directory only");
  }
}

export function hasCopies(target: string): boolean {
  return listedCopies(target)?.every((entry) => isIntact(dirname(target), entry)) ?? false;
}

export function removeCopies(target: string, log: Log): void {
  warningOfFailure(log, () => {
    const copies = listedCopies(target);
    if (!copies) return;
    removeIntact(dirname(target), copies);
    remove(target + STATS);
  });
}

function copy(directory: string, stem: string, target: string): string[] {
  const stats = readStats(join(directory, stem + STATS));
  if (!stats) return [];
  const copies: { from: string; to: Entry }[] = [];
  for (const [name, digest] of new Map(readJournal(directory, stem)?.entries)) {
    const [, number, ending] = /^(?:-solution(\d+))?(\.solution.*)$/.exec(name.slice(stem.length)) ?? [];
    const suffix = number && stats.solutions! > 1 ? `-${number}` : "";
    if (ending) copies.push({ from: join(directory, name), to: [basename(target) + suffix + ending, digest] });
  }
  // A copy that is about to be replaced stays until then.
  const names = new Set(copies.map(({ to: [name] }) => name));
  removeIntact(dirname(target), listedCopies(target)?.filter(([name]) => !names.has(name)) ?? []);
  writeWhole(target + STATS, printStats({ ...stats, copies: Object.fromEntries(copies.map(({ to }) => to)) }));
  return copies.map(({ from, to: [name] }) => {
    const path = join(dirname(target), name);
    copyWhole(from, path);
    return path;
  });
}

/** Gives the paths of the copied solution files. */
export async function copyResults(directory: string, stem: string, target: string, log: Log): Promise<string[]> {
  const journal = await Journal.open(directory, stem);
  try {
    return warningOfFailure(log, () => copy(directory, stem, target)) ?? [];
  } finally {
    journal.close();
  }
}
