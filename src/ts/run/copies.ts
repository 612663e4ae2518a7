/**
 * The copies of a run's results beside the specification. Their `.stats.json` lists them, so that the next run can
 * remove them even when the output directory is gone.
 */
import { basename, dirname, join } from "node:path";
import { readInput, remove, writeWhole } from "./files.ts";
import { type Entry, Journal, readJournal, removeIntact } from "./journal.ts";
import { STATS } from "./names.ts";
import { printStats, readStats } from "./stats.ts";

/** `target` is the path of the copies without their endings. */
export function removeCopies(target: string): void {
  const copies = readStats(target + STATS)?.copies;
  if (!copies) return;
  removeIntact(dirname(target), Object.entries(copies));
  remove(target + STATS);
}

/** Gives the paths of the copied solution files. */
export async function copyResults(directory: string, stem: string, target: string): Promise<string[]> {
  const journal = await Journal.open(directory, stem);
  try {
    const stats = readStats(join(directory, stem + STATS));
    if (!stats) return [];
    const copies: { from: string; to: Entry }[] = [];
    for (const [name, digest] of new Map(readJournal(directory, stem)?.entries)) {
      const [, number, ending] = /^(?:-solution(\d+))?(\.solution.*)$/.exec(name.slice(stem.length)) ?? [];
      const suffix = number && stats.solutions! > 1 ? `-${number}` : "";
      if (ending) copies.push({ from: join(directory, name), to: [basename(target) + suffix + ending, digest] });
    }
    removeCopies(target);
    writeWhole(target + STATS, printStats({ ...stats, copies: Object.fromEntries(copies.map(({ to }) => to)) }));
    return copies.map(({ from, to: [name] }) => {
      const path = join(dirname(target), name);
      writeWhole(path, readInput(from).bytes);
      return path;
    });
  } finally {
    journal.close();
  }
}
