/**
 * The jobs of neighbourhood search. The network outlives the job that flattens it, and stands at the best solution.
 * Variables cross to the host by their numbers in the whole model. `ts/solvers/lns/repairs.ts` is the other side.
 */
import { pin } from "../../base/memory";
import { seedRandom } from "../../base/random";
import { Reply, Request } from "../../base/wire";
import { loadedProgram } from "../../eval/program";
import { INT_LIMIT } from "../../value/value";
import { sendCpModel, sendMessage } from "../cpsat/job";
import { CpModel } from "../cpsat/model";
import { writeCost } from "../cpsat/search";
import { findsOf } from "../instantiate/statements";
import { lowOf } from "../network/linear";
import { flattenProgram } from "../passes";
import { Search } from "../search";
import { Dependencies, indexUnder, NONE } from "./dependencies";
import { sendLayout } from "./layout";
import { Following, FREE, Opening } from "./opening";
import { hintOf, writeOpened } from "./submodel";
import { Wanderer } from "./wander";

let current: Opening | null = null;
let search: Search | null = null;

function sign(): i64 {
  return search!.goal == "maximize" ? -1 : 1;
}

/** Request: that of `flattenProgram`. Reply: that of `flattenCpModel`, and if there may be a solution, the layout. */
export function flattenForRepairs(request: Request, reply: Reply): void {
  const flat = flattenProgram(request);
  const model = sendCpModel(flat, reply);
  if (!model) return;
  search = flat.search;
  current = new Opening(new Dependencies(model.census.variables));
  pin();
  sendLayout(reply, current!, findsOf(loadedProgram()));
}

/**
 * Request: whether this is a part of the solution in hand, and not a way to another; whether smaller finds follow; the
 * sources that are free; those that are not but have new bounds, each with those. Reply: whether the bounds lie in the
 * domains, and if so the cost's variable, two pieces of a CpModelProto, and the solution in hand as a hint.
 */
export function openRepair(request: Request, reply: Reply): void {
  const opening = current!;
  const byVariable = opening.graph.byVariable;
  opening.close(false);
  const isPart = request.bool();
  const following = request.bool() ? Following.SmallerFinds : Following.Equals;
  const free = request.ints();
  for (let i = 0; i < free.length; i++) opening.give(byVariable[free[i]], -INT_LIMIT, INT_LIMIT, FREE);
  let fits = true;
  for (let count = request.int(); count > 0; count--) {
    const source = byVariable[request.int()];
    const isFree = request.bool();
    if (!opening.give(source, request.long(), request.long(), isFree ? FREE : 0)) fits = false;
  }
  opening.spread(following);
  reply.bool(fits);
  if (!fits) return;
  const model = new CpModel();
  reply.int(writeCost(model, search!));
  writeOpened(model, opening, isPart);
  sendMessage(reply, model.variables);
  sendMessage(reply, model.out);
  sendMessage(reply, hintOf(opening));
}

/**
 * Moves to a solution of the repair that is open. Request: the values of its variables, as bytes. Reply: the cost, and
 * each variable of the whole model that has changed, with its value.
 */
export function keepRepair(request: Request, reply: Reply): void {
  const opening = current!;
  const graph = opening.graph;
  const solution = request.bytes().start;
  const sources: i32[] = [];
  const values: i64[] = [];
  for (let i = 0; i < opening.touched; i++) {
    const index = opening.trail[i];
    const node = graph.nodes[index];
    if (!graph.isSource(index)) continue;
    sources.push(index);
    // One that no constraint mentions may have any value.
    const nearest = max(node.low, min(node.high, opening.hasSolution ? opening.values[index] : node.low));
    values.push(node.name ? load<i64>(solution + (<usize> (node.name - 1) << 3)) : nearest);
  }
  opening.close(false);
  for (let i = 0; i < sources.length; i++) opening.give(sources[i], values[i], values[i], 0);
  opening.spread(Following.None);
  reply.long(sign() * lowOf(search!.objective));
  for (let i = 0; i < opening.touched; i++) {
    const index = opening.trail[i];
    const value = graph.nodes[index].low;
    if (graph.variables[index] == NONE || opening.hasSolution && value == opening.values[index]) continue;
    reply.int(graph.variables[index]);
    reply.long(value);
  }
  reply.int(NONE);
  opening.close(true);
}

/** Request: a seed; a source to start from, or NONE for a costly term; how many are wanted. Reply: related sources. */
export function relatedSources(request: Request, reply: Reply): void {
  const graph = current!.graph;
  current!.close(false);
  seedRandom(request.int());
  const wanderer = new Wanderer(graph);
  const variable = request.int();
  let start = variable == NONE ? indexUnder(search!.objective) : graph.byVariable[variable];
  if (variable == NONE && start != NONE) start = wanderer.costlyTerm(start, sign());
  const sources: i32[] = start == NONE ? [] : wanderer.around(start, request.int());
  reply.int(sources.length);
  for (let i = 0; i < sources.length; i++) reply.int(graph.variables[sources[i]]);
}
