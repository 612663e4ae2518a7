/** Runs neighbourhood search on this thread, and has the evaluator check where each repair leaves it. */
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Core } from "../../src/ts/core/core.ts";
import { modelOf } from "../../src/ts/explain/trials.ts";
import type { Model } from "../../src/ts/pipeline/model.ts";
import { prepare } from "../../src/ts/solvers/cpsat/engine.ts";
import { Solver } from "../../src/ts/solvers/cpsat/solver.ts";
import type { EngineJob, Link } from "../../src/ts/solvers/engines/engine.ts";
import { isBetter } from "../../src/ts/solvers/engines/team.ts";
import { Repairs } from "../../src/ts/solvers/lns/repairs.ts";
import { NeighbourhoodSearch } from "../../src/ts/solvers/lns/search.ts";
import { BOOL, INT } from "./domain.ts";
import { bruteForce, inputFile, isBeyondLimits, loadProblem } from "./oracle.ts";
import { essence, render } from "./phrase.ts";
import { SpecificationMaker } from "./specification.ts";

const MOST_REPAIRS = 300;

const LINK: Link = {
  searching() {},
  solution() {},
  bound() {},
  note() {},
  news: () => undefined,
  proceed: () => true,
  now: () => performance.now(),
};

export class Walkthrough {
  readonly model: Model;
  readonly repairs: Repairs;
  readonly search: NeighbourhoodSearch;

  /** Stands at this `.solution`. */
  constructor(specification: string, parameters: string, start: string, seed = 0) {
    const model = this.model = modelOf(checkSpecification({ name: "spec.essence", text: specification }));
    const { bytes } = model.translateParameters(inputFile("case.param", parameters));
    const job = {
      model: inputFile("model.eprime", model.source.text),
      parameters: { name: "case.eprime-param", bytes },
    };
    const repairs = this.repairs = Repairs.of(job as EngineJob)!;
    const { runtime, schema } = prepare();
    this.search = new NeighbourhoodSearch(repairs, new Solver(runtime, schema, LINK, {}), LINK, seed);
    model.problem.setSolution(inputFile("start.solution", start));
    const { variables, values } = repairs.whole.read(model.encodeSolution());
    const known = new Map(variables.map((variable, i) => [variable, values[i]]));
    if (!this.search.adopt(known, Infinity)) throw new Error("the model refused a solution");
  }

  /** Of the solution in hand. Throws if that is none. */
  objective(): bigint[] {
    const { model, repairs } = this;
    model.translateSolution({ name: "repair.eprime-solution", bytes: repairs.whole.write(repairs.values) });
    model.problem.validate();
    return model.problem.objective()!;
  }

  close(): void {
    this.repairs.close();
    this.model.problem.core.close();
  }
}

export function optimisingCase(seed: number): { specification: string; parameters: string } {
  const core = new Core();
  const maker = new SpecificationMaker(seed, core);
  let objective = "";
  const instance = maker.complete((scope) => {
    objective ||= render(essence`${maker.random.word("minimising maximising")} ${scope.of(INT)} + ${scope.of(INT)}`);
    return scope.of(BOOL);
  });
  core.close();
  const text = render(instance.specification);
  return { specification: /imising/.test(text) ? text : `${text}${objective}\n`, parameters: instance.parameters };
}

/** `improved`, `agreed` if it started at an optimum, `skipped`, or what is wrong. */
export function tryNeighbourhoodSearch(specification: string, parameters: string, seed: number): string {
  const core = new Core();
  let walk: Walkthrough | undefined;
  try {
    const maximising = specification.includes("maximising");
    const solutions = bruteForce(loadProblem(specification, parameters, core)) ?? [];
    solutions.sort((a, b) =>
      +isBetter(b.objective, a.objective, maximising) - +isBetter(a.objective, b.objective, maximising)
    );
    // A model need not hold every renaming of an unnamed type.
    if (solutions.length === 0 || specification.includes("of size")) return "skipped";
    walk = new Walkthrough(specification, parameters, solutions.at(-1)!.text, seed);
    const first = walk.objective();
    let last = first;
    while (!walk.search.isExhausted && walk.repairs.layout.sources.length > 0 && walk.search.count < MOST_REPAIRS) {
      const [isGain, now] = [walk.search.step(), walk.objective()];
      if (isGain ? !isBetter(now, last, maximising) : `${now}` !== `${last}`) return `it went from ${last} to ${now}`;
      last = now;
    }
    if (`${last}` !== `${solutions[0].objective}`) return `it ended at ${last}, and not at ${solutions[0].objective}`;
    return `${last}` === `${first}` ? "agreed" : "improved";
  } catch (error) {
    return isBeyondLimits(error) ? "skipped" : String(error);
  } finally {
    walk?.close();
    core.close();
  }
}
