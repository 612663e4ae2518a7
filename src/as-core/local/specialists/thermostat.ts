/**
 * The temperature of an annealing that knows neither the scale of its costs nor how long it has. It cools in rounds of
 * growing length, and in each it steers the share of worse moves that are taken from a high value down to a low one.
 */
import { fraction } from "../random";

/** A round starts hot enough to leave the best solution, and ends frozen. */
const FIRST_ACCEPTANCE = 0.15;
const LAST_ACCEPTANCE = 0.002;
const GROWTH = 2;
/** By how much, in its logarithm, the temperature falls when a worse move is taken. */
const RESPONSE = 0.05;

export class Thermostat {
  private temperature: f64 = 0;
  private acceptance: f64 = FIRST_ACCEPTANCE;
  private cooling: f64 = 0;

  /** `length` is the number of moves in the first round. */
  constructor(private length: f64) {
    this.beginRound();
  }

  accepts(rise: f64): bool {
    if (rise <= 0) return true;
    if (!this.temperature) this.temperature = rise * this.acceptance;
    const isTaken = rise < -this.temperature * Math.log(fraction());
    this.temperature *= 1 + RESPONSE * (this.acceptance - f64(isTaken));
    return isTaken;
  }

  /** Counts a move, and says whether it began a new round. */
  advance(): bool {
    this.acceptance *= this.cooling;
    if (this.acceptance > LAST_ACCEPTANCE) return false;
    this.length *= GROWTH;
    this.beginRound();
    return true;
  }

  private beginRound(): void {
    this.acceptance = FIRST_ACCEPTANCE;
    this.cooling = Math.exp(Math.log(LAST_ACCEPTANCE / FIRST_ACCEPTANCE) / this.length);
  }
}
