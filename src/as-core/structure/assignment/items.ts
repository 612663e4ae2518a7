/**
 * The decisions of an instance as items that each take one of a few values, numbered from 0. The main items share their
 * values, and those that take the same one are its class.
 */
import { Op } from "../../generated/op";
import { equal } from "../../value/order";
import { positionIn, range, sizeOfRanges, valueAt } from "../../value/ranges";
import { UNDEFINED } from "../../value/value";
import { Cell, cellOf, collectionOf, Form, hasKind, isConstant, isFlag, Kind, nodeOf } from "../normal/form";
import { Conjunct, Instance } from "../normal/instance";
import { OneHot } from "../rows";

/** A cell with more values is a quantity, and no choice among them. */
const MOST_VALUES = 4096;
/** In place of an item: a cell that is nothing yet, is derived, says whether a class is used, or names a part. */
export const UNCLAIMED = -1;
export const DERIVED = -2;
export const USAGE = -3;
export const PART = -4;

export class Item {
  count: i32 = 0;
  isMain: bool = false;
  /** Its value is in this cell, or is the place of the one of `flags` that is set. With neither it is only notional. */
  cell: Cell | null = null;
  flags: Cell[] = [];
  /** Of an argument of a partial function, whose last value is to have no image. */
  presence: Cell | null = null;
  /** The value that its cells hold. */
  shown: i32 = 0;

  show(value: i32): void {
    const cell = this.cell;
    if (cell === null) {
      if (this.shown < this.flags.length) this.flags[this.shown].value = 0;
      if (value < this.flags.length) this.flags[value].value = 1;
    } else {
      const isAbsent = this.presence !== null && value == this.count - 1;
      if (this.presence !== null) this.presence!.value = i64(!isAbsent);
      cell.value = isAbsent ? cell.low : valueAt(cell.ranges, value);
    }
    this.shown = value;
  }

  /** Takes up whichever value its cells have been given. */
  read(): i32 {
    let value = this.count - 1;
    for (let i = 0; i < this.flags.length; i++) if (this.flags[i].value) value = i;
    if (this.cell !== null && (this.presence === null || this.presence!.value)) {
      value = min(<i32> positionIn(this.cell!.ranges, this.cell!.value), value);
    }
    return this.shown = value;
  }

  isLike(other: Item): bool {
    if (this.count != other.count || (this.cell === null) != (other.cell === null)) return false;
    return this.cell === null || equal(this.cell!.ranges, other.cell!.ranges);
  }
}

export class Items {
  all: Item[] = [];
  /** How many main items there are, and how many values each has. */
  mainCount: i32 = 0;
  classes: i32 = 0;
  /** The most values of any item. An option is an item with a value, and is numbered `item * stride + value`. */
  stride: i32 = 2;
  /** By the number of a cell: its item; and its place among that one's flags, or the class whose use it shows. */
  owners: i32[];
  places: i32[];
  usageFlags: Cell[] = [];
  /** The conjuncts that say no more than that an item has one value. */
  settled: Set<Conjunct> = new Set();
  /** The label of the part in hand, in what is said of every part of a partition. */
  part: Cell;
  /** A flag that is set whenever there is a part in hand. */
  partIsUsed: Cell;
  /** Whether each class that is used has to hold the item of its own number. */
  hasLeaders: bool = false;
  isSound: bool = true;

  constructor(private instance: Instance, derived: Cell[]) {
    const count = instance.finds.cells.length;
    this.owners = new Array<i32>(count + 2).fill(UNCLAIMED);
    this.places = new Array<i32>(count + 2);
    this.part = new Cell(count, -1, range(1, MOST_VALUES), 1, MOST_VALUES);
    this.partIsUsed = new Cell(count + 1, -1, range(0, 1), 0, 1);
    this.partIsUsed.value = 1;
    this.owners[count] = this.owners[count + 1] = PART;
    for (let i = 0; i < derived.length; i++) this.owners[derived[i].number] = DERIVED;
  }

  /** Adds all but the lone flags, some of which may turn out to show whether a class is used. */
  addChoices(rows: OneHot[]): void {
    for (let i = 0; i < rows.length; i++) {
      let isFree = true;
      for (let j = 0; j < rows[i].flags.length; j++) if (this.ownerOf(rows[i].flags[j]) != UNCLAIMED) isFree = false;
      if (isFree) this.addRow(rows[i]);
    }
    const finds = this.instance.finds;
    for (let i = 0; i < finds.forms.length; i++) {
      const domain = finds.domains[i];
      this.addCells(finds.forms[i], domain.op == Op.DPartition ? domain.maxSize : i64.MAX_VALUE);
    }
    this.chooseMain();
  }

