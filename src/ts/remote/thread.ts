/** Starts the library's worker. A browser has `browser/platform/thread.ts` in its place. */
import process from "node:process";
import { Worker } from "node:worker_threads";
import { assetLocation } from "../assets.ts";
import { STEADY } from "../solvers/engines/threads.ts";
import type { News, Thread } from "./messages.ts";

export function startThread(onNews: (news: News) => void, onFailure: (error: Error) => void): Thread {
  const env = { ...process.env };
  const worker = new Worker(assetLocation("library-worker.js"), { execArgv: [], env, ...STEADY });
  worker.on("message", onNews).on("error", onFailure);
  worker.on("exit", (code) => onFailure(new Error(`the library's worker ended with code ${code}`))).unref();
  return {
    post: (order) => worker.postMessage(order),
    hold: (isHeld) => isHeld ? worker.ref() : worker.unref(),
    isOutdated: () => Object.keys({ ...env, ...process.env }).some((name) => process.env[name] !== env[name]),
    end: () => void worker.terminate(),
  };
}
