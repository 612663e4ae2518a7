/**
 * Finds the CSV files and workbooks that a command names, and reads its parameters or its solution with them. The code
 * for tables is loaded only if there are any.
 */
import { Buffer } from "node:buffer";
import { statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Specification } from "../check/mod.ts";
import { digestOf } from "../digest.ts";
import { userError } from "../errors.ts";
import type { Problem } from "../pipeline/problem.ts";
import type { InputFile, UnreadFile } from "../syntax/source.ts";
import type { Strictness } from "../tables/read.ts";
import { attempt, listDirectory, openInput, readIfPresent, readInput } from "./files.ts";
import type { Log } from "./log.ts";

const TABLE_ENDING = /\.(csv|tsv|xls[xm]?|ods)$/i;
/** One of the CSV files of a solution, with what all their names start with. */
const SOLUTION_TABLE = /^(.*\.solution\.)[^.]+\.csv$/;
const ZIP_MARK = [0x50, 0x4b, 3, 4];
/** Enough to get past the comments at the top of a file of values. */
const BYTES_SNIFFED = 4096;

/** The parameter file and the tables of one instance. */
export interface Sources {
  readonly file?: InputFile;
  readonly tables: readonly InputFile[];
}

function isDirectory(path: string): boolean {
  return attempt("read", path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory() ?? false;
}

/** A workbook and a file of values are known whatever they are called. Other text is CSV only by its ending. */
function isTable(file: InputFile | UnreadFile): boolean {
  if (!TABLE_ENDING.test(file.name)) {
    const start = "readInto" in file ? new Uint8Array(ZIP_MARK.length) : file.bytes;
    if ("readInto" in file) file.readInto(start);
    return ZIP_MARK.every((byte, i) => start[i] === byte);
  }
  const start = Buffer.from(file.bytes.subarray(0, BYTES_SNIFFED)).toString("latin1").replace(/^\xef\xbb\xbf/, "");
  return !/^(\s*\$.*\n)*\s*(\{|letting\s|language\s+essence|\x89CNJ)/i.test(start);
}

/** In a folder, hidden files, lock files and the originals of exported tables are left out, as is what `isWanted` rejects. */
function tablesAt(path: string, isWanted: (name: string) => boolean): InputFile[] {
  if (!isDirectory(path)) return [readInput(path)];
  const names = listDirectory(path).filter((name) =>
    TABLE_ENDING.test(name) && !/^(\.|~\$)|\.(xls|ods)$/i.test(name) && isWanted(name)
  );
  if (names.length === 0) throw userError(`the directory ${path} holds no .csv or .xlsx file`);
  return names.map((name) => readInput(join(path, name)));
}

/** What the results of a run are named after: each parameter file, or else the first of the tables. */
export function instancesOf(parameterFiles: readonly string[], tables: readonly string[]): readonly string[] {
  if (parameterFiles.length > 0 || tables.length === 0) return parameterFiles;
  return [/^\.\.?$/.test(basename(tables[0])) ? resolve(tables[0]) : tables[0].replace(/(?<=.)[\\/]+$/, "")];
}

/** `path` is a parameter file, a table in the place of one, or what `instancesOf` gives for the tables. */
export function readSources(path: string | undefined, tables: readonly string[] = [], open = readInput): Sources {
  const isAmongTables = path !== undefined && tables.some((each) => resolve(each) === resolve(path));
  const file = path === undefined || isAmongTables ? undefined : open(path);
  const read = tables.flatMap((each) => tablesAt(each, (name) => !/\.solution\./.test(name)));
  const all = file && isTable(file) ? [{ name: file.name, bytes: file.bytes }, ...read] : read;
  const distinct = all.length > 1 ? [...new Map(all.map((each) => [resolve(each.name), each])).values()] : all;
  return { file: all === read ? file : undefined, tables: distinct };
}

/** Changes whenever the parameters may have. Without tables it is the parameter file itself. */
export function contentsOf({ file, tables }: Sources): Uint8Array | undefined {
  if (tables.length === 0) return file?.bytes;
  const digests = tables.map(({ name, bytes }) => [basename(name), digestOf(bytes)]);
  return Buffer.from(JSON.stringify([digestOf(file?.bytes ?? ""), digests]));
}

/** The same for a run that has yet to start. It is left to the run to report a missing parameter file. */
export function contentsAt(path: string | undefined, tables: readonly string[] = []): Uint8Array | undefined {
  return contentsOf(readSources(path, tables, (name) => ({ name, bytes: readIfPresent(name) ?? new Uint8Array() })));
}

export async function parametersFrom(
  specification: Specification,
  { file, tables }: Sources,
  log: Log,
): Promise<InputFile | undefined> {
  if (tables.length === 0) return file;
  const read = (await import("../tables/read.ts")).parametersFromTables(specification, tables, file);
  log.report(read.warnings);
  return read.file;
}

/** The parameters of a command, as one file: those at `path`, and those in the tables of `--tables`. */
export function readParameters(
  specification: Specification,
  path: string | undefined,
  tables: readonly string[],
  log: Log,
  open = readInput,
): Promise<InputFile | undefined> {
  return parametersFrom(specification, readSources(path, tables, open), log);
}

/**
 * A solution in any format, as a file that `setSolution` takes. It may be a workbook, a folder of CSV files, or one of
 * the CSV files that `solve` wrote, which stands for them all. The problem must have its parameters.
 */
export async function readSolution(
  problem: Problem,
  path: string,
  log: Log,
  strictness?: Strictness,
): Promise<InputFile> {
  const file = isDirectory(path) ? undefined : openInput(path);
  if (file && !isTable(file)) return file;
  const family = SOLUTION_TABLE.exec(basename(path))?.[1];
  const tables = !file
    ? tablesAt(path, () => true)
    : family && problem.specification.finds.length > 1
    ? tablesAt(dirname(path), (name) => SOLUTION_TABLE.exec(name)?.[1] === family)
    : [file];
  const read = (await import("../tables/read.ts")).solutionFromTables(problem, tables, strictness);
  log.report(read.warnings);
  return read.file;
}
