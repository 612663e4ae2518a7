/** Turns files into tables: tells their kind by their content, splits them at sections, and drops a row of totals. */
import { type Diagnostic, UserError, userError } from "../errors.ts";
import type { InputFile } from "../syntax/source.ts";
import { readCsv } from "./csv.ts";
import type { Faults } from "./faults.ts";
import { isZip, readWorkbook, refuseOldWorkbook } from "./read-workbook.ts";
import { readInteger } from "./scalars.ts";
import { filledColumns, isBlankRow, LIMITS, type Row, SECTION_MARK, type Table, textOf, tooLarge } from "./table.ts";

/** The sheet of a template that explains the others. */
export const NOTES_SHEET = "read me";
const TOTAL = /^((grand )?totals?|sum|summe|gesamt|totaal|totale):?$/i;

function tablesIn(file: InputFile): Table[] {
  if (file.bytes.length > LIMITS.fileBytes) throw tooLarge(file.name, "fileBytes");
  refuseOldWorkbook(file);
  if (isZip(file.bytes)) return readWorkbook(file);
  if (/\.xls[xm]?$/i.test(file.name)) {
    throw userError(`${file.name} is not an .xlsx workbook`, undefined, "if it is CSV, call it .csv");
  }
  return [readCsv(file)];
}

function sectionsOf(table: Table): Table[] {
  const marks: number[] = [];
  table.rows.forEach((row, i) => {
    if (typeof row?.[0] === "string" && row[0].startsWith(SECTION_MARK) && filledColumns(row).length === 1) {
      marks.push(i);
    }
  });
  // Only a file that starts with a mark has sections, so that no name in an ordinary table is taken for one.
  if (marks.length === 0 || marks[0] !== table.rows.findIndex((row) => !isBlankRow(row))) return [table];
  return marks.map((mark, i) => {
    const rows: (Row | undefined)[] = [];
    for (let row = mark + 1; row < (marks[i + 1] ?? table.rows.length); row++) rows[row] = table.rows[row];
    return { ...table, name: textOf(table.rows[mark]![0]).slice(SECTION_MARK.length), rows };
  });
}

/** A last row is one of totals if it says so, and its numbers are the sums of at least two above them. */
function withoutTotals(table: Table, faults: Faults): Table {
  const row = table.rows.findLastIndex((each) => !isBlankRow(each));
  const [label, ...columns] = filledColumns(table.rows[row]);
  if (columns.length === 0 || !TOTAL.test(textOf(table.rows[row]![label]))) return table;
  const isSum = (column: number): boolean => {
    const numbers = table.rows.slice(0, row).map((each) => readInteger(each?.[column])).filter((each) =>
      typeof each === "number"
    );
    const sum = numbers.reduce((a, b) => a + b, 0);
    // The top of a grid's column may be a number too.
    return numbers.length > 1 && [sum, sum - numbers[0]].includes(readInteger(table.rows[row]![column]) as number);
  };
  if (!columns.some(isSum)) return table;
  const shorter = { ...table, rows: table.rows.slice(0, row) };
  faults.note({ table: shorter, row, column: label }, "this row of totals is skipped");
  return shorter;
}

/** Throws a UserError that names every file that cannot be opened. */
export function openTables(files: readonly InputFile[], faults: Faults): Table[] {
  const failures: Diagnostic[] = [];
  const tables = files.flatMap((file) => {
    try {
      return tablesIn(file);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failures.push(...error.diagnostics);
      return [];
    }
  });
  if (failures.length > 0) throw new UserError(failures);
  return tables.filter(({ name }) => name !== NOTES_SHEET).flatMap(sectionsOf).map((table) =>
    withoutTotals(table, faults)
  );
}
