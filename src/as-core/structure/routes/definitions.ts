/** Finds the followers that equations give outright in terms of the routes, such as a total cost or each route's load. */
import { Cell, Form, hasKind, Kind, nodeOf } from "../normal/form";
import { Instance } from "../normal/instance";
import { solvedFor, unitTermOf } from "../normal/linear";
import { Scan } from "./scan";

/** A leg's cost, a route's and the total are three. */
const MOST_ROUNDS = 4;

export class Definition {
  constructor(public cell: Cell, public form: Form) {}
}

/** The only follower in the last scan that is not yet defined. */
function onlyUndefined(scan: Scan, isDefined: StaticArray<bool>): Cell | null {
  let found: Cell | null = null;
  for (let i = 0; i < scan.followers.length; i++) {
    if (isDefined[scan.followers[i].find]) continue;
    if (found !== null) return null;
    found = scan.followers[i];
  }
  return found;
}

/**
 * A find is defined whole or not at all, so that an amount which builds up from one position to the next stays a
 * chain. The scan has been through every conjunct.
 */
export function findDefinitions(instance: Instance, scan: Scan): Definition[] {
  const cells = instance.finds.cells;
  const isDefined = new StaticArray<bool>(scan.roles.length);
  const definitions: Definition[] = [];
  for (let round = 0, known = -1; round < MOST_ROUNDS && definitions.length > known; round++) {
    known = definitions.length;
    const found = new Map<i32, Form>();
    for (let i = 0; i < instance.conjuncts.length; i++) {
      const equation = instance.conjuncts[i].form;
      if (!hasKind(equation, Kind.Equal) || nodeOf(equation).isOpaque || scan.of(equation).looksUp) continue;
      const cell = onlyUndefined(scan, isDefined);
      if (cell === null || scan.moment !== null || scan.isLookedUp[cell.find]) continue;
      const term = unitTermOf(nodeOf(equation), cell.form);
      if (term < 0) continue;
      const form = solvedFor(nodeOf(equation), term);
      if (!scan.of(form).followers.includes(cell)) found.set(cell.number, form);
    }
    if (!found.size) break;
    const isLacking = new StaticArray<bool>(scan.roles.length);
    for (let i = 0; i < cells.length; i++) if (!found.has(i)) isLacking[cells[i].find] = true;
    for (let i = 0; i < cells.length; i++) {
      if (isLacking[cells[i].find]) continue;
      isDefined[cells[i].find] = true;
      definitions.push(new Definition(cells[i], found.get(i)));
    }
  }
  return definitions;
}
