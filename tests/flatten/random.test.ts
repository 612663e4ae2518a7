/** Every solver finds exactly the solutions that brute force does, each once. FLATTEN_RUNS and FLATTEN_SEED widen the search. */
import { expect, test } from "bun:test";
import fc from "fast-check";
import process from "node:process";
import { randomModel } from "./random-model.ts";
import { cellsOf, embeddedSolver, hasGecode, solveOnGecode } from "./solve.ts";

const TIMEOUT = 3_600_000;

function agreesWithBruteForce(runs: number, solve: (text: string) => string[] | Promise<string[]>): Promise<void> {
  const property = fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }), async (naturals) => {
    const { text, solutions } = randomModel((bound) => naturals.next().value % bound);
    const found = await Promise.resolve().then(() => solve(text)).catch((error) => [`${error}`]);
    expect(found.map((each) => each.startsWith("language") ? cellsOf(each) : each).sort(), text).toEqual(
      solutions.sort(),
    );
  });
  const { FLATTEN_RUNS = runs, FLATTEN_SEED = runs } = process.env;
  return fc.assert(property, { numRuns: Number(FLATTEN_RUNS), seed: Number(FLATTEN_SEED), endOnFailure: true });
}

test.skipIf(!hasGecode)("native Gecode", () => agreesWithBruteForce(300, solveOnGecode), TIMEOUT);

test.skipIf(!hasGecode)(
  "standard FlatZinc",
  () => agreesWithBruteForce(150, (text) => solveOnGecode(text, "standard")),
  TIMEOUT,
);

test.each([["chuffed", 40], ["gecode", 20]])("embedded %s", async (name, runs) => {
  const solver = embeddedSolver(name);
  await agreesWithBruteForce(runs, solver.solve).finally(solver.close);
}, TIMEOUT);
