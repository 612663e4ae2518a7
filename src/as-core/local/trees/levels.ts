/**
 * Moves for a tree whose depth is limited. Given a level for each vertex, the best parent of each is its cheapest on a
 * level above, so one change of level makes all the changes of parent that it allows or calls for.
 */
import { spend } from "../network/propagate";
import { below, coin } from "../random";
import { Links, NO_PARENT } from "./links";
import { TreeMove } from "./move";

const UNKNOWN = -1;

export class Relevel extends TreeMove {
  private levels: StaticArray<i32>;
  private isParent: StaticArray<bool>;
  private path: StaticArray<i32>;

  /** One that `swaps` exchanges the levels of two vertices that are near each other. */
  constructor(links: Links, private swaps: bool) {
    super(swaps ? "swap levels" : "change level", 0, links);
    this.levels = new StaticArray<i32>(links.count);
    this.isParent = new StaticArray<bool>(links.count);
    this.path = new StaticArray<i32>(links.count);
  }

  protected makeAt(vertex: i32): bool {
    const links = this.links;
    const levels = this.levels;
    const deepest = this.measure();
    if (deepest < 2) return false;
    // A leaf has most choice at the bottom.
    for (let i = 0; i < links.count; i++) if (levels[i] && !this.isParent[i]) levels[i] = deepest;
    const level = levels[vertex];
    if (this.swaps) {
      const other = coin() ? links.parentOf(vertex) : links.anyParent(vertex);
      if (other == NO_PARENT || !levels[other] || levels[other] == level) return false;
      levels[vertex] = levels[other];
      levels[other] = level;
    } else levels[vertex] = 1 + below(deepest);
    for (let i = 0; i < links.count; i++) if (levels[i] && !this.hangOnCheapest(i)) return false;
    return true;
  }

  /** Sets the levels to the depths, and gives the greatest; 0 if there is a circle. */
  private measure(): i32 {
    const links = this.links;
    const levels = this.levels.fill(UNKNOWN);
    this.isParent.fill(false);
    spend(links.count);
    let deepest = 0;
    for (let i = 0; i < links.count; i++) {
      let length = 0;
      let at = i;
      while (levels[at] == UNKNOWN) {
        const parent = links.parentOf(at);
        if (parent == NO_PARENT) levels[at] = 0;
        else if (length == links.count) return 0;
        else {
          this.path[length++] = at;
          this.isParent[at = parent] = true;
        }
      }
      for (let level = levels[at]; length;) levels[this.path[--length]] = ++level;
      deepest = max(deepest, levels[i]);
    }
    return deepest;
  }

  private hangOnCheapest(child: i32): bool {
    const up = this.links.up[child];
    const level = this.levels[child];
    let i = 0;
    while (i < up.length && unchecked(this.levels[unchecked(up[i]).parent]) >= level) i++;
    spend(1 + (i >> 2));
    return i < up.length && this.links.hang(child, up[i].parent);
  }
}
