/** Chooses the grid, and the axis, along which a model is cut into lines. */
import { mark, release } from "../../base/memory";
import { Model } from "../model";
import { spend } from "../network/propagate";
import { Decomposition } from "./decomposition";
import { Lines } from "./lines";

/** With fewer lines or positions than this, moves soon try all that matters. */
const FEWEST_LINES = 3;
const FEWEST_POSITIONS = 5;
/** With more lines than this, each would have too little memory for its diagram. */
const MOST_LINES = 400;
/** How many steps along a line's first axis a rule may read, until that gives some line too many states. */
const FIRST_REACH = 16;
/** In comparing cuts, a term that is left out counts as this many links. */
const LINKS_PER_LEFT_OUT = 10;
/** The work of sorting a node of the network. */
const NODE_WORK = 10;

/** The suitable cut with the fewest links, if there is one. */
export function decompose(model: Model): Decomposition | null {
  const ways = waysToCut(model);
  let best = -1;
  let fewest = i32.MAX_VALUE;
  let leastSpread: i64 = 0;
  for (let i = 0; i < ways.length; i++) {
    const start = mark();
    // Whatever these lines come to hold is freed, so the best are made again.
    const lines = waysToCut(model)[i];
    const decomposition = decomposeAlong(lines, FIRST_REACH * lines.innerLength);
    const links = decomposition === null
      ? i32.MAX_VALUE
      : decomposition.links.length + LINKS_PER_LEFT_OUT * decomposition.leftOut;
    if (links < fewest || links == fewest && lines.spread < leastSpread) {
      best = i;
      fewest = links;
      leastSpread = lines.spread;
    }
    release(start);
  }
  return best >= 0 ? decomposeAlong(ways[best], FIRST_REACH * ways[best].innerLength) : null;
}

/** Null if that is not suitable. */
export function decomposeAlong(lines: Lines, reach: i32): Decomposition | null {
  lines.locate();
  spend(lines.model.nodes.length * NODE_WORK);
  if (!lines.haveRules(reach)) return null;
  const decomposition = new Decomposition(lines, min(reach, lines.length - 1));
  return decomposition.isSuitable ? decomposition : null;
}

/** A line with several axes is read in their order, and in the reverse order. */
function waysToCut(model: Model): Lines[] {
  const ways: Lines[] = [];
  for (let i = 0; i < model.grids.length; i++) {
    const grid = model.grids[i];
    for (let k = 0; k < grid.axes.length; k++) {
      const others = grid.axes.slice(0, k).concat(grid.axes.slice(k + 1));
      const lines = new Lines(model, grid, grid.axes[k], others);
      if (!lines.grids.length || lines.length < FEWEST_POSITIONS) continue;
      if (lines.count < FEWEST_LINES || lines.count > MOST_LINES) continue;
      ways.push(lines);
      if (others.length > 1) ways.push(new Lines(model, grid, grid.axes[k], others.slice().reverse()));
    }
  }
  return ways;
}
