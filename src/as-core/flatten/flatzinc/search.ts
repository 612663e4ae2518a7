/** The solve item: the order of search, and the objective. */
import { Value } from "../../value/value";
import { formOf, Linear } from "../network/linear";
import { isNegated, isVariable, Kind, network, Node, nodeOf, referenceTo, resolve, TRUE } from "../network/node";
import { FlatZinc, ZERO } from "./text";

export class Search {
  /** In order. Each is tried from its least value, unless its variable is one of `downwards`. */
  decisions: Value[] = [];
  downwards: Set<Value> = new Set();
  /** Whether the model says what to branch on. */
  isPrescribed: bool = false;
  heuristic: string = "static";
  /** `minimize`, `maximize`, or empty. */
  goal: string = "";
  objective: Value = 0;
}

/** FlatZinc's name for one of Essence's heuristics, or for the nearest that it has. */
function variableChoice(heuristic: string): string {
  if (heuristic == "static") return "input_order";
  if (heuristic == "sdf" || heuristic == "srf") return "first_fail";
  return heuristic == "ldf" ? "anti_first_fail" : "dom_w_deg";
}

/** Decisions that FlatZinc can search in one annotation have the same flags. */
const BOOLEAN = 1;
const DOWNWARDS = 2;
/** Halving a wide domain meets the values in the same order, and can refute many at once. */
const BY_HALVES = 4;
const FEW_VALUES = 64;

function phaseOf(decision: Value, search: Search): i32 {
  const node = nodeOf(decision);
  const downwards = search.downwards.has(decision & ~1) != isNegated(decision);
  return (node.isBoolean ? BOOLEAN : node.high - FEW_VALUES > node.low ? BY_HALVES : 0) | (downwards ? DOWNWARDS : 0);
}

function valueChoice(phase: i32): string {
  if (phase & BY_HALVES) return phase & DOWNWARDS ? "indomain_reverse_split" : "indomain_split";
  return phase & DOWNWARDS ? "indomain_max" : "indomain_min";
}

/** Turns the variables of a form the way that improves the objective, which is to raise the form. */
function steer(search: Search, form: Linear): void {
  for (let i = 0; i < form.size; i++) if (form.weight(i) > 0) search.downwards.add(form.variable(i));
}

/** Otherwise a search that starts from the least values may climb to a maximum one solution at a time. */
function steerByObjective(search: Search): void {
  const objective = resolve(search.objective);
  const sign: i64 = search.goal == "maximize" ? 1 : -1;
  steer(search, new Linear().add(objective, sign));
  for (let at = network.newest; at && isVariable(objective); at = changetype<Node>(at).older) {
    const node = changetype<Node>(at);
    const result = resolve(referenceTo(node));
    if (node.kind == Kind.Sum && result == objective) steer(search, sign > 0 ? formOf(node) : formOf(node).negate());
    if (node.kind != Kind.Equal || result != TRUE || node.entailed) continue;
    const form = formOf(node);
    const place = form.parts.indexOf(objective);
    if (place < 0) continue;
    const weight = form.parts[place + 1];
    form.add(objective, -weight).normalise();
    steer(search, weight * sign < 0 ? form : form.negate());
  }
}

function openDecisions(decisions: Value[]): Value[] {
  const open: Value[] = [];
  const seen = new Set<usize>();
  for (let i = 0; i < decisions.length; i++) {
    const decision = resolve(decisions[i]);
    if (!isVariable(decision) || seen.has(changetype<usize>(nodeOf(decision)))) continue;
    seen.add(changetype<usize>(nodeOf(decision)));
    open.push(decision);
  }
  return open;
}

function writePhases(out: FlatZinc, decisions: Value[], search: Search): void {
  const choice = variableChoice(search.heuristic);
  const isStatic = choice == "input_order";
  out.text("::seq_search([");
  for (let start = 0, end = 0; start < decisions.length; start = end) {
    const phase = isStatic ? phaseOf(decisions[start], search) : 0;
    while (end < decisions.length && (!isStatic || phaseOf(decisions[end], search) == phase)) end++;
    const ofBooleans = (phase & BOOLEAN) != 0;
    const variables = decisions.slice(start, end);
    for (let i = 0; ofBooleans && i < variables.length; i++) variables[i] &= ~1;
    out.text(start ? "," : "").text(ofBooleans ? "bool_search(" : "int_search(").list(variables, ofBooleans);
    out.text(",").text(choice).text(",").text(valueChoice(phase)).text(",complete)");
  }
  out.text("]) ");
}

export function writeSolve(out: FlatZinc, search: Search): void {
  const decisions = openDecisions(search.decisions);
  if (search.goal.length && !search.isPrescribed) steerByObjective(search);
  out.text("solve ");
  if (decisions.length) writePhases(out, decisions, search);
  if (!search.goal.length) out.text("satisfy");
  else if (isVariable(resolve(search.objective))) out.text(search.goal).text(" ").value(search.objective, false);
  else out.text(search.goal).text(" ").text(ZERO);
  out.text(";\n");
}
