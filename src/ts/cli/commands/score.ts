/** `conjure score`. */
import { renderScore, scoreRows, scoreToJson } from "../../planning/render.ts";
import { scoreOf } from "../../planning/score.ts";
import type { Run } from "../command.ts";
import { loadExtended, ownParameters, planAt } from "../extended.ts";
import { loadSpecification } from "../inputs.ts";

export const run: Run<"score"> = async ([path, ...files], options, log) => {
  const [planPath, parameterPath] = files.toReversed();
  const { startFrom, evaluate, format } = options;
  const specification = await loadExtended(loadSpecification(path, log), parameterPath, options, log);
  const parameters = await ownParameters(specification, parameterPath, options, log);
  const plan = await planAt(planPath, specification, parameters, log);
  const start = startFrom === undefined ? undefined : await planAt(startFrom, specification, parameters, log);
  const score = scoreOf(specification, plan, { parameters, start, evaluate });
  log.report(score.warnings);
  if (format === "csv") log.write((await import("../../tables/csv.ts")).writeCsv(scoreRows(score)));
  else log.write(format === "json" ? scoreToJson(score) : renderScore(score));
};
