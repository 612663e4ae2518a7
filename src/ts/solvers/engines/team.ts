/** Engines at work on one job: passes the best solution among them, and tells when the job is done. */
import type { Allowance } from "../../core/allowance.ts";
import { OutOfMemory } from "../../errors.ts";
import { Breaks, Pacer } from "../pace.ts";
import type { Found, Incumbent, Outcome, Solutions, SolveJob } from "../route.ts";
import { type Abilities, type EngineId, ENGINES } from "./abilities.ts";
import type { EngineJob } from "./engine.ts";
import { errorOf, type Report, VoidProof } from "./protocol.ts";
import type { EngineThreads, Working } from "./threads.ts";

/** How long an engine has to hand in its best solution once it is told to stop. */
export const PATIENCE_MS = 300;
const REVIEW_MS = 50;

/** A change of the objective or of the bound. Times are those of `performance.now`. */
export interface Step {
  readonly at: number;
  readonly amount: number;
}

export interface Member {
  readonly engine: EngineId;
  readonly abilities: Abilities;
  readonly working: Working;
  readonly pacer: Pacer<Found>;
  stage: "loading" | "preparing" | "searching" | "ended";
  loadedAt?: number;
  searchingAt?: number;
  /** What it has done for the best solution, and for the bound. */
  readonly gains: Step[];
  readonly tightenings: Step[];
  /** The objective of its own best solution, and its own tightest bound. */
  reached?: readonly bigint[];
  bound?: bigint;
  failure?: Error;
}

/** Decides who is in a team and who runs. */
export interface Coach {
  /** Called often, and whenever a member has ended. What it throws ends the job. */
  review(team: Team): void;
}

export function isBetter(a: readonly bigint[], b: readonly bigint[], maximising: boolean): boolean {
  const at = a.findIndex((value, i) => value !== b[i]);
  return at >= 0 && a[at] > b[at] === maximising;
}

/** By the first aim in which they differ. A first solution counts for the least that an improvement can. */
function distance(a: readonly bigint[], b: readonly bigint[] | undefined): number {
  const at = b ? a.findIndex((value, i) => value !== b[i]) : -1;
  return at < 0 ? 1 : Math.abs(Number(a[at] - b![at]));
}

type Settings = Pick<EngineJob, "options" | "seed" | "inCompany">;

export function engineJob(job: SolveJob, settings: Settings, copy: number): EngineJob {
  const { model, parameters, stem, solutions, optimising, searchControl, counting, essence } = job;
  return {
    ...{ model, parameters, stem, solutions, optimising, searchControl, counting, copy, ...settings },
    specification: essence?.specification ?? { name: model.name, text: new TextDecoder().decode(model.bytes) },
    essenceParameters: essence ? essence.parameters : parameters,
    maximising: essence?.maximising ?? false,
    everyImprovement: job.everyImprovement ?? true,
  };
}

export class Team {
  readonly members: Member[] = [];
  best: Incumbent | undefined;
  bound: bigint | undefined;
  /** The tightest bound that is only the end of the objective's range. */
  private range: bigint | undefined;
  private shownBound: bigint | undefined;
  private readonly threads: EngineThreads;
  private readonly job: SolveJob;
  private readonly settings: Settings;
  private readonly reports: [Member, Report][] = [];
  private readonly started = performance.now();
  private wake = (): void => {};
  private found = 0;
  private isSearching = false;
  private ending: Outcome | undefined;
  private ender: Member | undefined;

  constructor(threads: EngineThreads, job: SolveJob, settings: Settings) {
    this.threads = threads;
    this.job = job;
    this.settings = settings;
    this.best = job.start;
  }

  copiesOf(engine: EngineId): Member[] {
    return this.members.filter((member) => member.engine === engine);
  }

  add(engine: EngineId, allowance?: Allowance, options = this.settings.options): Member {
    // One that comes back takes the place that it left.
    const copy = this.copiesOf(engine).filter(({ failure }) => !failure).length;
    // An order of search cannot change an optimum, so it steers only the first engine, and the others go their own ways.
    const searchControl = this.job.searchControl &&
      !(this.job.optimising && engine !== (this.members[0]?.engine ?? engine));
    const job = engineJob({ ...this.job, searchControl }, this.settings, copy);
    const working = this.threads.start(engine, { ...job, allowance, options }, (report) => {
      this.reports.push([member, report]);
      this.wake();
    });
    const abilities = ENGINES[engine];
    const member: Member = {
      engine,
      abilities,
      working,
      pacer: new Pacer(this.job),
      stage: "loading",
      gains: [],
      tightenings: [],
    };
    this.members.push(member);
    this.tell(member);
    return member;
  }

