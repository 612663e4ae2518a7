/** Gets at the cells of stored collections, and moves values into them. */
import { image } from "../../eval/functions";
import { Op } from "../../generated/op";
import { search } from "../../value/order";
import { expandRanges, sizeOfRanges } from "../../value/ranges";
import { countOf, isBox, item, UNDEFINED, Value } from "../../value/value";
import { isKeyedSet } from "../normal/collections";
import { Cell, cellOf, Collection, collectionOf, Form, hasKind, isConstant, Kind, TRUE } from "../normal/form";

/** More places than this would not fit a table of arcs in memory. */
export const MOST_PLACES = 6000;
/** Fewer have no arc between two stops. */
export const FEWEST_PLACES = 3;

/** Which find a cell or a stored collection is part of, or -1. */
export function findOf(form: Form): i32 {
  if (hasKind(form, Kind.Cell)) return cellOf(form).find;
  if (!hasKind(form, Kind.Collection) || !collectionOf(form).members.length) return -1;
  const collection = collectionOf(form);
  return findOf(isConstant(collection.members[0]) ? collection.guards[0] : collection.members[0]);
}

export function keyAt(collection: Collection, place: i32): Value {
  return collection.keys ? item(collection.keys, place) : place + 1;
}

export function hasScalarKeys(collection: Collection): bool {
  return collection.members.length > 0 && !isBox(keyAt(collection, 0));
}

/** The collection, if it has a cell under each of its scalar keys, or in each of a fixed number of positions. */
export function asRow(form: Form): Collection | null {
  if (!hasKind(form, Kind.Collection)) return null;
  const row = collectionOf(form);
  const isMapping = row.sort == Op.TMatrix || row.sort == Op.TFunction || row.sort == Op.TPermutation;
  const isRow = isMapping || row.sort == Op.TSequence && isConstant(row.length);
  return isRow && hasScalarKeys(row) && hasKind(row.members[0], Kind.Cell) ? row : null;
}

/** The rows of a collection of rows, or of a function of pairs; none if it is neither. */
export function rowsOf(form: Form): Collection[] {
  const rows: Collection[] = [];
  if (!hasKind(form, Kind.Collection) || !collectionOf(form).members.length) return rows;
  const whole = collectionOf(form);
  const isOfPairs = whole.sort == Op.TFunction && isBox(keyAt(whole, 0)) && countOf(keyAt(whole, 0)) == 2;
  if (isOfPairs && hasKind(whole.members[0], Kind.Cell)) {
    for (let i = 0; i < whole.members.length; i++) {
      if (!i || item(keyAt(whole, i), 0) != item(keyAt(whole, i - 1), 0)) rows.push(new Collection(Op.TFunction));
      rows[rows.length - 1].push(whole.guards[i], whole.members[i]);
    }
  } else if (whole.sort != Op.TTuple && whole.isWhole && asRow(whole.members[0]) !== null) {
    for (let i = 0; i < whole.members.length; i++) rows.push(collectionOf(whole.members[i]));
  }
  return rows;
}

export function cellAt(row: Collection, place: i32): Cell {
  return cellOf(row.members[place]);
}

/** The flag under each key of a set, or of a row of Booleans. */
export function flagAt(flags: Collection, place: i32): Cell {
  return cellOf(isKeyedSet(flags) ? flags.guards[place] : flags.members[place]);
}

export function asFlags(form: Form): Collection | null {
  if (!hasKind(form, Kind.Collection) || !collectionOf(form).members.length) return null;
  const flags = collectionOf(form);
  if (isKeyedSet(flags)) return flags;
  if (flags.sort == Op.TTuple || !hasKind(flags.members[0], Kind.Cell) || !flags.isWhole) return null;
  return cellAt(flags, 0).low == 0 && cellAt(flags, 0).high == 1 ? flags : null;
}

/** None if they are too few or too many to be places. */
export function placesOf(cell: Cell): Value[] {
  const places: Value[] = [];
  if (cell.high - cell.low > <i64> i32.MAX_VALUE) return places;
  const count = sizeOfRanges(cell.ranges);
  if (count < FEWEST_PLACES || count > MOST_PLACES) return places;
  const values = expandRanges(cell.ranges);
  for (let i = 0; i < count; i++) places.push(item(values, i));
  return places;
}

/** UNDEFINED leaves a partial function without an image there. */
export function put(row: Collection, place: i32, value: Value): void {
  if (hasKind(row.guards[place], Kind.Cell)) cellOf(row.guards[place]).value = i64(value != UNDEFINED);
  if (value != UNDEFINED) cellAt(row, place).value = value;
}

export function heldAt(row: Collection, place: i32): Value {
  return row.guards[place] == TRUE || cellOf(row.guards[place]).value ? cellAt(row, place).value : UNDEFINED;
}

/** Told of each cell of a stored form, with what it holds in some value. */
export class Loader {
  assign(cell: Cell, value: Value): void {
    cell.value = value;
  }

  /** Passes over whatever has room for only a sample. */
  load(form: Form, value: Value): void {
    if (hasKind(form, Kind.Cell)) return this.assign(cellOf(form), value);
    if (!hasKind(form, Kind.Collection)) return;
    const collection = collectionOf(form);
    const sort = collection.sort;
    if (!collection.isStored || sort == Op.TPartition || !isConstant(collection.length)) return;
    for (let i = 0; i < collection.members.length; i++) {
      const key = keyAt(collection, i);
      if (isKeyedSet(collection)) this.load(collection.guards[i], i64(search(value, key) >= 0));
      else if (sort == Op.TFunction || sort == Op.TPermutation) {
        const member = image(value, key, sort == Op.TPermutation ? key : UNDEFINED);
        this.load(collection.guards[i], i64(member != UNDEFINED));
        if (member != UNDEFINED) this.load(collection.members[i], member);
      } else if (i < countOf(value)) this.load(collection.members[i], item(value, i));
    }
  }
}
