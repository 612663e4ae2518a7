/**
 * Restates a sequence as a cycle through its values. Sums and conditions over its positions move to the arcs, and its
 * cells become functions of the arcs, which the solver is given only if something else still reads them.
 */
import { UNDEFINED, Value } from "../../value/value";
import { entryAt, operand, redefine } from "../network/arithmetic";
import { equal, isZero } from "../network/compare";
import { canBe } from "../network/domain";
import { isSmallTerm } from "../network/evaluate";
import { Graph } from "../network/graph";
import { allConstants, formOf, highOf, Linear, lowOf, plus } from "../network/linear";
import { iff } from "../network/logic";
import {
  forget,
  isLinear,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  not,
  operandAt,
  referenceTo,
  resolve,
  TRUE,
} from "../network/node";
import { post, replace } from "../network/propagate";
import { markUses } from "../network/uses";
import { Search } from "../search";
import { AT_END, isLeg, SCATTERED, Sequence } from "./sequence";
import { giveUpOnTour, Weights } from "./weights";

/** Constraints on this many cells, such as one that picks a direction, leave the arcs in charge. */
const FEW_CELLS = 4;
/** Each sum gets a table of arcs, which for this many vertices takes 50 MB. */
const MOST_VERTICES = 2500;

/** A node that adds over the positions. A disjunction or conjunction counts its literals. */
class Total {
  constructor(public node: Node, public form: Linear, public weights: Weights) {}
}

/** The form whose value, or whose comparison with zero, the node is. */
function formAddedBy(node: Node): Linear {
  if (isLinear(node.kind)) return formOf(node);
  const form = new Linear().add(node.kind == Kind.Or ? 1 : node.count);
  for (let i = 0; i < node.count; i++) form.add(operandAt(node, i), -1);
  return form.normalise();
}

export class Tour {
  graph: Graph | null = null;
  /** The vertex that the walk starts from: that of the first cell if the tour is closed, and otherwise the depot. */
  start: Value = 0;
  /** `start`, counting from 1, as a constant or variable. */
  startNumber: Value = 0;
  /** Whether the solver is spared the cells, which are then read off the arcs. */
  isWalked: bool = false;
  private totals: Total[] = [];
  private conditions: Weights;
  /** By vertex, whether a fixed cell is there. */
  private taken: bool[];

  constructor(public sequence: Sequence, public distinct: Node, public isClosed: bool) {
    this.conditions = new Weights(sequence, isClosed, true);
    this.taken = new Array<bool>(sequence.depot + 1);
    for (let i = 0; i < sequence.cells.length; i++) if (!sequence.isOpen(i)) this.taken[this.vertexAt(i)] = true;
    for (let i = 0; i < sequence.conditions.length; i++) {
      const condition = sequence.conditions[i];
      this.conditions.groups[sequence.placeOfDefinition(condition, 0)].conditions.push(condition);
    }
  }

  private get size(): i32 {
    return this.sequence.depot + i32(!this.isClosed);
  }

  private vertexAt(fixedCell: i32): i32 {
    return this.sequence.values.indexOf(this.sequence.cells[fixedCell]);
  }

  private placeOfTerm(form: Linear, index: i32): i32 {
    const variable = form.variable(index);
    const isTerm = isSmallTerm(variable, form.weight(index)) && !this.sequence.isGuard(nodeOf(variable));
    return isTerm ? this.sequence.placeOf(variable) : SCATTERED;
  }

  /** Notes the node if it adds something for about every position. */
  consider(node: Node): void {
    if (!isLinear(node.kind) && node.kind != Kind.Or && node.kind != Kind.And) return;
    const least = max(2, this.sequence.cells.length - FEW_CELLS);
    if (node.count < least || this.sequence.placeOfDefinition(node, 0) != SCATTERED) return;
    const form = formAddedBy(node);
    let terms = 0;
    for (let i = 0; i < form.size; i++) terms += i32(this.placeOfTerm(form, i) >= 0);
    if (terms < least) return;
    const weights = new Weights(this.sequence, this.isClosed, false);
    for (let i = 0; i < form.size; i++) {
      const place = this.placeOfTerm(form, i);
      if (place == SCATTERED) continue;
      const group = place == AT_END ? weights.end : weights.groups[place];
      group.operands.push(form.variable(i));
      group.weights.push(form.weight(i));
    }
    this.totals.push(new Total(node, form, weights));
  }

