/**
 * A row of different values, seen as a walk through them. Finds the nodes that depend on one cell or on two
 * neighbours, and evaluates them for any state of those cells.
 */
import { UNDEFINED, Value } from "../../value/value";
import { unfolded } from "../network/arithmetic";
import { atMost } from "../network/compare";
import { greatestOfAll, leastOfAll } from "../network/decompositions";
import { canBe, holds } from "../network/domain";
import { canEvaluate, Evaluation } from "../network/evaluate";
import { highOf, lowOf, plus } from "../network/linear";
import {
  holdsOnlyConstants,
  isConstant,
  isNegated,
  isVariable,
  Kind,
  Node,
  nodeOf,
  operandAt,
  referenceTo,
  resolve,
  TRUE,
} from "../network/node";

/** What a node depends on: a place, which is twice a cell, plus one if it also depends on the next cell; or these. */
export const NOWHERE = -1;
export const SCATTERED = -2;
/** Only on the last value of a sequence whose length varies. */
export const AT_END = -3;
const UNSEEN = -4;

const DEEPEST = 32;

export function isLeg(place: i32): bool {
  return place >= 0 && (place & 1) != 0;
}

export class Sequence extends Evaluation {
  /** A vertex is an index into these, or the depot, which follows them. A cell beyond the length is at the depot. */
  values: i64[] = [];
  /** For each cell, whether it is within the length. */
  guards: Value[] = [];
  /** What a cell beyond the length holds. */
  padding: Value = UNDEFINED;
  /** The Element nodes that read the last value. */
  ends: Node[] = [];
  /** The constraints on one cell or two neighbours. */
  conditions: Node[] = [];

  private places: i32[];
  private cellOf: Map<i32, i32> = new Map();
  /** By the index of a find, a node that it equals. */
  private definers: Map<i32, Node> = new Map();
  private held: i64[];
  private present: bool[];
  private endValue: i64 = 0;
  private stamp: i32 = 1;
  private stamps: i32[];
  private results: Value[];

  /** The cells are constants and different open Decisions. `length` is their number, or a variable. */
  constructor(public cells: Value[], public length: Value, public nodes: Node[]) {
    super();
    this.places = new Array<i32>(nodes.length).fill(UNSEEN);
    this.stamps = new Array<i32>(nodes.length);
    this.results = new Array<Value>(nodes.length);
    this.held = new Array<i64>(cells.length);
    this.present = new Array<bool>(cells.length);
    for (let i = 0; i < cells.length; i++) {
      if (isVariable(cells[i])) this.cellOf.set(nodeOf(cells[i]).index, i);
      this.guards.push(atMost(i + 1, length));
    }
    for (let value = leastOfAll(cells), high = greatestOfAll(cells); value <= high; value++) {
      let cell = 0;
      while (cell < cells.length && !canBe(cells[cell], value)) cell++;
      if (cell < cells.length) this.values.push(value);
    }
    for (let i = 0; i < nodes.length; i++) this.noteDefinition(nodes[i]);
    for (let i = 0; i < nodes.length; i++) this.noteCondition(nodes[i]);
  }

  get depot(): i32 {
    return this.values.length;
  }

  isOpen(cell: i32): bool {
    return cell >= 0 && cell < this.cells.length && isVariable(this.cells[cell]);
  }

  private noteDefinition(node: Node): void {
    if (node.entailed) return;
    if (node.kind == Kind.Element && this.readsEnd(node)) this.ends.push(node);
    const result = resolve(referenceTo(node));
    if (!node.alias || !isVariable(result) || isNegated(result) || nodeOf(result).kind != Kind.Decision) return;
    if (canEvaluate(node) && !this.cellOf.has(nodeOf(result).index)) this.definers.set(nodeOf(result).index, node);
  }

  private noteCondition(node: Node): void {
    if (!node.required || node.entailed || node.kind == Kind.Decision) return;
    if (node.alias && isVariable(resolve(node.alias))) return;
    if (this.placeOfDefinition(node, 0) >= 0) this.conditions.push(node);
  }

  private readsEnd(element: Node): bool {
    if (!isVariable(this.length) || lowOf(this.length) < 1) return false;
    const shift = plus(unfolded(operandAt(element, 0)), this.length, -1);
    if (!isConstant(shift)) return false;
    const entries = nodeOf(operandAt(element, 1));
    for (let at = lowOf(this.length); at <= highOf(this.length); at++) {
      if (at + shift < 1 || at + shift > entries.count) return false;
      if (resolve(operandAt(entries, <i32> (at + shift) - 1)) != this.cells[<i32> at - 1]) return false;
    }
    return true;
  }

