/** `conjure template`. */
import { existsSync } from "node:fs";
import { extname, join } from "node:path";
import { userError } from "../../errors.ts";
import { Problem } from "../../pipeline/problem.ts";
import { withoutExtension, writeWhole } from "../../run/files.ts";
import { readParameters } from "../../run/tables.ts";
import { templateSheets } from "../../tables/template.ts";
import { csvFiles, oneFile } from "../../tables/write.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

export const run: Run<"template"> = async ([path, parameterPath], options, log) => {
  const out = options.out ?? `${withoutExtension(path)}.xlsx`;
  const ending = extname(out).toLowerCase();
  if (ending !== ".xlsx" && ending !== "") {
    throw userError(
      `--out names ${out}, which does not end in .xlsx`,
      undefined,
      "name a workbook, or a folder for CSV files",
    );
  }
  const specification = loadSpecification(path, log);
  if (specification.givens.length === 0) throw userError(`${path} has no givens, so there is nothing to fill in`);
  const parameters = await readParameters(specification, parameterPath, options.tables, log);
  const filled = parameters && new Problem(specification);
  log.report(filled?.setParameters(parameters) ?? []);
  const sheets = templateSheets(specification, filled);
  const files = ending === ""
    ? csvFiles(sheets).map(({ name, bytes }) => ({ name: join(out, name), bytes }))
    : [{ name: out, bytes: oneFile(sheets, "xlsx") }];
  const existing = files.find(({ name }) => existsSync(name));
  if (existing) {
    throw userError(
      `${existing.name} is there already, and may have been filled in`,
      undefined,
      "remove it, or name another with --out",
    );
  }
  for (const { name, bytes } of files) writeWhole(name, bytes);
  log.say(`Saved as: ${out}`);
};
