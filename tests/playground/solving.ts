/** In the browser: solving, stopping, explaining and paging. */
import { expect, test } from "bun:test";
import { CONFLICT, downloaded, editor, hosts, sees, visit, write } from "./session.ts";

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

test("an error is fixed, and the problem solved with a chosen representation and a phone's memory", async () => {
  const page = await visit(hosts.phone);
  await page.evaluate(
    `refused = new Set(); new BroadcastChannel("refused").onmessage = ({ data }) => refused.add(data)`,
  );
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
  expect(await page.evaluate("[...refused]")).toEqual([32768, 16384, 8192]);
});

test("a long run is stopped, and its best solution outlives a reload", async () => {
  const page = await visit();
  await solveAndStop(page);
  const [best] = /objective \d+/.exec(await page.textContent("#status"));
  await page.reload();
  await sees(page, "#kept", best);
  await page.click("#show-kept");
  await sees(page, "#position .badge", best.split(" ")[1]);
});

test("a conflict is shown as it narrows, and what follows is about the text as it is now", async () => {
  const page = await visit();
  await write(page, CONFLICT.replace("z > 2", "forAll i : int(1..8) . z != i"));
  await page.evaluate(() => {
    const [status, report] = ["status", "report"].map((id) => document.getElementById(id));
    globalThis.steps = [];
    new MutationObserver(() => {
      const left = /(\d+) left/.exec(status.textContent);
      if (left) globalThis.steps.push([Number(left[1]), report.querySelectorAll("li").length]);
    }).observe(status, { childList: true });
  });
  await page.click("#solve");
  await sees(page, "#report", "These 2 cannot all hold");
  expect(await page.evaluate("steps")).toEqual([[3, 3], [2, 2]]);
  expect(await page.locator("#specification .in-conflict").allTextContents()).toEqual(["x < y", "y < x"]);

  const relax = page.getByRole("button", { name: "What is least to give up?" });
  await relax.evaluate((button) => (button.click(), document.getElementById("stop").click()));
  await sees(page, "#status", "Stopped before it was known what to give up");
  await sees(page, "#report", "These 2 cannot all hold");

  await editor(page, "specification").press("ControlOrMeta+Home");
  await page.keyboard.insertText("find w : bool such that w, !w\n");
  await page.locator("#report").getByRole("button", { name: "Line 6" }).click();
  expect(await page.evaluate("String(getSelection())")).toBe("y < x");
  await relax.click();
  await sees(page, "#report", "Give up these 2");
});

test("all solutions can be paged through and downloaded", async () => {
  const page = await visit();
  await write(page, "find x : int(1..1200)");
  await page.selectOption("#wanted", "all");
  await page.selectOption("#solver", "gecode");
  await page.click("#solve");
  await sees(page, "#status", "Found 1200 solutions, and there are no more");
  await page.click("#first");
  await sees(page, "#position", "Solution 1 of 1200");
  await page.fill("#number", "700");
  await page.keyboard.press("Enter");
  await sees(page, "#position", "Solution 700 of 1200");
  const { text } = await downloaded(page, "#save-solutions");
  expect(new Set(text.match(/letting x be \d+/g)).size).toBe(1200);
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
