/** Bounds the work and memory of putting one statement in normal form. */
import { mark } from "../../base/memory";

/** Turns of loops, for a statement and for all. About a second and a half in all, where most only test a guard. */
const MOST_STEPS: i64 = 30_000_000;
const MOST_STEPS_IN_ALL: i64 = 40_000_000;
const MOST_BYTES: usize = 96 << 20;
const MOST_BYTES_IN_ALL: usize = 160 << 20;
/** Disjunctions are quadratic in the tasks, and are worth their room: this much more for each, up to a limit. */
const BYTES_OF_DISJUNCTION = 700;
const MOST_BYTES_WITH_DISJUNCTIONS: usize = 320 << 20;
/** Memory is looked at once in this many steps. */
const STEPS_BETWEEN_LOOKS = 64;

export class Budget {
  /** Of the statement in hand. */
  steps: i64 = 0;
  isSpent: bool = false;
  private earlierSteps: i64 = 0;
  private firstByte: usize = mark();
  private lastByte: usize = 0;
  private allowed: usize = MOST_BYTES_IN_ALL;

  get stepsInAll(): i64 {
    return this.earlierSteps + this.steps;
  }

  beginStatement(): void {
    this.earlierSteps = this.stepsInAll;
    this.steps = 0;
    this.isSpent = false;
    this.lastByte = min(mark() + MOST_BYTES, this.firstByte + this.allowed);
  }

  allowDisjunction(): void {
    if (this.allowed >= MOST_BYTES_WITH_DISJUNCTIONS) return;
    this.allowed += BYTES_OF_DISJUNCTION;
    this.lastByte += BYTES_OF_DISJUNCTION;
  }

  /** Whether there is room for another step. */
  step(): bool {
    if (++this.steps % STEPS_BETWEEN_LOOKS) return !this.isSpent;
    if (this.steps > min(MOST_STEPS, MOST_STEPS_IN_ALL - this.earlierSteps) || mark() > this.lastByte) {
      this.isSpent = true;
    }
    return !this.isSpent;
  }
}
