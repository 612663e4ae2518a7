/** Searches for an optimum. A solve can take no news, so it is started again once it has been behind for long. */
import type { EngineJob, Link } from "../engines/engine.ts";
import { Best } from "./best.ts";
import type { CpModel } from "./model.ts";
import type { Result } from "./satisfy.ts";
import { attemptsFor } from "./settings.ts";
import type { Solver } from "./solver.ts";

/** Starting again loses what was learnt, so after each time the solve is left alone for twice as long. */
const FIRST_CALM_MS = 1500;
/** An attempt is making progress as long as it keeps cutting its gap to this share. */
const PROGRESS = 0.95;

export function optimise(job: EngineJob, link: Link, model: CpModel, solver: Solver): Result {
  const best = new Best(job, link, model);
  const attempts = attemptsFor(job, model);
  for (let attempt = attempts.next().value, calmMs = FIRST_CALM_MS;;) {
    let [cost, bound, gap, progressAt, isStalled] = [Infinity, -Infinity, Infinity, 0, false];
    const measure = (): void => {
      if (cost - bound < PROGRESS * gap) [gap, progressAt] = [cost - bound, link.now()];
    };
    best.exchange(link.now());
    const ending = solver.solve(attempt, best.guidance(), {
      solution(values) {
        cost = Number(values[model.cost]);
        if (best.offer(values)) progressAt = link.now();
        measure();
      },
      bound(value) {
        best.raiseBound(bound = value);
        measure();
      },
      hasHadEnough(now, searchedMs, setUpMs) {
        best.exchange(now);
        isStalled = Math.min(searchedMs, now - progressAt) > Math.max(attempt.patienceMs, setUpMs);
        return best.isOptimal || isStalled || (best.hasNews && searchedMs > Math.max(calmMs, 2 * setUpMs));
      },
    });
    const isComplete = ending === "exhausted" || best.isOptimal;
    best.send();
    best.checkBound();
    if (isComplete || ending === "limited" || solver.isStopped) return { isComplete, found: best.reported };
    if (isStalled) attempt = attempts.next().value;
    else calmMs *= 2;
  }
}
