/** Grids cut into lines, such as one for each nurse, and where in them each node of the network lies. */
import { Axis, Grid } from "../grid/grid";
import { Model } from "../model";
import { asCell, Cell, clamp, Kind, Node } from "../network/node";
import * as network from "../network/propagate";
import { Row } from "../state/row";

/** In place of a node's line: it reads no cell, the cells of several lines, or a cell that is in none. */
export const NO_LINE = -1;
export const MANY_LINES = -2;
export const OUTSIDE = -3;

/** An option is a byte, and each one is tried at every state of a line's diagram. */
const MOST_OPTIONS = 64;

/** The row whose members this cell counts, if it does. */
export function rowCountedBy(node: Node): Row | null {
  if (node.kind != Kind.Cell || !(asCell(node).holder instanceof Row)) return null;
  const row = changetype<Row>(asCell(node).holder);
  return row.counter === asCell(node) ? row : null;
}

function haveOneShape(a: Grid, b: Grid): bool {
  if (a.axes.length != b.axes.length) return false;
  for (let i = 0; i < a.axes.length; i++) if (a.axes[i].length != b.axes[i].length) return false;
  return true;
}

/** Each position of a line takes one option, which is a value for its entry in each of the grids. */
export class Lines {
  grids: Grid[] = [];
  count: i32;
  length: i32;
  optionCount: i32 = 1;
  private saved: StaticArray<i64> = new StaticArray<i64>(0);
  private strayCells: Node[] = [];
  private strayTotals: i64[] = [];
  private firstId: i32 = i32.MAX_VALUE;
  /** For each node: its line, and the first and last positions that it reads. */
  private places: StaticArray<i32> = new StaticArray<i32>(0);

  /** `along` has the other axes, the slowest first. Other grids of the same shape go with the first, as a nurse's ward does with the shift. */
  constructor(public model: Model, grid: Grid, private across: Axis, private along: Axis[]) {
    this.count = across.length;
    this.length = grid.entries.length / across.length;
    this.join(grid);
    for (let i = 0; i < model.grids.length && this.grids.length; i++) {
      if (model.grids[i] != grid && haveOneShape(grid, model.grids[i])) this.join(model.grids[i]);
    }
  }

  /** How many positions make one step along the slowest axis. */
  get innerLength(): i32 {
    return this.length / this.along[0].length;
  }

  /** Comes before any node is asked about. */
  locate(): void {
    const nodes = this.model.nodes;
    let lastId = 0;
    for (let i = 0; i < nodes.length; i++) {
      this.firstId = min(this.firstId, nodes[i].id);
      lastId = max(lastId, nodes[i].id);
    }
    this.places = new StaticArray<i32>(3 * (lastId - this.firstId + 1));
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      const at = this.placeOf(node);
      this.places[at] = NO_LINE;
      const row = rowCountedBy(node);
      if (row !== null) { for (let k = 0; k < row.flags.length; k++) this.includeCell(at, row.flags[k]); }
      else if (node.kind == Kind.Cell) this.includeCell(at, asCell(node));
      for (let k = 0; k < node.count; k++) {
        const input = node.input(k);
        this.include(at, this.lineOf(input), this.firstOf(input), this.lastOf(input));
      }
    }
  }

  /** Whether there is, for each line on average, a test of more than one of its positions and no more than `reach`. */
  haveRules(reach: i32): bool {
    const nodes = this.model.nodes;
    let rules = 0;
    for (let i = 0; i < nodes.length; i++) {
      const span = this.lastOf(nodes[i]) - this.firstOf(nodes[i]);
      rules += i32(this.lineOf(nodes[i]) >= 0 && span > 0 && span < reach && nodes[i].kind != Kind.Sum);
    }
    return rules >= this.count;
  }

  /** How many positions the nodes of single lines reach across, in all. It is least where time is the slowest axis. */
  get spread(): i64 {
    const nodes = this.model.nodes;
    let spread: i64 = 0;
    for (let i = 0; i < nodes.length; i++) {
      if (this.lineOf(nodes[i]) >= 0) spread += this.lastOf(nodes[i]) - this.firstOf(nodes[i]);
    }
    return spread;
  }

  lineOf(node: Node): i32 {
    return unchecked(this.places[this.placeOf(node)]);
  }

  firstOf(node: Node): i32 {
    return unchecked(this.places[this.placeOf(node) + 1]);
  }

  lastOf(node: Node): i32 {
    return unchecked(this.places[this.placeOf(node) + 2]);
  }

  get(line: i32, position: i32): i32 {
    let option = 0;
    for (let i = this.grids.length - 1; i >= 0; i--) {
      const grid = this.grids[i];
      option = option * <i32> grid.optionCount + grid.optionAt(this.pointOf(line, position));
    }
    return option;
  }

  set(line: i32, position: i32, option: i32): void {
    for (let i = 0; i < this.grids.length; i++) {
      const grid = this.grids[i];
      const count = <i32> grid.optionCount;
      grid.choose(this.pointOf(line, position), option % count);
      option /= count;
    }
  }

  /** Carries the options that have been set through the network. A half-filled line may give a collection a size beyond its bounds, which the nodes that read it cannot take. */
  propagate(): void {
    const cells = this.strayCells;
    for (let i = network.touchedCount() - 1; i >= 0; i--) {
      const cell = network.touchedNode(i);
      if (cell.total >= cell.low && cell.total <= cell.high) continue;
      cells.push(cell);
      this.strayTotals.push(cell.total);
      cell.total = clamp(cell.total, cell.low, cell.high);
    }
    network.propagate();
    while (cells.length) cells.pop().total = this.strayTotals.pop();
  }

  /** Notes the state of the network, which trying options changes. */
  save(): void {
    const cells = this.model.layout.cells;
    if (!this.saved.length) this.saved = new StaticArray<i64>(cells.length);
    for (let i = 0; i < cells.length; i++) this.saved[i] = cells[i].total;
  }

  restore(): void {
    const cells = this.model.layout.cells;
    for (let i = 0; i < cells.length; i++) network.setCell(cells[i], this.saved[i]);
    network.propagate();
    network.keepMove();
  }

  private join(grid: Grid): void {
    if (grid.optionCount > MOST_OPTIONS / this.optionCount) return;
    this.grids.push(grid);
    this.optionCount *= <i32> grid.optionCount;
  }

  private pointOf(line: i32, position: i32): i32 {
    let point = line * this.across.stride;
    for (let i = this.along.length - 1; i > 0; i--) {
      point += position % this.along[i].length * this.along[i].stride;
      position /= this.along[i].length;
    }
    return point + position * this.along[0].stride;
  }

  /** @inline */
  private placeOf(node: Node): i32 {
    return 3 * (node.id - this.firstId);
  }

  private includeCell(at: i32, cell: Cell): void {
    if (cell.low == cell.high) return;
    let point = -1;
    for (let i = 0; i < this.grids.length && point < 0 && cell.index >= 0; i++) point = this.grids[i].pointOf(cell);
    if (point < 0) return this.include(at, OUTSIDE, 0, 0);
    let position = 0;
    for (let i = 0; i < this.along.length; i++) {
      position = position * this.along[i].length + this.along[i].coordinate(point);
    }
    this.include(at, this.across.coordinate(point), position, position);
  }

  private include(at: i32, line: i32, first: i32, last: i32): void {
    if (line == NO_LINE) return;
    const places = this.places;
    const before = places[at];
    places[at] = before == NO_LINE || before == line ? line : min(min(before, line), MANY_LINES);
    places[at + 1] = before == NO_LINE ? first : min(places[at + 1], first);
    places[at + 2] = max(places[at + 2], last);
  }
}
