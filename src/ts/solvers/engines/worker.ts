/** The thread in which an engine runs. The build bundles it, with every engine, into the asset `engine-worker.js`. */
import { getPriority, setPriority } from "node:os";
import process from "node:process";
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { useEmbeddedAssets } from "../../assets.ts";
import type { Incumbent } from "../route.ts";
import type { Link } from "./engine.ts";
import { ENGINE_MODULES } from "./modules.ts";
import {
  type Assignment,
  failureOf,
  NEWS_COUNT,
  ORDER,
  PAUSE,
  type Report,
  RESTING,
  STOP,
  UNREAD,
  type WorkerData,
} from "./protocol.ts";

const MOST_UNREAD = 256;
/** A third of the usual share of a core. With much less, an engine that holds a lock keeps the caller waiting for that. */
const NICENESS = 5;

/**
 * A dozen engines that are setting up cannot be paused, and would keep the caller's event loop waiting for a core. Only
 * Linux takes this call to mean one thread.
 */
function giveWay(): void {
  try {
    if (process.platform === "linux" && getPriority() < NICENESS) setPriority(NICENESS);
  } catch {
    // A sandbox may forbid it, and the search is as good without.
  }
}

function send(report: Report): void {
  parentPort!.postMessage(report);
}

function linkFor({ control, news }: Assignment): Link {
  let received = 0;
  let paused = 0;
  return {
    searching: () => send({ kind: "searching" }),
    bound: (value, isOnlyRange) => send({ kind: "bound", value, isOnlyRange }),
    note: (message) => send({ kind: "note", message }),
    now: () => performance.now() - paused,
    solution(form, bytes) {
      // A view would be sent with the whole of the memory that it lies in.
      send({ kind: "solution", form, bytes: bytes.length < bytes.buffer.byteLength ? new Uint8Array(bytes) : bytes });
      Atomics.add(control, UNREAD, 1);
      for (let unread; (unread = Atomics.load(control, UNREAD)) >= MOST_UNREAD;) Atomics.wait(control, UNREAD, unread);
    },
    news() {
      let latest: Incumbent | undefined;
      for (let next; received < Atomics.load(control, NEWS_COUNT) && (next = receiveMessageOnPort(news)); received++) {
        latest = next.message;
      }
      return latest;
    },
    proceed() {
      while (Atomics.load(control, ORDER) === PAUSE) {
        const start = performance.now();
        Atomics.store(control, RESTING, 1);
        Atomics.wait(control, ORDER, PAUSE);
        Atomics.store(control, RESTING, 0);
        paused += performance.now() - start;
      }
      return Atomics.load(control, ORDER) !== STOP;
    },
  };
}

const { engine, isLasting, assets } = workerData as WorkerData;
const locations = Object.entries(assets.paths).map(([name, at]) => [name, /^file:/.test(at) ? new URL(at) : at]);
useEmbeddedAssets(Object.fromEntries(locations), assets.precompiled);
const loading = ENGINE_MODULES[engine]().then(async (module) => (await module.prepare?.(isLasting), module));
// The job reports it.
loading.catch(() => {});

parentPort!.on("message", async (assignment: Assignment) => {
  if (assignment.isCrowded) giveWay();
  try {
    const { run } = await loading;
    send({ kind: "loaded" });
    send({ kind: "ended", outcome: await run(assignment.job, linkFor(assignment)) });
  } catch (error) {
    send({ kind: "failed", failure: failureOf(error) });
  } finally {
    assignment.news.close();
  }
});
