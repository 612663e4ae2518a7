/**
 * Learns the links of a forest by trying each in the network, so that it does not matter how the objective or the
 * constraints are worded. What it learns only guides moves, which the network judges.
 */
import { Model } from "../model";
import { Forest } from "../network/forest";
import { asCell, Cell, Form, isConstant, Kind, Node, nodeOf } from "../network/node";
import { keepMove, propagate, setCell, undoMove } from "../network/propagate";
import { below } from "../random";
import { Scalar } from "../state/scalar";
import { Link, Links, NO_PARENT } from "./links";

/** With fewer vertices a move at random does as well, and with more there are too many pairs to try. */
const FEWEST_VERTICES = 8;
const MOST_VERTICES = 1500;
/** A rule for one link, or the position of one parent, takes fewer nodes than this. */
const MOST_NODES = 32;
/** A hub hides part of the cost of the vertex farthest from it. That vertex is the next hub, and three hide nothing. */
const HUBS = 3;
/** About the work of trying one link. */
const WORK_PER_LINK = 10;
/** The pairs of siblings that are tried, and the share of them that have to cost no more than the dearer. */
const PAIRS = 64;
const AGREEMENT = 0.75;

/** The one cell that a small piece of the network reads, not counting any that says whether it is in use. */
function soleCell(form: Form): Cell | null {
  if (isConstant(form)) return null;
  const nodes = [nodeOf(form)];
  let found: Cell | null = null;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (nodes.length + node.count > MOST_NODES) return null;
    for (let i = 0; i < node.count; i++) if (!nodes.includes(node.input(i))) nodes.push(node.input(i));
    if (node.kind != Kind.Cell) continue;
    const cell = asCell(node);
    if (found === null || cell.gate === found) found = cell;
    else if (found.gate !== cell) return null;
  }
  return found;
}

function isFree(cell: Cell): bool {
  const holder = cell.holder;
  if (holder === null || !(holder instanceof Scalar) || !holder.isLive()) return false;
  return holder.parent === null || !holder.parent!.injective;
}

class Survey {
  links: Links;
  private goal: Node;
  /** For each cell of a vertex, the violations that read no other. */
  private rules: Map<Cell, Node[]>;
  /** The goal, with every vertex on the hub. */
  private base: f64 = 0;

  constructor(model: Model, forest: Forest) {
    const rules = new Map<Cell, Node[]>();
    const cells: (Cell | null)[] = [];
    for (let i = 0; i < forest.vertices.length; i++) {
      const cell = soleCell(forest.vertices[i].parent);
      const isOwn = cell !== null && isFree(cell) && !rules.has(cell);
      if (isOwn) rules.set(cell!, []);
      cells.push(isOwn ? cell : null);
    }
    for (let i = 0; i < model.constraints.length; i++) {
      const violation = model.constraints[i].violation;
      const cell = soleCell(violation.form);
      if (cell !== null && rules.has(cell)) rules.get(cell).push(violation);
    }
    this.rules = rules;
    this.links = new Links(forest, cells);
    this.goal = model.goals[0].node;
  }

  /** False if it has too few vertices to move. */
  run(): bool {
    const links = this.links;
    const cells = this.rules.keys();
    if (cells.length < FEWEST_VERTICES || !this.shareOneDomain(cells)) return false;
    const state = cells.map<i64>((cell: Cell) => cell.value);
    let hub = 0;
    while (hub + 1 < links.count && links.parentOf(hub) != NO_PARENT) hub++;
    links.forest.isFrozen = true;
    const isNamed = this.findCodes();
    for (let round = 0, next = hub; round < HUBS; round++) next = this.measureFrom(hub = next, isNamed);
    links.list();
    links.paysForDearest = this.siblingsShare(hub);
    for (let i = 0; i < cells.length; i++) setCell(cells[i], state[i]);
    propagate();
    keepMove();
    links.forest.isFrozen = false;
    return true;
  }

  private shareOneDomain(cells: Cell[]): bool {
    for (let i = 0; i < cells.length; i++) if (cells[i].holder!.family != cells[0].holder!.family) return false;
    return true;
  }

