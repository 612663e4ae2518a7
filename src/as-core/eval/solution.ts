/** The solution in hand: the values bound to the finds, kept from one job to the next. */
import { pin } from "../base/memory";
import { Reply, Request } from "../base/wire";
import { Op } from "../generated/op";
import { arg, arity, bind, boundValue, mentions, MENTIONS_FIND, opOf, Term } from "../term/arena";
import { copyTo, footprint } from "../value/copy";
import { countOf, isBox, item, UNDEFINED, Value } from "../value/value";
import { admit, check, Refusal } from "./admit";
import { evaluate } from "./evaluate";
import { forgetInvariants } from "./invariants";
import { domainsOfFinds } from "./parameters";
import { loadedProgram, statements } from "./program";
import { replyFalse, replyRefusal, Verdict } from "./verdict";

/** One store serves every solution, so that any number of them take constant memory. */
let storeStart: usize = 0;
let storeSize: usize = 0;

/** Keeps the values now bound to all the finds until the next call. */
export function keepSolution(): void {
  const finds = statements(Op.Find);
  let size: usize = 0;
  for (let i = 0; i < finds.length; i++) size += footprint(boundValue(arg(finds[i], 0)));
  if (size > storeSize) {
    storeSize = max(size + (size >> 2), 4096);
    storeStart = heap.alloc(storeSize);
    pin();
  }
  for (let i = 0, at = storeStart; i < finds.length; i++) {
    const variable = arg(finds[i], 0);
    bind(variable, copyTo(at, boundValue(variable)));
    at += footprint(boundValue(variable));
  }
  forgetInvariants();
}

/** Checks the values that a file has bound to the finds against their domains, and keeps them. */
export function admitSolution(): Refusal | null {
  const finds = statements(Op.Find);
  for (let i = 0; i < finds.length; i++) {
    const refusal = admit(arg(finds[i], 0), domainsOfFinds()[i]);
    if (refusal !== null) return refusal;
  }
  keepSolution();
  return null;
}

function bindDependentLetting(statement: Term): void {
  if (opOf(statement) != Op.Letting || !mentions(arg(statement, 0), MENTIONS_FIND)) return;
  bind(arg(statement, 0), evaluate(arg(statement, 1)));
}

function isObjective(statement: Term): bool {
  return opOf(statement) == Op.Minimise || opOf(statement) == Op.Maximise;
}

/** The first false constraint or undefined objective, or 0. */
export function firstBroken(): Term {
  const program = loadedProgram();
  for (let i = 0; i < arity(program); i++) {
    const statement = arg(program, i);
    bindDependentLetting(statement);
    if (opOf(statement) == Op.Constraint && !evaluate(arg(statement, 0))) return statement;
    if (isObjective(statement) && evaluate(arg(statement, 0)) == UNDEFINED) return statement;
  }
  return 0;
}

/** Reply: a verdict. */
export function validateSolution(_request: Request, reply: Reply): void {
  const finds = statements(Op.Find);
  for (let i = 0; i < finds.length; i++) {
    const refusal = check(arg(finds[i], 0), domainsOfFinds()[i]);
    if (refusal !== null) return replyRefusal(reply, refusal);
  }
  const broken = firstBroken();
  if (broken) replyFalse(reply, broken);
  else reply.int(Verdict.Accepted);
}

/** Reply: a list of integers in order of priority, which is empty if there is no objective or it is undefined. */
export function objectiveValue(_request: Request, reply: Reply): void {
  const program = loadedProgram();
  let value: Value = UNDEFINED;
  for (let i = 0; i < arity(program); i++) {
    bindDependentLetting(arg(program, i));
    if (isObjective(arg(program, i))) value = evaluate(arg(arg(program, i), 0));
  }
  const count = value == UNDEFINED ? 0 : isBox(value) ? countOf(value) : 1;
  reply.int(count);
  for (let i = 0; i < count; i++) reply.long(isBox(value) ? item(value, i) : value);
}