  /** Takes a member out, as if it had failed. */
  dismiss(member: Member, failure: Error): void {
    member.failure ??= failure;
    member.working.stop(0);
  }

  async *solutions(coach?: Coach): Solutions {
    const { job, members } = this;
    const stop = (): void => members.forEach(({ working }) => working.stop(PATIENCE_MS));
    const review = (): void => job.signal?.aborted ? undefined : coach?.review(this);
    if (job.signal?.aborted) stop();
    job.signal?.addEventListener("abort", stop);
    const ticks = (coach || job.optimising) && setInterval(() => this.wake(), REVIEW_MS);
    const breaks = new Breaks();
    if (members.length > 0) job.onStage?.("flattening");
    try {
      for (review(); !this.isDone && members.some(({ stage }) => stage !== "ended"); this.isDone || review()) {
        if (this.reports.length === 0) await new Promise<void>((resolve) => this.wake = resolve);
        if (breaks.isDue) await breaks.take();
        const next = this.reports.shift();
        if (next && !this.isOvertaken(...next)) this.receive(...next);
        // An engine that has ended may have proved something of a solution that is still held.
        for (const member of members) yield* this.release(member, member.stage === "ended" || this.isDone);
        this.checkProofs();
      }
      if (!this.ending && !this.isDone && members.every(({ failure }) => failure)) return this.failure();
      return this.outcome();
    } finally {
      clearInterval(ticks || undefined);
      job.signal?.removeEventListener("abort", stop);
      stop();
    }
  }

  private get isDone(): boolean {
    if (this.ending?.status === "complete") return true;
    if (!this.settings.inCompany) return false;
    if (!this.job.optimising) return this.found > 0;
    const { best, bound } = this;
    return best?.objective.length === 1 && bound !== undefined &&
      !isBetter([bound], best.objective, this.job.essence!.maximising);
  }

  /** Once the job is stopped, the evaluator is spared each improvement that the same engine has bettered since. */
  private isOvertaken(member: Member, { kind }: Report): boolean {
    const { optimising, signal, solutions } = this.job;
    return kind === "solution" && optimising && solutions === 1 && Boolean(signal?.aborted) &&
      this.reports.some(([other, later]) => other === member && later.kind === "solution");
  }

  private receive(member: Member, report: Report): void {
    const { job } = this;
    if (report.kind === "solution") {
      member.working.acknowledge();
      member.pacer.add({ form: report.form, bytes: report.bytes, finder: member.abilities.name });
    } else if (report.kind === "note") job.onNote?.(report.message);
    else if (report.kind === "bound") this.tighten(report.value, member, report.isOnlyRange);
    else if (report.kind === "failed") [member.stage, member.failure] = ["ended", errorOf(report.failure)];
    else if (report.kind === "ended") {
      member.stage = "ended";
      if (report.outcome.status === "out-of-memory") member.failure ??= new SolverOutOfMemory(report.outcome);
      const isComplete = report.outcome.status === "complete" && (member.abilities.proves || this.hasAll(member));
      if (!member.failure && (isComplete || !this.ending?.statistics.SolverNodes)) {
        this.ending = { ...report.outcome, status: isComplete ? "complete" : "stopped" };
        this.ender = member;
      }
    } else if (report.kind === "loaded") [member.stage, member.loadedAt] = ["preparing", performance.now()];
    else {
      [member.stage, member.searchingAt] = ["searching", performance.now()];
      if (!this.isSearching) job.onStage?.("solving");
      this.isSearching = true;
    }
  }

  /** Whether a member that proves nothing can have found all that is wanted. */
  private hasAll({ pacer }: Member): boolean {
    return !this.job.optimising && (this.found > 0 || pacer.waitMs !== undefined);
  }

  private *release(member: Member, all: boolean): Generator<Found | Uint8Array> {
    for (const found of member.pacer.release(all && member.pacer.waitMs !== undefined)) {
      if (this.settings.inCompany && !this.accept(found, member)) continue;
      this.found++;
      yield this.job.essence ? found : found.bytes;
    }
  }

