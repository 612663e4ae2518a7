/**
 * The times of a flow, one job after another, and the longest paths from each to the end. With both, every place for a
 * job is judged in the time that one order takes (Taillard 1990).
 */
import { Flow, StageArc } from "../../../structure/flow/flow";
import { NO_LAG } from "../../../structure/schedule/schedule";

/** For each stage of each job, in words. */
const RELEASE = 0;
const EXIT = 8;
/** The lag from the job's stage before. */
const STEP = 16;
/** The lag from a stage to the same stage of the next job is what the one job leaves plus what the other needs. */
const LEAVING = 24;
const ENTERING = 32;
const STAGE = 40;

export class Line {
  stages: i32;
  /** Whether every arc fits the table of stages. */
  private isPlain: bool = true;
  private table: usize;
  /** The arcs that do not. */
  private within: StageArc[] = [];
  private between: StageArc[] = [];

  constructor(private flow: Flow) {
    const stages = flow.stageCount;
    this.stages = stages;
    this.table = heap.alloc(<usize> flow.jobCount * stages * STAGE);
    for (let i = 0; i < flow.jobCount * stages; i++) {
      const at = this.table + <usize> i * STAGE;
      const cell = flow.cells[flow.order.length ? stages + i % stages : i];
      store<i64>(at, max(flow.releases[i], cell === null ? 0 : cell.low), RELEASE);
      store<i64>(at, NO_LAG, EXIT);
      store<i64>(at, NO_LAG, STEP);
      store<i64>(at, NO_LAG, LEAVING);
      store<i64>(at, 0, ENTERING);
    }
    for (let i = 0; i < flow.within.length; i++) this.addWithin(flow.within[i]);
    for (let i = 0; i < flow.between.length; i++) {
      if (!this.separate(flow.between[i])) this.between.push(flow.between[i]);
    }
    this.isPlain = !this.within.length && !this.between.length;
  }

  /** The work of one job's times. */
  get work(): i32 {
    return 2 + this.stages / 2 + 2 * (this.within.length + this.between.length);
  }

  setExit(job: i32, stage: i32, lag: i64): void {
    store<i64>(this.entry(job, stage), max(lag, load<i64>(this.entry(job, stage), EXIT)), EXIT);
  }

  /** Writes a job's times, given those of the job before, which is -1 for none. Gives the greatest time plus exit. */
  times(before: i32, earlier: usize, job: i32, times: usize): i64 {
    const stages = this.stages;
    let own = this.entry(job, 0);
    let time = NO_LAG;
    let span = NO_LAG;
    if (before >= 0 && this.isPlain) {
      for (let other = this.entry(before, 0), end = times + (<usize> stages << 3); times < end; times += 8) {
        const free = load<i64>(earlier) + load<i64>(other, LEAVING) + load<i64>(own, ENTERING);
        time = max(max(free, load<i64>(own, RELEASE)), time + load<i64>(own, STEP));
        store<i64>(times, time);
        span = max(span, time + load<i64>(own, EXIT));
        earlier += 8;
        own += STAGE;
        other += STAGE;
      }
      return span;
    }
    for (let s = 0; s < stages; s++) {
      const free = before < 0
        ? unchecked(this.flow.openings[job * stages + s])
        : word(earlier, s) + load<i64>(this.entry(before, s), LEAVING) + load<i64>(this.entry(job, s), ENTERING);
      setStage(times, s, max(free, load<i64>(this.entry(job, s), RELEASE)));
    }
    for (let i = 0; i < this.between.length && before >= 0; i++) {
      const arc = unchecked(this.between[i]);
      raise(times, arc.to, word(earlier, arc.from) + unchecked(arc.lags[before * this.flow.jobCount + job]));
    }
    for (let pass = 0, isChanged = true; pass <= stages && isChanged; pass++) {
      for (let s = 1; s < stages; s++) raise(times, s, word(times, s - 1) + load<i64>(this.entry(job, s), STEP));
      isChanged = false;
      for (let i = this.within.length - 1; i >= 0; i--) {
        const arc = unchecked(this.within[i]);
        if (raise(times, arc.to, word(times, arc.from) + unchecked(arc.lags[job]))) isChanged = true;
      }
    }
    for (let s = 0; s < stages; s++) span = max(span, word(times, s) + load<i64>(this.entry(job, s), EXIT));
    return span;
  }

