/** Tells the class of the solution in hand, under renaming the members of unnamed types. */
import { Bytes } from "../base/bytes";
import { Reply, Request } from "../base/wire";
import { statements } from "../eval/program";
import { AnyDeclaration } from "../generated/nodes";
import { Op } from "../generated/op";
import { boundValue, declaredTypeOf, Term } from "../term/arena";
import { countOf, indicesOf, isBox, item, Shape, shapeOf, Value } from "../value/value";
import { Labelling } from "./labelling";
import { Tree } from "./tree";

function variablesOf(op: Op): Term[] {
  return statements(op).map<Term>((statement: Term) => AnyDeclaration.variable(statement));
}

/** Six bits to a byte, so that the host can keep the result as ASCII. */
function writeNumber(out: Bytes, value: i64): void {
  let rest = <u64> (value << 1 ^ value >> 63);
  for (; rest >= 64; rest >>= 6) out.byte(64 | <i32> (rest & 63));
  out.byte(<i32> rest);
}

/** Among values of one type, different ones are written differently. */
function write(out: Bytes, value: Value): void {
  if (!isBox(value)) return writeNumber(out, value);
  if (shapeOf(value) == Shape.Matrix) write(out, indicesOf(value));
  writeNumber(out, countOf(value));
  for (let i = 0; i < countOf(value); i++) write(out, item(value, i));
}

/**
 * A renaming must leave the givens as they are. Request: the positions of the finds that count.
 * Reply: a text that identifies the class; numbers whose product is the number of automorphisms of the members that
 * the solution and the givens mention; and for each unnamed type, how many members they do not.
 */
export function classifySolution(request: Request, reply: Reply): void {
  const unnamed = variablesOf(Op.Unnamed);
  const tree = new Tree(unnamed);
  const finds = variablesOf(Op.Find);
  const counted = request.ints();
  for (let i = 0; i < counted.length; i++) tree.add(boundValue(finds[counted[i]]), declaredTypeOf(finds[counted[i]]));
  const givens = variablesOf(Op.Given);
  for (let i = 0; i < givens.length; i++) {
    if (tree.moves(declaredTypeOf(givens[i]))) tree.add(boundValue(givens[i]), declaredTypeOf(givens[i]));
  }
  tree.finish();
  const labelling = new Labelling(tree);
  const form = labelling.canonicalForm();
  const key = reply.open();
  write(reply.out, form);
  reply.close(key);
  reply.int(labelling.factors.length);
  for (let i = 0; i < labelling.factors.length; i++) reply.int(labelling.factors[i]);
  reply.int(unnamed.length);
  for (let type = 0; type < unnamed.length; type++) {
    let absent = boundValue(unnamed[type]);
    for (let point = 0; point < tree.types.length; point++) absent -= i64(tree.types[point] == type);
    reply.long(absent);
  }
}
