/** In the browser: the editors, and the page on a phone and without its server. */
import { expect, test } from "bun:test";
import { editor, faults, hosts, newProfile, sees, visit, write } from "./session.ts";

const selected = (page) => page.evaluate("String(getSelection())");

test("fixes, F8, Format and Tab leave the cursor where typing goes on", async () => {
  const page = await visit();
  await write(page, "given a, b : int\nfind total : int(a..b)", "letting a be 1");
  await page.getByRole("button", { name: "Add letting b be" }).click();
  await page.keyboard.type("7");
  expect(await editor(page, "parameters").innerText()).toMatch(/^letting a be 1\nletting b be 7\s*$/);

  await write(page, "given a : int\nfind total : int(1..a)\nsuch that totl > 1", "letting a be true");
  await sees(page, "#mistakes", "Data, line 1");
  await sees(page, "#mistakes", "totl");
  const visited = [];
  for (const key of ["F8", "F8", "F8", "Shift+F8"]) {
    await page.keyboard.press(key);
    visited.push(await selected(page));
  }
  expect(visited).toEqual(["true", "totl", "true", "totl"]);
  await page.click("#format-specification");
  await sees(page, "#notice", "until the mistake on line 3 is mended");

  await page.keyboard.type("tot");
  await sees(page, ".cm-tooltip-autocomplete li", "total");
  await page.keyboard.press("Tab");
  await sees(page, "#specification", "such that total > 1");
});

test("on a phone Solve is on the first screen, and a Gantt chart scrolls at full size", async () => {
  const page = await visit(hosts.served, await newProfile({ viewport: { width: 375, height: 667 } }));
  const { y, height } = await page.locator("#solve").boundingBox();
  expect(y + height).toBeLessThanOrEqual(667);
  await page.selectOption("#menu", { label: "A job shop" });
  await sees(page, "#specification", "disjunctive");
  await page.selectOption("#solver", "chuffed");
  await page.click("#solve");
  await sees(page, "#pictures figure", /^Schedule.*205.*saw.*lathe/);
  expect(await page.locator("#pictures svg").first().evaluate((svg) => svg.getScreenCTM().a)).toBe(1);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
});

test("a server that has gone is not blamed on the problem", async () => {
  const page = await visit(hosts.plain);
  await page.locator("#specification .is-keyword").first().waitFor();
  hosts.isPlainDown = true;
  await page.click("#solve");
  await sees(page, "#status", "server cannot be reached");
  hosts.isPlainDown = false;
  await page.selectOption("#solver", "chuffed");
  await page.click("#solve");
  await sees(page, "#status", "Found 1 solution");
  expect(faults.splice(0).filter((fault) => !fault.includes("Failed to load resource"))).toEqual([]);
});
