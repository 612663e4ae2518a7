/**
 * Builds a first state by greedy insertion. All the places of a find start under its last label. Each in turn, the
 * heaviest first, takes the first label at which it breaks nothing. For bins that is first fit decreasing, and for a
 * graph greedy colouring.
 */
import { asPartition, asRow } from "../moves/move";
import { Kind } from "../network/node";
import * as network from "../network/propagate";
import { valueAt } from "../../value/ranges";
import { UNDEFINED } from "../../value/value";
import { Holder } from "../state/holder";
import { Load, Partition } from "../state/partition";
import { isLabelled } from "./relabelling";
import { anyWorse } from "./repair";
import { Walk } from "./walk";

/** A smaller find is mended from a random value in no time, and different seeds then start in different places. */
const FEWEST_PLACES = 64;
/** About a second. Any places that are left get labels in turn. */
const MOST_WORK = 40_000_000;

export function construct(walk: Walk): void {
  const finds = walk.model.finds;
  const end = network.work + MOST_WORK;
  for (let i = 0; i < finds.length && walk.isConstrained; i++) {
    if (finds[i].labelCount() >= FEWEST_PLACES && isLabelled(finds[i])) insertAll(walk, finds[i], end);
  }
}

function labelCountOf(holder: Holder): i32 {
  return holder instanceof Partition ? asPartition(holder).sizes.length : <i32> asRow(holder).scalarAt(0).count;
}

function labelOf(holder: Holder, k: i32): i64 {
  return holder instanceof Partition ? k : valueAt(asRow(holder).scalarAt(0).ranges, k);
}

/** The places in use whose labels are searched. */
function heaviestFirst(holder: Holder): i32[] {
  const loads = holder instanceof Partition ? asPartition(holder).loads : new Array<Load>();
  const places: i32[] = [];
  for (let i = 0; i < holder.labelCount(); i++) {
    const isSearched = holder instanceof Partition || asRow(holder).scalarAt(i).cell.kind == Kind.Cell;
    if (isSearched && holder.labelAt(i) != UNDEFINED) places.push(i);
  }
  if (!loads.length) return places;
  weights = loads[0].weights;
  return places.sort((a: i32, b: i32) => i32(weights[a] < weights[b]) - i32(weights[a] > weights[b]));
}

/** For the comparison, which can capture nothing. */
let weights: i64[] = [];

function insertAll(walk: Walk, holder: Holder, end: i64): void {
  const places = heaviestFirst(holder);
  const last = labelCountOf(holder) - 1;
  for (let i = 0; i < places.length; i++) put(holder, places[i], labelOf(holder, last));
  walk.force();
  for (let i = 0; i < places.length; i++) {
    let k = 0;
    while (k < last && network.work < end && !fits(walk, holder, places[i], labelOf(holder, k))) k++;
    put(holder, places[i], labelOf(holder, network.work < end ? k : last - i % (last + 1)));
    walk.force();
  }
}

/** Whatever the bounds on the sizes of parts, which are constraints too. */
function put(holder: Holder, place: i32, label: i64): void {
  if (holder instanceof Partition) asPartition(holder).put(place, <i32> label);
  else holder.relabel(place, label);
}

function fits(walk: Walk, holder: Holder, place: i32, label: i64): bool {
  put(holder, place, label);
  network.propagateUpTo(walk.model.earlyLevels, Infinity);
  if (anyWorse() < 0) network.propagate();
  const fits = anyWorse() < 0;
  network.undoMove();
  return fits;
}
