/** Runs embedded solvers in worker threads, and keeps each thread, with its compiled code, for the next job. */
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { assetLocation } from "../../assets.ts";
import type { Exit, Running } from "../process.ts";
import { Pipe } from "./pipe.ts";
import type { WorkerJob, WorkerReply } from "./worker.ts";

export class SolverThreads {
  private readonly idle = new Set<Worker>();

  /** Has a thread compile the solvers, unless one is waiting already. */
  prepare(): void {
    if (this.idle.size > 0) return;
    const workerData = String(assetLocation("minizinc.wasm"));
    // bun-ignore TS100082
    const worker = new Worker(assetLocation("solver-worker.cjs"), { execArgv: [], workerData });
    // A thread that cannot start fails again, and is reported, when a job needs one.
    worker.on("error", () => this.idle.delete(worker));
    this.park(worker);
  }

  run(args: readonly string[], flatZinc: Uint8Array, signal?: AbortSignal): Running {
    this.prepare();
    const [worker] = this.idle;
    this.idle.delete(worker);
    const pipe = new Pipe();
    let exit: Exit | undefined;
    let wake = (): void => {};

    const end = (result: Exit, reusable: boolean): void => {
      if (exit) return;
      exit = result;
      signal?.removeEventListener("abort", kill);
      worker.off("message", onReply).off("error", onError);
      if (reusable) this.park(worker);
      else discard(worker);
      wake();
    };
    const kill = (): void => end({ code: "SIGKILL", errors: "" }, false);
    const onReply = (reply: WorkerReply): void => reply === "output" ? wake() : end(reply, true);
    const onError = (error: Error): void => end({ code: 1, errors: String(error) }, false);

    async function* output(): AsyncGenerator<Uint8Array> {
      for (let bytes = pipe.read(); bytes.length > 0 || !exit; bytes = pipe.read()) {
        if (bytes.length === 0) {
          await new Promise<void>((resolve) => wake = resolve);
          continue;
        }
        yield bytes;
        // Without this a solver that keeps the pipe full would starve timers and signal handlers.
        await setImmediate();
      }
    }

    worker.on("message", onReply).on("error", onError).ref();
    signal?.addEventListener("abort", kill);
    worker.postMessage({ args, flatZinc, pipe: pipe.memory } satisfies WorkerJob);
    return { output: output(), exit: () => Promise.resolve(exit!), kill };
  }

  close(): void {
    for (const worker of this.idle) discard(worker);
    this.idle.clear();
  }

  private park(worker: Worker): void {
    worker.unref();
    this.idle.add(worker);
  }
}

function discard(worker: Worker): void {
  worker.unref();
  void worker.terminate();
}
