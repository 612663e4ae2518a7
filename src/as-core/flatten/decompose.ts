/** The pass that replaces each global that the target lacks, or would do badly with, by its decomposition. */
import { mark, release } from "../base/memory";
import { globalSuits, splitGlobal } from "../generated/global-decomposition";
import { isBuiltOnlyIfTaken } from "../generated/kinds";
import { Value } from "../value/value";
import { hasWideOperand } from "./fit";
import { define, divide, operand, times } from "./network/arithmetic";
import { plus } from "./network/linear";
import { isGlobal, Kind, network, Node, nodesByAge, operandAt, operandsOf } from "./network/node";
import { replace } from "./network/propagate";
import { target } from "./target";

function suitsTarget(node: Node): bool {
  if (isBuiltOnlyIfTaken(node.kind)) return true;
  if (!target.takes(node.kind)) return false;
  // Comparisons with a value that is out of range can be made to fit.
  return !isGlobal(node.kind) || !hasWideOperand(node) && globalSuits(node);
}

function tournament(kind: Kind, rivals: Value[]): Value {
  for (let i = 0; i + 1 < rivals.length; i += 2) rivals.push(define(kind, [rivals[i], rivals[i + 1]]));
  return rivals[rivals.length - 1];
}

function decomposition(node: Node): Value {
  if (isGlobal(node.kind)) return splitGlobal(node);
  if (node.kind != Kind.Modulo) return tournament(node.kind, operandsOf(node));
  const dividend = operandAt(node, 0);
  const divisor = operandAt(node, 1);
  return operand(plus(dividend, times(divisor, divide(dividend, divisor)), -1));
}

/** Every solver has the least and the greatest of two. */
function isOptional(node: Node): bool {
  if (node.kind == Kind.Min || node.kind == Kind.Max) return node.count > 2;
  return node.kind == Kind.Modulo || isGlobal(node.kind);
}

/** Of the nodes from an index on. A decomposition may itself hold globals. */
export function decompose(from: i32 = 0): void {
  const nodes = nodesByAge();
  for (let i = from; i < nodes.length && !network.failed; i++) {
    const node = unchecked(nodes[i]);
    if (node.entailed || !isOptional(node)) continue;
    const region = mark();
    network.origin = node.origin;
    if (!suitsTarget(node)) replace(node, decomposition(node));
    release(region);
  }
  if (network.size > nodes.length) decompose(nodes.length);
}
