/**
 * The nearest and second nearest open site of each client, from which one pass over the clients gives what it saves to
 * open a site, and to exchange it for each that is open (Whitaker's fast interchange).
 */
import { Assignment } from "../../../structure/assignment/assignment";
import { Bag } from "./lists";

export class Interchange {
  open: Bag;
  /** -1 where there is none that the client may use. */
  nearest: StaticArray<i32>;
  firsts: StaticArray<f64>;
  weights: StaticArray<f64>;
  /** Set by `survey`: for each open site, what it would then cost to shut it. */
  losses: StaticArray<f64>;
  work: i64 = 0;
  /** By site, then client. */
  private distances: StaticArray<f64>;
  /** Stands for a site that a client may not use. */
  private far: f64 = 1;
  private second: StaticArray<i32>;
  private seconds: StaticArray<f64>;

  constructor(private assignment: Assignment) {
    const clients = assignment.items.all.length;
    const sites = assignment.items.classes;
    this.open = new Bag(sites);
    this.nearest = new StaticArray<i32>(clients);
    this.second = new StaticArray<i32>(clients);
    this.firsts = new StaticArray<f64>(clients);
    this.seconds = new StaticArray<f64>(clients);
    this.weights = new StaticArray<f64>(clients);
    // The first is for clients that have no site.
    this.losses = new StaticArray<f64>(sites + 1);
    this.distances = new StaticArray<f64>(clients * sites);
    this.measure(Infinity);
  }

  /** For a peak, a client is at distance 0 from the sites within the limit, and may use no others. */
  measure(limit: f64): void {
    const assignment = this.assignment;
    const costs = assignment.costs;
    const heights = assignment.heights;
    const clients = this.nearest.length;
    const stride = assignment.items.stride;
    let largest: f64 = 0;
    for (let i = 0; costs !== null && i < costs.length; i++) largest = max(largest, abs(unchecked(costs[i])));
    for (let i = 0; i < stride; i++) largest = max(largest, abs(assignment.usageCosts[i]));
    this.far = 1 + 2 * largest * (clients + 1);
    for (let client = 0; client < clients; client++) {
      for (let site = 0; site < assignment.items.classes; site++) {
        const option = client * stride + site;
        const isOut = unchecked(assignment.isBarred[option]) || heights !== null && unchecked(heights[option]) > limit;
        unchecked(this.distances[site * clients + client] = isOut ? this.far : costs === null ? 0 : costs[option]);
      }
      this.rank(client);
    }
    this.weights.fill(1);
    this.work += 2 * this.distances.length;
  }

  /** @inline */
  serves(site: i32, client: i32): bool {
    return unchecked(this.distances[site * this.nearest.length + client]) < this.far;
  }

  get total(): f64 {
    let total: f64 = 0;
    for (let client = 0; client < this.firsts.length; client++) total += unchecked(this.firsts[client]);
    return total;
  }

  /** What opening a site would add to the weighted total; 0 for -1, which is none. */
  survey(site: i32): f64 {
    const clients = this.nearest.length;
    const losses = this.losses;
    const distances = this.distances;
    const firsts = this.firsts;
    const seconds = this.seconds;
    const weights = this.weights;
    const nearest = this.nearest;
    for (let i = 0; i < this.open.count; i++) unchecked(losses[this.open.at(i) + 1] = 0);
    let change: f64 = 0;
    for (let client = 0, first = site * clients; client < clients; client++) {
      const distance = site < 0 ? Infinity : unchecked(distances[first + client]);
      const own = unchecked(firsts[client]);
      const next = unchecked(seconds[client]);
      if (distance < own) change += unchecked(weights[client]) * (distance - own);
      else {unchecked(
          losses[nearest[client] + 1] += weights[client] * (select<f64>(distance, next, distance < next) - own),
        );}
    }
    this.work += (clients >> 1) + this.open.count;
    return change;
  }

  /** @inline */
  lossOf(site: i32): f64 {
    return unchecked(this.losses[site + 1]);
  }

  toggle(site: i32): void {
    const clients = this.nearest.length;
    const isOpening = !this.open.has(site);
    this.open.set(site, isOpening);
    for (let client = 0; client < clients; client++) {
      if (isOpening) this.meet(client, site);
      else if (unchecked(this.nearest[client] == site || this.second[client] == site)) this.rank(client);
    }
    this.work += clients;
  }

  private rank(client: i32): void {
    this.nearest[client] = this.second[client] = -1;
    this.firsts[client] = this.seconds[client] = this.far;
    for (let i = 0; i < this.open.count; i++) this.meet(client, this.open.at(i));
    this.work += this.open.count;
  }

  /** @inline */
  private meet(client: i32, site: i32): void {
    const distance = unchecked(this.distances[site * this.nearest.length + client]);
    if (distance < unchecked(this.firsts[client])) {
      unchecked(this.second[client] = this.nearest[client]);
      unchecked(this.seconds[client] = this.firsts[client]);
      unchecked(this.nearest[client] = site);
      unchecked(this.firsts[client] = distance);
    } else if (distance < unchecked(this.seconds[client])) {
      unchecked(this.second[client] = site);
      unchecked(this.seconds[client] = distance);
    }
  }
}
