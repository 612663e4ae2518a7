/**
 * The record of a set of files that we wrote in an output directory: the models, or the results of one run. A file is
 * entered with its digest before it appears, and is removed only while it still matches. So whenever a process is
 * killed, the next can clear away what it left, and no file of the user's is ever taken for ours.
 */
import { Buffer } from "node:buffer";
import { closeSync, mkdirSync, openSync } from "node:fs";
import { basename, join } from "node:path";
import { Digest, digestOf } from "../digest.ts";
import {
  attempt,
  listDirectory,
  makeDirectory,
  parseStored,
  PendingFile,
  readBlocks,
  readIfPresent,
  remove,
  removeTree,
  uniqueSuffix,
  unlessMissing,
} from "./files.ts";
import { type Lock, lock, tryLock } from "./lock.ts";
import { writeAll } from "./streams.ts";

export const RECORDS = ".conjure";
const ENDING = ".files";
const DRAFT = ".draft";
const VERSION = 1;
const COMPLETE = "complete";
const QUICK_MS = 1000;

/** A file's name and digest. */
export type Entry = readonly [string, string];

export interface Header {
  /** Identifies everything that the files were made from. */
  readonly key: string;
  /** Identifies the model and the parameters alone. */
  readonly instance?: string;
  /** The model in the same directory that the files are results of. */
  readonly model?: Entry;
}

export interface Contents extends Header {
  /** A file that was written several times has an entry for each. */
  readonly entries: readonly Entry[];
  readonly complete: boolean;
  /** The name of the scratch directory, and with `DRAFT` that of a file being written. */
  readonly drafts: string;
}

export interface Draft {
  append(content: string | Uint8Array): void;
  seal(): void;
  commit(): void;
}

const bytesOf = (content: string | Uint8Array): Uint8Array =>
  typeof content === "string" ? Buffer.from(content) : content;

/** Whether the file is there, as it was entered. */
export function isIntact(directory: string, [name, expected]: Entry): boolean {
  const path = join(directory, name);
  if (basename(name) !== name) return false;
  const digest = new Digest();
  return attempt("read", path, () =>
    unlessMissing(() => {
      readBlocks(path, (block) => digest.add(block));
      return digest.toString() === expected;
    })) ?? false;
}

export function removeIntact(directory: string, entries: Iterable<Entry>): void {
  for (const entry of entries) if (isIntact(directory, entry)) remove(join(directory, entry[0]));
}

export function journalNames(directory: string): string[] {
  return listDirectory(join(directory, RECORDS)).filter((name) => name.endsWith(ENDING)).map((name) =>
    name.slice(0, -ENDING.length)
  );
}

export function readJournal(directory: string, name: string): Contents | undefined {
  const [header, ...lines] =
    readIfPresent(join(directory, RECORDS, name + ENDING))?.toString().split("\n").map(parseStored) ?? [];
  if ((header as { version?: number } | undefined)?.version !== VERSION) return undefined;
  const isEntry = (line: unknown): line is Entry => Array.isArray(line) && typeof line[0] === "string";
  return { ...header as Contents, entries: lines.filter(isEntry), complete: lines.includes(COMPLETE) };
}

/** The files of a finished set, if it was made from the same things and none has changed since. */
export function reusableFiles(directory: string, name: string, key: string): string[] | undefined {
  const contents = readJournal(directory, name);
  if (!contents?.complete || contents.key !== key) return undefined;
  const latest = [...new Map(contents.entries)];
  return latest.every((entry) => isIntact(directory, entry)) ? latest.map(([name]) => name) : undefined;
}

/** Holds the set's lock from `open` until `close`. */
export class Journal {
  readonly directory: string;
  private readonly name: string;
  private readonly path: string;
  private readonly lock: Lock;
  private readonly drafts = uniqueSuffix();
  private draftCount = 0;
  private hasScratch = false;
  private descriptor: number | undefined;

  private constructor(directory: string, name: string, lock: Lock) {
    this.directory = directory;
    this.name = name;
    this.path = join(directory, RECORDS, name + ENDING);
    this.lock = lock;
  }

