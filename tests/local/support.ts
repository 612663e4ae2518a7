/** Runs local search in this process. Limits are in moves, so nothing depends on the clock. */
import { expect } from "bun:test";
import { Core } from "../../src/ts/core/core.ts";
import type { Problem } from "../../src/ts/pipeline/problem.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { loadProblem } from "../random/oracle.ts";

export function withProblem<T>(specification: string, parameters: string, use: (problem: Problem) => T): T {
  const core = new Core("local");
  try {
    return use(loadProblem(specification, parameters, core));
  } finally {
    core.close();
  }
}

/** The best solution within that many moves, which are made in slices of that much work. */
export function best(specification: string, moves: number, seed = 0, slice = 1e6) {
  return withProblem(specification, "", (problem) => {
    const search = new LocalSearch(problem, seed);
    const isOptimising = /imising/.test(specification);
    while (search.moves < moves && (isOptimising || !search.hasNews)) search.run(slice, moves);
    expect(search.hasNews).toBe(true);
    search.take();
    problem.validate();
    return { objective: problem.objective()?.map(Number), text: String(problem.printSolution("plain", 80)) };
  });
}

/** The first difference between the network and the evaluator along a walk. */
export function audit(specification: string, moves: number, parameters = ""): string | undefined {
  return withProblem(specification, parameters, (problem) => new LocalSearch(problem, 1, true).audit(moves));
}

/** Whether the general search has this objective within that many moves. It stops as soon as it does. */
export function reaches(specification: string, objective: number, moves: number): boolean {
  return withProblem(specification, "", (problem) => {
    const search = new LocalSearch(problem, 0, true);
    for (;; search.run(2e5, moves)) {
      if (search.hasNews && search.take()) {
        problem.validate();
        if (Number(problem.objective()![0]) === objective) return true;
      }
      if (search.moves >= moves) return false;
    }
  });
}
