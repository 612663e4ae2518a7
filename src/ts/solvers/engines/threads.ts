/** Runs engines in worker threads, and keeps each thread, with its compiled code, for the next job. */
import { MessageChannel, Worker } from "node:worker_threads";
import { assetLocation, embeddedAssets } from "../../assets.ts";
import { searchesInProcess } from "../cores.ts";
import type { Incumbent } from "../route.ts";
import type { EngineJob } from "./engine.ts";
import {
  type Assignment,
  failureOf,
  NEWS_COUNT,
  ORDER,
  PAUSE,
  type Report,
  RESTING,
  RUN,
  SLOTS,
  STOP,
  UNREAD,
  type WorkerData,
} from "./protocol.ts";

/** An engine at work. Its last report is `ended` or `failed`. */
export interface Working {
  tell(incumbent: Incumbent): void;
  /** Makes room for one more solution. */
  acknowledge(): void;
  /** Takes effect when the engine next calls `proceed`. */
  setPaused(paused: boolean): void;
  /** Whether a pause has taken effect. */
  isResting(): boolean;
  /** Asks it to end, and ends its thread if it has not within this time. */
  stop(patienceMs: number): void;
}

/** After a job this long a thread may hold much memory, which never shrinks, so it is then kept idle only for that long. */
const [LONG_JOB_MS, LINGERING_MS] = [3000, 10_000];

/** V8 would let the space for new objects creep up by 30 MB in each lasting thread, over a thousand jobs. */
export const STEADY = { resourceLimits: { maxYoungGenerationSizeMb: 6 } };

/** The idle threads of all routes, with their engines, where those outlast their routes. */
let lasting: Map<Worker, string> | undefined;
const expiries = new WeakMap<Worker, ReturnType<typeof setTimeout>>();

/** For a thread that makes one route after another. An idle thread does not keep the process alive. */
export function keepEngineThreads(): void {
  lasting ??= new Map();
}

const atWork = new Set<Promise<void>>();

/** Settles once every engine that is at work has ended, and so has left its thread for the next job. */
export function enginesAtRest(): Promise<unknown> {
  return Promise.all(atWork);
}

export class EngineThreads {
  private readonly idle = lasting ?? new Map<Worker, string>();
  private closed = false;

  /** Has a thread load the engine, unless one is waiting already. */
  prepare(engine: string): Worker {
    for (const [worker, loaded] of this.idle) if (loaded === engine) return worker;
    const workerData: WorkerData = { engine, isLasting: lasting !== undefined, assets: embeddedAssets() };
    const worker = new Worker(assetLocation("engine-worker.js"), { execArgv: [], workerData, ...lasting && STEADY });
    // A thread that cannot start fails again, and is reported, when a job needs one.
    worker.on("error", () => this.idle.delete(worker)).unref();
    this.idle.set(worker, engine);
    return worker;
  }

  start(engine: string, job: EngineJob, onReport: (report: Report) => void): Working {
    const worker = this.prepare(engine);
    this.idle.delete(worker);
    clearTimeout(expiries.get(worker));
    const started = performance.now();
    const control = new Int32Array(new SharedArrayBuffer(4 * SLOTS));
    const { port1: outbox, port2: news } = new MessageChannel();
    let ended = false;
    let leave: () => void;
    const work = new Promise<void>((resolve) => leave = resolve);
    atWork.add(work);
    let timer: ReturnType<typeof setTimeout> | undefined;

    const receive = (report: Report): void => {
      if (report.kind !== "ended" && report.kind !== "failed") return onReport(report);
      // A range is refused before the solver is touched, and a batch may meet that in every job.
      end(
        report,
        report.kind === "ended" ? report.outcome.status !== "out-of-memory" : report.failure.blame === "range",
      );
    };
    const onError = (error: Error): void => end({ kind: "failed", failure: failureOf(error) }, false);
    const end = (report: Report, reusable: boolean): void => {
      ended = true;
      clearTimeout(timer);
      outbox.close();
      worker.off("message", receive).off("error", onError).unref();
      if (reusable && (!this.closed || lasting)) this.keep(worker, engine, performance.now() - started);
      else void worker.terminate();
      atWork.delete(work);
      leave();
      onReport(report);
    };
    const order = (next: number): void => {
      if (Atomics.load(control, ORDER) === STOP) return;
      Atomics.store(control, ORDER, next);
      Atomics.notify(control, ORDER);
    };
    const makeRoom = (count: number): void => {
      Atomics.sub(control, UNREAD, count);
      Atomics.notify(control, UNREAD);
    };

    worker.on("message", receive).on("error", onError).ref();
    worker.postMessage({ job, control, news, isCrowded: searchesInProcess() > 1 } satisfies Assignment, [news]);
    return {
      tell(incumbent) {
        if (ended) return;
        outbox.postMessage(incumbent);
        Atomics.add(control, NEWS_COUNT, 1);
      },
      acknowledge: () => makeRoom(1),
      setPaused: (paused) => order(paused ? PAUSE : RUN),
      isResting: () => Atomics.load(control, RESTING) === 1,
      stop(patienceMs) {
        if (ended || timer) return;
        order(STOP);
        makeRoom(2 ** 20);
        timer = setTimeout(
          () => end({ kind: "ended", outcome: { status: "stopped", statistics: {} } }, false),
          patienceMs,
        );
      },
    };
  }

  close(): void {
    this.closed = true;
    if (lasting) return;
    for (const worker of this.idle.keys()) void worker.terminate();
    this.idle.clear();
  }

  private keep(worker: Worker, engine: string, jobMs: number): void {
    this.idle.set(worker, engine);
    if (!lasting || jobMs < LONG_JOB_MS && !expiries.has(worker)) return;
    expiries.set(worker, setTimeout(() => (this.idle.delete(worker), worker.terminate()), LINGERING_MS));
  }
}
