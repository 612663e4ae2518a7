/** `solve` and `explain` as seen from a page. Each call has a worker to itself, and nothing here needs the core. */
import type { Explanation, Progress } from "../explain/mod.ts";
import type { ExplainOptions, PlannedSolution, SolveOptions } from "../library.ts";
import { InvalidSolution } from "../pipeline/search.ts";
import type { Outcome } from "../solvers/route.ts";
import type { Source } from "../syntax/source.ts";
import { Caller, Ended } from "./calls.ts";
import type { Library } from "./library-worker.ts";

/** A specification, or the `.eprime` file of one of its models. */
export interface Subject {
  readonly source: Source;
  readonly isModel: boolean;
}

type LibraryCaller = Caller<Library, Progress | string>;

/** A worker that is busy in the core hears no request to stop, so it is ended if it is silent this long after one. */
const PATIENCE_MS = 1500;

/** A worker whose last call ran to its end, kept for its compiled core. */
let spare: LibraryCaller | undefined;

function takeWorker(): LibraryCaller {
  const worker = spare ??
    new Caller(() => new Worker(new URL("./library-worker.js", import.meta.url), { type: "module" }));
  spare = undefined;
  return worker;
}

function giveBack(worker: LibraryCaller, isReusable: boolean): void {
  worker.onNews = undefined;
  if (isReusable && !spare) spare = worker;
  else worker.end();
}

async function heeding<Result>(worker: LibraryCaller, answer: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stop = (): void => {
    worker.call("stop").catch(() => {});
    timer = setTimeout(() => worker.end(), PATIENCE_MS);
  };
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    return await answer;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
}

export async function* solveInWorker(
  subject: Subject,
  { signal, onNote, ...options }: SolveOptions,
): AsyncGenerator<PlannedSolution, Outcome, void> {
  signal?.throwIfAborted();
  const worker = takeWorker();
  let isFinished = false;
  worker.onNews = (note) => onNote?.(note as string);
  try {
    await heeding(worker, worker.call("solve", subject, options), signal);
    for (;;) {
      const next = await heeding(worker, worker.call("next"), signal);
      if ("diagnostics" in next) throw new InvalidSolution(next.diagnostics);
      isFinished = next.done === true;
      if (next.done) return next.value;
      yield next.value;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    giveBack(worker, isFinished);
  }
}

export async function explainInWorker(
  specification: Source,
  { signal, onProgress, ...options }: ExplainOptions,
): Promise<Explanation> {
  const worker = takeWorker();
  let explanation: Explanation | undefined;
  worker.onNews = (progress) => onProgress?.(progress as Progress);
  try {
    return explanation = await heeding(worker, worker.call("explain", specification, options), signal);
  } catch (error) {
    if (error instanceof Ended) return { minimal: false, conflict: [], assumed: [], warnings: [] };
    throw error;
  } finally {
    giveBack(worker, explanation !== undefined);
  }
}
