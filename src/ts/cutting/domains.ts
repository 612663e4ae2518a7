/** The domains of a flat model's variables during a probe, with a trail to undo changes and a queue of propagators. */

/** Narrows domains, and gives false if it finds that there is no solution. */
export type Propagator = () => boolean;

/** A wider domain has only its bounds. */
const WIDEST_WITH_HOLES = 4096;
/** Bounds can creep towards each other for ever. A probe may stop short of the fixed point, since it proves nothing. */
const MOST_STEPS_PER_PROPAGATOR = 20;

export class Domains {
  readonly low: number[] = [];
  readonly high: number[] = [];
  /** How many variables propagators have looked at, which stands in for time so that a cut is repeatable. */
  work = 0;
  private readonly least: number[] = [];
  private readonly holes: (Uint8Array | undefined)[] = [];
  private readonly watchers: number[][] = [];
  private readonly propagators: Propagator[] = [];
  private readonly arity: number[] = [];
  private readonly isQueued: boolean[] = [];
  private readonly queue: number[] = [];
  /** Threes: a variable and its former bounds, or its complement and a hole. */
  private readonly trail: number[] = [];

  add(low: number, high: number): number {
    this.low.push(low);
    this.high.push(high);
    this.least.push(low);
    this.holes.push(high - low > 1 && high - low < WIDEST_WITH_HOLES ? new Uint8Array(high - low + 1) : undefined);
    return this.watchers.push([]) - 1;
  }

  post(variables: readonly number[], propagator: Propagator): void {
    const index = this.propagators.push(propagator) - 1;
    for (const x of new Set(variables)) if (!this.isFixed(x)) this.watchers[x].push(index);
    this.arity.push(variables.length);
    this.isQueued.push(true);
    this.queue.push(index);
  }

  isFixed(x: number): boolean {
    return this.low[x] === this.high[x];
  }

  isNarrow(x: number): boolean {
    return this.high[x] - this.low[x] < WIDEST_WITH_HOLES;
  }

  has(x: number, value: number): boolean {
    if (value < this.low[x] || value > this.high[x] || !Number.isInteger(value)) return false;
    const holes = this.holes[x];
    return holes === undefined || holes[value - this.least[x]] === 0;
  }

  /** The value that has half of the domain at or below it. */
  median(x: number): number {
    let [from, to] = [this.low[x], this.high[x]];
    if (!this.holes[x]) return Math.floor((from + to) / 2);
    for (let last = from;; last = from) {
      do from++; while (from < to && !this.has(x, from));
      do to--; while (to > from && !this.has(x, to));
      if (from > to) return last;
      if (from === to) return from;
    }
  }

  /** These two give false if the domain would be empty. */
  narrow(x: number, low: number, high: number): boolean {
    const oldLow = this.low[x];
    const oldHigh = this.high[x];
    if (low <= oldLow && high >= oldHigh) return true;
    low = Math.max(low, oldLow);
    high = Math.min(high, oldHigh);
    while (low <= high && !this.has(x, low)) low++;
    while (low < high && !this.has(x, high)) high--;
    if (!(low <= high)) return false;
    this.trail.push(x, oldLow, oldHigh);
    this.low[x] = low;
    this.high[x] = high;
    this.wake(x);
    return true;
  }

  exclude(x: number, value: number): boolean {
    if (!this.has(x, value)) return true;
    if (value === this.low[x]) return this.narrow(x, value + 1, Infinity);
    if (value === this.high[x]) return this.narrow(x, -Infinity, value - 1);
    const holes = this.holes[x];
    if (!holes) return true;
    holes[value - this.least[x]] = 1;
    this.trail.push(~x, value, value);
    this.wake(x);
    return true;
  }

  propagate(): boolean {
    const { queue, isQueued } = this;
    const most = MOST_STEPS_PER_PROPAGATOR * this.propagators.length;
    let holds = true;
    for (let next = 0; next < queue.length; next++) {
      const index = queue[next];
      if (holds && next < most) {
        this.work += this.arity[index];
        holds = this.propagators[index]();
      }
      isQueued[index] = false;
    }
    queue.length = 0;
    return holds;
  }

  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail } = this;
    for (let at = trail.length - 3; at >= mark; at -= 3) {
      const x = trail[at];
      if (x < 0) this.holes[~x]![trail[at + 1] - this.least[~x]] = 0;
      else {
        this.low[x] = trail[at + 1];
        this.high[x] = trail[at + 2];
      }
    }
    trail.length = mark;
  }

  private wake(x: number): void {
    const watchers = this.watchers[x];
    for (let i = 0; i < watchers.length; i++) {
      if (this.isQueued[watchers[i]]) continue;
      this.isQueued[watchers[i]] = true;
      this.queue.push(watchers[i]);
    }
  }
}
