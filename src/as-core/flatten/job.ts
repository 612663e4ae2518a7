/** The job that flattens the loaded Essence' model to FlatZinc. It runs once in an instance of the core. */
import { Bytes } from "../base/bytes";
import { Reply, Request } from "../base/wire";
import { turnHalfReified } from "./flatzinc/comparisons";
import { writeConstraints } from "./flatzinc/constraints";
import { declareOutput, writeSolve, writeSolveInOrder } from "./flatzinc/search";
import { FlatZinc, ZERO } from "./flatzinc/text";
import { highOf, lowOf } from "./network/linear";
import { network } from "./network/node";
import { FlatModel, flattenProgram } from "./passes";
import { remarks } from "./remarks";

/** Gives the length of the solve item, which comes last. */
function writeModel(reply: Reply, model: FlatModel, inOrder: Bytes): i32 {
  turnHalfReified();
  const out = new FlatZinc();
  const output = out.out;
  declareOutput(out, model.template, model.search);
  const solve = out.out = new Bytes();
  writeSolve(out, model.search);
  out.out = inOrder;
  writeSolveInOrder(out, model.search);
  out.out = out.constraints;
  writeConstraints(out);
  if (network.failed) return 0;
  const sections = [out.variables, out.arrays, output, out.links, out.constraints, solve];
  let size: usize = 0;
  for (let i = 0; i < sections.length; i++) size += sections[i].length;
  reply.out.room(size);
  for (let i = 0; i < sections.length; i++) reply.out.copy(sections[i].start, sections[i].length);
  return <i32> solve.length;
}

/**
 * Request: as for `flattenProgram`. Reply: the FlatZinc; the length of its solve item, or 0 if there is plainly no
 * solution; another solve item in the written order, or nothing; the bounds of the objective; the template of a
 * solution; the remarks.
 */
export function flattenModel(request: Request, reply: Reply): void {
  const model = flattenProgram(request);
  const opened = reply.open();
  reply.out.text(`var 0..0:${ZERO}::output_var;\n`);
  const inOrder = new Bytes();
  const solveLength = network.failed ? 0 : writeModel(reply, model, inOrder);
  if (network.failed) reply.out.text(`constraint int_le(1,${ZERO});\nsolve satisfy;\n`);
  reply.close(opened);
  reply.int(solveLength);
  const other = reply.open();
  if (solveLength) reply.out.copy(inOrder.start, inOrder.length);
  reply.close(other);
  reply.long(lowOf(model.search.objective));
  reply.long(highOf(model.search.objective));
  model.template.send(reply);
  remarks.send(reply);
}
