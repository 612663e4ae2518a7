/**
 * Adds a link, and drops one of the circle that it closes. The subtree that was cut off is then held by another of its
 * vertices, so the path between the two is turned round.
 */
import { Trait } from "../moves/move";
import { spend } from "../network/propagate";
import { below, coin } from "../random";
import { Links, NO_PARENT } from "./links";
import { TreeMove } from "./move";

export class ExchangeLink extends TreeMove {
  /** The move in which each vertex was last seen above the new parent. */
  private marks: StaticArray<i64>;
  private turn: i64 = 0;
  private path: StaticArray<i32>;

  constructor(name: string, links: Links, private everts: bool, private passesOn: bool) {
    super(name, everts ? 0 : Trait.Small, links);
    this.marks = new StaticArray<i64>(links.count);
    this.path = new StaticArray<i32>(links.count);
  }

  protected makeAt(vertex: i32): bool {
    const links = this.links;
    const parent = links.anyParent(vertex);
    if (parent == NO_PARENT || parent == links.parentOf(vertex)) return false;
    const length = this.climb(vertex, parent);
    if (!length) return false;
    const cut = !this.everts ? 0 : coin() ? length - 1 : below(length);
    for (let i = 0; i <= cut; i++) if (!links.hang(this.path[i], i ? this.path[i - 1] : parent)) return false;
    if (!this.passesOn) return true;
    const top = this.path[cut];
    return cut && coin() ? this.passOnChild(vertex, top) : this.passOnChild(parent, links.parentOf(top));
  }

  /** Fills the path, from the vertex up to where it would meet that from the parent, and gives its length. */
  private climb(vertex: i32, parent: i32): i32 {
    const links = this.links;
    const turn = ++this.turn;
    let steps = 0;
    for (; parent != NO_PARENT && this.marks[parent] != turn; parent = links.parentOf(parent), steps++) {
      this.marks[parent] = turn;
    }
    let length = 0;
    for (; this.marks[vertex] != turn && links.parentOf(vertex) != NO_PARENT; vertex = links.parentOf(vertex)) {
      this.marks[vertex] = turn;
      this.path[length++] = vertex;
    }
    spend(steps + length);
    return length;
  }

  /** A vertex that gained a child gives another to one that lost a child, or to any near it. On a path, this is 2-opt. */
  private passOnChild(gainer: i32, loser: i32): bool {
    const links = this.links;
    let child = NO_PARENT;
    for (let i = 0, seen = 0; i < links.count; i++) if (links.parentOf(i) == gainer && !below(++seen)) child = i;
    spend(links.count >> 2);
    if (child == NO_PARENT) return false;
    const parent = coin() ? loser : links.anyParent(child);
    return parent != NO_PARENT && links.hang(child, parent);
  }
}
