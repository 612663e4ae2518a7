/** Keeps the order of the tasks that may only shift, so that a repair searches over the few that are free. */
import { Value } from "../../value/value";
import { ConstraintField, LinearField } from "../cpsat/fields";
import { cumulative, noOverlap } from "../cpsat/globals";
import { CpModel } from "../cpsat/model";
import { highOf, lowOf } from "../network/linear";
import { entriesOf, isNegated, isVariable, Kind, Node, nodeOf, operandAt, resolve, TRUE } from "../network/node";
import { indexUnder } from "./dependencies";
import { BINDING, FREE, Opening } from "./opening";

/** Where a clause has no free literal, fixes one that the solution satisfies. Gives whether the clause is then settled. */
export function keepsItsCase(opening: Opening, clause: Node): bool {
  let chosen: Value = 0;
  for (let i = 0; i < clause.count; i++) {
    const literal = resolve(operandAt(clause, i));
    if (literal == TRUE) return true;
    if (!isVariable(literal)) continue;
    const index = nodeOf(literal).index;
    if (opening.has(index, FREE) || opening.graph.isSource(index)) return false;
    if (!chosen && opening.values[index] != i64(isNegated(literal))) chosen = literal;
  }
  if (!chosen) return false;
  const node = nodeOf(chosen);
  node.low = node.high = opening.values[node.index];
  opening.flag(node.index, BINDING);
  return true;
}

class Task {
  constructor(public start: Value, public time: i64, public duration: i64, public units: i64) {}
}

function writePrecedence(model: CpModel, before: Task, after: Task): void {
  if (!isVariable(before.start) || !isVariable(after.start) || before.start == after.start) return;
  if (highOf(before.start) + before.duration <= lowOf(after.start)) return;
  const out = model.out;
  model.begin(ConstraintField.Linear);
  out.integer(LinearField.Vars, model.index(after.start));
  out.integer(LinearField.Vars, model.index(before.start));
  out.integer(LinearField.Coeffs, 1);
  out.integer(LinearField.Coeffs, -1);
  out.integer(LinearField.Domain, before.duration);
  out.integer(LinearField.Domain, i64.MAX_VALUE);
  model.end();
}

/** Chaining: each task takes its units from the tasks that gave theirs up longest ago, and must follow those. */
function writeChains(model: CpModel, tasks: Task[], capacity: i64): void {
  tasks.sort((a, b) => i32(a.time > b.time) - i32(a.time < b.time));
  const holders: Task[] = [];
  for (let i = 0; i < tasks.length; i++) {
    const task = tasks[i];
    let needed = task.units - min(task.units, capacity);
    capacity -= task.units - needed;
    while (needed > 0 && holders.length && holders[0].time + holders[0].duration <= task.time) {
      const holder = holders[0];
      const taken = min(needed, holder.units);
      writePrecedence(model, holder, task);
      needed -= taken;
      holder.units -= taken;
      if (!holder.units) holders.shift();
    }
    let at = holders.push(task) - 1;
    for (; at && holders[at - 1].time + holders[at - 1].duration > task.time + task.duration; at--) {
      holders[at] = holders[at - 1];
    }
    holders[at] = task;
  }
}

function picked(values: Value[], places: i32[]): Value[] {
  const result = new Array<Value>(places.length);
  for (let i = 0; i < places.length; i++) result[i] = values[places[i]];
  return result;
}

/** Writes a NoOverlap or a Cumulative, without the fixed tasks that no open one can meet. */
export function writeResource(model: CpModel, opening: Opening, node: Node, keepsOrders: bool): void {
  const isCumulative = node.kind == Kind.Cumulative;
  const starts = entriesOf(node, 0);
  const durations = entriesOf(node, 1);
  const presences = entriesOf(node, 3);
  const demands = isCumulative ? entriesOf(node, 4) : new Array<Value>(starts.length).fill(1);
  const capacity = isCumulative ? resolve(operandAt(node, 5)) : 1;
  const shifting: Task[] = [];
  // Until there is a solution, or while the capacity is open, even the fixed tasks have to be checked.
  let from = keepsOrders && !isVariable(capacity) ? i64.MAX_VALUE : i64.MIN_VALUE;
  let to = keepsOrders && !isVariable(capacity) ? i64.MIN_VALUE : i64.MAX_VALUE;
  for (let i = 0; i < starts.length; i++) {
    const onlyMoves = presences[i] == TRUE && !isVariable(durations[i]) && !isVariable(demands[i]);
    if (!presences[i] || onlyMoves && !isVariable(starts[i])) continue;
    from = min(from, lowOf(starts[i]));
    to = max(to, highOf(starts[i]) + highOf(durations[i]));
    if (!keepsOrders || !onlyMoves || isNegated(starts[i]) || opening.has(indexUnder(starts[i]), FREE)) continue;
    shifting.push(new Task(starts[i], opening.values[indexUnder(starts[i])], durations[i], demands[i]));
  }
  const near: i32[] = [];
  for (let i = 0; i < starts.length; i++) {
    if (lowOf(starts[i]) < to && highOf(starts[i]) + highOf(durations[i]) > from) near.push(i);
  }
  const ends = picked(entriesOf(node, 2), near);
  if (!isCumulative) noOverlap(model, picked(starts, near), picked(durations, near), ends, picked(presences, near));
  else {
    const heights = picked(demands, near);
    cumulative(model, picked(starts, near), picked(durations, near), ends, picked(presences, near), heights, capacity);
  }
  writeChains(model, shifting, highOf(capacity));
}
