/** Which cells of a find the broken constraints are about. */
import type { Keys } from "./cube.ts";

/** A member of each axis, or nothing where it is all of them. */
export type Pattern = readonly (string | undefined)[];

export class Marks {
  private readonly patterns: readonly Pattern[];

  constructor(patterns: readonly Pattern[] = []) {
    this.patterns = patterns;
  }

  /** Takes the keys of a cell, or the first few, which stand for all the cells that start with them. */
  cover(keys: Keys): boolean {
    return this.patterns.some((pattern) => keys.every((key, d) => (pattern[d] ?? key) === key));
  }
}
