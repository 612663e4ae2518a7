/** Changes which classes are used, which shifts of single items rarely do where each class has a cost or they are few. */
import { below, smallish } from "../../random";
import { empty } from "./greedy";
import { Placement } from "./placement";

/** Of this many relocations, one only opens a class and one only shuts one. The others do both. */
const KINDS = 5;

/** Leaves only the classes in use open. */
export function relocate(placement: Placement): void {
  const assignment = placement.assignment;
  const used = placement.used;
  const kind = assignment.hasUsageCosts ? below(KINDS) : KINDS;
  const leaving = used.any();
  placement.shutUnused();
  const entering = kind == 0 && used.count > 1 ? -1 : substituteFor(placement, leaving);
  const isShutting = kind != 1 && assignment.hasUsageCosts || used.count >= assignment.mostUsed;
  if (entering >= 0) {
    placement.open.set(entering, true);
    // Its cost is taken as spent, or no item would be the first to go there.
    placement.hold(entering, 1);
  }
  if (isShutting && placement.open.count > 1) empty(placement, leaving);
  if (entering < 0) return;
  attract(placement, entering);
  placement.hold(entering, -1);
}

/** Among a sample of the unused classes, the one that would cost the members of a class least; or -1. */
function substituteFor(placement: Placement, leaving: i32): i32 {
  const classes = placement.assignment.items.classes;
  const members: i32[] = [];
  for (let item = 0; item < placement.values.length; item++) if (placement.values[item] == leaving) members.push(item);
  let best = -1;
  let least = Infinity;
  for (let left = smallish(classes) + 1; left > 0; left--) {
    const value = below(classes);
    if (placement.used.has(value)) continue;
    let cost = placement.assignment.usageCosts[value];
    for (let i = 0; i < members.length; i++) cost += placement.costOf(members[i], value);
    placement.effort += members.length;
    if (cost >= least) continue;
    least = cost;
    best = value;
  }
  return best;
}

/** Moves to a class the items that gain by it, while that breaks nothing more. */
function attract(placement: Placement, value: i32): void {
  const mains = placement.mains;
  for (let i = 0, first = below(mains.count); i < mains.count; i++) {
    const item = mains.at((first + i) % mains.count);
    if (placement.values[item] == value || !placement.hasRoom(item, value)) continue;
    placement.tryShift(item, value);
    if (placement.costChange >= 0 || placement.clashChange + placement.tryRows(item, value, -1) > 0) continue;
    placement.move(item, value);
  }
  placement.effort += 4 * mains.count;
}
