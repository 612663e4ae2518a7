/** Compiles folds and the comparison of integers. */
import { AnyConversion, AnyFold, Members } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { arg, arity, opOf, Term } from "../../term/arena";
import { UNDEFINED } from "../../value/value";
import { extreme, guardedSum, product, remainder } from "../network/arithmetic";
import { all, and, atMost, implies, some } from "../network/logic";
import { Form, highOf, isConstant, lowOf } from "../network/node";
import { choose } from "./choice";
import { context } from "./context";
import { compile } from "./expressions";
import { compileList, recycle } from "./lists";
import { foldOverParts } from "./parts";

/** Whether `a + gap <= b`. In a guard, a test of a sequence's length reads the one cell that answers it. */
export function lessOrEqual(a: Form, b: Form, gap: i64, inGuard: bool): Form {
  if (inGuard && isConstant(a) && context.positions.has(b)) {
    const positions = context.positions.get(b);
    if (a + gap >= 1 && a + gap <= positions.length) return positions[<i32> (a + gap) - 1];
  }
  return atMost(a, b, gap);
}

/** Stops at a member that decides it, as the evaluator does. */
function connective(op: Op, list: Term): Form {
  const neutral = i64(op == Op.And);
  const bits = new Array<Form>(arity(list));
  for (let i = 0; i < bits.length; i++) {
    const bit = compile(arg(list, i));
    if (bit == UNDEFINED || bit == 1 - neutral) return bit;
    bits[i] = bit;
  }
  return op == Op.And ? all(bits) : some(bits);
}

export function compileFold(term: Term): Form {
  const op = opOf(term);
  let source = AnyFold.list(term);
  if ((op == Op.And || op == Op.Or) && opOf(source) == Op.List) return connective(op, source);
  // Repeats make no difference to these.
  if ((op == Op.Min || op == Op.Max) && opOf(source) == Op.Members && opOf(Members.collection(source)) == Op.ToSet) {
    source = AnyConversion.list(Members.collection(source));
  }
  const whole = foldOverParts(op, source);
  if (whole != UNDEFINED) return whole;
  const list = compileList(source);
  const result = context.stuck ? UNDEFINED : fold(op, list.guards, list.members);
  recycle(list);
  return result;
}

/** Takes over `members`. */
function fold(op: Op, guards: Form[], members: Form[]): Form {
  if (op == Op.Sum) return guardedSum(guards, members);
  if (op == Op.Xor) return remainder(guardedSum(guards, members), 2);
  if (op == Op.Min || op == Op.Max) return extremeOf(guards, members, op == Op.Max ? 1 : -1);
  let result: Form = 1;
  for (let i = 0; i < members.length; i++) {
    if (op == Op.Product) result = product(result, choose(guards[i], members[i], 1));
    else members[i] = op == Op.And ? implies(guards[i], members[i]) : and(guards[i], members[i]);
  }
  return op == Op.Product ? result : op == Op.And ? all(members) : some(members);
}

function extremeOf(guards: Form[], members: Form[], sign: i64): Form {
  if (!members.length) return UNDEFINED;
  context.need(some(guards));
  let neutral = sign > 0 ? lowOf(members[0]) : highOf(members[0]);
  for (let i = 1; i < members.length; i++) {
    neutral = sign > 0 ? min(neutral, lowOf(members[i])) : max(neutral, highOf(members[i]));
  }
  for (let i = 0; i < members.length; i++) {
    members[i] = neutral ? choose(guards[i], members[i], neutral) : product(guards[i], members[i]);
  }
  return extreme(members, sign);
}

/** Gives up unless the list's length and order are known. */
export function fixedList(term: Term): Form[] {
  const list = compileList(term);
  if (!list.ordered || !list.isWhole) context.giveUp();
  return list.members;
}
