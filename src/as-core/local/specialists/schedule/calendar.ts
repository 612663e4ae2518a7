/** The next time that a task's calendar allows. */
import { mark, release } from "../../../base/memory";
import { Cell, Form, hasKind, Kind, nodeOf, UNBOUNDED } from "../../../structure/normal/form";
import { sumOf, valueOf } from "../../../structure/normal/value";
import { Task } from "../../../structure/schedule/schedule";
import { countOf, item } from "../../../value/value";

/** How much later the cell must be, at least, for the form to hold. */
function waitFor(form: Form, cell: Cell): i64 {
  if (hasKind(form, Kind.And) || hasKind(form, Kind.Or)) {
    const node = nodeOf(form);
    let wait = waitFor(node.arg(0), cell);
    for (let i = 1; i < node.count; i++) {
      const part = waitFor(node.arg(i), cell);
      wait = node.kind == Kind.And ? max(wait, part) : min(wait, part);
    }
    return wait;
  }
  if (valueOf(form)) return 0;
  const node = nodeOf(form);
  if (!hasKind(form, Kind.AtMost) || node.count != 1 || node.arg(0) != cell.form) return 1;
  return node.weight(0) > 0 ? UNBOUNDED : max(sumOf(node) / -node.weight(0), 1);
}

/** Under the option that is selected. Past the end of the task's domain, every time is allowed. */
export function nextAllowed(task: Task, time: i64): i64 {
  const cell = task.cell;
  const start = mark();
  for (let wait: i64 = 1; wait > 0 && time <= cell.high;) {
    let at = 0;
    while (at + 2 < countOf(cell.ranges) && item(cell.ranges, at + 1) < time) at += 2;
    cell.value = time = max(time, item(cell.ranges, at));
    wait = waitFor(task.calendar, cell);
    time = min(time + wait, cell.high + 1);
  }
  release(start);
  return time;
}
