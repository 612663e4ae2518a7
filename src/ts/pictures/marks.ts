/** Which cells of a find the broken constraints are about. */
import type { Violation } from "../planning/violations.ts";
import type { Keys } from "./cube.ts";

export class Marks {
  /** The keys of each part that is read, and every start of those. */
  private readonly parts = new Set<string>();
  private readonly starts = new Set<string>();

  /** A constraint that reads the find as a whole marks no cell. */
  constructor(find = "", violations: readonly Violation[] = []) {
    for (const { at } of violations.flatMap(({ reads }) => reads).filter((part) => part.find === find)) {
      const starts = startsOf(at.flat().map(String));
      for (const start of starts) this.starts.add(start);
      if (starts.length > 0) this.parts.add(starts.at(-1)!);
    }
  }

  /** Whether a part that is read holds the cell with these keys, or lies in it. */
  cover(keys: Keys): boolean {
    if (this.parts.size === 0) return false;
    const starts = startsOf(keys);
    return this.starts.has(starts.at(-1)!) || starts.some((start) => this.parts.has(start));
  }
}

function startsOf(keys: Keys): string[] {
  return keys.map((_, i) => keys.slice(0, i + 1).join("\n"));
}
