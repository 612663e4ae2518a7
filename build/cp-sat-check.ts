/**
 * Checks what `src/ts/solvers/cpsat` assumes of CP-SAT's WebAssembly. The observers read C++ objects and the solver
 * reads the log, so another version could give wrong values, or a false "optimal", without failing.
 */
import { Schema } from "../src/ts/solvers/cpsat/parameters.ts";
import { Message } from "../src/ts/solvers/cpsat/protobuf.ts";
import { Runtime } from "../src/ts/solvers/cpsat/runtime.ts";
import { SEARCH_STARTS } from "../src/ts/solvers/cpsat/solver.ts";

/** Fields of a CpModelProto, and of a ConstraintProto. */
const [VARIABLE, CONSTRAINT, OBJECTIVE, LINEAR] = [2, 3, 4, 12];

/** A knapsack, whose cost is the negated value. Its relaxation is below its optimum. */
const WEIGHTS = [19, 34, 27, 41, 58, 36, 47, 71, 66, 52];
const COSTS = [-31, -50, -44, -59, -83, -55, -64, -97, -95, -70];
const CAPACITY = 173;
/** Further variables, fixed, to show that a value keeps its sign and all its bits. */
const FIXED = [-7n, 2n ** 40n];

const total = (factors: readonly number[], taken: (item: number) => unknown): number =>
  factors.reduce((sum, factor, item) => taken(item) ? sum + factor : sum, 0);

function knapsack(): Uint8Array {
  const [model, items] = [new Message(), [...WEIGHTS.keys()]];
  const domains = [...items.map(() => [0n, 1n]), ...FIXED.map((value) => [value, value])];
  for (const domain of domains) model.inner(VARIABLE, new Message().integers(2, domain));
  const fits = new Message().integers(1, items).integers(2, WEIGHTS).integers(3, [0, CAPACITY]);
  model.inner(CONSTRAINT, new Message().inner(LINEAR, fits));
  return model.inner(OBJECTIVE, new Message().integers(1, items).integers(4, COSTS)).finish();
}

function leastCost(): number {
  const costs = Array.from({ length: 2 ** WEIGHTS.length }, (_, bits) => {
    const taken = (item: number): number => bits >> item & 1;
    return total(WEIGHTS, taken) <= CAPACITY ? total(COSTS, taken) : 0;
  });
  return Math.min(...costs);
}

/** What the solver reported, in order. */
export type Heard = { solution: BigInt64Array } | { bound: number } | { log: string };

export function solveKnapsack(code: Uint8Array<ArrayBuffer>): Heard[] {
  const runtime = new Runtime(new WebAssembly.Module(code));
  // Presolve would leave no gap to close.
  const parameters = {
    num_workers: 1,
    catch_sigint_signal: false,
    log_search_progress: true,
    cp_model_presolve: false,
  };
  const heard: Heard[] = [];
  runtime.solve([knapsack()], new Schema(runtime.parameterSchema()).encode(parameters), {
    solution: (values) => heard.push({ solution: values.slice() }),
    bound: (bound) => heard.push({ bound }),
    log: (bytes) => heard.push({ log: new TextDecoder().decode(bytes) }),
    now: () => performance.now(),
  });
  return heard;
}

/** The first assumption that fails, and the file that makes it. */
export function brokenAssumption(heard: readonly Heard[]): string | undefined {
  const least = leastCost();
  const best = heard.findLast((event) => "solution" in event)?.solution;
  if (best?.slice(WEIGHTS.length).join() !== FIXED.join() || total(COSTS, (item) => best[item]) !== least) {
    return "solutions are not read correctly: see cpsat/observers.ts";
  }
  const bounds = heard.filter((event) => "bound" in event).map(({ bound }) => bound);
  const rises = bounds.every((bound, i) =>
    Number.isInteger(bound) && bound >= (bounds[i - 1] ?? total(COSTS, () => 1))
  );
  // One that is below the optimum tells a bound from the objective of a solution.
  if (!rises || !(bounds[0] < least) || bounds.at(-1)! > least) {
    return `the bounds [${bounds}] do not rise towards the optimum, ${least}: see cpsat/observers.ts`;
  }
  const lineOf = (pattern: RegExp): number => heard.findIndex((event) => "log" in event && pattern.test(event.log));
  const [presolved, starts] = [lineOf(/^Presolved optimization model/m), lineOf(SEARCH_STARTS)];
  if (presolved < 0 || starts < presolved || starts > heard.findIndex((event) => "solution" in event)) {
    return "the log does not tell when the search starts: see cpsat/solver.ts";
  }
}

export function checkCpSat(code: Uint8Array<ArrayBuffer>): void {
  const broken = brokenAssumption(solveKnapsack(code));
  if (broken) throw new Error(`the or-tools-wasm package has changed, and ${broken}`);
}
