/** Writes one run's solutions as they arrive: a file for each, or all in one. */
import { Buffer } from "node:buffer";
import type { Problem } from "../pipeline/problem.ts";
import type { InputFile } from "../syntax/source.ts";
import { blocksOf } from "./files.ts";
import type { Draft, Journal } from "./journal.ts";
import { serial } from "./names.ts";
import type { Settings } from "./plan.ts";

/** Where the files go. */
export type Shelf = Pick<Journal, "write" | "draft">;

type OutputFormat = Settings["outputFormat"];

/** A solution in each form that is written. */
interface Printed {
  readonly eprime: Uint8Array;
  readonly main: Uint8Array;
  readonly twin?: Uint8Array;
  readonly tables?: readonly InputFile[];
}

interface Writer {
  add(number: number, solution: Printed): void;
  finish(): void;
}

/** Prints the solution that a problem holds. */
export interface SolutionPrinter {
  (problem: Problem): Uint8Array;
  /** For a format that is better kept in a file for each find. */
  apart?(problem: Problem): InputFile[];
}

const TWIN_ENDINGS: Partial<Record<OutputFormat, string>> = {
  json: ".json",
  astjson: ".json",
  jsonstream: ".json",
  minizinc: ".minizinc",
  xlsx: ".xlsx",
};
const BLOCK_BYTES = 1 << 16;

export async function solutionPrinter(format: OutputFormat, lineWidth: number): Promise<SolutionPrinter> {
  if (format === "plain" || format === "json" || format === "minizinc") {
    return (problem) => problem.printSolution(format, lineWidth);
  }
  if (format === "jsonstream") return (problem) => problem.printSolution("json", Infinity);
  if (format === "csv" || format === "xlsx") {
    const { csvFiles, oneFile, solutionSheets } = await import("../tables/write.ts");
    const print = (problem: Problem) => oneFile(solutionSheets(problem), format);
    return format === "xlsx"
      ? print
      : Object.assign(print, { apart: (problem: Problem) => csvFiles(solutionSheets(problem)) });
  }
  const { writeTree } = await import("../pipeline/write-tree.ts");
  return (problem) =>
    writeTree({ name: "solution", text: textOf(problem.printSolution("plain", lineWidth)) }, format, lineWidth);
}

function textOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString().trimEnd();
}

function fileForEach(shelf: Shelf, stem: string, format: OutputFormat): Writer {
  return {
    add(number, { eprime, main, twin, tables = [] }) {
      const name = `${stem}-solution${serial(number)}`;
      if (eprime.length > 0) shelf.write(`${name}.eprime-solution`, eprime);
      shelf.write(`${name}.solution`, main);
      if (twin) shelf.write(`${name}.solution${TWIN_ENDINGS[format]}`, twin);
      for (const table of tables) shelf.write(`${name}.solution.${table.name}`, table.bytes);
    },
    finish() {},
  };
}

/** Gathers small pieces into blocks, to save a system call for each. */
function buffered(draft: Draft): { append(text: string): void; commit(): void } {
  let waiting = "";
  return {
    append(text) {
      waiting += text;
      if (waiting.length < BLOCK_BYTES) return;
      draft.append(waiting);
      waiting = "";
    },
    commit() {
      draft.append(waiting);
      draft.commit();
    },
  };
}

function oneFile(shelf: Shelf, stem: string, format: OutputFormat): Writer {
  const main = buffered(shelf.draft(`${stem}.solutions`));
  const eprime = buffered(shelf.draft(`${stem}.eprime-solutions`));
  const twin = TWIN_ENDINGS[format] ? buffered(shelf.draft(`${stem}.solutions${TWIN_ENDINGS[format]}`)) : undefined;
  const isArray = format === "json" || format === "astjson";
  if (isArray) twin!.append("[");
  return {
    add(number, solution) {
      main.append(`$ Solution: ${serial(number)}\n${textOf(solution.main)}\n\n`);
      if (solution.eprime.length > 0) eprime.append(`$ Solution: ${serial(number)}\n${textOf(solution.eprime)}\n\n`);
      if (isArray) twin!.append(`${number > 1 ? "," : ""}\n${textOf(solution.twin!)}`);
      else twin?.append(`${format === "minizinc" ? `% Solution: ${serial(number)}\n` : ""}${textOf(solution.twin!)}\n`);
    },
    finish() {
      if (isArray) twin!.append("\n]\n");
      twin?.commit();
      eprime.commit();
      main.commit();
    },
  };
}

/** Each solution in a `.solutions` or `.eprime-solutions` file, which may not fit in memory. */
export function* solutionsIn(path: string): Generator<Uint8Array> {
  const [decoder, encoder] = [new TextDecoder(), new TextEncoder()];
  let rest = "";
  for (const block of blocksOf(path)) {
    const pieces = (rest + decoder.decode(block, { stream: true })).split(/(?:^|\n)\$ Solution: \d+\n/);
    rest = pieces.pop()!;
    for (const piece of pieces) if (piece) yield encoder.encode(piece);
  }
  if (rest) yield encoder.encode(rest);
}

export class SolutionFiles {
  /** How many solutions the files hold. */
  count = 0;
  /** The last solution, as Essence. */
  last: Uint8Array | undefined;
  private readonly open: () => Writer;
  private readonly printInFormat: SolutionPrinter;
  private readonly settings: Settings;
  /** When optimising, only the best few are kept, and each improvement replaces the files. */
  private readonly best: Printed[] | undefined;
  private writer: Writer | undefined;

  constructor(shelf: Shelf, stem: string, settings: Settings, printer: SolutionPrinter, optimising: boolean) {
    this.open = () => (settings.solutionsInOneFile ? oneFile : fileForEach)(shelf, stem, settings.outputFormat);
    this.printInFormat = printer;
    this.settings = settings;
    this.best = optimising && settings.numberOfSolutions !== "all" ? [] : undefined;
  }

  /** Writes the solution that `problem` holds. */
  add(eprime: Uint8Array, problem: Problem, automorphisms?: bigint): void {
    const { outputFormat, lineWidth, numberOfSolutions } = this.settings;
    this.last = problem.printSolution("plain", lineWidth);
    if (automorphisms) this.last = Buffer.concat([this.last, Buffer.from(`$ Automorphisms: ${automorphisms}\n`)]);
    const main = outputFormat === "binary" ? this.printInFormat(problem) : this.last;
    const twin = TWIN_ENDINGS[outputFormat] ? this.printInFormat(problem) : undefined;
    const solution = { eprime, main, twin, tables: this.printInFormat.apart?.(problem) };
    if (!this.best) return (this.writer ??= this.open()).add(++this.count, solution);
    if (this.best.push({ ...solution, eprime: Uint8Array.from(eprime) }) > Number(numberOfSolutions)) this.best.shift();
    const writer = this.open();
    this.best.forEach((kept, i) => writer.add(i + 1, kept));
    writer.finish();
    this.count = this.best.length;
  }

  /** With no solutions, the one file is still written, so that its readers find it empty. */
  finish(complete: boolean): void {
    (this.writer ?? (complete && this.count === 0 ? this.open() : undefined))?.finish();
  }
}
