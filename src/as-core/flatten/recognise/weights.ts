/** Turns a sum over the positions of a sequence into a sum over the arcs and vertices that it visits. */
import { UNDEFINED, Value } from "../../value/value";
import { isVariable, Node } from "../network/node";
import { remarks } from "../remarks";
import { target } from "../target";
import { Congruence } from "./congruence";
import { Sequence } from "./sequence";

/** Bounds the pairs of values that are tried on the legs of one sum: a second or two. */
const MOST_PAIRS: i64 = 200_000_000;
const SAMPLED_LEGS = 2;

/** Always false. */
export function giveUpOnTour(sequence: Sequence): bool {
  remarks.note(
    `A sequence of ${sequence.depot} values is too large for ${target.name} to be given it as a tour, so it may be slow.`,
  );
  return false;
}

/** The terms of a sum, or the conditions, that have one place. */
export class Group {
  operands: Value[] = [];
  weights: i64[] = [];
  conditions: Node[] = [];

  /** A broken condition counts 1. UNDEFINED where no solution has the cells so. */
  valueIn(sequence: Sequence): Value {
    for (let i = 0; i < this.conditions.length; i++) if (!sequence.satisfies(unchecked(this.conditions[i]))) return 1;
    let total: i64 = 0;
    for (let i = 0; i < this.operands.length; i++) {
      const value = sequence.valueOf(unchecked(this.operands[i]));
      if (value == UNDEFINED) return value;
      total += value * unchecked(this.weights[i]);
    }
    return total;
  }
}

/** Records what one position gives for an entry of a table that all must share. False if another gave otherwise. */
export function agrees(table: Value[], at: i32, value: Value): bool {
  if (unchecked(table[at]) == UNDEFINED) unchecked(table[at] = value);
  return value == UNDEFINED || unchecked(table[at]) == value;
}

/**
 * Legs between open cells must share one table, and the cells between two open ones another. What is next to a fixed
 * cell or the depot is free to differ, since the arcs to and from that vertex are used nowhere else.
 */
export class Weights {
  groups: Group[] = [];
  end: Group = new Group();
  /** By place, whether the weights account for its group. */
  absorbed: bool[];
  absorbsLegs: bool = false;
  constant: i64 = 0;
  /** By tail and then head. UNDEFINED for an arc that no solution takes. */
  arcs: Value[] = [];
  /** For visiting each vertex. */
  visits: Value[] = [];

  constructor(private sequence: Sequence, private isClosed: bool, private ofConditions: bool) {
    this.absorbed = new Array<bool>(2 * sequence.cells.length);
    for (let i = 0; i < this.absorbed.length; i++) this.groups.push(new Group());
  }

  private get size(): i32 {
    return this.sequence.depot + i32(!this.isClosed);
  }

  /** The cell some steps on, or one that is out of range for the depot. */
  private step(cell: i32, by: i32): i32 {
    const count = this.sequence.cells.length;
    return this.isClosed ? (cell + by + count) % count : cell + by;
  }

  private vertexOf(fixedCell: i32): i32 {
    const sequence = this.sequence;
    const isDepot = fixedCell < 0 || fixedCell >= sequence.cells.length;
    return isDepot ? sequence.depot : sequence.values.indexOf(sequence.cells[fixedCell]);
  }

  private followsFixed(cell: i32): bool {
    return !this.sequence.isOpen(this.step(cell, -1));
  }

  private precedesFixed(cell: i32): bool {
    const next = this.step(cell, 1);
    return !this.sequence.isOpen(next) && (next < this.sequence.cells.length || !isVariable(this.sequence.length));
  }

  /** Whether an open cell can be at a vertex, where it is then put. */
  private visit(cell: i32, vertex: i32, taken: bool[]): bool {
    return !unchecked(taken[vertex]) && this.sequence.put(cell, vertex);
  }

  /** What a leg adds once its second cell is beyond the length, or UNDEFINED if that varies. */
  private idleLeg(cell: i32, taken: bool[]): Value {
    const idle = [UNDEFINED];
    if (!this.sequence.put(this.step(cell, 1), this.sequence.depot)) return 0;
    for (let vertex = 0; vertex <= this.sequence.depot; vertex++) {
      if (!this.visit(cell, vertex, taken)) continue;
      if (!agrees(idle, 0, this.groups[2 * cell + 1].valueIn(this.sequence))) return UNDEFINED;
    }
    return idle[0];
  }

  private idleCell(cell: i32): Value {
    return this.sequence.put(cell, this.sequence.depot) ? this.groups[2 * cell].valueIn(this.sequence) : 0;
  }

  private isUsable(idle: Value): bool {
    return this.ofConditions ? idle == 0 : idle != UNDEFINED;
  }

  /** Adds what one leg gives for each arc to the table. False if another leg gave otherwise. */
  private tabulateLeg(cell: i32, idle: Value, table: Value[], taken: bool[]): bool {
    const sequence = this.sequence;
    const group = this.groups[2 * cell + 1];
    const next = this.step(cell, 1);
    for (let tail = 0, size = this.size; tail < sequence.depot; tail++) {
      if (!this.visit(cell, tail, taken)) continue;
      for (let head = 0; head < sequence.depot; head++) {
        if (head == tail || !this.visit(next, head, taken)) continue;
        const value = group.valueIn(sequence);
        if (!agrees(table, tail * size + head, value == UNDEFINED ? value : value - idle)) return false;
      }
    }
    return true;
  }