  /** Whether constraints that span the sequence read many of its cells. */
  private isEntangled(): bool {
    const sequence = this.sequence;
    const cells = new Set<i32>();
    for (let i = 0; i < sequence.nodes.length && cells.size <= FEW_CELLS; i++) {
      const node = sequence.nodes[i];
      if (node.entailed || node == this.distinct || referenceTo(node) == operandAt(this.distinct, 0)) continue;
      if (sequence.ends.includes(node) || this.isTotal(node) || sequence.placeOfDefinition(node, 0) != SCATTERED) {
        continue;
      }
      if (node.kind == Kind.Array && sequence.ends.length) continue;
      for (let j = 0; j < node.count; j++) {
        const place = sequence.placeOf(operandAt(node, j));
        if (place >= 0) cells.add(place >> 1);
      }
    }
    return cells.size > FEW_CELLS;
  }

  private isTotal(node: Node): bool {
    for (let i = 0; i < this.totals.length; i++) if (this.totals[i].node == node) return true;
    return false;
  }

  /** Whether some leg is already as large as a table of arcs, and whether some is more than a comparison. */
  private hasLeg(tabulated: bool): bool {
    for (let i = 0; i < this.sequence.nodes.length; i++) {
      const node = this.sequence.nodes[i];
      const fits = tabulated ? node.kind == Kind.Element || node.kind == Kind.Table : !isLinear(node.kind);
      if (fits && !node.entailed && isLeg(this.sequence.placeOfDefinition(node, 0))) return true;
    }
    return false;
  }

  /** Works out the weights. False if the arcs would not take over what the legs say. */
  tabulate(): bool {
    const sequence = this.sequence;
    if (!this.hasLeg(sequence.depot > 2 * sequence.cells.length)) return false;
    if (this.size > MOST_VERTICES) return giveUpOnTour(sequence);
    let pays = false;
    for (let i = 0; i < this.totals.length; i++) {
      const weights = this.totals[i].weights;
      if (!weights.hasLegs()) continue;
      weights.tabulate(this.taken);
      pays = pays || weights.absorbsLegs;
    }
    if (!pays && (!this.conditions.hasLegs() || this.isEntangled())) return false;
    this.conditions.tabulate(this.taken);
    if (!pays && !this.conditions.absorbsLegs) return false;
    for (let i = 0; i < this.totals.length; i++) {
      if (!this.totals[i].weights.hasLegs()) this.totals[i].weights.tabulate(this.taken);
    }
    return true;
  }

  /** Whether the positions of the fixed cells, and the length, let a solution go from one vertex to another. */
  private arcsByPosition(): bool[] {
    const sequence = this.sequence;
    const count = sequence.cells.length;
    const size = this.size;
    const allowed = new Array<bool>(size * size);
    const open: i32[] = [];
    for (let vertex = 0; vertex < sequence.depot; vertex++) if (!this.taken[vertex]) open.push(vertex);
    const depot = [sequence.depot];
    let joinedOpen = false;
    for (let cell = this.isClosed ? 0 : -1; cell < count; cell++) {
      const next = this.isClosed ? (cell + 1) % count : cell + 1;
      const tails = cell < 0 ? depot : sequence.isOpen(cell) ? open : [this.vertexAt(cell)];
      const heads = next == count ? depot : sequence.isOpen(next) ? open : [this.vertexAt(next)];
      const mayEnd = !this.isClosed && canBe(sequence.length, cell + 1);
      for (let i = 0; i < tails.length; i++) {
        if (mayEnd) allowed[tails[i] * size + sequence.depot] = true;
        if (tails == open && heads == open && joinedOpen) continue;
        for (let j = 0; j < heads.length; j++) if (heads[j] != tails[i]) allowed[tails[i] * size + heads[j]] = true;
      }
      joinedOpen = joinedOpen || tails == open && heads == open;
    }
    const skips = lowOf(sequence.length) < sequence.depot;
    for (let i = 0; skips && i < open.length; i++) allowed[open[i] * size + open[i]] = true;
    return allowed;
  }

