/** `conjure validate-solution`. */
import { compileCore } from "../../core/module.ts";
import { objectiveText } from "../../pipeline/plain-values.ts";
import { Problem } from "../../pipeline/problem.ts";
import { openInput } from "../../run/files.ts";
import { solutionPrinter } from "../../run/solution-files.ts";
import { readParameters, readSolution } from "../../run/tables.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

export const run: Run<"validate-solution"> = async (_, options, log) => {
  const specification = loadSpecification(options.essence, log);
  await compileCore("values");
  const problem = new Problem(specification);
  log.report(problem.setParameters(await readParameters(specification, options.param, options.tables, log, openInput)));
  log.report(problem.setSolution(await readSolution(problem, options.solution, log)));
  try {
    problem.validate();
  } catch (error) {
    throw (await import("../../planning/score.ts")).mentioningOthers(error, problem);
  }
  if (options.outputFormat !== "plain") {
    return log.write((await solutionPrinter(options.outputFormat, options.lineWidth))(problem));
  }
  const objective = problem.objective();
  log.say(`The solution is valid.${objective ? ` Objective value: ${objectiveText(objective)}` : ""}`);
};
