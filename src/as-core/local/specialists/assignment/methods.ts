/** Which searches suit an assignment. */
import { Assignment, Row } from "../../../structure/assignment/assignment";
import { tabulate } from "../../../structure/assignment/tabulate";
import { OneHot } from "../../../structure/rows";
import { Structure } from "../../../structure/structure";
import { Specialist } from "../specialist";
import { Annealing } from "./annealing";
import { Location } from "./location";
import { Representatives } from "./representatives";
import { Tightening } from "./tightening";
import { Weighting } from "./weighting";

/** A schedule's times may be only labels that keep their distance, such as frequencies, if they are as few as this. */
const MOST_LABELS = 400;
/** Beyond a row or side for each item and this many for each class, it is a roster, which the general search does better. */
const ROWS_PER_CLASS = 4;

/** The share of its flags that a cover has prices for. */
const LEAST_PRICED = 0.6;

/** `specialists` has those that other structures call for. */
export function addAssignmentSpecialists(structure: Structure, specialists: Specialist[]): void {
  const isShared = specialists.length > 0;
  if (structure.routes !== null) return;
  if (isShared && (structure.schedule === null || structure.flow !== null || !mayBeLabels(structure))) return;
  const assignment = tabulate(structure);
  if (assignment === null || isShared && !isOnlyConflicts(assignment)) return;
  if (isLocation(assignment)) {
    specialists.push(new Location(assignment));
    if (assignment.isNearest || assignment.peakWeight || !constraintsOnItems(assignment)) return;
  }
  if (namesRepresentatives(assignment)) {
    specialists.push(new Representatives(assignment));
    if (!constraintsOnItems(assignment) && !assignment.judged.length) return;
  }
  if (isCover(assignment)) specialists.push(new Weighting(assignment));
  else if (isBetterLeft(assignment, structure.oneHots)) return;
  else if (assignment.hasItemCosts) specialists.push(new Annealing(assignment));
  else if (assignment.items.stride > 2 || assignment.peakWeight) specialists.push(new Tightening(assignment));
}

function mayBeLabels(structure: Structure): bool {
  const schedule = structure.schedule!;
  if (schedule.precedences.length + schedule.resources.length + schedule.choices.length + schedule.definitions.length) {
    return false;
  }
  const cells = structure.instance.finds.cells;
  for (let i = 0; i < cells.length; i++) if (cells[i].high - cells[i].low >= MOST_LABELS) return false;
  return true;
}

function isOnlyConflicts(assignment: Assignment): bool {
  return ROWS_PER_CLASS * (assignment.rows.length + assignment.judged.length) < assignment.conflicts.all.length;
}

/** Whether the general search has better moves for it: a roster, a puzzle, or an order in which only neighbours matter. */
function isBetterLeft(assignment: Assignment, oneHots: OneHot[]): bool {
  const items = assignment.items;
  let others = assignment.judged.length;
  for (let i = 0; i < assignment.rows.length; i++) others += i32(assignment.rows[i].readsItems);
  // Flags that add up to another, as a day's shifts do to "works", are one decision.
  let decisions = items.all.length;
  for (let i = 0; i < oneHots.length; i++) if (oneHots[i].presence !== null) decisions -= oneHots[i].flags.length - 1;
  if (others > decisions + ROWS_PER_CLASS * items.classes) return true;
  if (!assignment.instance.objectives.length) {
    for (let i = 0; i < assignment.judged.length; i++) {
      if (!assignment.judged[i].isOfParts && assignment.judged[i].items.length == items.all.length) return true;
    }
    return assignment.isInjective || items.mainCount < items.all.length;
  }
  const pairs = assignment.pairCosts.all.length;
  return assignment.isInjective && pairs > 0 && pairs <= items.mainCount;
}

function constraintsOnItems(assignment: Assignment): i32 {
  let count = assignment.conflicts.all.length;
  for (let i = 0; i < assignment.rows.length; i++) count += i32(assignment.rows[i].readsItems);
  for (let i = 0; i < assignment.judged.length; i++) count += i32(assignment.judged[i].items.length > 0);
  return count;
}

/** Whether nearly every item is best off with the cheapest class in use. A capacity for each class undoes that. */
function isLocation(assignment: Assignment): bool {
  const items = assignment.items;
  if (assignment.isNearest) return true;
  if (assignment.costs === null && assignment.heights === null || !assignment.choosesClasses) return false;
  if (items.mainCount < items.all.length || assignment.pairCosts.all.length || assignment.isInjective) return false;
  for (let i = 0; i < assignment.rows.length; i++) if (assignment.rows[i].isPeak) return false;
  return 2 * constraintsOnItems(assignment) < items.classes;
}

/** Whether only the classes in use cost anything, and little but the values that they may have keeps items apart. */
function namesRepresentatives(assignment: Assignment): bool {
  const items = assignment.items;
  if (assignment.hasItemCosts || assignment.peakWeight || assignment.isInjective) return false;
  if (!assignment.hasUsageCosts || items.mainCount < items.all.length) return false;
  for (let i = 0; i < items.classes; i++) if (assignment.usageCosts[i] < 0) return false;
  for (let i = 0; i < assignment.rows.length; i++) if (assignment.rows[i].part >= 0) return false;
  return assignment.isBarred.includes(true) &&
    ROWS_PER_CLASS * constraintsOnItems(assignment) < min(items.classes, items.mainCount);
}

/** Whether a row says that two halves of all the flags count the same, which every single flip breaks. */
function isBalance(assignment: Assignment, row: Row): bool {
  let net: f64 = 0;
  for (let i = row.first; i < row.end; i++) net += assignment.coefficients[i];
  return row.low == row.high && !net && row.end - row.first == assignment.items.all.length;
}

/** Whether it is flags with linear costs, under rows that mostly just count them. A knapsack's rows weigh them. */
function isCover(assignment: Assignment): bool {
  if (assignment.items.stride != 2 || assignment.costs === null || assignment.pairCosts.all.length) return false;
  if (assignment.hasUsageCosts || assignment.hasUsageRows || assignment.isInjective) return false;
  for (let i = 0; i < assignment.judged.length; i++) {
    const judged = assignment.judged[i];
    if (judged.weight || judged.readsUsage || judged.isOfParts) return false;
  }
  // Prices are what steers it, and flags without one only drift.
  const costs = assignment.costs!;
  let priced = 0;
  for (let i = 0; i < costs.length; i += 2) priced += i32(costs[i] != costs[i + 1]);
  if (priced < LEAST_PRICED * assignment.items.all.length) return false;
  let counting = assignment.conflicts.all.length;
  for (let i = 0; i < assignment.rows.length; i++) {
    if (assignment.rows[i].part >= 0 || isBalance(assignment, assignment.rows[i])) return false;
    counting += assignment.rows[i].unit == 1 ? 1 : -1;
  }
  return counting > 1;
}
