/** The library's worker outside a browser. The build bundles it into the asset `library-worker.js`. */
import { parentPort } from "node:worker_threads";
import { keepEngineThreads } from "../solvers/engines/threads.ts";
import { serveLibrary } from "./server.ts";

keepEngineThreads();
parentPort!.on("message", serveLibrary((news) => parentPort!.postMessage(news)));
