/** The specialist for routes: tabulates them, has the searches work on the tables, and holds the best to the judge. */
import { keep, Lifetime, mark, release } from "../../../base/memory";
import { Encoding, Plan } from "../../../structure/routes/encoding";
import { Value } from "../../../value/value";
import { isCheaper, Specialist } from "../specialist";
import { RouteAnnealing } from "./annealing";
import { Incumbent } from "./incumbent";
import { Judge, Scope } from "./judge";
import { chooseVariant, HALF, Probes } from "./probes";
import { FORBIDDEN, RoutingProblem } from "./problem";
import { tabulate } from "./tabulate";
import { isPlainTour, TourSearch } from "./tour";

/** Between two audits the search does this many times the work of one. */
const AUDIT_SPACING = 10;

class Searches {
  best: Incumbent;
  /** The best that the judge has passed in full. */
  audited: Incumbent;
  annealing: RouteAnnealing | null = null;
  tour: TourSearch | null = null;

  constructor(public problem: RoutingProblem, public probes: Probes) {
    this.best = new Incumbent(problem.count, problem.vehicles);
    this.audited = new Incumbent(problem.count, problem.vehicles);
  }
}

export class Routing extends Specialist {
  private judge: Judge;
  private prepared: Searches | null = null;
  private objectives: i64[];
  /** The version of the best routes at the last audit, and the work at which the next is due. */
  private seen: i32 = 0;
  private due: i64 = 0;
  /** Their version when the tour search last saw them. */
  private toured: i32 = -1;

  constructor(private encoding: Encoding) {
    super("routes");
    this.judge = new Judge(encoding);
    this.objectives = new Array<i64>(encoding.instance.objectives.length);
    this.unseenSteps = <i64> encoding.stops.length ** 2;
    keep(Lifetime.Parameters);
  }

  run(work: i64): i64 {
    const isFirst = this.prepared === null;
    const searches = this.searches();
    const before = this.work;
    const isToured = searches.tour !== null && searches.best.exists && !this.judge.isObjectiveWatched;
    const isShared = isToured && this.judge.isWatching;
    if (isToured && !isFirst) this.kick(searches.tour!, isShared ? work / 2 : work);
    if ((!isToured || isShared) && !isFirst) this.annealing().run(isShared ? work / 2 : work);
    if (searches.best.version != this.seen && searches.best.exists && this.work >= this.due) this.audit();
    this.moves = (searches.tour === null ? 0 : searches.tour!.moves) +
      (searches.annealing === null ? 0 : searches.annealing!.moves) + 1;
    return this.work - before;
  }

  bestValues(): Value[] {
    const searches = this.searches();
    return this.judge.valuesOf(searches.audited.exists ? searches.audited.plan() : this.encoding.spread());
  }

  /** It is taken up at the next round, or the next kick. */
  adopt(values: Value[]): void {
    const searches = this.searches();
    const plan = this.encoding.read(values);
    if (!this.isWhole(plan)) return;
    const cost = searches.problem.costOf(plan);
    if (this.judge.assess(plan, Scope.All) > 0 || !isCheaper(this.judge.objectives, this.cost)) return;
    searches.best.takePlan(
      plan,
      this.judge.isObjectiveWatched ? searches.problem.weighed(this.judge.objectives) + HALF : cost,
    );
  }

  private get work(): i64 {
    const searches = this.prepared!;
    const annealing = searches.annealing;
    return this.judge.work + (annealing === null ? 0 : annealing.fleet.work) +
      (searches.tour === null ? 0 : searches.tour!.work);
  }

  /** The tables take long to fill, so they wait until the search starts. */
  private searches(): Searches {
    if (this.prepared !== null) return this.prepared!;
    chooseVariant(this.encoding, this.judge);
    const problem = tabulate(this.encoding);
    const searches = new Searches(problem, new Probes(this.encoding, this.judge, problem));
    this.prepared = searches;
    searches.probes.learnCosts();
    if (isPlainTour(problem)) {
      const tour = new TourSearch(problem);
      searches.tour = tour;
      tour.construct();
      if (tour.cost < FORBIDDEN / 2) searches.best.takePlan(tour.plan(), tour.cost);
    }
    if (!searches.best.exists) this.annealing();
    keep(Lifetime.Parameters);
    return searches;
  }

  private annealing(): RouteAnnealing {
    const searches = this.prepared!;
    if (searches.annealing === null) {
      searches.annealing = new RouteAnnealing(searches.problem, this.judge, searches.best);
      keep(Lifetime.Parameters);
      if (searches.tour === null) searches.annealing!.construct();
      else searches.annealing!.restart(searches.tour!.plan());
    }
    return searches.annealing!;
  }

  private kick(tour: TourSearch, work: i64): void {
    const best = this.prepared!.best;
    if (best.version != this.toured) tour.load(best.plan());
    for (const end = this.work + work; this.work < end;) {
      if (!tour.tryKick()) continue;
      const start = mark();
      if (this.judge.isWatching && this.judge.assess(tour.plan(), Scope.Watched) > 0) tour.takeBack();
      else tour.keep();
      if (tour.cost < best.cost) best.takePlan(tour.plan(), tour.cost);
      release(start);
    }
    this.toured = best.version;
  }

  /** Whether it has each stop at most once, and each that is required. */
  private isWhole(plan: Plan): bool {
    const problem = this.prepared!.problem;
    const isPlaced = new StaticArray<bool>(problem.count);
    for (let v = 0; v < plan.length; v++) {
      for (let i = 0; i < plan[v].length; i++) {
        if (isPlaced[plan[v][i]]) return false;
        isPlaced[plan[v][i]] = true;
      }
    }
    for (let stop = 0; stop < problem.count; stop++) if (problem.isRequired[stop] && !isPlaced[stop]) return false;
    return true;
  }

  /** Holds the best routes to every statement. Whatever the tables turn out to lack is watched from then on. */
  private audit(): void {
    const searches = this.prepared!;
    const judge = this.judge;
    const plan = searches.best.plan();
    const before = judge.work;
    const isSolution = judge.assess(plan, Scope.All) == 0;
    this.due = this.work + AUDIT_SPACING * (judge.work - before);
    this.seen = searches.best.version;
    if (isSolution && isCheaper(judge.objectives, this.cost)) {
      for (let i = 0; i < this.objectives.length; i++) this.objectives[i] = judge.objectives[i];
      searches.audited.takePlan(plan, 0);
      this.cost = this.objectives;
      this.version++;
    }
    if (isSolution && (judge.isObjectiveWatched || searches.probes.matchesTables(plan))) return;
    if (isSolution || !judge.hasObjectives) judge.isObjectiveWatched = true;
    const degrees = judge.degrees.slice();
    for (let i = 0; i < degrees.length; i++) {
      if (!degrees[i] || judge.isWatched[i]) continue;
      judge.watch(i);
      searches.probes.learnCounts(i);
    }
    searches.best.cost = Infinity;
    this.due = 0;
    const annealing = this.annealing();
    if (searches.audited.exists) annealing.restart(searches.audited.plan());
    annealing.restart(plan);
  }
}
