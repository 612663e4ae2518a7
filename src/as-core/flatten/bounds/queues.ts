/**
 * Bounds a makespan where times go by position in a queue, and each lag is the duration of whichever job is there. The
 * jobs differ, so a path through k positions takes at least the k shortest durations, and not k times the shortest.
 */
import { mark, release } from "../../base/memory";
import { INT_LIMIT, Value } from "../../value/value";
import { canBe } from "../network/domain";
import { scopeOf } from "../network/globals";
import { lowPlus } from "../network/interval";
import { highOf, lowOf } from "../network/linear";
import { isPosted, Kind, nodesByAge, resolve } from "../network/node";
import { Edge, NO_PATH, Precedences } from "./precedences";

/** Edges gone over in all: about a tenth of a second. */
const MOST_VISITS: i64 = 20_000_000;

export class Queues {
  /** For each variable of an AllDifferent, which one. */
  private queues: Map<Value, i32> = new Map();
  /** By key: the heads or tails that hold whatever its value, each worked out for one value at a time. */
  private headsBy: Map<Value, i64[]> = new Map();
  private tailsBy: Map<Value, i64[]> = new Map();
  private visits: i64 = 0;

  constructor(private graph: Precedences, private heads: i64[], private tails: i64[], private last: i32) {
    const nodes = nodesByAge();
    for (let i = 0; i < nodes.length; i++) {
      if (nodes[i].kind != Kind.AllDifferent || !isPosted(nodes[i])) continue;
      const scope = scopeOf(nodes[i]);
      for (let j = 0; j < scope.length; j++) this.queues.set(resolve(scope[j]), i);
    }
  }

  /** The best over each table of durations that a queue reads. */
  bound(): i64 {
    const edges = this.graph.edges;
    const seen = new Set<i64>();
    let bound = NO_PATH;
    for (let i = 0; i < edges.length && this.visits < MOST_VISITS; i++) {
      const lookUp = edges[i].lookUp;
      if (!lookUp || !this.queues.has(lookUp.key)) continue;
      const kind = <i64> lookUp.table.index << 32 | this.queues.get(lookUp.key);
      if (seen.has(kind)) continue;
      seen.add(kind);
      bound = max(bound, this.boundOfPath(this.fullestPath(edges[i])));
    }
    return bound;
  }

  private isLike(edge: Edge, sample: Edge): bool {
    const own = edge.lookUp;
    const other = sample.lookUp!;
    return own !== null && own.table == other.table && own.shift == other.shift && this.queues.has(own.key) &&
      this.queues.get(own.key) == this.queues.get(other.key);
  }

  /** The edges like this one, last first, on a path to the makespan that has the most of them. */
  private fullestPath(sample: Edge): Edge[] {
    const edges = this.graph.edges;
    const counts = new Array<i32>(this.heads.length);
    const arrivals = new Array<i32>(this.heads.length).fill(-1);
    this.visits += edges.length;
    for (let i = 0; i < edges.length; i++) {
      const count = counts[edges[i].from] + i32(this.isLike(edges[i], sample));
      if (count <= counts[edges[i].to]) continue;
      counts[edges[i].to] = count;
      arrivals[edges[i].to] = i;
    }
    const path: Edge[] = [];
    const keys = new Set<Value>();
    for (let at = arrivals[this.last]; at >= 0; at = arrivals[edges[at].from]) {
      if (!this.isLike(edges[at], sample) || keys.has(edges[at].lookUp!.key)) continue;
      keys.add(edges[at].lookUp!.key);
      path.push(edges[at]);
    }
    return path;
  }

  private boundOfPath(path: Edge[]): i64 {
    if (path.length < 2) return NO_PATH;
    const first = path[path.length - 1];
    const durations = new Map<i64, i64>();
    let bound = lowPlus(
      this.under(first.lookUp!.key, true)[first.from],
      this.under(path[0].lookUp!.key, false)[path[0].to],
    );
    for (let i = 0; i < path.length; i++) {
      const lookUp = path[i].lookUp!;
      bound = lowPlus(bound, path[i].rest);
      this.visits += lookUp.table.count;
      for (let job = lowOf(lookUp.key); job <= highOf(lookUp.key); job++) {
        if (canBe(lookUp.key, job)) durations.set(job, lookUp.at(job));
      }
    }
    const shortest = durations.values().sort();
    for (let i = 0; i < min(path.length, shortest.length); i++) bound = lowPlus(bound, shortest[i]);
    return bound;
  }

  /** The job that comes first has its own durations before a machine, and not the shortest of each. Likewise the last. */
  private under(key: Value, isHeads: bool): i64[] {
    const known = isHeads ? this.headsBy : this.tailsBy;
    if (known.has(key)) return known.get(key);
    const cost = (highOf(key) - lowOf(key) + 1) * this.graph.edges.length;
    if (this.visits + cost > MOST_VISITS) return isHeads ? this.heads : this.tails;
    this.visits += cost;
    const least = new Array<i64>(this.heads.length).fill(INT_LIMIT);
    for (let job = lowOf(key); job <= highOf(key); job++) {
      if (!canBe(key, job)) continue;
      const region = mark();
      const paths = isHeads ? this.graph.heads(key, job) : this.graph.tails(this.last, key, job);
      for (let i = 0; i < least.length; i++) least[i] = min(least[i], paths[i]);
      release(region);
    }
    known.set(key, least);
    return least;
  }
}
