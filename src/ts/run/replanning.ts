/** What a run does differently when it has added statements, a start, or a solution kept from before. */
import type { Specification } from "../check/mod.ts";
import type { Problem } from "../pipeline/problem.ts";
import { withoutSupplied } from "../planning/extension.ts";
import { changeLines } from "../planning/render.ts";
import { Replan } from "../planning/replan.ts";
import { printable } from "../diagnostics/render.ts";
import { readInput } from "./files.ts";
import type { Log } from "./log.ts";
import type { Settings } from "./plan.ts";
import { parametersFrom, type Sources } from "./tables.ts";

export async function replanOf(
  specification: Specification,
  sources: Sources,
  settings: Settings,
  log: Log,
): Promise<Replan> {
  const parameters = await parametersFrom(withoutSupplied(specification), sources, log);
  const { startCopy, startFrom } = settings;
  const start = startCopy === undefined ? undefined : { name: startFrom!, bytes: readInput(startCopy).bytes };
  const replan = new Replan(specification, parameters, start, settings);
  log.report(replan.warnings);
  return replan;
}

/** The problem holds the solution that is kept. */
export function announceChanges(replan: Replan, problem: Problem, log: Log): void {
  const remark = replan.isFewest ? ", the fewest possible" : ", not proven to be the fewest";
  log.say(printable(changeLines(replan.changesIn(problem)!, remark).join("\n")));
}
