/** Reads a sum as the load on a resource: what the tasks that are running at one time need, against a capacity. */
import { Cell, Form, hasKind, Kind, nodeOf, TRUE } from "../normal/form";
import { addTerm, beginSum, finishSum, guarded, product } from "../normal/linear";
import { both, partAs, widthAs } from "../normal/logic";
import { areOpposite, earlierOf, isOrder, laterOf } from "./clauses";
import { Fact } from "./schedule";

/** One task's part in a load. */
export class Summand {
  /** That it has started, and that it has not ended. */
  started: Form = 0;
  running: Form = 0;
  /** What it needs if so. */
  demand: Form = 0;

  get cell(): Cell {
    return earlierOf(this.started);
  }
}

export class Load {
  summands: Summand[] = [];
  /** The other terms: the capacity, negated, and what the task at the probe needs. */
  rest: Form = 0;

  /** `probe` is the time in question: a moment, or some task's start. */
  constructor(public fact: Fact, public probe: Cell) {}
}

function isScaled(atom: Form): bool {
  return hasKind(atom, Kind.Product) || hasKind(atom, Kind.Guarded);
}

/** The conjunction in a term that has two opposite orders, or 0. */
function windowIn(atom: Form): Form {
  const flag = isScaled(atom) ? nodeOf(atom).arg(0) : atom;
  if (!hasKind(flag, Kind.And)) return isScaled(atom) ? windowIn(nodeOf(atom).arg(1)) : 0;
  let first: Form = 0;
  for (let i = 0; i < nodeOf(flag).count; i++) {
    const literal = nodeOf(flag).arg(i);
    if (!isOrder(literal)) continue;
    if (first) return areOpposite(first, literal) ? flag : 0;
    first = literal;
  }
  return isScaled(atom) ? windowIn(nodeOf(atom).arg(1)) : 0;
}

function firstOrderIn(window: Form): Form {
  let at = 0;
  while (!isOrder(nodeOf(window).arg(at))) at++;
  return nodeOf(window).arg(at);
}

/** The term with its window taken as true, but for the conditions that stand beside the two orders. */
function withoutWindow(atom: Form, window: Form, conditions: Form): Form {
  if (atom == window) return conditions;
  if (!isScaled(atom)) return atom;
  const node = nodeOf(atom);
  const a = withoutWindow(node.arg(0), window, conditions);
  const b = withoutWindow(node.arg(1), window, conditions);
  return node.kind == Kind.Guarded ? guarded(a, b) : product(a, b);
}

function summandOf(atom: Form, weight: i64, window: Form, probe: Cell): Summand | null {
  const summand = new Summand();
  let conditions = TRUE;
  for (let i = 0; i < widthAs(Kind.And, window); i++) {
    const literal = partAs(Kind.And, window, i);
    if (!summand.started && isOrder(literal) && laterOf(literal) == probe) summand.started = literal;
    else if (!summand.running && isOrder(literal) && earlierOf(literal) == probe) summand.running = literal;
    else conditions = both(conditions, literal);
  }
  if (!summand.started || !summand.running || !areOpposite(summand.started, summand.running)) return null;
  summand.demand = product(withoutWindow(atom, window, conditions), weight);
  return summand;
}

/** The time that the first two windows share, or the moment in the only one. */
function probeOf(sum: Form): Cell | null {
  let first: Form = 0;
  for (let i = 0; i < nodeOf(sum).count; i++) {
    const window = windowIn(nodeOf(sum).arg(i));
    if (!window) continue;
    const order = firstOrderIn(window);
    if (min(earlierOf(order).number, laterOf(order).number) < 0) {
      return earlierOf(order).number < 0 ? earlierOf(order) : laterOf(order);
    }
    if (first) {
      return earlierOf(first) == earlierOf(order) || earlierOf(first) == laterOf(order)
        ? earlierOf(first)
        : laterOf(first);
    }
    first = order;
  }
  return null;
}

export function loadOf(fact: Fact): Load | null {
  if (!hasKind(fact.form, Kind.AtMost)) return null;
  const node = nodeOf(fact.form);
  const probe = probeOf(fact.form);
  if (probe === null) return null;
  const load = new Load(fact, probe);
  const start = beginSum();
  addTerm(node.constant);
  let isSound = true;
  for (let i = 0; i < node.count && isSound; i++) {
    const window = windowIn(node.arg(i));
    const summand = window ? summandOf(node.arg(i), node.weight(i), window, probe) : changetype<Summand | null>(0);
    if (summand !== null) load.summands.push(summand);
    else if (window) isSound = false;
    else addTerm(node.arg(i), node.weight(i));
  }
  load.rest = finishSum(start);
  if (!isSound) return null;
  return load;
}
