/** The objective of an Essence' model, through which one part of a search is made to beat another. */
import { checkModel } from "../check/mod.ts";
import { UserError } from "../errors.ts";
import { Problem } from "../pipeline/problem.ts";
import type { InputFile, Source } from "../syntax/source.ts";

/** The condition that the model's objective is better than a value. */
export function cutoffIn(model: Source, value: bigint): string | undefined {
  const statement = checkModel(model).tree.statements.find((statement) => "objective" in statement);
  if (!statement) return undefined;
  const text = model.text.slice(statement.start, statement.end).replace(/^\w+/, "");
  return `(${text.trim()}) ${statement.kind === "maximising" ? ">" : "<"} ${value}`;
}

/** Nothing unless the objective is one number that the evaluator can work out from this `.eprime-solution`. */
export function valueInModel(
  model: Source,
  parameters: InputFile | undefined,
  solution: Uint8Array,
): bigint | undefined {
  const problem = new Problem(checkModel(model));
  try {
    problem.setParameters(parameters);
    problem.setSolution({ name: "the solver's solution", bytes: solution });
    const objective = problem.objective();
    return objective?.length === 1 ? objective[0] : undefined;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  } finally {
    problem.core.close();
  }
}
