/**
 * Neighbour lists: for each value of a row of scalars, the few that the objective most likes to have beside it: the nearest towns, on a
 * tour. Nearly every move that pays in a long row makes such a pair, and a move at random almost never does.
 */
import { Node } from "../network/node";
import { propagate, setCell, spend, undoMove, work } from "../network/propagate";
import { below, coin } from "../random";
import { Family } from "./holder";
import { Row } from "./row";
import { Scalar } from "./scalar";

/** The length of a list. Nearly every edge of a good tour is among the ten shortest at one of its ends. */
const LISTED = 10;
/** With fewer values a move at random does as well, and with more there are too many pairs to try. */
const FEWEST_VALUES = 20;
const MOST_VALUES = 10_000;

/** A live row of the family with two places to try values in, if the family could have neighbours. */
function sampleOf(family: Family): Row | null {
  for (let i = 0; i < family.members.length; i++) {
    const row = changetype<Row>(family.members[i]);
    if (!(family.members[i] instanceof Row) || !row.isLine) return null;
    const scalar = row.scalarAt(0);
    if (scalar.count < FEWEST_VALUES || scalar.count > MOST_VALUES) return null;
    if (scalar.cell.high - scalar.cell.low >= scalar.count || !row.injective) return null;
    if (row.isLive() && row.size >= 2) return row;
  }
  return null;
}

/** The goal, were the row to start with these two. Constraints make no difference. */
function probe(row: Row, goal: Node, first: i64, second: i64): f64 {
  const low = row.scalarAt(0).cell.low;
  setCell(row.scalarAt(0).cell, low + first);
  setCell(row.scalarAt(1).cell, low + second);
  propagate();
  const value = <f64> goal.value;
  undoMove();
  return value;
}

/** Gives the family its neighbours, if it has any and they can be found with that much work. Says whether it need be asked again. */
export function learnNeighbours(family: Family, goal: Node, budget: i64): bool {
  const row = sampleOf(family);
  if (row === null) return false;
  const count = <i32> row.scalarAt(0).count;
  const before = work;
  probe(row, goal, 0, 1);
  if ((work - before) * count * count > budget) return true;
  const neighbours = new Neighbours(family, row.scalarAt(0).cell.low, count);
  const alone = new StaticArray<f64>(count);
  const distances = new StaticArray<f64>(count * LISTED).fill(Infinity);
  let varies = false;
  for (let u = 0; u < count; u++) {
    alone[u] = probe(row, goal, u, u);
    for (let v = 0; v < u; v++) {
      // Whatever depends on only one of the two cancels out.
      const distance = probe(row, goal, u, v) + probe(row, goal, v, u) - alone[u] - alone[v];
      if (u > 1 && distance != distances[0]) varies = true;
      rank(neighbours.nearest, distances, u, v, distance);
      rank(neighbours.nearest, distances, v, u, distance);
    }
  }
  if (varies) family.neighbours = neighbours;
  return false;
}

function rank(nearest: StaticArray<i32>, distances: StaticArray<f64>, value: i32, other: i32, distance: f64): void {
  let at = value * LISTED + LISTED - 1;
  if (distance >= distances[at]) return;
  for (; at > value * LISTED && distances[at - 1] > distance; at--) {
    distances[at] = distances[at - 1];
    nearest[at] = nearest[at - 1];
  }
  distances[at] = distance;
  nearest[at] = other;
}

export class Neighbours {
  /** Values are counted from the lowest. */
  nearest: StaticArray<i32>;
  /** The Scalar that held each value when it was last looked for. */
  private holders: StaticArray<usize>;

  constructor(private family: Family, private low: i64, count: i32) {
    this.nearest = new StaticArray<i32>(count * LISTED);
    this.holders = new StaticArray<usize>(count);
  }

  /** Whichever holds one of the neighbours of this one's value, the nearer half being the likelier. */
  anyOf(scalar: Scalar): Scalar | null {
    const first = <i32> (scalar.value - this.low) * LISTED;
    const value = unchecked(this.nearest[first + below(coin() ? LISTED : LISTED >> 1)]);
    if (!this.isHeld(value)) this.look();
    return this.isHeld(value) ? changetype<Scalar>(this.holders[value]) : null;
  }

  private isHeld(value: i32): bool {
    const scalar = changetype<Scalar>(unchecked(this.holders[value]));
    return changetype<usize>(scalar) != 0 && scalar.value == this.low + value && scalar.isLive();
  }

  private look(): void {
    const rows = this.family.members;
    for (let r = 0; r < rows.length; r++) {
      const row = changetype<Row>(rows[r]);
      const size = row.isLive() ? row.size : 0;
      for (let i = 0; i < size; i++) {
        unchecked(this.holders[<i32> (row.scalarAt(i).value - this.low)] = changetype<usize>(row.scalarAt(i)));
      }
      spend(size >> 2);
    }
  }
}
