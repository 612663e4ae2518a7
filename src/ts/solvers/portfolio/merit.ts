/** How much of the cores each engine has earned, by what it has done in the latter half of the search so far. */
import type { Member, Step, Team } from "../engines/team.ts";

/** The latter half of a young search is too short to judge by, so this much is added to it. It is a newcomer's grace too. */
const LEAST_WINDOW_MS = 1000;
/** What the engine that gains most gets on top of its base. With three idle rivals, that is a whole core of two. */
const LEADER = 3;
/** An exact engine's base: while nobody improves, when a proof is what is left to find; and while others do. */
const [PROVING, OVERTAKEN] = [1, 0.3];
/** An engine that proves nothing keeps this much, since its next gain may only be slow to come. */
const WAITING = 0.6;
/** A bound is closing in if it has lately moved by this share of the gap that is left. */
const CLOSING_SHARE = 0.2;
const CLOSING = 2;
/** With no objective and no solution after this long, local search is unlikely to find one. */
const HOPEFUL_MS = 2000;

export class Merit {
  private readonly team: Team;
  private readonly now: number;
  private readonly elapsed: number;
  private readonly mostGained: number;

  constructor(team: Team, now: number, elapsed: number) {
    this.team = team;
    this.now = now;
    this.elapsed = elapsed;
    this.mostGained = Math.max(...team.members.map(({ gains }) => this.recent(gains)));
  }

  /** Whether it has lately improved the solution, or is closing in with its bound. */
  isProductive(member: Member): boolean {
    return this.recent(member.gains) > 0 || this.isClosing(member);
  }

  weight(member: Member, optimising: boolean): number {
    const { proves } = member.abilities;
    if (!this.team.best) return proves || optimising || this.elapsed < HOPEFUL_MS ? PROVING : PROVING / 2;
    const isNew = this.now - (member.searchingAt ?? this.now) < LEAST_WINDOW_MS;
    const base = this.isClosing(member)
      ? CLOSING
      : isNew
      ? PROVING
      : !proves
      ? WAITING
      : this.mostGained > 0
      ? OVERTAKEN
      : PROVING;
    // Gains shrink fast as a search goes on, so a tenth of the leader's is still worth a third of its time.
    return base + LEADER * Math.sqrt(this.recent(member.gains) / this.mostGained || 0);
  }

  private isClosing({ abilities, tightenings }: Member): boolean {
    const { best, bound } = this.team;
    if (!abilities.bounds || best?.objective.length !== 1 || bound === undefined) return false;
    return this.recent(tightenings) >= CLOSING_SHARE * Math.abs(Number(best.objective[0] - bound));
  }

  private recent(steps: readonly Step[]): number {
    const since = this.now - this.elapsed / 2 - LEAST_WINDOW_MS;
    let total = 0;
    for (let i = steps.length - 1; i >= 0 && steps[i].at > since; i--) total += steps[i].amount;
    return total;
  }
}
