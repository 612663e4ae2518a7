/**
 * Ruin and recreate on the ranges of a tree. A parent saves nothing until its farthest children have all gone, and
 * those may have to take their subtrees by other vertices, so single moves see only a plateau.
 */
import { Trait } from "../moves/move";
import { spend } from "../network/propagate";
import { below, coin, fraction, smallish } from "../random";
import { Links, NO_PARENT } from "./links";
import { TreeMove } from "./move";
import { Ranges } from "./ranges";

/** The ranges that a usual ruin shrinks. One ruin in so many may be of any size. */
const MOST_RUINED = 3;
const LARGE_RUIN_ODDS = 16;
/** One move in this many starts by widening a range instead, by at most this many links. */
const WIDENING_ODDS = 4;
const MOST_WIDENING = 32;
/** A vertex that is cut off looks first among this many of its possible parents. */
const CANDIDATES = 30;
/** The price of each is raised at random by up to this share, or a ruin would mostly be undone. */
const NOISE = 1.0;
/** The most times that a move grows the tree to see whether a range can shrink. */
const MOST_TRIALS = 24;
/** One move in this many ignores the limits, and one goes a step beyond them. */
const DARING_ODDS = 8;

/** The greatest depth and number of children that any solution has had. A constraint may forbid more. */
export class Limits {
  depth: i32 = 0;
  children: i32 = 0;
}

export class Regrow extends TreeMove {
  private ranges: Ranges;
  /** The vertices whose ranges this move has widened. */
  private widened: StaticArray<i32>;
  private widenings: i32 = 0;
  private trials: i32 = 0;

  constructor(links: Links, private limits: Limits, keepsLinks: bool) {
    super(keepsLinks ? "regrow" : "regrow breadth first", Trait.NeverAimed, links);
    this.ranges = new Ranges(links, keepsLinks);
    this.widened = new StaticArray<i32>(links.count);
  }

  /** The network has to hold a solution. */
  noteLimits(): void {
    const ranges = this.ranges;
    ranges.mostDepth = ranges.mostChildren = this.links.count;
    ranges.read();
    ranges.grow();
    this.limits.depth = max(this.limits.depth, ranges.depth);
    this.limits.children = max(this.limits.children, ranges.mostSiblings);
  }

  protected makeAt(vertex: i32): bool {
    const links = this.links;
    const ranges = this.ranges;
    ranges.mostDepth = this.beyond(this.limits.depth);
    ranges.mostChildren = this.beyond(this.limits.children);
    ranges.read();
    this.widenings = 0;
    if (below(WIDENING_ODDS)) this.ruin(vertex);
    else this.widenAtRandom(coin() ? vertex : links.parentOf(vertex));
    ranges.grow();
    while (!ranges.isComplete) if (!this.reachFurther(CANDIDATES) && !this.reachFurther(links.count)) return false;
    ranges.settle();
    this.prune();
    for (let i = 0; i < links.count; i++) if (ranges.parents[i] != NO_PARENT) links.hang(i, ranges.parents[i]);
    return true;
  }

  private beyond(limit: i32): i32 {
    const draw = below(DARING_ODDS);
    return draw ? limit + i32(draw == 1) : this.links.count;
  }

  /** Shrinks the ranges of the parents nearest to the vertex, perhaps starting with its own. */
  private ruin(vertex: i32): void {
    const up = this.links.up[vertex];
    const spans = this.ranges.spans;
    let left = below(LARGE_RUIN_ODDS) ? 1 + below(MOST_RUINED) : <i32> smallish(this.links.count);
    for (let i = coin() ? -1 : 0; i < up.length && left; i++) {
      const parent = i < 0 ? this.ranges.parents[vertex] : up[i].parent;
      if (!spans[parent]) continue;
      spans[parent] = coin() ? 0 : below(spans[parent]);
      left--;
    }
  }

  private widenAtRandom(vertex: i32): void {
    const down = this.links.down[vertex];
    const span = min(this.ranges.spans[vertex] + <i32> smallish(MOST_WIDENING), down.length);
    if (span) this.widen(vertex, this.ranges.spanFor(vertex, down[span - 1].cost));
  }

  private widen(vertex: i32, span: i32): void {
    this.ranges.spans[vertex] = span;
    if (this.widenings < this.widened.length) this.widened[this.widenings++] = vertex;
  }

  /** Reaches some vertex that is cut off, at the least price for each that comes with it. */
  private reachFurther(candidates: i32): bool {
    const links = this.links;
    const ranges = this.ranges;
    let best = NO_PARENT;
    let bestSpan = 0;
    let least = Infinity;
    for (let left = links.count, child = below(left); left && best == NO_PARENT; left--) {
      if (++child == links.count) child = 0;
      if (ranges.isReached(child)) continue;
      const up = links.up[child];
      for (let i = 0; i < min(up.length, candidates); i++) {
        const link = unchecked(up[i]);
        if (!ranges.isReached(link.parent) || ranges.room(link.parent) <= 0) continue;
        const span = ranges.spanFor(link.parent, link.cost);
        const price = (link.cost - ranges.price(link.parent)) * (1 + NOISE * fraction()) / this.gain(link.parent, span);
        if (price >= least) continue;
        least = price;
        best = link.parent;
        bestSpan = span;
      }
      spend(min(up.length, candidates) >> 1);
    }
    if (best == NO_PARENT) return false;
    this.widen(best, bestSpan);
    ranges.growFrom(best);
    return true;
  }

  /** The vertices that a parent would reach with this span. */
  private gain(parent: i32, span: i32): i32 {
    const down = this.links.down[parent];
    let gain = 0;
    for (let i = this.ranges.spans[parent]; i < span; i++) {
      gain += i32(!this.ranges.isReached(unchecked(down[i]).child));
    }
    spend(span - this.ranges.spans[parent] >> 1);
    return min(gain, this.ranges.room(parent));
  }

  /** Shrinks the ranges that the wider ones overlap, and then those, as far as the tree can still grow. */
  private prune(): void {
    const ranges = this.ranges;
    const links = this.links;
    this.trials = 0;
    for (let k = 0; k < this.widenings; k++) {
      const wider = this.widened[k];
      for (let i = ranges.spans[wider] - 1; i >= 0 && this.trials < MOST_TRIALS; i--) {
        const link = links.down[wider][i];
        const rival = ranges.parents[link.child];
        if (rival == wider || rival == NO_PARENT) continue;
        if (links.cost(rival, link.child) >= ranges.price(rival)) this.shrink(rival);
      }
    }
    for (let k = 0; k < this.widenings; k++) this.shrink(this.widened[k]);
  }

  private shrink(vertex: i32): void {
    const ranges = this.ranges;
    const down = this.links.down[vertex];
    while (ranges.spans[vertex] && this.trials < MOST_TRIALS) {
      const before = ranges.spans[vertex];
      let span = before;
      let losesChild = false;
      for (; span && down[span - 1].cost == down[before - 1].cost; span--) {
        if (ranges.parents[down[span - 1].child] == vertex) losesChild = true;
      }
      ranges.spans[vertex] = span;
      if (!losesChild) continue;
      this.trials++;
      ranges.grow();
      if (!ranges.isComplete) {
        ranges.spans[vertex] = before;
        return;
      }
      ranges.settle();
    }
  }
}
