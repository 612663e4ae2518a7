/** The portfolio's tactics: when each engine joins, and when it drops out or sits out. */
import { OutOfMemory, OutOfRange, TooLarge, UserError } from "../../errors.ts";
import { slowdown } from "../cores.ts";
import { type EngineId, ENGINES } from "../engines/abilities.ts";
import type { Coach, Member, Team } from "../engines/team.ts";
import type { SolveJob } from "../route.ts";
import { limitBehind } from "../ulimits.ts";
import { LINEUP } from "./lineup.ts";
import { Merit } from "./merit.ts";
import { Shares } from "./shares.ts";
import { Thrift } from "./thrift.ts";

/** How long the opener has to itself, unless the parameters are this large: it would not even have flattened those. */
const [ALONE_MS, LARGE_BYTES] = [500, 100_000];
/** The partner waits for the opener's flattening, so that local search has a core, but no longer than this. */
const FLATTENING_MS = 3000;
/** Neighbourhood search joins once the partner has had this long to settle the matter. */
const REPAIRING_MS = 1000;
/** Further copies cost memory, so they join only a search that has gone on for a while. */
const COPIES_MS = 2000;
/** CP-SAT has this many ways to search for an optimum. Copies beyond those would differ only in their seeds. */
const MOST_PARTNERS = 4;
/** How long local search has to find something when the exact engines refuse a model for anything but its size. */
const LAST_RESORT_MS = 10_000;
/** How long it has before memory is no longer spared. */
const FIRST_ANSWER_MS = 6000;
/** Nobody joins above the first share of the memory that may be used. Above the second, idle engines sit out. */
const [ROOMY, CROWDED] = [0.6, 0.75];
/** A dismissed engine's memory takes a moment to come back. */
const DISMISSAL_MS = 500;
const TURN_MS = 100;

function isForSize(failure: Error | undefined): boolean {
  return failure instanceof OutOfMemory || failure instanceof TooLarge;
}

function reasonFor(failure: Error): string {
  const limit = limitBehind(failure);
  if (limit) return limit.message;
  if (failure instanceof OutOfMemory) return "it ran out of memory";
  return failure.message.split("\n")[0];
}

export class PortfolioCoach implements Coach {
  private readonly job: SolveJob;
  private readonly countCores: () => number;
  private readonly thrift: Thrift;
  private readonly shares = new Shares();
  /** The era in which each member joined or was sent away, whichever was later. */
  private readonly eras = new Map<Member, number>();
  private readonly announced = new Set<Member>();
  /** Those that sit out, and are to come back in the next era. */
  private readonly bench = new Map<Member, number>();
  private cores = 1;
  private joinedAt: number | undefined;
  private lastTurn = 0;
  private lastDismissal = -Infinity;
  private aloneSince: number | undefined;

  constructor(job: SolveJob, countCores: () => number, thrift = new Thrift(job.optimising && !job.isPart)) {
    this.job = job;
    this.countCores = countCores;
    this.thrift = thrift;
  }

  enlist(team: Team, engine: EngineId): void {
    this.eras.set(team.add(engine, ENGINES[engine].flattens ? this.thrift.allowance : undefined), this.thrift.era);
  }

  review(team: Team): void {
    const now = performance.now();
    const [first] = team.members;
    if (this.joinedAt === undefined) {
      const isAlone = first.abilities.proves && (this.job.parameters?.bytes.length ?? 0) < LARGE_BYTES;
      if (isAlone && first.stage !== "ended" && now < (first.loadedAt ?? now) + ALONE_MS * slowdown()) return;
      this.joinedAt = this.lastTurn = now;
    }
    this.cores = this.countCores();
    const elapsed = now - this.joinedAt;
    if (first.abilities.flattens) this.recruit(team, elapsed);
    this.announce(team);
    this.recall(team, elapsed);
    this.judgeExactEngines(team, now);
    if (now - this.lastTurn < TURN_MS) return;
    const merit = new Merit(team, now, elapsed);
    const pressure = this.thrift.pressure(this.cores);
    if (pressure < ROOMY) this.reinforce(team, merit, now, elapsed);
    const live = team.members.filter(({ stage, failure }) => stage !== "ended" && !failure);
    if (live.length > 1 && now - this.lastDismissal > DISMISSAL_MS) this.spareMemory(team, live, merit, pressure, now);
    const weights = new Map(live.map((member) => [member.working, merit.weight(member, this.job.optimising)]));
    this.shares.deal(weights, this.cores, now - this.lastTurn);
    this.lastTurn = now;
  }

  private recruit(team: Team, elapsed: number): void {
    const [opener] = team.members;
    const { partner, finder } = LINEUP;
    const isFlattened = opener.stage === "searching" || opener.stage === "ended";
    if (team.copiesOf(partner).length === 0 && (isFlattened || this.cores > 2 || elapsed > FLATTENING_MS)) {
      this.enlist(team, partner);
    }
    // A small model that is only beyond Chuffed's range is CP-SAT's alone at first, so that it too repeats.
    const isPartnerFirst = opener.failure instanceof OutOfRange && team.copiesOf(partner)[0].stage !== "ended" &&
      elapsed < 2 * ALONE_MS;
    if (team.copiesOf(finder).length === 0 && !isPartnerFirst && !this.job.isPart) this.enlist(team, finder);
  }

