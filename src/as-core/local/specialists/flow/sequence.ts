/** An order of some of a flow's jobs, which finds the best place for another by the span. */
import { NO_LAG } from "../../../structure/schedule/schedule";
import { below } from "../../random";
import { Line } from "./line";

export class Sequence {
  jobs: StaticArray<i32>;
  length: i32 = 0;
  work: i64 = 0;
  /** For each position, a row of times and a row of tails; and a spare row. */
  private times: usize;
  private tails: usize;
  private spare: usize;
  private width: usize;
  /** The longest path that ends at or before each position, and that starts at or after it. */
  private ended: StaticArray<i64>;
  private begun: StaticArray<i64>;
  /** How many positions at the front have their times, and how many at the back their tails. */
  private timed: i32 = 0;
  private tailed: i32 = 0;

  constructor(private line: Line, count: i32) {
    const width = <usize> line.stages << 3;
    this.jobs = new StaticArray<i32>(count);
    this.width = width;
    this.times = heap.alloc(width * count);
    this.tails = heap.alloc(width * count);
    this.spare = heap.alloc(width);
    this.ended = new StaticArray<i64>(count);
    this.begun = new StaticArray<i64>(count);
  }

  load(jobs: StaticArray<i32>): void {
    let same = 0;
    while (same < this.timed && unchecked(jobs[same] == this.jobs[same])) same++;
    memory.copy(changetype<usize>(this.jobs), changetype<usize>(jobs), <usize> jobs.length << 2);
    this.length = jobs.length;
    this.timed = same;
    this.tailed = 0;
  }

  remove(position: i32): i32 {
    const job = this.jobs[position];
    this.jobs.copyWithin(position, position + 1, this.length--);
    this.timed = min(this.timed, position);
    this.tailed = min(this.tailed, this.length - position);
    return job;
  }

  insert(position: i32, job: i32): void {
    this.timed = min(this.timed, position);
    this.tailed = min(this.tailed, this.length - position);
    this.jobs.copyWithin(position + 1, position, this.length++);
    this.jobs[position] = job;
  }

  /** The row of times of a position, once `span` has been asked for. */
  timesAt(position: i32): usize {
    return this.times + this.width * position;
  }

  span(): i64 {
    const jobs = this.jobs;
    this.work += (this.length - this.timed) * this.line.work;
    for (; this.timed < this.length; this.timed++) {
      const at = this.timed;
      const span = this.line.times(
        at ? unchecked(jobs[at - 1]) : -1,
        this.timesAt(at - 1),
        unchecked(jobs[at]),
        this.timesAt(at),
      );
      unchecked(this.ended[at] = at ? max(span, this.ended[at - 1]) : span);
    }
    return this.length ? this.ended[this.length - 1] : NO_LAG;
  }

  /** Puts the job where the span is least, or in one such place at random, and gives that span. */
  insertBest(job: i32): i64 {
    const line = this.line;
    const jobs = this.jobs;
    const length = this.length;
    this.span();
    this.findTails();
    let least = i64.MAX_VALUE;
    let best = 0;
    for (let at = 0, ties = 0; at <= length; at++) {
      let span = line.times(at ? unchecked(jobs[at - 1]) : -1, this.timesAt(at - 1), job, this.spare);
      if (at) span = max(span, unchecked(this.ended[at - 1]));
      if (at < length) {
        span = max(span, unchecked(this.begun[length - 1 - at]));
        span = max(span, line.across(job, this.spare, unchecked(jobs[at]), this.tailsAt(length - 1 - at)));
      }
      if (span > least) continue;
      if (span < least) ties = 0;
      least = span;
      if (!ties++ || !below(ties)) best = at;
    }
    this.work += 2 * (length + 1) * line.work;
    this.insert(best, job);
    return least;
  }

  /** Counted from the back, so that a change at the front leaves them. */
  private tailsAt(back: i32): usize {
    return this.tails + this.width * back;
  }

  private findTails(): void {
    this.work += (this.length - this.tailed) * this.line.work;
    for (; this.tailed < this.length; this.tailed++) {
      const back = this.tailed;
      const at = this.length - 1 - back;
      const span = this.line.tails(
        unchecked(this.jobs[at]),
        this.tailsAt(back),
        back ? unchecked(this.jobs[at + 1]) : -1,
        this.tailsAt(back - 1),
      );
      unchecked(this.begun[back] = back ? max(span, this.begun[back - 1]) : span);
    }
  }
}
