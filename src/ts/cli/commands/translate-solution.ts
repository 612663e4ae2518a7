/** `conjure translate-solution`. */
import { basename, dirname, join } from "node:path";
import { compileCore } from "../../core/module.ts";
import { Model } from "../../pipeline/model.ts";
import { readInput, writeWhole } from "../../run/files.ts";
import { solutionPrinter } from "../../run/solution-files.ts";
import type { Run } from "../command.ts";

export const run: Run<"translate-solution"> = async (_, options, log) => {
  const { eprime, essenceParam, eprimeSolution } = options;
  await compileCore("values");
  const model = new Model(readInput(eprime));
  log.report(model.translateInPieces(essenceParam === undefined ? undefined : readInput(essenceParam)).warnings);
  model.translateSolution(readInput(eprimeSolution));
  const name = basename(eprimeSolution).replace(/(?<=.)\..*/s, "");
  const target = options.essenceSolution ?? join(dirname(eprimeSolution), `${name}.solution`);
  const print = await solutionPrinter(options.outputFormat, options.lineWidth);
  writeWhole(target, print(model.problem));
  log.say(`Wrote ${target}`, "logfollow");
};
