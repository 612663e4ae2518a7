/** In place of `remote/thread.ts`. No worker keeps a page open, and a page has no environment. */
import type { News, Thread } from "../../remote/messages.ts";
import { workerFailure } from "../calls.ts";

export function startThread(onNews: (news: News) => void, onFailure: (error: Error) => void): Thread {
  const worker = new Worker(new URL("./library-worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => onNews(data);
  worker.onerror = (event) => onFailure(workerFailure(event));
  return {
    post: (order) => worker.postMessage(order),
    hold() {},
    isOutdated: () => false,
    end: () => worker.terminate(),
  };
}
