/** The worker in which a page's `solve` or `explain` runs, core and all. It starts the engines' workers in turn. */
import { serveLibrary } from "../remote/server.ts";

const obey = serveLibrary((news) => postMessage(news));
addEventListener("message", ({ data }) => obey(data));
