/** First routes by Clarke and Wright's savings: each stop starts alone, and the joins that save most are made first. */
import { DEPOT, emptyPlan, Plan } from "../../../structure/routes/encoding";
import { Neighbours } from "./neighbours";
import { RoutingProblem, VehicleType } from "./problem";

/** A stop is joined only to one of this many nearest. */
const NEAREST = 40;

class Join {
  constructor(public tail: i32, public head: i32, public saving: f64) {}
}

/** It suits a fleet of one kind that must serve every stop, each on its own terms. */
export function suitsSavings(problem: RoutingProblem): bool {
  return problem.most > 1 && problem.types.length == 1 && !problem.hasOptional && !problem.hasRelations;
}

function keepsLimits(route: i32[], type: VehicleType): bool {
  for (let k = 0; k < type.loads.length; k++) {
    let carried: f64 = 0;
    for (let i = 0; i < route.length; i++) carried += type.loads[k].demands[route[i]];
    if (carried > type.loads[k].capacity) return false;
  }
  for (let k = 0; k < type.dimensions.length; k++) {
    const dimension = type.dimensions[k];
    let amount: f64 = 0;
    for (let i = 0; i < route.length; i++) {
      amount = dimension.after(i ? route[i - 1] : DEPOT, amount, route[i]);
      if (amount > dimension.latest[route[i]]) return false;
    }
    if (amount > dimension.latestIfLast[route[route.length - 1]]) return false;
  }
  return true;
}

/** Where that leaves more routes than vehicles, the shortest are left out. */
export function planBySavings(problem: RoutingProblem, neighbours: Neighbours): Plan {
  const type = problem.types[0];
  const isReversible = type.arcs == type.arcsInto && !type.dimensions.length;
  const joins: Join[] = [];
  const routeOf: Plan = [];
  for (let tail = 0; tail < problem.count; tail++) {
    routeOf.push([tail]);
    for (let rank = 0; rank < min(neighbours.width, NEAREST); rank++) {
      const head = neighbours.of(tail, rank);
      joins.push(new Join(tail, head, type.homeward[tail] + type.outward[head] - type.leg(tail, head)));
    }
  }
  joins.sort((a: Join, b: Join) => i32(a.saving < b.saving) - i32(a.saving > b.saving));
  for (let i = 0; i < joins.length && joins[i].saving + problem.fixedCosts[0] >= 0; i++) {
    const front = routeOf[joins[i].tail];
    const back = routeOf[joins[i].head];
    if (front == back || front.length + back.length > problem.longest) continue;
    if (isReversible && front[0] == joins[i].tail) front.reverse();
    if (isReversible && back[back.length - 1] == joins[i].head) back.reverse();
    if (front[front.length - 1] != joins[i].tail || back[0] != joins[i].head) continue;
    const joined = front.concat(back);
    if (keepsLimits(joined, type)) { for (let j = 0; j < joined.length; j++) routeOf[joined[j]] = joined; }
  }
  const routes = routeOf.filter((route: Array<i32>, stop: i32) => route[0] == stop);
  routes.sort((a: Array<i32>, b: Array<i32>) => b.length - a.length);
  const plan = emptyPlan(problem.vehicles);
  for (let v = 0; v < min(routes.length, problem.most); v++) plan[v] = routes[v];
  return plan;
}
