/**
 * Sums over the parts of a partition, without a node for each value in each part. With thousands of values and as many
 * parts, there is room for nothing more.
 */
import { AnyBinary, AnyBinder, AnyUnary, List, Members, When } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { arg, arity, bind, boundValue, intValue, opOf, Term } from "../../term/arena";
import { freeVariables } from "../../term/variables";
import { countOf, item, UNDEFINED } from "../../value/value";
import { same } from "../network/logic";
import { Form, hasTag, Tag, WIDE } from "../network/node";
import { scramble } from "../random";
import { hasKey } from "./choice";
import { context } from "./context";
import { compile, constantOf, isStatic, resolved } from "./expressions";
import { Group, groupOf, isSealedPart } from "./group";

/** Gives a part its guards. */
export function unseal(part: Group): Group {
  const partition = part.partition!;
  const isWhole = partition.sizes.length == 1;
  for (let i = 0; i < partition.labels.length; i++) {
    part.guards.push(isWhole ? 1 : same(partition.labels[i].form, part.part));
  }
  part.partition = null;
  context.proceed(part.length);
  if (context.layout!.isRoomy) context.exhausted = context.stuck = true;
  return part;
}

/** The fold of a list, if that is a load of a part or asks which parts have a value; or else UNDEFINED. */
export function foldOverParts(op: Op, list: Term): Form {
  if (op != Op.Sum && op != Op.Or || opOf(list) != Op.For || opOf(AnyBinder.source(list)) != Op.Members) {
    return UNDEFINED;
  }
  let collection = resolved(Members.collection(AnyBinder.source(list)));
  if (opOf(collection) == Op.Parts) collection = resolved(AnyUnary.operand(collection));
  const form = opOf(collection) == Op.Var ? boundValue(collection) : UNDEFINED;
  if (!hasTag(form, Tag.Group) || groupOf(form).partition === null) return UNDEFINED;
  if (isSealedPart(form)) return op == Op.Sum ? loadOf(list, groupOf(form)) : UNDEFINED;
  const sought = soughtIn(AnyBinder.body(list), AnyBinder.variable(list));
  if (!sought || !isStatic(sought) || constantOf(sought) == UNDEFINED) return UNDEFINED;
  context.coverings++;
  return hasKey(groupOf(form).labels!.form, compile(sought));
}

function reads(term: Term, variable: Term): bool {
  const free = freeVariables(term);
  for (let i = 0; i < arity(free); i++) if (arg(free, i) == variable) return true;
  return false;
}

/** The `x` of a list that is 1 or true just where `x in part`; or 0. */
function soughtIn(list: Term, part: Term): Term {
  const isGuarded = opOf(list) == Op.When;
  const body = isGuarded ? When.body(list) : list;
  if (opOf(body) != Op.List || arity(body) != 1) return 0;
  if (isGuarded && (opOf(List.member(body, 0)) != Op.Int || intValue(List.member(body, 0)) != 1)) return 0;
  let test = isGuarded ? When.condition(list) : List.member(body, 0);
  if (opOf(test) == Op.ToInt) test = AnyUnary.operand(test);
  if (opOf(test) != Op.In || AnyBinary.right(test) != part) return 0;
  return reads(AnyBinary.left(test), part) ? 0 : AnyBinary.left(test);
}

/** `loop` goes over the members of the part. UNDEFINED unless each adds a constant. */
function loadOf(loop: Term, part: Group): Form {
  const variable = AnyBinder.variable(loop);
  const body = AnyBinder.body(loop);
  const outer = boundValue(variable);
  bind(variable, 0);
  let key = scramble(<u64> body << 32 | changetype<usize>(part.partition));
  const free = freeVariables(body);
  for (let i = 0; i < arity(free); i++) key = scramble(key + <u64> boundValue(arg(free, i)));
  if (isStatic(body) && !context.loads.has(key)) {
    const weights = weightsOf(variable, body, part.members);
    if (weights !== null) context.loads.set(key, context.layout!.addLoad(part.partition!, weights));
  }
  bind(variable, outer);
  return context.loads.has(key) ? context.loads.get(key).totals[part.part].form : UNDEFINED;
}

/** Null if one is undefined, or their sum could overflow. */
function weightsOf(variable: Term, body: Term, values: Form[]): i64[] | null {
  const weights = new Array<i64>(values.length);
  let magnitude = 0.0;
  for (let i = 0; i < values.length; i++) {
    bind(variable, values[i]);
    const amounts = constantOf(body);
    if (amounts == UNDEFINED) return null;
    for (let k = 0; k < countOf(amounts); k++) {
      weights[i] += item(amounts, k);
      magnitude += abs(<f64> item(amounts, k));
    }
  }
  context.proceed(values.length);
  if (magnitude * 2 >= <f64> WIDE) return null;
  return weights;
}
