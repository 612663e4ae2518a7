/** The native route: our own FlatZinc, given to a solver's executable. */
import { join } from "node:path";
import type { FlatZincSolver } from "./catalogue.ts";
import { inScratchDirectory, writeScratch } from "./files.ts";
import { flattenJob, flatZincFlags, readSolutions } from "./flatzinc.ts";
import { launch } from "./process.ts";
import type { Route, Solutions, SolveJob } from "./route.ts";

export function nativeRoute(target: FlatZincSolver | "standard", program: string, options: readonly string[]): Route {
  const solver = target === "standard" ? program : target;

  async function* solve(job: SolveJob, directory: string): Solutions {
    const flat = await flattenJob(job, target);
    const file = join(directory, "model.fzn");
    writeScratch(file, flat.model.flatZinc);
    const args = [...flatZincFlags(target, job), ...options, file];
    return yield* readSolutions(solver, job, flat, () => launch(program, args, { signal: job.signal }));
  }

  return {
    backend: "native",
    solver,
    description: target === "standard" ? `${program} (native)` : `${target} (native, ${program})`,
    warmUp() {},
    close() {},
    solve: (job) => inScratchDirectory(job, (directory) => solve(job, directory)),
  };
}
