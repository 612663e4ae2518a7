/** The Savile Row route: it instantiates the model, and runs Minion or another solver. */
import { Buffer } from "node:buffer";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { decodeText } from "../../formats/text.ts";
import { OutOfRange } from "../../pipeline/targets.ts";
import type { Exit } from "../exit.ts";
import { inScratchDirectory, solverFailure, writeScratch } from "../files.ts";
import { paced, within } from "../pace.ts";
import { linesOf } from "../process.ts";
import type { Outcome, Route, Solutions, SolveJob } from "../route.ts";
import {
  checkJob,
  checkSetup,
  FILES,
  listsByBlocking,
  listsUntilStopped,
  runSavileRow,
  type Setup,
  solutionIn,
  solveArguments,
} from "./command.ts";
import { findOutOfRange, Log, readStatistics } from "./log.ts";
import { MinionProgress, reachedLimit } from "./minion.ts";
import { withTwins } from "./twins.ts";
import { versionOf } from "./version.ts";
import { endingWitnessed, installWitness } from "./witness.ts";

const POLL_MS = 1000;
/** How long Savile Row has to print the best solution of an interrupted solver. */
const GRACE_MS = 2000;

/** Passes each solution on once, although Savile Row's final list repeats those that we took early from Minion. */
class Delivery {
  count = 0;
  private printed = 0;
  private last: Uint8Array | undefined;
  private readonly optimising: boolean;

  constructor(optimising: boolean) {
    this.optimising = optimising;
  }

  *early(solutions: Uint8Array[]): Generator<Uint8Array> {
    for (const solution of solutions) {
      this.count++;
      yield this.last = solution;
    }
  }

  *final(solution: Uint8Array): Generator<Uint8Array> {
    const repeated = this.optimising
      ? this.last !== undefined && Buffer.compare(this.last, solution) === 0
      : this.printed < this.count;
    this.printed++;
    if (!repeated) yield* this.early([solution]);
  }

  /** Once the final list has begun, it is the quicker source. */
  get listing(): boolean {
    return this.printed > 0;
  }
}

function infoFile({ savilerowOptions }: Setup, directory: string): string {
  const position = savilerowOptions.lastIndexOf("-out-info");
  return position < 0 ? join(directory, FILES.info) : resolve(savilerowOptions[position + 1] ?? "");
}

async function* solve(setup: Setup, job: SolveJob, directory: string, filter: boolean): Solutions {
  const { solver } = setup;
  const log = new Log(solver);
  const delivery = new Delivery(job.optimising);
  const outcome = (status: Outcome["status"], exit?: Exit): Outcome => ({
    status,
    savileRow: { version: versionOf(setup.savileRow), logs: log.logs(exit) },
    statistics: {
      SolverSolutionsFound: String(delivery.count),
      SolverSatisfiable: delivery.count > 0 ? "1" : "0",
      ...readStatistics(infoFile(setup, directory)),
      SolverTimeOut: status === "stopped" ? "1" : "0",
    },
  });
  if (job.signal?.aborted) return outcome("stopped");

  job.onStage?.("solving");
  // Savile Row keeps a FlatZinc solver's best solution to itself until that solver ends.
  const interruptible = job.optimising && solver.kind === "FlatZinc";
  const witness = installWitness(setup, directory);
  const running = runSavileRow(setup, solveArguments(setup, job, filter), { directory, interruptible }, witness);
  const minion = solver.kind === "Minion" ? new MinionProgress(setup, directory, job.optimising) : undefined;
  const stop = (): void => {
    if (!interruptible || !log.translated) return running.kill();
    running.interrupt();
    setTimeout(running.kill, GRACE_MS).unref();
  };
  job.signal?.addEventListener("abort", stop);
  let outOfRange: { message: string; variable?: string } | undefined;
  const unsound = (): boolean => outOfRange !== undefined || log.filteringFailed;
  const hasEnough = (): boolean => listsUntilStopped(solver, job) && delivery.count === job.solutions;
  try {
    const output = linesOf(running.output);
    for (let next = output.next();;) {
      const polling = minion && log.translated && !delivery.listing && !job.signal?.aborted;
      const batch = await (polling ? within(next, minion.behind ? 0 : POLL_MS) : next);
      if (!batch) {
        yield* delivery.early(await minion!.nextBatch());
        continue;
      }
      if (batch.done) break;
      for (const line of batch.value) {
        if (hasEnough()) break;
        const solution = solutionIn(line);
        if (solution) yield* unsound() ? [] : delivery.final(solution);
        else if (log.add(line) === "translated" && solver.wraps) {
          outOfRange = await findOutOfRange(directory, solver);
        }
      }
      if (hasEnough()) return outcome("complete");
      // Minion's input is left to be finished, since we search it for the cause.
      if (unsound() && (log.translated || !minion)) running.kill();
      next = output.next();
    }
    const exit = await running.exit();
    const statistics = readStatistics(infoFile(setup, directory));
    const ending = endingWitnessed(solver, directory, job);
    const status = job.signal?.aborted || ending === "gave up"
      ? "stopped"
      : !outOfRange && ending !== "failed" && log.status(exit, statistics, delivery.count, job);
    if (status !== "complete" && minion && log.translated && !delivery.listing && !unsound()) {
      yield* delivery.early(await minion.nextBatch());
    }
    if (status) return outcome(minion && reachedLimit(setup.solverOptions, statistics, job) ? "stopped" : status, exit);
    // Other solvers take integers that Minion cannot filter.
    if (log.filteringFailed && filter && !minion) {
      rmSync(join(directory, FILES.info), { force: true });
      return yield* solve(setup, job, directory, false);
    }
    outOfRange ??= await findOutOfRange(directory, solver);
    if (log.overflowed) outOfRange ??= { message: "a sum or product in this model is too large for minion's integers" };
    const failure = solverFailure(job, outOfRange?.message ?? log.explain(exit), log.text(exit));
    if (!outOfRange) throw failure;
    const { declarationBehind } = await import("../../pipeline/blame.ts");
    // Savile Row names a cell after its matrix, with each index in five digits or more.
    const span = declarationBehind(decodeText(job.model), outOfRange.variable?.replace(/(_n?\d{5,})+$/, "") ?? "");
    throw new OutOfRange([{ ...failure.diagnostics[0], span }]);
  } finally {
    job.signal?.removeEventListener("abort", stop);
    running.kill();
  }
}

export function savileRowRoute(setup: Setup): Route {
  checkSetup(setup);
  return {
    backend: "savilerow",
    solver: setup.solver.name,
    description: `${setup.solver.name} (through Savile Row)`,
    warmUp() {},
    close() {},
    solve: (job) =>
      inScratchDirectory(job, (directory) => {
        checkJob(setup.solver, job);
        writeScratch(
          join(directory, FILES.model),
          listsByBlocking(setup.solver, job) ? withTwins(job.model) : job.model.bytes,
        );
        if (job.parameters) writeScratch(join(directory, FILES.parameters), job.parameters.bytes);
        return paced(job, (job) => solve(setup, job, directory, setup.hasMinion));
      }),
  };
}
