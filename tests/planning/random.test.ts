/** Scores and changes of random plans, against brute force. `SCORE_CASES=2000` makes a long run of it. */
import { expect, test } from "bun:test";
import process from "node:process";
import { Core } from "../../src/ts/core/core.ts";
import { Evaluator } from "../../src/ts/explain/evaluator.ts";
import { check, Problem, score } from "../../src/ts/mod.ts";
import { fileOf } from "../../src/ts/pipeline/plain-values.ts";
import { Distance } from "../../src/ts/planning/distance.ts";
import { withMoreValues } from "../../src/ts/planning/extension.ts";
import { readPlan } from "../../src/ts/planning/plan.ts";
import { solutionsOf } from "../explain/conflicts.ts";
import { render } from "../random/phrase.ts";
import { SpecificationMaker } from "../random/specification.ts";

/** What a solver would count as the changes from `start` to `plan`. */
function distance(text: string, parameters: string, start: string, plan: string): unknown {
  const [specification, file] = [check(text), fileOf("parameters", parameters)];
  const { values } = readPlan(specification, file, fileOf("start", start));
  const { declarations, expression, values: tables } = new Distance(specification, values, "each_");
  const [own, extended] = [specification, check([text, ...declarations].join("\n"))].map((each) => new Problem(each));
  own.setParameters(file);
  extended.setParameters(withMoreValues(own, "parameters", tables));
  extended.setSolution(fileOf("plan", plan));
  const count = new Evaluator(extended, true).value(expression);
  for (const { core } of [own, extended]) core.close();
  return count;
}

test("a plan has violations just if it is no solution, its costs add up, and its changes are counted alike", () => {
  const verdicts = new Set<boolean>();
  for (let seed = 0; seed < Number(process.env.SCORE_CASES ?? 12); seed++) {
    const core = new Core();
    const { specification, parameters } = new SpecificationMaker(seed, core).complete();
    core.close();
    const text = render(specification);
    const plans = solutionsOf({ specification: text.replace(/^(such that|m..imising) .*\n/gm, ""), parameters });
    const solutions = solutionsOf({ specification: text, parameters });
    if (!plans?.length || !solutions) continue;
    const { text: start } = plans[seed % plans.length];
    for (const { text: plan } of [plans[7 * seed % plans.length], plans.at(-1)!, ...solutions.slice(0, 1)]) {
      const { valid, violations, costs, objective, changes } = score(check(text), plan, { parameters, start });
      const context = `seed ${seed}\n${text}${parameters}${start}${plan}`;
      verdicts.add(valid);
      expect([valid, violations.length === 0], context).toEqual(
        Array(2).fill(solutions.some((each) => each.text === plan)),
      );
      expect(changes!.length, context).toBe(distance(text, parameters, start, plan) as number);
      const total = (parts: readonly { value?: unknown }[]) => parts.reduce((sum, { value }) => sum + Number(value), 0);
      for (const cost of costs.filter(({ value }) => typeof value === "number")) {
        expect(total(cost.terms) - Number(cost.value), context).toBe(0);
      }
      if (objective?.length === 1 && !Number.isNaN(total(costs))) {
        expect(total(costs), context).toBe(Number(objective[0]));
      }
    }
  }
  expect(verdicts.size).toBe(2);
});
