/** What a form reads, in terms of items, and a hash of what it does with them. */
import { Op } from "../../generated/op";
import { opOf } from "../../term/arena";
import { UNDEFINED } from "../../value/value";
import { isSelection } from "../normal/apply";
import { placeOfKey } from "../normal/collections";
import {
  Cell,
  cellOf,
  Collection,
  collectionOf,
  Form,
  hasKind,
  isConstant,
  isLinear,
  Kind,
  nodeOf,
} from "../normal/form";
import { Items, PART, UNCLAIMED, USAGE } from "./items";

export function mix(hash: u64, more: u64): u64 {
  hash = (hash ^ more) * 0x9e3779b97f4a7c15;
  return (hash ^ hash >> 29) + 1;
}

/** Use one again and again: `of` forgets the last form. */
export class Scope {
  /** In the order in which they are first read. */
  items: i32[] = [];
  /** The flags that are no item's yet, each as often as it is read. */
  unclaimed: Cell[] = [];
  readsUsage: bool = false;
  readsPart: bool = false;
  /** Whether it has no value that follows from those. */
  isUnknown: bool = false;
  /** The same for two forms that do the same with their items. */
  shape: u64 = 0;
  private slots: i32[] = [];

  constructor(private known: Items) {}

  of(form: Form): Scope {
    while (this.slots.length < this.known.all.length) this.slots.push(0);
    this.items.length = this.unclaimed.length = 0;
    this.readsUsage = this.readsPart = this.isUnknown = false;
    this.shape = 0;
    this.visit(form);
    return this;
  }

  /** Whether it reads this many items, and nothing else. */
  isOver(count: i32): bool {
    return this.items.length == count && !this.readsUsage && !this.readsPart && !this.isUnknown &&
      !this.unclaimed.length;
  }

  private note(detail: u64): void {
    this.shape = mix(this.shape, detail);
  }

  private visit(form: Form): void {
    if (isConstant(form)) return this.note(form);
    const node = nodeOf(form);
    if (node.isOpaque) {
      this.isUnknown = true;
      return;
    }
    if (node.kind == Kind.Cell) return this.visitCell(cellOf(form));
    if (node.kind == Kind.Collection) return this.visitMembers(collectionOf(form));
    this.note(<u64> node.kind << 40 | <u64> node.holdsIfUndefined << 32 | node.count);
    if (node.kind == Kind.Apply) {
      const op = opOf(node.operator);
      this.note(isSelection(op) ? <u64> op : <u64> node.operator);
      if (isSelection(op) && this.visitSelected(node.arg(0), node.arg(1))) return;
    }
    for (let i = 0; i < node.count; i++) this.visit(node.arg(i));
    if (!isLinear(node.kind)) return;
    this.note(node.constant);
    for (let i = 0; i < node.count; i++) this.note(node.weight(i));
  }

  /** The image of a constant under a partial function reads only that argument's cells. */
  private visitSelected(from: Form, key: Form): bool {
    if (!hasKind(from, Kind.Collection) || !isConstant(key) || key == UNDEFINED) return false;
    const collection = collectionOf(from);
    const place = collection.isStored && collection.sort == Op.TFunction ? placeOfKey(collection, key) : -1;
    if (place < 0) return false;
    this.visit(collection.guards[place]);
    this.visit(collection.members[place]);
    return true;
  }

  private visitMembers(collection: Collection): void {
    this.note(<u64> collection.sort << 32 | collection.members.length);
    this.note(collection.keys ^ collection.indices);
    for (let i = 0; i < collection.members.length; i++) {
      this.visit(collection.guards[i]);
      this.visit(collection.members[i]);
    }
  }

  private visitCell(cell: Cell): void {
    const owner = this.known.ownerOf(cell);
    if (owner == USAGE) this.readsUsage = true;
    else if (owner == PART) this.readsPart = true;
    else if (owner == UNCLAIMED) this.unclaimed.push(cell);
    else if (owner < 0) this.isUnknown = true;
    if (owner < 0) return this.note(cell.form);
    if (this.slots[owner] >= this.items.length || this.items[this.slots[owner]] != owner) {
      this.slots[owner] = this.items.length;
      this.items.push(owner);
    }
    this.note(<u64> this.slots[owner] << 32 | this.known.places[cell.number]);
    this.note(cell.ranges ^ this.known.all[owner].count);
  }
}
