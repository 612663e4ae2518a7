/** Instantiates the statements of a model whose parameters are bound. */
import * as mk from "../../generated/make";
import { AnyObjective, Constraint, Find, Heuristic, Letting } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { arg, arity, bind, boundValue, mentions, MENTIONS_FIND, opOf, Term, textValue } from "../../term/arena";
import { hasOwnPlace, workOn } from "../../term/places";
import { typeOf } from "../../term/typing";
import { countOf, item, UNDEFINED, Value } from "../../value/value";
import { operand } from "../network/arithmetic";
import { within } from "../network/compare";
import { isNarrow, remove } from "../network/domain";
import { exact } from "../network/interval";
import { highOf, lowOf, plus } from "../network/linear";
import { network, nodeOf, not } from "../network/node";
import { post } from "../network/propagate";
import { readSchedule } from "../recognise/schedules";
import { Search } from "../search";
import { enforce } from "./constraints";
import { closeScope, openScope } from "./definedness";
import { isMatrix } from "./indexing";
import { Layout } from "./matrices";
import { definitions, flatten } from "./values";

function restrict(cell: Value, ranges: Value): void {
  if (!isNarrow(nodeOf(cell))) return post(within(cell, ranges));
  for (let i = 1; i + 1 < countOf(ranges); i += 2) {
    for (let value = item(ranges, i) + 1; value < item(ranges, i + 1); value++) remove(cell, value);
  }
}

function declareFind(find: Term, domain: Term): void {
  const layout = new Layout(domain);
  const wrapped = layout.allocate(find);
  const ranges = layout.cellRanges;
  if (layout.size && !countOf(ranges)) network.failed = true;
  network.origin = find;
  for (let i = 0; i < layout.size; i++) {
    const cell = countOf(ranges) ? layout.newCell() : 0;
    if (countOf(ranges) > 2) restrict(cell, ranges);
    layout.set(i, cell);
  }
  bind(find, item(wrapped, 0));
}

/** A tuple of objectives is one number, in which each outweighs all that follow. */
function objectiveOf(term: Term): Value {
  if (hasOwnPlace(term)) network.origin = term;
  if (opOf(term) != Op.Tuple) return operand(flatten(term));
  let objective: Value = 0;
  for (let i = 0; i < arity(term); i++) {
    const part = flatten(arg(term, i));
    objective = plus(part, objective, exact(highOf(part) - lowOf(part)) + 1);
  }
  return operand(objective);
}

function addDecisions(search: Search, value: Value): void {
  if (value == UNDEFINED) return;
  if (!isMatrix(value)) search.decisions.push(operand(value));
  else for (let i = 0; i < countOf(value); i++) addDecisions(search, item(value, i));
}

/** A condition is a cut: it is tried as true first. Branching never rules anything out, even where it is undefined. */
function addBranching(search: Search, items: Term): void {
  search.isPrescribed = true;
  for (let i = 0; i < arity(items); i++) {
    const term = arg(items, i);
    const isCut = typeOf(term) == mk.TBool && opOf(term) != Op.Var && opOf(term) != Op.Index;
    const outer = openScope();
    addDecisions(search, isCut ? not(flatten(term)) : flatten(term));
    closeScope(outer);
  }
}

export function findsOf(program: Term): Term[] {
  const finds: Term[] = [];
  for (let i = 0; i < arity(program); i++) {
    if (opOf(arg(program, i)) == Op.Find) finds.push(Find.variable(arg(program, i)));
  }
  return finds;
}

/** Failures from here on, and the nodes that are made, are put down to this statement. */
function begin(statement: Term): Term {
  workOn(statement);
  return network.origin = statement;
}

export function instantiate(program: Term): Search {
  for (let i = 0; i < arity(program); i++) {
    const statement = begin(arg(program, i));
    if (opOf(statement) == Op.Find) declareFind(Find.variable(statement), Find.domain(statement));
    else if (opOf(statement) == Op.Letting && mentions(statement, MENTIONS_FIND)) {
      definitions.set(Letting.variable(statement), Letting.value(statement));
    }
  }
  const schedule = readSchedule(program);
  for (let i = 0; i < arity(program); i++) {
    if (opOf(arg(program, i)) != Op.Constraint || schedule && schedule.replaces(i)) continue;
    enforce(Constraint.condition(begin(arg(program, i))), 0, []);
  }
  if (schedule) schedule.post();
  const search = new Search();
  for (let i = 0; i < arity(program) && !network.failed; i++) {
    const statement = begin(arg(program, i));
    const op = opOf(statement);
    if (op == Op.Branching) addBranching(search, statement);
    else if (op == Op.Heuristic) search.heuristic = textValue(Heuristic.name(statement));
    else if (op == Op.Minimise || op == Op.Maximise) {
      search.goal = op == Op.Minimise ? "minimize" : "maximize";
      search.objective = objectiveOf(AnyObjective.objective(statement));
    }
  }
  workOn(0);
  const finds = findsOf(program);
  for (let i = 0; i < finds.length; i++) addDecisions(search, boundValue(finds[i]));
  return search;
}
