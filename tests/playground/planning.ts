/** In the browser: from tables to a plan, its score, and back. */
import { expect, test } from "bun:test";
import { downloaded, editor, openFiles, sees, visit } from "./session.ts";

const PACKING = `given Item new type enum
given weight, worth : function (total) Item --> int(1..)
given limit : int
find taken : function (total) Item --> bool
such that
    $ Not too heavy
    (sum i : Item . weight(i) * toInt(taken(i))) <= limit
maximising sum i : Item . worth(i) * toInt(taken(i))`;

test("tables are opened as data, whole or in part, and a plan is scored and changed", async () => {
  const page = await visit();
  const items = "Item;weight;worth\ntent;5;9\nstove;3;4\nrope;2;3\n";
  const files = { "trip.essence": PACKING, "items.csv": items, "limits.csv": "name,value\nlimit,7\n" };
  expect(await openFiles(page, files)).toBe(
    "Opened trip.essence as the specification and items.csv, limits.csv as the data.",
  );
  const before = await editor(page, "parameters").innerText();
  const workbook = await downloaded(page, "#save-data-workbook");
  expect(workbook.name).toBe("items.xlsx");

  await openFiles(page, { "items.csv": items.replace("5", "5,5").replace(";4", ";many") });
  await sees(page, "#report", /row 2, column B[^]*row 3, column C/);
  expect(await editor(page, "parameters").innerText()).toBe(before);
  expect(await openFiles(page, { "more.csv": "name,value\nlimit,8\n" })).toContain(
    "The tables give limit, and the rest",
  );
  await page.selectOption("#solver", "chuffed");
  await page.click("#solve");
  await sees(page, "#status", "Optimal: objective 13");
  await sees(page, "#position", "13");
  const plan = await downloaded(page, "#save-solution-workbook");
  expect(plan.name).toBe("trip-more.solution.xlsx");

  await openFiles(page, { [workbook.name]: workbook.bytes });
  await sees(page, "#parameters", /"limit": 7/);
  await openFiles(page, { [plan.name]: plan.bytes });
  await sees(page, "#verdict", "1 broken constraint, objective 13");
  await sees(page, "#account", /Line 7Not too heavy.*limit = 7/);
  expect(await page.locator("#pictures .broken").count()).toBe(3);
  await page.click("#fewest-changes");
  await sees(page, "#status", "The nearest solutions have 1 change, and of those the best has objective 9");
  await sees(page, "#position", "9");
  await page.click("#go-on");
  await sees(page, "#status", "Optimal: objective 12");
  await page.click("#verdict");
  await sees(page, "#account", /9 with i = tent3 with i = rope.*1 change from the start/);

  // A run that fails leaves the plan on show.
  await editor(page, "specification").press("ControlOrMeta+End");
  await page.keyboard.insertText(" + nothing");
  await page.click("#go-on");
  await sees(page, "#status", "cannot be solved");
  await sees(page, "#position", "12");
  await page.locator("#solution").waitFor();
});