  private shareLegs(taken: bool[]): bool {
    const sequence = this.sequence;
    const legs: i32[] = [];
    const idles: Value[] = [];
    // Those of the legs that do not just repeat the one before.
    const novel: i32[] = [];
    let constant: i64 = 0;
    for (let cell = 0; cell < sequence.cells.length; cell++) {
      if (!sequence.isOpen(cell) || !sequence.isOpen(this.step(cell, 1))) continue;
      const idle = this.idleLeg(cell, taken);
      if (!this.isUsable(idle)) return false;
      const last = legs.length - 1;
      const repeats = last >= 0 && idles[last] == idle &&
        new Congruence(sequence, legs[last], cell).holds(this.groups[2 * legs[last] + 1], this.groups[2 * cell + 1]);
      if (!repeats) novel.push(legs.length);
      constant += idle;
      legs.push(cell);
      idles.push(idle);
    }
    const table = new Array<Value>(this.size * this.size).fill(UNDEFINED);
    for (let i = 0; i < novel.length; i++) {
      // Legs that differ mostly disagree at once, and then there is no tour to speak of.
      if (i == SAMPLED_LEGS && <i64> novel.length * table.length > MOST_PAIRS) return giveUpOnTour(sequence);
      if (!this.tabulateLeg(legs[novel[i]], idles[novel[i]], table, taken)) return false;
    }
    for (let i = 0; i < legs.length; i++) this.absorbed[2 * legs[i] + 1] = true;
    for (let tail = 0; tail < sequence.depot; tail++) {
      for (let head = 0; head < sequence.depot && !taken[tail]; head++) {
        if (head != tail && !taken[head]) this.arcs[tail * this.size + head] = table[tail * this.size + head];
      }
    }
    this.constant += constant;
    return true;
  }

  /** By vertex, or null. */
  private tabulateCell(cell: i32, taken: bool[]): Value[] | null {
    const idle = this.idleCell(cell);
    if (!this.isUsable(idle)) return null;
    const table = new Array<Value>(this.sequence.depot).fill(UNDEFINED);
    for (let vertex = 0; vertex < table.length; vertex++) {
      const value = this.visit(cell, vertex, taken) ? this.groups[2 * cell].valueIn(this.sequence) : UNDEFINED;
      if (value != UNDEFINED) table[vertex] = value - idle;
    }
    return table;
  }

  private absorbCell(cell: i32): void {
    this.absorbed[2 * cell] = true;
    this.constant += this.idleCell(cell);
  }

  isInner(cell: i32): bool {
    return this.sequence.isOpen(cell) && !this.followsFixed(cell) && !this.precedesFixed(cell);
  }

  /** A condition cannot be taken back on an arc, so every cell has to share it. */
  private shareVisits(taken: bool[]): bool {
    const shared = new Array<Value>(this.sequence.depot).fill(UNDEFINED);
    for (let cell = 0; cell < this.sequence.cells.length; cell++) {
      if (!this.sequence.isOpen(cell)) continue;
      const table = this.tabulateCell(cell, taken);
      if (!table) return false;
      if (!this.isInner(cell) && !this.ofConditions) continue;
      for (let vertex = 0; vertex < table.length; vertex++) if (!agrees(shared, vertex, table[vertex])) return false;
    }
    for (let vertex = 0; vertex < shared.length; vertex++) {
      if (shared[vertex] != UNDEFINED) this.visits[vertex] = shared[vertex];
    }
    return true;
  }

  private addToArc(tail: i32, head: i32, weight: Value): void {
    const at = tail * this.size + head;
    this.arcs[at] = weight == UNDEFINED || this.arcs[at] == UNDEFINED ? UNDEFINED : this.arcs[at] + weight;
  }

  private weighCell(cell: i32, taken: bool[], isShared: bool): void {
    const table = this.tabulateCell(cell, taken);
    if (!table) return;
    if (this.isInner(cell)) {
      let isBlank = true;
      for (let vertex = 0; vertex < table.length; vertex++) {
        if (table[vertex] && table[vertex] != UNDEFINED) isBlank = false;
      }
      if (isShared || isBlank) this.absorbCell(cell);
      return;
    }
    const enters = this.followsFixed(cell);
    const anchor = this.vertexOf(this.step(cell, enters ? -1 : 1));
    for (let vertex = 0; vertex < table.length; vertex++) {
      if (taken[vertex]) continue;
      const weight = table[vertex] == UNDEFINED ? UNDEFINED : table[vertex] - this.visits[vertex];
      this.addToArc(enters ? anchor : vertex, enters ? vertex : anchor, weight);
    }
    this.absorbCell(cell);
  }

  hasLegs(): bool {
    for (let place = 1; place < this.groups.length; place += 2) {
      const group = this.groups[place];
      if (group.operands.length || group.conditions.length) return true;
    }
    return false;
  }

  /** `taken` says, by vertex, whether a fixed cell is there. */
  tabulate(taken: bool[]): void {
    const sequence = this.sequence;
    this.arcs = new Array<Value>(this.size * this.size);
    this.visits = new Array<Value>(this.size);
    this.absorbsLegs = this.hasLegs() && this.shareLegs(taken);
    const isShared = this.shareVisits(taken);
    for (let cell = 0; cell < sequence.cells.length; cell++) {
      if (sequence.isOpen(cell)) this.weighCell(cell, taken, isShared);
    }
    for (let vertex = 0; vertex < sequence.depot && this.end.operands.length; vertex++) {
      sequence.putEnd(vertex);
      this.addToArc(vertex, sequence.depot, this.end.valueIn(sequence));
    }
  }
}
