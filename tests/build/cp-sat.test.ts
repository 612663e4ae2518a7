import { expect, test } from "bun:test";
import { brokenAssumption, type Heard, solveKnapsack } from "../../build/cp-sat-check.ts";
import { readAsset } from "../../src/ts/assets.ts";

test("the build's check of CP-SAT notices wrong solutions, wrong bounds and a changed log", () => {
  const heard = solveKnapsack(readAsset("cp-sat.wasm"));
  const withBounds = (change: (bound: number) => number): Heard[] =>
    heard.map((event) => "bound" in event ? { bound: change(event.bound) } : event);
  expect(brokenAssumption(heard)).toBeUndefined();
  const narrowed = heard.map((event) =>
    "solution" in event ? { solution: event.solution.map((value) => BigInt.asIntN(32, value)) } : event
  );
  expect(brokenAssumption(narrowed)).toContain("solutions are not read");
  for (const change of [(bound: number) => -bound, (bound: number) => bound + 10, () => 0, () => NaN]) {
    expect(brokenAssumption(withBounds(change))).toContain("the bounds");
  }
  expect(brokenAssumption(heard.filter((event) => !("bound" in event)))).toContain("the bounds");
  const reworded = heard.map((event) => "log" in event ? { log: event.log.replace("subsolver", "worker") } : event);
  expect(brokenAssumption(reworded)).toContain("the log");
});
