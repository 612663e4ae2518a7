/** The job that flattens the loaded Essence' model. It runs once in an instance of the core. */
import { Bytes } from "../base/bytes";
import { Reply, Request } from "../base/wire";
import { loadedProgram } from "../eval/program";
import { writeConstraints } from "./flatzinc/constraints";
import { Search, writeSolve } from "./flatzinc/search";
import { Template } from "./flatzinc/solution";
import { FlatZinc, ZERO } from "./flatzinc/text";
import { findsOf, instantiate } from "./instantiate/statements";
import { network } from "./network/node";
import { settle } from "./network/propagate";
import { target } from "./target";

function writeModel(reply: Reply, search: Search, template: Template): void {
  const out = new FlatZinc();
  const output = out.out;
  template.declareOutput(out);
  const solve = out.out = new Bytes();
  writeSolve(out, search);
  out.out = out.constraints;
  writeConstraints(out);
  if (network.failed) return;
  const sections = [out.variables, out.arrays, output, out.links, out.constraints, solve];
  let size: usize = 0;
  for (let i = 0; i < sections.length; i++) size += sections[i].length;
  reply.out.room(size);
  for (let i = 0; i < sections.length; i++) reply.out.copy(sections[i].start, sections[i].length);
}

/** Request: the target, then the printed name of each find. Reply: the FlatZinc, then the template of a solution. */
export function flattenModel(request: Request, reply: Reply): void {
  target.read(request);
  const search = instantiate(loadedProgram());
  settle();
  const template = new Template();
  const finds = findsOf(loadedProgram());
  for (let i = 0; i < finds.length; i++) template.addFind(finds[i], request.text());
  const opened = reply.open();
  reply.out.text(`var 0..0:${ZERO}::output_var;\n`);
  if (!network.failed) writeModel(reply, search, template);
  if (network.failed) reply.out.text(`constraint int_le(1,${ZERO});\nsolve satisfy;\n`);
  reply.close(opened);
  template.send(reply);
}
