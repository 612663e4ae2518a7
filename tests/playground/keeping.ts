/** In the browser: drafts, files and links lose nothing. */
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../build/files.ts";
import { downloaded, editor, hosts, newProfile, openFiles, sees, visit, write } from "./session.ts";

const STORED = JSON.parse(readFileSync(join(ROOT, "tests/fixtures/playground/stored.json"), "utf8"));
const DRAFTS = '#menu optgroup[label="Your drafts"] option';

const draftCount = (page, count) =>
  page.waitForFunction(([all, count]) => document.querySelectorAll(all).length === count, [DRAFTS, count]);

async function choose(page, title) {
  await page.selectOption("#menu", await page.locator(DRAFTS).filter({ hasText: title }).getAttribute("value"));
}

test("two tabs on one draft keep both texts, and the stale one deletes only its own", async () => {
  const first = await visit();
  await write(first, "find old : bool");
  await draftCount(first, 1);
  const second = await visit(hosts.served, first.context());
  await sees(second, "#specification", "find old");
  await write(first, "find newer : bool");
  await sees(second, "#notice", "Another tab has changed");
  await draftCount(first, 2);
  second.once("dialog", (dialog) => dialog.accept());
  await second.click("#discard");
  await draftCount(first, 1);
  await choose(second, "roster");
  await sees(second, "#specification", "find newer");

  // Neither hears of the other's save before its own.
  await Promise.all([write(first, "find left : bool"), write(second, "find right : bool")]);
  await draftCount(first, 2);
  await Promise.all([first.reload(), second.reload()]);
  await sees(first, "#specification", "find left");
  await sees(second, "#specification", "find right");
  second.once("dialog", (dialog) => dialog.accept("Plan B"));
  await second.click("#rename");
  await sees(first, DRAFTS, "Plan B");
  await draftCount(first, 2);
});

test("files are kept from the moment that they are opened, however large, and keep their names", async () => {
  const page = await visit();
  // More than localStorage holds.
  const data = `letting n be 3\n${`$ ${"long ".repeat(200)}\n`.repeat(6000)}`;
  const said = await openFiles(page, {
    "week.txt": "letting n be 2 + 2",
    "spec.essence": "given n : int find x : int(n..n)",
    "other.essence": "find y : bool",
    "notes.md": "Not Essence",
  });
  expect(said).toBe(
    "Opened week.txt as the data and spec.essence as the specification. " +
      "other.essence was not opened: spec.essence is the specification already. " +
      "notes.md was not opened: it is not a specification, data or a solution.",
  );
  await openFiles(page, { "data.param": data });
  expect(await openFiles(page, { "next.essence": "given n : int find z : int(1..n)" })).toContain("data.param stays");
  await page.reload();
  await sees(page, "#specification", "find z");
  const { name, text } = await downloaded(page, "#save-parameters");
  expect([name, text === data]).toEqual(["data.param", true]);
  await choose(page, "week.txt");
  await sees(page, "#parameters", "2 + 2");
  await page.click("#solve");
  await sees(page, "#solution-text", "letting x be 4");
});

test("links and drafts of every version open whole, and a link is kept unedited", async () => {
  const localStorage = Object.entries(STORED.drafts).map(([name, record]) => ({ name, value: JSON.stringify(record) }));
  const origins = [{ origin: new URL(hosts.served).origin, localStorage }];
  const page = await visit(hosts.served + STORED.link, await newProfile({ storageState: { cookies: [], origins } }));
  await sees(page, "#specification", "find linked");
  await sees(page, "#parameters", "letting n be 5");
  for (const { title, specification, parameters } of Object.values(STORED.drafts)) {
    await choose(page, title);
    await sees(page, "#specification", specification);
    expect(await editor(page, "parameters").textContent()).toBe(parameters);
    await editor(page, "specification").press("End");
    await page.keyboard.type(" $ edited");
  }
  await page.goto(hosts.served + STORED.link);
  await sees(page, "#specification", "find linked");
  await choose(page, "Version 1");
  await sees(page, "#specification", "$ edited");
  await draftCount(page, 3);
});