  /** Waits for any other process that is writing the same set. */
  static async open(directory: string, name: string): Promise<Journal> {
    attempt("write to", directory, () => mkdirSync(join(directory, RECORDS), { recursive: true }));
    return new Journal(directory, name, await lock(join(directory, RECORDS, `${name}.lock`)));
  }

  /** Removes a set's files, unless another process is writing them. */
  static discard(directory: string, name: string): void {
    const held = tryLock(join(directory, RECORDS, `${name}.lock`));
    if (!held) return;
    const journal = new Journal(directory, name, held);
    try {
      journal.clear();
    } finally {
      journal.close();
    }
  }

  /** A directory for long drafts and solvers' files. It lasts until `close`, or else until the next `clear`. */
  get scratch(): string {
    const path = join(this.directory, RECORDS, this.drafts);
    if (!this.hasScratch) makeDirectory(path);
    this.hasScratch = true;
    return path;
  }

  /** Clears the set, but for the files that are `kept`, and starts a new record. Those are never off the record. */
  begin(header: Header, kept: readonly Entry[] = []): void {
    const opening = { version: VERSION, ...header, drafts: this.drafts };
    if (kept.length === 0) this.clear();
    else {
      this.removeFiles(new Set(kept.map(([name]) => name)));
      const record = new PendingFile(this.path, join(this.directory, RECORDS, this.drafts + DRAFT));
      record.append([opening, ...kept].map((line) => `${JSON.stringify(line)}\n`).join(""));
      record.commit();
    }
    this.descriptor = attempt("write", this.path, () => openSync(this.path, "a"));
    if (kept.length === 0) this.append(opening);
  }

  /** Goes on with another process's record if `keep` is set, or else starts one. Gives the names of its files. */
  reopen(keep: boolean): string[] {
    const last = keep ? readJournal(this.directory, this.name) : undefined;
    if (last) this.descriptor = attempt("write", this.path, () => openSync(this.path, "a"));
    else this.begin({ key: "" });
    return [...new Map(last?.entries).keys()];
  }

  /** Claims a file that may be written with this content. */
  enter(name: string, content: string | Uint8Array): void {
    this.append([name, digestOf(bytesOf(content))]);
  }

  draft(name: string, path = join(this.scratch, String(this.draftCount++))): Draft {
    const file = new PendingFile(join(this.directory, name), path);
    const digest = new Digest();
    return {
      append(content) {
        const bytes = bytesOf(content);
        digest.add(bytes);
        file.append(bytes);
      },
      seal: () => file.seal(),
      commit: () => {
        this.append([name, digest.toString()]);
        file.commit();
      },
    };
  }

  write(name: string, content: string | Uint8Array): void {
    // Making and removing a directory would take longer than all the rest.
    const draft = this.draft(name, join(this.directory, RECORDS, this.drafts + DRAFT));
    draft.append(content);
    draft.commit();
  }

  /** To be called before work that may keep this thread busy for long. */
  keepAlive(): void {
    this.lock.keepAlive();
  }

  markComplete(): void {
    this.append(COMPLETE);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    if (this.hasScratch) removeTree(this.scratch);
    this.lock.release();
  }

  /** Removes the files of the last time. */
  clear(): void {
    this.removeFiles();
    remove(this.path);
  }

  private removeFiles(spared?: ReadonlySet<string>): void {
    const last = readJournal(this.directory, this.name);
    // Newest first, so that the statistics never outlast the solutions that they count.
    if (last) removeIntact(this.directory, last.entries.filter(([name]) => !spared?.has(name)).reverse());
    if (last && /^\d+-\w+$/.test(last.drafts)) {
      for (const ending of ["", DRAFT]) removeTree(join(this.directory, RECORDS, last.drafts + ending));
    }
  }

  private append(line: unknown): void {
    if (this.lock.heldFor > QUICK_MS) this.lock.keepAlive();
    attempt("write", this.path, () => writeAll(this.descriptor!, `${JSON.stringify(line)}\n`));
  }
}
