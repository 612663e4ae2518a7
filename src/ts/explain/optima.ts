/**
 * Lists every optimal solution, or the Pareto front of a tuple objective. The model's own optimum comes first; the
 * rest are solutions of the specification with one more constraint.
 */
import { modelChooser } from "../modelling/stand-in.ts";
import type { Model } from "../pipeline/model.ts";
import { fileOf } from "../pipeline/plain-values.ts";
import { goalOf, Search, type SearchRequest } from "../pipeline/search.ts";
import type { Route } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import { AimByAim, type Remodelling } from "./aims.ts";
import { Evaluator } from "./evaluator.ts";
import { Objective } from "./objective.ts";

export interface Listing extends Remodelling {
  /** Every solution at the optimum, or with `pareto` at each point of the front. */
  readonly allOptima?: boolean;
  /** The parts of a tuple objective count alike. Gives a solution for each value that no other dominates. */
  readonly pareto?: boolean;
}

const NOTHING = new Uint8Array();

function essenceIn({ problem }: Model): InputFile {
  return fileOf("solution", problem.printSolution("plain", Infinity));
}

/** Takes a model that has an objective. */
export class Optima extends AimByAim {
  /** The values that are proven optimal, best first. Until there is one, `run` gives improving solutions. */
  readonly front: bigint[][] = [];
  private readonly listing: Listing;

  constructor(model: Model, parameters: InputFile | undefined, translation: Route["translation"], listing: Listing) {
    super(model, parameters, translation, listing);
    this.listing = listing;
  }

  /** Once the optimum is proven, `found` starts again. More than one `solutions` is a limit on how many are listed. */
  override async *run(route: Route, request: SearchRequest): AsyncGenerator<Uint8Array, void, void> {
    const { model, front, listing: { allOptima, pareto } } = this;
    const most = request.solutions === "all" || request.solutions === 1 ? Infinity : request.solutions;
    const optimising = { ...request, solutions: 1, everyImprovement: false };
    let best: InputFile | undefined;
    for await (const eprime of super.run(route, optimising)) {
      best = essenceIn(model);
      yield eprime;
    }
    const objective = Objective.of(new Evaluator(model.problem))!;
    for (let listed = 0; best && this.outcome!.status === "complete";) {
      const eprime = this.adopt(best);
      front.push(model.problem.objective()!);
      if (allOptima) {
        const wanted = { ...request, solutions: most === Infinity ? "all" as const : most - listed };
        const before = listed;
        for await (
          const [variant, found] of this.solve(route, wanted, objective.without, objective.equals(front.at(-1)!))
        ) {
          this.found = listed = before + found;
          yield request.counting ? NOTHING : this.adopt(essenceIn(variant));
        }
      } else {
        this.found = ++listed;
        yield eprime;
      }
      if (!pareto || !objective.isTuple || listed >= most || this.outcome!.status !== "complete") return;
      // The best in order of priority among the solutions that no known point dominates is itself on the front.
      const undominated = front.map((point) => objective.escapes(point)).join(",\n");
      best = undefined;
      for await (
        const [variant] of this.solve(route, optimising, model.problem.specification.source.text, undominated)
      ) {
        best = essenceIn(variant);
      }
    }
  }

  /** Gives the model that holds each solution, and the count. The constraints come last, so messages keep their places. */
  private async *solve(
    route: Route,
    request: SearchRequest,
    text: string,
    constraints: string,
  ): AsyncGenerator<[Model, number], void, void> {
    const model = this.remodel(`${text}\nsuch that ${constraints}\n`);
    try {
      const Kind = goalOf(model.problem.specification).optimising ? AimByAim : Search;
      const search = new Kind(model, this.essenceParameters, route.translation, this.remodelling);
      const choose = request.standIn && await modelChooser(model, route, request.solutions);
      const standIn = choose?.(this.essenceParameters, search);
      for await (const _ of search.run(route, { ...request, standIn, onBound: undefined })) {
        this.finder = search.finder;
        yield [model, search.found];
      }
      this.outcome = search.outcome;
    } finally {
      model.problem.core.close();
    }
  }

  /** Has this model's problem hold the solution, and gives its `.eprime-solution`. */
  private adopt(solution: InputFile): Uint8Array {
    this.model.problem.setSolution(solution);
    return this.encoded(this.model) ?? NOTHING;
  }
}
