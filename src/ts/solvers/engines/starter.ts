/** For an engine that only improves solutions: local search runs beside it until there is one. */
import { type Coach, PATIENCE_MS, type Team } from "./team.ts";

export const STARTER = "local-search";

/** The engine is the team's first member. */
export const STARTING: Coach = {
  review({ members, best }: Team): void {
    const [engine] = members;
    // When one copy has nothing more to try, nor has any other.
    const isOver = members.some(({ abilities, stage }) => abilities.onlyImproves && stage === "ended");
    for (const { abilities, working } of members) {
      if (isOver || best && !abilities.onlyImproves) working.stop(PATIENCE_MS);
    }
    if (engine.failure) throw engine.failure;
  },
};
