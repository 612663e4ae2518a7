/** The thread in which an embedded solver runs. The build bundles it into the asset `solver-worker.cjs`. */
import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { type Ending, prepareRun, type Run } from "./minizinc.ts";
import { Pipe } from "./pipe.ts";

export interface WorkerJob {
  readonly args: readonly string[];
  readonly flatZinc: Uint8Array;
  readonly pipe: SharedArrayBuffer;
}

export type WorkerReply = "output" | Ending;

const module = new WebAssembly.Module(readFileSync(workerData.startsWith("file:") ? new URL(workerData) : workerData));
const reply = (message: WorkerReply): void => parentPort!.postMessage(message);
let prepared: Promise<Run> | undefined = prepareRun(module);

parentPort!.on("message", async (job: WorkerJob) => {
  const run = await (prepared ?? prepareRun(module));
  prepared = undefined;
  const pipe = new Pipe(job.pipe);
  reply(run(job.args, job.flatZinc, (bytes) => pipe.write(bytes, () => reply("output"))));
});