  private allowedArcs(): bool[] {
    const allowed = this.arcsByPosition();
    const conditions = this.conditions;
    for (let at = 0, size = this.size; at < allowed.length; at++) {
      const isBarred = at / size != at % size && conditions.visits[at % size];
      if (conditions.arcs[at] || isBarred) allowed[at] = false;
    }
    for (let i = 0; i < this.totals.length; i++) {
      const arcs = this.totals[i].weights.arcs;
      for (let at = 0; at < allowed.length; at++) {
        if (unchecked(arcs[at]) != UNDEFINED) continue;
        allowed[at] = false;
        arcs[at] = 0;
      }
    }
    return allowed;
  }

  private valueAt(vertex: Value): Value {
    const values = this.sequence.values;
    if (values[values.length - 1] - values[0] < values.length) return plus(vertex, values[0]);
    return entryAt(values.concat([values[0]]), vertex);
  }

  private vertexOf(cell: Value): Value {
    const values = this.sequence.values;
    const low = lowOf(cell);
    if (values[values.length - 1] - values[0] < values.length) return plus(cell, -values[0]);
    const vertices: Value[] = [];
    for (let value = low; value <= highOf(cell); value++) vertices.push(max(0, values.indexOf(value)));
    return entryAt(vertices, plus(cell, -low));
  }

  private restate(total: Total, graph: Graph): void {
    const weights = total.weights;
    const sum = new Linear().add(total.form.constant).add(weights.constant);
    for (let i = 0; i < weights.groups.length; i++) {
      const group = weights.groups[i];
      for (let j = 0; weights.absorbed[i] && j < group.operands.length; j++) {
        sum.add(group.operands[j], -group.weights[j]);
      }
    }
    for (let i = 0; i < weights.end.operands.length; i++) sum.add(weights.end.operands[i], -weights.end.weights[i]);
    for (let i = 0; i < total.form.size; i++) sum.add(total.form.variable(i), total.form.weight(i));
    for (let vertex = 0; vertex < this.sequence.depot; vertex++) {
      if (weights.visits[vertex]) sum.add(not(graph.arc(vertex, vertex)), weights.visits[vertex]);
    }
    graph.weigh(sum, weights.arcs);
    redefine(total.node, sum);
  }

  /** Whether the arcs alone do not keep a cell within its domain. */
  private isRestricted(cell: i32): bool {
    const sequence = this.sequence;
    if (!sequence.isOpen(cell)) {
      return this.isClosed || !allConstants(sequence.cells.slice(0, cell)) && !allConstants(sequence.cells.slice(cell));
    }
    if (!this.conditions.isInner(cell) && this.conditions.absorbed[2 * cell]) return false;
    for (let vertex = 0; vertex < sequence.depot; vertex++) {
      if (!this.taken[vertex] && !canBe(sequence.cells[cell], sequence.values[vertex])) return true;
    }
    return false;
  }

  private defineCells(graph: Graph): void {
    const sequence = this.sequence;
    const count = sequence.cells.length;
    const hasEnd = !this.isClosed && !isVariable(sequence.length);
    for (let i = 0; i < sequence.ends.length; i++) {
      replace(sequence.ends[i], operand(this.valueAt(graph.before(sequence.depot))));
    }
    let vertex = this.start;
    for (let cell = i32(this.isClosed); cell < count && !network.failed; cell++) {
      vertex = hasEnd && cell == count - 1 ? graph.before(sequence.depot) : graph.after(vertex);
      const held = this.valueAt(vertex);
      const guard = resolve(sequence.guards[cell]);
      const value = guard == TRUE ? held : entryAt([sequence.padding, held], guard);
      if (sequence.isOpen(cell)) {
        const node = nodeOf(sequence.cells[cell]);
        if (!this.isRestricted(cell)) node.required = false;
        replace(node, operand(value));
      } else if (this.isRestricted(cell)) post(equal(value, sequence.cells[cell]));
    }
  }

