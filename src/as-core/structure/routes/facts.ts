/** What the conditions on an arc say of the followers: bounds, and least differences between two of them. */
import { Cell, Form } from "../normal/form";
import { Instance } from "../normal/instance";
import { floorDivide, PartialEvaluator } from "./partial";
import { Piece } from "./pieces";
import { Role } from "./scan";

/** In place of a cell's number: the constant 0, so that a bound is a difference too. */
export const ORIGIN = -1;
/** An arc has a few. More would come from something that is no chain. */
const MOST_FACTS = 64;

/** Fact `i` says that `heads[i] >= tails[i] + gaps[i]`. */
export class Facts extends PartialEvaluator {
  count: i32 = 0;
  tails: StaticArray<i32> = new StaticArray<i32>(MOST_FACTS);
  heads: StaticArray<i32> = new StaticArray<i32>(MOST_FACTS);
  gaps: StaticArray<i64> = new StaticArray<i64>(MOST_FACTS);
  isImpossible: bool = false;

  constructor(instance: Instance, roles: Role[]) {
    super(instance.finds.cells.length, 2);
    const cells = instance.finds.cells;
    for (let i = 0; i < cells.length; i++) this.isOpen[i] = roles[cells[i].find] == Role.Follower;
  }

  clear(): Facts {
    this.count = 0;
    this.isImpossible = false;
    return this;
  }

  of(form: Form): Facts {
    this.clear().demand(form);
    return this;
  }

  gather(pieces: Piece[]): Facts {
    for (let i = 0; i < pieces.length; i++) {
      if (unchecked(pieces[i]).total === null) this.demand(unchecked(pieces[i]).form);
    }
    return this;
  }

  /** How many join two cells. */
  get links(): i32 {
    let links = 0;
    for (let i = 0; i < this.count; i++) links += i32(this.tails[i] != ORIGIN && this.heads[i] != ORIGIN);
    return links;
  }

  /** Keeps only the bounds. */
  dropLinks(): Facts {
    const count = this.count;
    this.count = 0;
    for (let i = 0; i < count; i++) {
      if (this.tails[i] == ORIGIN || this.heads[i] == ORIGIN) this.note(this.tails[i], this.heads[i], this.gaps[i]);
    }
    return this;
  }

  has(tail: i32, head: i32, gap: i64): bool {
    for (let i = 0; i < this.count; i++) {
      if (this.tails[i] == tail && this.heads[i] == head && this.gaps[i] == gap) return true;
    }
    return false;
  }

  note(tail: i32, head: i32, gap: i64): void {
    if (tail == head && gap > 0) this.isImpossible = true;
    if (tail == head || this.count == MOST_FACTS) return;
    unchecked(this.tails[this.count] = tail);
    unchecked(this.heads[this.count] = head);
    unchecked(this.gaps[this.count++] = gap);
  }

  protected atMostZero(): void {
    const cells: Cell[] = this.cells;
    const weight = this.weights[0];
    if (!weight || cells.length == 2 && this.weights[1] != -weight) return;
    const other = cells.length == 2 ? cells[1].number : ORIGIN;
    const gap = -floorDivide(-this.constant, abs(weight));
    if (weight > 0) this.note(cells[0].number, other, gap);
    else this.note(other, cells[0].number, gap);
  }

  protected contradiction(): void {
    this.isImpossible = true;
  }
}
