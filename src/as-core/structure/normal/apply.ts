/** Operators that stay as they are in a normal form, and are left to the evaluator once their arguments are known. */
import { pin } from "../../base/memory";
import { evaluate } from "../../eval/evaluate";
import { image } from "../../eval/functions";
import { elementAt } from "../../eval/matrices";
import * as mk from "../../generated/make";
import { isDomainOp, isDomainPartOp, isTypeOp, Op } from "../../generated/op";
import { arg, argsOf, arity, bind, node, opOf, Term } from "../../term/arena";
import { typeOf } from "../../term/typing";
import { fresh } from "../../term/variables";
import { Shape, shapeOf, UNDEFINED } from "../../value/value";
import { NO_FORM, placeOfKey } from "./collections";
import { collectionOf, FALSE, Form, hasKind, isConstant, Kind, newNode, Node, nodeOf, TRUE, UNBOUNDED } from "./form";

/** Each look-up reads the whole table, so that is done only for tables like a task's durations. */
const LONGEST_BOUNDED_TABLE = 32;

const operators = new Map<Term, Term>();

/** Whether an argument is part of its operator, as a field's position is, and not a value that is passed to it. */
export function isFixedArgument(term: Term): bool {
  const op = opOf(term);
  return op == Op.Int || op == Op.None || op == Op.Text || isTypeOp(op) || isDomainOp(op) || isDomainPartOp(op);
}

/** The term with a variable of its own for each argument. */
export function operatorOf(term: Term): Term {
  if (operators.has(term)) return operators.get(term);
  const args = argsOf(term);
  for (let i = 0; i < args.length; i++) if (!isFixedArgument(args[i])) args[i] = fresh(typeOf(args[i]));
  const operator = node(opOf(term), args);
  operators.set(term, operator);
  typeOf(operator);
  pin();
  return operator;
}

/** `values` is the address of one constant for each argument. */
export function evaluateOperator(operator: Term, values: usize): Form {
  for (let i = 0; i < arity(operator); i++) {
    if (opOf(arg(operator, i)) == Op.Var) bind(arg(operator, i), load<Form>(values + (<usize> i << 3)));
  }
  return evaluate(operator);
}

export function isSelection(op: Op): bool {
  return op == Op.Index || op == Op.Image || op == Op.Field;
}

export function isApplicationOf(form: Form, op: Op): bool {
  return hasKind(form, Kind.Apply) && opOf(nodeOf(form).operator) == op;
}

/** The member under a constant key, if it is known whether there is one. */
export function selected(from: Form, key: Form): Form {
  if (!hasKind(from, Kind.Collection) || !isConstant(key)) return NO_FORM;
  const collection = collectionOf(from);
  if (collection.isPartial || collection.sort == Op.TList) return NO_FORM;
  const place = key == UNDEFINED ? -1 : placeOfKey(collection, key);
  if (place < 0) return collection.sort == Op.TPermutation ? key : UNDEFINED;
  const guard = collection.guards[place];
  return guard == TRUE ? collection.members[place] : guard == FALSE ? UNDEFINED : NO_FORM;
}

export function apply(operator: Term, args: Form[]): Form {
  const isBoolean = typeOf(operator) == mk.TBool;
  if (isSelection(opOf(operator))) {
    const member = args[0] == UNDEFINED || args[1] == UNDEFINED ? UNDEFINED : selected(args[0], args[1]);
    if (member != NO_FORM) return member == UNDEFINED && isBoolean ? FALSE : member;
  }
  let isKnown = true;
  for (let i = 0; i < args.length; i++) if (!isConstant(args[i])) isKnown = false;
  if (isKnown) return evaluateOperator(operator, args.dataStart);
  const applied = newNode(Kind.Apply, args.length, isBoolean ? 0 : -UNBOUNDED, isBoolean ? 1 : UNBOUNDED);
  applied.operator = operator;
  applied.isPartial = !isBoolean;
  for (let i = 0; i < args.length; i++) applied.setArg(i, args[i]);
  if (!isBoolean && isSelection(opOf(operator)) && typeOf(operator) == mk.TInt) boundLookUp(applied);
  return applied.form;
}

/** A short table that has an entry for every value of a cell is always defined, and within its entries. */
function boundLookUp(lookUp: Node): void {
  const table = lookUp.arg(0);
  const key = lookUp.arg(1);
  if (!isConstant(table) || !hasKind(key, Kind.Cell) || nodeOf(key).high - nodeOf(key).low >= LONGEST_BOUNDED_TABLE) {
    return;
  }
  let low = UNBOUNDED;
  let high = -UNBOUNDED;
  for (let x = nodeOf(key).low; x <= nodeOf(key).high; x++) {
    const entry = shapeOf(table) == Shape.Matrix ? elementAt(table, x, UNDEFINED) : image(table, x, UNDEFINED);
    if (entry == UNDEFINED) return;
    low = min(low, entry);
    high = max(high, entry);
  }
  lookUp.isPartial = false;
  lookUp.low = max(low, -UNBOUNDED);
  lookUp.high = min(high, UNBOUNDED);
}
