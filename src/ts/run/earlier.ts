/**
 * The solutions that an earlier run of the same instance left. A resumed run leaves them on show, and holds back its
 * own files, until it has done better or has finished. So however it ends, the best solution so far is on the disk.
 */
import { join } from "node:path";
import { digestOf } from "../digest.ts";
import { UserError } from "../errors.ts";
import type { Problem } from "../pipeline/problem.ts";
import { isBetter } from "../solvers/engines/team.ts";
import type { InputFile } from "../syntax/source.ts";
import { readInput, remove } from "./files.ts";
import { type Draft, type Entry, type Header, isIntact, type Journal, readJournal, removeIntact } from "./journal.ts";
import { STATS } from "./names.ts";
import { type Shelf, solutionsIn } from "./solution-files.ts";
import { readStats, type Stats } from "./stats.ts";

const SOLUTION_FILE = /\.(eprime-)?solutions?(\.json|\.minizinc|\.xlsx|\.[^.]+\.csv)?$/;

/** Identifies what a solution is a solution of, whichever solver and flags found it. */
export function instanceKey(model: InputFile, parameters: Uint8Array | undefined): string {
  return digestOf(digestOf(model.bytes) + digestOf(parameters ?? ""));
}

/** The files of solutions of this instance. Journals of release 3.0.0 name no instance, so there the key decides. */
export function earlierFiles(directory: string, stem: string, { key, instance }: Header): Entry[] {
  const last = readJournal(directory, stem);
  if (!last || last.key !== key && last.instance !== instance) return [];
  return last.entries.filter((entry) => SOLUTION_FILE.test(entry[0]) && isIntact(directory, entry));
}

export class Earlier implements Shelf {
  /** What the statistics say for as long as these solutions stand. */
  standing: Pick<Stats, "solutions" | "objective" | "foundBy" | "front" | "classes">;
  objective: bigint[] | undefined;
  /** The text of the solution that has that objective, for the run to go on from. */
  best: Uint8Array | undefined;
  isBeaten = false;
  private readonly journal: Journal;
  private readonly stem: string;
  private readonly entries: readonly Entry[];
  private readonly held = new Map<string, Draft>();

  /** To be made before the journal's record begins again. */
  constructor(journal: Journal, stem: string, entries: readonly Entry[]) {
    [this.journal, this.stem, this.entries] = [journal, stem, entries];
    const { solutions, objective, foundBy, front, classes } = readStats(join(journal.directory, stem + STATS)) ?? {};
    this.standing = { solutions, objective, foundBy, front, classes };
  }

  /** Reads the files, since a run that was killed left no statistics. The problem must have its parameters. */
  assess(problem: Problem, optimising: boolean, maximising: boolean): void {
    let solutions = 0;
    for (const solution of solutionsAmong(this.journal.directory, this.entries)) {
      const objective = optimising ? objectiveOf(problem, solution) : undefined;
      if (objective || !optimising) solutions++;
      if (!objective || this.objective && !isBetter(objective, this.objective, maximising)) continue;
      [this.objective, this.best] = [objective, problem.printSolution("plain", Infinity)];
    }
    this.standing = { ...this.standing, solutions, objective: this.objective?.map(String) };
    if (solutions === 0) this.giveWay();
  }

  write(name: string, content: string | Uint8Array): void {
    if (this.isBeaten) return this.journal.write(name, content);
    const draft = this.draft(name);
    draft.append(content);
    draft.commit();
  }

  draft(name: string): Draft {
    const draft = this.journal.draft(name);
    const hold = (): void => {
      draft.seal();
      this.held.set(name, draft);
    };
    return { ...draft, commit: () => this.isBeaten ? draft.commit() : hold() };
  }

  /** Whether the new run has any files to show. One that lists solutions in one file has none until it ends. */
  get hasRival(): boolean {
    return this.held.size > 0;
  }

  /** Puts the new run's files in the place of these. The best go first, and nothing is removed before they are there. */
  giveWay(): void {
    if (this.isBeaten) return;
    this.isBeaten = true;
    const { directory } = this.journal;
    remove(join(directory, this.stem + STATS));
    for (const draft of [...this.held.values()].reverse()) draft.commit();
    removeIntact(directory, this.entries.filter(([name]) => !this.held.has(name)));
  }
}

/** Each solution in those of the files that are in Essence. */
export function* solutionsAmong(directory: string, entries: readonly Entry[]): Generator<InputFile> {
  for (const name of new Set(entries.map(([name]) => name))) {
    const path = join(directory, name);
    if (name.endsWith(".solution")) yield readInput(path);
    else if (name.endsWith(".solutions")) { for (const bytes of solutionsIn(path)) yield { name: path, bytes }; }
  }
}

/** Nothing unless it is a solution. */
export function objectiveOf(problem: Problem, solution: InputFile): bigint[] | undefined {
  try {
    problem.setSolution(solution);
    problem.validate();
    return problem.objective();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}
