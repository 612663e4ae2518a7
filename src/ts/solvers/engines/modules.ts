/** The code of each engine. Only the worker imports this, and it loads only the engine that it is to run. */
import type { EngineId } from "./abilities.ts";
import type { EngineModule } from "./engine.ts";
import { flattening } from "./flattening.ts";

export const ENGINE_MODULES: Readonly<Record<string, () => Promise<EngineModule>>> = {
  "chuffed": async () => flattening((await import("../embedded/engine.ts")).flatZincEngine("chuffed")),
  "flattener": () => import("./flattener.ts"),
  "gecode": async () => flattening((await import("../embedded/engine.ts")).flatZincEngine("gecode")),
  "lns": async () => flattening(await import("../lns/engine.ts")),
  "local-search": () => import("../local/engine.ts"),
  "or-tools": async () => flattening(await import("../cpsat/engine.ts")),
} satisfies Record<EngineId | "flattener", unknown>;