  /** Tells which vertices have a code. A value such as 0 may stand for no parent, at the position of the first. */
  private findCodes(): StaticArray<bool> {
    const links = this.links;
    const isNamed = new StaticArray<bool>(links.count);
    // A vertex may be unable to name itself, so it takes two.
    for (let child = 0, asked = 0; asked < 2; child++) {
      const cell = links.cells[child];
      if (cell === null) continue;
      const scalar = changetype<Scalar>(cell.holder);
      if (!asked++) links.codes.fill(cell.low);
      for (let value = cell.low, left = min(scalar.count, 2 * links.count); left; left--) {
        setCell(cell, value);
        propagate();
        const parent = links.parentOf(child);
        if (parent != NO_PARENT && (this.isAllowed(cell) || !isNamed[parent])) {
          links.codes[parent] = value;
          isNamed[parent] = true;
        }
        undoMove();
        value = scalar.nearest(value + 1, 1);
      }
    }
    return isNamed;
  }

  /** Hangs every vertex on the hub, and moves each in turn to every parent. Gives the one that saved most by leaving. */
  private measureFrom(hub: i32, isNamed: StaticArray<bool>): i32 {
    const links = this.links;
    for (let i = 0; i < links.count; i++) if (links.cells[i] !== null) setCell(links.cells[i]!, links.codes[hub]);
    propagate();
    keepMove();
    this.base = this.level();
    let farthest = below(links.count);
    let least = 0.0;
    for (let child = 0; child < links.count; child++) {
      const cell = links.cells[child];
      for (let parent = 0; parent < links.count && cell !== null; parent++) {
        const known = links.cost(parent, child);
        if (known == Infinity && parent != child || !isNamed[parent]) continue;
        setCell(cell, links.codes[parent]);
        propagate();
        const cost = this.level() - this.base;
        const isLink = links.parentOf(child) == parent && this.isAllowed(cell);
        links.costs[child * links.count + parent] = isLink ? max(known, cost) : Infinity;
        undoMove();
        if (cost >= least) continue;
        least = cost;
        farthest = child;
      }
    }
    return farthest;
  }

  private siblingsShare(hub: i32): bool {
    const links = this.links;
    let tried = 0;
    let shared = 0;
    for (let draws = PAIRS * PAIRS; draws && tried < PAIRS; draws--) {
      const down = links.down[below(links.count)];
      if (down.length < 2) continue;
      const one = down[below(down.length)];
      const other = down[below(down.length)];
      if (one == other || one.parent == hub || one.cost <= 0 || other.cost <= 0) continue;
      tried++;
      shared += i32(this.costOfBoth(one, other) == max(one.cost, other.cost));
    }
    return shared > AGREEMENT * tried;
  }

  private costOfBoth(one: Link, other: Link): f64 {
    this.links.hang(one.child, one.parent);
    this.links.hang(other.child, other.parent);
    propagate();
    const cost = this.level() - this.base;
    undoMove();
    return cost;
  }

  /** A goal that is a find is held within its domain, which would hide the cost of a bad tree. */
  private level(): f64 {
    return <f64> (this.goal.kind == Kind.Defined ? this.goal.total : this.goal.value);
  }

  private isAllowed(cell: Cell): bool {
    const rules = this.rules.get(cell);
    for (let i = 0; i < rules.length; i++) if (rules[i].value) return false;
    return true;
  }
}

/** Those that are worth a survey. */
export function forestsOf(model: Model): Forest[] {
  const forests: Forest[] = [];
  for (let i = 0; i < model.nodes.length && model.goals.length; i++) {
    if (model.nodes[i].kind != Kind.Forest) continue;
    const forest = changetype<Forest>(model.nodes[i]);
    if (forest.vertices.length >= FEWEST_VERTICES && forest.vertices.length <= MOST_VERTICES) forests.push(forest);
  }
  return forests;
}

export function workOfSurvey(forest: Forest): i64 {
  return <i64> forest.vertices.length * forest.vertices.length * HUBS * WORK_PER_LINK;
}

/** The network has to hold a solution, and is left as it was. */
export function survey(model: Model, forest: Forest): Links | null {
  const made = new Survey(model, forest);
  return made.run() ? made.links : null;
}
