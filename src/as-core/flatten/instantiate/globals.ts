/** Flattens the arguments of each global constraint of Essence', and gives its literal. */
import { Term } from "../../term/arena";
import { countOf, item, Value } from "../../value/value";
import { cumulative, noOverlap, Tasks } from "../globals/schedules";
import { allDifferent, allDifferentExcept, cardinalities, inTable } from "../network/globals";
import { FALSE, Kind, TRUE } from "../network/node";
import { membersOf } from "./lists";
import { flatten } from "./values";

export function flattenAllDiff(list: Term, posted: bool): Value {
  return allDifferent(membersOf(list), posted);
}

export function flattenAllDiffExcept(list: Term, value: Term, posted: bool): Value {
  return allDifferentExcept(membersOf(list), flatten(value), posted);
}

function counts(kind: Kind, members: Term, wanted: Term, amounts: Term, posted: bool): Value {
  const variables = membersOf(members);
  const values = membersOf(wanted);
  const numbers = membersOf(amounts);
  return values.length == numbers.length ? cardinalities(kind, variables, values, numbers, posted) : FALSE;
}

export function flattenGcc(list: Term, values: Term, amounts: Term, posted: bool): Value {
  return counts(Kind.CountEqual, list, values, amounts, posted);
}

export function flattenAtLeast(list: Term, amounts: Term, values: Term, posted: bool): Value {
  return counts(Kind.CountAtLeast, list, values, amounts, posted);
}

export function flattenAtMost(list: Term, amounts: Term, values: Term, posted: bool): Value {
  return counts(Kind.CountAtMost, list, values, amounts, posted);
}

export function flattenTable(list: Term, table: Term, posted: bool): Value {
  const values = membersOf(list);
  const rows = membersOf(table);
  const cells: Value[] = [];
  for (let i = 0; i < rows.length; i++) {
    if (countOf(rows[i]) != values.length) continue;
    if (!values.length) return TRUE;
    for (let j = 0; j < values.length; j++) cells.push(item(rows[i], j));
  }
  return cells.length ? inTable(values, cells, posted) : FALSE;
}

/** Null if the lists differ in length. */
function tasksOf(starts: Value[], durations: Value[], demands: Value[] | null): Tasks | null {
  if (durations.length != starts.length || demands && demands.length != starts.length) return null;
  const tasks = new Tasks();
  for (let i = 0; i < starts.length; i++) tasks.add(starts[i], durations[i], TRUE, demands ? demands[i] : 1);
  return tasks;
}

export function flattenDisjunctive(starts: Term, durations: Term, posted: bool): Value {
  const tasks = tasksOf(membersOf(starts), membersOf(durations), null);
  return tasks ? noOverlap(tasks, posted) : FALSE;
}

export function flattenCumulative(starts: Term, durations: Term, demands: Term, capacity: Term, posted: bool): Value {
  const tasks = tasksOf(membersOf(starts), membersOf(durations), membersOf(demands));
  return tasks ? cumulative(tasks, flatten(capacity), posted) : FALSE;
}
