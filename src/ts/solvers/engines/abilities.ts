/** What each embedded engine can do. Whatever treats engines differently reads a row here, and never a name. */
import { VERSION } from "../../version.ts";
import { EMBEDDED_VERSIONS } from "../embedded/versions.ts";
import { mostMovesOf } from "../local/options.ts";

export interface Abilities {
  /** The name by which users know it. */
  readonly name: string;
  readonly version: string;
  /** Whether it may say that a solution is optimal, or that there is none. */
  readonly proves: boolean;
  /** Whether it tightens a bound on the objective all through its search. */
  readonly bounds: boolean;
  /** Whether it flattens the Essence' model. If not, it reads the specification, and needs little memory. */
  readonly flattens: boolean;
  /** What it makes of another engine's solution: a limit on the objective, or also a place to search from. */
  readonly takesNews: "objective" | "start";
  /** Whether it can only improve a solution, and so needs an objective. */
  readonly onlyImproves?: boolean;
  /** Whether its copies search in different ways, so that further cores are worth giving to them. */
  readonly diversifies: boolean;
  /** Whether it needs vector instructions and shared memory, which some processors and pages lack. */
  readonly needsModernHost: boolean;
  /** Throws a UserError for a mistake in `--solver-options` that can be told before any work is done. */
  checkOptions?(words: readonly string[]): unknown;
}

const FLATZINC = {
  proves: true,
  bounds: false,
  flattens: true,
  takesNews: "objective",
  diversifies: false,
  needsModernHost: false,
} as const;

/** By the names that `stats.json` records. */
export const ENGINES = {
  "chuffed": { name: "chuffed", version: EMBEDDED_VERSIONS.chuffed, ...FLATZINC },
  "gecode": { name: "gecode", version: EMBEDDED_VERSIONS.gecode, ...FLATZINC },
  "or-tools": {
    name: "cp-sat",
    version: EMBEDDED_VERSIONS["or-tools"],
    proves: true,
    bounds: true,
    flattens: true,
    takesNews: "start",
    diversifies: true,
    needsModernHost: true,
  },
  "local-search": {
    name: "local-search",
    version: VERSION,
    proves: false,
    bounds: false,
    flattens: false,
    takesNews: "start",
    diversifies: true,
    needsModernHost: false,
    checkOptions: mostMovesOf,
  },
  "lns": {
    name: "lns",
    version: VERSION,
    proves: false,
    bounds: false,
    flattens: true,
    takesNews: "start",
    onlyImproves: true,
    diversifies: true,
    needsModernHost: true,
  },
} as const satisfies Record<string, Abilities>;

export type EngineId = keyof typeof ENGINES;

export const ENGINE_IDS = Object.keys(ENGINES) as readonly EngineId[];

/** The engine that a solver's name stands for, by either of its names. */
export function engineCalled(solver: string | undefined): EngineId | undefined {
  return ENGINE_IDS.find((id) => id === solver || ENGINES[id].name === solver);
}

/** Every solver that is not an engine of ours is exact. */
export function canProve(solver: string | undefined): boolean {
  const engine = engineCalled(solver);
  return !engine || ENGINES[engine].proves;
}
