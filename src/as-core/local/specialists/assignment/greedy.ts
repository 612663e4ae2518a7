/** Places items one at a time, each where it does least harm: a first solution, and the members of a class that shuts. */
import { below } from "../../random";
import { Placement } from "./placement";

/** The value, other than its own, where an item breaks least and then costs least; the first such; or -1. */
export function bestValue(placement: Placement, item: i32): i32 {
  const assignment = placement.assignment;
  const heights = assignment.heights;
  const isMain = placement.mains.has(item);
  const own = placement.values[item];
  const isIndifferent = own < 0 && assignment.costs === null && placement.pairs.isEmpty && !assignment.peakWeight;
  let best = -1;
  let leastHarm = Infinity;
  let leastCost = Infinity;
  for (let value = 0; value < assignment.items.all[item].count; value++) {
    if (value == own || isMain && !placement.open.has(value) || !placement.hasRoom(item, value)) continue;
    placement.effort += 3;
    placement.tryShift(item, value);
    const harm = placement.clashChange + placement.tryRows(item, value, -1);
    let cost = placement.costChange;
    if (assignment.peakWeight) {
      cost = placement.rows.isEmpty ? -Infinity : placement.rows.highest;
      if (heights !== null) cost = max(cost, heights[item * placement.stride + value]);
    }
    if (best >= 0 && (harm > leastHarm || harm == leastHarm && cost >= leastCost)) continue;
    best = value;
    leastHarm = harm;
    leastCost = cost;
    if (isIndifferent && !harm && !cost && !placement.rows.violated.count && !assignment.conflicts.hasInverse) break;
  }
  return best;
}

/** Items with more conflicts or larger shares of rows come first, as in first fit decreasing. */
function hardestFirst(placement: Placement): i32[] {
  const assignment = placement.assignment;
  const count = placement.values.length;
  const shares = new StaticArray<f64>(count);
  for (let i = 0; i < assignment.rows.length; i++) {
    const row = assignment.rows[i];
    for (let j = row.first; j < row.end && row.part <= 0; j++) {
      const item = assignment.terms[j] / placement.stride;
      if (item < count) shares[item] += abs(assignment.coefficients[j]) / row.unit;
    }
  }
  for (let i = 0; i < count; i++) shares[i] += placement.conflicts.degreeOf(i);
  difficulties = shares;
  const order = new Array<i32>(count);
  for (let i = 0; i < count; i++) order[i] = i;
  return order.sort((a: i32, b: i32): i32 =>
    i32(difficulties[a] < difficulties[b]) - i32(difficulties[a] > difficulties[b])
  );
}

/** For the comparison in `hardestFirst`, which cannot be a closure. */
let difficulties = changetype<StaticArray<f64>>(0);

/** False if some item found no value, as can happen where all must differ. It is then given one that it may not have. */
export function construct(placement: Placement): bool {
  const order = hardestFirst(placement);
  let isAllowed = true;
  for (let i = 0; i < order.length; i++) {
    let value = bestValue(placement, order[i]);
    if (value < 0) value = vacate(placement, order[i], new StaticArray<bool>(placement.stride));
    if (value < 0) isAllowed = false;
    placement.move(order[i], max(value, 0));
  }
  return isAllowed;
}

/** Frees a value for an item along an augmenting path, where no two may share one. Gives it, or -1. */
function vacate(placement: Placement, item: i32, seen: StaticArray<bool>): i32 {
  for (let value = 0; value < seen.length; value++) if (placement.hasRoom(item, value)) return value;
  for (let value = 0; value < seen.length; value++) {
    if (seen[value] || !placement.allows(item, value)) continue;
    seen[value] = true;
    let holder = 0;
    while (placement.values[holder] != value || !placement.mains.has(holder)) holder++;
    const next = vacate(placement, holder, seen);
    if (next < 0) continue;
    placement.move(holder, next);
    return value;
  }
  return -1;
}

/** Shuts a class and moves its members out. False, with it open again, if one has nowhere to go. */
export function empty(placement: Placement, value: i32): bool {
  const count = placement.values.length;
  placement.open.set(value, false);
  placement.effort += count;
  for (let i = 0, item = below(count); i < count; i++, item = (item + 1) % count) {
    if (placement.values[item] != value || !placement.mains.has(item)) continue;
    const to = bestValue(placement, item);
    if (to < 0) {
      placement.open.set(value, true);
      return false;
    }
    placement.move(item, to);
  }
  return true;
}

/** Moves every item whose height is over the limit. False if one has nowhere to go. */
export function evict(placement: Placement): bool {
  for (let item = 0; item < placement.values.length; item++) {
    if (placement.allows(item, placement.values[item])) continue;
    const to = bestValue(placement, item);
    if (to < 0) return false;
    placement.move(item, to);
  }
  return true;
}
