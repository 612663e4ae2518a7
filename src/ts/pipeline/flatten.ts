/** Flattens an Essence' model and its parameters to FlatZinc for one solver. */
import { checkSpecification } from "../check/mod.ts";
import { Core } from "../core/core.ts";
import { Writer } from "../core/wire.ts";
import { printName } from "../syntax/names.ts";
import type { InputFile, Source } from "../syntax/source.ts";
import { solutionReader } from "./flat-solution.ts";
import { Problem } from "./problem.ts";

/** `limit` is the greatest magnitude of an integer. A global constraint with no name is decomposed. */
const GECODE = { name: "Gecode", limit: 2n ** 31n - 2n, allDifferent: "all_different_int", table: "gecode_table_int" };
const CHUFFED = {
  name: "Chuffed",
  limit: 500_000_000n,
  allDifferent: "fzn_all_different_int",
  table: "chuffed_table_int",
};
const TARGETS = {
  "gecode": GECODE,
  "embedded-gecode": GECODE,
  "chuffed": CHUFFED,
  "embedded-chuffed": CHUFFED,
  "or-tools": { name: "OR-Tools", limit: 2n ** 50n, allDifferent: "fzn_all_different_int", table: "ortools_table_int" },
  "standard": { name: "a FlatZinc solver", limit: GECODE.limit, allDifferent: "", table: "" },
};

export type FlatTarget = keyof typeof TARGETS;

export interface FlatModel {
  readonly flatZinc: Uint8Array;
  readonly optimising: boolean;
  /** Turns what the solver prints for one solution into the text of an `.eprime-solution`. */
  readSolution(block: Uint8Array | string): Uint8Array;
}

export function flatten(eprime: Source, parameters: InputFile | undefined, target: FlatTarget): FlatModel {
  const specification = checkSpecification(eprime);
  const problem = new Problem(specification, new Core("solving"));
  problem.setParameters(parameters);
  const { name, limit, allDifferent, table } = TARGETS[target];
  const request = new Writer().text(name).long(limit).text(allDifferent).text(table);
  for (const find of specification.finds) request.text(printName(find.name));
  const reply = problem.core.run("flattenModel", request);
  problem.core.close();
  return {
    flatZinc: reply.bytes(),
    optimising: specification.program.args.some(({ op }) => op === "Minimise" || op === "Maximise"),
    readSolution: solutionReader(reply.bytes(), reply.list(() => reply.int())),
  };
}
