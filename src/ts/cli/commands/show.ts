/** `conjure show`. */
import { basename, extname } from "node:path";
import { compileCore } from "../../core/module.ts";
import { userError } from "../../errors.ts";
import { htmlDocument, svgDocument } from "../../pictures/documents.ts";
import { Illustrator } from "../../pictures/mod.ts";
import { fromJson, type Values } from "../../pipeline/plain-values.ts";
import { Problem } from "../../pipeline/problem.ts";
import { openInput, writeWhole } from "../../run/files.ts";
import { readParameters, readSolution } from "../../run/tables.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

const DOCUMENTS = new Map([[".svg", svgDocument], [".html", htmlDocument]]);

export const run: Run<"show"> = async ([path, ...files], options, log) => {
  const solution = files.pop()!;
  const out = options.out ?? `${solution}.svg`;
  const documentOf = DOCUMENTS.get(extname(out).toLowerCase());
  if (!documentOf) throw userError(`--out names ${out}, which ends in neither .svg nor .html`);
  const specification = loadSpecification(path, log);
  await compileCore("values");
  const problem = new Problem(specification);
  log.report(problem.setParameters(await readParameters(specification, files[0], options.tables, log, openInput)));
  log.report(problem.setSolution(await readSolution(problem, solution, log)));
  const values = fromJson(new TextDecoder().decode(problem.printSolution("json", Infinity))) as Values;
  const figures = new Illustrator(problem).figures(values);
  writeWhole(out, documentOf(basename(solution), figures));
  log.say(`Saved as: ${out}`);
};
