/** Sorts the cells that a form reads into those that spell the routes and those that follow from them. */
import { opOf } from "../../term/arena";
import { isSelection } from "../normal/apply";
import { placeOfKey } from "../normal/collections";
import { Cell, cellOf, Collection, collectionOf, Form, hasKind, isConstant, Kind, Node, nodeOf } from "../normal/form";
import { UNDEFINED, Value } from "../../value/value";
import { findOf } from "./cells";

/** What a find is to the routes. */
export enum Role {
  /** Its value is worked out once the routes are known: a time, a load, a cost. */
  Follower,
  /** It says which stop comes where. */
  Order,
  /** It says more of the same, such as each stop's vehicle, and may be looked up by stop. */
  Companion,
}

export class Scan {
  /** Each once. The guard of a partial function's image counts as the image. */
  spelling: Cell[] = [];
  followers: Cell[] = [];
  /** Whether it reads all of an order at once, or has no normal form. */
  isWide: bool = false;
  /** A follower that it looks up by something unknown, or -1. */
  lookedUp: i32 = -1;
  moment: Cell | null = null;
  /** For each find, whether any form so far has looked it up. */
  isLookedUp: StaticArray<bool>;
  /** The domain of the cells that hold places, which tells them from lengths. */
  places: Value = 0;
  private images: Map<i32, Cell> = new Map();

  constructor(public roles: Role[]) {
    this.isLookedUp = new StaticArray<bool>(roles.length);
  }

  get looksUp(): bool {
    return this.lookedUp >= 0;
  }

  get readsFollowers(): bool {
    return this.looksUp || this.followers.length > 0;
  }

  isOrder(cell: Cell): bool {
    return cell.find >= 0 && this.roles[cell.find] == Role.Order;
  }

  noteRow(row: Collection): void {
    if (!this.places) this.places = cellOf(row.members[0]).ranges;
    for (let i = 0; i < row.guards.length; i++) {
      if (hasKind(row.guards[i], Kind.Cell)) this.images.set(cellOf(row.guards[i]).number, cellOf(row.members[i]));
    }
  }

  of(form: Form): Scan {
    this.spelling.length = this.followers.length = 0;
    this.lookedUp = -1;
    this.moment = null;
    this.isWide = !isConstant(form) && nodeOf(form).isOpaque;
    if (!this.isWide) this.visit(form);
    return this;
  }

  private visit(form: Form): void {
    if (isConstant(form)) return;
    const node = nodeOf(form);
    if (node.kind == Kind.Cell) this.note(cellOf(form));
    else if (node.kind == Kind.Collection) this.visitCollection(collectionOf(form));
    else if (!this.visitImage(node)) { for (let i = 0; i < node.count; i++) this.visit(node.arg(i)); }
  }

  /** The image of a constant under a partial function is a selection, but reads one place. */
  private visitImage(node: Node): bool {
    if (node.kind != Kind.Apply || !isSelection(opOf(node.operator))) return false;
    const key = node.arg(1);
    if (!isConstant(key) || key == UNDEFINED || !hasKind(node.arg(0), Kind.Collection)) return false;
    const from = collectionOf(node.arg(0));
    const place = from.isStored ? placeOfKey(from, key) : -1;
    if (place >= 0) this.visit(from.members[place]);
    return place >= 0;
  }

  private visitCollection(collection: Collection): void {
    if (!collection.isStored) {
      for (let i = 0; i < collection.members.length; i++) {
        this.visit(collection.guards[i]);
        this.visit(collection.members[i]);
      }
      return;
    }
    const find = findOf(collection.form);
    if (find < 0) return;
    this.isLookedUp[find] = true;
    if (this.roles[find] == Role.Order) this.isWide = true;
    else if (this.roles[find] == Role.Follower) this.lookedUp = find;
  }

  private note(cell: Cell): void {
    if (cell.find < 0) {
      this.moment = cell;
      return;
    }
    if (this.images.size && this.images.has(cell.number)) cell = this.images.get(cell.number);
    const list = unchecked(this.roles[cell.find]) == Role.Follower ? this.followers : this.spelling;
    if (<u32> cell.slot < <u32> list.length && unchecked(list[cell.slot]) == cell) return;
    cell.slot = list.push(cell) - 1;
  }
}
