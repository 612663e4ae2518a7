/** Tries local search on a random specification: its state against the evaluator, and its answer against brute force. */
import { Core } from "../../src/ts/core/core.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { bruteForce, inputFile, isBeyondLimits, loadProblem } from "./oracle.ts";
import { render } from "./phrase.ts";
import { SpecificationMaker } from "./specification.ts";

export interface LocalResult {
  /** `optimal` and `solved` are both solutions; the first is as good as any. */
  readonly status: "optimal" | "solved" | "missed" | "unsatisfiable" | "too large" | "failed";
  readonly detail?: string;
}

const AUDITED_MOVES = 60;
const MOVES = { satisfiable: 300_000, unsatisfiable: 300 };
const SLICE = 5000;

export function randomCase(seed: number): { specification: string; parameters: string } {
  const core = new Core();
  const { specification, parameters } = new SpecificationMaker(seed, core).complete();
  core.close();
  return { specification: render(specification), parameters };
}

function precedes(a: readonly bigint[], b: readonly bigint[]): boolean {
  const at = a.findIndex((value, i) => value !== b[i]);
  return at >= 0 && a[at] < b[at];
}

function attempt(specification: string, parameters: string, seed: number, cores: Core[]): LocalResult {
  const solutions = bruteForce(loadProblem(specification, parameters, cores[0]));
  if (!solutions) return { status: "too large" };
  const problem = loadProblem(specification, parameters, cores[1]);
  const fault = new LocalSearch(problem, seed, true).audit(AUDITED_MOVES);
  if (fault) return { status: "failed", detail: fault };
  const maximising = problem.specification.program.args.some(({ op }) => op === "Maximise");
  const isBest = (value: readonly bigint[]) =>
    !solutions.some(({ objective }) => maximising ? precedes(value, objective) : precedes(objective, value));
  const search = new LocalSearch(problem, seed);
  const most = solutions.length > 0 ? MOVES.satisfiable : MOVES.unsatisfiable;
  let status: LocalResult["status"] = solutions.length > 0 ? "missed" : "unsatisfiable";
  while (status !== "optimal" && search.moves < most) {
    search.run(SLICE, most);
    // A specialist leaves some constraints to the evaluator, which may refuse its solution.
    if (!search.hasNews || !search.take()) continue;
    problem.validate();
    status = isBest(problem.objective() ?? []) ? "optimal" : "solved";
  }
  if (solutions.length === 0) return { status };
  // Any solution can be taken over from another engine, whole.
  const { text } = solutions[seed % solutions.length];
  const adopter = new LocalSearch(problem, seed, true);
  problem.setSolution(inputFile("other.solution", text));
  adopter.adopt();
  adopter.take();
  problem.validate();
  return { status };
}

export function tryLocalSearch(specification: string, parameters: string, seed: number): LocalResult {
  const cores = [new Core(), new Core("local")];
  try {
    return attempt(specification, parameters, seed, cores);
  } catch (error) {
    return { status: isBeyondLimits(error) ? "too large" : "failed", detail: String(error) };
  } finally {
    for (const core of cores) core.close();
  }
}
