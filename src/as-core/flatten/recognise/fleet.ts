/**
 * Recognises routes that are written as a sequence for each vehicle, where each stop is in just one. The routes are
 * implied, and so is a bound on each sum over the sequences' legs by a sum over the arcs.
 */
import { equal as areSame } from "../../value/order";
import { Value } from "../../value/value";
import { entryAt, operand, times } from "../network/arithmetic";
import { atMost, equal } from "../network/compare";
import { greatestOfAll, leastOfAll } from "../network/decompositions";
import { scopeOf } from "../network/globals";
import { formOf, highOf, Linear, lowOf, plus } from "../network/linear";
import { any, both, disjunctsOf } from "../network/logic";
import {
  isPosted,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  nodesByAge,
  not,
  operandAt,
  referenceTo,
  resolve,
  resolveAll,
} from "../network/node";
import { post } from "../network/propagate";
import { target } from "../target";
import { Arcs, giveUpOnRoutes } from "./arcs";
import { LegSum, Round } from "./legs";

const FEWEST_STOPS = 4;
/** Of an arc and a position, in all the sequences. Each is evaluated twice: as a leg, and as the two ends. */
const MOST_PLACED_ARCS: i64 = 1_000_000;

/** For each cell that a constraint pads, the length that says when. That is only a guess, on which nothing rests. */
function lengthsByCell(nodes: Node[]): Map<Value, Value> {
  const lengths = new Map<Value, Value>();
  for (let i = 0; i < nodes.length; i++) {
    const node = unchecked(nodes[i]);
    const clause = node.kind == Kind.Or && node.count == 2 && isPosted(node) ? disjunctsOf(referenceTo(node)) : null;
    for (let j = 0; clause && j < 2; j++) {
      const short = nodeOf(clause[j]);
      const padded = nodeOf(clause[1 - j]);
      if (short.kind != Kind.AtMost || short.count != 3 || padded.count != 3) continue;
      if (padded.kind == Kind.Equal) lengths.set(resolve(operandAt(padded, 1)), resolve(operandAt(short, 1)));
    }
  }
  return lengths;
}

/** The equations that are constraints, as they stand now. A node keeps the operands that it was made with. */
class Equations {
  private byOldest: Map<Value, Value[]> = new Map();

  constructor(nodes: Node[]) {
    for (let i = 0; i < nodes.length; i++) {
      const node = unchecked(nodes[i]);
      if (node.kind != Kind.Equal || !isPosted(node)) continue;
      const form = formOf(node);
      if (form.size < 2) continue;
      if (!this.byOldest.has(form.variable(0))) this.byOldest.set(form.variable(0), []);
      this.byOldest.get(form.variable(0)).push(form.toValue());
    }
  }

  /** Whether one says that the form is zero. */
  have(form: Linear): bool {
    if (form.normalise().size < 2 || !this.byOldest.has(form.variable(0))) return false;
    const known = this.byOldest.get(form.variable(0));
    const sides = [form.toValue(), form.negate().toValue()];
    for (let i = 0; i < known.length; i++) if (areSame(known[i], sides[0]) || areSame(known[i], sides[1])) return true;
    return false;
  }
}

class Fleet {
  rounds: Round[] = [];
  /** The stops are the values from `first` on. */
  first: i64 = 0;
  count: i32 = 0;

  /** False if the row is of other values than those before it, or too many. */
  add(cells: Value[], length: Value): bool {
    const first = leastOfAll(cells);
    const count = greatestOfAll(cells) - first + 1;
    if (count > MOST_PLACED_ARCS || this.rounds.length && (first != this.first || count != this.count)) return false;
    this.first = first;
    this.count = <i32> count;
    this.rounds.push(new Round(cells, length));
    return true;
  }

  get placedArcs(): i64 {
    return <i64> this.rounds.length * this.rounds[0].cells.length * this.count * this.count;
  }

