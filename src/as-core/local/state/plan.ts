/** What the rows of one domain have in common: how their places are used, and how many there are. */
import { Op } from "../../generated/op";
import { Universe } from "../compile/universe";
import { Cell } from "../network/node";

export enum Style {
  /** The fields of a tuple, or a variant's tag and then its fields. */
  Fields,
  /** A place for each key: matrices, functions and permutations. A set of few possible members has no items. */
  Keyed,
  /** Places in no order: other sets, multisets, and functions as sets of pairs. */
  Bag,
  /** The places in use come first. */
  Sequence,
}

export class Plan {
  least: i32 = 0;
  /** The most items that it has room for, and whether its domain allows more. */
  most: i32 = 0;
  limited: bool = false;
  places: i32 = 0;
  keys: Universe | null = null;
  /** For an injective row of scalars: when each value was last seen. */
  seen: StaticArray<i32> | null = null;
  sightings: i32 = 0;
  /** Room for the cells of two rows. */
  buffer: StaticArray<i64> | null = null;

  constructor(public op: Op, public style: Style, public cells: Cell[]) {}
}
