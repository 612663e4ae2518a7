/** Reads tables in process, for the values that they give or the faults that they have. */
import { check, type Data, Problem, readTables, type Specification, type Tables, UserError } from "../../src/ts/mod.ts";
import { fileOf, fromJson, type Value } from "../../src/ts/pipeline/plain-values.ts";

export function valuesOf(specification: Specification, parameters: Data): Value {
  const problem = new Problem(specification);
  problem.setParameters(fileOf("parameters", parameters));
  return fromJson(new TextDecoder().decode(problem.json("givens")));
}

export async function read(text: string, tables: Tables, rest?: Data): Promise<Value> {
  const specification = check(text);
  return valuesOf(specification, (await readTables(specification, tables, rest)).text);
}

/** Each error, with its hint in brackets. */
export async function faults(text: string, tables: Tables, rest?: Data): Promise<string[]> {
  try {
    await readTables(check(text), tables, rest);
    return [];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return error.diagnostics.filter(({ severity }) => severity === "error")
      .map(({ message, hint }) => hint ? `${message} [${hint}]` : message);
  }
}
