/** One way to search for a schedule. What it finds, it has `Plans` score. */
import { Plan } from "./plan";

export abstract class Method {
  /** Work beside that of the forward generator. */
  work: i64 = 0;
  moves: i64 = 0;

  /** Before and after a run of steps. Other methods use the shop in between. */
  resume(): void {}
  pause(): void {}

  /** Takes a step of some microseconds. */
  abstract step(): void;

  /** Offers a plan that is better than any that it has found. */
  abstract adopt(plan: Plan): void;
}
