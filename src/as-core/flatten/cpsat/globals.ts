/** Writes each global constraint that CP-SAT takes. */
import { Value } from "../../value/value";
import { FALSE, isVariable } from "../network/node";
import { ConstraintField, CumulativeField, IntervalField, ListField, TableField, TailsField } from "./fields";
import { CpModel } from "./model";

export function allDifferent(model: CpModel, variables: Value[]): void {
  model.begin(ConstraintField.AllDiff);
  model.expressions(ListField.Items, variables);
  model.end();
}

function constants(model: CpModel, field: i32, values: Value[]): void {
  const list = model.out.open(field);
  for (let i = 0; i < values.length; i++) model.out.entry(unchecked(values[i]));
  model.out.close(list);
}

export function table(model: CpModel, variables: Value[], cells: Value[]): void {
  model.begin(ConstraintField.Table);
  model.expressions(TableField.Exprs, variables);
  constants(model, TableField.Values, cells);
  model.end();
  model.census.operands += cells.length;
}

/** Writes an interval for each task that may be present, and gives the positions of those among the constraints. */
function intervals(model: CpModel, starts: Value[], durations: Value[], ends: Value[], presences: Value[]): Value[] {
  const positions: Value[] = [];
  for (let i = 0; i < starts.length; i++) {
    if (presences[i] == FALSE) continue;
    positions.push(model.constraints);
    model.begin(ConstraintField.Interval, presences[i]);
    model.expression(IntervalField.Start, starts[i]);
    if (isVariable(durations[i])) model.expression(IntervalField.End, ends[i]);
    else model.expression(IntervalField.End, starts[i], 1, durations[i]);
    model.expression(IntervalField.Size, durations[i]);
    model.end();
  }
  model.census.operands += positions.length;
  return positions;
}

export function noOverlap(
  model: CpModel,
  starts: Value[],
  durations: Value[],
  ends: Value[],
  presences: Value[],
): void {
  const positions = intervals(model, starts, durations, ends, presences);
  model.begin(ConstraintField.NoOverlap);
  constants(model, ListField.Items, positions);
  model.end();
}

export function cumulative(
  model: CpModel,
  starts: Value[],
  durations: Value[],
  ends: Value[],
  presences: Value[],
  demands: Value[],
  capacity: Value,
): void {
  const positions = intervals(model, starts, durations, ends, presences);
  model.begin(ConstraintField.Cumulative);
  model.expression(CumulativeField.Capacity, capacity);
  constants(model, CumulativeField.Intervals, positions);
  for (let i = 0; i < demands.length; i++) {
    if (presences[i] != FALSE) model.expression(CumulativeField.Demands, demands[i]);
  }
  model.end();
}

function graph(model: CpModel, kind: ConstraintField, tails: TailsField, arcs: Value[]): void {
  model.begin(kind);
  for (let part = 0; part < 3; part++) {
    const list = model.out.open(tails + part);
    for (let i = part; i < arcs.length; i += 3) model.out.entry(part < 2 ? arcs[i] : model.literal(arcs[i]));
    model.out.close(list);
  }
  model.end();
  model.census.arcs += arcs.length / 3;
}

export function circuit(model: CpModel, arcs: Value[]): void {
  graph(model, ConstraintField.Circuit, TailsField.OfCircuit, arcs);
}

export function routes(model: CpModel, arcs: Value[]): void {
  graph(model, ConstraintField.Routes, TailsField.OfRoutes, arcs);
}
