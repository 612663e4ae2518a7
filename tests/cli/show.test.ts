/** `conjure show` reads no more of the parameters than its pictures need. */
import { expect, test } from "bun:test";
import process from "node:process";
import { CONJURE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();

test("a million numbers among the parameters cost little memory, and a given type keeps its order", () => {
  const row = `[${Array.from({ length: 1000 }, (_, i) => i).join(",")}]`;
  const here = workspace({
    "x.essence": "given T new type enum\ngiven d : matrix indexed by [int(1..1000), int(1..1000)] of int\n" +
      "find r : relation of (T * int(1..2))",
    "x.param": `letting T be new type enum {zebra, ant}\nletting d be [${Array(1000).fill(row).join(",\n")}]`,
    "x.solution": "letting r be relation((ant, 1), (zebra, 2))",
  });
  const words = [CONJURE, "show", "x.essence", "x.param", "x.solution"];
  const { exitCode, resourceUsage } = Bun.spawnSync(words, { cwd: here.directory });
  expect(exitCode).toBe(0);
  expect(here.read("x.solution.svg")).toMatch(/>zebra<[^]*>ant</);
  const megabytes = resourceUsage.maxRSS / (resourceUsage.maxRSS > 2 ** 24 ? 2 ** 20 : 2 ** 10);
  if (process.platform === "linux") expect(megabytes).toBeLessThan(400);
});
