/** Learns what no single arc shows, by asking the judge about made-up routes: prizes, fixed costs, and counts. */
import { emptyPlan, Encoding, Plan } from "../../../structure/routes/encoding";
import { Judge, Scope } from "./judge";
import { FORBIDDEN, RoutingProblem, Tie } from "./problem";

/** How many stops are left out in turn, to see whether any may be: at least, and at most. */
const FEWEST_OMITTED = 3;
const MOST_OMITTED = 16;
/** The work that a question may take, where fewer trials will do. Some hundredths of a second, and about a second. */
const QUICK: i64 = 5_000_000;
const THOROUGH: i64 = 200_000_000;
/** The tables are taken to have the objective while they are this near it, as a share and in its units. */
const ROUNDING = 1e-6;
export const HALF = 0.5;

export function chooseVariant(encoding: Encoding, judge: Judge): void {
  let least = Infinity;
  let best = 0;
  for (let variant = 0; variant < encoding.variants && encoding.variants > 1; variant++) {
    encoding.choose(variant);
    const violation = judge.assess(encoding.spread(encoding.vehicles), Scope.All);
    if (violation >= least) continue;
    least = violation;
    best = variant;
  }
  encoding.choose(best);
}

export class Probes {
  /** What the objective has beyond the tables, once some routes have shown it. */
  private offset: f64 = NaN;

  constructor(private encoding: Encoding, private judge: Judge, private problem: RoutingProblem) {}

  learnCosts(): void {
    const problem = this.problem;
    if (this.encoding.mayOmit) {
      problem.hasOptional = !this.areAllRequired(Scope.Plain) && !this.areAllRequired(Scope.All);
    }
    if (problem.weights.length && (problem.vehicles > 1 || problem.hasOptional)) this.learnFixedCosts();
    if (problem.hasOptional) this.learnStops();
    if (problem.weights.length) this.checkObjective();
  }

  /** Whether the objective of these routes, as last measured, is above the tables' cost by what it was for the first. */
  matchesTables(plan: Plan): bool {
    const objective = this.problem.weighed(this.judge.objectives);
    const cost = this.problem.costOf(plan);
    if (!this.judge.hasObjectives || cost > FORBIDDEN / 2) return true;
    if (isNaN(this.offset)) this.offset = objective - cost;
    return abs(objective - cost - this.offset) <= HALF + ROUNDING * abs(objective);
  }

  /** A search on the tables might never come to routes that show them wrong, as when the longest route is what counts. */
  private checkObjective(): void {
    for (let routes = 1; routes <= 2 && this.problem.vehicles > 1; routes++) {
      const plan = this.encoding.spread(routes);
      this.judge.assess(plan, Scope.Objective);
      if (!this.matchesTables(plan)) this.judge.isObjectiveWatched = true;
    }
  }

  /** Tries a statement that was broken as a limit on the number of routes, or of stops on one. */
  learnCounts(statement: i32): void {
    const problem = this.problem;
    const most = min(problem.vehicles, problem.count);
    if (most < 2) return;
    const atMost = this.degreeWith(most, statement);
    const rise = atMost - this.degreeWith(most - 1, statement);
    const limit = rise > 0 ? most - <i32> (atMost / rise) : 0;
    if (limit > 0 && !this.degreeWith(limit, statement)) problem.most = min(problem.most, limit);
    const alone = this.degreeWith(1, statement);
    const fall = alone - this.degreeWith(2, statement);
    const least = fall > 0 ? 1 + <i32> min(alone / fall, <f64> most) : most + 1;
    if (least <= most && this.degreeWith(least - 1, statement) == fall && !this.degreeWith(least, statement)) {
      problem.fewest = max(problem.fewest, least);
    }
    this.learnLongest(statement, alone);
  }

  private learnLongest(statement: i32, degree: f64): void {
    const problem = this.problem;
    let longest = problem.longest;
    const whole = this.encoding.spread();
    while (longest > 0 && excessOver(whole, longest) < degree) longest--;
    if (!degree || !longest) return;
    for (let routes = 1; routes <= min(problem.vehicles, problem.count); routes *= 2) {
      if (excessOver(this.encoding.spread(routes), longest) != this.degreeWith(routes, statement)) return;
    }
    problem.longest = longest;
  }

  private degreeWith(routes: i32, statement: i32): f64 {
    this.judge.assess(this.encoding.spread(routes), Scope.Watched);
    return this.judge.degrees[statement];
  }

  /** What the objective has for these routes beyond the tables; NaN if it is undefined. */
  private surplus(plan: Plan, scope: Scope = Scope.Objective): f64 {
    this.judge.assess(plan, scope);
    const cost = this.problem.costOf(plan);
    return this.judge.hasObjectives && cost < FORBIDDEN / 2 ? this.problem.weighed(this.judge.objectives) - cost : NaN;
  }

  private only(vehicle: i32, route: i32[]): Plan {
    const plan = emptyPlan(this.problem.vehicles);
    plan[vehicle] = route;
    return plan;
  }

