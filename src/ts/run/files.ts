/** Reading the user's files and writing ours, whole or not at all, with failures in plain words. */
import { Buffer } from "node:buffer";
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import process from "node:process";
import { userError } from "../errors.ts";
import type { InputFile, UnreadFile } from "../syntax/source.ts";
import { attempt, errorCode } from "../system-errors.ts";
import { readStandardInput, writeAll } from "./streams.ts";

export { attempt };

const LARGE_FILE = 1 << 16;

/** The path that stands for standard input. */
export const STANDARD_INPUT = "-";

/** Inputs that are in no file, by the paths that stand for them. */
const held = new Map<string, InputFile>();

export function holdInput(path: string, file: InputFile): void {
  held.set(path, file);
}

export function readInput(path: string): InputFile {
  if (path === STANDARD_INPUT && !held.has(path)) {
    holdInput(path, { name: "<stdin>", bytes: attempt("read", "standard input", readStandardInput) });
  }
  if (held.has(path)) return held.get(path)!;
  return { name: path, bytes: attempt("read", path, () => readFileSync(path)) };
}

/** For a file of values. A large one is left for the core to read into its own memory. */
export function openInput(path: string): InputFile | UnreadFile {
  if (path === STANDARD_INPUT) return readInput(path);
  const { size } = attempt("read", path, () => statSync(path));
  if (size < LARGE_FILE) return readInput(path);
  let bytes: Uint8Array | undefined;
  return {
    name: path,
    size,
    get bytes() {
      return bytes ??= readInput(path).bytes;
    },
    readInto: (target) => attempt("read", path, () => withOpenFile(path, (descriptor) => readAll(descriptor, target))),
  };
}

function withOpenFile<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, "r");
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readAll(descriptor: number, target: Uint8Array): number {
  let done = 0;
  for (let size; done < target.length && (size = readSync(descriptor, target.subarray(done))) > 0;) done += size;
  return done;
}

/** For files that another process may remove at any moment. */
export function unlessMissing<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

export function readIfPresent(path: string): Buffer | undefined {
  if (path === STANDARD_INPUT) return Buffer.from(readInput(path).bytes);
  // Asking first spares an exception, which is slow to make.
  return attempt(
    "read",
    path,
    () => statSync(path, { throwIfNoEntry: false }) && unlessMissing(() => readFileSync(path)),
  );
}

/** Each block is only good until the next. */
export function* blocksOf(path: string): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    const block = Buffer.allocUnsafe(1 << 16);
    for (let size; (size = readSync(descriptor, block)) > 0;) yield block.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

export function readBlocks(path: string, use: (block: Uint8Array) => void): void {
  for (const block of blocksOf(path)) use(block);
}

export function makeDirectory(path: string): void {
  attempt("create the directory", path, () => mkdirSync(path, { recursive: true }));
}

export function remove(path: string): void {
  attempt("remove", path, () => rmSync(path, { force: true }));
}

/** A file, or a directory with all that is in it. */
export function removeTree(path: string): void {
  attempt("remove", path, () => rmSync(path, { recursive: true, force: true }));
}

export function listDirectory(path: string): string[] {
  return attempt("read the directory", path, () => readdirSync(path)).sort();
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}

/** The files named, with each directory replaced by the parameter files in it. */
export function parameterFiles(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!attempt("read", path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory()) return [path];
    const names = listDirectory(path).filter((name) =>
      /^[^.].*(\.param|(?<!\.stats|\.solutions?|\.choices)\.json)$/.test(name)
    );
    if (names.length === 0) throw userError(`the directory ${path} holds no .param or .json file`);
    return names.map((name) => join(path, name));
  });
}

/** A file that is written in pieces under another name, and appears under its own once it is complete. */
export class PendingFile {
  readonly path: string;
  private readonly draft: string;
  private readonly descriptor: number;
  private isSealed = false;

  /** Drafts are beside the file by default, since renaming cannot cross file systems. */
  constructor(path: string, draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${uniqueSuffix()}.tmp`)) {
    this.path = path;
    this.draft = draft;
    this.descriptor = attempt("write", path, () => openSync(draft, "w"));
  }

  append(content: string | Uint8Array): void {
    try {
      attempt("write", this.path, () => writeAll(this.descriptor, content));
    } catch (error) {
      remove(this.draft);
      throw error;
    }
  }

  /** Ends the writing, so that any number of files can wait to appear. */
  seal(): void {
    if (this.isSealed) return;
    this.isSealed = true;
    attempt("write", this.path, () => closeSync(this.descriptor));
  }

  commit(): void {
    try {
      this.seal();
      attempt("write", this.path, () => renameSync(this.draft, this.path));
    } catch (error) {
      remove(this.draft);
      throw error;
    }
  }
}

/** Process ids alone repeat across the machines that share a directory. */
export function uniqueSuffix(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
}

/** Writes a file that the user named, making its directory if need be. */
export function writeWhole(path: string, content: string | Uint8Array | Uint8Array[]): void {
  const existing = attempt("write", path, () => lstatSync(path, { throwIfNoEntry: false }));
  if (existing && !existing.isFile()) {
    // Renaming would replace a link, a pipe or a device such as /dev/stdout.
    return attempt("write", path, () => writeFileSync(path, Array.isArray(content) ? Buffer.concat(content) : content));
  }
  if (!existing && !existsSync(dirname(path))) makeDirectory(dirname(path));
  const file = new PendingFile(path);
  for (const piece of Array.isArray(content) ? gathered(content) : [content]) file.append(piece);
  file.commit();
}

/** A small file is written at once. */
function gathered(pieces: Uint8Array[]): Uint8Array[] {
  return pieces.reduce((size, piece) => size + piece.length, 0) < LARGE_FILE ? [Buffer.concat(pieces)] : pieces;
}

/** Copies in blocks, since a file of solutions may not fit in memory. */
export function copyWhole(from: string, path: string): void {
  const file = new PendingFile(path);
  attempt("read", from, () => readBlocks(from, (block) => file.append(block)));
  file.commit();
}

/** JSON of ours that may have been cut short or edited: anything unreadable is as good as absent. */
export function parseStored(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}
