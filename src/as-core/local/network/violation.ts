/** Degrees of violation: how far a Boolean is from the value that is wanted of it. 0 means that it has it. */
import { extreme, finishAbs, finishExcess, HASH_BITS, product, sum } from "./arithmetic";
import { beginWithTotal } from "./draft";
import { all, atMost, isNegation, literalOf, not, or } from "./logic";
import { asCell, Form, hasKind, highOf, isConstant, Kind, Node, nodeOf } from "./node";

/** Two variables with no more values than this are taken to name things, so that one is never nearly the other. */
const MOST_NAMES = 256;
const MOST_CONDITIONS = 8;

function isName(node: Node): bool {
  const plain = node.kind == Kind.Cell && !asCell(node).counts || node.kind == Kind.Element;
  return plain && node.high - node.low < MOST_NAMES;
}

function hasDistance(equation: Node): bool {
  for (let i = 0; i < equation.count; i++) {
    const input = equation.input(i);
    if (input.kind == Kind.Mix || input.high >= <i64> 1 << HASH_BITS - 4 && readsHash(input, 3)) return false;
  }
  if (equation.count > 2 || !isName(equation.input(0))) return true;
  return equation.count == 2 &&
    (equation.bias != 0 || equation.weight(0) != -equation.weight(1) || !isName(equation.input(1)));
}

function readsHash(node: Node, depth: i32): bool {
  for (let i = 0; depth && i < min(node.count, MOST_CONDITIONS); i++) {
    if (readsHash(node.input(i), depth - 1)) return true;
  }
  return node.kind == Kind.Mix || node.kind == Kind.Lookup || node.kind == Kind.Evaluated;
}

export class Violations {
  private known: Map<i64, Form> = new Map();

  of(bit: Form, wanted: bool = true): Form {
    if (isConstant(bit)) return i64((bit != 0) != wanted);
    const node = nodeOf(bit);
    if (isNegation(node)) return this.of(node.input(0).form, !wanted);
    if (node.kind == Kind.NotPositive) {
      beginWithTotal(node, wanted ? 1 : -1).add(i64(!wanted));
      return finishExcess();
    }
    if (node.kind == Kind.IsZero && wanted && hasDistance(node)) {
      beginWithTotal(node, 1);
      return finishAbs();
    }
    if (node.kind != Kind.All) return wanted ? not(bit) : bit;
    const key = bit + i64(wanted);
    if (!this.known.has(key)) this.known.set(key, wanted ? this.ofConjunction(node) : this.ofDisjunction(node));
    return this.known.get(key);
  }

  private ofConjunction(node: Node): Form {
    const parts = new Array<Form>(node.count);
    for (let i = 0; i < node.count; i++) parts[i] = this.of(node.input(i).form, node.weight(i) < 0);
    return sum(parts);
  }

  /** The least of the parts. Those that are only ever 0 or 1 would hide the others, so they just switch it on. */
  private ofDisjunction(node: Node): Form {
    const switches: Form[] = [];
    const graded: Form[] = [];
    const last: Form[] = [];
    for (let i = 0; i < node.count; i++) {
      const part = this.of(node.input(i).form, node.weight(i) > 0);
      (highOf(part) <= 1 ? switches : node.input(i).isSwitch ? last : graded).push(part);
    }
    // A test by hash says nothing of what to change, and a smaller collection is then the better guess.
    const isNeeded = last.length > 0 && !graded.length && readsHash(node, 5);
    for (let i = 0; i < last.length; i++) {
      if (isNeeded) graded.push(last[i]);
      else switches.push(atMost(1, last[i]));
    }
    return graded.length ? product(all(switches), extreme(graded, -1)) : node.form;
  }
}

/** Adds the Booleans whose conjunction this one is, so that each can have a weight of its own. */
export function splitConjuncts(bit: Form, conjuncts: Form[], unless: Form = 0): void {
  if (hasKind(bit, Kind.All)) {
    for (let i = 0; i < nodeOf(bit).count; i++) splitConjuncts(literalOf(nodeOf(bit), i), conjuncts, unless);
    return;
  }
  const denied = isConstant(bit) || !isNegation(nodeOf(bit)) ? 0 : nodeOf(bit).input(0).form;
  const consequence = hasKind(denied, Kind.All) ? onlyConjunction(nodeOf(denied)) : -1;
  if (consequence >= 0) {
    const node = nodeOf(denied);
    for (let i = 0; i < node.count; i++) if (i != consequence) unless = or(unless, not(literalOf(node, i)));
    return splitConjuncts(node.input(consequence).form, conjuncts, unless);
  }
  const conjunct = unless ? or(unless, bit) : bit;
  if (conjunct != 1) conjuncts.push(conjunct);
}

/** Of the disjunction that denies this All: the position of its one part that is a conjunction, or -1. */
function onlyConjunction(node: Node): i32 {
  let found = -1;
  for (let i = 0; i < node.count && node.count <= MOST_CONDITIONS; i++) {
    if (node.weight(i) < 0 || node.input(i).kind != Kind.All) continue;
    if (found >= 0) return -1;
    found = i;
  }
  return found;
}
