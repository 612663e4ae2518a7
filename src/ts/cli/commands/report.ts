/** `conjure report`. */
import { userError } from "../../errors.ts";
import { writeWhole } from "../../run/files.ts";
import { html } from "../../run/report/html.ts";
import { gatherRows, type Row } from "../../run/report/rows.ts";
import { csv, table } from "../../run/report/text.ts";
import type { Run } from "../command.ts";
import { OUTPUT_DIRECTORY } from "../table/groups.ts";

const json = (rows: readonly Row[]): string =>
  `${JSON.stringify({ format: "conjure-report", version: 1, runs: rows }, null, 2)}\n`;

export const run: Run<"report"> = (operands, { format, out }, log) => {
  const directories = operands.length > 0 ? operands : [OUTPUT_DIRECTORY.outputDirectory.read([])];
  const rows = gatherRows(
    directories,
    (file) => log.warn(`${file} holds no statistics that can be read, and is left out`),
  );
  if (rows.length === 0) {
    throw userError(
      `there are no .stats.json files in ${directories.join(" or ")}`,
      undefined,
      "name a directory that `conjure solve` wrote to",
    );
  }
  const report = { table, csv, json, html }[format](rows);
  if (out === undefined) log.write(report);
  else writeWhole(out, report);
};