  /** Whether some statement is worse off for each of a few stops being left out. */
  private areAllRequired(scope: Scope): bool {
    const judge = this.judge;
    const problem = this.problem;
    const began = judge.work;
    const whole = this.encoding.spread();
    judge.assess(whole, scope);
    const degrees = judge.degrees.slice();
    const trials = min(problem.count, MOST_OMITTED);
    for (let turn = 0; turn < trials && (turn < FEWEST_OMITTED || judge.work - began < QUICK); turn++) {
      const omitted = turn & 1
        ? problem.count - 1 - (turn >> 1) * problem.count / trials
        : (turn >> 1) * problem.count / trials;
      const plan = emptyPlan(problem.vehicles);
      let placed = 0;
      for (let v = 0; v < whole.length; v++) {
        for (let i = 0; i < whole[v].length; i++) {
          if (whole[v][i] != omitted && !problem.isTied(omitted, Tie.Together, whole[v][i])) plan[v].push(whole[v][i]);
        }
        placed += whole[v].length;
      }
      if (placed < problem.count) return false;
      judge.assess(plan, scope);
      let isMissed = false;
      for (let i = 0; i < degrees.length; i++) if (judge.degrees[i] > degrees[i]) isMissed = true;
      if (!isMissed) return false;
    }
    return true;
  }

  private learnFixedCosts(): void {
    const problem = this.problem;
    const began = this.judge.work;
    const costs = new StaticArray<f64>(problem.vehicles);
    let isLastTried = false;
    for (let v = 0, isUniform = true; v < problem.vehicles; v++) {
      if (v > 1 && costs[v - 1] != costs[0]) isUniform = false;
      const spent = this.judge.work - began;
      // Where many vehicles have cost the same, the last may still show that some do not.
      if (isUniform && !isLastTried && spent > QUICK) {
        isLastTried = true;
        isUniform = Math.round(this.fixedCostOf(problem.vehicles - 1)) == costs[0];
      }
      const isCopied = v > 0 && (this.encoding.areAlike || spent > THOROUGH || isUniform && isLastTried);
      const cost = isCopied ? costs[v - 1] : this.fixedCostOf(v);
      costs[v] = isNaN(cost) ? 0 : Math.round(cost);
    }
    problem.fixedCosts = costs;
  }

  private fixedCostOf(vehicle: i32): f64 {
    const problem = this.problem;
    if (this.encoding.mayOmit) {
      let a = 0;
      const calls = problem.typeOf[vehicle].calls;
      while (a + 1 < problem.count && calls[a] >= FORBIDDEN) a++;
      let b = problem.count - 1;
      while (b > a && calls[b] >= FORBIDDEN) b--;
      const apart = this.surplus(this.only(vehicle, [a])) + this.surplus(this.only(vehicle, [b]));
      return apart - this.surplus(this.only(vehicle, [a, b])) - this.surplus(this.only(vehicle, []));
    }
    const route = this.encoding.spread()[0];
    const plan = this.only(i32(!vehicle), route);
    const together = this.surplus(plan);
    plan[vehicle].push(route.pop());
    return this.surplus(plan) - together;
  }

  /** A statement that any stop helps asks only for some route. One that few help asks for those. */
  private learnStops(): void {
    const judge = this.judge;
    const problem = this.problem;
    const began = judge.work;
    const bare = this.surplus(this.only(0, []), Scope.All);
    const degrees = judge.degrees.slice();
    const helpers = degrees.map<Array<i32>>((_: f64) => new Array<i32>());
    const prizes = new StaticArray<f64>(problem.count);
    let tried = 0;
    for (let stop = 0; stop < problem.count; stop++) {
      let vehicle = 0;
      while (vehicle + 1 < problem.vehicles && problem.typeOf[vehicle].calls[stop] >= FORBIDDEN) vehicle++;
      const scope = judge.work - began < THOROUGH ? Scope.All : Scope.Objective;
      const surplus = this.surplus(this.only(vehicle, [stop]), scope) - (isNaN(bare) ? 0 : bare);
      prizes[stop] = isNaN(surplus) ? 0 : Math.round(surplus);
      if (scope != Scope.All) continue;
      tried++;
      for (let i = 0; i < degrees.length; i++) if (judge.degrees[i] < degrees[i]) helpers[i].push(stop);
    }
    problem.isRequired.fill(false);
    for (let i = 0; i < helpers.length; i++) {
      if (helpers[i].length == tried) problem.fewest = max(problem.fewest, 1);
      else if (<f64> helpers[i].length <= degrees[i]) {
        for (let j = 0; j < helpers[i].length; j++) problem.isRequired[helpers[i][j]] = true;
      }
    }
    for (let i = 0; i < problem.types.length; i++) {
      for (let stop = 0; stop < problem.count; stop++) problem.types[i].calls[stop] += prizes[stop];
    }
  }
}

function excessOver(plan: Plan, longest: i32): f64 {
  let excess = 0;
  for (let v = 0; v < plan.length; v++) excess += max(plan[v].length - longest, 0);
  return excess;
}
