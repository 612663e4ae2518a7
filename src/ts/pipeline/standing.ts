/** Where a search stands: its bound, its gap, and what its end proves. */

/** `satisfied`: there is no objective, and it found the solutions that were asked for, or all that there are. */
export type Conclusion = "optimal" | "satisfied" | "unsatisfiable" | "stopped";

export function conclusionOf(isComplete: boolean, hasSolution: boolean, hasObjective: boolean): Conclusion {
  if (!isComplete) return "stopped";
  return !hasSolution ? "unsatisfiable" : hasObjective ? "optimal" : "satisfied";
}

/** A model makes one number of a tuple of objectives, and a bound on that would mean nothing to the user. */
export function boundBeside(
  objective: readonly bigint[] | undefined,
  modelBound: bigint | undefined,
  maximising: boolean,
): bigint | undefined {
  if (objective?.length !== 1 || modelBound === undefined) return undefined;
  // An engine that looks only for better solutions may prove that there are none beyond the best.
  return modelBound > objective[0] === maximising ? modelBound : objective[0];
}

export function gapBetween(objective: bigint, bound: bigint): number {
  return Math.abs(Number(objective - bound)) / Math.max(Math.abs(Number(objective)), 1);
}
