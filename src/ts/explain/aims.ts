/**
 * A model weighs the aims of a tuple objective into one integer. Where that is beyond the solver, this settles them one
 * at a time: each on a model that has it for its objective, and holds those before it at their optima.
 */
import { checkSpecification } from "../check/mod.ts";
import { OutOfMemory, TooLarge, UserError } from "../errors.ts";
import type { Model } from "../pipeline/model.ts";
import { fileOf } from "../pipeline/plain-values.ts";
import { InvalidSolution, Search, type SearchRequest } from "../pipeline/search.ts";
import type { ModellingOptions } from "../modelling/options.ts";
import type { Route } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import { Evaluator } from "./evaluator.ts";
import { Objective } from "./objective.ts";
import { modelOf } from "./trials.ts";

export type Remodelling = Pick<
  ModellingOptions,
  "unnamedSymmetryBreaking" | "upToIsomorphism" | "representationLevels"
>;

/** Each solver has its own way to refuse an overflow. Any other mistake is met again with the first aim. */
function mayBeTheWeights(error: unknown): boolean {
  return error instanceof UserError && ![InvalidSolution, OutOfMemory, TooLarge].some((kind) => error instanceof kind);
}

/** Takes a model that has an objective. */
export class AimByAim extends Search {
  protected readonly remodelling: Remodelling;

  constructor(model: Model, parameters: InputFile | undefined, translation: Route["translation"], how: Remodelling) {
    super(model, parameters, translation);
    this.remodelling = {
      unnamedSymmetryBreaking: how.unnamedSymmetryBreaking,
      upToIsomorphism: how.upToIsomorphism,
      representationLevels: how.representationLevels,
    };
  }

  override async *run(route: Route, request: SearchRequest): AsyncGenerator<Uint8Array, void, void> {
    const { problem } = this.model;
    const objective = Objective.of(new Evaluator(problem))!;
    if (!objective.isTuple) return yield* super.run(route, request);
    let best: { value: bigint[]; solution: InputFile; finder?: string } | undefined;
    let improvements = 0;
    // Each search starts afresh, so it may first give what is no better than the best.
    const improving = async function* (this: AimByAim, solutions: AsyncIterable<Uint8Array>) {
      for await (const eprime of solutions) {
        const value = problem.objective()!;
        const at = best ? value.findIndex((part, i) => part !== best!.value[i]) : 0;
        if (best && (at < 0 || value[at] > best.value[at] !== this.maximising)) continue;
        best = { value, solution: fileOf("solution", problem.printSolution("plain", Infinity)), finder: this.finder };
        this.found = ++improvements;
        yield eprime;
      }
    }.bind(this);

    try {
      return yield* improving(super.run(route, { ...request, aims: "together" }));
    } catch (error) {
      if (!mayBeTheWeights(error)) throw error;
    }
    for (let settled = 0; settled < objective.size; settled++) {
      const aims = best?.value.slice(0, settled) ?? [];
      const model = this.remodel(objective.oneAim(aims));
      try {
        const standIn = { model, parameters: model.translateParameters(this.essenceParameters).bytes };
        if (settled === 0) request.onNote?.("The aims do not fit in one integer, so they are solved one at a time.");
        yield* improving(super.run(route, { ...request, standIn, aims, onBound: undefined }));
      } finally {
        model.problem.core.close();
      }
      if (!best || this.outcome!.status !== "complete") break;
    }
    if (best) problem.setSolution(best.solution);
    [this.found, this.finder] = [improvements, best?.finder];
  }

  protected remodel(text: string): Model {
    const { name } = this.model.problem.specification.source;
    return modelOf(checkSpecification({ name, text }), this.remodelling);
  }
}
