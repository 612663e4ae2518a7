/** The pass that raises the least value of a makespan, by critical paths and by loads. It rules out no solution. */
import { INT_LIMIT, Value } from "../../value/value";
import { unfolded } from "../network/arithmetic";
import { narrow } from "../network/domain";
import { linearOf } from "../network/linear";
import { isPosted, isVariable, Kind, network, nodeOf, nodesByAge } from "../network/node";
import { settle } from "../network/propagate";
import { remarks } from "../remarks";
import { Search } from "../search";
import { Loads } from "./loads";
import { Precedences } from "./precedences";
import { Queues } from "./queues";

/** An objective may weigh a makespan against a few other aims. One with more terms is a sum of costs. */
const MOST_AIMS = 4;

/** The variables that the objective would have small. */
function aimsOf(search: Search): Value[] {
  const form = linearOf(unfolded(search.objective));
  const aims: Value[] = [];
  for (let i = 0; i < form.size && form.size <= MOST_AIMS; i++) {
    const isLowered = form.weight(i) > 0 == (search.goal == "minimize");
    if (isLowered && !nodeOf(form.variable(i)).isBoolean) aims.push(form.variable(i));
  }
  return aims;
}

function boundOf(graph: Precedences, makespan: Value, last: i32): i64 {
  const heads = graph.heads();
  const tails = graph.tails(last);
  const loads = new Loads(graph, heads, tails, makespan);
  const inQueues = new Queues(graph, heads, tails, last).bound();
  const nodes = nodesByAge();
  for (let i = 0; i < nodes.length && !network.failed; i++) {
    const node = unchecked(nodes[i]);
    if ((node.kind == Kind.NoOverlap || node.kind == Kind.Cumulative) && isPosted(node)) loads.add(node);
  }
  loads.addChoices();
  if (max(loads.bound, inQueues) > -INT_LIMIT) remarks.hasBound = true;
  return max(heads[last], max(loads.bound, inQueues));
}

export function boundMakespan(search: Search): void {
  const aims = search.goal.length && isVariable(search.objective) ? aimsOf(search) : [];
  if (!aims.length || network.failed) return;
  const graph = new Precedences();
  for (let i = 0; i < aims.length && !network.failed; i++) {
    const last = graph.find(aims[i]);
    if (last < 0) continue;
    network.origin = nodeOf(aims[i]).origin;
    narrow(aims[i], boundOf(graph, aims[i], last), INT_LIMIT);
  }
  settle();
}
