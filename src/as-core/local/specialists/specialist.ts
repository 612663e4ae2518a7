/** What a search for one kind of structure offers to the ensemble, which has several take turns. */
import { Value } from "../../value/value";

/**
 * It goes by work and never by the clock, so a seed repeats its run. Memory is freed after each call unless it is kept
 * for the life of the parameters, so a specialist allocates what it needs when it is made.
 */
export abstract class Specialist {
  /** How many it has tried. */
  moves: i64 = 0;
  /**
   * The objectives of its best solution, turned so that less is better; an empty list if there is no objective. Null
   * until it has one. The evaluator has the last word on both the solution and its cost.
   */
  cost: i64[] | null = null;
  /** Grows whenever its best solution changes. */
  version: i32 = 0;

  /** About how many turns of loops its instance has beyond those that were unrolled, where finds are only sampled. */
  unseenSteps: i64 = 0;

  /** `name` is for the log. */
  constructor(public name: string) {}

  /** Does about this much work, a unit being some nanoseconds as in the general search, and gives how much it did. */
  abstract run(work: i64): i64;

  /** The value of each find in its best solution or, while it has none, in the state that comes nearest. */
  abstract bestValues(): Value[];

  /** Offers a better solution from elsewhere, as the value of each find. It may leave one that it cannot hold. */
  abstract adopt(values: Value[]): void;

  /** Says that the evaluator refused its best solution, for a constraint that it does not judge. */
  refuse(): void {}
}

/** Compares costs in order of priority. Null, for no solution, is the dearest. */
export function isCheaper(a: i64[] | null, b: i64[] | null): bool {
  if (a === null || b === null) return a !== null;
  for (let i = 0; i < a.length; i++) if (a[i] != b[i]) return a[i] < b[i];
  return false;
}
