/** Spares the decoding and writing of improvements that are bettered at once. */
import type { Found, Solutions, SolveJob } from "./route.ts";

const INTERVAL_MS = 200;
const BETWEEN_BREAKS_MS = 20;

/** The promise's value, or undefined if that takes longer. */
export function within<T>(promise: Promise<T>, milliseconds: number): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/**
 * A loop that always has more to do awaits only promises that are settled, which lets no timer, signal or message in.
 * So it takes a break now and then.
 */
export class Breaks {
  private last = performance.now();

  get isDue(): boolean {
    return performance.now() - this.last > BETWEEN_BREAKS_MS;
  }

  async take(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.last = performance.now();
  }
}

/** Holds the latest improvements until their time has come. The first is due at once. */
export class Pacer<T> {
  private readonly kept: number;
  private readonly interval: number;
  private held: T[] = [];
  private due = 0;

  constructor({ optimising, everyImprovement = true, solutions }: SolveJob) {
    this.kept = optimising && !everyImprovement && solutions !== "all" ? solutions : Infinity;
    this.interval = this.kept < Infinity ? INTERVAL_MS : 0;
  }

  /** How long until what is held is due. */
  get waitMs(): number | undefined {
    return this.held.length > 0 ? Math.max(0, this.due - performance.now()) : undefined;
  }

  add(solution: T): void {
    if (this.held.push(solution) > this.kept) this.held.shift();
  }

  /** What is due, or at the end all that is held. The time that the caller spends on them earns a longer interval. */
  *release(atTheEnd = false): Generator<T> {
    if (!atTheEnd && this.waitMs !== 0) return;
    const start = performance.now();
    yield* this.held.splice(0);
    const end = performance.now();
    this.due = this.interval && end + Math.max(this.interval, 4 * (end - start));
  }
}

export async function* paced(job: SolveJob, solutions: (job: SolveJob) => Solutions): Solutions {
  if (!job.optimising || job.everyImprovement !== false) return yield* solutions(job);
  const pacer = new Pacer<Uint8Array | Found>(job);
  // A generator cannot be left while it is waiting for the solver, so the solver has to be stopped first.
  const leaving = new AbortController();
  const source = solutions({ ...job, signal: AbortSignal.any([leaving.signal, ...job.signal ? [job.signal] : []]) });
  let next = source.next();
  try {
    for (;;) {
      const { waitMs } = pacer;
      let step;
      try {
        step = await (waitMs === undefined ? next : within(next, waitMs));
      } catch (error) {
        yield* pacer.release(true);
        throw error;
      }
      if (step && !step.done) pacer.add(step.value);
      yield* pacer.release(step?.done);
      if (step?.done) return step.value;
      if (step) next = source.next();
    }
  } finally {
    leaving.abort();
    await source.return({ status: "stopped", statistics: {} });
  }
}
