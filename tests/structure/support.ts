/** What `analyse` finds in a specification, and what local search then reaches. */
import { expect } from "bun:test";
import { Core } from "../../src/ts/core/core.ts";
import { check } from "../../src/ts/library.ts";
import { analyseInstance } from "../../src/ts/pipeline/structure.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { loadProblem } from "../random/oracle.ts";

const MOST_MOVES = 200_000;

export function sizesOf(kind: string, text: string): number[] {
  return analyseInstance(check(text)).structures.filter((found) => found.kind === kind).map(({ size }) => size).sort();
}

/** Searches until it has this objective value, and gives the best that it has. Nothing may be refused on the way. */
export function reach(text: string, wanted: number, specialist: RegExp): number | undefined {
  const core = new Core("local");
  const problem = loadProblem(text, "", core);
  const search = new LocalSearch(problem, 1);
  let best: number | undefined;
  expect(search.specialists.join()).toMatch(specialist);
  while (best !== wanted && search.moves < MOST_MOVES) {
    search.run(100_000, MOST_MOVES);
    if (!search.hasNews) continue;
    expect(search.take()).toBe(true);
    problem.validate();
    best = Number(problem.objective());
  }
  core.close();
  return best;
}
