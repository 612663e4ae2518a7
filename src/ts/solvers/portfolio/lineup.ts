/** Which engine has each part in the portfolio. The coach knows them only by these parts and by their abilities. */
import type { EngineId } from "../engines/abilities.ts";

export const LINEUP = {
  /** Starts alone, since it is the quickest to load and to settle a small problem. */
  opener: "chuffed",
  /** The exact engine that joins it. */
  partner: "or-tools",
  /** Needs no model, so it answers whatever the others cannot take. */
  finder: "local-search",
  /** Improves the best solution a part at a time. */
  repairer: "lns",
  /** Counts, since it keeps no record of the solutions that it has met, and so does not slow down. */
  counter: "gecode",
} as const satisfies Record<string, EngineId>;

/** Who takes a job of the opener's alone whose integers are beyond it, in turn. */
export const WIDER: readonly EngineId[] = ["gecode", "or-tools"];