  addFlags(): void {
    const cells = this.instance.finds.cells;
    for (let i = 0; i < cells.length; i++) if (this.ownerOf(cells[i]) == UNCLAIMED) this.addCell(cells[i], null);
    if (!this.mainCount) this.chooseMain();
  }

  /** Adds main items that no cell holds. */
  addNotional(count: i32, classes: i32): void {
    for (let i = 0; i < count; i++) this.add(new Item(), classes);
    this.chooseMain();
  }

  /** @inline */
  ownerOf(cell: Cell): i32 {
    return cell.number < 0 ? DERIVED : this.owners[cell.number];
  }

  /** Whether an option puts a main item in the class of its own number. */
  isLeading(option: i32): bool {
    return option / this.stride == option % this.stride && option / this.stride < this.mainCount;
  }

  tie(flag: Cell, value: i32): void {
    this.owners[flag.number] = USAGE;
    this.places[flag.number] = value;
    this.usageFlags.push(flag);
  }

  /** A flag of no find that shows whether a class is used. */
  newUsageFlag(value: i32): Cell {
    const flag = new Cell(this.owners.length, -1, range(0, 1), 0, 1);
    this.owners.push(USAGE);
    this.places.push(value);
    this.tie(flag, value);
    return flag;
  }

  private add(item: Item, count: i64): void {
    if (count > MOST_VALUES || count < 1) this.isSound = false;
    item.count = <i32> min(max(count, 1), MOST_VALUES);
    item.show(0);
    this.stride = max(this.stride, item.count);
    this.all.push(item);
  }

  private addRow(row: OneHot): void {
    const item = new Item();
    item.flags = row.flags.slice().sort((a: Cell, b: Cell): i32 => a.number - b.number);
    for (let i = 0; i < item.flags.length; i++) {
      this.owners[item.flags[i].number] = this.all.length;
      this.places[item.flags[i].number] = i;
    }
    this.settled.add(row.conjunct);
    this.add(item, item.flags.length + i32(row.isOptional));
  }

  private addCell(cell: Cell, presence: Cell | null, most: i64 = i64.MAX_VALUE): void {
    const item = new Item();
    item.cell = cell;
    item.presence = presence;
    this.owners[cell.number] = this.all.length;
    if (presence !== null) this.owners[presence.number] = this.all.length;
    this.add(item, min(sizeOfRanges(cell.ranges), most) + i64(presence !== null));
  }

  private addCells(form: Form, most: i64): void {
    if (isConstant(form)) return;
    if (nodeOf(form).isOpaque) this.isSound = false;
    else if (hasKind(form, Kind.Cell)) {
      if (this.ownerOf(cellOf(form)) == UNCLAIMED && !isFlag(form)) this.addCell(cellOf(form), null, most);
    } else {
      const collection = collectionOf(form);
      const isListed = collection.length != UNDEFINED;
      if (isListed && (collection.sort != Op.TSequence || !isConstant(collection.length))) this.isSound = false;
      for (let i = 0; this.isSound && i < collection.members.length; i++) {
        const guard = collection.guards[i];
        const member = collection.members[i];
        if (isConstant(guard) || !hasKind(member, Kind.Cell)) this.addCells(member, most);
        else if (this.ownerOf(cellOf(guard)) == UNCLAIMED && this.ownerOf(cellOf(member)) == UNCLAIMED) {
          this.addCell(cellOf(member), cellOf(guard));
        } else this.addCells(member, most);
      }
    }
  }

  /** The longest run of items that are alike says which are the main ones. */
  private chooseMain(): void {
    const all = this.all;
    let model = 0;
    for (let i = 0, first = 0, longest = 0; i < all.length; i++) {
      if (!all[i].isLike(all[first])) first = i;
      if (i - first < longest) continue;
      longest = i - first + 1;
      model = first;
    }
    for (let i = 0; i < all.length; i++) this.mainCount += i32(all[i].isMain = all[i].isLike(all[model]));
    if (all.length) this.classes = all[model].count;
  }
}
