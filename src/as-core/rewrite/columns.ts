/** Lists that go together member by member, as the starts and durations of tasks do. `columns` is a Tuple of them. */
import * as mk from "../generated/make";
import { DInt, List, Loop, Range, Tuple, When } from "../generated/nodes";
import { Op } from "../generated/op";
import { capacity, count } from "../generated/rules";
import { arg, argsOf, arity, int, node, opOf, Term } from "../term/arena";
import { bodyOf } from "../term/parts";
import { fresh, renamed, substitute } from "../term/variables";
import { leastBound } from "./bounds";
import { isOneRange, upTo } from "./domains";
import { normalise } from "./engine";
import { hasGuards } from "./lists";
import { isNonNegative } from "./proofs";
import { both, plus } from "./shapes";

export function inOrder(columns: Term): Term {
  return mk.Tuple(argsOf(columns).map<Term>((list) => normalise(mk.Ordered(list))));
}

/** The list of tuples, if the lists have the same loops and conditions. */
function sideBySide(lists: Term[]): Term {
  const first = lists[0];
  const op = opOf(first);
  for (let i = 1; i < lists.length; i++) {
    if (opOf(lists[i]) != op || arity(lists[i]) != arity(first)) return 0;
    if (op == Op.When && When.condition(lists[i]) != When.condition(first)) return 0;
    if (op == Op.Loop && Loop.domain(lists[i]) != Loop.domain(first)) return 0;
  }
  const inner = new Array<Term>(lists.length);
  if (op == Op.Empty) return mk.Empty(mk.TTuple(inner.fill(mk.TInt)));
  if (op == Op.When || op == Op.Loop) {
    const variable = op == Op.Loop ? renamed(Loop.variable(first)) : 0;
    for (let i = 0; i < lists.length; i++) {
      inner[i] = variable ? substitute(bodyOf(lists[i]), Loop.variable(lists[i]), variable) : bodyOf(lists[i]);
    }
    const body = sideBySide(inner);
    return !body ? 0 : variable ? mk.Loop(variable, Loop.domain(first), body) : mk.When(When.condition(first), body);
  }
  const parts = argsOf(first);
  for (let part = 0; part < parts.length; part++) {
    for (let i = 0; i < lists.length; i++) inner[i] = arg(lists[i], part);
    parts[part] = op == Op.List ? mk.Tuple(inner) : sideBySide(inner);
    if (!parts[part]) return 0;
  }
  return node(op, parts);
}

/** A loop over one range needs no matrix to be indexed. */
function memberNumber(list: Term, position: Term): Term {
  const isPlain = opOf(list) == Op.Loop && isOneRange(Loop.domain(list)) && opOf(Loop.body(list)) == Op.List &&
    arity(Loop.body(list)) == 1;
  if (!isPlain) return mk.Index(mk.ToMatrix(list), position);
  const value = plus(position, mk.Minus(Range.low(DInt.range(Loop.domain(list), 0)), int(1)));
  return substitute(List.member(Loop.body(list), 0), Loop.variable(list), value);
}

/** A tuple for each position. It means something only where the lists are `equallyLong`. */
export function zipped(columns: Term): Term {
  const lists = argsOf(columns);
  const aligned = sideBySide(lists);
  if (aligned) return aligned;
  let leader = lists[0];
  for (let i = 1; i < lists.length && hasGuards(leader); i++) leader = lists[i];
  const position = fresh(mk.TInt);
  for (let i = 0; i < lists.length; i++) lists[i] = memberNumber(lists[i], position);
  const member = mk.List([mk.Tuple(lists)]);
  return hasGuards(leader)
    ? mk.Each(position, upTo(capacity(leader)), mk.When(mk.Leq(position, count(leader)), member))
    : mk.Each(position, upTo(count(leader)), member);
}

export function equallyLong(columns: Term): Term {
  let condition = mk.True;
  if (sideBySide(argsOf(columns))) return condition;
  for (let i = 1; i < Tuple.fieldCount(columns); i++) {
    condition = both(condition, mk.Eq(count(Tuple.field(columns, 0)), count(Tuple.field(columns, i))));
  }
  return condition;
}

function arePlainlyNonNegative(list: Term): bool {
  const op = opOf(list);
  if (op == Op.Loop || op == Op.When) return arePlainlyNonNegative(bodyOf(list));
  for (let i = 0; op != Op.Empty && i < arity(list); i++) {
    if (op == Op.List ? !isNonNegative(arg(list, i)) : !arePlainlyNonNegative(arg(list, i))) return false;
  }
  return true;
}

/** A condition that mentions no find, under which no member of a list in normal form can be negative. */
export function noneNegative(list: Term): Term {
  return arePlainlyNonNegative(list) ? mk.True : mk.Leq(int(0), leastBound(list));
}