  /** Adds neighbourhood search, and then copies for the cores that are idle or ill used. */
  private reinforce(team: Team, merit: Merit, now: number, elapsed: number): void {
    const { partner, finder, repairer } = LINEUP;
    const searching = (engine: EngineId): Member[] =>
      team.copiesOf(engine).filter(({ stage }) => stage === "searching");
    // It flattens as the partner does, so it fits only where that has.
    const partnerAt = team.copiesOf(partner).findLast(({ searchingAt }) => searchingAt !== undefined)?.searchingAt;
    if (team.best && team.copiesOf(repairer).length === 0 && now - (partnerAt ?? now) > REPAIRING_MS) {
      return this.enlist(team, repairer);
    }
    if (elapsed < COPIES_MS) return;
    // Copies double at most, so that the memory which they take shows before more are added.
    const canGrow = (engine: EngineId): boolean =>
      team.copiesOf(engine).length < 2 * searching(engine).length &&
      team.copiesOf(engine).every(({ stage }) => stage !== "ended") &&
      (engine !== partner || !team.best || team.copiesOf(engine).length < MOST_PARTNERS);
    const live = team.members.filter(({ stage }) => stage !== "ended");
    if (live.length < this.cores) {
      const [engine] = [partner, repairer, finder].filter(canGrow)
        .sort((a, b) => team.copiesOf(a).length - team.copiesOf(b).length);
      return engine && this.enlist(team, engine);
    }
    const productive = live.filter((member) => merit.isProductive(member));
    const leadsAlone = productive.length > 0 && productive.every(({ engine }) => engine === finder);
    if (leadsAlone && team.copiesOf(finder).length < this.cores - Math.floor(this.cores / 3) && canGrow(finder)) {
      this.enlist(team, finder);
    }
  }

  private announce(team: Team): void {
    for (const member of team.members) {
      if (!member.failure || this.announced.has(member)) continue;
      this.announced.add(member);
      const { name, flattens } = member.abilities;
      const era = this.eras.get(member);
      if (flattens && isForSize(member.failure) && era !== undefined && this.thrift.spares(era)) {
        this.bench.set(member, era);
        this.job.onNote?.(`${name} sits out for now, to spare memory`);
      } else this.job.onNote?.(`${name} drops out: ${reasonFor(member.failure)}`);
    }
  }

  private recall(team: Team, elapsed: number): void {
    this.thrift.keepTime();
    const isFinderOut = team.copiesOf(LINEUP.finder).every(({ stage }) => stage === "ended");
    if (!team.best && this.bench.size > 0 && (isFinderOut || elapsed > FIRST_ANSWER_MS)) this.thrift.stopSparing();
    for (const [member, era] of this.bench) {
      if (era === this.thrift.era) continue;
      this.bench.delete(member);
      if (team.copiesOf(member.engine).every(({ failure }) => failure)) this.enlist(team, member.engine);
    }
  }

  private judgeExactEngines(team: Team, now: number): void {
    const exact = team.members.filter(({ abilities }) => abilities.proves);
    if (exact.length < 2 || !exact.every((member) => member.failure && !this.bench.has(member))) return;
    const { failure } = exact.at(-1)!;
    const isTooLarge = isForSize(failure);
    if (this.job.isPart || this.job.aims === "together" && failure instanceof UserError && !isTooLarge) throw failure;
    if (this.aloneSince === undefined) this.job.onNote?.(ONLY_LOCAL_SEARCH);
    this.aloneSince ??= now;
    // Otherwise a model with no solution would never be told what is wrong with it.
    if (!isTooLarge && !team.best && now - this.aloneSince > LAST_RESORT_MS) throw failure;
  }

  /** An engine that flattens goes before one that does not, an idle one before the rest, and then the latest. */
  private spareMemory(team: Team, live: readonly Member[], merit: Merit, pressure: number, now: number): void {
    if (!team.best && pressure > CROWDED) this.thrift.stopSparing();
    if (pressure < CROWDED || this.thrift.pressure(this.cores) < (this.thrift.isSparing ? CROWDED : 1)) return;
    const heavy = live.filter(({ abilities }) => abilities.flattens);
    const idle = heavy.filter((member) => !merit.isProductive(member));
    // One that neither bounds nor goes on from others' solutions has least to show for its memory.
    const chosen = idle.find(({ abilities }) => abilities.takesNews === "objective") ?? idle.at(-1) ??
      (pressure < 1 ? undefined : heavy.at(-1) ?? (this.thrift.isSparing ? undefined : live.at(-1)));
    if (!chosen) return;
    this.eras.set(chosen, this.thrift.era);
    team.dismiss(chosen, new OutOfMemory());
    this.lastDismissal = now;
  }
}

export const ONLY_LOCAL_SEARCH =
  "Only local search is left. It proves nothing, so it runs until a solution (without an objective), a limit or Ctrl-C.";
