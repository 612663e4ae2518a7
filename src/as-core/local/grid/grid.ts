/** A find seen as a table of entries with one or more axes, such as nurses by days. A point is a position in it. */
import { Cell, Kind } from "../network/node";
import { touchedCount, touchedNode } from "../network/propagate";
import { below, coin, smallish } from "../random";
import { Holder } from "../state/holder";
import { EMPTY, Entry } from "./entry";

/** Draws for an entry that is not empty. A timetable has one in ten or so. */
const MOST_DRAWS = 32;

/** Draws for a different value nearby, and how far they reach where every entry has one. */
const LOOKS_AROUND = 6;
const CLOSE = 4;

export class Axis {
  /** The distance between points that are next to each other on it. */
  stride: i32 = 1;

  constructor(public length: i32) {}

  /** @inline */
  coordinate(point: i32): i32 {
    return <i32> (<u32> point / <u32> this.stride % <u32> this.length);
  }

  /** Any coordinate but this. */
  other(coordinate: i32): i32 {
    const other = below(this.length - 1);
    return other + i32(other >= coordinate);
  }
}

export class Grid {
  axes: Axis[] = [];
  entries: Entry[] = [];
  /** How many values an entry has besides EMPTY, and whether it may be that. */
  valueCount: i64 = 1;
  mayBeEmpty: bool = false;
  /** Whether some of its rows have bounds on their sizes. */
  isSized: bool = false;
  /** The point of each cell of the find, or -1. */
  private points: StaticArray<i32> = new StaticArray<i32>(0);

  constructor(public find: Holder) {}

  /** Comes once it has its entries, with the last axis changing fastest. */
  finish(lengths: i32[]): Grid {
    let stride = this.entries.length;
    for (let i = 0; i < lengths.length; i++) {
      const axis = new Axis(lengths[i]);
      axis.stride = stride /= lengths[i];
      if (axis.length > 1) this.axes.push(axis);
    }
    this.points = new StaticArray<i32>(this.find.width).fill(-1);
    const cells: Cell[] = [];
    for (let point = 0; point < this.entries.length; point++) {
      this.entries[point].addCells(cells);
      while (cells.length) this.points[cells.pop().index - this.find.first] = point;
    }
    return this;
  }

  /** @inline */
  get(point: i32): i64 {
    return unchecked(this.entries[point]).get();
  }

  /** @inline */
  set(point: i32, value: i64): void {
    unchecked(this.entries[point]).set(value);
  }

  /** An entry's options are numbered: its values, and then EMPTY if it may be that. */
  get optionCount(): i64 {
    return this.valueCount + i64(this.mayBeEmpty);
  }

  optionAt(point: i32): i32 {
    const value = this.get(point);
    return value == EMPTY ? <i32> this.valueCount : this.entries[point].positionOf(value);
  }

  choose(point: i32, option: i32): void {
    this.set(point, option == this.valueCount ? EMPTY : this.entries[point].valueAt(option));
  }

  /** Whether that changed anything. */
  swap(a: i32, b: i32): bool {
    const first = this.get(a);
    const second = this.get(b);
    if (first == second) return false;
    this.set(a, second);
    this.set(b, first);
    return true;
  }

  /** -1 if the cell is in no entry. */
  pointOf(cell: Cell): i32 {
    const at = cell.index - this.find.first;
    return <u32> at < <u32> this.points.length ? unchecked(this.points[at]) : -1;
  }

  /** One that is not empty, if a few draws find one. */
  anyPoint(): i32 {
    let point = below(this.entries.length);
    for (let tries = MOST_DRAWS; tries && this.mayBeEmpty && this.get(point) == EMPTY; tries--) {
      point = below(this.entries.length);
    }
    return point;
  }

  /** Never EMPTY. */
  anyValue(): i64 {
    return unchecked(this.entries[0]).anyValue();
  }

  /** As often as not, the value of an entry close by on the axis: a course's other lectures have a room that suits it. */
  likelyValue(point: i32, along: Axis): i64 {
    const own = this.get(point);
    for (let tries = coin() ? LOOKS_AROUND : 0; tries; tries--) {
      const distance = <i32> smallish(this.mayBeEmpty ? along.length : CLOSE);
      const steps = coin() ? distance : -distance;
      if (<u32> (along.coordinate(point) + steps) >= <u32> along.length) continue;
      const value = this.get(point + steps * along.stride);
      if (value != EMPTY && value != own) return value;
    }
    return this.anyValue();
  }

  /** Whether the move has left every row with a size that its domain allows. */
  isSound(): bool {
    for (let i = this.isSized ? touchedCount() - 1 : -1; i >= 0; i--) {
      const node = touchedNode(i);
      if (node.kind == Kind.Cell && (node.total < node.low || node.total > node.high)) return false;
    }
    return true;
  }
}
