/** The best routes so far, in memory that is allocated once. */
import { DEPOT, emptyPlan, Plan } from "../../../structure/routes/encoding";
import { Fleet } from "./fleet";

export class Incumbent {
  /** Infinite while there are none. */
  cost: f64 = Infinity;
  /** Grows at each change. */
  version: i32 = 0;
  private firsts: StaticArray<i32>;
  private next: StaticArray<i32>;

  constructor(count: i32, vehicles: i32) {
    this.firsts = new StaticArray<i32>(vehicles).fill(DEPOT);
    this.next = new StaticArray<i32>(count);
  }

  get exists(): bool {
    return this.cost < Infinity;
  }

  takeFleet(fleet: Fleet, cost: f64): void {
    this.firsts.fill(DEPOT);
    for (let i = 0; i < fleet.used.size; i++) this.firsts[fleet.used.at(i)] = fleet.routes[fleet.used.at(i)].first;
    memory.copy(changetype<usize>(this.next), changetype<usize>(fleet.next), <usize> this.next.length << 2);
    fleet.work += this.next.length >> 3;
    this.cost = cost;
    this.version++;
  }

  takePlan(plan: Plan, cost: f64): void {
    for (let v = 0; v < plan.length; v++) {
      const route = plan[v];
      this.firsts[v] = route.length ? route[0] : DEPOT;
      for (let i = 0; i < route.length; i++) this.next[route[i]] = i + 1 < route.length ? route[i + 1] : DEPOT;
    }
    this.cost = cost;
    this.version++;
  }

  plan(): Plan {
    const plan = emptyPlan(this.firsts.length);
    for (let v = 0; v < plan.length; v++) {
      for (let stop = this.firsts[v]; stop != DEPOT; stop = this.next[stop]) plan[v].push(stop);
    }
    return plan;
  }
}
