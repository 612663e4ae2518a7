/** `conjure report`. */
import { join } from "node:path";
import { userError } from "../../errors.ts";
import { writeWhole } from "../../run/files.ts";
import { counted } from "../../run/log.ts";
import { plotFiles, report } from "../../run/report/mod.ts";
import { gatherRows } from "../../run/report/rows.ts";
import type { Run } from "../command.ts";
import { OUTPUT_DIRECTORY } from "../table/groups.ts";

export const run: Run<"report"> = (operands, { format, out, table, plots }, log) => {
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
  const text = report(rows, format, table);
  if (out === undefined) log.write(text);
  else writeWhole(out, text);
  if (plots === undefined) return;
  const files = plotFiles(rows);
  for (const [name, content] of files) writeWhole(join(plots, name), content);
  if (files.size === 0) log.warn("no run has finished or found an objective, so there is nothing to plot");
  else if (out !== undefined) log.say(`Saved ${counted(files.size, "plot")} in ${plots}`);
};
