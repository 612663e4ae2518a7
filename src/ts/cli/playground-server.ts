/** Serves the playground to this machine alone. A request can only name an entry of a table, never a path. */
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { gunzipSync } from "node:zlib";
import { readAsset } from "../assets.ts";
import { ISOLATION, type Site } from "../playground/site.ts";
import type { Contents, Work } from "../playground/work.ts";

type Files = ReadonlyMap<string, () => string | Uint8Array>;

const LOOPBACK = "127.0.0.1";
/** A site elsewhere can point a name of its own at this machine, and would then be able to read the user's files. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  css: "text/css; charset=utf-8",
  html: "text/html; charset=utf-8",
  js: "text/javascript; charset=utf-8",
  json: "application/json",
  svg: "image/svg+xml",
  wasm: "application/wasm",
};

function filesOf(opened: () => Work | undefined): Files {
  const { texts, assets }: Site = JSON.parse(String(gunzipSync(readAsset("playground.site"))));
  const contents: Contents = JSON.parse(new Map(texts).get("contents.json")!);
  return new Map<string, () => string | Uint8Array>([
    ...texts.map(([name, text]) => [name, () => text] as const),
    ...assets.map((name) => [name, () => readAsset(name)] as const),
    ["contents.json", () => JSON.stringify({ ...contents, opened: opened() })],
  ]);
}

function answer(
  files: Files,
  version: string,
  { method, url = "", headers }: IncomingMessage,
  reply: ServerResponse,
): void {
  const refuse = (status: number, why: string, more = {}): void =>
    void reply.writeHead(status, { "Content-Type": "text/plain", ...more }).end(`${why}\n`);
  if (!OWN_HOST.test(headers.host ?? "")) return refuse(403, "The playground answers only as localhost.");
  if (method !== "GET" && method !== "HEAD") return refuse(405, "The playground is read-only.", { Allow: "GET, HEAD" });
  const name = url.split("?")[0].slice(1) || "index.html";
  const read = files.get(name);
  if (!read) return refuse(404, "The playground has no such file.");
  const common = {
    ...ISOLATION,
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
    ...name === "contents.json" ? {} : { ETag: version },
  };
  if (common.ETag && headers["if-none-match"] === version) return void reply.writeHead(304, common).end();
  reply.writeHead(200, { ...common, "Content-Type": TYPES[name.split(".").at(-1)!] ?? "application/octet-stream" });
  reply.end(method === "GET" ? read() : undefined);
}

/** `opened` is asked at each load of the page. Rejects with the system's error if the port cannot be had. */
export function servePlayground(
  port: number,
  opened: () => Work | undefined,
): Promise<{ server: Server; url: string }> {
  const [files, version] = [filesOf(opened), `"${Date.now()}"`];
  const server = createServer((request, reply) => answer(files, version, request, reply));
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, LOOPBACK, () => {
      resolve({ server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` });
    });
  });
}
