/** `conjure report`. */
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const STORED = readFileSync(new URL("../fixtures/run/stats-1.json", import.meta.url), "utf8");
const stats = (changes: object): string => JSON.stringify({ ...JSON.parse(STORED), ...changes });
const ODD = '=SUM(1,2) <b id="x">&\x1b.param';

const results = () =>
  workspace({
    "out/model000001-small.stats.json": STORED,
    "out/model000001-odd.stats.json": stats({ essenceParams: [ODD], totalTime: 3 }),
    "out/model000002-small.stats.json": stats({ model: "model000002.eprime", status: "TimeOut" }),
    "old/model000007-big.stats.json":
      '{"status": "OK", "totalTime": 2, "solver": "minion", "essenceParams": ["big.param"]}',
    "old/cut.stats.json": '{"status": "O',
  });

test("the table has each run, and totals by model and solver", () => {
  const output = results().ok("report out");
  expect(output).toMatch(/^model000001 +small.param +gecode \(native\) +OK +0.250 +1 +-12 +17$/m);
  expect(output).toContain("model000001, gecode (native): 2 of 2 finished, in 3.250 s");
  expect(output).toContain("model000002, gecode (native): 0 of 1 finished");
  expect(output).not.toContain("\x1b");
});

test("statistics without our own fields are read, and unreadable ones are left out", () => {
  const { stdout, stderr } = results().run("report old --format=json");
  expect(JSON.parse(stdout).runs).toMatchObject([{ model: "model000007", solver: "minion", seconds: 2, nodes: null }]);
  expect(stderr).toContain("cut.stats.json");
});

test("a file's name stays text in CSV", () => {
  const output = results().ok("report out --format=csv");
  expect(output).toContain(`model000001,"'=SUM(1,2) <b id=""x"">&\x1b.param",gecode (native),OK,3.000,1,-12,17,`);
});

test("the page has a line for each model and solver that finished a run, and a file's name stays text", () => {
  const here = results();
  here.ok("report out old --format=html --out=report.html");
  const page = here.read("report.html");
  expect(page.match(/<polyline/g)).toHaveLength(2);
  expect(page).toContain("&#60;b id=&#34;x&#34;&#62;&#38;");
  expect(page).not.toMatch(/<b id|<script|NaN|https?:/);
});

test("a directory without statistics is refused", () => {
  expect(results().refused("report .")).toContain("no .stats.json files");
});
