/**
 * Has the specialists and the general search take turns, and passes the best solution among them. With no specialist it
 * is the general search alone. Otherwise that joins only when they stall, since its network is costly to build.
 */
import { keep, Lifetime, mark, release } from "../../base/memory";
import { costOfSolution, holdsSolution, keepSolution } from "../../eval/solution";
import { statements } from "../../eval/program";
import { Find } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { findStructure } from "../../structure/structure";
import { bind, boundValue, Term } from "../../term/arena";
import { UNDEFINED, Value } from "../../value/value";
import * as network from "../network/propagate";
import { Search } from "../search/search";
import { specialistsFor } from "./choice";
import { isCheaper, Specialist } from "./specialist";

/** The work of a turn, about half a millisecond. It is fixed, so that slices of time do not change the course. */
const TURN: i64 = 100_000;
/** A stall is judged by the size of the instance, as this much work for each turn of its loops, within these bounds. */
const PATIENCE_PER_STEP = 2000;
const LEAST_PATIENCE: i64 = 500_000;
const MOST_PATIENCE: i64 = 600_000_000;
/** With no solution at all, the general search waits for only this fraction of that. */
const HASTE = 4;
/** The share of whoever is gaining, and of whoever is not. */
const FULL_SHARE = 16;
const LEAST_SHARE = 1;

class Seat {
  /** Work, each part divided by the share at the time. */
  used: f64 = 0;
  share: f64 = FULL_SHARE;
  /** The specialist's version when it was last looked at, and when the evaluator refused it. */
  seen: i32 = 0;
  refused: i32 = -1;

  constructor(public specialist: Specialist) {}

  get claim(): i64[] | null {
    return this.refused == this.specialist.version ? null : this.specialist.cost;
  }
}

export class Ensemble {
  seats: Seat[] = [];
  private search: Search | null = null;
  private generalUsed: f64 = 0;
  private generalShare: f64 = LEAST_SHARE;
  /** The general search's count of solutions when it was last looked at. */
  private generalSeen: i32 = 0;
  /** The version of the specialist's solution that the general search was last given. */
  private lent: i32 = -1;
  private variables: Term[] = [];
  private work: i64 = 0;
  private gainedAt: i64 = 0;
  private patience: i64 = LEAST_PATIENCE;
  /** The cost of the last solution that was taken or adopted. */
  private known: i64[] = [];
  private hasKnown: bool = false;

  constructor(private audited: bool) {}

  /** An audited one has no specialists. */
  start(): void {
    const finds = statements(Op.Find);
    for (let i = 0; i < finds.length; i++) this.variables.push(Find.variable(finds[i]));
    if (!this.audited) this.recruit();
    if (!this.seats.length) this.general();
  }

  /** The general search, which is built when it is first asked for. */
  general(): Search {
    if (this.search === null) {
      this.search = new Search(this.audited);
      this.search!.start();
      keep(Lifetime.Parameters);
    }
    return this.search!;
  }

  get moves(): i64 {
    let moves = this.search === null ? 0 : this.search!.moves;
    for (let i = 0; i < this.seats.length; i++) moves += this.seats[i].specialist.moves;
    return moves;
  }

  get hasNews(): bool {
    if (!this.isInTurns) return this.general().hasNews;
    return this.isNews(this.generalClaim) || this.isNews(this.leadingClaim);
  }

  /** As the general search's. */
  run(work: i64, moves: i64): void {
    if (!this.isInTurns) return this.general().run(work, moves - this.moves + this.general().moves);
    for (const end = this.work + work; this.work < end && this.moves < moves && !this.isSolved;) {
      const start = mark();
      this.takeTurn();
      release(start);
    }
  }

  /** Binds the finds to the best solution. False if there is no new one after all, the evaluator having refused it. */
  take(): bool {
    for (let leader = this.leader(); leader !== null && this.isNews(leader.claim); leader = this.leader()) {
      if (isCheaper(this.generalClaim, leader.claim)) break;
      const values = leader.specialist.bestValues();
      // A cost that a specialist has misread must not pass for a gain.
      const cost = this.isSolution(values) ? costOfSolution() : null;
      if (cost !== null && !isCheaper(leader.claim, cost)) return this.noteKnown(cost);
      leader.refused = leader.specialist.version;
      leader.specialist.refuse();
      leader.share = max(leader.share / 2, LEAST_SHARE);
      this.generalShare = FULL_SHARE;
      if (this.generalClaim === null && this.isWhole(values)) this.general().adopt(values);
    }
    if (this.isInTurns && !this.isNews(this.generalClaim)) return false;
    this.bindFinds(this.general().takeBest());
    return this.noteKnown(this.general().walk.best.slice<i64[]>());
  }

  /** Goes on from the solution that the finds are bound to. */
  adopt(): void {
    const values = new Array<Value>(this.variables.length);
    for (let i = 0; i < values.length; i++) values[i] = boundValue(this.variables[i]);
    if (this.isInTurns && holdsSolution()) {
      this.noteKnown(costOfSolution());
      for (let i = 0; i < this.seats.length; i++) this.seats[i].specialist.adopt(values);
      if (this.search === null) return;
    }
    this.general().adopt(values);
    this.generalSeen = this.general().walk.solutions;
  }