  private releaseConditions(): void {
    for (let place = 0; place < this.conditions.groups.length; place++) {
      const conditions = this.conditions.groups[place].conditions;
      for (let i = 0; this.conditions.absorbed[place] && i < conditions.length; i++) {
        conditions[i].required = false;
        conditions[i].entailed = !isVariable(resolve(referenceTo(conditions[i])));
      }
    }
  }

  private countCellsInUse(search: Search): i32 {
    markUses([search.objective], false);
    let count = 0;
    for (let i = 0; i < this.sequence.cells.length; i++) {
      const cell = resolve(this.sequence.cells[i]);
      count += i32(isVariable(cell) && nodeOf(cell).uses != 0);
    }
    return count;
  }

  build(search: Search): void {
    const sequence = this.sequence;
    network.origin = this.distinct.origin;
    this.start = this.isClosed ? this.vertexOf(sequence.cells[0]) : sequence.depot;
    this.startNumber = operand(plus(this.start, 1));
    const graph = new Graph(this.size, this.allowedArcs(), this.start);
    this.graph = graph;
    if (network.failed) return;
    const surplus = new Linear().add(sequence.depot).add(sequence.length, -1);
    for (let vertex = 0; vertex < sequence.depot; vertex++) surplus.add(graph.arc(vertex, vertex), -1);
    post(isZero(surplus));
    // Otherwise the other vertices could make a cycle without the depot.
    if (!this.isClosed) post(iff(graph.arc(sequence.depot, sequence.depot), equal(sequence.length, 0)));
    if (this.isClosed && sequence.cells.length < this.size) post(not(equal(graph.after(this.start), this.start)));
    this.releaseConditions();
    this.defineCells(graph);
    for (let i = 0; i < this.totals.length && !network.failed; i++) this.restate(this.totals[i], graph);
    // The circuit implies that the cells differ, but where they are in use it would be slow to notice.
    this.distinct.entailed = true;
    forget(this.distinct);
    this.isWalked = !search.isPrescribed && this.countCellsInUse(search) <= FEW_CELLS;
    this.distinct.entailed = this.isWalked;
  }

  /** Has the search choose successors, the cheapest first, in place of cells. */
  steer(search: Search): void {
    const cells = new Set<Value>();
    for (let i = i32(this.isClosed); i < this.sequence.cells.length; i++) cells.add(resolve(this.sequence.cells[i]));
    const graph = this.graph!;
    const decisions = graph.arcs.length ? graph.arcs.slice() : graph.costs.concat(graph.successors);
    for (let i = 0; i < search.decisions.length; i++) {
      if (!cells.has(resolve(search.decisions[i]))) decisions.push(search.decisions[i]);
    }
    search.decisions = decisions;
  }
}

/** A closed tour if the last cell leads back to the first as the others lead on, or else a path, if either pays. */
export function planTour(sequence: Sequence, distinct: Node): Tour | null {
  const nodes = sequence.nodes;
  let closes = false;
  for (let i = 0; i < nodes.length && !closes && !isVariable(sequence.length); i++) {
    closes = !nodes[i].entailed && sequence.placeOfDefinition(nodes[i], 0) == 2 * sequence.cells.length - 1;
  }
  for (let attempt = i32(closes); attempt >= 0; attempt--) {
    const tour = new Tour(sequence, distinct, attempt == 1);
    for (let i = 0; i < nodes.length; i++) if (!nodes[i].entailed) tour.consider(nodes[i]);
    if (tour.tabulate()) return tour;
  }
  return null;
}
