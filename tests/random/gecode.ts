/** The solver of these tests. It starts far sooner than an embedded one. */
import { chooseRoute, type Route } from "../../src/ts/solvers/route.ts";

export const hasGecode = Bun.which("fzn-gecode") !== null;

export function gecode(): Route {
  return chooseRoute({ backend: "native", solver: "gecode", savilerowOptions: [], solverOptions: [] });
}
