/** Chooses the route for work that asks many small questions, and needs "no" for an answer. */
import { userError } from "../errors.ts";
import { canProve } from "./engines/abilities.ts";
import { LINEUP } from "./portfolio/lineup.ts";
import { withRelaxation } from "./portfolio/questions.ts";
import { chooseRoute, type Route, type RouteRequest } from "./route.ts";

/** The embedded engines unless another is asked for, since Savile Row would start Java for each question. */
export function chooseProver(request: Partial<RouteRequest>): Route {
  const { backend = "auto", solver, savilerowOptions = [], solverOptions = [] } = request;
  if (!canProve(solver)) {
    throw userError(`${solver} cannot prove that there is no solution`, undefined, "leave out --solver");
  }
  const isFree = backend === "auto" && solver === undefined && savilerowOptions.length === 0;
  const settled = { ...request, backend: isFree ? "embedded" : backend, savilerowOptions, solverOptions } as const;
  const route = chooseRoute(settled);
  if (!isFree || route.solver !== "portfolio") return route;
  const relaxing = { ...settled, solver: LINEUP.partner, threads: 1, solverOptions: ["linearization_level=2"] };
  return withRelaxation(route, () => chooseRoute(relaxing));
}
