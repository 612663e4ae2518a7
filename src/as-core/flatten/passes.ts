/** The passes from the loaded Essence' model to a network that holds only what the target takes. */
import { Request } from "../base/wire";
import { loadedProgram } from "../eval/program";
import { Value } from "../value/value";
import { boundMakespan } from "./bounds/makespan";
import { decompose } from "./decompose";
import { fitRange } from "./fit";
import { findsOf, instantiate } from "./instantiate/statements";
import { network } from "./network/node";
import { settle } from "./network/propagate";
import { markUses } from "./network/uses";
import { recogniseCliques } from "./recognise/cliques";
import { recogniseCounts } from "./recognise/counts";
import { recogniseFleet } from "./recognise/fleet";
import { recognisePacking } from "./recognise/packing";
import { recognisePrecedence } from "./recognise/precedence";
import { recogniseQueues } from "./recognise/queues";
import { cellsOf, rowsOf } from "./recognise/rows";
import { recogniseSuccessors } from "./recognise/successors";
import { recogniseTours } from "./recognise/tours";
import { Search } from "./search";
import { target } from "./target";
import { Template } from "./template";

export class FlatModel {
  constructor(public search: Search, public template: Template) {}
}

/** Request: the target, whether every solution is wanted, then the printed name of each find. */
export function flattenProgram(request: Request): FlatModel {
  target.read(request);
  const enumerating = request.bool();
  const search = instantiate(loadedProgram());
  search.isEnumerating = enumerating;
  settle();
  const finds = findsOf(loadedProgram());
  const matrices = rowsOf(finds);
  if (!network.failed) recogniseQueues(matrices);
  boundMakespan(search);
  const rows = matrices.map<Value[]>((row) => cellsOf(row));
  const tours = recogniseTours(rows, search);
  if (!network.failed) recogniseSuccessors(matrices);
  if (!network.failed) recogniseFleet(rows);
  if (!network.failed) recognisePrecedence(rows);
  if (!network.failed) recognisePacking();
  if (!network.failed) recogniseCliques();
  if (!network.failed) recogniseCounts();
  decompose();
  settle();
  // Settling can merge two variables of a global, which may then no longer suit the target.
  decompose();
  settle();
  if (fitRange()) {
    decompose();
    settle();
  }
  const template = new Template();
  for (let i = 0; i < tours.length && !network.failed; i++) {
    if (!tours[i].isWalked) continue;
    tours[i].steer(search);
    template.addWalk(tours[i]);
  }
  search.finish();
  for (let i = 0; i < finds.length; i++) template.addFind(finds[i], request.text());
  template.finish();
  const visible = search.decisions.concat(template.integers).concat(template.booleans);
  visible.push(search.objective);
  // A Boolean that only implies its definition is free where that holds, and would repeat a solution.
  markUses(visible, target.halfReifies && !enumerating);
  return new FlatModel(search, template);
}
