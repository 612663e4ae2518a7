/** The native route: our own FlatZinc, given to a solver's executable. */
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { FlatZincSolver } from "./catalogue.ts";
import { EngineThreads } from "./engines/threads.ts";
import { inScratchDirectory, writeScratch } from "./files.ts";
import type { Attempt, FlatZincSearch } from "./flatzinc.ts";
import { paced } from "./pace.ts";
import { launch, linesOf } from "./process.ts";
import type { Found, Outcome, Route, Solutions, SolveJob } from "./route.ts";

async function* runOnce(
  program: string,
  search: FlatZincSearch,
  { flatZinc, args, patienceMs }: Attempt,
  file: string,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array | Found, Outcome | undefined> {
  writeScratch(file, flatZinc);
  const running = launch(program, [...args, file], { signal });
  const timer = patienceMs && setTimeout(() => {
    search.abandon();
    if (search.isCut) running.kill();
  }, patienceMs);
  try {
    for await (const lines of linesOf(running.output)) {
      for (const line of lines) {
        if (search.isCut) break;
        const solution = search.read(line);
        if (solution) yield solution;
      }
      const count = search.tally();
      if (count) yield { form: "count", bytes: count };
      if (search.isCut) return search.end(undefined);
    }
    const exit = await running.exit();
    return search.end(search.isCut || signal?.aborted ? undefined : exit);
  } finally {
    clearTimeout(timer);
    running.kill();
  }
}

export function nativeRoute(
  target: FlatZincSolver | "standard",
  program: string,
  options: readonly string[],
  seed?: number,
): Route {
  const solver = target === "standard" ? program : target;
  const threads = new EngineThreads();

  async function* solve(job: SolveJob, directory: string): Solutions {
    const { flattenJob, FlatZincSearch } = await import("./flatzinc.ts");
    const apart = (job.jobsAtOnce ?? 1) > 1 ? await import("./flatten-apart.ts") : undefined;
    job.onStage?.("flattening");
    const flattened = apart ? await apart.flattenApart(threads, job, target) : flattenJob(job, target);
    if (!flattened) return { status: "stopped", statistics: { SolverTimeOut: "1" } };
    for (const note of flattened.model.remarks.notes) job.onNote?.(note);
    const search = new FlatZincSearch(solver, flattened, { ...job, seed }, options);
    job.onStage?.("solving");
    // Lets a time limit that passed in the meantime be seen before the solver starts.
    await setImmediate();
    for (let attempt; (attempt = search.begin());) {
      if (job.signal?.aborted) return search.outcome("stopped");
      const outcome = yield* runOnce(program, search, attempt, join(directory, "model.fzn"), job.signal);
      if (outcome) return outcome;
    }
    return search.outcome("complete");
  }

  return {
    backend: "native",
    solver,
    description: target === "standard" ? `${program} (native)` : `${target} (native, ${program})`,
    warmUp() {},
    close: () => threads.close(),
    solve: (job) => inScratchDirectory(job, (directory) => paced(job, (job) => solve(job, directory))),
  };
}
