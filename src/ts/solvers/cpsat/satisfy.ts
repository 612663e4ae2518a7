/** Finds as many solutions as are wanted, each once. */
import type { EngineJob, Link } from "../engines/engine.ts";
import type { CpModel } from "./model.ts";
import { attemptsFor, glanceFor } from "./settings.ts";
import type { Solver } from "./solver.ts";

export interface Result {
  readonly isComplete: boolean;
  readonly found: number;
}

/** A solution that it finds is dropped, so that which comes first is still up to the search proper. */
function isRefutedAtAGlance(job: EngineJob, model: CpModel, solver: Solver): boolean {
  const glance = glanceFor(job, model);
  let isSolved = false;
  const ending = glance && solver.solve(glance, [], {
    solution: () => isSolved = true,
    hasHadEnough: (_, searchedMs) => isSolved || searchedMs > glance.patienceMs,
  });
  return ending === "exhausted" && !isSolved;
}

export function satisfy(job: EngineJob, link: Link, model: CpModel, solver: Solver): Result {
  const wanted = job.solutions === "all" ? Infinity : job.solutions;
  if (isRefutedAtAGlance(job, model, solver)) return { isComplete: true, found: 0 };
  // CP-SAT tells solutions apart by all its variables, and some that it adds itself do not follow from the others.
  const seen = new Set<string>();
  for (const attempts = attemptsFor(job, model);;) {
    const attempt = attempts.next().value;
    const ending = solver.solve(attempt, [], {
      solution(values) {
        if (seen.size < wanted && seen.size < seen.add(model.decisions.map((i) => values[i]).join()).size) {
          link.solution("eprime", model.write(values));
        }
      },
      hasHadEnough: (_, searchedMs, setUpMs) =>
        seen.size >= wanted || searchedMs > Math.max(attempt.patienceMs, setUpMs),
    });
    const isComplete = ending === "exhausted" || seen.size >= wanted;
    if (isComplete || ending === "limited" || solver.isStopped) return { isComplete, found: seen.size };
  }
}
