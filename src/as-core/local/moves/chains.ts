/**
 * Kempe chains. A move exchanges two periods, say, for one event. Each event that it then clashes with makes the same
 * exchange, and so on. The constraints say what clashes, so no graph of conflicts is needed.
 */
import { EMPTY } from "../grid/entry";
import { Axis, Grid } from "../grid/grid";
import { Cell } from "../network/node";
import { spend } from "../network/propagate";
import { below, smallish } from "../random";
import { Trait } from "./move";
import { GridMove } from "./stretches";

/** The most entries in a row of events that take a new value together. */
const LONGEST_RUN = 8;

/** Two values that stand in for each other. */
class Transposition {
  first: i64 = EMPTY;
  second: i64 = EMPTY;

  of(value: i64): i64 {
    return value == this.first ? this.second : value == this.second ? this.first : value;
  }

  /** False if the two are the same, or the first is EMPTY. */
  pick(grid: Grid, point: i32, along: Axis): bool {
    this.first = grid.get(point);
    this.second = this.first == EMPTY ? EMPTY : grid.likelyValue(point, along);
    return this.second != this.first;
  }
}

/** For a grid whose entries are events: moves one along an axis and, with `revalues`, gives it another value too. */
export class MoveEntry extends GridMove {
  /** The two coordinates that are exchanged. */
  private here: i32 = 0;
  private there: i32 = 0;
  private values: Transposition = new Transposition();

  constructor(grid: Grid, private along: Axis, private revalues: bool) {
    super(revalues ? "move and change an entry" : "move an entry", Trait.Small | Trait.Chained, grid);
  }

  protected from(point: i32): bool {
    this.here = this.along.coordinate(point);
    this.there = this.along.other(this.here);
    if (this.revalues && !this.values.pick(this.grid, point, this.along)) return false;
    return this.exchange(point);
  }

  extend(rival: Cell): bool {
    const point = this.grid.pointOf(rival);
    return point >= 0 && this.exchange(point) && this.grid.isSound();
  }

  private exchange(point: i32): bool {
    const grid = this.grid;
    const at = this.along.coordinate(point);
    if (at != this.here && at != this.there) return false;
    const other = point + (this.here + this.there - 2 * at) * this.along.stride;
    const moved = grid.get(point);
    const displaced = grid.get(other);
    grid.set(other, this.values.of(moved));
    grid.set(point, this.values.of(displaced));
    return moved != displaced;
  }
}

/**
 * Gives an entry another value in each of several grids over one index, such as a period and a room. With an axis, the
 * entries of its line that have the same value change with it, or in a grid of one axis those that lie beside it.
 */
export class Revalue extends GridMove {
  private values: Transposition[] = [];

  constructor(private layers: Grid[], private along: Axis | null) {
    super(along !== null ? "change a line" : "change an entry", Trait.Small | Trait.Chained, layers[0]);
    for (let i = 0; i < layers.length; i++) this.values.push(new Transposition());
  }

  protected from(point: i32): bool {
    const layers = this.layers;
    const along = this.along;
    const around = along !== null ? along : this.grid.axes[below(this.grid.axes.length)];
    for (let i = 0; i < layers.length; i++) if (!this.values[i].pick(layers[i], point, around)) return false;
    if (along === null) return this.exchange(point);
    const grid = this.grid;
    const values = this.values[0];
    const at = along.coordinate(point);
    const reach = grid.axes.length > 1 ? along.length : <i32> smallish(LONGEST_RUN);
    const last = min(at + reach, along.length - 1);
    for (let k = max(at - reach, 0); k <= last; k++) {
      const other = point + (k - at) * along.stride;
      if (grid.get(other) == values.first) grid.set(other, values.second);
    }
    spend(reach >> 1);
    return true;
  }

  extend(rival: Cell): bool {
    for (let i = 0; i < this.layers.length; i++) {
      const point = this.layers[i].pointOf(rival);
      if (point >= 0) return this.exchange(point) && this.grid.isSound();
    }
    return false;
  }

  private exchange(point: i32): bool {
    let changed = false;
    for (let i = 0; i < this.layers.length; i++) {
      const before = this.layers[i].get(point);
      const after = this.values[i].of(before);
      if (after == before) continue;
      this.layers[i].set(point, after);
      changed = true;
    }
    return changed;
  }
}

/** Two points exchange their entries, in each of several grids over one index. */
export class SwapJointly extends GridMove {
  constructor(private layers: Grid[]) {
    super("swap jointly", Trait.Small, layers[0]);
  }

  protected from(point: i32): bool {
    const other = below(this.grid.entries.length);
    for (let i = 0; i < this.layers.length; i++) this.layers[i].swap(point, other);
    return true;
  }
}
