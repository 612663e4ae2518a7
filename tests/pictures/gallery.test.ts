/** Every example of the gallery solves, has a picture, and is on its page. */
import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../build/files.ts";
import { GALLERY, solveExample } from "../../scripts/gallery.ts";

const OPTIMA = {
  "deliveries": 78n,
  "job-shop": 205n,
  "map": 4n,
  "network": 921n,
  "packing": 5n,
  "project": 20n,
  "seating": 6n,
  "time-windows": 148n,
  "tour": 812n,
};
const CHARTED = ["job-shop", "project", "time-windows"];
const page = readFileSync(join(ROOT, "docs/gallery.md"), "utf8");

test.each(GALLERY)("%s", async (name) => {
  const { solution, figures } = await solveExample(name);
  expect(solution.objective?.[0]).toBe(OPTIMA[name]);
  expect(figures.filter(({ drawing }) => !drawing)).toEqual([]);
  expect(figures[0].name === "Schedule" || / along /.test(figures[0].name)).toBe(CHARTED.includes(name));
  expect(page).toContain(`(pictures/${name}.svg)`);
  expect(existsSync(join(ROOT, `docs/pictures/${name}.svg`))).toBe(true);
});
