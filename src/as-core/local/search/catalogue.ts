/** Every move that the search has. Their order means nothing. */
import { Grid } from "../grid/grid";
import { MoveEntry, Revalue, SwapJointly } from "../moves/chains";
import { Add, Exchange, Remove, Renew } from "../moves/members";
import { Move } from "../moves/move";
import { ReverseToNeighbour, ShiftToNeighbour, SwapToNeighbour } from "../moves/neighbours";
import { Reverse, Shift, Swap } from "../moves/order";
import { EmptyPart, Relocate, SplitPart, SwapParts, TwoForOne } from "../moves/partitions";
import { Cross, Give, Merge, Split, Trade } from "../moves/passing";
import { Change, Copy, Nudge, Step, Transfer } from "../moves/scalars";
import { Fill, Slide, SwapBetweenLines, SwapInLine } from "../moves/stretches";
import { ExchangeLink } from "../trees/exchange";
import { Relevel } from "../trees/levels";
import { Links } from "../trees/links";
import { Journal } from "./excursion";
import { Gather, Scatter } from "./relabelling";
import { RuinAndRecreate } from "./ruin";

/** Finds over one index change together only if they are few; with more, nearly every such move would break something. */
const MOST_LAYERS = 3;

export function allMoves(grids: Grid[], journal: Journal): Move[] {
  const moves = movesOfTypes(journal);
  for (let i = 0; i < grids.length; i++) {
    addMovesOfGrid(grids[i], moves);
    const layers = layersLike(grids[i], grids);
    if (layers.length < 2 || layers.length > MOST_LAYERS || layers[0] != grids[i]) continue;
    moves.push(new Revalue(layers, null));
    moves.push(new SwapJointly(layers));
  }
  return moves;
}

/** These join once its links are known. */
export function movesOfTree(links: Links): Move[] {
  return [
    new ExchangeLink("rehang", links, false, false),
    new ExchangeLink("rehang, and pass a child on", links, false, true),
    new ExchangeLink("evert", links, true, false),
    new ExchangeLink("evert, and pass a child on", links, true, true),
    new Relevel(links, false),
    new Relevel(links, true),
  ];
}

/** The grids with the same axes as this one, whose rows may have any sizes. */
function layersLike(grid: Grid, grids: Grid[]): Grid[] {
  const layers: Grid[] = [];
  for (let i = 0; i < grids.length; i++) {
    const axes = grids[i].axes;
    let alike = axes.length == grid.axes.length && !grids[i].isSized;
    for (let k = 0; k < axes.length && alike; k++) alike = axes[k].length == grid.axes[k].length;
    if (alike) layers.push(grids[i]);
  }
  return layers;
}

function addMovesOfGrid(grid: Grid, moves: Move[]): void {
  const axes = grid.axes;
  const hasValues = grid.valueCount > 1;
  if (hasValues) moves.push(new Revalue([grid], null));
  for (let i = 0; i < axes.length; i++) {
    if (hasValues) moves.push(new Revalue([grid], axes[i]));
    if (axes.length < 2) continue;
    moves.push(new MoveEntry(grid, axes[i], false));
    if (hasValues) moves.push(new MoveEntry(grid, axes[i], true));
    moves.push(new SwapInLine(grid, axes[i]));
    moves.push(new Slide(grid, axes[i]));
    for (let stretches = 1; stretches <= 2; stretches++) {
      moves.push(new Fill(grid, axes[i], stretches));
      for (let k = 0; k < axes.length; k++) {
        if (k != i) moves.push(new SwapBetweenLines(grid, axes[i], axes[k], stretches));
      }
    }
  }
}

function movesOfTypes(journal: Journal): Move[] {
  return [
    new Nudge(),
    new Change(),
    new Step(),
    new Copy(),
    new Transfer(),
    new Swap(false),
    new Swap(true),
    new Reverse(false),
    new Reverse(true),
    new Shift(false),
    new Shift(true),
    new SwapToNeighbour(),
    new ReverseToNeighbour(),
    new ShiftToNeighbour(),
    new Add(),
    new Remove(),
    new Exchange(),
    new Renew(),
    new Give(),
    new Trade(),
    new Cross(),
    new Merge(),
    new Split(),
    new Relocate(),
    new SwapParts(),
    new TwoForOne(),
    new SplitPart(),
    new EmptyPart(false),
    new EmptyPart(true),
    new Gather(journal),
    new Scatter(journal),
    new RuinAndRecreate(journal),
  ];
}