  /** Whether a solution is the best so far, in which case the others are told of it. */
  private accept(found: Found, finder: Member): boolean {
    const { assess, maximising } = this.job.essence!;
    if (!this.job.optimising && (this.found > 0 || found.form === "eprime")) return this.found === 0;
    let incumbent: Incumbent;
    try {
      incumbent = assess(found);
    } catch (error) {
      this.dismiss(finder, error as Error);
      // What it may have proved is worth no more than this.
      if (finder.stage === "ended") this.ending = undefined;
      return false;
    }
    finder.reached = this.inModel(incumbent.objective);
    if (this.best && !isBetter(incumbent.objective, this.best.objective, maximising)) return false;
    finder.gains.push({ at: performance.now(), amount: distance(incumbent.objective, this.best?.objective) });
    this.best = incumbent;
    for (const member of this.members) if (member !== finder) this.tell(member);
    return true;
  }

  /** Where the model has one aim of several: that aim, unless the earlier ones are not at their optima. */
  private inModel(objective: readonly bigint[]): readonly bigint[] | undefined {
    const { aims } = this.job;
    if (typeof aims !== "object") return objective;
    return aims.every((value, i) => value === objective[i]) ? [objective[aims.length]] : undefined;
  }

  private tell({ abilities, working }: Member): void {
    const objective = this.best && (abilities.flattens ? this.inModel(this.best.objective) : this.best.objective);
    if (objective) working.tell({ ...this.best!, objective });
    else if (!this.best && this.job.hint && abilities.takesNews === "start") working.tell(this.job.hint);
  }

  private beats(a: readonly bigint[], b: readonly bigint[]): boolean {
    return isBetter(a, b, this.job.essence?.maximising ?? false);
  }

  private tighten(bound: bigint, member: Member, isOnlyRange = false): void {
    if (!member.abilities.proves || member.failure) return;
    const isTighterThan = (other: bigint | undefined): boolean => other === undefined || this.beats([other], [bound]);
    if (isTighterThan(member.bound)) member.bound = bound;
    if (isOnlyRange && isTighterThan(this.range)) this.range = bound;
    if (!isTighterThan(this.bound)) return;
    this.bound = bound;
    if (!isTighterThan(this.range)) return;
    member.tightenings.push({ at: performance.now(), amount: Math.abs(Number(bound - (this.shownBound ?? bound))) });
    this.job.onBound?.(this.shownBound = bound);
  }

  /** A solver with a fault may rule out a solution that exists. Nothing that it has said counts from then on. */
  private checkProofs(): void {
    const best = this.best && this.inModel(this.best.objective);
    if (!best) return;
    const heard = this.ending?.status === "complete" ? this.ending.heard : undefined;
    for (const member of this.members) {
      const beatsBound = best.length === 1 && member.bound !== undefined && this.beats(best, [member.bound]);
      const beatsOptimum = member === this.ender && heard !== undefined &&
        [heard, member.reached ?? []].every((known) => known.length === 0 || this.beats(best, known));
      if (beatsBound || beatsOptimum) this.voidProof(member);
    }
  }

  private voidProof(member: Member): void {
    this.dismiss(member, new VoidProof());
    if (member === this.ender) this.ending = this.ender = undefined;
    member.bound = this.bound = undefined;
    if (this.shownBound !== undefined) this.job.onBound?.(this.shownBound = undefined);
    for (const other of this.members) if (other.bound !== undefined) this.tighten(other.bound, other);
  }

  private failure(): Outcome {
    const failure = this.members[0].failure;
    if (failure instanceof SolverOutOfMemory) return failure.outcome;
    throw failure;
  }

  /** The statistics are mostly those of the engine that finished. */
  private outcome(): Outcome {
    const seconds = String(Math.round(performance.now() - this.started) / 1000);
    const own = { SolverSatisfiable: this.found > 0 ? "1" : "0", SolverSolutionsFound: String(this.found) };
    const times = { SolverTotalTime: seconds, SolverSolveTime: seconds };
    const together = this.members.length > 1 ? { ...own, SolverTotalTime: seconds } : {};
    return {
      status: this.isDone ? "complete" : "stopped",
      ...this.job.start && { heard: this.job.start.objective },
      statistics: { ...times, ...own, ...this.ending?.statistics, ...together, SolverTimeOut: this.isDone ? "0" : "1" },
    };
  }
}

/** A solver's own memory is full, as opposed to the core's. */
class SolverOutOfMemory extends OutOfMemory {
  readonly outcome: Outcome;

  constructor(outcome: Outcome) {
    super();
    this.outcome = outcome;
  }
}
