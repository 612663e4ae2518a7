/** Writes tables as files: a solution's, with a table for each find, or any others. */
import type { Problem } from "../pipeline/problem.ts";
import type { InputFile } from "../syntax/source.ts";
import { writeCsv } from "./csv.ts";
import { ValueRows } from "./rows.ts";
import { subjectsOf } from "./shape.ts";
import { SECTION_MARK, type Sheet } from "./table.ts";
import { safeNames, writeWorkbook } from "./write-workbook.ts";

export type TableFormat = "csv" | "xlsx";

function marked({ name, rows }: Sheet): Sheet["rows"] {
  return [[SECTION_MARK + name], ...rows];
}

/** A file for each table, called after it. A name that no file can have is written inside. */
export function csvFiles(sheets: readonly Sheet[]): InputFile[] {
  const names = safeNames(sheets.map(({ name }) => name));
  return sheets.map((sheet) => {
    const name = names.get(sheet.name)!;
    return { name: `${name}.csv`, bytes: writeCsv(name === sheet.name ? sheet.rows : marked(sheet)) };
  });
}

/** All the tables in one file. */
export function oneFile(sheets: readonly Sheet[], format: TableFormat): Uint8Array {
  if (format === "xlsx") return writeWorkbook(sheets);
  return writeCsv(
    sheets.length === 1 ? sheets[0].rows : sheets.flatMap((sheet, i) => [...i > 0 ? [[]] : [], ...marked(sheet)]),
  );
}

/** The solution that a problem holds. */
export function solutionSheets(problem: Problem): Sheet[] {
  const values = new ValueRows(problem, "finds");
  return subjectsOf(problem.specification, "finds").map((find) => ({
    name: find.name,
    rows: [find.columns.map(({ name }) => name), ...values.of(find)],
  }));
}