  /** Whether a constraint counts each stop once, or they all differ and their lengths add up. */
  sharesStopsOut(nodes: Node[]): bool {
    const equations = new Equations(nodes);
    let stop = 0;
    while (stop < this.count && equations.have(this.visitsOf(stop).add(-1))) stop++;
    if (stop == this.count) return true;
    const total = new Linear();
    for (let v = 0; v < this.rounds.length; v++) total.add(this.rounds[v].length);
    if (!equations.have(total.add(-this.count))) return false;
    for (let i = 0; i < nodes.length; i++) {
      const node = unchecked(nodes[i]);
      if (node.kind == Kind.AllDifferentExcept && isPosted(node) && this.areKeptApartBy(node)) return true;
    }
    return false;
  }

  post(sums: LegSum[]): void {
    const size = this.count + 1;
    const literals = new Array<Value>(size * size);
    for (let head = 1; head < size; head++) {
      const previous = this.previousOf(head - 1);
      for (let tail = 0; tail < size; tail++) if (tail != head) literals[tail * size + head] = equal(previous, tail);
    }
    const arcs = new Arcs(size);
    for (let tail = 0; tail < size; tail++) {
      if (tail) literals[tail * size] = not(any(literals.slice(tail * size, tail * size + size)));
      for (let head = 0; head < size; head++) arcs.add(tail, head, literals[tail * size + head]);
    }
    if (!arcs.post(Kind.Routes)) return;
    for (let i = 0; i < sums.length && !network.failed; i++) sums[i].postBound(literals);
  }

  private isAt(round: Round, position: i32, stop: i32): Value {
    return both(atMost(position + 1, round.length), equal(round.cells[position], this.first + stop));
  }

  private visitsOf(stop: i32): Linear {
    const visits = new Linear();
    for (let v = 0; v < this.rounds.length; v++) {
      for (let i = 0; i < this.rounds[v].cells.length; i++) visits.add(this.isAt(this.rounds[v], i, stop));
    }
    return visits;
  }

  /** The vertex before a stop, where the depot is 0 and the stops count from 1. */
  private previousOf(stop: i32): Value {
    const vertices: Value[] = [0];
    const sum = new Linear();
    for (let v = 0; v < this.rounds.length; v++) {
      const round = this.rounds[v];
      for (let i = 1; i < round.cells.length; i++) {
        sum.add(this.isAt(round, i, stop), vertices.length);
        vertices.push(plus(round.cells[i - 1], 1 - this.first));
      }
    }
    const place = operand(sum.toValue());
    post(atMost(place, vertices.length - 1));
    return entryAt(vertices, resolve(place));
  }

  /** Whether its scope has each cell, counted from 1 while it is in use, and only 0 may repeat. */
  private areKeptApartBy(node: Node): bool {
    const scope = new Set<Value>();
    const entries = scopeOf(node);
    for (let i = 0; i < entries.length; i++) scope.add(entries[i]);
    for (let v = 0; v < this.rounds.length; v++) {
      const round = this.rounds[v];
      for (let i = 0; i < round.cells.length; i++) {
        const entry = times(atMost(i + 1, round.length), plus(round.cells[i], 1 - this.first));
        if (!scope.delete(operand(entry))) return false;
      }
    }
    return operandAt(node, 1) == 0;
  }
}

/** `rows` are the innermost rows of the finds. */
export function recogniseFleet(rows: Value[][]): void {
  if (rows.length < 3 || !target.takes(Kind.Routes)) return;
  const nodes = nodesByAge();
  const lengths = lengthsByCell(nodes);
  const fleet = new Fleet();
  for (let i = 0; i < rows.length && lengths.size; i++) {
    const row = resolveAll(rows[i].slice());
    let known = row.length - 1;
    while (known >= 0 && !lengths.has(row[known])) known--;
    if (known < 0) continue;
    const length = lengths.get(row[known]);
    if (!isVariable(length) || lowOf(length) < 0 || highOf(length) > row.length || row.includes(length)) continue;
    if (!fleet.add(row.slice(0, <i32> highOf(length)), length)) break;
  }
  if (fleet.rounds.length < 2 || fleet.count < FEWEST_STOPS) return;
  const sums = LegSum.among(nodes, fleet.rounds, fleet.first, fleet.count);
  if (!sums.length || !fleet.sharesStopsOut(nodes)) return;
  if (fleet.placedArcs > MOST_PLACED_ARCS) giveUpOnRoutes(`${fleet.rounds.length} sequences of ${fleet.count} stops`);
  else fleet.post(sums);
}