  private recruit(): void {
    const start = mark();
    const structure = findStructure();
    const specialists = specialistsFor(structure);
    if (!specialists.length) return release(start);
    let steps: i64 = 0;
    for (let i = 0; i < structure.instance.steps.length; i++) steps += structure.instance.steps[i];
    for (let i = 0; i < specialists.length; i++) steps += specialists[i].unseenSteps;
    this.patience = min(max(steps * PATIENCE_PER_STEP, LEAST_PATIENCE), MOST_PATIENCE);
    for (let i = 0; i < specialists.length; i++) this.seats.push(new Seat(specialists[i]));
  }

  /** Specialists give only the first solution where there is no objective. */
  private get isInTurns(): bool {
    return this.seats.length > 0 && !(this.hasKnown && !this.known.length);
  }

  private get isSolved(): bool {
    const claim = this.leadingClaim;
    return claim !== null && !claim.length || this.search !== null && this.search!.isSolved;
  }

  private get generalClaim(): i64[] | null {
    const search = this.search;
    if (search === null || !search.walk.solutions) return null;
    return search.walk.best.slice<i64[]>();
  }

  private get leadingClaim(): i64[] | null {
    const leader = this.leader();
    return leader === null ? null : leader.claim;
  }

  private leader(): Seat | null {
    let leader: Seat | null = null;
    for (let i = 0; i < this.seats.length; i++) {
      const seat = this.seats[i];
      if (leader === null ? seat.claim !== null : isCheaper(seat.claim, leader.claim)) leader = seat;
    }
    return leader;
  }

  private isNews(claim: i64[] | null): bool {
    return claim !== null && (!this.hasKnown || isCheaper(claim, this.known));
  }

  private noteKnown(cost: i64[]): bool {
    if (!this.hasKnown) {
      this.known = cost.slice();
      keep(Lifetime.Parameters);
    }
    for (let i = 0; i < cost.length; i++) this.known[i] = cost[i];
    return this.hasKnown = true;
  }

  private takeTurn(): void {
    let seat = this.seats[0];
    for (let i = 1; i < this.seats.length; i++) if (this.seats[i].used < seat.used) seat = this.seats[i];
    if (this.search === null && !this.isStalled) this.generalUsed = seat.used;
    if (this.generalUsed < seat.used) return this.generalTurn();
    const work = max(seat.specialist.run(TURN), TURN);
    this.work += work;
    seat.used += <f64> work / seat.share;
    if (seat.seen == seat.specialist.version) return;
    seat.seen = seat.specialist.version;
    if (this.leader() != seat || !isCheaper(seat.claim, this.generalClaim) || seat.refused >= 0) return;
    this.gainedAt = this.work;
    this.generalShare = max(this.generalShare / 2, LEAST_SHARE);
    for (let i = 0; i < this.seats.length; i++) this.seats[i].share = max(this.seats[i].share / 2, LEAST_SHARE);
    seat.share = FULL_SHARE;
  }

  private get isStalled(): bool {
    if (this.leadingClaim === null) return this.work > this.patience / HASTE;
    return this.work - this.gainedAt > max(this.patience, this.gainedAt);
  }

  private generalTurn(): void {
    const search = this.general();
    const leader = this.leader();
    if (leader === null) this.generalShare = FULL_SHARE;
    else if (
      leader.refused < 0 && isCheaper(leader.claim, this.generalClaim) && this.lent != leader.specialist.version
    ) {
      this.lent = leader.specialist.version;
      search.adopt(leader.specialist.bestValues());
      this.generalSeen = search.walk.solutions;
    }
    const before = network.work;
    search.run(TURN, i64.MAX_VALUE);
    const work = max(network.work - before, TURN);
    this.work += work;
    this.generalUsed += <f64> work / this.generalShare;
    if (search.walk.solutions == this.generalSeen) return;
    this.generalSeen = search.walk.solutions;
    if (!isCheaper(this.generalClaim, this.leadingClaim) || !search.walk.best.length) return;
    const values = search.takeBest();
    this.generalShare = FULL_SHARE;
    for (let i = 0; i < this.seats.length; i++) {
      this.seats[i].share = max(this.seats[i].share / 2, LEAST_SHARE);
      this.seats[i].specialist.adopt(values);
    }
  }

  private bindFinds(values: Value[]): void {
    for (let i = 0; i < values.length; i++) bind(this.variables[i], values[i]);
    keepSolution();
  }

  private isWhole(values: Value[]): bool {
    return !values.includes(UNDEFINED);
  }

  /** Leaves the finds bound to the values. */
  private isSolution(values: Value[]): bool {
    if (!this.isWhole(values)) return false;
    this.bindFinds(values);
    return holdsSolution();
  }
}
