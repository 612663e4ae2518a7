/** The solvers and seeds of an experiment, each of which is tried with every model and parameter file. */
import { basename } from "node:path";
import { userError } from "../errors.ts";
import type { Variant } from "./plan.ts";

interface Flags {
  readonly compareSolvers?: readonly string[];
  readonly repeat?: number;
  readonly solver?: string;
  readonly solverOptions: readonly string[];
}

/** A solver may be named by a path. */
const labelOf = (solver: string): string => basename(solver).replace(/[^\w.-]/g, "_");

function refuseConflicts({ compareSolvers: solvers, solver, solverOptions }: Flags): void {
  if (!solvers) return;
  if (solvers.length === 0) throw userError("--compare-solvers names no solver");
  if (solver !== undefined) {
    throw userError("--compare-solvers takes the place of --solver", undefined, `add ${solver} to the list`);
  }
  if (solvers.length > 1 && solverOptions.length > 0) {
    const hint = "give each solver a command of its own, with one name in --compare-solvers and the same directory";
    throw userError("--solver-options are for one solver, and --compare-solvers names several", undefined, hint);
  }
  // Some file systems do not tell cases apart.
  const labels = solvers.map((each) => labelOf(each).toLowerCase());
  const again = labels.findIndex((label, i) => labels.indexOf(label) < i);
  if (again >= 0) throw userError(`--compare-solvers has two solvers called ${labelOf(solvers[again])}`);
}

/** Seed by seed, so that an experiment which is cut short has compared the solvers alike. Undefined is no variant. */
export function variantsOf(flags: Flags): (Variant | undefined)[] {
  refuseConflicts(flags);
  const { compareSolvers, repeat } = flags;
  if (!compareSolvers && !repeat) return [undefined];
  const seeds = repeat ? Array.from({ length: repeat }, (_, i) => i + 1) : [undefined];
  return seeds.flatMap((seed) =>
    (compareSolvers ?? [undefined]).map((solver) => ({
      ...solver && { solver, comparedAs: solver },
      ...seed && { seed },
      label: [solver && labelOf(solver), seed && `seed${seed}`].filter(Boolean).join("-"),
    }))
  );
}
