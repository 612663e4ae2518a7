/** What the moves of a tree of parents share: each starts from one vertex. */
import { Move, Trait } from "../moves/move";
import { Family, Holder } from "../state/holder";
import { Links, NO_PARENT } from "./links";

/** It applies to the scalars that hold the parents. */
export abstract class TreeMove extends Move {
  private family: Family | null = null;
  private vertices: Map<Holder, i32> = new Map();

  constructor(name: string, traits: Trait, protected links: Links) {
    super(name, traits);
    for (let i = 0; i < links.count; i++) {
      const cell = links.cells[i];
      if (cell === null) continue;
      this.family = cell.holder!.family;
      this.vertices.set(cell.holder!, i);
    }
  }

  appliesTo(holder: Holder): bool {
    return holder.family === this.family;
  }

  make(holder: Holder, _at: i32): bool {
    if (!this.vertices.has(holder)) return false;
    const vertex = this.vertices.get(holder);
    return this.links.parentOf(vertex) != NO_PARENT && this.makeAt(vertex);
  }

  /** The vertex has a parent. */
  protected abstract makeAt(vertex: i32): bool;
}
