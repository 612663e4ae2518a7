/** One decision of a grid, however its find spells it: a scalar, a key that may have an image, or a choice among bits. */
import { positionIn, valueAt } from "../../value/ranges";
import { UNDEFINED } from "../../value/value";
import { Cell } from "../network/node";
import { setCell } from "../network/propagate";
import { below } from "../random";
import { held } from "../state/holder";
import { Partition } from "../state/partition";
import { Row } from "../state/row";
import { Scalar } from "../state/scalar";

/** The value of an entry that has nothing in it: a day off, a 0 among bits. */
export const EMPTY: i64 = UNDEFINED;

export abstract class Entry {
  abstract get(): i64;

  /** To a value that an entry of the same grid may have. The sizes of rows are for the grid to check. */
  abstract set(value: i64): void;

  /** Never EMPTY. */
  abstract anyValue(): i64;

  /** The values other than EMPTY are numbered from 0. */
  valueAt(position: i32): i64 {
    return position;
  }

  positionOf(value: i64): i32 {
    return <i32> value;
  }

  abstract addCells(cells: Cell[]): void;
}

export class ScalarEntry extends Entry {
  constructor(protected scalar: Scalar) {
    super();
  }

  get(): i64 {
    return held(this.scalar.cell);
  }

  set(value: i64): void {
    setCell(this.scalar.cell, value);
  }

  anyValue(): i64 {
    return this.scalar.anyValue();
  }

  valueAt(position: i32): i64 {
    return valueAt(this.scalar.ranges, position);
  }

  positionOf(value: i64): i32 {
    return <i32> positionIn(this.scalar.ranges, value);
  }

  addCells(cells: Cell[]): void {
    cells.push(this.scalar.cell);
  }
}

export class BitEntry extends ScalarEntry {
  get(): i64 {
    return held(this.scalar.cell) ? 1 : EMPTY;
  }

  set(value: i64): void {
    setCell(this.scalar.cell, i64(value != EMPTY));
  }

  anyValue(): i64 {
    return 1;
  }

  valueAt(_position: i32): i64 {
    return 1;
  }

  positionOf(_value: i64): i32 {
    return 0;
  }
}

/** A key of a partial function to scalars, or a possible member of a set. */
export class KeyEntry extends Entry {
  private flag: Cell;
  private image: Scalar | null = null;

  constructor(private row: Row, place: i32) {
    super();
    this.flag = row.flags[place];
    if (row.items.length) this.image = row.scalarAt(place);
  }

  get(): i64 {
    const image = this.image;
    return !this.flag.total ? EMPTY : image === null ? 1 : held(image.cell);
  }

  set(value: i64): void {
    const image = this.image;
    this.row.use(this.flag.place, value != EMPTY);
    if (image !== null && value != EMPTY) setCell(image.cell, value);
  }

  anyValue(): i64 {
    const image = this.image;
    return image === null ? 1 : image.anyValue();
  }

  valueAt(position: i32): i64 {
    return this.image === null ? 1 : valueAt(this.image!.ranges, position);
  }

  positionOf(value: i64): i32 {
    return this.image === null ? 0 : <i32> positionIn(this.image!.ranges, value);
  }

  addCells(cells: Cell[]): void {
    cells.push(this.flag);
    if (this.image !== null) cells.push(this.image!.cell);
  }
}

/** The part that one value of a partition is in. */
export class PartEntry extends Entry {
  constructor(private partition: Partition, private place: i32) {
    super();
  }

  get(): i64 {
    return this.partition.partOf(this.place);
  }

  set(value: i64): void {
    this.partition.put(this.place, <i32> value);
  }

  anyValue(): i64 {
    return this.partition.partOf(below(this.partition.labels.length));
  }

  addCells(cells: Cell[]): void {
    cells.push(this.partition.labels[this.place]);
  }
}

/** Bits of which at most one should be set. Its value is the position of the first that is. */
export class ChoiceEntry extends Entry {
  private options: Entry[] = [];
  private bits: Cell[] = [];

  add(option: Entry): void {
    this.options.push(option);
    option.addCells(this.bits);
  }

  get(): i64 {
    const bits = this.bits;
    for (let i = 0; i < bits.length; i++) if (held(unchecked(bits[i]))) return i;
    return EMPTY;
  }

  set(value: i64): void {
    const bits = this.bits;
    for (let i = 0; i < bits.length; i++) {
      if (held(unchecked(bits[i])) != i64(i == value)) this.options[i].set(i == value ? 1 : EMPTY);
    }
  }

  anyValue(): i64 {
    return below(this.bits.length);
  }

  addCells(cells: Cell[]): void {
    for (let i = 0; i < this.bits.length; i++) cells.push(this.bits[i]);
  }
}
