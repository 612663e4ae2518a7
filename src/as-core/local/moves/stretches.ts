/** The moves on stretches of a grid's lines, such as some days of one nurse. Each axis has moves of its own. */
import { EMPTY } from "../grid/entry";
import { Axis, Grid } from "../grid/grid";
import { Cell } from "../network/node";
import { spend } from "../network/propagate";
import { below, coin, smallish } from "../random";
import { Holder } from "../state/holder";
import { Move, Trait } from "./move";

/** Within one line, a longer stretch nearly always breaks something. */
const LONGEST_IN_LINE = 7;
const LONGEST_FILLED = 4;
/** Between two lines, it may keep all the totals across them, so that only its ends matter. */
const LONGEST_BETWEEN = 64;
/** Draws for a second line that differs from the first. */
const MOST_DRAWS = 4;

export abstract class GridMove extends Move {
  constructor(name: string, traits: Trait, protected grid: Grid) {
    super(name, traits);
  }

  appliesTo(holder: Holder): bool {
    return holder == this.grid.find;
  }

  make(_holder: Holder, _at: i32): bool {
    return this.from(this.grid.anyPoint()) && this.grid.isSound();
  }

  makeAround(cell: Cell): bool {
    const point = this.grid.pointOf(cell);
    return point >= 0 && this.from(point) && this.grid.isSound();
  }

  protected abstract from(point: i32): bool;
}

/** The first point of a stretch of that length that has the point in it. */
function startOfStretch(along: Axis, point: i32, length: i32): i32 {
  const at = along.coordinate(point);
  const lowest = max(at - length + 1, 0);
  return point + (lowest + below(min(at, along.length - length) - lowest + 1) - at) * along.stride;
}

/** Of the points of a stretch with those that lie `distance` on. Says whether that changed anything. */
function swapStretches(grid: Grid, along: Axis, start: i32, length: i32, distance: i32): bool {
  let changed = false;
  for (let k = 0, point = start; k < length; k++, point += along.stride) {
    if (grid.swap(point, point + distance)) changed = true;
  }
  spend(length);
  return changed;
}

/** Two lines exchange a stretch, or two stretches, of which one may even out what the other does to their totals. */
export class SwapBetweenLines extends GridMove {
  constructor(grid: Grid, private along: Axis, private across: Axis, private stretches: i32) {
    super(stretches > 1 ? "swap two stretches between lines" : "swap a stretch between lines", Trait.Small, grid);
  }

  protected from(point: i32): bool {
    const grid = this.grid;
    const along = this.along;
    const line = this.across.coordinate(point);
    let distance = 0;
    for (let tries = MOST_DRAWS; tries && grid.get(point) == grid.get(point + distance); tries--) {
      distance = (this.across.other(line) - line) * this.across.stride;
    }
    for (let left = this.stretches; left; left--) {
      const length = <i32> smallish(min(along.length, this.stretches > 1 ? LONGEST_IN_LINE : LONGEST_BETWEEN));
      if (!swapStretches(grid, along, startOfStretch(along, point, length), length, distance)) return false;
      if (left > 1) point += (below(along.length) - along.coordinate(point)) * along.stride;
    }
    return true;
  }
}

/** Two stretches of one line change places. */
export class SwapInLine extends GridMove {
  constructor(grid: Grid, private along: Axis) {
    super("swap stretches in a line", Trait.Small, grid);
  }

  protected from(point: i32): bool {
    const along = this.along;
    const length = <i32> smallish(min(along.length >> 1, LONGEST_IN_LINE));
    const start = startOfStretch(along, point, length);
    const steps = below(along.length - length + 1) - along.coordinate(start);
    return abs(steps) >= length && swapStretches(this.grid, along, start, length, steps * along.stride);
  }
}

/** A stretch moves on by one, and the entry that it displaces goes to its other end. */
export class Slide extends GridMove {
  constructor(grid: Grid, private along: Axis) {
    super("slide a stretch", Trait.Small, grid);
  }

  protected from(point: i32): bool {
    const along = this.along;
    const length = 2 + below(min(along.length, LONGEST_IN_LINE) - 1);
    const step = coin() ? along.stride : -along.stride;
    let at = startOfStretch(along, point, length) + (step < 0 ? (length - 1) * along.stride : 0);
    for (let k = 1; k < length; k++, at += step) this.grid.swap(at, at + step);
    spend(length);
    return true;
  }
}

/** Gives all of a stretch one value; or two stretches of a line one each, which may keep its totals. */
export class Fill extends GridMove {
  constructor(grid: Grid, private along: Axis, private stretches: i32) {
    super(stretches > 1 ? "fill two stretches" : "fill a stretch", Trait.Small, grid);
  }

  protected from(point: i32): bool {
    const grid = this.grid;
    const along = this.along;
    for (let left = this.stretches; left; left--) {
      const length = <i32> smallish(min(along.length, LONGEST_FILLED));
      const start = startOfStretch(along, point, length);
      const value = this.valueFor(point, start, length);
      for (let k = 0; k < length; k++) grid.set(start + k * along.stride, value);
      spend(length);
      if (left > 1) point += (below(along.length) - along.coordinate(point)) * along.stride;
    }
    return true;
  }

  /** That of an entry beside the stretch, which lengthens a run; or else any. */
  private valueFor(point: i32, start: i32, length: i32): i64 {
    const grid = this.grid;
    const along = this.along;
    const steps = coin() ? -1 : length;
    if (coin() && <u32> (along.coordinate(start) + steps) < <u32> along.length) {
      const beside = grid.get(start + steps * along.stride);
      if (beside != grid.get(point)) return beside;
    }
    return grid.mayBeEmpty && grid.get(point) != EMPTY && (grid.valueCount == 1 || coin()) ? EMPTY : grid.anyValue();
  }
}
