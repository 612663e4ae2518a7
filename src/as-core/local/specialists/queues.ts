/** Between the times of a schedule and the finds that list its tasks in order. */
import { mark, release } from "../../base/memory";
import { cellOf, collectionOf, Form, hasKind, Kind, nodeOf } from "../../structure/normal/form";
import { valueOf } from "../../structure/normal/value";
import { Queue } from "../../structure/schedule/schedule";
import { boxOf, countOf, isMapping, item, Shape, UNDEFINED, Value } from "../../value/value";

/** The items that a queue holds, by their times. Of two at one time, the first is the one that takes none. */
function itemsInOrder(queue: Queue): Value[] {
  const places: i32[] = [];
  for (let i = 0; i < queue.items.length; i++) {
    if (!valueOf(queue.holds[i])) continue;
    const time = queue.times[i] == UNDEFINED ? 0 : valueOf(queue.times[i]);
    let at = places.push(i) - 1;
    for (; at > 0; at--) {
      const other = valueOf(queue.times[places[at - 1]]);
      if (other < time || other == time && valueOf(queue.ends[places[at - 1]]) <= valueOf(queue.ends[i])) break;
      places[at] = places[at - 1];
    }
    places[at] = i;
  }
  const items = new Array<Value>(places.length);
  for (let i = 0; i < items.length; i++) items[i] = queue.items[places[i]];
  return items;
}

/** With `withContents`, a sample is given all its members too, which last until the job ends. */
export function writeQueues(queues: Queue[], withContents: bool): void {
  const start = mark();
  for (let q = 0; q < queues.length; q++) {
    const queue = queues[q];
    const items = itemsInOrder(queue);
    for (let i = 0; i < min(items.length, queue.cells.length); i++) queue.cells[i].value = items[i];
    const collection = queue.collection;
    if (collection === null || !hasKind(collection.length, Kind.Cell)) continue;
    cellOf(collection.length).value = min(items.length, queue.cells.length);
    if (withContents) collection.contents = boxOf(Shape.Sequence, items);
  }
  if (!withContents) release(start);
}

/** Sets the cells that say which queue has each item, from the values of the finds. */
export function readQueues(queues: Queue[], forms: Form[], values: Value[]): void {
  for (let q = 0; q < queues.length; q++) {
    const queue = queues[q];
    const find = queue.cells[0].find;
    const items = queue.collection === null ? UNDEFINED : partOf(forms[find], values[find], queue.collection!.form);
    for (let i = 0; items != UNDEFINED && i < countOf(items); i++) {
      const at = queue.items.indexOf(item(items, i));
      if (at < 0 || !hasKind(queue.holds[at], Kind.Equal)) continue;
      const test = nodeOf(queue.holds[at]);
      cellOf(test.arg(0)).value = -test.constant;
    }
  }
}

/** The part of a value that a collection within a total find stands for, or UNDEFINED. */
function partOf(form: Form, value: Value, wanted: Form): Value {
  if (form == wanted) return value;
  if (!hasKind(form, Kind.Collection) || !collectionOf(form).isWhole) return UNDEFINED;
  const members = collectionOf(form).members;
  for (let i = 0; i < members.length && hasKind(members[i], Kind.Collection); i++) {
    const part = partOf(members[i], item(value, isMapping(value) ? 2 * i + 1 : i), wanted);
    if (part != UNDEFINED) return part;
  }
  return UNDEFINED;
}
