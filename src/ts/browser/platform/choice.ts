/** In place of `solvers/choice.ts`: a browser has the embedded engines and no others. */
import { userError } from "../../errors.ts";
import { ENGINE_IDS, engineCalled, ENGINES } from "../../solvers/engines/abilities.ts";
import { engineRoute } from "../../solvers/engines/route.ts";
import { chuffedOrWider, portfolioRoute } from "../../solvers/portfolio/route.ts";
import type { Route, RouteRequest } from "../../solvers/route.ts";
import { splitWords } from "../../solvers/words.ts";
import { hasSharedMemory, NO_CP_SAT } from "./shared-memory.ts";

export function chooseRoute(asked: RouteRequest): Route {
  // Without shared memory no engine can be paused or told of another's solutions, so copies would only compete.
  const request = hasSharedMemory ? asked : { ...asked, threads: 1 };
  const { backend, solver, savilerowOptions } = request;
  const options = request.solverOptions.flatMap((text) => splitWords(text, "solverOptions"));
  if (backend === "native" || backend === "savilerow" || savilerowOptions.length > 0) {
    throw userError("a browser runs only the embedded solvers, and neither native ones nor Savile Row");
  }
  if (solver === undefined && options.length > 0) return chuffedOrWider(options, request);
  if (solver === undefined || solver === "portfolio") {
    if (options.length > 0) throw userError("the portfolio's engines have no options in common, so it takes none");
    return portfolioRoute(request);
  }
  const engine = engineCalled(solver);
  if (!engine) {
    throw userError(`${solver} does not run in a browser`, undefined, `these do: portfolio, ${ENGINE_IDS.join(", ")}`);
  }
  if (ENGINES[engine].needsModernHost && !hasSharedMemory) {
    const headers = "Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp";
    throw userError(NO_CP_SAT, undefined, `choose another solver, or serve the page with ${headers}`);
  }
  return engineRoute(engine, options, request);
}
