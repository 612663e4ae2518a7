/** How much memory the work on this thread may take, where that is less than it could have. */
import { TooLarge } from "../errors.ts";

export interface Allowance {
  /** For flattening, and for the solver. */
  readonly coreBytes: number;
  readonly solverBytes: number;
  /** When it lapses, by `Date.now`. A solver that is still running may then grow freely. */
  readonly until: number;
}

let inForce: Allowance | undefined;

export function setAllowance(allowance: Allowance | undefined): void {
  inForce = allowance;
}

export function allowed(what: "coreBytes" | "solverBytes"): number {
  return inForce && Date.now() < inForce.until ? inForce[what] : Infinity;
}

export function beyondAllowance(): TooLarge {
  return new TooLarge([{ severity: "error", message: "the model needs more memory than it is allowed" }]);
}
