/** All the work of `solve` and `explain`, from the text of the specification on. It runs in the library's worker. */
import { checkSpecification, type Specification } from "../check/mod.ts";
import { traced } from "../diagnostics/render.ts";
import { userError } from "../errors.ts";
import { explainWith, type Explanation } from "../explain/mod.ts";
import { modelOf } from "../explain/trials.ts";
import { checkUpToIsomorphism } from "../modelling/isomorphism.ts";
import { generateModels } from "../modelling/models.ts";
import { modelChooser } from "../modelling/stand-in.ts";
import { Classes } from "../pipeline/classes.ts";
import { Model } from "../pipeline/model.ts";
import { fileOf, solutionIn } from "../pipeline/plain-values.ts";
import { instanceOf } from "../planning/extension.ts";
import { inputsOf } from "../planning/library.ts";
import { Replan } from "../planning/replan.ts";
import { chooseProver } from "../solvers/prover.ts";
import { chooseRoute, type Outcome } from "../solvers/route.ts";
import type { Source } from "../syntax/source.ts";
import type { News, Subject } from "./messages.ts";
import type { ExplainOptions, PlannedSolution, SolveOptions } from "./options.ts";

/** A service solves a few specifications many times, so the latest are kept with their compact models. */
const MOST_REMEMBERED = 8;
const remembered: Specification[] = [];
const compactModels = new WeakMap<Specification, string>();

function specificationOf({ name, text }: Source): Specification {
  const at = remembered.findIndex(({ source }) => source.name === name && source.text === text);
  const [specification] = at < 0 ? [checkSpecification({ name, text })] : remembered.splice(at, 1);
  if (remembered.push(specification) > MOST_REMEMBERED) remembered.shift();
  return specification;
}

function compactModel(specification: Specification): Model {
  if (!compactModels.has(specification)) {
    const [{ text }] = generateModels(specification);
    compactModels.set(specification, text);
  }
  return new Model(fileOf("model", compactModels.get(specification)!));
}

/** The solver waits while `give` does. */
export async function solveHere(
  { source, isModel }: Subject,
  options: SolveOptions,
  send: (news: News) => void,
  give: (solution: PlannedSolution) => Promise<void>,
): Promise<Outcome> {
  const { backend = "auto", savilerowOptions = [], solverOptions = [], solver, threads, seed } = options;
  const { upToIsomorphism, solutions = upToIsomorphism ? "all" : 1, validate = false, signal } = options;
  const route = chooseRoute({ backend, solver, savilerowOptions, solverOptions, threads, seed });
  let model: Model | undefined;
  try {
    route.warmUp();
    if (isModel && options.with?.length) throw userError("statements cannot be added to a model");
    model = isModel ? new Model(fileOf("model", source.text)) : undefined;
    const inputs = inputsOf(model?.problem.specification ?? specificationOf(source), options);
    const { specification } = inputs;
    const warnings = upToIsomorphism
      ? checkUpToIsomorphism(specification, { ...options, startFrom: inputs.start })
      : [];
    const { problem } = model ??= upToIsomorphism
      ? modelOf(specification, { upToIsomorphism })
      : compactModel(specification);
    const classes = upToIsomorphism ? new Classes(problem.specification) : undefined;
    const how = { ...options, numberOfSolutions: solutions };
    const replan = new Replan(problem.specification, inputs.parameters, inputs.start, how);
    const search = (await replan.searchOf(model, route))(replan.parameters);
    for (const each of [...warnings, ...replan.warnings, ...search.warnings]) {
      send({ kind: "warning", warning: traced(each) });
    }
    const choose = isModel ? undefined : await modelChooser(model, route, solutions);
    const found = search.run(replan.along(route), {
      ...{ solutions, validate, signal, classes, standIn: choose?.(replan.parameters, search) },
      onNote: (message) => send({ kind: "note", message }),
      onBound: (bound) => send({ kind: "bound", bound, maximising: search.maximising }),
    });
    for await (const _ of found) {
      // A listing gives only what is proven optimal.
      if (search.front?.length === 0) continue;
      const changes = replan.changesIn(problem);
      await give({
        ...solutionIn(problem),
        ...changes && { changes },
        ...classes && { automorphisms: classes.automorphisms },
      });
    }
    return search.outcome!;
  } finally {
    route.close();
    model?.problem.core.close();
  }
}

export async function explainHere(
  source: Source,
  options: ExplainOptions,
  send: (news: News) => void,
): Promise<Explanation> {
  const route = chooseProver(options);
  try {
    route.warmUp();
    const inputs = inputsOf(specificationOf(source), options);
    const { parameters } = instanceOf(inputs.specification, inputs.parameters, inputs.start);
    return await explainWith(route, inputs.specification, parameters, {
      ...options,
      onProgress: (progress) => send({ kind: "progress", progress }),
    });
  } finally {
    route.close();
  }
}