  /** Whether the node says that some cell is beyond the length. */
  isGuard(node: Node): bool {
    if (node.kind != Kind.AtMost || node.count != 3 || resolve(operandAt(node, 1)) != this.length) return false;
    const bound = -operandAt(node, 0);
    return isVariable(this.length) && bound >= lowOf(this.length) && bound < highOf(this.length);
  }

  private join(a: i32, b: i32): i32 {
    if (a == NOWHERE || a == b) return b;
    if (b == NOWHERE) return a;
    if (a < 0 || b < 0 || a & b & 1) return SCATTERED;
    const places = 2 * this.cells.length;
    const ahead = (b - a + places) % places;
    if (ahead == 1 || ahead == places - 1) return a & 1 ? a : b;
    if ((a | b) & 1) return SCATTERED;
    return ahead == 2 ? a + 1 : ahead == places - 2 ? b + 1 : SCATTERED;
  }

  placeOfDefinition(node: Node, depth: i32): i32 {
    if (depth > DEEPEST || !canEvaluate(node)) return SCATTERED;
    if (node.kind == Kind.Array && holdsOnlyConstants(node)) return NOWHERE;
    let place = NOWHERE;
    for (let i = 0; i < node.count && place != SCATTERED; i++) {
      place = this.join(place, this.placeOf(operandAt(node, i), depth + 1));
    }
    return place;
  }

  placeOf(operand: Value, depth: i32 = 0): i32 {
    if (!isVariable(operand) || nodeOf(operand).kind != Kind.Array) operand = resolve(operand);
    if (!isVariable(operand)) return NOWHERE;
    const node = nodeOf(operand);
    if (node.index >= this.places.length) return SCATTERED;
    if (this.places[node.index] != UNSEEN) return this.places[node.index];
    // A definition may lead back to its own node through an alias.
    let place = this.places[node.index] = SCATTERED;
    if (this.cellOf.has(node.index)) place = 2 * this.cellOf.get(node.index);
    else if (this.isGuard(node)) place = -2 * <i32> operandAt(node, 0);
    else if (node.kind == Kind.Element && this.ends.includes(node)) place = AT_END;
    else if (this.definers.has(node.index)) place = this.placeOfDefinition(this.definers.get(node.index), depth);
    else if (!node.entailed) place = this.placeOfDefinition(node, depth);
    return this.places[node.index] = place == NOWHERE && node.kind != Kind.Array ? SCATTERED : place;
  }

  /** What the value of a node that has a place is worked out by. Null for a cell or a guard, which are just put. */
  definitionOf(node: Node): Node | null {
    if (this.cellOf.has(node.index) || this.isGuard(node)) return null;
    return node.kind == Kind.Decision ? this.definers.get(node.index) : node;
  }

  hold(cell: i32, value: i64, isPresent: bool): void {
    unchecked(this.held[cell] = value);
    unchecked(this.present[cell] = isPresent);
    this.stamp++;
  }

  /** Puts a cell at a vertex. False if it cannot be there. */
  put(cell: i32, vertex: i32): bool {
    const isPresent = vertex != this.depot;
    const value = isPresent ? unchecked(this.values[vertex]) : this.padding;
    this.hold(cell, value, isPresent);
    return isPresent ? canBe(unchecked(this.cells[cell]), value) : this.guards[cell] != TRUE;
  }

  putEnd(vertex: i32): void {
    this.endValue = this.values[vertex];
    this.stamp++;
  }

  /** The operand has a place, and its cells have been put. */
  valueOf(operand: Value): Value {
    operand = resolve(operand);
    if (!isVariable(operand)) return operand;
    const node = nodeOf(operand);
    if (unchecked(this.stamps[node.index]) != this.stamp) {
      const result = this.derive(node);
      unchecked(this.stamps[node.index] = this.stamp);
      unchecked(this.results[node.index] = holds(node, result) ? result : UNDEFINED);
    }
    const value = unchecked(this.results[node.index]);
    return value == UNDEFINED ? value : value ^ (operand & 1);
  }

  private derive(node: Node): Value {
    const place = unchecked(this.places[node.index]);
    if (node.kind == Kind.Decision) {
      const isCell = place >= 0 && unchecked(this.cells[place >> 1]) == referenceTo(node);
      return isCell ? unchecked(this.held[place >> 1]) : this.compute(this.definers.get(node.index));
    }
    if (this.isGuard(node)) return i64(!this.present[place >> 1]);
    return place == AT_END && this.ends.includes(node) ? this.endValue : this.compute(node);
  }

  /** Whether a condition holds of the cells as they have been put. */
  satisfies(condition: Node): bool {
    const result = this.compute(condition);
    return result != UNDEFINED && canBe(resolve(referenceTo(condition)), result);
  }
}
