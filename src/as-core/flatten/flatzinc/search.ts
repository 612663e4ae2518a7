/** The solve item: the order of search, and the objective. */
import { Value } from "../../value/value";
import { isNegated, isVariable, nodeOf, resolve } from "../network/node";
import { FlatZinc } from "./text";

export class Search {
  /** Each is tried from its least value, in order. */
  decisions: Value[] = [];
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

/** Booleans are branched on as themselves, and so need a phase of their own. */
function phaseOf(decision: Value): i32 {
  return nodeOf(decision).isBoolean ? 1 + i32(isNegated(decision)) : 0;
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

function writePhases(out: FlatZinc, decisions: Value[], choice: string): void {
  out.text("::seq_search([");
  for (let start = 0, end = 0; start < decisions.length; start = end) {
    const phase = choice == "input_order" ? phaseOf(decisions[start]) : 0;
    while (end < decisions.length && (choice != "input_order" || phaseOf(decisions[end]) == phase)) end++;
    const variables = decisions.slice(start, end);
    for (let i = 0; phase && i < variables.length; i++) variables[i] &= ~1;
    out.text(start ? "," : "").text(phase ? "bool_search(" : "int_search(").list(variables, phase != 0);
    out.text(",").text(choice).text(phase == 2 ? ",indomain_max" : ",indomain_min").text(",complete)");
  }
  out.text("]) ");
}

export function writeSolve(out: FlatZinc, search: Search, fixedObjective: string): void {
  const decisions = openDecisions(search.decisions);
  out.text("solve ");
  if (decisions.length) writePhases(out, decisions, variableChoice(search.heuristic));
  if (!search.goal.length) out.text("satisfy");
  else if (isVariable(resolve(search.objective))) out.text(search.goal).text(" ").value(search.objective, false);
  else out.text(search.goal).text(" ").text(fixedObjective);
  out.text(";\n");
}
