/** `conjure translate-solution`. */
import { basename, dirname, join } from "node:path";
import { compileCore } from "../../core/module.ts";
import { Model } from "../../pipeline/model.ts";
import { readInput, writeWhole } from "../../run/files.ts";
import { solutionPrinter } from "../../run/solution-files.ts";
import { readParameters } from "../../run/tables.ts";
import type { Run } from "../command.ts";

export const run: Run<"translate-solution"> = async (_, options, log) => {
  const { eprime, essenceParam, eprimeSolution } = options;
  await compileCore("values");
  const model = new Model(readInput(eprime));
  const parameters = await readParameters(model.problem.specification, essenceParam, options.tables, log);
  log.report(model.translateInPieces(parameters).warnings);
  model.translateSolution(readInput(eprimeSolution));
  const name = basename(eprimeSolution).replace(/(?<=.)\..*/s, "");
  // Tables are known by their ending.
  const ending = options.outputFormat === "csv" || options.outputFormat === "xlsx" ? `.${options.outputFormat}` : "";
  const target = options.essenceSolution ?? join(dirname(eprimeSolution), `${name}.solution${ending}`);
  const print = await solutionPrinter(options.outputFormat, options.lineWidth);
  writeWhole(target, print(model.problem));
  log.say(`Wrote ${target}`, "logfollow");
};
