/** How large the numbers of a model are that has been written for CP-SAT, which has limits beyond that of one variable. */
import { outOfRange } from "../../base/failure";
import { Value } from "../../value/value";
import { highOf, lowOf } from "../network/linear";
import { isLinear, isVariable, Kind, network, Node, nodeOf, operandAt } from "../network/node";

/** CP-SAT goes wrong from 2^31 on. The margin is for presolve, which adds constraints together. */
const LARGE: f64 = 0x1000_0000;
/** Just under 2^63, by more than adding up in floating point can be out. */
const MOST_IN_ALL: f64 = 9.2e18;

function magnitude(value: Value): f64 {
  return <f64> max(-lowOf(value), highOf(value));
}

/** What a variable counts for in CP-SAT's sum of all domains. */
function extent(low: i64, high: i64): f64 {
  return max(<f64> max(-low, high), <f64> high - <f64> low);
}

/** Refuses, at the widest variable, a model whose domains CP-SAT cannot add up. The objective has a variable of its own. */
export function refuseWideDomains(objective: Value): void {
  let total = extent(lowOf(objective), highOf(objective));
  let widest: Node | null = null;
  for (let at = network.newest; at; at = changetype<Node>(at).older) {
    const node = changetype<Node>(at);
    if (!node.name) continue;
    total += extent(node.low, node.high);
    if (!widest || extent(node.low, node.high) >= extent(widest.low, widest.high)) widest = node;
  }
  if (total < MOST_IN_ALL) return;
  outOfRange(
    "this is the widest of domains that together are beyond the integers that CP-SAT can take (2**63 in all)",
    widest!.origin,
  );
}

/** Whether any variable, constant or sum is large enough for CP-SAT to go wrong on it. */
export function hasLargeNumbers(): bool {
  for (let at = network.newest; at; at = changetype<Node>(at).older) {
    const node = changetype<Node>(at);
    if (node.name && extent(node.low, node.high) >= LARGE) return true;
    if (!node.uses) continue;
    let reach: f64 = 0;
    for (let i = 0; i < node.count; i++) {
      const operand = operandAt(node, i);
      // An Array has its own turn.
      if (isVariable(operand) && nodeOf(operand).kind == Kind.Array) continue;
      if (!isLinear(node.kind)) reach = max(reach, magnitude(operand));
      else reach += magnitude(operand) * (i ? abs(<f64> operandAt(node, ++i)) : 1);
    }
    if (reach >= LARGE) return true;
  }
  return false;
}
