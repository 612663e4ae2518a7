/** Starts the search that a request calls for: the plain one, or one that lists optima. */
import type { Specification } from "../check/mod.ts";
import { userError } from "../errors.ts";
import type { Listing } from "./optima.ts";
import type { Route } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import type { Model } from "../pipeline/model.ts";
import { goalOf, Search } from "../pipeline/search.ts";

/** Throws a UserError if optima are to be listed and cannot be. */
export function refuseUnlistable(specification: Specification, route: Route, { allOptima, pareto }: Listing): void {
  if (!allOptima && !pareto) return;
  const flag = pareto ? "--pareto" : "--all-optima";
  if (!goalOf(specification).optimising) {
    const message = `${flag} needs an objective, and ${specification.source.name} has none`;
    throw userError(message, undefined, "--number-of-solutions=all lists every solution");
  }
  if (route.provesNothing) {
    throw userError(
      `${flag} needs a solver that proves optima, which ${route.solver} cannot`,
      undefined,
      "leave out --solver",
    );
  }
}

function hasSeveralAims({ program }: Specification): boolean {
  return program.args.some(({ op, args }) => (op === "Minimise" || op === "Maximise") && args[0].op === "Tuple");
}

/** Gives the function that translates the parameters, and begins the search. */
export async function searchFor(
  model: Model,
  route: Route,
  listing: Listing,
): Promise<(parameters: InputFile | undefined) => Search & { readonly front?: readonly bigint[][] }> {
  if (!listing.allOptima && !listing.pareto) {
    if (!hasSeveralAims(model.problem.specification)) {
      return (parameters) => new Search(model, parameters, route.translation);
    }
    const { AimByAim } = await import("./aims.ts");
    return (parameters) => new AimByAim(model, parameters, route.translation, listing);
  }
  refuseUnlistable(model.problem.specification, route, listing);
  const { Optima } = await import("./optima.ts");
  return (parameters) => new Optima(model, parameters, route.translation, listing);
}
