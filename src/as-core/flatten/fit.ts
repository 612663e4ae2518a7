/** The pass that rewrites what is beyond the solver's integers, where smaller ones say the same. */
import { mark, release } from "../base/memory";
import { greatestCommonDivisor } from "../eval/arithmetic";
import { INT_LIMIT, Value } from "../value/value";
import { operand, redefine } from "./network/arithmetic";
import { atMost } from "./network/compare";
import { floorDivide } from "./network/interval";
import { formOf, highOf, Linear, lowOf } from "./network/linear";
import {
  FALSE,
  forget,
  holdsOnlyConstants,
  isPosted,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  operandAt,
  referenceTo,
  resolve,
  sortValues,
} from "./network/node";
import { post, propagate, replace } from "./network/propagate";
import { isInRange } from "./range";
import { formFits, Saturation } from "./saturate";

function isWide(node: Node): bool {
  return !isInRange(node.low) || !isInRange(node.high);
}

/** Whether a solver could not be given the node's operands. */
export function hasWideOperand(node: Node): bool {
  for (let i = 0; i < node.count; i++) {
    const operand = operandAt(node, i);
    if (isVariable(operand) && nodeOf(operand).kind == Kind.Array) {
      const array = nodeOf(operand);
      if (holdsOnlyConstants(array) ? isWide(array) : hasWideOperand(array)) return true;
    } else if (!isInRange(lowOf(operand)) || !isInRange(highOf(operand))) return true;
  }
  return false;
}

/**
 * Where one step of the heavy terms outweighs all the rest, they decide the sign of the form at all but one of their
 * values, and would with any weight that does. Gives a form that is negative, zero and positive where this one is.
 */
function lightened(form: Linear): Linear {
  const weights: Value[] = [];
  for (let i = 0; i < form.size; i++) weights.push(abs(form.weight(i)));
  sortValues(weights);
  let step: i64 = 0;
  for (let cut = weights.length - 1; cut >= 0 && step != 1; cut--) {
    step = greatestCommonDivisor(step, weights[cut]);
    if (cut && weights[cut - 1] % step == 0) continue;
    const heavy = new Linear();
    const rest = new Linear().add(form.constant);
    for (let i = 0; i < form.size; i++) {
      if (abs(form.weight(i)) >= weights[cut]) heavy.add(form.variable(i), form.weight(i) / step);
      else rest.add(form.variable(i), form.weight(i));
    }
    if (max(-rest.low(), rest.high()) >= INT_LIMIT >> 1) continue;
    const lighter = rest.high() - rest.low() + 2;
    if (lighter >= step) continue;
    // The last value of the heavy terms at which the form can be at most zero.
    const turn = floorDivide(-rest.low(), step);
    rest.add(max(turn * step, -1 - rest.high()));
    return lightened(rest.add(heavy.add(-turn).toValue(), lighter).normalise());
  }
  return form;
}

function fitComparison(node: Node): void {
  if (formFits(formOf(node))) return;
  const isEquation = node.kind == Kind.Equal;
  const saturation = new Saturation(!isEquation || !isPosted(node, FALSE));
  const form = lightened(saturation.ofForm(lightened(formOf(node)), isEquation ? -1 : 0, 1));
  if (formFits(form)) redefine(node, form);
}

function fitFunction(node: Node): void {
  const result = referenceTo(node);
  forget(node);
  replace(node, operand(new Saturation(true).ofDefinition(node, lowOf(result) - 1, highOf(result) + 1)));
}

/** Turns the bounds that constraints have put on a wide node back into constraints, so that it can be dropped. */
function fitBounds(node: Node): void {
  const low = node.low;
  const high = node.high;
  node.required = false;
  node.low = -INT_LIMIT;
  node.high = INT_LIMIT;
  propagate(node);
  const isRaised = node.low < low;
  const isLowered = node.high > high;
  node.low = low;
  node.high = high;
  forget(node);
  const saturation = new Saturation(true);
  if (isRaised) post(atMost(low, saturation.ofDefinition(node, low - 1, low)));
  if (isLowered) post(atMost(saturation.ofDefinition(node, high, high + 1), high));
}

function isComparison(node: Node): bool {
  return node.kind == Kind.AtMost || node.kind == Kind.Equal;
}

function canSaturate(node: Node): bool {
  return !node.isBoolean && node.kind != Kind.Decision && node.kind != Kind.Array && node.kind != Kind.Modulo;
}

/** From the root down. False if everything fitted already. */
export function fitRange(): bool {
  const size = network.size;
  for (let at = network.newest; at && !network.failed; at = changetype<Node>(at).older) {
    const node = changetype<Node>(at);
    if (node.entailed || !isComparison(node) && !canSaturate(node)) continue;
    const region = mark();
    network.origin = node.origin;
    const result = resolve(referenceTo(node));
    if (isComparison(node)) fitComparison(node);
    else if (isInRange(lowOf(result)) && isInRange(highOf(result))) {
      if (node.kind == Kind.Sum ? !formFits(formOf(node)) : hasWideOperand(node)) fitFunction(node);
    } else if (node.required && !node.alias && !node.bits) fitBounds(node);
    release(region);
  }
  return network.size > size;
}
