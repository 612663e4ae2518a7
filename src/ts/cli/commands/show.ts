/** `conjure show`. */
import { basename, extname } from "node:path";
import { compileCore } from "../../core/module.ts";
import { UserError, userError } from "../../errors.ts";
import { htmlDocument, svgDocument } from "../../pictures/documents.ts";
import { Illustrator } from "../../pictures/mod.ts";
import { violationsFigure } from "../../pictures/violations.ts";
import { fromJson, type Values } from "../../pipeline/plain-values.ts";
import { Problem } from "../../pipeline/problem.ts";
import type { Violation } from "../../planning/violations.ts";
import { openInput, writeWhole } from "../../run/files.ts";
import type { Log } from "../../run/log.ts";
import { readParameters, readSolution } from "../../run/tables.ts";
import type { InputFile } from "../../syntax/source.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

const DOCUMENTS = new Map([[".svg", svgDocument], [".html", htmlDocument]]);

/** A valid solution, as most are, is spared the work of scoring. */
async function planIn(
  problem: Problem,
  parameters: InputFile | undefined,
  file: InputFile,
  log: Log,
): Promise<{ values: Values; violations: readonly Violation[] }> {
  try {
    const warnings = problem.setSolution(file);
    problem.validate();
    log.report(warnings);
    return { values: fromJson(new TextDecoder().decode(problem.json("finds"))) as Values, violations: [] };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  const [{ readPlan }, { scoreOf }] = [await import("../../planning/plan.ts"), await import("../../planning/score.ts")];
  const { values, warnings } = readPlan(problem.specification, parameters, file);
  log.report(warnings);
  return { values, violations: scoreOf(problem.specification, file, { parameters }).violations };
}

export const run: Run<"show"> = async ([path, ...files], options, log) => {
  const solution = files.pop()!;
  const out = options.out ?? `${solution}.svg`;
  const documentOf = DOCUMENTS.get(extname(out).toLowerCase());
  if (!documentOf) throw userError(`--out names ${out}, which ends in neither .svg nor .html`);
  const specification = loadSpecification(path, log);
  await compileCore("values");
  const problem = new Problem(specification);
  const parameters = await readParameters(specification, files[0], options.tables, log, openInput);
  log.report(problem.setParameters(parameters));
  const { values, violations } = await planIn(
    problem,
    parameters,
    await readSolution(problem, solution, log, "types"),
    log,
  );
  const figures = new Illustrator(problem, parameters).figures(values, violations);
  if (violations.length > 0) figures.push(violationsFigure(violations));
  writeWhole(out, documentOf(basename(solution), figures));
  log.say(`Saved as: ${out}`);
};
