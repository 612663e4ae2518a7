/**
 * What the portfolio spends on memory. A model that needs gigabytes seldom gives an exact engine anything in the first
 * half minute, while local search is improving in a hundred megabytes. So with an objective, memory is earned by time.
 */
import process from "node:process";
import type { Allowance } from "../../core/allowance.ts";
import { searchesInProcess } from "../cores.ts";
import { memoryLimit } from "../memory.ts";

const MB = 2 ** 20;
/** At first: for one engine's flattening, for its solver, and for the whole process on up to three cores. */
const [CORE_BYTES, SOLVER_BYTES, PROCESS_BYTES] = [200 * MB, 400 * MB, 1050 * MB];
const BYTES_PER_FURTHER_CORE = 350 * MB;
/** When each era ends, and how many times those amounts it allows. After the last, only the machine sets a limit. */
const ERAS = [{ endMs: 30_000, times: 1 }, { endMs: 120_000, times: 3 }];
/** Beyond this share of its limit, one more allocation might have the whole process killed. */
const SAFE_SHARE = 0.8;

let safeBytes: number | undefined;

export class Thrift {
  /** Counts from 0. An engine that was sent away in one era may come back in the next. */
  era: number;
  private readonly started = Date.now();
  private readonly used: () => number;

  /** Without an objective there is no answer to fall back on, so nothing is spared. */
  constructor(isSparing: boolean, used: () => number = () => process.memoryUsage.rss()) {
    this.era = isSparing ? 0 : ERAS.length;
    this.used = used;
  }

  get isSparing(): boolean {
    return this.spares(this.era);
  }

  spares(era: number): boolean {
    return era < ERAS.length;
  }

  get allowance(): Allowance | undefined {
    if (!this.isSparing) return undefined;
    const { endMs, times } = ERAS[this.era];
    return { coreBytes: times * CORE_BYTES, solverBytes: times * SOLVER_BYTES, until: this.started + endMs };
  }

  keepTime(): void {
    while (this.isSparing && Date.now() - this.started > ERAS[this.era].endMs) this.era++;
  }

  stopSparing(): void {
    this.era = ERAS.length;
  }

  /** The memory in use, as a share of what may be used now. */
  pressure(cores: number): number {
    safeBytes ??= SAFE_SHARE * memoryLimit();
    const budget = searchesInProcess() * (PROCESS_BYTES + Math.max(0, cores - 3) * BYTES_PER_FURTHER_CORE);
    return this.used() / Math.min(safeBytes, this.isSparing ? ERAS[this.era].times * budget : Infinity);
  }
}
