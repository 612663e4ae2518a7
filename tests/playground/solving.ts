/** In the browser: solving, stopping, explaining and paging. */
import { expect, test } from "bun:test";
import { CONFLICT, editor, hosts, sees, visit, write } from "./session.ts";

const PICK = "given n : int(1..)\nfind picked : set (size 3) of int(1..n)\nmaximising sum i in pickd . i";
/** Improves at once, and would take days to prove. */
const RULER = `find marks : set (size 16) of int(0..400)
such that forAll {a, b} subsetEq marks . forAll {c, d} subsetEq marks . (a, b) != (c, d) -> b - a != d - c
minimising max(marks)`;

async function solveAndStop(page) {
  await write(page, RULER);
  await page.click("#solve");
  await page.locator("#plot circle").first().waitFor();
  await page.click("#stop");
  await sees(page, "#status", /^Stopped: best objective \d+, not proven optimal/);
}

test("an error is fixed, and the problem solved with a chosen representation", async () => {
  const page = await visit();
  await write(page, PICK, "letting n be 7");
  await page.getByRole("button", { name: "Change to picked" }).click();
  await page.locator("#mistakes").waitFor({ state: "hidden" });
  await page.locator("#specification .is-find").last().hover();
  await sees(page, ".cm-tooltip", "set of int");
  await editor(page, "specification").press("ControlOrMeta+End");
  await page.keyboard.type(" + |pi");
  await sees(page, ".cm-tooltip-autocomplete li", "picked");
  await page.keyboard.type("cked|");
  await page.click("#model-tab");
  await sees(page, "#model", "picked_Explicit");
  await page.getByLabel("Occurrence", { exact: true }).check();
  await sees(page, "#model", "picked_Occurrence");
  await page.selectOption("#solver", "cp-sat");
  await page.keyboard.press("Control+Enter");
  await sees(page, "#status", "Optimal: objective 27");
  await sees(page, "#pictures svg", "567");
});

test("a long run is stopped, and a conflict explained", async () => {
  const page = await visit();
  await solveAndStop(page);
  await write(page, CONFLICT);
  await page.click("#solve");
  await sees(page, "#report", "These 2 cannot all hold");
  expect(await page.locator("#specification .in-conflict").allTextContents()).toEqual(["x < y", "y < x"]);
});

test("work survives a reload and travels in a link, where its text stays text", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const text = `letting T be new type enum {"${name}"} find "<b>s" : set (size 1) of T`;
  const page = await visit();
  await write(page, text);
  await page.reload();
  await sees(page, "#specification", text);
  await page.click("#share");
  await page.waitForURL(/#v1=/);
  const other = await visit(page.url());
  expect(await editor(other, "specification").textContent()).toBe(text);
  await other.click("#solve");
  await sees(other, "#pictures", "<img src=x");
  expect(await other.locator("main img[src], #pictures b").count()).toBe(0);
  await other.goto(page.url().slice(0, -20));
  await sees(other, "#notice", "cannot be opened");
  expect(await editor(other, "specification").textContent()).toBe(text);
});

test("on a static host without shared memory, it does without CP-SAT and says so", async () => {
  const page = await visit(hosts.plain);
  await sees(page, "#limitation", "CP-SAT needs shared memory");
  await solveAndStop(page);
});
