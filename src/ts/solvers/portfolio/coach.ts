/** The portfolio's tactics: when each engine joins, how much of the cores it gets, and when it drops out. */
import process from "node:process";
import { OutOfMemory, OutOfRange, TooLarge, UserError } from "../../errors.ts";
import type { Coach, Member, Team } from "../engines/team.ts";
import { memoryLimit } from "../memory.ts";
import type { SolveJob } from "../route.ts";
import { limitBehind } from "../ulimits.ts";
import { LINEUP } from "./lineup.ts";
import { Shares } from "./shares.ts";

/** How long Chuffed has to itself. */
const ALONE_MS = 500;
/** CP-SAT waits for Chuffed's flattening, so that local search has a core, but no longer than this. */
const FLATTENING_MS = 3000;
/** Further copies cost memory, so they join only a search that has gone on for a while. */
const [COPIES_MS, MOST_ENGINES] = [2000, 12];
/** How long local search has to find something when the exact engines refuse a model for anything but its size. */
const LAST_RESORT_MS = 10_000;
const TURN_MS = 100;

/** Beyond this share of its limit, one more allocation might have the whole process killed. */
const SAFE_SHARE = 0.8;
let allowed: number | undefined;

function memoryAllowed(): number {
  return allowed ??= SAFE_SHARE * memoryLimit();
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
  private readonly shares = new Shares();
  private readonly announced = new Set<Member>();
  private cores = 1;
  private joinedAt: number | undefined;
  private lastTurn = 0;
  private lastDismissal = -Infinity;
  private aloneSince: number | undefined;

  constructor(job: SolveJob, countCores: () => number) {
    this.job = job;
    this.countCores = countCores;
  }

  review(team: Team): void {
    const now = performance.now();
    const [first] = team.members;
    if (this.joinedAt === undefined) {
      if (first.abilities.proves && first.stage !== "ended" && now < (first.loadedAt ?? now) + ALONE_MS) return;
      this.joinedAt = this.lastTurn = now;
      this.cores = this.countCores();
    }
    if (first.abilities.flattens) this.recruit(team, now - this.joinedAt);
    this.announce(team, now);
    if (now - this.lastTurn < TURN_MS) return;
    const live = team.members.filter(({ stage }) => stage !== "ended");
    this.spareMemory(team, live, now);
    const weights = new Map(live.map((member) => [member.working, this.weight(member, team, now)]));
    this.shares.deal(weights, this.cores, now - this.lastTurn);
    this.lastTurn = now;
  }

  private recruit(team: Team, elapsed: number): void {
    const [opener] = team.members;
    const { partner, finder } = LINEUP;
    const all = (engine: string): Member[] => team.members.filter((member) => member.engine === engine);
    if (all(partner).length === 0 && (opener.stage !== "preparing" || this.cores > 2 || elapsed > FLATTENING_MS)) {
      team.add(partner);
    }
    // A small model that is only beyond Chuffed's range is CP-SAT's alone at first, so that it too repeats.
    const isPartnerFirst = opener.failure instanceof OutOfRange && all(partner)[0].stage !== "ended" &&
      elapsed < 2 * ALONE_MS;
    if (all(finder).length === 0 && !isPartnerFirst && !this.job.isPart) team.add(finder);
    if (elapsed < COPIES_MS || team.members.length >= Math.min(this.cores, MOST_ENGINES)) return;
    const [engine] = [partner, finder].filter((engine) => all(engine).every(({ stage }) => stage === "searching"))
      .sort((a, b) => all(a).length - all(b).length);
    if (engine && all(engine).length > 0 && process.memoryUsage.rss() < memoryAllowed() / 2) team.add(engine);
  }

  private announce(team: Team, now: number): void {
    for (const member of team.members) {
      if (!member.failure || this.announced.has(member)) continue;
      this.announced.add(member);
      this.job.onNote?.(`${member.abilities.name} drops out: ${reasonFor(member.failure)}`);
    }
    const exact = team.members.filter(({ abilities }) => abilities.proves);
    if (exact.length < 2 || !exact.every(({ failure }) => failure)) return;
    const { failure } = exact.at(-1)!;
    const isTooLarge = failure instanceof OutOfMemory || failure instanceof TooLarge;
    if (this.job.isPart || this.job.aims === "together" && failure instanceof UserError && !isTooLarge) throw failure;
    if (this.aloneSince === undefined) this.job.onNote?.(ONLY_LOCAL_SEARCH);
    this.aloneSince ??= now;
    // Otherwise a model with no solution would never be told what is wrong with it.
    if (!isTooLarge && !team.best && now - this.aloneSince > LAST_RESORT_MS) throw failure;
  }

  /** The exact engine that joined last goes first, since local search needs least. */
  private spareMemory(team: Team, live: readonly Member[], now: number): void {
    if (live.length < 2 || now - this.lastDismissal < 2000 || process.memoryUsage.rss() < memoryAllowed()) return;
    team.dismiss(live.findLast(({ abilities }) => abilities.flattens) ?? live.at(-1)!, new OutOfMemory());
    this.lastDismissal = now;
  }

  /** An engine earns time by progress in the latter half of the search so far. */
  private weight(member: Member, team: Team, now: number): number {
    const elapsed = now - this.joinedAt!;
    const isRecent = (time: number | undefined): boolean => time !== undefined && now - time < elapsed / 2 + 1000;
    const { proves, bounds, takesNews } = member.abilities;
    if (!proves) {
      if (!team.best) return this.job.optimising || elapsed < 2000 ? 1 : 0.5;
      return isRecent(member.improvedAt) ? 2 : 0.5;
    }
    if (isRecent(member.improvedAt) || bounds && isRecent(member.boundedAt)) return 2;
    // An engine that cannot go on from another's solution starts again, from nothing, with each.
    const isOvertaken = team.members.some(({ improvedAt }) => isRecent(improvedAt));
    return takesNews === "objective" && isOvertaken ? 0.4 : 1;
  }
}

export const ONLY_LOCAL_SEARCH =
  "Only local search is left. It proves nothing, so it runs until a solution (without an objective), a limit or Ctrl-C.";
