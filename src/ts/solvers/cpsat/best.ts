/** The best solution that an optimisation knows of, and its bound: tells the link of ours, and hears of others'. */
import type { EngineJob, Link } from "../engines/engine.ts";
import { VoidProof } from "../engines/protocol.ts";
import { type Assignment, atMost, type CpModel, hinting } from "./model.ts";

/** Bounds, and solutions that may be skipped, are reported no more often than this. */
const QUIET_MS = 40;
/** CP-SAT works a bound out in floating point, from integers of up to 62 bits. It may be too high by this much. */
const ROUNDING = 4096;

export class Best {
  /** The cost of the best solution from any engine. */
  private cost: bigint | undefined;
  /** The best that this engine has found. */
  private values: BigInt64Array | undefined;
  /** Whether another engine has found a better one than the solve under way knows of. */
  hasNews = false;
  reported = 0;
  private lowest: bigint | undefined;
  private foreign: Uint8Array | undefined;
  private unsentValues: BigInt64Array | undefined;
  private unsentBound: bigint | undefined;
  private sentAt = -Infinity;
  private readonly job: EngineJob;
  private readonly link: Link;
  private readonly model: CpModel;
  private readonly sign: bigint;

  constructor(job: EngineJob, link: Link, model: CpModel) {
    this.job = job;
    this.link = link;
    this.model = model;
    this.sign = job.maximising ? -1n : 1n;
    link.bound(this.sign * model.leastCost, !model.remarks.hasBound);
  }

  get isOptimal(): boolean {
    return this.cost !== undefined && this.lowest === this.cost;
  }

  /** Throws if a solution is better than the solver's own bound. */
  checkBound(): void {
    if (this.cost !== undefined && this.lowest !== undefined && this.lowest > this.cost) throw new VoidProof();
  }

  /** Whether it is an improvement. One that is only as good replaces the last, and is not reported. */
  offer(values: BigInt64Array): boolean {
    const cost = values[this.model.cost];
    if (this.cost !== undefined && cost > this.cost) return false;
    this.values = values.slice();
    [this.foreign, this.hasNews] = [undefined, false];
    if (cost === this.cost) return false;
    [this.cost, this.unsentValues] = [cost, this.values];
    if (this.job.everyImprovement) this.send();
    return true;
  }

  /** Takes the bound of a solve that had the whole of the model and `guidance`. */
  raiseBound(bound: number): void {
    if (this.model.hasLargeNumbers) bound -= ROUNDING;
    if (!Number.isSafeInteger(bound)) return;
    const lowest = this.cost !== undefined && this.cost < bound ? this.cost : BigInt(bound);
    if (this.lowest === undefined || lowest > this.lowest) this.lowest = this.unsentBound = lowest;
  }

  /** To be called often. */
  exchange(now: number): void {
    if (now - this.sentAt < QUIET_MS) return;
    this.sentAt = now;
    this.send();
    const news = this.link.news();
    if (!news) return;
    // The parts of a tuple are weighed into one cost, which only solving the hint will tell.
    if (news.objective.length === 1) {
      const cost = this.sign * news.objective[0];
      if (this.cost !== undefined && cost >= this.cost) return;
      this.cost = cost;
    }
    [this.foreign, this.hasNews] = [news.eprime, true];
  }

  send(): void {
    if (this.unsentValues) {
      this.link.solution("eprime", this.model.write(this.unsentValues));
      this.reported++;
    }
    if (this.unsentBound !== undefined) this.link.bound(this.sign * this.unsentBound);
    this.unsentValues = this.unsentBound = undefined;
  }

  /** Pieces that start a solve from the best solution, and rule out worse ones. */
  guidance(): Uint8Array[] {
    const hint = this.hint();
    this.hasNews = false;
    const pieces = hint?.variables.length ? [hinting(hint)] : [];
    return this.cost === undefined ? pieces : [...pieces, atMost(this.model.cost, this.cost)];
  }

  private hint(): Assignment | undefined {
    if (this.foreign) return this.model.read(this.foreign);
    return this.values && { variables: [...this.values.keys()], values: this.values };
  }
}
