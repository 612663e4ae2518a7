/** The embedded route: Chuffed and Gecode, compiled to WebAssembly and shipped with the program. */
import { flattenJob, flatZincFlags, readSolutions } from "../flatzinc.ts";
import type { Route, Solutions, SolveJob } from "../route.ts";
import { SolverThreads } from "./threads.ts";

export const EMBEDDED_VERSIONS = { chuffed: "0.14.0", gecode: "6.4.0" } as const;
export type EmbeddedSolver = keyof typeof EMBEDDED_VERSIONS;

export function isEmbedded(solver: string): solver is EmbeddedSolver {
  return Object.hasOwn(EMBEDDED_VERSIONS, solver);
}

/** MiniZinc would otherwise remember every solution, in order to drop repeats. */
const DRIVER_FLAGS = ["--non-unique"];

export function embeddedRoute(solver: EmbeddedSolver, options: readonly string[]): Route {
  const threads = new SolverThreads();
  return {
    backend: "embedded",
    solver,
    description: `${solver} (embedded)`,
    warmUp: () => threads.prepare(),
    close: () => threads.close(),
    async *solve(job: SolveJob): Solutions {
      threads.prepare();
      const flat = await flattenJob(job, `embedded-${solver}`);
      const args = ["--solver", solver, ...DRIVER_FLAGS, ...flatZincFlags(solver, job), ...options];
      return yield* readSolutions(solver, job, flat, () => threads.run(args, flat.model.flatZinc, job.signal));
    },
  };
}