  /** Writes a job's tails, given those of the job after, which is -1 for none. Gives the longest path from a release. */
  tails(job: i32, tails: usize, after: i32, later: usize): i64 {
    let span = NO_LAG;
    let reach = NO_LAG;
    for (let s = this.stages - 1; s >= 0; s--) {
      const own = this.entry(job, s);
      let tail = max(load<i64>(own, EXIT), reach);
      if (after >= 0) {
        tail = max(tail, word(later, s) + load<i64>(own, LEAVING) + load<i64>(this.entry(after, s), ENTERING));
      }
      setStage(tails, s, tail);
      reach = tail + load<i64>(own, STEP);
      span = max(span, tail + load<i64>(own, RELEASE));
    }
    if (this.isPlain) return span;
    for (let i = 0; i < this.between.length && after >= 0; i++) {
      const arc = unchecked(this.between[i]);
      raise(tails, arc.from, word(later, arc.to) + unchecked(arc.lags[job * this.flow.jobCount + after]));
    }
    for (let pass = 0, isChanged = true; pass <= this.stages && isChanged; pass++) {
      for (let s = this.stages - 1; s > 0; s--) {
        raise(tails, s - 1, word(tails, s) + load<i64>(this.entry(job, s), STEP));
      }
      isChanged = false;
      for (let i = 0; i < this.within.length; i++) {
        const arc = unchecked(this.within[i]);
        if (raise(tails, arc.from, word(tails, arc.to) + unchecked(arc.lags[job]))) isChanged = true;
      }
    }
    for (let s = 0; s < this.stages; s++) span = max(span, word(tails, s) + load<i64>(this.entry(job, s), RELEASE));
    return span;
  }

  /** The longest path that passes from one job to the next. */
  across(job: i32, times: usize, after: i32, tails: usize): i64 {
    let span = NO_LAG;
    for (let own = this.entry(job, 0), other = this.entry(after, 0), s = 0; s < this.stages; s++) {
      span = max(span, word(times, s) + load<i64>(own, LEAVING) + load<i64>(other, ENTERING) + word(tails, s));
      own += STAGE;
      other += STAGE;
    }
    for (let i = 0; i < this.between.length; i++) {
      const arc = unchecked(this.between[i]);
      span = max(
        span,
        word(times, arc.from) + unchecked(arc.lags[job * this.flow.jobCount + after]) + word(tails, arc.to),
      );
    }
    return span;
  }

  /** @inline */
  private entry(job: i32, stage: i32): usize {
    return this.table + <usize> (job * this.stages + stage) * STAGE;
  }

  private addWithin(arc: StageArc): void {
    if (arc.to != arc.from + 1) this.within.push(arc);
    else for (let job = 0; job < this.flow.jobCount; job++) store<i64>(this.entry(job, arc.to), arc.lags[job], STEP);
  }

  /** Enters an arc in the table, if it stays at one stage and hangs on only one of its two jobs. */
  private separate(arc: StageArc): bool {
    const count = this.flow.jobCount;
    let byEarlier = true;
    let byLater = true;
    for (let a = 0; a < count && arc.from == arc.to; a++) {
      for (let b = 0; b < count; b++) {
        if (a != b && arc.lags[a * count + b] != arc.lags[a * count + i32(!a)]) byEarlier = false;
        if (a != b && arc.lags[a * count + b] != arc.lags[i32(!b) * count + b]) byLater = false;
      }
    }
    if (arc.from != arc.to || !byEarlier && !byLater) return false;
    for (let job = 0; job < count; job++) {
      store<i64>(this.entry(job, arc.to), byEarlier ? arc.lags[job * count + i32(!job)] : 0, LEAVING);
      store<i64>(this.entry(job, arc.to), byEarlier ? 0 : arc.lags[i32(!job) * count + job], ENTERING);
    }
    return true;
  }
}

/** @inline */
export function word(row: usize, stage: i32): i64 {
  return load<i64>(row + (<usize> stage << 3));
}

/** @inline */
function setStage(row: usize, stage: i32, value: i64): void {
  store<i64>(row + (<usize> stage << 3), value);
}

/** Says whether it rose. @inline */
function raise(row: usize, stage: i32, value: i64): bool {
  const rises = value > word(row, stage);
  if (rises) setStage(row, stage, value);
  return rises;
}
