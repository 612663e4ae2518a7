/** One Chromium and two servers for all the tests of the page, and the ways in which they use it. */
import { afterAll, afterEach, beforeAll, expect } from "bun:test";
import { Buffer } from "node:buffer";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { writeSite } from "../../build/playground.ts";
import { ISOLATION } from "../../src/ts/playground/site.ts";
import { findFirst } from "../../src/ts/solvers/programs.ts";
import { startPlayground } from "./support.ts";

export const CHROMIUM = findFirst(["google-chrome", "chromium"]);
export const CONFLICT = "find x, y, z : int(1..9)\nsuch that\n  x < y,\n  z > 2,\n  y < x";
/**
 * `served` is `conjure playground`. `plain` is like GitHub Pages: below a path, with no headers for shared memory.
 * `phone` has the headers, and its engines are refused large memories.
 */
export const hosts = { served: "", plain: "", phone: "", isPlainDown: false };
/** Errors in the page, and requests to anywhere else. A test that expects some takes them out. */
export const faults = [];

const TYPES = { html: "text/html", js: "text/javascript", css: "text/css", svg: "image/svg+xml" };
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** Runs in an engine's worker, and allows it 256 MB of shared memory. */
function refuseLargeMemory() {
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct(Memory, [limits]) {
      if (!limits.shared || limits.maximum <= 4096) return new Memory(limits);
      new BroadcastChannel("refused").postMessage(limits.maximum);
      throw new RangeError("could not allocate memory");
    },
  });
}

let browser;

export function useChromium() {
  let folder, served;
  const plainHost = createServer(({ url, socket }, reply) => {
    if (hosts.isPlainDown) return void socket.destroy();
    const name = url.replace(/^\/(project|phone)\//, "") || "index.html";
    if (name.includes("/") || !existsSync(join(folder, name))) return void reply.writeHead(404).end();
    const [isPhone, type] = [url.startsWith("/phone/"), TYPES[name.split(".").at(-1)] ?? "application/octet-stream"];
    reply.writeHead(200, { "Content-Type": type, ...isPhone && ISOLATION });
    if (isPhone && name === "engine-worker.js") reply.write(`(${refuseLargeMemory})();`);
    reply.end(readFileSync(join(folder, name)));
  });

  beforeAll(async () => {
    const { chromium } = await import("playwright-core");
    const chromiumSandbox = process.getuid?.() !== 0;
    browser = await chromium.launch({ executablePath: CHROMIUM, chromiumSandbox, args: OFFLINE });
    served = await startPlayground([]);
    writeSite(folder = mkdtempSync(join(tmpdir(), "conjure-site-")));
    await new Promise((resolve) => plainHost.listen(0, "127.0.0.1", resolve));
    const origin = `http://127.0.0.1:${plainHost.address().port}`;
    Object.assign(hosts, { served: served.url, plain: `${origin}/project/`, phone: `${origin}/phone/` });
  });

  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    hosts.isPlainDown = false;
    expect(faults.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    served?.child.kill();
    plainHost.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
  });
}

/** A browser profile of its own, with nothing stored. */
export async function newProfile(options = {}) {
  const context = await browser.newContext(options);
  // Most of the minute that a test has, since a busy machine is slow to compile the solvers.
  context.setDefaultTimeout(55_000);
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (thrown) => faults.push(String(thrown.error())));
  context.on("request", (request) => /^(blob:)?http:..127.0.0.1:/.test(request.url()) || faults.push(request.url()));
  return context;
}

/** Opens a tab, in a new profile unless one is given. */
export async function visit(url = hosts.served, profile = undefined) {
  const page = await (profile ?? await newProfile()).newPage();
  await page.goto(url);
  await page.locator("#menu option").first().waitFor({ state: "attached" });
  return page;
}

export const editor = (page, part) => page.locator(`#${part} .cm-content`);
export const sees = (page, selector, text) =>
  page.locator(selector).filter({ hasText: text }).first().waitFor({ state: "attached" });

export async function write(page, specification, parameters = "") {
  for (const [part, text] of Object.entries({ parameters, specification })) {
    await editor(page, part).focus();
    await page.keyboard.press("ControlOrMeta+a");
    await (text ? page.keyboard.insertText(text) : page.keyboard.press("Delete"));
  }
}

/** Takes contents by name, and waits until the page has said what it did with them. */
export async function openFiles(page, files) {
  await page.evaluate(`document.getElementById("notice").replaceChildren()`);
  const inputs = Object.entries(files).map(([name, data]) => ({ name, mimeType: "", buffer: Buffer.from(data) }));
  await page.setInputFiles("#files", inputs);
  await sees(page, "#notice", /opened/i);
  return await page.textContent("#notice");
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  const bytes = readFileSync(await download.path());
  return { name: download.suggestedFilename(), bytes, text: String(bytes) };
}
