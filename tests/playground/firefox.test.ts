/** A first solve in Firefox. Playwright drives only its own build, so this speaks WebDriver BiDi itself. */
import { afterAll, expect, test } from "bun:test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { findFirst } from "../../src/ts/solvers/programs.ts";
import { startPlayground } from "./support.ts";

const FIREFOX = findFirst(["firefox-esr", "firefox"]);
/** It is to ask nothing of any host but ours. */
const PREFERENCES = {
  "app.normandy.enabled": false,
  "app.update.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.search.update": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.unified": false,
};

/** Runs in the page. */
async function solveFirstExample() {
  const until = async (selector) => {
    while (!document.querySelector(selector)) await new Promise((resolve) => setTimeout(resolve, 50));
  };
  await until("#specification .is-keyword");
  document.getElementById("solve").click();
  await until("#standing:is(.good, .bad, .stopped)");
  if (document.querySelector("#standing.good")) await until("#pictures svg");
  return document.getElementById("results-panel").innerText;
}

const endings = [];
afterAll(async () => {
  for (const end of endings.reverse()) await end();
});

/** Gives the way to send it a command. */
async function startFirefox() {
  const profile = mkdtempSync(join(tmpdir(), "conjure-firefox-"));
  endings.push(() => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
  const lines = Object.entries(PREFERENCES).map((pair) => `user_pref(${pair.map((each) => JSON.stringify(each))});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  // Without the variable, a released Firefox ignores the preference for its settings server.
  const env = { ...process.env, HOME: profile, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1", MOZ_CRASHREPORTER_DISABLE: "1" };
  const words = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0", "about:blank"];
  const child = spawn(FIREFOX, words, { env, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  endings.push(() => (child.kill(), exited));
  const address = await new Promise((resolve, reject) => {
    let said = "";
    child.stderr.on("data", (piece) => /ws:\S+\n/.test(said += piece) && resolve(/ws:\S+/.exec(said)[0]));
    exited.then(() => reject(new Error(said)));
  });
  const socket = new WebSocket(`${address}/session`);
  await once(socket, "open");
  endings.push(() => socket.close());
  return async (method, params) => {
    socket.send(JSON.stringify({ id: 1, method, params }));
    const { result, message } = JSON.parse((await once(socket, "message"))[0].data);
    if (!result) throw new Error(message);
    return result;
  };
}

test.skipIf(!FIREFOX)("Firefox solves the first example (skipped where it is not installed)", async () => {
  const { child, url } = await startPlayground([]);
  endings.push(() => child.kill());
  const send = await startFirefox();
  await send("session.new", { capabilities: {} });
  const { context } = await send("browsingContext.create", { type: "tab" });
  await send("browsingContext.navigate", { context, url, wait: "complete" });
  const expression = `(${solveFirstExample})()`;
  const { result } = await send("script.evaluate", { expression, target: { context }, awaitPromise: true });
  expect(result?.value).toMatch(/^Found 1 solution[^]*MonTueWed/);
});
