/** The solution in hand: the values bound to the finds, kept from one job to the next. */
import { pin } from "../base/memory";
import { Reply, Request } from "../base/wire";
import { AnyObjective, Constraint, Find, Letting } from "../generated/nodes";
import { isObjectiveOp, Op } from "../generated/op";
import { arg, arity, bind, boundValue, mentions, MENTIONS_FIND, opOf, Term } from "../term/arena";
import { workOn, writtenProgram } from "../term/places";
import { copyTo, footprint } from "../value/copy";
import { countOf, isBox, item, UNDEFINED } from "../value/value";
import { admit, check, Refusal } from "./admit";
import { evaluate } from "./evaluate";
import { forgetInvariants } from "./invariants";
import { domainsOfFinds } from "./parameters";
import { statements } from "./program";
import { replyFalse, replyRefusal, Verdict } from "./verdict";

/** One store serves every solution, so that any number of them take constant memory. */
let storeStart: usize = 0;
let storeSize: usize = 0;

/** Keeps the values now bound to all the finds until the next call. */
export function keepSolution(): void {
  const finds = statements(Op.Find);
  let size: usize = 0;
  for (let i = 0; i < finds.length; i++) size += footprint(boundValue(Find.variable(finds[i])));
  if (size > storeSize) {
    storeSize = max(size + (size >> 2), 4096);
    storeStart = heap.alloc(storeSize);
    pin();
  }
  for (let i = 0, at = storeStart; i < finds.length; i++) {
    const variable = Find.variable(finds[i]);
    bind(variable, copyTo(at, boundValue(variable)));
    at += footprint(boundValue(variable));
  }
  forgetInvariants();
}

/** Checks the values that a file has bound to the finds against their domains, and keeps them. */
export function admitSolution(): Refusal | null {
  const finds = statements(Op.Find);
  for (let i = 0; i < finds.length; i++) {
    const refusal = admit(Find.variable(finds[i]), domainsOfFinds()[i]);
    if (refusal !== null) return refusal;
  }
  keepSolution();
  return null;
}

function bindDependentLetting(statement: Term): void {
  if (opOf(statement) != Op.Letting || !mentions(Letting.variable(statement), MENTIONS_FIND)) return;
  bind(Letting.variable(statement), evaluate(Letting.value(statement)));
}

/** The first false constraint or undefined objective, in its written form; or 0. */
export function firstBroken(): Term {
  const program = writtenProgram();
  for (let i = 0; i < arity(program); i++) {
    const statement = arg(program, i);
    workOn(statement);
    bindDependentLetting(statement);
    if (opOf(statement) == Op.Constraint && !evaluate(Constraint.condition(statement))) return statement;
    if (isObjectiveOp(opOf(statement)) && evaluate(AnyObjective.objective(statement)) == UNDEFINED) return statement;
  }
  workOn(0);
  return 0;
}

/** Why the first find that is outside its domain is; or null. */
function firstRefusal(): Refusal | null {
  const finds = statements(Op.Find);
  for (let i = 0; i < finds.length; i++) {
    const refusal = check(Find.variable(finds[i]), domainsOfFinds()[i]);
    if (refusal !== null) return refusal;
  }
  return null;
}

export function holdsSolution(): bool {
  const finds = statements(Op.Find);
  for (let i = 0; i < finds.length; i++) if (boundValue(Find.variable(finds[i])) == UNDEFINED) return false;
  return firstRefusal() === null && !firstBroken();
}

/** In order of priority; none if there is no objective or it is undefined. A maximised one is multiplied by `sign`. */
function objectivesOfSolution(sign: i64): i64[] {
  const program = writtenProgram();
  const objectives: i64[] = [];
  for (let i = 0; i < arity(program); i++) {
    const statement = arg(program, i);
    workOn(statement);
    bindDependentLetting(statement);
    if (!isObjectiveOp(opOf(statement))) continue;
    const value = evaluate(AnyObjective.objective(statement));
    const count = value == UNDEFINED ? 0 : isBox(value) ? countOf(value) : 1;
    for (let j = 0; j < count; j++) {
      objectives.push((opOf(statement) == Op.Minimise ? 1 : sign) * (isBox(value) ? item(value, j) : value));
    }
  }
  workOn(0);
  return objectives;
}

/** The objectives, turned so that less is better. */
export function costOfSolution(): i64[] {
  return objectivesOfSolution(-1);
}

/** Reply: a verdict. */
export function validateSolution(_request: Request, reply: Reply): void {
  const refusal = firstRefusal();
  if (refusal !== null) return replyRefusal(reply, refusal);
  const broken = firstBroken();
  if (broken) replyFalse(reply, broken);
  else reply.int(Verdict.Accepted);
}

/** Reply: a list of integers in order of priority, which is empty if there is no objective or it is undefined. */
export function objectiveValue(_request: Request, reply: Reply): void {
  const objectives = objectivesOfSolution(1);
  reply.int(objectives.length);
  for (let i = 0; i < objectives.length; i++) reply.long(objectives[i]);
}
