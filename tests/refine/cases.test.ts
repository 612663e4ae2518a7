import { afterAll, expect, test } from "bun:test";
import process from "node:process";
import { readRuleBook } from "../../build/rules/read.ts";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Core } from "../../src/ts/core/core.ts";
import { refinerFor } from "../../src/ts/modelling/explorer.ts";
import { SUBSET_CASES } from "../random/classes.ts";
import { bruteForce, loadProblem } from "../random/oracle.ts";
import { runTrial } from "../random/trial.ts";
import { route as routeFor } from "../solvers/support.ts";
import { CASES, modelsOf } from "./cases.ts";

const route = routeFor({ solver: "gecode" });
afterAll(() => route.close());

for (const { name, solutions, specification, parameters, update } of CASES) {
  test(`every model agrees with brute force: ${name}`, async () => {
    const problem = loadProblem(specification, parameters, new Core());
    const count = bruteForce(problem)!.length;
    if (process.env.UPDATE) update(count);
    else expect(count).toBe(solutions);
    for (const { text } of modelsOf(problem.specification)) {
      const trial = { specification, parameters, strategy: "compact", seed: 0 } as const;
      expect(await runTrial(trial, route, () => text)).toEqual({ status: "agreed" });
    }
  });
}

// Tracing also checks that each rewrite keeps the type.
test("every rule fires in some case", () => {
  const idle = new Set(readRuleBook().rules.map(({ name }) => name));
  for (const { name, specification } of CASES) {
    for (const { rewrites } of modelsOf(checkSpecification({ name, text: specification }), true)) {
      for (const { rule, applied } of rewrites) if (applied) idle.delete(rule);
    }
  }
  for (const { specification: text } of SUBSET_CASES) {
    const refiner = refinerFor(checkSpecification({ name: "subsets", text }), { upToIsomorphism: true, trace: true });
    for (const { rule, applied } of refiner.refine([], []).rewrites) if (applied) idle.delete(rule);
  }
  expect([...idle]).toEqual([]);
});
