/** Gives a whole row a value: one that came from elsewhere, or one at random. */
import { image } from "../../eval/functions";
import { Op } from "../../generated/op";
import { valueAt } from "../../value/ranges";
import { countOf, isBox, isMapping, item, Shape, twoOf, Value } from "../../value/value";
import { spend } from "../network/propagate";
import { below, coin, smallish } from "../random";
import { swapItems } from "./reorder";
import { Row } from "./row";

function loadAt(row: Row, place: i32, value: Value): bool {
  return !row.items.length || row.items[place].load(value);
}

/** False if there is no room for the value. */
export function loadRow(row: Row, value: Value): bool {
  const plan = row.plan;
  const keys = plan.keys;
  if (plan.op == Op.DVariant) {
    return row.items[0].load(item(value, 0)) && loadAt(row, <i32> item(value, 0) + 1, item(value, 1));
  }
  const stride = isMapping(value) ? 2 : 1;
  const count = countOf(value) / stride;
  if (plan.op == Op.DPermutation) {
    for (let i = 0; i < plan.places; i++) {
      const moved = image(value, keys!.keys[i], keys!.keys[i]);
      loadAt(row, i, isBox(moved) ? keys!.indexOf(moved) : moved);
    }
    return true;
  }
  if (count > plan.places) return false;
  const byKey = keys !== null && plan.op != Op.DMatrix;
  row.resize(byKey ? 0 : count);
  for (let i = 0; i < count; i++) {
    const place = byKey ? keys!.indexOf(item(value, i * stride)) : i;
    const last = item(value, i * stride + stride - 1);
    row.use(place, true);
    if (!loadAt(row, place, stride == 2 && !byKey ? twoOf(Shape.Tuple, item(value, 2 * i), last) : last)) return false;
  }
  return true;
}

export function randomiseRow(row: Row): void {
  const plan = row.plan;
  const size = plan.least + <i32> smallish(plan.most - plan.least + 1) - 1;
  row.resize(row.isOptional ? 0 : size);
  while (row.isOptional && row.size < size) row.use(row.anyPlace(false), true);
  plan.sightings++;
  for (let i = 0; i < row.items.length; i++) {
    if (!row.has(i) && plan.op != Op.DVariant) continue;
    do row.items[i].randomise(); while (row.injective && !row.isNew(row.scalarAt(i).value));
  }
  spend(plan.places >> 1);
  if (plan.op != Op.DPermutation || plan.places < 2 || coin()) return;
  // Few moved points are as likely as many.
  for (let i = 0; i < plan.places; i++) loadAt(row, i, valueAt(row.scalarAt(i).ranges, i));
  for (let swaps = smallish(plan.places); swaps > 1; swaps--) swapItems(row, below(plan.places), below(plan.places));
}
