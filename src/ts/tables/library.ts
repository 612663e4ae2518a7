/** Tables for programs that use Conjure as a library. The code that does the work is loaded by the first call. */
import type { Specification } from "../check/mod.ts";
import type { Diagnostic } from "../errors.ts";
import { type Data, fileOf } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import type { InputFile } from "../syntax/source.ts";
import type { Converted, Strictness } from "./read.ts";
import type { Sheet } from "./table.ts";
import type { TableFormat } from "./write.ts";

export type { Strictness, TableFormat };

/** CSV files and workbooks, each with its name: a list of files, or contents by name. */
export type Tables = readonly InputFile[] | Readonly<Record<string, string | Uint8Array>>;

export interface FromTables {
  /** The text of a parameter or solution file, which any function takes as its `Data`. */
  readonly text: string;
  /** Of what was skipped. */
  readonly warnings: Diagnostic[];
}

function filesOf(tables: Tables): readonly InputFile[] {
  return Array.isArray(tables) ? tables : Object.entries(tables).map(([name, content]) => fileOf(name, content));
}

function problemOf(specification: Specification, parameters: Data | undefined): Problem {
  const problem = new Problem(specification);
  problem.setParameters(parameters === undefined ? undefined : fileOf("parameters", parameters));
  return problem;
}

/** Text cannot be traced to its cells, so the core has its say on the file first. */
function textOf({ file, warnings }: Converted, check: (file: InputFile) => unknown): FromTables {
  check(file);
  return { text: new TextDecoder().decode(file.bytes), warnings };
}

async function written(sheets: readonly Sheet[], format: TableFormat, name: string): Promise<InputFile[]> {
  const { csvFiles, oneFile } = await import("./write.ts");
  return format === "csv" ? csvFiles(sheets) : [{ name: `${name}.xlsx`, bytes: oneFile(sheets, format) }];
}

/** Reads parameters. `rest` has those that the tables lack. Throws a UserError with every faulty cell. */
export async function readTables(specification: Specification, tables: Tables, rest?: Data): Promise<FromTables> {
  const { parametersFromTables } = await import("./read.ts");
  const base = rest === undefined ? undefined : fileOf("parameters", rest);
  const read = parametersFromTables(specification, filesOf(tables), base);
  return textOf(read, (file) => new Problem(specification).setParameters(file));
}

export async function readSolutionTables(
  specification: Specification,
  tables: Tables,
  { parameters, strictness = "domains" }: { parameters?: Data; strictness?: Strictness } = {},
): Promise<FromTables> {
  const { solutionFromTables } = await import("./read.ts");
  const problem = problemOf(specification, parameters);
  const read = solutionFromTables(problem, filesOf(tables), strictness);
  return textOf(read, (file) => strictness === "domains" && problem.setSolution(file));
}

/** Gives a CSV file for each find, or `solution.xlsx`. */
export async function writeSolutionTables(
  specification: Specification,
  solution: Data,
  { parameters, format = "xlsx" }: { parameters?: Data; format?: TableFormat } = {},
): Promise<InputFile[]> {
  const problem = problemOf(specification, parameters);
  problem.setSolution(fileOf("solution", solution));
  return written((await import("./write.ts")).solutionSheets(problem), format, "solution");
}

/** Gives CSV files, or `data.xlsx`, to fill in. With parameters, they are filled in already. */
export async function template(
  specification: Specification,
  { parameters, format = "xlsx" }: { parameters?: Data; format?: TableFormat } = {},
): Promise<InputFile[]> {
  const filled = parameters === undefined ? undefined : problemOf(specification, parameters);
  return written((await import("./template.ts")).templateSheets(specification, filled), format, "data");
}
