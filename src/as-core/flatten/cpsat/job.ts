/** The job that flattens the loaded Essence' model for CP-SAT. It runs once in an instance of the core. */
import { Reply, Request } from "../../base/wire";
import { Value } from "../../value/value";
import { highOf, lowOf } from "../network/linear";
import { network } from "../network/node";
import { FlatModel, flattenProgram } from "../passes";
import { remarks } from "../remarks";
import { writeCpConstraints } from "./constraints";
import { hasLargeNumbers, refuseWideDomains } from "./magnitudes";
import { Message } from "./message";
import { CpModel } from "./model";
import { writeCost, writeStrategy } from "./search";

function sendIndices(reply: Reply, model: CpModel, variables: Value[]): void {
  reply.int(variables.length);
  for (let i = 0; i < variables.length; i++) reply.int(model.index(variables[i]));
}

export function sendMessage(reply: Reply, message: Message): void {
  const opened = reply.open();
  reply.out.copy(message.bytes.start, message.bytes.length);
  reply.close(opened);
}

/**
 * Request: that of `flattenProgram`. Reply: whether there may be a solution, and if so: the indices of the template's
 * integers and of its Booleans; that of the cost, or -1; three pieces of a CpModelProto, which are the search strategy,
 * the variables and the rest; the name of the heuristic; the census; the least cost; whether there are large numbers;
 * the template; the remarks.
 */
export function flattenCpModel(request: Request, reply: Reply): void {
  sendCpModel(flattenProgram(request), reply);
}

/** Gives the model, unless there is no solution. */
export function sendCpModel(flat: FlatModel, reply: Reply): CpModel | null {
  reply.bool(!network.failed);
  if (network.failed) return null;
  const model = new CpModel();
  sendIndices(reply, model, flat.template.integers);
  sendIndices(reply, model, flat.template.booleans);
  writeStrategy(model, flat.search);
  const strategy = model.out;
  model.out = new Message();
  reply.int(flat.search.goal.length ? writeCost(model, flat.search) : -1);
  writeCpConstraints(model);
  refuseWideDomains(flat.search.objective);
  sendMessage(reply, strategy);
  sendMessage(reply, model.variables);
  sendMessage(reply, model.out);
  reply.text(flat.search.heuristic);
  const census = model.census;
  const counts = [census.variables, census.literals, census.terms, census.enforcedTerms, census.arcs, census.operands];
  for (let i = 0; i < counts.length; i++) reply.int(counts[i]);
  reply.long(flat.search.goal == "maximize" ? -highOf(flat.search.objective) : lowOf(flat.search.objective));
  reply.bool(hasLargeNumbers());
  flat.template.send(reply);
  remarks.send(reply);
  return model;
}
