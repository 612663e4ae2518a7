/** The pipeline in terms of strings and plain JavaScript values, for programs that use Conjure as a library. */
import { checkSpecification, type Specification } from "./check/mod.ts";
import { traced } from "./diagnostics/render.ts";
import { UserError, userError } from "./errors.ts";
import { explainWith, type Explanation, type Inquiry } from "./explain/mod.ts";
import type { Listing } from "./explain/optima.ts";
import { generateModels } from "./modelling/models.ts";
import { modelChooser } from "./modelling/stand-in.ts";
import { Model } from "./pipeline/model.ts";
import { type Data, fileOf, type Solution, solutionIn } from "./pipeline/plain-values.ts";
import { Problem } from "./pipeline/problem.ts";
import type { Change } from "./planning/changes.ts";
import { instanceOf } from "./planning/extension.ts";
import { inputsOf, type PlanOptions } from "./planning/library.ts";
import { Replan } from "./planning/replan.ts";
import type { Outcome, RouteRequest } from "./solvers/route.ts";
import type { InputFile } from "./syntax/source.ts";

export type { Data, Solution, Value, Values } from "./pipeline/plain-values.ts";

export interface SolveOptions extends Partial<RouteRequest>, Pick<Listing, "allOptima" | "pareto">, PlanOptions {
  /** Changes as little of the `start` as possible, and only then minds the objective. */
  readonly fewestChanges?: boolean;
  /** Hears what the command line would say along the way, such as whether the start is valid. */
  readonly onNote?: (message: string) => void;
  /** 1 unless given. An optimisation gives every improving solution whatever this is, and the last is optimal. */
  readonly solutions?: number | "all";
  readonly validate?: boolean;
  /** Stops the solver. The solutions that it had found are given, and then the signal's reason is thrown. */
  readonly signal?: AbortSignal;
}

export interface ExplainOptions extends Partial<RouteRequest>, Inquiry, PlanOptions {}

export interface PlannedSolution extends Solution {
  /** How it differs from the start, if there is one. */
  readonly changes?: readonly Change[];
}

/** Has its diagnostics point into added statements by their own names. The error keeps its class. */
function tracing(error: unknown): unknown {
  return error instanceof UserError ? Object.assign(error, { diagnostics: error.diagnostics.map(traced) }) : error;
}

function parametersOf(data: Data | undefined): InputFile | undefined {
  return data === undefined ? undefined : fileOf("parameters", data);
}

/** Parses and type-checks. `name` is what diagnostics call the text. */
export function check(text: string, name = "specification"): Specification {
  return checkSpecification({ name, text });
}

/** Reads the text of an `.eprime` file, once, for any number of translations. */
export function loadModel(eprime: string | Uint8Array): Model {
  return new Model(fileOf("model", eprime));
}

/** Gives the text of the `.eprime-param` file. */
export function translateParameters(model: Model, parameters?: Data): string {
  return new TextDecoder().decode(model.translateParameters(parametersOf(parameters)).bytes);
}

export function translateSolution(model: Model, eprimeSolution: string | Uint8Array, parameters?: Data): Solution {
  model.translateInPieces(parametersOf(parameters));
  model.translateSolution(fileOf("solution", eprimeSolution));
  return solutionIn(model.problem);
}

/** Gives the solution back, with its objective, or throws a UserError that says what it breaks. */
export function validate(specification: Specification, solution: Data, parameters?: Data): Solution {
  const problem = new Problem(specification);
  problem.setParameters(parametersOf(parameters));
  problem.setSolution(fileOf("solution", solution));
  problem.validate();
  return solutionIn(problem);
}

/** Solves a specification by its compact model, or the given model. Leaving the loop early stops the solver. */
export async function* solve(
  problem: Specification | Model,
  options: SolveOptions = {},
): AsyncGenerator<PlannedSolution, Outcome, void> {
  const {
    backend = "auto",
    solver,
    savilerowOptions = [],
    solverOptions = [],
    threads,
    seed,
    solutions = 1,
    validate = false,
    signal,
    onNote,
  } = options;
  signal?.throwIfAborted();
  const { chooseRoute } = await import("./solvers/route.ts");
  const route = chooseRoute({ backend, solver, savilerowOptions, solverOptions, threads, seed });
  try {
    route.warmUp();
    // A model holds one instance at a time, so each search has a copy of its own.
    if (problem instanceof Model && options.with?.length) throw userError("statements cannot be added to a model");
    const inputs = inputsOf(problem instanceof Model ? problem.problem.specification : problem, options);
    const [{ text }] = problem instanceof Model ? [problem.source] : generateModels(inputs.specification);
    const model = loadModel(text);
    const how = { ...options, numberOfSolutions: solutions };
    const replan = new Replan(model.problem.specification, inputs.parameters, inputs.start, how);
    const { parameters } = replan;
    const search = (await replan.searchOf(model, route))(parameters);
    const standIn = problem instanceof Model
      ? undefined
      : (await modelChooser(model, route, solutions))?.(parameters, search);
    for await (const _ of search.run(replan.along(route), { solutions, validate, signal, standIn, onNote })) {
      // A listing gives only what is proven optimal.
      if (search.front?.length === 0) continue;
      const changes = replan.changesIn(model.problem);
      yield { ...solutionIn(model.problem), ...changes && { changes } };
    }
    signal?.throwIfAborted();
    return search.outcome!;
  } catch (error) {
    throw tracing(error);
  } finally {
    route.close();
  }
}

/** Says why there is no solution. After the signal it gives the best answer so far, and does not throw. */
export async function explain(specification: Specification, options: ExplainOptions = {}): Promise<Explanation> {
  const route = (await import("./solvers/prover.ts")).chooseProver(options);
  try {
    route.warmUp();
    const inputs = inputsOf(specification, options);
    const { parameters } = instanceOf(inputs.specification, inputs.parameters, inputs.start);
    return await explainWith(route, inputs.specification, parameters, options);
  } catch (error) {
    throw tracing(error);
  } finally {
    route.close();
  }
}
