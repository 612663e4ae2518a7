/** Every solver finds exactly the solutions that brute force does, each once. FLATTEN_RUNS and FLATTEN_SEED widen the search. */
import { expect, test } from "bun:test";
import fc from "fast-check";
import process from "node:process";
import { OutOfRange, TARGETS } from "../../src/ts/pipeline/targets.ts";
import { type RandomModel, randomModel } from "./random-model.ts";
import { randomSchedule, randomStructure } from "./random-structure.ts";
import { cellsOf, hasGecode, solveEmbedded, solveOnCpSat, solveOnGecode } from "./solve.ts";

const TIMEOUT = 3_600_000;

type Generate = (draw: (bound: number) => number) => RandomModel;
/** Undefined for a model that the solver may refuse. */
type Solve = (text: string, options: { enumerating: boolean }) => string[] | undefined | Promise<string[]>;

function agreesWithBruteForce(generate: Generate, runs: number, solve: Solve): Promise<void> {
  const property = fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }), async (naturals) => {
    const draw = (bound: number) => naturals.next().value % bound;
    const { text, solutions } = generate(draw);
    // A model that is not meant for enumeration has the same solutions, but may repeat them.
    const enumerating = draw(2) === 0;
    const found = await Promise.resolve().then(() => solve(text, { enumerating })).catch((error) => {
      throw new Error(`${text}$ enumerating: ${enumerating}\n${error}`);
    });
    fc.pre(found !== undefined);
    const cells = found.map(cellsOf);
    expect([...enumerating ? cells : new Set(cells)].sort(), `${text}$ enumerating: ${enumerating}`).toEqual(
      solutions.sort(),
    );
  });
  const { FLATTEN_RUNS = runs, FLATTEN_SEED = runs } = process.env;
  return fc.assert(property, { numRuns: Number(FLATTEN_RUNS), seed: Number(FLATTEN_SEED), endOnFailure: true });
}

/** With so few integers, most models have to be rewritten to fit. */
const withinTinyRange: Solve = (text, options) => {
  const { limit } = TARGETS.gecode;
  try {
    Object.assign(TARGETS.gecode, { limit: 21n });
    return solveOnGecode(text, "gecode", options);
  } catch (error) {
    if (!(error instanceof OutOfRange)) throw error;
  } finally {
    Object.assign(TARGETS.gecode, { limit });
  }
};

const SOLVERS: [name: string, isThere: boolean, solve: Solve, expressions: number, structures: number][] = [
  ["native Gecode", hasGecode, (text, options) => solveOnGecode(text, "gecode", options), 250, 60],
  ["standard FlatZinc", hasGecode, (text) => solveOnGecode(text, "standard"), 100, 20],
  ["a tiny range", hasGecode, withinTinyRange, 80, 10],
  ["embedded Chuffed", true, (text, options) => solveEmbedded("chuffed", text, options), 40, 20],
  ["embedded Gecode", true, (text, options) => solveEmbedded("gecode", text, options), 20, 10],
  ["CP-SAT", true, solveOnCpSat, 10, 20],
];

for (const [name, isThere, solve, expressions, structures] of SOLVERS) {
  test.skipIf(!isThere)(`expressions on ${name}`, () => agreesWithBruteForce(randomModel, expressions, solve), TIMEOUT);
  test.skipIf(!isThere)(
    `structures on ${name}`,
    () => agreesWithBruteForce(randomStructure, structures, solve),
    TIMEOUT,
  );
  test.skipIf(!isThere)(`schedules on ${name}`, () => agreesWithBruteForce(randomSchedule, structures, solve), TIMEOUT);
}
